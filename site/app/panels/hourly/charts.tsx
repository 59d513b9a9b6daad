/** Charts of a quantity by month, by hour and by year: of the wind at a place, or of a farm's output. */
import { Chart, format, MUTED, SERIES, texts } from "../../kit";
import { clockName, hourName, MONTHS, SHORT_MONTHS, words } from "./words";

const t = texts({
  byMonth: ["Month by month", "Mes a mes"],
  byHour: ["The mean day", "El día medio"],
  byBoth: ["By month and hour", "Por mes y hora"],
  byYear: ["Year by year", "Año a año"],
});

type Maybe = number | null;

export interface Measure {
  name: string;
  unit: string;
  decimals: number;
}

const label = ({ name, unit }: Measure) => `${name} (${format.unitText(unit)})`;
const shown = (value: Maybe, { unit, decimals }: Measure) => format.quantity(value, unit, decimals);
const column = ({ name, unit, decimals }: Measure) => ({ title: name, unit, decimals });
const monthAxis = { type: "band", domain: SHORT_MONTHS, label: null } as const;
/** A narrower chart has room only for the months' initials. */
const MONTH_NAMES_PX = 360;
const HOUR_TICKS = [0, 3, 6, 9, 12, 15, 18, 21];

export function MonthChart({ values, measure }: { values: Maybe[]; measure: Measure }) {
  const rows = values.map((value, month) => ({ month, value }));
  return (
    <Chart
      title={t.byMonth}
      printTable
      table={{
        rows,
        columns: [
          { title: words.month, value: (row) => MONTHS[row.month] },
          { ...column(measure), value: (row) => row.value },
        ],
      }}
      plot={(Plot, width) => ({
        height: 170,
        marginLeft: 34,
        marginBottom: 22,
        x: {
          ...monthAxis,
          tickSize: 0,
          tickFormat: (name: string) => (width < MONTH_NAMES_PX ? name[0].toUpperCase() : name),
        },
        y: { label: label(measure), nice: true, ticks: 4 },
        marks: [
          Plot.barY(rows, {
            x: (row) => SHORT_MONTHS[row.month],
            y: "value",
            fill: SERIES[0],
            tip: true,
            title: (row) => `${MONTHS[row.month]}: ${shown(row.value, measure)}`,
          }),
          Plot.ruleY([0]),
        ],
      })}
    />
  );
}

interface DayProps {
  /** A name and 24 values for each line. */
  lines: (readonly [string, Maybe[]])[];
  measure: Measure;
  offset_h: number;
  title?: string;
}

export function DayChart({ lines, measure, offset_h, title = t.byHour }: DayProps) {
  const hours = lines[0][1].map((_, hour) => hour);
  return (
    <Chart
      title={title}
      legend={lines.length > 1 ? lines.map(([name], index) => [name, SERIES[index]] as const) : undefined}
      table={{
        rows: hours,
        columns: [
          { title: words.hour, unit: clockName(offset_h), value: hourName },
          ...lines.map(([name, values]) => ({
            ...column(measure),
            title: name,
            value: (hour: number) => values[hour],
          })),
        ],
      }}
      plot={(Plot) => ({
        height: 170,
        marginLeft: 34,
        x: { label: `${words.hour} (${clockName(offset_h)})`, ticks: HOUR_TICKS },
        y: { label: label(measure), nice: true, ticks: 4 },
        marks: [
          ...lines.map(([name, values], index) =>
            Plot.lineY(hours, {
              x: (hour) => hour,
              y: (hour) => values[hour],
              stroke: SERIES[index],
              strokeWidth: 2,
              tip: index === 0 && "x",
              title: (hour) => `${name}, ${hourName(hour)}: ${shown(values[hour], measure)}`,
            }),
          ),
          Plot.ruleY([0]),
        ],
      })}
    />
  );
}

const FAINTEST = 0.08;

export function MonthHourChart(props: { values: Maybe[][]; measure: Measure; offset_h: number }) {
  const { values, measure, offset_h } = props;
  const cells = values.flatMap((day, month) =>
    day.flatMap((value, hour) => (value === null ? [] : { month, hour, value })),
  );
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...cells.map(({ value }) => value)));
  return (
    <Chart
      title={`${t.byBoth}: ${label(measure).replace(/^./, (first) => first.toLowerCase())}`}
      legend={[
        [shown(low, measure), `color-mix(in srgb, ${SERIES[0]} ${100 * FAINTEST}%, transparent)`],
        [shown(high, measure), SERIES[0]],
      ]}
      table={{
        rows: values[0].map((_, hour) => hour),
        columns: [
          { title: words.hour, unit: clockName(offset_h), value: hourName },
          ...values.map((day, month) => ({
            ...column(measure),
            title: SHORT_MONTHS[month],
            value: (hour: number) => day[hour],
          })),
        ],
      }}
      plot={(Plot) => ({
        height: 210,
        marginTop: 4,
        marginLeft: 34,
        x: { type: "band", padding: 0, label: `${words.hour} (${clockName(offset_h)})`, ticks: HOUR_TICKS },
        y: { ...monthAxis, padding: 0, grid: false },
        opacity: { type: "linear", domain: [low, high], range: [FAINTEST, 1] },
        marks: [
          Plot.cell(cells, {
            x: "hour",
            y: (cell) => SHORT_MONTHS[cell.month],
            fill: SERIES[0],
            fillOpacity: "value",
            inset: 0.4,
            tip: true,
            title: (cell) => `${MONTHS[cell.month]}, ${hourName(cell.hour)}: ${shown(cell.value, measure)}`,
          }),
        ],
      })}
    />
  );
}

const MAX_YEAR_TICKS = 7;

export function YearChart(props: {
  rows: { year: number; value: number }[];
  mean: number;
  measure: Measure;
}) {
  const { rows, mean, measure } = props;
  const step = Math.ceil(rows.length / MAX_YEAR_TICKS);
  return (
    <Chart
      title={t.byYear}
      table={{
        rows,
        columns: [
          { title: words.year, value: (row) => String(row.year) },
          { ...column(measure), value: (row) => row.value },
        ],
      }}
      plot={(Plot) => ({
        height: 160,
        marginLeft: 34,
        marginBottom: 22,
        x: {
          type: "band",
          label: null,
          tickFormat: String,
          ticks: rows.map(({ year }) => year).filter((_, index) => index % step === 0),
        },
        y: { label: label(measure), nice: true, ticks: 4 },
        marks: [
          Plot.barY(rows, {
            x: "year",
            y: "value",
            fill: SERIES[0],
            tip: true,
            title: (row) => `${row.year}: ${shown(row.value, measure)}`,
          }),
          Plot.ruleY([mean], { stroke: MUTED, strokeDasharray: "3 3" }),
          Plot.ruleY([0]),
        ],
      })}
    />
  );
}
