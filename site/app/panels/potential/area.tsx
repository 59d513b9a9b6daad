/** Which land is studied: a region, a drawn area, the farm's site or the whole atlas. */
import { useLayoutEffect, useState } from "preact/hooks";
import {
  Buttons,
  COLOURS,
  catalog,
  corners,
  DrawButton,
  edit,
  fit,
  fromMap,
  localised,
  map,
  type Point,
  Select,
  type Shape,
  Shapes,
  texts,
  valueAt,
} from "../../kit";

const t = texts({
  label: ["Land to study", "Área de estudio"],
  all: ["The whole atlas", "Todo el atlas"],
  site: ["The farm's site", "El emplazamiento del parque"],
  drawn: ["The drawn area", "El área dibujada"],
  draw: ["Draw an area", "Dibujar un área"],
});

const ALL = "all";
// No region's id has a space.
const [SITE, DRAWN] = [" site", " drawn"];

/** The choice that holds, in calc's order: a drawn area, a region, the site, everything. */
function choice(): string {
  if (valueAt(["potential", "area"])) return DRAWN;
  return valueAt<string>(["potential", "region"]) ?? (valueAt(["site", "boundary"]) ? SITE : ALL);
}

const options = (): [string, string][] => {
  const listed: [string, string | false][] = [
    [DRAWN, choice() === DRAWN && t.drawn],
    [SITE, Boolean(valueAt(["site", "boundary"])) && t.site],
    ...catalog.regions.map(({ id, title }): [string, string] => [id, localised(title)]),
    [ALL, (catalog.regions.length > 1 || choice() === ALL) && t.all],
  ];
  return listed.filter((option): option is [string, string] => option[1] !== false);
};

export const areaName = (): string => options().find(([id]) => id === choice())?.[1] ?? choice();

export const studiesTheSite = (): boolean => choice() === SITE;

function choose(region: string | undefined, area?: Point[]): void {
  const { region: _region, area: _area, ...others } = valueAt<Record<string, unknown>>(["potential"]) ?? {};
  edit(["potential"], { ...(region && { region }), ...(area && { area }), ...others });
}

function pick(id: string): void {
  if (id === DRAWN) return;
  choose(id === SITE ? undefined : id);
  if (id !== SITE) fit(corners((catalog.regions.find((region) => region.id === id) ?? catalog).bounds));
}

function nearestRegion(): string {
  const [x, y] = fromMap(map.getView().getCenter() ?? [0, 0]);
  const distance = ([west, south, east, north]: number[]) =>
    Math.hypot((west + east) / 2 - x, (south + north) / 2 - y);
  return catalog.regions.toSorted((a, b) => distance(a.bounds) - distance(b.bounds))[0].id;
}

/**
 * A study that names no land starts with the region in view, which is far less to fetch than the atlas.
 * True once that is settled.
 */
export function useFirstArea(): boolean {
  const [settled, settle] = useState(false);
  useLayoutEffect(() => {
    if (choice() === ALL && !valueAt(["potential", "region"])) pick(nearestRegion());
    settle(true);
  }, []);
  return settled;
}

export function AreaChoice() {
  return (
    <div class="potential-area">
      <Select label={t.label} value={choice()} options={options()} onChange={pick} />
      <Buttons>
        <DrawButton kind="polygon" onDone={(polygon) => choose(undefined, polygon)}>
          {t.draw}
        </DrawButton>
      </Buttons>
    </div>
  );
}

export function AreaOutline({ editable }: { editable?: boolean }) {
  const path = studiesTheSite() ? ["site", "boundary"] : ["potential", "area"];
  const polygon = valueAt<Point[]>(path);
  const onReshape: Shape["onReshape"] = (points, gesture) => edit(path, points, gesture);
  const shapes = Array.isArray(polygon)
    ? [{ polygon, colour: COLOURS.ink, onReshape: editable ? onReshape : undefined }]
    : [];
  return <Shapes shapes={shapes} />;
}
