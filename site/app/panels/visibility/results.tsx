/** The viewshed: its figures, its tables and its map. */
import { useMemo } from "preact/hooks";
import { Figure, Figures, format, fromBase64, GridOverlay, Hint, Table, texts } from "../../kit";
import type { ViewpointResult, VisibilityMap, VisibilityMapResult } from "../../python/declared";
import { words } from "./words";

const t = texts({
  land: ["Land that sees the farm", "Terreno desde el que se ve"],
  within: [(radius: string) => `within ${radius}`, (radius: string) => `a menos de ${radius}`],
  area: ["Its area", "Su superficie"],
  hubArea: [(area: string) => `${area} see a hub`, (area: string) => `${area} con bujes a la vista`],
  dwellings: ["Dwellings that see it", "Viviendas desde las que se ve"],
  of: [(count: string) => `of ${count}`, (count: string) => `de ${count}`],
  byDistance: ["By distance from the farm", "Según la distancia al parque"],
  distance: ["Distance", "Distancia"],
  allLand: ["Land", "Terreno"],
  seesTip: ["Sees a tip", "Se ven puntas"],
  seesHub: ["Sees a hub", "Se ven bujes"],
  name: ["Name", "Nombre"],
  tips: ["Tips", "Puntas"],
  hubs: ["Hubs", "Bujes"],
  height: ["Height", "Altura"],
  width: ["Width", "Anchura"],
  unknown: [
    "Land whose view is unknown has no colour.",
    "El terreno cuya visibilidad se desconoce queda sin color.",
  ],
  cells: [(size: string) => `Cells of ${size}.`, (size: string) => `Celdas de ${size}.`],
});

export type Counted = "tips" | "hubs";

export function Shares({ result }: { result: VisibilityMapResult }) {
  const within = t.within(`${format.significant(result.radius_m / 1000)}\u00a0km`);
  const notes = [
    words.bareGround,
    result.cell_m && t.cells(format.quantity(result.cell_m, "m")),
    result.unknown_area_km2 && t.unknown,
  ];
  return (
    <>
      {result.map && (
        <Figures>
          <Figure label={t.land} value={format.number(result.visible_land_pct, 0)} unit="%" note={within} />
          <Figure
            label={t.area}
            value={format.number(result.visible_area_km2, 1)}
            unit="km²"
            note={t.hubArea(format.quantity(result.hub_area_km2, "km²", 1))}
          />
          {result.visible_dwellings_pct !== null && (
            <Figure
              label={t.dwellings}
              value={format.number(result.visible_dwellings_pct, 0)}
              unit="%"
              note={`${t.of(format.number(result.dwellings))} ${within}`}
            />
          )}
        </Figures>
      )}
      <Hint>{notes.filter(Boolean).join(" ")}</Hint>
    </>
  );
}

export function ByDistance({ result }: { result: VisibilityMapResult }) {
  const km = (metres: number) => format.significant(metres / 1000);
  return (
    <Table
      title={t.byDistance}
      rows={result.by_distance}
      columns={[
        { title: t.distance, unit: "km", value: ({ from_m, to_m }) => `${km(from_m)}–${km(to_m)}` },
        { title: t.allLand, unit: "km²", value: (band) => band.land_km2, decimals: 1 },
        { title: t.seesTip, unit: "km²", value: (band) => band.tips_km2, decimals: 1 },
        { title: t.seesHub, unit: "km²", value: (band) => band.hubs_km2, decimals: 1 },
      ]}
    />
  );
}

/** The study's own. The atlas's dwellings are in the neighbours' table. */
export const viewpointsOf = (result?: VisibilityMapResult): ViewpointResult[] =>
  result?.receivers.filter(({ atlas_id }) => !atlas_id) ?? [];

export const seenText = (count: number, known: boolean): string => `${known || !count ? "" : "≤ "}${count}`;

export function Viewpoints(props: { rows: ViewpointResult[]; onSelect?(row: ViewpointResult): void }) {
  const count = (title: string, key: "tips_visible" | "hubs_visible") => ({
    title,
    value: (row: ViewpointResult) => row[key],
    show: (row: ViewpointResult) => seenText(row[key], row.terrain_known),
  });
  return (
    <Table
      title={words.viewpoints}
      {...props}
      columns={[
        { title: t.name, value: (row) => row.name },
        count(t.tips, "tips_visible"),
        count(t.hubs, "hubs_visible"),
        { title: t.height, unit: "°", value: (row) => row.height_deg, decimals: 1 },
        { title: t.width, unit: "°", value: (row) => row.width_deg, decimals: 1 },
      ]}
    />
  );
}

const CLASS_COLOURS = ["#fde9a8", "#f9b35c", "#ee6f45", "#c52f62", "#71167a"];
const NONE_SEEN = "#64798c70";

/** Up to five classes, the last of which is the whole farm. */
function classesOf(turbines: number) {
  const starts = [0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(1 + share * (turbines - 1)));
  const kept = starts.flatMap((start, index) => (start === starts[index + 1] ? [] : index));
  return {
    breaks: [0, ...kept.map((index) => starts[index])],
    colours: [NONE_SEEN, ...kept.map((index) => CLASS_COLOURS[index])],
  };
}

interface ViewshedProps {
  map: VisibilityMap;
  turbines: number;
  counted: Counted;
  faded?: boolean;
}

/** The sea, and land whose view is unknown, have negative counts and stay clear. */
export function Viewshed({ map, turbines, counted, faded }: ViewshedProps) {
  const values = useMemo(
    () => Float32Array.from(new Int16Array(fromBase64(map[counted]).buffer), (n) => (n < 0 ? Number.NaN : n)),
    [map, counted],
  );
  return (
    <GridOverlay
      grid={map.grid}
      values={values}
      faded={faded}
      title={words[counted]}
      {...classesOf(turbines)}
    />
  );
}
