/** The colours of a layer and what they stand for. */
import { catalog } from "../atlas/catalog";
import type { Layer } from "../atlas/types";
import { compass, quantity, significant, unitText } from "../kit/format";
import { localised } from "../kit/texts";
import type { Scale } from "./paint";

export interface LegendProps extends Scale {
  title: string;
  unit?: string;
  circular?: boolean;
  /** A value to mark, such as the one under the pointer. */
  mark?: number;
}

const MAX_TICKS = 7;

function roundTicks([low, high]: readonly [number, number]): number[] {
  const rough = (high - low) / (MAX_TICKS - 1);
  if (!(rough > 0)) return [low];
  const step =
    [1, 2, 5, 10]
      .map((factor) => factor * 10 ** Math.floor(Math.log10(rough)))
      .find((size) => size >= rough) ?? rough;
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, index) => (first + index) * step,
  );
}

const bracketed = (unit: string) => (unit.includes("(") ? `· ${unit}` : `(${unit})`);

export function Legend({ title, unit, colours, range = [0, 1], breaks, circular, mark }: LegendProps) {
  const share = (value: number) => Math.min(Math.max((value - range[0]) / (range[1] - range[0]), 0), 1);
  const at = (part: number) => `${100 * part}%`;
  const ticks =
    breaks?.map((value, index) => ({ value, part: index / colours.length })) ??
    (circular ? [0, 90, 180, 270, 360] : roundTicks(range)).map((value) => ({ value, part: share(value) }));
  const stops = breaks
    ? colours.map(
        (colour, index) => `${colour} ${at(index / colours.length)} ${at((index + 1) / colours.length)}`,
      )
    : colours;
  return (
    <div class="legend">
      <p>
        <b>{title}</b> {unit && !circular && <span class="unit">{bracketed(unitText(unit))}</span>}
      </p>
      <div class="ramp" style={{ background: `linear-gradient(to right, ${stops})` }}>
        {mark !== undefined && !breaks && <i style={{ left: at(share(mark)) }} />}
      </div>
      <div class="ticks">
        {ticks.map(({ value, part }) => (
          <span key={value} style={{ left: at(part) }}>
            {circular ? compass(value) : significant(value, 4)}{" "}
          </span>
        ))}
      </div>
    </div>
  );
}

/** A sector by its centre, as in "NNE 22.5°". Sectors count from 1 at north. */
export function sectorName(layer: Layer): string {
  const count = catalog.regions.find(({ id }) => id === layer.sources[0].region)?.sectors || 1;
  const degrees = (((layer.sector ?? 1) - 1) * 360) / count;
  return `${compass(degrees)} ${significant(degrees, 4)}°`;
}

export function legendOf(layer: Layer): LegendProps {
  const variable = catalog.variables[layer.variable];
  const parts = [
    localised(variable.title),
    layer.height_m && quantity(layer.height_m, "m"),
    layer.sector && sectorName(layer),
  ];
  return { ...variable, title: parts.filter(Boolean).join(" · ") };
}

/** A value of a layer or a grid, with as many decimals as its range deserves. */
export function valueText(value: number, { unit = "", range, breaks, circular }: LegendProps): string {
  if (circular) return `${compass(value)} ${quantity(value, "°")}`;
  // Classes with no unit are counts.
  if (breaks && !unit) return quantity(value, unit);
  const [low, high] = range ?? [breaks?.[0] ?? 0, breaks?.at(-1) ?? 1];
  return quantity(value, unit, Math.min(Math.max(Math.ceil(1.3 - Math.log10(high - low || 1) + 0.5), 0), 4));
}
