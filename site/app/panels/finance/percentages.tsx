/** A table of named percentages, such as the losses, as fields that can be added and removed. */
import { useState } from "preact/hooks";
import { Button, edit, Form, NumberInput, problemsAt, TextInput, texts, valueAt } from "../../kit";
import { nameOf } from "./names";

const t = texts({
  add: ["Add another", "Añadir otra"],
  name: ["Its name", "Su nombre"],
  hint: ["Name, then Enter", "Nombre, y luego Intro"],
});

interface PercentagesProps {
  /** The table's key in the `uncertainty` section. */
  table: string;
  /** What holds while the study has no such table. */
  defaults: Record<string, number>;
  /** Entries that are computed, and so not shown. */
  omit?: readonly string[];
}

/** An emptied field takes its entry out of the table. */
export function Percentages({ table, defaults, omit = [] }: PercentagesProps) {
  const path = ["uncertainty", table];
  const entries = valueAt<Record<string, number>>(path) ?? defaults;
  const [adding, setAdding] = useState(false);
  // A table in the study replaces the default one whole, so the first edit copies it.
  const set = (name: string, value: number | undefined) => {
    const pairs = Object.entries({ ...entries, [name]: value });
    edit(path, Object.fromEntries(pairs.filter(([, percent]) => percent !== undefined)));
  };
  const add = (name?: string) => {
    if (name && !Object.hasOwn(entries, name)) set(name, 0);
    setAdding(false);
  };
  return (
    <>
      <Form>
        {Object.entries(entries)
          .filter(([name]) => !omit.includes(name))
          .map(([name, percent]) => (
            <NumberInput
              key={name}
              label={nameOf(name)}
              unit="%"
              value={percent}
              minimum={0}
              maximum={100}
              problems={problemsAt([...path, name])}
              onChange={(value) => set(name, value)}
            />
          ))}
        {adding && <TextInput label={t.name} placeholder={t.hint} value={undefined} onChange={add} />}
      </Form>
      <div>
        <Button kind="quiet" icon="plus" pressed={adding} onClick={() => setAdding(!adding)}>
          {t.add}
        </Button>
      </div>
    </>
  );
}
