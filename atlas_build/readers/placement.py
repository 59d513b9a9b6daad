"""Where a file's grid lies, whether that is plausible, and the atlas's cells that it is put on."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from atlas_build.geo.grid import MAX_CELLS, MAX_CELLS_PER_SIDE, Bounds, GridGeometry, intersection
from atlas_build.geo.lattice import round_down
from atlas_build.geo.projection import Projection, stated_projection
from atlas_build.readers.mosaic import INTERPOLATED
from atlas_build.readers.source import Contents, GridSource, Mosaic, Tile
from calc.errors import FileError

EVERYWHERE = (-math.inf, -math.inf, math.inf, math.inf)

# Our own choices. No wind grid has cells this coarse, or so fine; and countries stretch a zone this far.
_MAX_CELL_KM = 30
_MAX_CELL_DEG = 1
_AREA_MARGIN_DEG = 12
_KM_AREA_MARGIN_DEG = 7
_MAX_HALVED_CELLS = 1_000_000
_VAST_M = 5_000_000
_HALF_EQUATOR_M = 20_040_000


def located(
    source: GridSource,
    contents: Contents,
    atlas: Projection,
    crs: Projection | None = None,
    xy_unit: str | None = None,
) -> Tile:
    """A file's grid in the CRS that `crs` gives, else in the one that it states, else in the atlas's."""
    projection = crs or stated_projection(source.file, contents.crs_wkt) or atlas
    grid = contents.grid
    if (xy_unit == "km" or (xy_unit is None and contents.in_km)) and not projection.geographic:
        grid = grid.scaled(1000 / projection.unit_m)
    if projection != atlas and atlas.agrees_with(projection, grid):
        projection = atlas
    return Tile(source, grid, projection)


def looks_like_km(grid: GridGeometry, projection: Projection) -> bool:
    """Whether coordinates are so small that, a thousand times larger, they still lie in the CRS's area."""
    if projection.geographic or grid.dx > _MAX_CELL_KM or looks_like_degrees(grid):
        return False
    corners = grid.scaled(1000 / projection.unit_m).bounds
    outside_deg = projection.degrees_outside_area(corners)
    return grid.west != 0 and outside_deg is not None and outside_deg <= _KM_AREA_MARGIN_DEG


def looks_like_degrees(grid: GridGeometry) -> bool:
    west, south, east, north = grid.bounds
    return grid.dx <= _MAX_CELL_DEG and max(abs(west), abs(east)) <= 361 and max(abs(south), abs(north)) <= 91


def doubt_of_place(tile: Tile) -> str | None:
    """What is odd about where a grid lies, if anything."""
    grid, projection = tile.grid, tile.projection
    start = f"starts at ({grid.west:.10g}, {grid.north:.10g})"
    if not projection.geographic and looks_like_degrees(grid):
        advice = "Give it `crs: EPSG:4326` or `xy_unit: km`."
        return f"{start}, which looks like degrees or km, not like {projection.label}. {advice}"
    if (projection.degrees_outside_area(grid.bounds) or 0) <= _AREA_MARGIN_DEG:
        return None
    west, south, east, north = grid.bounds
    is_swapped = projection.degrees_outside_area((south, west, north, east)) == 0
    advice = "X and Y seem to be swapped." if is_swapped else "Check its CRS."
    return f"{start}, far outside the area of {projection.label}. {advice}"


def is_vast(tile: Tile) -> bool:
    """Whether a grid spans a continent or more."""
    return tile.grid.width * tile.grid.dx * tile.projection.approximate_unit_m > _VAST_M


def is_global(tile: Tile) -> bool:
    """Whether a grid goes more than halfway round the Earth."""
    return tile.grid.width * tile.grid.dx * tile.projection.approximate_unit_m > _HALF_EQUATOR_M


def bounds_in(tile: Tile, projection: Projection) -> Bounds | None:
    """The box round a tile in a CRS; None if it lies nowhere there. Longitudes run from −180."""
    box = tile.projection.box_in(tile.grid.bounds, projection)
    if box is None or not projection.geographic:
        return box
    west, south, east, north = box
    east += 360 * (east < west)
    if east - west > 359:
        return -180, south, 180, north
    turn = 360 * (west + tile.grid.dx * tile.projection.geographic >= 180)
    return west - turn, south, east - turn, north


def covering_grid(
    tiles: Sequence[Tile], projection: Projection, within: Bounds | None
) -> GridGeometry | None:
    """The cells for some tiles: those of the finest, or in another CRS, cells no larger than its own.

    None if the tiles lie outside the box `within`.
    """
    boxes = [box for tile in tiles if (box := _part_within(tile, projection, within))]
    if not boxes:
        return None
    finest = min(tiles, key=cell_area_m2)
    if finest.projection == projection:
        return finest.grid.covering(boxes)
    west, south, east, north = boxes[0]
    dx, dy = _cell_in(finest, projection, (west + east) / 2, (south + north) / 2)
    # A cell takes the value at its centre, which moves the source's edges by up to half of it.
    halved = GridGeometry(0, 0, dx / 2, dy / 2, 1, 1).covering(boxes)
    if finest.source.variable not in INTERPOLATED and halved.width * halved.height <= _MAX_HALVED_CELLS:
        return halved
    return GridGeometry(0, 0, dx, dy, 1, 1).covering(boxes)


def cell_area_m2(tile: Tile) -> float:
    widths_m, height_m = tile.projection.cell_size_m(tile.grid)
    return float(f"{widths_m[len(widths_m) // 2] * height_m:.2g}")


def _part_within(tile: Tile, projection: Projection, within: Bounds | None) -> Bounds | None:
    if within is None:
        return bounds_in(tile, projection)
    # A continent has no box in a local CRS, so a tile is first cut down in its own.
    if tile.projection != projection and (wanted := projection.box_in(within, tile.projection)):
        turns = (0, 360, -360) if tile.projection.geographic else (0,)
        west, south, east, north = wanted
        east += 360 * (east < west)
        parts = [
            p for t in turns if (p := intersection(tile.grid.bounds, (west + t, south, east + t, north)))
        ]
        if not parts:
            return None
        if len(parts) > 1:  # on both sides of a global grid's edge
            return within
        tile = replace(tile, grid=tile.grid.covering(parts))
    box = bounds_in(tile, projection)
    return box and intersection(box, within)


def _cell_in(tile: Tile, projection: Projection, x: float, y: float) -> tuple[float, float]:
    """A cell that is square on the ground, and as wide as the narrower side of the tile's at that place."""
    own_x, own_y = projection.transform(np.array([x]), np.array([y]), tile.projection)
    steps = own_x + np.array([0, tile.grid.dx, 0]), own_y + np.array([0, 0, tile.grid.dy])
    xs, ys = tile.projection.transform(*steps, projection)
    narrowing = max(math.cos(math.radians(y)), 0.05) if projection.geographic else 1.0
    side = float(np.hypot((xs[1:] - xs[0]) * narrowing, ys[1:] - ys[0]).min())
    if not 0 < side < math.inf:
        raise FileError(
            tile.source.file, f"lies where {projection.label} has no coordinates. Check both CRSs."
        )
    return round_down(side / narrowing), round_down(side)


def coarsened_to_fit(grid: GridGeometry) -> GridGeometry:
    """The same area within the limits on a grid's size."""
    excess = max(
        max(grid.width, grid.height) / MAX_CELLS_PER_SIDE, math.sqrt(grid.width * grid.height / MAX_CELLS)
    )
    step = math.ceil(excess * 1.001) if excess > 1 else 1
    return replace(grid, dx=grid.dx * step, dy=grid.dy * step).covering([grid.bounds])


def on_grid(
    tiles: Sequence[Tile], grid: GridGeometry, projection: Projection, turn: bool = False
) -> GridSource:
    """The source that gives tiles on a grid. Where they overlap, the finer counts."""
    kept = [tile for tile in tiles if _part_within(tile, projection, grid.bounds)] or tiles[:1]
    return replace(
        kept[0].source, mosaic=Mosaic(tuple(sorted(kept, key=cell_area_m2)), grid, projection, turn)
    )


def what_was_done(source: GridSource) -> str:
    """How a source comes onto the atlas's cells, in words; empty if it keeps its own."""
    mosaic = source.mosaic
    if mosaic is None:
        return ""
    grid, steps = mosaic.grid, []
    if len(mosaic.tiles) > 1:
        steps.append(f"joined from {len(mosaic.tiles)} tiles")
    if others := sorted(
        {tile.projection.label for tile in mosaic.tiles if tile.projection != mosaic.projection}
    ):
        steps.append(f"reprojected from {' and '.join(others)}")
    if (
        mosaic.projection.geographic
        and not others
        and any(t.grid.west >= grid.bounds[2] for t in mosaic.tiles)
    ):
        steps.append("longitudes past 180° taken as west")
    if others or not all(grid.aligns_with(tile.grid) for tile in mosaic.tiles):
        size = (
            f"{grid.dy:g}°" if mosaic.projection.geographic else f"{grid.dy * mosaic.projection.unit_m:g} m"
        )
        method = "interpolated" if source.variable in INTERPOLATED else "each from the nearest"
        steps.append(f"put on cells of {size}, {method}")
    if others and mosaic.turns_directions and (source.sector or source.variable == "direction"):
        steps.append("directions turned to the atlas's grid north")
    return ", ".join(steps)
