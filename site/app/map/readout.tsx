/** The value under the pointer: beside it, and marked on the legend. */

import { useContext, useEffect, useState } from "preact/hooks";
import { levelFor, samplerOf } from "../atlas/layers";
import { coordinates } from "../kit/format";
import { OverlayKey } from "../overlays";
import { scaleAt, toMap } from "./coordinates";
import { ShownGrids } from "./grid-overlay";
import { valueText } from "./legend";
import { map } from "./map";
import { hover } from "./pointer";
import { SceneLegend, useLegend } from "./scene";
import { shownLayer } from "./state";

/** A pointer that only passes by fetches nothing. */
const DEBOUNCE_MS = 40;

/** Read at the scale of the map, so that it matches the colour; `exact` once that is a single cell. */
function useValueUnderPointer(): { value: number; exact: boolean } | undefined {
  const [read, setRead] = useState<{ value: number; exact: boolean }>();
  const grids = useContext(ShownGrids).value;
  const [point, layer] = [hover.value?.point, shownLayer.value];
  useEffect(() => {
    if (!point || !layer || grids.length) return setRead(undefined);
    let wanted = true;
    const timer = setTimeout(async () => {
      const pixel = (map.getView().getResolution() ?? 0) * scaleAt(toMap(point)).units;
      const sample = await samplerOf(layer, [...point, ...point], pixel).catch(() => undefined);
      if (wanted)
        setRead(sample && { value: sample(...point), exact: levelFor(layer.sources[0].grid, pixel) === 0 });
    }, DEBOUNCE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [point, layer, grids]);
  const ofGrid =
    point && grids.map(({ sample }) => sample(...point)).findLast((value) => !Number.isNaN(value));
  const found = ofGrid === undefined ? read : { value: ofGrid, exact: true };
  return point && found && !Number.isNaN(found.value) ? found : undefined;
}

export function Readout() {
  const found = useValueUnderPointer();
  const legend = useLegend();
  const at = hover.value;
  const text =
    at?.title ?? (found && legend && `${found.exact ? "" : "≈ "}${valueText(found.value, legend)}`);
  const flipped = at && at.pixel[0] > (map.getSize()?.[0] ?? 0) / 2;
  return (
    <>
      {at && text && (
        <p
          class={flipped ? "readout flipped" : "readout"}
          style={{ left: `${at.pixel[0]}px`, top: `${at.pixel[1]}px` }}
        >
          {text}
        </p>
      )}
      <p class="unseen" role="status">
        {map.getTargetElement()?.matches(":focus-visible") && text}
      </p>
      <div class="card legend-card">
        <SceneLegend mark={found?.value} />
        <OverlayKey />
      </div>
      {at && <p class="pointer-place">{coordinates(at.point)}</p>}
    </>
  );
}
