/** The site, the tracks and a proposed layout on the map. */
import { useMemo } from "preact/hooks";
import { COLOURS, edit, format, hasErrorAt, Key, modelName, type Shape, Shapes, valueAt, Z } from "../../kit";
import type { LayoutResult } from "../../python/declared";
import { currentSite, isArea, type Part, type Place, type SiteShape, shapesOf } from "./site";
import { PART_NAMES, words } from "./words";

const TRACK = "#8a5a2b";
const SOIL = "#c9a227";

const STYLES: Record<Part, Shape & { colour: string }> = {
  boundary: { colour: COLOURS.white, width: 2.5 },
  forbidden: { colour: COLOURS.red, fill: `${COLOURS.red}33`, width: 1.5 },
  roads: { colour: COLOURS.ink, width: 3.5 },
  grid_lines: { colour: COLOURS.green, dashed: true, width: 3 },
  soil: { colour: SOIL, fill: `${SOIL}44`, width: 1, dashed: true },
};

export const shapeName = ({ part, index }: SiteShape): string =>
  part === "boundary" ? PART_NAMES[part] : `${PART_NAMES[part]} ${index + 1}`;

function mapShapeOf(shape: SiteShape, editable: boolean): Shape {
  const { part, points, pointsPath } = shape;
  const geometry = isArea(part)
    ? { polygon: points }
    : points.length > 1
      ? { line: points }
      : { point: points[0] };
  return {
    ...geometry,
    ...STYLES[part],
    ...(hasErrorAt(shape.path) && { colour: COLOURS.red, width: 4 }),
    title: part === "boundary" ? undefined : shapeName(shape),
    onReshape:
      editable && Array.isArray(valueAt(pointsPath))
        ? (moved, gesture) => edit(pointsPath, moved, gesture)
        : undefined,
  };
}

export function SiteShapes({ editable = false }: { editable?: boolean }) {
  const site = valueAt(["site"]);
  const faulty = hasErrorAt(["site"]);
  const shapes = useMemo(
    () => shapesOf(currentSite()).map((shape) => mapShapeOf(shape, editable)),
    [site, editable, faulty],
  );
  return <Shapes shapes={shapes} />;
}

export function OfferedSite({ boundary }: { boundary: Place[] }) {
  return (
    <Shapes shapes={useMemo(() => [{ polygon: boundary, ...STYLES.boundary, dashed: true }], [boundary])} />
  );
}

const trackShapes = (tracks: Place[][]): Shape[] =>
  tracks.map((line) => ({ line, colour: TRACK, width: 5, title: words.tracks }));

export function Tracks({ tracks, faded }: { tracks: Place[][]; faded?: boolean }) {
  return <Shapes shapes={useMemo(() => trackShapes(tracks), [tracks])} faded={faded} />;
}

const proposed = (point: Place, title?: string): Shape => ({
  point,
  marker: "turbine",
  radius: 11,
  colour: COLOURS.blue,
  title,
});

export function LiveTurbines({ points, feasible }: { points: Place[]; feasible: boolean }) {
  const shapes = useMemo(() => points.map((point) => proposed(point)), [JSON.stringify(points)]);
  return <Shapes shapes={shapes} zIndex={Z.turbines + 1} faded={!feasible} />;
}

function networkShapes({ cables, high_voltage_lines, substations }: LayoutResult): Shape[] {
  return [
    ...high_voltage_lines.map((line) => ({ line, colour: COLOURS.green, width: 4 })),
    ...cables.map((line) => ({ line, colour: COLOURS.yellow, width: 1.5, title: words.cables })),
    ...substations.map((point): Shape => ({ point, marker: "square", radius: 7, colour: COLOURS.ink })),
  ];
}

/** Once it is accepted, its turbines are the study's own and the map draws them itself. */
export function FoundShapes({ found, accepted }: { found: LayoutResult; accepted: boolean }) {
  const routes = useMemo(() => [...trackShapes(found.tracks), ...networkShapes(found)], [found]);
  const turbines = useMemo(
    () =>
      found.turbines.map(({ X, Y, model_id, rotor_height }) =>
        proposed([X, Y], `${modelName(model_id)} · ${format.quantity(rotor_height, "m")}`),
      ),
    [found],
  );
  return (
    <>
      <Shapes shapes={routes} />
      {!accepted && <Shapes shapes={turbines} zIndex={Z.turbines + 1} />}
    </>
  );
}

export function MapKey({ proposal, cables }: { proposal?: boolean; cables?: boolean }) {
  const parts = [...new Set(shapesOf(currentSite()).map(({ part }) => part))].filter(
    (part) => part !== "boundary",
  );
  return (
    <Key
      items={[
        ...(proposal ? [[words.proposed, COLOURS.blue] as const] : []),
        [words.tracks, TRACK],
        ...(cables ? [[words.cables, COLOURS.yellow] as const] : []),
        ...parts.map((part) => [PART_NAMES[part], STYLES[part].colour] as const),
      ]}
    />
  );
}
