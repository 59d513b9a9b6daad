/** Contour lines at the scale of a farm: of the ground, or of the layer shown if the atlas has no elevation. */

import VectorLayer from "ol/layer/Vector.js";
import { getPointResolution } from "ol/proj.js";
import VectorSource from "ol/source/Vector.js";
import { catalog } from "../atlas/catalog";
import { layersOf } from "../atlas/layers";
import type { Layer } from "../atlas/types";
import { useMapColours } from "./colours";
import { useFeaturesInView } from "./features-in-view";
import { useLayer, Z } from "./map";

const elevation = layersOf("elevation").at(0);

/** Lines of the layer shown only repeat its colours, so they wait for a closer view. */
const MAX_METRES_PER_PX = elevation ? 18 : 10;

export function Contours({ shown }: { shown?: Layer }) {
  const lines = useLayer(
    () =>
      new VectorLayer({
        source: new VectorSource({ useSpatialIndex: false }),
        declutter: "labels",
        zIndex: Z.contours,
      }),
  );
  const layer = elevation ?? (shown && !catalog.variables[shown.variable].circular ? shown : undefined);
  const colours = useMapColours();
  useFeaturesInView(
    lines,
    async (map) => {
      const view = map.getView();
      const metres = getPointResolution("EPSG:3857", view.getResolution() ?? 1, view.getCenter() ?? [0, 0]);
      if (!layer || metres >= MAX_METRES_PER_PX) return [];
      return (await import("./contour-lines")).contoursIn(view, layer, colours);
    },
    [layer, colours],
  );
  return null;
}
