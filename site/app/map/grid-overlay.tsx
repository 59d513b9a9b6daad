/** A calculator's grid in colour over the map. It takes over the legend and the value under the pointer. */
import { type Signal, signal } from "@preact/signals";
import TileLayer from "ol/layer/Tile.js";
import { createContext } from "preact";
import { useContext, useEffect } from "preact/hooks";
import { betweenCells, boundsOf, nearestCell, type Sampler } from "../atlas/layers";
import type { Grid } from "../atlas/types";
import { corners, extentOf } from "./coordinates";
import type { LegendProps } from "./legend";
import { useLayer, Z } from "./map";
import { footprintOf, paint, paletteOf, SwappableTiles } from "./paint";

export interface ShownGrid {
  legend: LegendProps;
  sample: Sampler;
}

/** The grids on a map; each map has a list of its own. */
export const ShownGrids = createContext<Signal<ShownGrid[]>>(signal([]));

interface GridOverlayProps extends Omit<LegendProps, "mark"> {
  grid: Grid;
  /** Row by row from the north-west; NaN stays clear. Keep the same array between renders (`useMemo`). */
  values: ArrayLike<number>;
  /** Interpolates between cells, for a field such as noise. */
  smooth?: boolean;
  /** For a grid that no longer belongs to the study. */
  faded?: boolean;
}

export function GridOverlay({ grid, values, smooth, faded, ...legend }: GridOverlayProps) {
  const shown = useContext(ShownGrids);
  const tiles = useLayer(() => new TileLayer({ source: new SwappableTiles(), zIndex: Z.grid }));
  useEffect(() => {
    const cells = (col: number, row: number) =>
      col >= 0 && col < grid.width && row >= 0 && row < grid.height
        ? (values[row * grid.width + col] ?? Number.NaN)
        : Number.NaN;
    const entry = { legend, sample: (smooth ? betweenCells : nearestCell)(grid, cells) };
    const palette = paletteOf(legend);
    tiles.setExtent(extentOf(corners(boundsOf(grid))));
    tiles.getSource()?.show((z, x, y) => paint(footprintOf(z, x, y), entry.sample, palette));
    shown.value = [...shown.peek(), entry];
    return () => {
      shown.value = shown.peek().filter((other) => other !== entry);
    };
  }, [values, JSON.stringify([grid, legend, smooth])]);
  useEffect(() => tiles.setOpacity(faded ? 0.5 : 0.9), [faded]);
  return null;
}
