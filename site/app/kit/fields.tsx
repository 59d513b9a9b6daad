/** Forms that edit the study. Label, unit, default and help come from the schema. */
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Schema } from "../atlas/types";
import type { Path } from "../study/paths";
import { edit, valueAt } from "../study/store";
import { Checkbox } from "./controls";
import { plain, significant, unitText } from "./format";
import { describedBy, FieldMessages, Frame, type FrameProps, TypedInput } from "./inputs";
import { Facts, Fold } from "./layout";
import { hasErrorAt, problemsAt } from "./problems";
import { optionsOf, schemaAt } from "./schema";
import { localised, texts } from "./texts";
import { choicesOf, type Names, readValue, takesNumbers, textOf } from "./values";

const t = texts({
  advanced: ["More settings", "Más ajustes"],
  automatic: ["Automatic", "Automático"],
});

interface FieldProps {
  path: Path;
  label?: string;
  /** What an empty field stands for, where the schema has no default: often a figure of the result. */
  placeholder?: string | number | null;
  /** The choices in words, by value. The key "" names the empty choice. */
  names?: Names;
  whole?: boolean;
}

interface ChoiceInputProps {
  path: Path;
  schema: Schema;
  names?: Names;
  id?: string;
  "aria-label"?: string;
}

export function ChoiceInput({ path, schema, names, ...attributes }: ChoiceInputProps) {
  const value = valueAt<string | number>(path) ?? (schema.default as string | number | undefined) ?? "";
  const listed = choicesOf(schema, names) ?? [];
  const choices = [...new Set([...(schema.default ? [] : [""]), ...listed, value])];
  const choose = (choice: string | number) => edit(path, choice === "" ? undefined : choice);
  return (
    <select {...attributes} onChange={(event) => choose(choices[event.currentTarget.selectedIndex])}>
      {choices.map((choice) => (
        <option key={choice} value={choice} selected={choice === value}>
          {names?.[choice] ?? (choice === "" ? t.automatic : choice)}
        </option>
      ))}
    </select>
  );
}

export const placeholderText = (value: unknown): string =>
  typeof value === "number" ? plain(value, Math.abs(value) < 1000 ? 4 : 9) : textOf(value);

export function Field({ path, label, placeholder, names, whole }: FieldProps) {
  const id = useId();
  const schema = schemaAt(path);
  const frame: FrameProps = {
    label: label ?? (localised(schema["x-label"]) || String(path.at(-1))),
    help: localised(schema["x-help"]),
    problems: problemsAt(path),
    whole,
  };
  if (schema.type === "boolean") {
    return (
      <div class="field whole">
        <Checkbox
          label={frame.label}
          checked={Boolean(valueAt(path) ?? schema.default)}
          onChange={(on) => edit(path, on)}
        />
        <FieldMessages id={id} help={frame.help} problems={frame.problems} />
      </div>
    );
  }
  if (schema.enum || names) {
    return (
      <Frame id={id} {...frame}>
        <ChoiceInput id={id} path={path} schema={schema} names={names} {...describedBy(id, frame.problems)} />
      </Frame>
    );
  }
  return (
    <TypedInput
      {...frame}
      value={valueAt(path)}
      unit={schema["x-unit"]}
      placeholder={placeholderText(placeholder ?? schema.default)}
      decimal={(schema.minimum ?? schema.exclusiveMinimum ?? -1) >= 0}
      read={(text) => readValue(text, schema, path.at(-1))}
      onChange={(value) => edit(path, value)}
    />
  );
}

/** Fields in two columns. */
export const Form = ({ children }: { children: ComponentChildren }) => <div class="form">{children}</div>;

/** Whether one input can hold it: a number, a text, a choice, or a list of numbers. */
function isSimple(schema: Schema): boolean {
  return takesNumbers(schema) || optionsOf(schema).every(({ type }) => type !== "object" && type !== "array");
}

interface FieldsProps {
  /** A section of the study, or a mapping inside one. */
  path: Path;
  /** Without it: every simple field, in the schema's order. */
  keys?: readonly string[];
  omit?: readonly string[];
  names?: Readonly<Record<string, Names>>;
  placeholders?: Readonly<Record<string, FieldProps["placeholder"]>>;
}

function keysOf({ path, keys, omit = [] }: FieldsProps): readonly string[] {
  const properties = optionsOf(schemaAt(path)).find((option) => option.properties)?.properties ?? {};
  return (keys ?? Object.keys(properties).filter((key) => isSimple(properties[key]))).filter(
    (key) => !omit.includes(key),
  );
}

/** The fields of a section, with the advanced ones folded away until one has an error. */
export function Fields(props: FieldsProps & { children?: ComponentChildren }) {
  const { path, names, placeholders } = props;
  const keys = keysOf(props);
  const advanced = keys.filter((key) => schemaAt([...path, key])["x-advanced"]);
  const usual = advanced.length === keys.length ? keys : keys.filter((key) => !advanced.includes(key));
  const field = (key: string) => (
    <Field key={key} path={[...path, key]} names={names?.[key]} placeholder={placeholders?.[key]} />
  );
  return (
    <>
      <Form>
        {props.children}
        {usual.map(field)}
      </Form>
      {usual.length < keys.length && (
        <Fold title={t.advanced} open={advanced.some((key) => hasErrorAt([...path, key]))}>
          <Form>{advanced.map(field)}</Form>
        </Fold>
      )}
    </>
  );
}

/** For the report: the values that hold for a section's fields, whether typed or by default. */
export function Inputs(props: FieldsProps) {
  const items = keysOf(props).flatMap((key) => {
    const schema = schemaAt([...props.path, key]);
    const value = valueAt([...props.path, key]) ?? props.placeholders?.[key] ?? schema.default;
    const asInField = valueAt([...props.path, key]) ? textOf(value) : placeholderText(value);
    const isLarge = typeof value === "number" && Math.abs(value) >= 10_000;
    const text = props.names?.[key]?.[String(value)] ?? (isLarge ? significant(value, 15) : asInField);
    return text
      ? [[localised(schema["x-label"]), `${text} ${unitText(schema["x-unit"])}`.replace(/ °$/, "°")] as const]
      : [];
  });
  return <Facts items={items} />;
}
