"""The cells of a model: those of its results, those of its working maps, and its tiles."""

import math
from collections.abc import Iterator
from dataclasses import replace

from atlas_build.config.model import ModelConfig
from atlas_build.flow.ground import COARSE_CELL_M
from atlas_build.flow.roughness import REACH_M
from atlas_build.geo.grid import MAX_CELLS, MAX_CELLS_PER_SIDE, Bounds, GridGeometry, widened
from atlas_build.geo.projection import Projection

# Our own choices, which keep a process under 1 GB.
MAX_AREA_KM2 = 1_200_000
MAX_TERRAIN_CELLS = 2_000_000_000
_MAX_TILE_CELLS = 512
_MAX_TILE_TERRAIN_CELLS = 1500
_MAX_TILE_VALUES = 20_000_000
_MAX_TILE_M = 110_000
_MAX_STEPS = 100
_TIFF_BLOCK_STEP = 16
_MAX_SCALE_ERROR = 0.03


def projection_of(config: ModelConfig) -> Projection:
    """The model's CRS, whose metres must be those of the ground."""
    advice = "Give the EPSG code of the area's UTM zone or national grid, as in EPSG:32628."
    try:
        projection = Projection.parse(config.crs)
    except ValueError:
        raise config.error(("crs",), f"PROJ knows no such map projection. {advice}") from None
    if projection.geographic or projection.unit_m != 1:
        raise config.error(("crs",), f"The model needs a CRS in metres. {advice} The files may be in any.")
    if projection.lonlat_bounds(config.bounds) is None:
        raise config.error(("bounds",), f"These are nowhere on Earth in {projection.label}. Check both.")
    if (error := scale_error(projection, config.bounds)) > _MAX_SCALE_ERROR:
        text = f"{projection.label} stretches distances by {error:.0%} at these `bounds`. {advice}"
        raise config.error(("crs",), text)
    return projection


def scale_error(projection: Projection, bounds: Bounds) -> float:
    """By what share the CRS's metres differ from the ground's in the middle of a box."""
    from pyproj import Proj

    proj = Proj(projection.wkt)
    scale = proj.get_factors(*proj((bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2, inverse=True))
    return float(max(abs(scale.meridional_scale - 1), abs(scale.parallel_scale - 1)))


def result_grid(config: ModelConfig) -> GridGeometry:
    """From the south-west corner, as many whole cells as cover the bounds."""
    west, south, *_ = config.bounds
    grid = GridGeometry(west, south, config.cell_m, config.cell_m, 1, 1).covering([config.bounds])
    if not grid.is_within_limits:
        text = (
            f"{grid.width:,} by {grid.height:,} cells are past the limit of {MAX_CELLS_PER_SIDE:,} a side "
            f"and {MAX_CELLS:,} in all. Make `cell_m` larger, or model the area in parts."
        )
        raise config.error(("bounds",), text)
    return grid


def working_grid(grid: GridGeometry, cell_m: float, box: Bounds) -> GridGeometry:
    """Cells of about `cell_m` for a box and all that lies upwind, with their centres on those of `grid`."""
    if cell_m < grid.dx:
        cell_m = grid.dx / min(round(grid.dx / cell_m), _MAX_STEPS)
    else:
        cell_m = grid.dx * round(cell_m / grid.dx)
    west, north = grid.west + (grid.dx - cell_m) / 2, grid.north - (grid.dy - cell_m) / 2
    return GridGeometry(west, north, cell_m, cell_m, 1, 1).covering([widened(box, REACH_M + COARSE_CELL_M)])


def terrain_cell_m(grid: GridGeometry, source_cell_m: float, lowest_m: float) -> float:
    """As fine as the source or the results, but for detail too small to show at the lowest height."""
    return max(min(source_cell_m, grid.dx), min(max(lowest_m, 10), 25))


def roughness_cell_m(grid: GridGeometry, lowest_m: float) -> float:
    """A change shows at a height only from many heights upwind, where a sector is already this wide."""
    return min(max(2.5 * lowest_m, grid.dx, 50), 200)


def tile_side(grid: GridGeometry, terrain_m: float, values_a_cell: int) -> int:
    """In cells of the results."""
    side = min(
        _MAX_TILE_CELLS,
        _MAX_TILE_TERRAIN_CELLS * terrain_m / grid.dx,
        _MAX_TILE_M / grid.dx,
        math.sqrt(_MAX_TILE_VALUES / values_a_cell),
    )
    return max(int(side / _TIFF_BLOCK_STEP), 1) * _TIFF_BLOCK_STEP


def tiles(grid: GridGeometry, side: int) -> Iterator[GridGeometry]:
    """Row by row from the north-west."""
    for top in range(0, grid.height, side):
        for left in range(0, grid.width, side):
            width, height = min(side, grid.width - left), min(side, grid.height - top)
            west, north = grid.west + left * grid.dx, grid.north - top * grid.dy
            yield replace(grid, west=west, north=north, width=width, height=height)
