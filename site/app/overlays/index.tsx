/** What the map's frame shows of the overlays. The code that draws them loads with the first one. */
import "./overlays.css";
import { Checkbox } from "../kit/controls";
import { lazy } from "../kit/lazy";
import { quickPython } from "../python/client";
import { valueAt } from "../study/store";
import { turbines } from "../study/turbines";
import { usesSurroundings } from "./roles";
import { chosen, overlays, shown, suggested, titleOf } from "./state";
import { Swatch } from "./swatch";

export { Swatch };

/** A switch for each overlay, for the layer menu. */
export function OverlaySwitches() {
  return overlays.map((overlay) => (
    <Checkbox
      key={overlay.id}
      label={
        <>
          <Swatch {...overlay} /> {titleOf(overlay)}
        </>
      }
      checked={shown.value.includes(overlay)}
      onChange={(on) => {
        chosen.value = { ...chosen.value, [overlay.id]: on };
      }}
    />
  ));
}

const Drawn = lazy("overlays", async () => (await import("./drawn")).DrawnOverlays);
const Marks = lazy("surroundings", async () => (await import("./marks")).SurroundingsMarks);

/** Names the overlays that the open step has switched on by itself. */
export function OverlayKey() {
  const listed = shown.value.filter(({ id }) => suggested.value.includes(id));
  if (!listed.length) return null;
  return (
    <ul class="key overlay-key">
      {listed.map((overlay) => (
        <li key={overlay.id}>
          <Swatch {...overlay} />
          {titleOf(overlay)}
        </li>
      ))}
    </ul>
  );
}

/** The overlays that are switched on, the card of a clicked feature, and the farm's surroundings. */
export function Overlays() {
  // The marks never start Python themselves.
  const canMark = quickPython.ready.value && turbines.value.length > 0;
  return (
    <>
      {shown.value.length > 0 && <Drawn />}
      {canMark && (usesSurroundings() || valueAt(["neighbours"]) !== undefined) && <Marks />}
    </>
  );
}
