/** Each dwelling's noise, shadow and view, and whether it passes. */
import "./neighbours.css";
import { useMemo } from "preact/hooks";
import { COLOURS, type Column, format, Hint, Note, type Point, Shapes, Table, texts } from "../../kit";
import type { NearbyPlace, NeighboursResult } from "../../python/declared";
import { seenText } from "../visibility/results";
import { flickerLimits } from "./spot";

const t = texts({
  dwellings: ["Dwellings", "Viviendas"],
  name: ["Name", "Nombre"],
  noise: ["Noise", "Ruido"],
  noiseLimit: ["Noise limit", "Límite de ruido"],
  shadow: ["Shadow", "Sombra"],
  worstDay: ["Shadow on the worst day", "Sombra en el peor día"],
  seen: ["In sight", "A la vista"],
  hubs: ["Hubs in sight", "Bujes a la vista"],
  nearest: ["Nearest turbine", "Aerogenerador más cercano"],
  verdict: ["Passes", "Cumple"],
  yes: ["Yes", "Sí"],
  no: ["No", "No"],
  over: ["over the limit", "supera el límite"],
  allPass: [
    (all: number) => `Every dwelling checked (${all}) keeps the limits of noise and shadow.`,
    (all: number) => `Todas las viviendas comprobadas (${all}) cumplen los límites de ruido y de sombra.`,
  ],
  shadowPasses: [
    (all: number) => `Every dwelling checked (${all}) keeps the limits of shadow.`,
    (all: number) => `Todas las viviendas comprobadas (${all}) cumplen los límites de sombra.`,
  ],
  loud: [
    (count: number, all: number) => `The noise is over its limit at ${count} of ${all} dwellings.`,
    (count: number, all: number) => `El ruido supera su límite en ${count} de ${all} viviendas.`,
  ],
  shaded: [
    (count: number, all: number) => `The shadow is over its limit at ${count} of ${all} dwellings.`,
    (count: number, all: number) => `La sombra supera su límite en ${count} de ${all} viviendas.`,
  ],
  unchecked: [
    (count: number) => `The noise has no limit to be checked against at ${count} of them.`,
    (count: number) => `En ${count} de ellas no hay ningún límite de ruido que comprobar.`,
  ],
  noneChecked: [
    "The noise has no limit to be checked against.",
    "No hay ningún límite de ruido que comprobar.",
  ],
  zones: [
    (names: string) => `The noise is over the limit in these zones: ${names}.`,
    (names: string) => `El ruido supera el límite en estas zonas: ${names}.`,
  ],
  key: [
    (limits: string) =>
      `Noise and shadow are the worst cases; the shadow may last ${limits}. The view has no limit.`,
    (limits: string) =>
      `El ruido y la sombra son los del caso más desfavorable; la sombra puede durar ${limits}. Para la visibilidad no se fija ningún límite.`,
  ],
});

export const failuresOf = ({ places, failing_zones }: NeighboursResult) => ({
  noise: places.filter(({ noise }) => noise.complies === false).length + failing_zones.length,
  shadow: places.filter(({ flicker }) => !flicker.complies).length,
  unchecked: places.filter(({ noise }) => noise.complies === null).length,
});

export function Verdict({ result }: { result: NeighboursResult }) {
  const { places, failing_zones } = result;
  const { noise, shadow, unchecked } = failuresOf(result);
  const [loud, all] = [noise - failing_zones.length, places.length];
  const sentences = [
    loud > 0 && t.loud(loud, all),
    shadow > 0 && t.shaded(shadow, all),
    all > 0 && !loud && !shadow && (unchecked ? t.shadowPasses : t.allPass)(all),
    unchecked > 0 && (unchecked === places.length ? t.noneChecked : t.unchecked(unchecked)),
    failing_zones.length > 0 && t.zones(failing_zones.join(", ")),
  ].filter(Boolean);
  if (!sentences.length) return null;
  return <Note tone={noise + shadow ? "warning" : unchecked ? "info" : "good"}>{sentences.join(" ")}</Note>;
}

/** A mark stands beside the colour, for those who cannot tell red from black. */
const marked = (text: string, complies: boolean | null) =>
  complies === false ? (
    <b class="fails" title={t.over}>
      ✕&nbsp;{text}
    </b>
  ) : (
    text
  );

const verdictText = ({ complies }: NearbyPlace) => (complies === null ? "–" : complies ? t.yes : t.no);

const COLUMNS: Column<NearbyPlace>[] = [
  { title: t.name, value: ({ name }) => name },
  {
    title: t.noise,
    unit: "dB(A)",
    value: ({ noise }) => noise.level_dba,
    show: ({ noise }) => marked(format.number(noise.level_dba, 1), noise.complies),
  },
  {
    title: t.shadow,
    unit: "h/year",
    value: ({ flicker }) => flicker.hours_per_year,
    show: ({ flicker }) => marked(format.number(flicker.hours_per_year, 1), flicker.complies),
  },
  {
    title: t.seen,
    value: ({ view }) => view.tips_visible,
    show: ({ view }) => seenText(view.tips_visible, view.terrain_known),
  },
  {
    title: t.verdict,
    value: verdictText,
    show: (row) => (
      <b class={row.complies === null ? "" : row.complies ? "passes" : "fails"}>{verdictText(row)}</b>
    ),
  },
];

const DOWNLOADED: Column<NearbyPlace>[] = [
  ...COLUMNS,
  { title: "X", value: ({ X }) => X },
  { title: "Y", value: ({ Y }) => Y },
  { title: t.noiseLimit, unit: "dB(A)", value: ({ noise }) => noise.limit_dba },
  { title: t.worstDay, unit: "min", value: ({ flicker }) => flicker.max_minutes_per_day },
  { title: t.hubs, value: ({ view }) => view.hubs_visible },
  { title: t.nearest, unit: "m", value: ({ view }) => view.nearest_m },
];

export const pointOf = ({ X, Y }: NearbyPlace): Point => format.roundedPoint([X, Y]);

interface TableProps {
  result: NeighboursResult;
  picked?: NearbyPlace;
  onPick?(place: NearbyPlace): void;
}

export function NeighboursTable({ result, picked, onPick }: TableProps) {
  return (
    <div class="neighbours stack">
      <Table
        title={t.dwellings}
        rows={result.places}
        columns={COLUMNS}
        downloaded={DOWNLOADED}
        selected={(row) => row === picked}
        onSelect={onPick}
      />
      <Hint>{t.key(flickerLimits(result))}</Hint>
    </div>
  );
}

const MAX_LABELS = 12;

export function Dwellings({ places, onPick }: { places: NearbyPlace[]; onPick(place: NearbyPlace): void }) {
  const shapes = useMemo(
    () =>
      places.map((one, rank) => {
        const name = `${one.complies === false ? "✕ " : ""}${one.name}`;
        return {
          point: [one.X, one.Y],
          radius: rank < MAX_LABELS ? 6 : 4,
          colour: one.complies === null ? COLOURS.blue : one.complies ? COLOURS.green : COLOURS.red,
          label: rank < MAX_LABELS ? name : undefined,
          title: name,
          onClick: () => onPick(one),
        };
      }),
    [places],
  );
  return <Shapes shapes={shapes} />;
}
