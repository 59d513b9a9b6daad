/** When the shadows fall on one place: the day of the year against the clock, coloured by turbine. */
import { useContext } from "preact/hooks";
import {
  Chart,
  Field,
  Form,
  format,
  Hint,
  InReport,
  language,
  MUTED,
  Result,
  SERIES,
  texts,
  useCalc,
} from "../../kit";
import type { FlickerCalendarResult, ShadowPeriod } from "../../python/declared";
import { clock, dateOf, dayName, isoDate, words, zoneName } from "./words";

const t = texts({
  title: [(name: string) => `Calendar at ${name}`, (name: string) => `Calendario en ${name}`],
  none: [
    (name: string) => `No rotor's shadow falls on ${name}.`,
    (name: string) => `La sombra de los rotores no llega a ${name}.`,
  ],
  summary: [
    (hours: string, days: number, minutes: number) =>
      `Up to ${hours} a year, on ${days} ${days === 1 ? "day" : "days"}, and at most ${minutes} min in a day.`,
    (hours: string, days: number, minutes: number) =>
      `Hasta ${hours} al año, en ${days} ${days === 1 ? "día" : "días"}, y como mucho ${minutes} min en un día.`,
  ],
  time: [(zone: string) => `${zone}, no summer time`, (zone: string) => `${zone}, sin horario de verano`],
  others: ["Others", "Otros"],
  stopped: ["Stopped", "Parado"],
  yes: ["Yes", "Sí"],
});

const MONTH_STARTS = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const STOPPED = `color-mix(in srgb, ${MUTED} 35%, transparent)`;

function CalendarChart({ calendar, name }: { calendar: FlickerCalendarResult; name: string }) {
  const { periods, year, receiver } = calendar;
  const codes = receiver.contributors.map(({ code }) => code);
  const colour = ({ code, stopped }: ShadowPeriod) =>
    stopped ? STOPPED : SERIES[codes.includes(code) ? codes.indexOf(code) : codes.length];
  const legend = [
    ...codes.map((code, index) => [code, SERIES[index]] as const),
    ...(periods.some((one) => colour(one) === SERIES[codes.length])
      ? [[t.others, SERIES[codes.length]] as const]
      : []),
    ...(periods.some(({ stopped }) => stopped) ? [[t.stopped, STOPPED] as const] : []),
  ];
  const first = Math.floor(Math.min(...periods.map((one) => one.start_minute)) / 60);
  const last = Math.ceil(Math.max(...periods.map((one) => one.end_minute)) / 60);
  const step = Math.ceil((last - first) / 8);
  const hours = Array.from(
    { length: Math.floor((last - first) / step) + 1 },
    (_, index) => first + index * step,
  );
  const month = new Intl.DateTimeFormat(language, { month: "narrow", timeZone: "UTC" });
  return (
    <Chart
      title={t.title(name)}
      legend={legend}
      table={{
        rows: periods,
        columns: [
          {
            title: words.date,
            value: ({ day }) => isoDate(year, day),
            show: ({ day }) => dayName(year, day),
          },
          {
            title: words.start,
            unit: zoneName(calendar.utc_offset_h),
            value: (one) => clock(one.start_minute),
          },
          { title: words.end, value: (one) => clock(one.end_minute) },
          { title: words.turbine, value: (one) => one.code },
          { title: t.stopped, value: (one) => (one.stopped ? t.yes : "") },
        ],
      }}
      plot={(Plot) => ({
        height: 220,
        marginBottom: 22,
        x: {
          domain: [0, 365],
          ticks: MONTH_STARTS.map((day) => day + 15),
          tickSize: 0,
          tickFormat: (day: number) => month.format(dateOf(year, day)),
          label: null,
        },
        y: {
          domain: [60 * first, 60 * last],
          ticks: hours.map((hour) => 60 * hour),
          tickFormat: clock,
          label: t.time(zoneName(calendar.utc_offset_h)),
        },
        color: { type: "identity" },
        marks: [
          Plot.gridX([...MONTH_STARTS, 365]),
          Plot.rect(periods, {
            x1: "day",
            x2: ({ day }) => day + 1,
            y1: "start_minute",
            y2: "end_minute",
            fill: colour,
            shapeRendering: "crispEdges",
            title: (one) =>
              `${dayName(year, one.day)} · ${clock(one.start_minute)}–${clock(one.end_minute)} · ${one.code}`,
          }),
        ],
      })}
    />
  );
}

interface Spot {
  name: string;
  X: number;
  Y: number;
  height_m?: number;
}

/** The warnings of a listed place are already shown with the verdict. */
export function Calendar({ spot, isListed }: { spot: Spot; isListed: boolean }) {
  const { name, X: x, Y: y, height_m } = spot;
  const inReport = useContext(InReport);
  const calendar = useCalc("flicker.calendar", { args: { x, y, height_m, name } });
  return (
    <Result of={calendar} quiet={isListed}>
      {(result) => {
        const { name, hours_per_year, days_per_year, max_minutes_per_day } = result.receiver;
        if (!result.periods.length) return <Hint>{t.none(name)}</Hint>;
        return (
          <>
            <CalendarChart calendar={result} name={name} />
            <p>{t.summary(format.quantity(hours_per_year, "h", 1), days_per_year, max_minutes_per_day)}</p>
            {!inReport && (
              <Form>
                <Field path={["flicker", "utc_offset_h"]} placeholder={result.utc_offset_h} />
              </Form>
            )}
          </>
        );
      }}
    </Result>
  );
}
