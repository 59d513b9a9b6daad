"""Which cells an export covers, and the wind in them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calc.arrays import Bools, Floats, floats
from calc.atlas.atlas import Atlas
from calc.atlas.location import MAX_NORTH_ANGLE_DEG
from calc.atlas.rasters import Grid
from calc.atlas.region import Region
from calc.atlas.rose import with_region_rose
from calc.atlas.surface import surface_elevation
from calc.atlas.wind import Wind
from calc.errors import InputError, Message, Notice, listing
from calc.files.feature import Feature
from calc.geometry import plane

Box = tuple[float, float, float, float]  # west, south, east, north

NO_DATA = Message(
    "export_no_data",
    en="The atlas has no data in this area. Choose one that holds some of its cells.",
    es="El atlas no tiene datos en esta área. Elija una que contenga alguna de sus celdas.",
)
SEVERAL_GRIDS = Message(
    "export_several_grids",
    en="The cells of {regions} do not line up in one grid. Export one region at a time.",
    es="Las celdas de {regions} no forman una sola malla. Exporte las regiones de una en una.",
)
FROM_TRUE_NORTH = Message(
    "export_north",
    en="The file's sectors count from true north, which is {angle:.0f}° from grid north here. Programs that "
    "read a WRG usually expect grid north.",
    es="Los sectores del archivo se miden desde el norte geográfico, que aquí difiere {angle:.0f}° del de "
    "cuadrícula. Los programas que leen un WRG suelen esperar el de cuadrícula.",
)
FROM_GRID_NORTH = Message(
    "export_north",
    en="The file's sectors count from grid north, which is {angle:.0f}° from true north here. A study takes "
    "those of a .tab as true.",
    es="Los sectores del archivo se miden desde el norte de cuadrícula, que aquí difiere {angle:.0f}° del "
    "geográfico. Un estudio toma los de un .tab como geográficos.",
)

_ROUNDING = 1e-3  # of a cell


@dataclass(frozen=True)
class ExportArea:
    """The cells whose centres lie in a box and, where there are polygons, in one of them."""

    box: Box | None = None
    polygons: tuple[Feature, ...] = ()

    @classmethod
    def of_polygons(cls, polygons: Sequence[Feature]) -> "ExportArea":
        corners = np.concatenate([polygon.points for polygon in polygons])
        (west, south), (east, north) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
        return cls((west, south, east, north), tuple(polygons))

    def crop(self, grid: Grid) -> Grid | None:
        """The part of a grid in the box; None if there is none."""
        if self.box is None:
            return grid
        west, south, east, north = self.box
        cols = _centres_between((west - grid.west) / grid.dx, (east - grid.west) / grid.dx, grid.width)
        rows = _centres_between((grid.north - north) / grid.dy, (grid.north - south) / grid.dy, grid.height)
        if not (cols and rows):
            return None
        corner = grid.west + cols.start * grid.dx, grid.north - rows.start * grid.dy
        return Grid(*corner, grid.dx, grid.dy, len(cols), len(rows))

    def holds(self, x: Floats, y: Floats) -> Bools:
        """Which centres of a cropped grid belong to the area."""
        found = np.full(np.shape(x), not self.polygons)
        for polygon in self.polygons:
            (west, south), (east, north) = polygon.points.min(axis=0), polygon.points.max(axis=0)
            near = (x >= west) & (x <= east) & (y >= south) & (y <= north)
            if near.any():
                rings = [plane.inside(ring, x[near], y[near]) for ring in (polygon.points, *polygon.holes)]
                found[near] |= np.logical_xor.reduce(rings)
        return found


@dataclass(frozen=True)
class ExportCells:
    """Places that have wind. Elevation is NaN where the atlas lacks it.

    `density_ratio` turns a power density in standard air into one in the source's air.
    """

    x: Floats
    y: Floats
    height_m: float
    elevation_m: Floats
    density_ratio: Floats
    wind: Wind


def wind_grid(region: Region, height_m: float) -> Grid | None:
    """The grid of a region's wind at its height nearest to this one; None if it has no wind."""
    if not len(region.heights_m):
        return None
    level = region.heights_m[np.abs(region.heights_m - height_m).argmin()]
    found = region.band("weibull_k", level)
    return found[0].grid if found else None


def common_grid(grids: dict[str, Grid]) -> Grid:
    """The smallest grid that holds the cells of all these regions' grids."""
    if not grids:
        raise NO_DATA.error()
    first = next(iter(grids.values()))
    edges = floats([_edges_in_cells(grid, first) for grid in grids.values()])
    same_cells = all(math.isclose(g.dx, first.dx) and math.isclose(g.dy, first.dy) for g in grids.values())
    if not same_cells or np.abs(edges - edges.round()).max() > _ROUNDING:
        raise SEVERAL_GRIDS.error(regions=listing(grids))
    left, top = map(round, edges[:, :2].min(axis=0).tolist())
    right, bottom = map(round, edges[:, 2:].max(axis=0).tolist())
    corner = first.west + left * first.dx, first.north - top * first.dy
    return Grid(*corner, first.dx, first.dy, right - left, bottom - top)


def centres(grid: Grid, rows: Sequence[int]) -> tuple[Floats, Floats]:
    """X and Y of the cells of some rows, by [row, column]."""
    x, y = np.meshgrid(
        grid.west + (np.arange(grid.width) + 0.5) * grid.dx, grid.north - (floats(rows) + 0.5) * grid.dy
    )
    return x, y


def strips(
    atlas: Atlas, grid: Grid, area: ExportArea, height_m: float, cells_a_strip: int, adjusted: bool = False
) -> Iterator[ExportCells]:
    """The area's cells that have wind, west to east and then south to north, some rows at a time."""
    rows, step = range(grid.height)[::-1], max(cells_a_strip // grid.width, 1)
    for start in range(0, grid.height, step):
        x, y = centres(grid, rows[start : start + step])
        chosen = area.holds(x, y) & atlas.in_bounds(x, y)
        cells = cells_at(atlas, x[chosen], y[chosen], height_m, adjusted)
        if len(cells.x):
            yield cells


def cells_at(atlas: Atlas, x: Floats, y: Floats, height_m: float, adjusted: bool = False) -> ExportCells:
    """Those of the places that have wind, as modelled or adjusted to masts."""
    try:
        wind = with_region_rose(atlas, atlas.wind(x, y, height_m, adjusted=adjusted), x, y)
    except InputError as error:  # its path is the index of a place, which means nothing to the user
        raise InputError(*(replace(notice, path=()) for notice in error.notices)) from None
    valid = wind.valid
    arrays: dict[str, Any] = {
        name: value[valid] for name, value in vars(wind).items() if isinstance(value, np.ndarray)
    }
    x, y = x[valid], y[valid]
    elevation_m, density_ratio = atlas.sample("elevation", x, y), atlas.density_ratio(x, y, height_m)
    below = elevation_m < 0
    if below.any():
        elevation_m[below] = surface_elevation(atlas, x[below], y[below])
    return ExportCells(x, y, height_m, elevation_m, density_ratio, replace(wind, **arrays))


def north_notices(atlas: Atlas, cells: ExportCells, true_north: bool) -> list[Notice]:
    """A warning if the sectors count from another north than the one that the file's readers expect."""
    expected_deg = atlas.frame(cells.x, cells.y).true_north_deg if true_north else 0
    angle_deg = abs(cells.wind.north_deg - expected_deg)
    if not cells.wind.sectors or angle_deg <= MAX_NORTH_ANGLE_DEG:
        return []
    return [(FROM_GRID_NORTH if true_north else FROM_TRUE_NORTH).notice(angle=round(angle_deg))]


def _centres_between(low: float, high: float, count: int) -> range:
    first, last = np.clip([low - 0.5 - _ROUNDING, high - 0.5 + _ROUNDING], -1, count).tolist()
    return range(max(math.ceil(first), 0), min(math.floor(last) + 1, count))


def _edges_in_cells(grid: Grid, of: Grid) -> tuple[float, float, float, float]:
    left, top = (grid.west - of.west) / of.dx, (of.north - grid.north) / of.dy
    return left, top, left + grid.width, top + grid.height
