/** Brings the farm into view when the visitor goes to one of its steps. */
import { containsCoordinate, getHeight, getWidth } from "ol/extent.js";
import { VIEWS_FROM_A_HOUSE, type View, view } from "../shell/navigation";
import { turbinePoints } from "../study/turbines";
import { extentOf, toMap } from "./coordinates";
import { fitExtent, map, motion, PLACE_ZOOM } from "./map";
import { place } from "./state";

const NOT_OF_THE_FARM: View[] = ["wind", "potential"];
/** From far off, a farm that spans less than this share of the map is too small to work on. */
const MIN_SHARE = 0.25;
const MAX_ZOOM = 14;

/** A visitor who has zoomed in on a part of the farm stays there. */
function showFarm(): void {
  const points = turbinePoints.peek();
  // The neighbours' step answers for the picked place, which must stay in view too.
  const picked = VIEWS_FROM_A_HOUSE.includes(view.peek()) && place.peek();
  if (picked) {
    fitExtent(extentOf([...points, picked]), map, motion(), MAX_ZOOM);
    return;
  }
  const [farm, seen] = [extentOf(points), map.getView().calculateExtent()];
  const share = Math.max(getWidth(farm) / getWidth(seen), getHeight(farm) / getHeight(seen));
  const isTiny = share < MIN_SHARE && (map.getView().getZoom() ?? 0) < PLACE_ZOOM;
  if (isTiny || !points.some((point) => containsCoordinate(seen, toMap(point))))
    fitExtent(farm, map, motion(), MAX_ZOOM);
}

export function followFarm(): void {
  // An address or a button that has just aimed the map, as it opens the step, has the last word.
  let aimed = true;
  const release = () =>
    queueMicrotask(() => {
      aimed = false;
    });
  for (const type of ["fit", "change:center"])
    map.getView().addEventListener(type, () => {
      aimed = true;
      release();
    });
  view.subscribe((next) => {
    if (!aimed && !NOT_OF_THE_FARM.includes(next)) showFarm();
  });
  release();
}
