/** The potential of an area: a coarse first look, then every cell. */
import { useRef } from "preact/hooks";
import { catalog } from "../../atlas/catalog";
import { dataUrl, fetchJson, language } from "../../atlas/site";
import { type Calculation, useCalc, valueAt } from "../../kit";
import { useLoaded } from "../../kit/lazy";
import { requestOf } from "../../python/client";
import type { PotentialMapResult, PotentialProgress } from "../../python/declared";
import { FRESH_STUDY } from "../../study/fresh";

/** What makes Python read the cells anew. Any other edit is quick, and goes straight to the full result. */
const CELL_KEYS = ["region", "area", "include_sea", "model_id", "rotor_height"];

interface Refining {
  potential: Calculation<PotentialMapResult, PotentialProgress>;
  /** Whether the first look is still to come. Other questions wait for it. */
  waiting: boolean;
  /** Whether the result is a first look that the full one will replace. */
  coarse: boolean;
}

/** The build has computed the first look at a large region, for a study that says nothing else. */
function storedPath(): string | undefined {
  const region = catalog.regions.find(({ id }) => id === valueAt(["potential", "region"]));
  if (!region?.first_look) return undefined;
  const study = { ...FRESH_STUDY, potential: { region: region.id, ...FRESH_STUDY.potential } };
  const isSame = requestOf("potential.map", { study }) === requestOf("potential.map", {});
  return isSame ? region.first_look[language] : undefined;
}

function useFirstLook(enabled: boolean): Refining["potential"] {
  const path = enabled ? storedPath() : undefined;
  const { value, failed } = useLoaded(`first look ${path}`, async () =>
    path ? fetchJson<PotentialMapResult>(dataUrl(path)) : undefined,
  );
  const isStored = path !== undefined && !failed;
  const computed = useCalc("potential.map", { args: { coarse: true }, enabled: enabled && !isStored });
  if (!isStored) return computed;
  return { ...computed, result: value, current: value, busy: !value, warnings: value?.notices ?? [] };
}

export function useRefinedPotential(): Refining {
  const cells = JSON.stringify([valueAt(["site"]), ...CELL_KEYS.map((key) => valueAt(["potential", key]))]);
  const refined = useRef("");
  const shown = useRef<PotentialMapResult | undefined>(undefined);
  const isNew = refined.current !== cells;
  const first = useFirstLook(isNew);
  const full = useCalc("potential.map", { enabled: !isNew || !first.busy });
  const isAnswered = full.current !== undefined || full.errors.length > 0;
  if (isAnswered) refined.current = cells;
  const source = isNew && !isAnswered ? first : full;
  shown.current = source.result ?? shown.current;
  const result = shown.current;
  return {
    potential: {
      ...source,
      result,
      stale: result !== undefined && result !== source.current,
      progress: source.progress ?? full.progress,
    },
    waiting: first.busy,
    coarse: source === first && (first.current?.cell_step ?? 1) > 1,
  };
}
