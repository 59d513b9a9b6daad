/** The parts that a panel or a report section is laid out with. */
import { type ComponentChildren, createContext } from "preact";
import { useContext, useState } from "preact/hooks";
import { Icon, type IconName } from "./icons";
import { texts } from "./texts";

const t = texts({
  method: ["Method", "Método"],
  methodOf: [
    (title: string) => `Method: ${title} (new tab)`,
    (title: string) => `Método: ${title} (pestaña nueva)`,
  ],
});

/** True inside the report, where nothing is folded, cut short or interactive. */
export const InReport = createContext(false);

/** In the report, the element that long tables move into. */
export const Annex = createContext<HTMLElement | undefined>(undefined);

/** How deep in sections a heading stands. */
const Depth = createContext(0);

/** `to` is a methodology page and perhaps a heading's id, as in "noise#ground". */
export function MethodLink({
  to,
  title,
  children,
}: {
  to: string;
  title?: string;
  children?: ComponentChildren;
}) {
  const [page, id] = to.split("#");
  const href = `methods/${page}/${id ? `#${id}` : ""}`;
  return (
    <a
      class="method-link"
      href={href}
      target="_blank"
      rel="noopener"
      aria-label={title && t.methodOf(title)}
      data-title={title}
    >
      {!children && <Icon name="book" />}
      {children ?? t.method}
    </a>
  );
}

export function Section(props: { title: string; method?: string; children: ComponentChildren }) {
  const depth = useContext(Depth);
  const Heading = (["h2", "h3", "h4"] as const)[Math.min(depth, 2)];
  return (
    <section class="section">
      <div class="section-head">
        <Heading>{props.title}</Heading>
        {props.method && <MethodLink to={props.method} title={props.title} />}
      </div>
      <Depth.Provider value={depth + 1}>{props.children}</Depth.Provider>
    </section>
  );
}

/** Content that is rendered, and so calculated, only once it is unfolded. `open` unfolds it from outside. */
export function Fold({
  title,
  open = false,
  children,
}: {
  title: string;
  open?: boolean;
  children: ComponentChildren;
}) {
  const [unfolded, setUnfolded] = useState(open);
  if (useContext(InReport)) return <Section title={title}>{children}</Section>;
  return (
    <details class="fold" open={open || unfolded} onToggle={(event) => setUnfolded(event.currentTarget.open)}>
      <summary>
        <Icon name="next" />
        {title}
      </summary>
      {(open || unfolded) && <div class="stack">{children}</div>}
    </details>
  );
}

/** In the report its children share the page's width; in the panel they follow one another. */
export function SideBySide({ children }: { children: ComponentChildren }) {
  return useContext(InReport) ? <div class="stack side-by-side">{children}</div> : children;
}

export const Figures = ({ children }: { children: ComponentChildren }) => <dl class="figures">{children}</dl>;

interface FigureProps {
  label: string;
  value: string;
  unit?: string;
  note?: string;
  tone?: "good" | "bad";
}

/** A headline figure, inside `<Figures>`. */
export function Figure({ label, value, unit, note, tone }: FigureProps) {
  return (
    <div class={`figure ${tone ?? ""}`}>
      <dt>{label}</dt>
      <dd>
        <b>{value}</b>
        {unit && <span class="unit"> {unit}</span>}
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

/** Names and values, one pair to a line. */
export function Facts({ items }: { items: readonly (readonly [string, ComponentChildren])[] }) {
  return (
    <dl class="facts">
      {items.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

const NOTE_ICONS = { info: "info", good: "check", warning: "warning", error: "warning" } as const;

export function Note({
  tone = "info",
  children,
}: {
  tone?: keyof typeof NOTE_ICONS;
  children: ComponentChildren;
}) {
  return (
    <div class={`note ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <Icon name={NOTE_ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

/** Quiet explanatory text. */
export const Hint = ({ children }: { children: ComponentChildren }) => <p class="hint">{children}</p>;

/** What a panel shows while it has nothing to work on: what is missing, and buttons that mend it. */
export function Empty({
  icon,
  text,
  children,
}: {
  icon: IconName;
  text: string;
  children?: ComponentChildren;
}) {
  return (
    <div class="empty">
      <Icon name={icon} />
      <p>{text}</p>
      {children && <div class="buttons">{children}</div>}
    </div>
  );
}
