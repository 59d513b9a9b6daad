/** Buttons, choices and dialogs that are not tied to the study. */
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Icon, type IconName } from "./icons";
import { texts } from "./texts";

const t = texts({ close: ["Close", "Cerrar"] });

interface ButtonProps {
  onClick?(): unknown;
  children?: ComponentChildren;
  icon?: IconName;
  /** The name of a button that shows only an icon, or more words for one that has few. */
  label?: string;
  kind?: "primary" | "quiet";
  pressed?: boolean;
  expanded?: boolean;
  disabled?: boolean;
  submit?: boolean;
}

export function Button({
  onClick,
  children,
  icon,
  label,
  kind,
  pressed,
  expanded,
  disabled,
  submit,
}: ButtonProps) {
  return (
    <button
      type={submit ? "submit" : "button"}
      class={`button ${kind ?? ""} ${children ? "" : "only-icon"}`}
      aria-label={label}
      aria-pressed={pressed}
      aria-expanded={expanded}
      title={label}
      disabled={disabled}
      onClick={() => onClick?.()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** Buttons side by side; they wrap when there is no room. */
export const Buttons = ({ children }: { children: ComponentChildren }) => (
  <div class="buttons">{children}</div>
);

interface ChoiceProps<T> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange(value: T): void;
  hideLabel?: boolean;
}

export function Select<T>({ label, value, options, onChange, hideLabel }: ChoiceProps<T>) {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={hideLabel ? "unseen" : undefined}>
        {label}
      </label>
      <select id={id} onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}>
        {options.map(([option, text]) => (
          <option key={String(option)} value={String(option)} selected={option === value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A choice among two to five short options, all in sight. */
export function Segments<T>({ label, value, options, onChange, hideLabel }: ChoiceProps<T>) {
  const id = useId();
  return (
    <div class="field whole" role="radiogroup" aria-labelledby={id}>
      <span id={id} class={hideLabel ? "unseen" : "label"}>
        {label}
      </span>
      <div class="segments">
        {options.map(([option, text]) => (
          <label key={String(option)}>
            <input type="radio" name={id} checked={option === value} onChange={() => onChange(option)} />
            <span>{text}</span>
          </label>
        ))}
      </div>
    </div>
  );
}

export function Checkbox(props: {
  label: ComponentChildren;
  checked: boolean;
  onChange(checked: boolean): void;
}) {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <span>{props.label}</span>
    </label>
  );
}

interface SliderProps {
  label: string;
  value: number;
  min: number;
  max: number;
  step?: number;
  /** The value in words, with its unit. */
  text: string;
  onChange(value: number): void;
}

export function Slider({ label, text, onChange, ...range }: SliderProps) {
  const id = useId();
  return (
    <div class="field whole slider">
      <label for={id}>{label}</label>
      <span aria-hidden="true">{text}</span>
      <input
        id={id}
        type="range"
        {...range}
        aria-valuetext={text}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog(props: {
  title: string;
  onClose(): void;
  wide?: boolean;
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLElement>("[data-first]")?.focus();
    // Closing before removal gives the focus back to whatever opened it.
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      class={props.wide ? "dialog wide" : "dialog"}
      aria-labelledby={id}
      onClose={props.onClose}
    >
      <div class="dialog-head">
        <h2 id={id}>{props.title}</h2>
        <Button icon="close" kind="quiet" label={t.close} onClick={props.onClose} />
      </div>
      <div class="dialog-body">{props.children}</div>
    </dialog>
  );
}
