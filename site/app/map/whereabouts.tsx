/** Where a point is in words, as in "2 km east of Buenavista del Norte". */
import { toLonLat } from "ol/proj.js";
import { getDistance } from "ol/sphere.js";
import type { Point } from "../atlas/types";
import { directionName, quantity } from "../kit/format";
import { texts } from "../kit/texts";
import { toDegrees, toMap } from "./coordinates";
import { type Place, places } from "./geography";

const t = texts({
  near: [(name: string) => `Near ${name}`, (name: string) => `Junto a ${name}`],
  from: [
    (distance: string, direction: string, name: string) => `${distance} ${direction} of ${name}`,
    (distance: string, direction: string, name: string) => `A ${distance} al ${direction} de ${name}`,
  ],
});

const NEAR_M = 500;
/** As in calc/atlas/places.py. */
const MAX_DISTANCE_M = 100_000;

/** Undefined where no place is within reach. */
export function whereabouts(point: Point, among: readonly Place[]): string | undefined {
  const [x, y] = toMap(point);
  const away = ({ onMap }: Place) => (onMap[0] - x) ** 2 + (onMap[1] - y) ** 2;
  if (!among.length) return undefined;
  const { name, onMap } = among.reduce((best, place) => (away(place) < away(best) ? place : best));
  const distance = getDistance([...toDegrees(point)], toLonLat(onMap));
  if (!(distance <= MAX_DISTANCE_M)) return undefined;
  if (distance < NEAR_M) return t.near(name);
  // Web Mercator keeps angles.
  const bearing = (180 * Math.atan2(x - onMap[0], y - onMap[1])) / Math.PI;
  return t.from(quantity(distance / 1000, "km"), directionName(bearing), name);
}

export function Whereabouts({ point }: { point: Point }) {
  const text = whereabouts(point, places.value);
  return text ? <p class="whereabouts">{text}</p> : null;
}
