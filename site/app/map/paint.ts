/** Paints values in the atlas's coordinates onto Web Mercator tiles, in the colours that the tile server uses. */
import { asArray } from "ol/color.js";
import ImageTileSource, { type Loader } from "ol/source/ImageTile.js";
import { createXYZ } from "ol/tilegrid.js";
import type { Sampler } from "../atlas/layers";
import type { Bounds, Point } from "../atlas/types";
import { boundsAround, fromMap } from "./coordinates";

export const TILE = 256;
/** Pixels between the places that are projected exactly; the rest are interpolated. */
const MESH = 16;
const NODES = TILE / MESH + 1;
const SHADES = 256;

export const tileGrid = createXYZ({ maxZoom: 22 });

export interface Scale {
  /** Evenly spaced over the range, unless `breaks` is given. Any CSS colour, also with alpha. */
  colours: readonly string[];
  range?: readonly [number, number];
  /** Rising limits of classes: colour i is for values from breaks[i] up. Lower values stay clear. */
  breaks?: readonly number[];
}

/** A value's colour as the four bytes of a pixel. */
export type Palette = (value: number) => number;

const packed = ([red, green, blue, alpha]: number[]) =>
  (Math.round(alpha * 255) << 24) | (Math.round(blue) << 16) | (Math.round(green) << 8) | Math.round(red);

/** Red, green, blue and alpha at a share of the way along evenly spaced colours. */
export function blend(colours: readonly string[], share: number): number[] {
  const position = Math.min(Math.max(share, 0), 1) * (colours.length - 1);
  const [low, high] = [Math.floor(position), Math.ceil(position)].map((index) => asArray(colours[index]));
  return low.map((channel, index) => channel + (high[index] - channel) * (position % 1));
}

export function paletteOf({ colours, range: [low, high] = [0, 1], breaks }: Scale): Palette {
  if (breaks) {
    const classes = colours.map((colour) => packed(asArray(colour)));
    return (value) => classes[breaks.findLastIndex((limit) => value >= limit)] ?? 0;
  }
  const shades = Int32Array.from({ length: SHADES }, (_, index) =>
    packed(blend(colours, index / (SHADES - 1))),
  );
  const perUnit = (SHADES - 1) / (high - low || 1);
  return (value) => shades[Math.round(Math.min(Math.max((value - low) * perUnit, 0), SHADES - 1))];
}

interface Footprint {
  nodes: Point[];
  bounds: Bounds;
  /** The width of a pixel in the atlas's units. */
  pixel: number;
}

export function footprintOf(z: number, x: number, y: number): Footprint {
  const [west, , , north] = tileGrid.getTileCoordExtent([z, x, y]);
  const step = tileGrid.getResolution(z) * MESH;
  const nodes = Array.from({ length: NODES * NODES }, (_, index) =>
    fromMap([west + (index % NODES) * step, north - Math.floor(index / NODES) * step]),
  );
  const middle = nodes.length >> 1;
  const pixel =
    Math.hypot(nodes[middle + 1][0] - nodes[middle][0], nodes[middle + 1][1] - nodes[middle][1]) / MESH;
  return { nodes, bounds: boundsAround(nodes), pixel };
}

export function blankTile(): HTMLCanvasElement {
  return Object.assign(document.createElement("canvas"), { width: TILE, height: TILE });
}

export function paint({ nodes }: Footprint, sample: Sampler, palette: Palette): HTMLCanvasElement {
  const image = new ImageData(TILE, TILE);
  const pixels = new Int32Array(image.data.buffer);
  for (let row = 0; row < TILE; row++) {
    const down = ((row % MESH) + 0.5) / MESH;
    const along = (node: number, axis: number) =>
      nodes[node][axis] * (1 - down) + nodes[node + NODES][axis] * down;
    for (let start = 0; start < TILE; start += MESH) {
      const node = Math.floor(row / MESH) * NODES + start / MESH;
      const [x, y] = [along(node, 0), along(node, 1)];
      const [dx, dy] = [(along(node + 1, 0) - x) / MESH, (along(node + 1, 1) - y) / MESH];
      for (let col = 0; col < MESH; col++) {
        const value = sample(x + dx * (col + 0.5), y + dy * (col + 0.5));
        if (!Number.isNaN(value)) pixels[row * TILE + start + col] = palette(value);
      }
    }
  }
  const canvas = blankTile();
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** Tiles whose content can be swapped; the old ones stay in sight until the new ones are there. */
export class SwappableTiles extends ImageTileSource {
  private swaps = 0;
  private isEmpty?: (z: number, x: number, y: number) => boolean;

  /** By default tiles are only ever shrunk; 0 takes the nearest level, so that lines keep their width. */
  constructor(zDirection = -1) {
    super({ tileGrid, transition: 0, wrapX: false, zDirection, loader: blankTile });
  }

  /** Tiles that are known to be empty are not even copied to the screen. */
  override getTile(...asked: Parameters<ImageTileSource["getTile"]>) {
    return this.isEmpty?.(asked[0], asked[1], asked[2]) ? null : super.getTile(...asked);
  }

  show(loader: Loader, isEmpty?: SwappableTiles["isEmpty"]): void {
    this.isEmpty = isEmpty;
    this.setLoader(loader);
    this.setKey(String(++this.swaps));
  }
}
