/** The potential of an area: a coarse first look, then every cell. */
import { useRef } from "preact/hooks";
import { type Calculation, useCalc, valueAt } from "../../kit";
import type { PotentialMapResult, PotentialProgress } from "../../python/declared";

/** What makes Python read the cells anew. Any other edit is quick, and goes straight to the full result. */
const CELL_KEYS = ["region", "area", "include_sea", "model_id", "rotor_height"];

interface Refining {
  potential: Calculation<PotentialMapResult, PotentialProgress>;
  /** Whether the first look is still to come. Other questions wait for it. */
  waiting: boolean;
  /** Whether the result is a first look that the full one will replace. */
  coarse: boolean;
}

export function useRefinedPotential(): Refining {
  const cells = JSON.stringify([valueAt(["site"]), ...CELL_KEYS.map((key) => valueAt(["potential", key]))]);
  const refined = useRef("");
  const shown = useRef<PotentialMapResult | undefined>(undefined);
  const isNew = refined.current !== cells;
  const first = useCalc("potential.map", { args: { coarse: true }, enabled: isNew });
  const full = useCalc("potential.map", { enabled: !isNew || !first.busy });
  const isAnswered = full.current !== undefined || full.errors.length > 0;
  if (isAnswered) refined.current = cells;
  const source = isNew && !isAnswered ? first : full;
  shown.current = source.result ?? shown.current;
  const result = shown.current;
  return {
    potential: { ...source, result, stale: result !== undefined && result !== source.current },
    waiting: first.busy,
    coarse: source === first && (first.current?.cell_step ?? 1) > 1,
  };
}
