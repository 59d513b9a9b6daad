/** Arrows that fly with the prevailing wind, longer where it is stronger. */

import { getCenter, getIntersection, isEmpty } from "ol/extent.js";
import Feature from "ol/Feature.js";
import PointGeometry from "ol/geom/Point.js";
import VectorLayer from "ol/layer/Vector.js";
import type OlMap from "ol/Map.js";
import VectorSource from "ol/source/Vector.js";
import { Icon, Style } from "ol/style.js";
import { catalog } from "../atlas/catalog";
import { findLayer, samplerOf } from "../atlas/layers";
import { LruCache } from "../kit/lru-cache";
import { boundsAround, fromMap, scaleAt } from "./coordinates";
import { useFeaturesInView } from "./features-in-view";
import { atlasExtent, useLayer, Z } from "./map";
import { blend } from "./paint";

const SPACING_PX = 30;
const TINTS = 12;

const images = new LruCache<HTMLCanvasElement>(TINTS + 2);

/** Drawn at twice its size, for sharp screens. */
function arrowImage(colour: string): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width: 24, height: 48 });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const arrow = new Path2D("M12 44V5M5.5 15 12 5l6.5 10");
  Object.assign(context, { lineCap: "round", lineJoin: "round", strokeStyle: "#0b1b2b66", lineWidth: 6 });
  context.stroke(arrow);
  Object.assign(context, { strokeStyle: colour, lineWidth: 3 });
  context.stroke(arrow);
  return canvas;
}

function arrowStyle(rotation: number, speed: number, tinted: boolean): Style {
  const { range, colours } = catalog.variables.wind_speed;
  const share = Math.min(Math.max((speed - range[0]) / (range[1] - range[0]), 0), 1) || 0;
  const colour = tinted ? `rgb(${blend(colours, Math.round(share * TINTS) / TINTS).slice(0, 3)})` : "#fff";
  const img = images.obtain(colour, () => arrowImage(colour));
  return new Style({ image: new Icon({ img, rotation, scale: 0.26 + 0.3 * share }) });
}

/** Places on a staggered lattice that stays put while the map pans. */
function lattice([west, south, east, north]: number[], step: number): number[][] {
  const places = [];
  for (let row = Math.ceil(south / step); row * step <= north; row++) {
    for (let col = Math.floor(west / step); col * step <= east; col++)
      places.push([(col + (row & 1) / 2) * step, row * step]);
  }
  return places;
}

async function arrowsInView(map: OlMap, height: number, tinted: boolean): Promise<Feature[]> {
  const [directions, speeds] = [findLayer("direction", height), findLayer("wind_speed", height)];
  const view = map.getView();
  const extent = getIntersection(view.calculateExtent(), atlasExtent);
  if (!directions || !speeds || isEmpty(extent)) return [];
  const { units } = scaleAt(getCenter(extent));
  const wanted = Math.max((view.getResolution() ?? 1) * SPACING_PX, directions.sources[0].grid.dx / units);
  const step = 2 ** (Math.ceil(2 * Math.log2(wanted)) / 2);
  const places = lattice(extent, step);
  const points = places.map(fromMap);
  const [direction, speed] = await Promise.all(
    [directions, speeds].map((layer) => samplerOf(layer, boundsAround(points), (step * units) / 4)),
  );
  return places.flatMap((coordinate, index) => {
    const from = direction(...points[index]);
    if (Number.isNaN(from)) return [];
    const feature = new Feature(new PointGeometry(coordinate));
    feature.setStyle(
      arrowStyle(((from + 180) * Math.PI) / 180 + scaleAt(coordinate).turn, speed(...points[index]), tinted),
    );
    return [feature];
  });
}

/** `tinted` gives them the colours of wind speed, for when the map below shows something else. */
export function Arrows({ height, tinted }: { height: number; tinted: boolean }) {
  const layer = useLayer(
    () => new VectorLayer({ source: new VectorSource(), zIndex: Z.arrows, opacity: 0.85 }),
  );
  useFeaturesInView(layer, (map) => arrowsInView(map, height, tinted), [height, tinted]);
  return null;
}
