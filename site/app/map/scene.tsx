/** What every map shows, in the page or in the report. */
import { useContext } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import { Arrows } from "./arrows";
import { Base, Coast, Colours, Relief, reliefLayer } from "./atlas-layers";
import { ShownGrids } from "./grid-overlay";
import { Legend, legendOf } from "./legend";
import { RegionNames } from "./region-names";
import { height, shownLayer, switches } from "./state";

export function Scene({ arrows }: { arrows: boolean }) {
  const layer = shownLayer.value;
  const covered = useContext(ShownGrids).value.length > 0;
  return (
    <>
      {catalog.base_map && switches.base.value && <Base settings={catalog.base_map} />}
      {layer && <Colours layer={layer} muted={covered} />}
      {reliefLayer && switches.relief.value && <Relief muted={covered} layer={reliefLayer} />}
      <Coast />
      {catalog.regions.length > 1 && <RegionNames />}
      {arrows && switches.arrows.value && !covered && (
        <Arrows height={height.value} tinted={!layer?.variable.startsWith("wind_speed")} />
      )}
    </>
  );
}

/** The legend of the topmost grid, or else of the atlas's layer. */
export function useLegend() {
  const grid = useContext(ShownGrids).value.at(-1);
  return grid?.legend ?? (shownLayer.value && legendOf(shownLayer.value));
}

export function SceneLegend({ mark }: { mark?: number }) {
  const legend = useLegend();
  return legend ? <Legend {...legend} mark={mark} /> : null;
}
