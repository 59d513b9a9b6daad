/** Finding the catalogue's layers, and reading their values at any scale. */
import { LruCache } from "../kit/lru-cache";
import { catalog } from "./catalog";
import { imageOf, levelCount, readWindow } from "./rasters";
import { dataUrl } from "./site";
import type { Bounds, Grid, Layer, LayerSource } from "./types";

export const layersOf = (variable: string): Layer[] =>
  catalog.layers.filter((layer) => layer.variable === variable);

export function nearest(values: readonly number[], wanted: number): number | undefined {
  return values.toSorted((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];
}

export function heightsOf(variable: string): number[] {
  return [...new Set(layersOf(variable).flatMap((layer) => layer.height_m ?? []))].sort((a, b) => a - b);
}

/** The variable's layer at the nearest height, and in the sector if it has one there. */
export function findLayer(variable: string, height: number, sector: number | null = null): Layer | undefined {
  const level = nearest(heightsOf(variable), height) ?? null;
  const layers = layersOf(variable).filter((layer) => layer.height_m === level);
  return (
    layers.find((layer) => layer.sector === sector) ??
    layers.find((layer) => layer.sector === null) ??
    layers[0]
  );
}

export const boundsOf = ({ west, north, dx, dy, width, height }: Grid): Bounds => [
  west,
  north - dy * height,
  west + dx * width,
  north,
];

export const overlap = (a: Bounds, b: Bounds) => a[0] <= b[2] && a[2] >= b[0] && a[1] <= b[3] && a[3] >= b[1];

/** The value at a place in the atlas's coordinates, or NaN. */
export type Sampler = (x: number, y: number) => number;

/** The value of a cell, or NaN. */
export type Cells = (col: number, row: number) => number;

export function nearestCell({ west, north, dx, dy }: Grid, cells: Cells): Sampler {
  return (x, y) => cells(Math.floor((x - west) / dx), Math.floor((north - y) / dy));
}

/** Linear between the centres of cells. It covers just the cells that have a value. */
export function betweenCells(grid: Grid, cells: Cells): Sampler {
  const own = nearestCell(grid, cells);
  return (x, y) => {
    const [across, down] = [(x - grid.west) / grid.dx - 0.5, (grid.north - y) / grid.dy - 0.5];
    const [col, row] = [Math.floor(across), Math.floor(down)];
    const [u, v] = [across - col, down - row];
    const upper = cells(col, row) * (1 - u) + cells(col + 1, row) * u;
    const lower = cells(col, row + 1) * (1 - u) + cells(col + 1, row + 1) * u;
    const value = upper * (1 - v) + lower * v;
    return Number.isNaN(value) ? own(x, y) : value;
  };
}

/** Linear between the centres of the cells that have a value, wherever those weigh at least `minWeight`. */
const blended =
  (minWeight: number) =>
  ({ west, north, dx, dy }: Grid, cells: Cells): Sampler => {
    // Neighbouring pixels mostly lie between the same four cells.
    const around = new Float64Array(4);
    let [lastCol, lastRow] = [Number.NaN, Number.NaN];
    return (x, y) => {
      const across = (x - west) / dx - 0.5;
      const down = (north - y) / dy - 0.5;
      const col = Math.floor(across);
      const row = Math.floor(down);
      if (col !== lastCol || row !== lastRow) {
        for (let corner = 0; corner < 4; corner++)
          around[corner] = cells(col + (corner & 1), row + (corner >> 1));
        lastCol = col;
        lastRow = row;
      }
      let sum = 0;
      let total = 0;
      for (let corner = 0; corner < 4; corner++) {
        if (Number.isNaN(around[corner])) continue;
        const weight =
          (corner & 1 ? across - col : col + 1 - across) * (corner >> 1 ? down - row : row + 1 - down);
        sum += weight * around[corner];
        total += weight;
      }
      return total >= minWeight ? sum / total : Number.NaN;
    };
  };

/** Smooth values, whose edge follows that of the data without its steps. */
export const smoothly = blended(0.5);

/** The same, going on for half a cell beyond the data, to be cut at a coast. */
export const smoothlyBeyond = blended(1e-6);

const blocks = new LruCache<Promise<Float32Array>>(160);

async function readBlock(
  source: LayerSource,
  level: number,
  col: number,
  row: number,
  size: number,
): Promise<Float32Array> {
  const image = await imageOf(dataUrl(source.path), level);
  const [width, height] = [Math.min(size, image.getWidth() - col), Math.min(size, image.getHeight() - row)];
  const stored = await readWindow(image, { col, row, width, height });
  const [bands, nodata] = [image.getSamplesPerPixel(), Math.fround(source.nodata ?? Number.NaN)];
  const values = new Float32Array(size * size).fill(Number.NaN);
  for (let cell = 0; cell < width * height; cell++) {
    const raw = stored[cell * bands + source.band - 1];
    if (raw !== nodata)
      values[Math.floor(cell / width) * size + (cell % width)] = raw * source.scale + source.offset;
  }
  return values;
}

/** The overview whose cells are nearest to `cellSize`, without being much coarser. */
export const levelFor = (grid: Grid, cellSize: number): number =>
  Math.max(0, Math.floor(Math.log2(cellSize / grid.dx) + 0.3));

/** `margin` is in cells. */
async function readSource(
  source: LayerSource,
  bounds: Bounds,
  cellSize: number,
  margin: number,
): Promise<[Grid, Cells]> {
  const url = dataUrl(source.path);
  const level = Math.min(levelFor(source.grid, cellSize), (await levelCount(url)) - 1);
  const image = await imageOf(url, level);
  const [size, width, height] = [image.getTileWidth(), image.getWidth(), image.getHeight()];
  const grid = {
    ...source.grid,
    // An overview spans the same ground, so its cells are not quite a power of two wider.
    dx: (source.grid.dx * source.grid.width) / width,
    dy: (source.grid.dy * source.grid.height) / height,
    width,
    height,
  };
  const blockAt = (cell: number, count: number) => Math.floor(Math.min(Math.max(cell, 0), count - 1) / size);
  const [left, right] = [bounds[0] - margin * grid.dx, bounds[2] + margin * grid.dx].map((x) =>
    blockAt((x - grid.west) / grid.dx, width),
  );
  const [top, bottom] = [bounds[3] + margin * grid.dy, bounds[1] - margin * grid.dy].map((y) =>
    blockAt((grid.north - y) / grid.dy, height),
  );
  const across = right - left + 1;
  const loadedBlocks = await Promise.all(
    Array.from({ length: across * (bottom - top + 1) }, (_, index) => {
      const [col, row] = [(left + (index % across)) * size, (top + Math.floor(index / across)) * size];
      return blocks.obtain([source.path, source.band, level, col, row].join(), () =>
        readBlock(source, level, col, row, size),
      );
    }),
  );
  const cells: Cells = (col, row) => {
    const [i, j] = [Math.floor(col / size) - left, Math.floor(row / size) - top];
    if (!(i >= 0 && i < across && j >= 0 && j <= bottom - top)) return Number.NaN;
    return loadedBlocks[j * across + i][(row % size) * size + (col % size)];
  };
  return [grid, cells];
}

export const touches = (layer: Layer, bounds: Bounds): boolean =>
  layer.sources.some(({ grid }) => overlap(boundsOf(grid), bounds));

/** Fetches what a layer holds within some bounds. Where regions overlap, the first with data answers. */
export async function samplerOf(
  layer: Layer,
  bounds: Bounds,
  cellSize: number,
  resample = nearestCell,
): Promise<Sampler> {
  const sources = layer.sources.filter(({ grid }) => overlap(boundsOf(grid), bounds));
  const samplers = await Promise.all(
    sources.map(async (source) =>
      resample(...(await readSource(source, bounds, cellSize, resample === nearestCell ? 0 : 1))),
    ),
  );
  if (samplers.length === 1) return samplers[0];
  return (x, y) => {
    for (const sample of samplers) {
      const value = sample(x, y);
      if (!Number.isNaN(value)) return value;
    }
    return Number.NaN;
  };
}
