/** The page's map, and what its parts share. */

import { buffer, type Extent, getHeight, getWidth, isEmpty } from "ol/extent.js";
import { defaults as defaultInteractions } from "ol/interaction/defaults.js";
import type BaseLayer from "ol/layer/Base.js";
import OlMap from "ol/Map.js";
import { transformExtent } from "ol/proj.js";
import View from "ol/View.js";
import { createContext } from "preact";
import { useContext, useLayoutEffect, useMemo } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import type { Point } from "../atlas/types";
import { extentOf } from "./coordinates";

/** What lies over what. */
export const Z = {
  base: 0,
  atlas: 1,
  grid: 2,
  relief: 3,
  coast: 4,
  arrows: 5,
  overlays: 6,
  shapes: 10,
  turbines: 20,
  tool: 30,
};

/** Shows a place with some kilometres around it. */
export const PLACE_ZOOM = 12;

export const atlasExtent = transformExtent(catalog.bounds_lonlat, "EPSG:4326", "EPSG:3857");

export function newView(): View {
  const extent = buffer(atlasExtent, Math.max(getWidth(atlasExtent), getHeight(atlasExtent), 20_000));
  return new View({
    extent,
    showFullExtent: true,
    enableRotation: false,
    maxZoom: 19,
    center: [0, 0],
    zoom: 2,
  });
}

export const map = new OlMap({
  view: newView(),
  controls: [],
  interactions: defaultInteractions({
    keyboard: false,
    doubleClickZoom: false,
    altShiftDragRotate: false,
    pinchRotate: false,
  }),
  moveTolerance: 4,
});

/** The map that layers are added to: the page's, or one in the report. */
export const MapContext = createContext(map);

/** Keeps a layer on the map for as long as the component is shown. */
export function useLayer<L extends BaseLayer>(make: () => L): L {
  const target = useContext(MapContext);
  const layer = useMemo(make, []);
  useLayoutEffect(() => {
    target.addLayer(layer);
    return () => void target.removeLayer(layer);
  }, [target, layer]);
  return layer;
}

export const motion = (): number => (matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 350);

export function fitExtent(extent: Extent, target = map, duration = motion(), maxZoom = 15): void {
  const size = target.getSize();
  if (isEmpty(extent) || !size) return;
  // The search box floats over the top of the page's map, and the legend over its foot.
  const [side, end] = [Math.max(size[0] / 18, 24), Math.min(target === map ? 84 : 36, size[1] / 3.5)];
  target.getView().fit(extent, { size, padding: [end, side, end, side], maxZoom, duration });
}

/** Brings these places into view. */
export const fit = (points: readonly Point[]): void => fitExtent(extentOf(points));

export function zoomBy(steps: number): void {
  const view = map.getView();
  view.animate({ zoom: view.getConstrainedZoom((view.getZoom() ?? 0) + steps), duration: motion() / 2 });
}
