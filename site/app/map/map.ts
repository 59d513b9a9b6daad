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
  contours: 3.5,
  coast: 4,
  arrows: 5,
  overlays: 6,
  names: 8,
  shapes: 10,
  turbines: 20,
  tool: 30,
};

/** Shows a place with some kilometres around it. */
export const PLACE_ZOOM = 12;

export const atlasExtent = transformExtent(catalog.bounds_lonlat, "EPSG:4326", "EPSG:3857");

const atlasSize = Math.max(getWidth(atlasExtent), getHeight(atlasExtent));

/** The first view is at least this wide, so that a grid of one farm comes with the towns round it. */
const MIN_HOME_M = 10_000;
const metresOnMap = 1 / Math.cos((Math.min(Math.abs(catalog.bounds_lonlat[1]), 85) * Math.PI) / 180);

export const homeExtent = buffer(
  atlasExtent,
  catalog.geography?.places ? Math.max(MIN_HOME_M * metresOnMap - atlasSize, 0) / 2 : 0,
);

/** How far the land is drawn. The view stays within it, short of the edge at which it was cut. */
const landExtent =
  catalog.geography?.map && transformExtent(catalog.geography.bounds_lonlat, "EPSG:4326", "EPSG:3857");

export const mapExtent = landExtent
  ? buffer(landExtent, -getWidth(landExtent) / 100)
  : buffer(atlasExtent, Math.max(atlasSize, 20_000));

export function newView(): View {
  return new View({
    extent: mapExtent,
    showFullExtent: !landExtent,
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

type Padding = [top: number, right: number, bottom: number, left: number];

/** Room for a turbine's mark and its label. */
const MARK_PX = 34;

/** Keeps the extent clear of the cards at the map's left: between them or beside them, where it is larger. */
function paddingFor(extent: Extent, target: OlMap, [width, height]: number[]): Padding {
  const [side, end] = [Math.max(width / 18, 24), Math.min(target === map ? 84 : 36, height / 3.5)];
  const isPoint = !getWidth(extent) && !getHeight(extent);
  const element = target === map && target.getTargetElement();
  if (!element || extent === homeExtent || isPoint) return [end, side, end, side];
  const box = element.getBoundingClientRect();
  const cards = (selector: string) =>
    [...(element.parentElement?.querySelectorAll(selector) ?? [])].map((card) =>
      card.getBoundingClientRect(),
    );
  const [upper, lower] = [cards(".top-left > *"), cards(".legend-card")];
  const clear = (cardsPx: number[]) => Math.max(0, ...cardsPx) + MARK_PX;
  const above = Math.min(clear(upper.map(({ bottom }) => bottom - box.top)), height / 3);
  const below = Math.min(clear(lower.map(({ top }) => box.bottom - top)), height / 2.5);
  // The extent stays in the middle, unless the map is as low as a phone's.
  const even = above + below < height / 2 ? Math.max(above, below) : 0;
  const between: Padding = [even || above, side, even || below, side];
  const left = clear([...upper, ...lower].map(({ right }) => right - box.left));
  const beside: Padding = [MARK_PX, 2 * MARK_PX, 2 * MARK_PX, left];
  const scale = (padding: Padding) =>
    Math.min(
      (width - padding[1] - padding[3]) / getWidth(extent),
      (height - padding[0] - padding[2]) / getHeight(extent),
    );
  return scale(beside) > scale(between) ? beside : between;
}

export function fitExtent(extent: Extent, target = map, duration = motion(), maxZoom = 15): void {
  const size = target.getSize();
  if (isEmpty(extent) || !size) return;
  target.getView().cancelAnimations();
  target.getView().dispatchEvent("fit");
  target.getView().fit(extent, { size, padding: paddingFor(extent, target, size), maxZoom, duration });
}

/** Brings these places into view. */
export const fit = (points: readonly Point[]): void => fitExtent(extentOf(points));

export function zoomBy(steps: number): void {
  const view = map.getView();
  view.animate({ zoom: view.getConstrainedZoom((view.getZoom() ?? 0) + steps), duration: motion() / 2 });
}
