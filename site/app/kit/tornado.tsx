/** How a figure moves when each input in turn is 10% lower or higher. */

import { Chart, namedBars, SERIES } from "./chart";
import type { UnitScale } from "./format";
import type { Column } from "./table";
import { texts } from "./texts";

const t = texts({
  title: [
    (of: string) => `${of} with each input changed by 10%`,
    (of: string) => `${of} al variar cada dato un 10 %`,
  ],
  input: ["Input", "Dato"],
  low: ["10% lower", "10 % menos"],
  high: ["10% higher", "10 % más"],
});

const SIDES = [
  [t.low, SERIES[1]],
  [t.high, SERIES[0]],
] as const;

interface TornadoFigure<Row> extends Pick<Column<Row>, "title" | "unit" | "decimals"> {
  /** With the input lower, and higher. */
  values(row: Row): readonly number[];
}

interface TornadoProps<Row> {
  rows: Row[];
  name(row: Row): string;
  /** The first is drawn; the table has them all. */
  figures: TornadoFigure<Row>[];
  base: number;
  scale: UnitScale;
}

export function Tornado<Row>({ rows, name, figures, base, scale: { by, unit } }: TornadoProps<Row>) {
  const [drawn] = figures;
  const columns = figures.flatMap(({ title, values, ...rest }) =>
    SIDES.map(([side], index) => ({
      ...rest,
      title: `${title}, ${side}`,
      value: (row: Row) => values(row)[index],
    })),
  );
  return (
    <Chart
      title={t.title(drawn.title)}
      legend={SIDES}
      table={{ rows, columns: [{ title: t.input, value: name }, ...columns] }}
      plot={(plot, width) => ({
        ...namedBars(rows.map(name), width),
        x: { label: unit, grid: true, ticks: 4 },
        marks: [
          ...SIDES.map(([, fill], index) =>
            plot.barX(rows, { y: name, x1: base / by, x2: (row) => drawn.values(row)[index] / by, fill }),
          ),
          plot.ruleX([base / by]),
        ],
      })}
    />
  );
}
