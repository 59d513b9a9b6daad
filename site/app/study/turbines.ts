/** The study's turbines and models, as every step sees them. */

import { computed, signal } from "@preact/signals";
import { catalog } from "../atlas/catalog";
import { catalogueModels } from "../atlas/reference";
import type { Point } from "../atlas/types";
import type { Turbine, TurbineModel } from "../python/declared";
import { atlasTurbine } from "./fresh";
import type { Path } from "./paths";
import { edit, valueAt } from "./store";

export interface PlacedTurbine extends Turbine {
  /** Row and place, such as "2.3". */
  code: string;
  /** Place in the file, from 1. */
  number: number;
  path: Path;
  point: Point;
}

const rows = computed(() => valueAt<Turbine[][]>(["turbines"]));

/** In the order of the file, which is also that of results. */
export const turbines = computed<PlacedTurbine[]>(() =>
  (Array.isArray(rows.value) ? rows.value : [])
    .flatMap((row, r) =>
      [row].flat().map((turbine, p) => ({ ...turbine, code: `${r + 1}.${p + 1}`, path: ["turbines", r, p] })),
    )
    .map((turbine, index) => ({ ...turbine, number: index + 1, point: [turbine.X, turbine.Y] })),
);

export const turbinePoints = computed(() => turbines.value.map(({ point }) => point));

/** The codes of the turbines picked on the map. */
export const selectedTurbines = signal<readonly string[]>([]);

const modelsSection = computed(() => valueAt<Record<string, TurbineModel>>(["models"]));

/** A model that names a file has no curves that the page could read. */
const ownModels = computed(() =>
  Object.fromEntries(
    Object.entries(modelsSection.value ?? {}).filter(([, model]) => Array.isArray(model?.power_kw)),
  ),
);

/** The study's own models first, then the catalogue's. */
export const models = computed<Record<string, TurbineModel>>(() => ({
  ...ownModels.value,
  ...catalogueModels.value,
  ...ownModels.value,
}));

export const modelName = (id: string): string => models.value[id]?.name || id;

/** Modern reference designs with published thrust. */
const FIRST_MODELS = { land: "nrel_reference_6_mw_170", sea: "iea_reference_15_mw" };
const USUAL_HUB_HEIGHT_M = 80;
const MIN_TIP_CLEARANCE_M = 15;
/** A height of the atlas this near to the model's own is taken in its place, as it needs no extrapolation. */
const NEAR_SHARE = 0.15;

const picked = signal<Partial<Pick<Turbine, "model_id" | "rotor_height">>>({});

/** That of the place last clicked. It chooses the model until the visitor has chosen or placed one. */
export const clickedSurface = signal<keyof typeof FIRST_MODELS>("land");

const clearsGround = (model: TurbineModel | undefined, height: number) =>
  !model || height >= model.rotor_diameter_m / 2 + Math.min(MIN_TIP_CLEARANCE_M, model.rotor_diameter_m / 4);

/** A hub height at which the model is built, or a height of the atlas near it. */
function suitedHeight(model: TurbineModel | undefined): number {
  const radius = (model?.rotor_diameter_m ?? 0) / 2;
  const usual = Math.max(USUAL_HUB_HEIGHT_M, 10 * Math.ceil((radius + 2 * MIN_TIP_CLEARANCE_M) / 10));
  const nearestTo = (wanted: number, heights: readonly number[]) =>
    heights
      .filter((height) => clearsGround(model, height))
      .sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];
  const lowest = Math.min(...catalog.heights_m);
  const offered = (model?.hub_heights_m ?? []).filter((height) => height >= lowest);
  const own = Math.max(nearestTo(usual, offered) ?? usual, lowest);
  const stored = nearestTo(own, catalog.heights_m);
  return stored !== undefined && Math.abs(stored - own) <= NEAR_SHARE * own ? stored : own;
}

/** The model and height that the visitor last chose, which new turbines get. */
export const newTurbine = computed(() => {
  const earlier = [turbines.value.at(-1), atlasTurbine];
  const ids = [picked.value, ...earlier].map((choice) => choice?.model_id);
  const first = FIRST_MODELS[clickedSurface.value];
  const model_id =
    [...ids, first, ...Object.keys(models.value)].find((id) => id && id in models.value) ?? first;
  const model = models.value[model_id];
  // An earlier turbine's height serves another model only if its blades clear the ground.
  const kept = earlier.find(
    (choice) =>
      choice?.rotor_height && (choice.model_id === model_id || clearsGround(model, choice.rotor_height)),
  );
  return { model_id, rotor_height: picked.value.rotor_height ?? kept?.rotor_height ?? suitedHeight(model) };
});

export function chooseNewTurbine(choice: typeof picked.value): void {
  const height = picked.value.rotor_height;
  const stillFits = !height || clearsGround(models.value[choice.model_id ?? ""], height);
  picked.value = { ...picked.value, rotor_height: stillFits ? height : undefined, ...choice };
}

/** Adds a turbine to the end of the last row. */
export function addTurbine([X, Y]: Point): void {
  const all = rows.value ?? [];
  edit(["turbines"], [...all.slice(0, -1), [...(all.at(-1) ?? []), { X, Y, ...newTurbine.value }]]);
}

/** Removes turbines by code, and the rows that this empties. */
export function removeTurbines(codes: readonly string[]): void {
  const kept = (rows.value ?? [])
    .map((row, r) => row.filter((_, p) => !codes.includes(`${r + 1}.${p + 1}`)))
    .filter((row) => row.length);
  selectedTurbines.value = [];
  edit(["turbines"], kept.length ? kept : undefined);
}
