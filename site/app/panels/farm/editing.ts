/** Changes to the study's rows of turbines. Each is one step of undo. */
import { signal } from "@preact/signals";
import {
  announce,
  call,
  catalog,
  edit,
  fit,
  format,
  newTurbine,
  type Point,
  selectedTurbines,
  type Turbine,
  texts,
  turbines,
  valueAt,
} from "../../kit";

const t = texts({
  added: [
    (count: number) => `Turbines added: ${count}`,
    (count: number) => `Aerogeneradores añadidos: ${count}`,
  ],
});

const [west, south, east, north] = catalog.bounds;

/** How pasted positions look, with a place of this atlas. */
export const PASTE_EXAMPLE = `X\tY\n${format.roundedPoint([(west + east) / 2, (south + north) / 2]).join("\t")}`;

export const currentRows = (): Turbine[][] => valueAt<Turbine[][]>(["turbines"]) ?? [];

export const turbineAt = ([X, Y]: Point): Turbine => ({ X, Y, ...newTurbine.value });

export function setRows(rows: Turbine[][], gesture?: unknown): void {
  const filled = rows.filter((row) => row.length);
  edit(["turbines"], filled.length ? filled : undefined, gesture);
}

export function addRows(rows: Turbine[][], gesture?: unknown): void {
  setRows([...currentRows(), ...rows], gesture);
  announce(t.added(rows.flat().length));
}

export const showRows = (rows: Turbine[][]): void => fit(rows.flat().map(({ X, Y }) => [X, Y]));

/** Turbines placed by a click, each in a row of its own until calc has found the row that it belongs to. */
export const unassigned = signal<{ points: Point[]; gesture?: unknown }>({ points: [] });

export function placeTurbine(point: Point): void {
  const gesture = {};
  setRows([...currentRows(), [turbineAt(point)]], gesture);
  unassigned.value = { points: [...unassigned.value.points, point], gesture };
}

/** Rearranges the turbines by their indexes in the file. */
export function regroup(rows: number[][], gesture?: unknown): void {
  const all = currentRows().flat();
  selectedTurbines.value = [];
  setRows(
    rows.map((row) => row.map((index) => all[index])),
    gesture,
  );
}

export async function inferRows(gesture?: unknown): Promise<void> {
  const before = currentRows();
  const { rows } = await call("energy.rows");
  if (currentRows() === before) regroup(rows, gesture);
}

export function changeTurbines(codes: readonly string[], change: Partial<Turbine>): void {
  setRows(
    currentRows().map((row, r) =>
      row.map((turbine, p) => (codes.includes(`${r + 1}.${p + 1}`) ? { ...turbine, ...change } : turbine)),
    ),
  );
}

/** A `target` past the last row starts a new one. */
export function moveToRow(codes: readonly string[], target: number): void {
  const rows = [...currentRows(), []].map((): number[] => []);
  const moved = turbines.value.filter(({ code }) => codes.includes(code));
  for (const { path, number } of turbines.value.filter((turbine) => !moved.includes(turbine)))
    rows[path[1] as number].push(number - 1);
  rows[target].push(...moved.map(({ number }) => number - 1));
  regroup(rows);
}
