"""Holds the packaged coast against a region's own grids."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.features
import shapely

from atlas_build.geo.grid import GridGeometry
from atlas_build.geography.packaged import polygons_of
from calc.arrays import Bools, Floats, floats
from calc.atlas.surface import MAX_WATER_ROUGHNESS_M, corrected_water
from calc.geometry.contours import contour_lines

Source = Mapping[str, Any]
"""A layer's file for one region, as the catalogue lists it."""

# Our own choices. The packaged coast is a median of about 110 m off, and seldom over 500 m; a grid of
# finer cells than this draws a better one.
_FINE_CELL_M = 250
_COAST_ERROR_M = 500
_MAX_CELLS_PER_SIDE = 1500
_MAX_OFFSHORE_SHARE = 0.005


def corrected_land(
    land: shapely.Geometry, lakes: shapely.Geometry, data: Path, sources: Mapping[str, Source], unit_m: float
) -> tuple[shapely.Geometry, shapely.Geometry] | None:
    """Where a region's `elevation` and `roughness` redraw the coast, and the land there; None if nowhere."""
    grid = _coarsened(next(iter(sources.values())))
    elevation, roughness = (
        _read(data, sources[name], grid) if name in sources else np.full((grid.height, grid.width), np.nan)
        for name in ("elevation", "roughness")
    )
    packaged, cell_m = ~_covered(land, grid), grid.dx * unit_m
    water = corrected_water(floats(packaged), _covered(lakes, grid), elevation, roughness) > 0
    if (elevation > 0).any():
        # The sea comes up to where the terrain starts to rise, but not into a polder.
        blank = ~(np.abs(elevation) > 0) & ~(roughness > MAX_WATER_ROUGHNESS_M)
        for _ in range(min(round(_COAST_ERROR_M / cell_m), 25)):
            water |= _dilated(water) & blank
    differs = water != packaged
    if cell_m > _FINE_CELL_M:
        differs &= ~(_dilated(packaged) & _dilated(~packaged))
    if not differs.any():
        return None
    zone = (
        shapely.box(*grid.bounds) if cell_m <= _FINE_CELL_M else _outline(_dilated(_dilated(differs)), grid)
    )
    return zone, polygons_of(_outline(~water, grid) & zone)


def ends_at_coast(land: shapely.Geometry, data: Path, wind: Source, unit_m: float) -> bool:
    """Whether a region's wind covers the land alone, but for the cells along its shore."""
    grid = _coarsened(wind)
    has_data, ashore = np.isfinite(_read(data, wind, grid)), _covered(land, grid)
    if ashore.all():
        return False
    for _ in range(min(math.ceil(_COAST_ERROR_M / (grid.dx * unit_m)), 25)):
        ashore = _dilated(ashore)
    offshore = (has_data & ~ashore).sum()
    return bool(not has_data.all() and offshore <= _MAX_OFFSHORE_SHARE * has_data.sum())


def _coarsened(source: Source) -> GridGeometry:
    grid = GridGeometry(**source["grid"])
    step = math.ceil(max(grid.width, grid.height) / _MAX_CELLS_PER_SIDE)
    width, height = math.ceil(grid.width / step), math.ceil(grid.height / step)
    dx, dy = grid.dx * grid.width / width, grid.dy * grid.height / height
    return GridGeometry(grid.west, grid.north, dx, dy, width, height)


def _read(data: Path, source: Source, grid: GridGeometry) -> Floats:
    """A layer at the centres of a grid's cells; NaN where it has no value."""
    own = _coarsened(source)
    with rasterio.open(data / source["path"], driver="GTiff") as dataset:
        stored = dataset.read(source["band"], out_shape=(own.height, own.width), masked=True)
    values = stored.astype(np.float64).filled(np.nan) * source["scale"] + source["offset"]
    col, row, within = own.cells(grid.xs()[None, :], grid.ys()[:, None])
    return np.where(within, values[row, col], np.nan)


def _covered(area: shapely.Geometry, grid: GridGeometry) -> Bools:
    if area.is_empty:
        return np.zeros((grid.height, grid.width), bool)
    burnt = rasterio.features.rasterize(
        [area], (grid.height, grid.width), transform=grid.transform, dtype="uint8"
    )
    return np.asarray(burnt > 0)


def _dilated(cells: Bools) -> Bools:
    """With the eight neighbours of each."""
    padded = np.pad(cells, 1)
    rows = padded[:-2] | padded[1:-1] | padded[2:]
    return np.asarray(rows[:, :-2] | rows[:, 1:-1] | rows[:, 2:])


def _outline(cells: Bools, grid: GridGeometry) -> shapely.Geometry:
    """A smooth outline that holds the centres of just these cells."""
    padded = np.pad(cells, 2, mode="edge").astype(np.float64)
    rows = padded[:-2] + 2 * padded[1:-1] + padded[2:]
    blurred = (rows[:, :-2] + 2 * rows[:, 1:-1] + rows[:, 2:]) / 16
    lines = contour_lines(np.pad(0.35 * padded[1:-1, 1:-1] + 0.65 * blurred, 1), 0.5)
    origin, size = np.array([grid.xs()[0], grid.ys()[0]]), np.array([grid.dx, -grid.dy])
    rings = shapely.MultiLineString([origin + size * (line - 2) for line in lines])
    area = shapely.simplify(shapely.build_area(rings), 0.08 * grid.dx)
    return polygons_of(area & shapely.box(*grid.bounds))
