/** The verdict and the table of places. */
import { type Column, Figure, Figures, format, Hint, Note, Table, texts } from "../../kit";
import type { FlickerResult, ReceiverFlicker } from "../../python/declared";
import { words } from "./words";

const t = texts({
  mostHours: ["Most in a year", "Máximo en un año"],
  mostMinutes: ["Most in a day", "Máximo en un día"],
  sun: [(share: string) => `with ${share} of sun`, (share: string) => `con un ${share} de sol`],
  assumed: [", assumed", ", supuesto"],
  places: ["Flicker at each place", "Parpadeo en cada lugar"],
  name: ["Name", "Nombre"],
  year: ["A year", "Al año"],
  day: ["A day", "Al día"],
  days: ["Days", "Días"],
  withoutStops: ["Without stops", "Sin paradas"],
  turbines: ["Turbines", "Aerogeneradores"],
  complies: ["Keeps the limits", "Cumple los límites"],
  yes: ["Yes", "Sí"],
  no: ["No", "No"],
  atlas: ["atlas", "atlas"],
});

/** What tells a place from the others through edits. The study's own come first in a result. */
export const keyOf = ({ receivers }: FlickerResult, place: ReceiverFlicker): string =>
  place.atlas_id ?? `receivers/${receivers.indexOf(place)}`;

/** Those that fail come first, and then the most shaded. */
export const worstFirst = (places: readonly ReceiverFlicker[]): ReceiverFlicker[] =>
  places.toSorted(
    (a, b) => Number(a.complies) - Number(b.complies) || b.hours_without_stops - a.hours_without_stops,
  );

export function Verdict({ flicker }: { flicker: FlickerResult }) {
  const { receivers, complies, sunshine_pct, sunshine_assumed } = flicker;
  if (!receivers.length) return <Hint>{flicker.verdict}</Hint>;
  const [byYear, byDay, byExpected] = (
    ["hours_per_year", "max_minutes_per_day", "expected_hours_per_year"] as const
  ).map((key) => receivers.toSorted((a, b) => (b[key] ?? 0) - (a[key] ?? 0))[0]);
  const tone = (value: number, limit: number | null) =>
    limit === null ? undefined : value > limit ? "bad" : "good";
  return (
    <>
      <Note tone={complies ? "good" : "warning"}>
        <b>{flicker.verdict}</b>
      </Note>
      {byYear.hours_per_year > 0 && (
        <Figures>
          <Figure
            label={t.mostHours}
            value={format.number(byYear.hours_per_year, 1)}
            unit="h"
            note={byYear.name}
            tone={tone(byYear.hours_per_year, flicker.limit_hours_per_year)}
          />
          <Figure
            label={t.mostMinutes}
            value={format.number(byDay.max_minutes_per_day)}
            unit="min"
            note={byDay.name}
            tone={tone(byDay.max_minutes_per_day, flicker.limit_minutes_per_day)}
          />
          {byExpected.expected_hours_per_year !== null && (
            <Figure
              label={words.expected}
              value={format.number(byExpected.expected_hours_per_year, 1)}
              unit={words.hoursAYear}
              note={t.sun(format.percent(sunshine_pct, 0)) + (sunshine_assumed ? t.assumed : "")}
              tone={tone(byExpected.expected_hours_per_year, flicker.expected_limit_hours_per_year)}
            />
          )}
        </Figures>
      )}
    </>
  );
}

type Limited = "hours_per_year" | "max_minutes_per_day" | "expected_hours_per_year";

/** A mark stands beside the colour, for those who cannot tell it. */
function limited(title: string, unit: string, key: Limited, limit: number | null): Column<ReceiverFlicker> {
  const show = (row: ReceiverFlicker) => {
    const text = format.number(row[key], unit === "h" ? 1 : 0);
    return (row[key] ?? 0) > (limit ?? Infinity) ? <b class="fails">✕ {text}</b> : text;
  };
  return { title, unit, value: (row) => row[key], show };
}

interface PlacesProps {
  flicker: FlickerResult;
  selected?: ReceiverFlicker;
  onSelect?(key: string): void;
}

export function Places({ flicker, selected, onSelect }: PlacesProps) {
  const name: Column<ReceiverFlicker> = {
    title: t.name,
    value: (row) => row.name,
    show: (row) => (
      <>
        {row.name} {row.atlas_id && <span class="unit">({t.atlas})</span>}
      </>
    ),
  };
  const figures = [
    limited(t.year, "h", "hours_per_year", flicker.limit_hours_per_year),
    limited(t.day, "min", "max_minutes_per_day", flicker.limit_minutes_per_day),
    limited(words.expected, "h", "expected_hours_per_year", flicker.expected_limit_hours_per_year),
  ];
  const before: Column<ReceiverFlicker>[] = flicker.stops
    ? [{ title: t.withoutStops, unit: "h", value: (row) => row.hours_without_stops, decimals: 1 }]
    : [];
  const more: Column<ReceiverFlicker>[] = [
    { title: t.days, value: (row) => row.days_per_year },
    ...before,
    { title: t.turbines, value: (row) => row.contributors.map(({ code }) => code).join(", ") },
  ];
  // The study's own places keep their order; of the atlas's, only the shaded follow.
  const dwellings = flicker.receivers.filter((row) => row.atlas_id && row.hours_without_stops > 0);
  const rows = [...flicker.receivers.filter((row) => !row.atlas_id), ...worstFirst(dwellings)];
  if (!rows.length) return null;
  return (
    <Table
      title={t.places}
      rows={rows}
      columns={[name, ...figures, ...(onSelect ? [] : more)]}
      downloaded={[
        name,
        { title: "X", value: (row) => row.X },
        { title: "Y", value: (row) => row.Y },
        ...figures,
        ...more,
        { title: t.complies, value: (row) => (row.complies ? t.yes : t.no) },
      ]}
      selected={(row) => row === selected}
      onSelect={onSelect && ((row) => onSelect(keyOf(flicker, row)))}
    />
  );
}
