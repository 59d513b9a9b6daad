/** The atlas on a map: its colours, relief, coast and base map. */
import { signal } from "@preact/signals";
import GeoJSON from "ol/format/GeoJSON.js";
import TileLayer from "ol/layer/Tile.js";
import VectorLayer from "ol/layer/Vector.js";
import ImageTileSource, { type Loader } from "ol/source/ImageTile.js";
import VectorSource from "ol/source/Vector.js";
import { Stroke, Style } from "ol/style.js";
import { createXYZ } from "ol/tilegrid.js";
import { appendParams } from "ol/uri.js";
import { useLayoutEffect } from "preact/hooks";
import { catalog, tileServer } from "../atlas/catalog";
import { betweenCells, layersOf, samplerOf, touches } from "../atlas/layers";
import { dataUrl, fetchJson } from "../atlas/site";
import type { BaseMap, Layer } from "../atlas/types";
import { NotStoredError } from "../offline/ranges";
import { toMap } from "./coordinates";
import { atlasExtent, useLayer, Z } from "./map";
import { blankTile, footprintOf, type Palette, paint, paletteOf, SwappableTiles } from "./paint";
import { switches } from "./state";

/** Whether some tile in sight is neither stored nor within reach. */
export const tilesMissing = signal(false);

/** Counts the times that the connection came back, after which tiles are worth another try. */
export const reconnections = signal(0);
addEventListener("online", () => {
  tilesMissing.value = false;
  reconnections.value++;
});

/** The relief layer holds 180 on level ground. Slopes get a veil of shadow or light. */
const shading = paletteOf({ colours: ["#000814b0", "#00081460", "#00081400", "#ffffff50"], range: [0, 270] });

const COARSER_LEVELS_TRIED = 6;

/** Offline, an overview that is stored stands in for a finer level that is not. */
function drawn(layer: Layer, palette: Palette, resample?: typeof betweenCells): Loader {
  return async (z, x, y) => {
    const footprint = footprintOf(z, x, y);
    if (!touches(layer, footprint.bounds)) return blankTile();
    const finest = Math.max(footprint.pixel, layer.sources[0].grid.dx);
    for (let coarser = 0; coarser <= COARSER_LEVELS_TRIED; coarser++) {
      try {
        const cellSize = coarser ? finest * 2 ** coarser : footprint.pixel;
        return paint(footprint, await samplerOf(layer, footprint.bounds, cellSize, resample), palette);
      } catch (error) {
        if (!(error instanceof NotStoredError)) throw error;
        if (layer.variable !== "relief") tilesMissing.value = true;
      }
    }
    return blankTile();
  };
}

/** Tiles from the server. Where it is out of reach, or has moved on to another edition, the page draws them. */
function served(layer: Layer, fallback: Loader): Loader {
  return async (z, x, y, options) => {
    if (!touches(layer, footprintOf(z, x, y).bounds)) return blankTile();
    const reply = await fetch(`${tileServer}tiles/${layer.id}/${z}/${x}/${y}.png?v=${catalog.edition}`).catch(
      () => undefined,
    );
    const usable =
      reply?.ok && (reply.headers.get("Windatlas-Edition") ?? catalog.edition) === catalog.edition;
    return usable ? createImageBitmap(await reply.blob()) : fallback(z, x, y, options);
  };
}

function useTiles(zIndex: number) {
  return useLayer(() => new TileLayer({ source: new SwappableTiles(), extent: atlasExtent, zIndex }));
}

export function Colours({ layer, muted }: { layer: Layer; muted: boolean }) {
  const tiles = useTiles(Z.atlas);
  useLayoutEffect(() => {
    const own = drawn(layer, paletteOf(catalog.variables[layer.variable]));
    tiles.getSource()?.show(tileServer ? served(layer, own) : own);
  }, [layer, reconnections.value]);
  const seeThrough = catalog.base_map && switches.base.value;
  useLayoutEffect(() => tiles.setOpacity(muted ? 0.22 : seeThrough ? 0.7 : 1), [muted, seeThrough]);
  return null;
}

export const reliefLayer = layersOf("relief").at(0);

export function Relief({ layer, muted }: { layer: Layer; muted: boolean }) {
  const tiles = useTiles(Z.relief);
  useLayoutEffect(() => tiles.setOpacity(muted ? 0.45 : 1), [muted]);
  useLayoutEffect(() => tiles.getSource()?.show(drawn(layer, shading, betweenCells)), [reconnections.value]);
  return null;
}

const coast = new VectorSource();

async function loadCoast(path: string): Promise<void> {
  const features = new GeoJSON().readFeatures({
    ...(await fetchJson<object>(dataUrl(path))),
    crs: undefined,
  });
  for (const feature of features) {
    feature.getGeometry()?.applyTransform((flat) => {
      for (let index = 0; index < flat.length; index += 2)
        [flat[index], flat[index + 1]] = toMap([flat[index], flat[index + 1]]);
      return flat;
    });
  }
  coast.addFeatures(features);
}

// The map is of use without its coast, so a failure to fetch one passes in silence.
for (const region of catalog.regions) if (region.coast) loadCoast(region.coast).catch(() => undefined);

export function Coast() {
  const style = new Style({ stroke: new Stroke({ color: "#5d7386", width: 1 }) });
  useLayer(() => new VectorLayer({ source: coast, style, zIndex: Z.coast }));
  return null;
}

function baseSource({ url, layers }: BaseMap): ImageTileSource {
  if (!layers) return new ImageTileSource({ url, maxZoom: 19 });
  const grid = createXYZ();
  const request = {
    SERVICE: "WMS",
    VERSION: "1.3.0",
    REQUEST: "GetMap",
    FORMAT: "image/png",
    STYLES: "",
    CRS: "EPSG:3857",
  };
  const params = { ...request, LAYERS: layers, WIDTH: 256, HEIGHT: 256 };
  return new ImageTileSource({
    url: (z, x, y) => appendParams(url, { ...params, BBOX: grid.getTileCoordExtent([z, x, y]).join() }),
  });
}

export function Base({ settings }: { settings: BaseMap }) {
  useLayer(() => new TileLayer({ source: baseSource(settings), zIndex: Z.base }));
  return null;
}
