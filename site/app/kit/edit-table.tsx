/** A list of the study as a table of inputs. A block pasted from a spreadsheet fills it from the cell in focus. */

import { useState } from "preact/hooks";
import type { Schema } from "../atlas/types";
import type { Study } from "../python/declared";
import { getIn, type Path, setIn } from "../study/paths";
import { append, edit, replaceStudy, study, valueAt } from "../study/store";
import { Button, Buttons } from "./controls";
import { ChoiceInput, placeholderText } from "./fields";
import type { Cell } from "./files";
import { useDraft } from "./inputs";
import { Note } from "./layout";
import { hasErrorAt, problemsAt } from "./problems";
import { ProblemList } from "./result";
import { schemaAt } from "./schema";
import { TableShell, usePages } from "./table";
import { folded, localised, texts } from "./texts";
import { type Names, readValue, takesNumbers, textOf } from "./values";

const MAX_PASTED_ROWS = 10_000;

const t = texts({
  add: ["Add a row", "Añadir una fila"],
  remove: ["Remove", "Quitar"],
  row: ["row", "fila"],
  line: [
    (line: number) => `Nothing was pasted. Line ${line}`,
    (line: number) => `No se ha pegado nada. Línea ${line}`,
  ],
  tooWide: ["it has more columns than the table.", "tiene más columnas que la tabla."],
  tooLong: ["the table takes no more rows.", "la tabla no admite más filas."],
});

interface EditColumn {
  /** A key of each item, or an index where items are lists. */
  key: string | number;
  title?: string;
  names?: Names;
  placeholder?: string | number;
}

interface EditTableProps {
  title: string;
  path: Path;
  columns: readonly (string | EditColumn)[];
  /** A fresh item. Without it, no rows can be added. */
  newRow?(): unknown;
  /** The items' paths and names, where they are not simply those of the list at `path`. */
  rows?: readonly { path: Path; name: string }[];
  onRemove?(index: number): void;
}

interface Described extends EditColumn {
  title: string;
  schema: Schema;
}

function TypedCell({ path, column, label }: { path: Path; column: Described; label: string }) {
  const read = (text: string) => readValue(text, column.schema, column.key);
  const { input, error } = useDraft(valueAt(path), read, (value) => edit(path, value));
  return (
    <>
      <input
        {...input}
        size={Math.min(Math.max(input.value.length, takesNumbers(column.schema) ? 4 : 9), 20)}
        class={takesNumbers(column.schema) ? "numeric" : undefined}
        aria-label={label}
        aria-invalid={Boolean(error) || hasErrorAt(path) || undefined}
        placeholder={placeholderText(column.placeholder ?? column.schema.default)}
      />
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
    </>
  );
}

function EditCell({ path, column, label }: Parameters<typeof TypedCell>[0]) {
  if (column.schema.type === "boolean") {
    const checked = Boolean(valueAt(path) ?? column.schema.default);
    return (
      <input type="checkbox" aria-label={label} checked={checked} onChange={() => edit(path, !checked)} />
    );
  }
  if (column.schema.enum || column.names) {
    return <ChoiceInput path={path} schema={column.schema} names={column.names} aria-label={label} />;
  }
  return <TypedCell path={path} column={column} label={label} />;
}

/** The study with a pasted block written in; throws, changing nothing, at the first cell that does not fit. */
function withPaste(text: string, columns: Described[], paths: Path[], props: EditTableProps): Study {
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({
    number: index + 1,
    cells: line.trimEnd().split(text.includes("\t") ? "\t" : ";"),
  }));
  const isTitle = (cell: string, c: number) =>
    [columns[c]?.title, columns[c]?.key].some(
      (name) => folded(cell.replace(/\(.*/, "")) === folded(String(name)),
    );
  const filled = lines.filter(
    ({ cells }, index) => cells.some((cell) => cell.trim()) && !(index === 0 && cells.every(isTitle)),
  );
  let next: unknown = study.value;
  filled.forEach(({ number, cells }, index) => {
    if (cells.length > columns.length) throw new Error(`${t.line(number)}: ${t.tooWide}`);
    if (index >= MAX_PASTED_ROWS || (index >= paths.length && !props.newRow))
      throw new Error(`${t.line(number)}: ${t.tooLong}`);
    const path = paths[index] ?? [
      ...props.path,
      (getIn(next, props.path) as unknown[] | undefined)?.length ?? 0,
    ];
    let item = getIn(next, path) ?? props.newRow?.();
    cells.forEach((cell, c) => {
      const { value, error } = readValue(cell, columns[c].schema, columns[c].key, columns[c].names);
      if (error) throw new Error(`${t.line(number)}, ${columns[c].title}: ${error}`);
      item = setIn(item, [columns[c].key], value);
    });
    next = setIn(next, path, item);
  });
  return next as Study;
}

export function EditTable(props: EditTableProps) {
  const { title, path, newRow } = props;
  const rows =
    props.rows ??
    (valueAt<unknown[]>(path) ?? []).map((_, index) => ({ path: [...path, index], name: String(index + 1) }));
  const columns = props.columns.map((given): Described => {
    const column = typeof given === "string" ? { key: given } : given;
    const schema = schemaAt([...(rows[0]?.path ?? [...path, 0]), column.key]);
    return { title: localised(schema["x-label"]) || String(column.key), ...column, schema };
  });
  const { shown, more } = usePages(rows);
  const [refusal, setRefusal] = useState("");

  function paste(event: ClipboardEvent, row: number, column: number) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    try {
      replaceStudy(
        withPaste(
          text,
          columns.slice(column),
          rows.slice(row).map((item) => item.path),
          props,
        ),
      );
      setRefusal("");
    } catch (error) {
      setRefusal((error as Error).message);
    }
  }

  const remove =
    props.onRemove ??
    ((index: number) => edit(rows.length === 1 && !props.rows ? path : rows[index].path, undefined));
  const heads = [
    { title: "#" },
    ...columns.map(({ title, schema }) => ({ title, unit: schema["x-unit"] })),
    { title: t.remove, unseen: true },
  ];
  const cellOf = (value: unknown) => (Array.isArray(value) ? textOf(value) : (value as Cell));
  const cells = () =>
    rows.map((row) => [row.name, ...columns.map(({ key }) => cellOf(valueAt([...row.path, key])))]);
  return (
    <div class="stack edit-table">
      {rows.length > 0 && (
        <TableShell title={title} heads={heads} cells={cells}>
          <tbody>
            {shown.map((row, index) => (
              <tr key={row.name} class={hasErrorAt(row.path) ? "faulty" : undefined}>
                <th scope="row">{row.name}</th>
                {columns.map((column, c) => (
                  <td key={column.key} onPaste={(event) => paste(event, index, c)}>
                    <EditCell
                      path={[...row.path, column.key]}
                      column={column}
                      label={`${column.title}, ${t.row} ${row.name}`}
                    />
                  </td>
                ))}
                <td>
                  <Button
                    kind="quiet"
                    icon="trash"
                    label={`${t.remove} ${t.row} ${row.name}`}
                    onClick={() => remove(index)}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </TableShell>
      )}
      {more}
      {refusal && <Note tone="error">{refusal}</Note>}
      <ProblemList problems={problemsAt(path).filter(({ severity }) => severity === "error")} tone="error" />
      {newRow && (
        <Buttons>
          <Button kind="quiet" icon="plus" onClick={() => append(path, newRow())}>
            {t.add}
          </Button>
        </Buttons>
      )}
    </div>
  );
}
