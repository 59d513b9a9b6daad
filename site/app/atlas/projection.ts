/** Between the atlas's coordinates and degrees. For use in the page and in workers. */
import proj4 from "proj4";
import type { Catalog } from "./types";

/** `forward` goes from longitude and latitude to the atlas, `inverse` back. */
export function converterOf(crs: Catalog["crs"]) {
  return proj4("EPSG:4326", crs.proj4 || crs.wkt);
}
