/** Whether there is a wind series, which is known without fetching it. */

import { catalog, type Point, valueAt } from "../../kit";
import { within } from "../../map/coordinates";

export const WIND = ["hourly", "wind"];

export const hasSeries = (point: Point): boolean =>
  valueAt(WIND) !== undefined ||
  catalog.regions.some(({ series, bounds }) => series?.length && within(point, bounds));
