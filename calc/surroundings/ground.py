"""The ground round a farm as one smooth surface, and what it does to lines of sight."""

import math
import weakref
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calc.arrays import Bools, Floats, Singles, floats
from calc.atlas.atlas import Atlas
from calc.atlas.rasters import Grid
from calc.atlas.surface import surface_elevation
from calc.geometry.frame import Frame

# Our own choices: finer terrain is read at every second cell or fewer.
_MIN_CELL_M = 15.0
_MAX_CELLS = 1_000_000
# A window starts and ends at multiples of so many cells, so that a small move finds it already read.
_SNAP_CELLS = 32
_WINDOWS_KEPT = 3
_SAMPLES_AT_ONCE = 100_000

_windows: weakref.WeakKeyDictionary[Atlas, dict[Grid, Singles]] = weakref.WeakKeyDictionary()


@dataclass(frozen=True)
class Ground:
    """Elevations [row, column] on a grid in the atlas's coordinates; NaN where unknown, and 0 at sea."""

    grid: Grid
    elevation_m: Singles
    frame: Frame

    @property
    def cell_m(self) -> float:
        """The side of a square as large as a cell."""
        return math.sqrt(self.grid.dx * self.frame.metres_per_x * self.grid.dy * self.frame.metres_per_y)

    def at(self, x_m: Floats, y_m: Floats) -> Singles:
        """Bilinear between the cells' centres; NaN beside an unknown cell, and outside the grid."""
        grid, (x, y) = self.grid, self.frame.from_metres(x_m, y_m)
        column = ((x - grid.west) / grid.dx - 0.5).astype(np.float32).clip(0, grid.width - 1.001)
        row = ((grid.north - y) / grid.dy - 0.5).astype(np.float32).clip(0, grid.height - 1.001)
        left, top = np.floor(column), np.floor(row)
        first = top.astype(np.intp) * grid.width + left.astype(np.intp)
        a, b, c, d = (self.elevation_m.take(first + step) for step in (0, 1, grid.width, grid.width + 1))
        upper, lower = a + (b - a) * (column - left), c + (d - c) * (column - left)
        return np.asarray(upper + (lower - upper) * (row - top))


def elevation_at(ground: Ground | None, x_m: Floats, y_m: Floats) -> Floats:
    """NaN where it is unknown, or there is no ground."""
    return np.full(np.shape(x_m), np.nan) if ground is None else floats(ground.at(x_m, y_m))


def ground_around(atlas: Atlas | None, frame: Frame, low_m: Floats, high_m: Floats) -> Ground | None:
    """The ground over a box of the frame; None where the atlas has no elevation there."""
    corners = frame.corners_from_metres(low_m, high_m)
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    rasters = [found[0] for region in (atlas.regions if atlas else ()) if (found := region.band("elevation"))]
    grids = [
        g
        for g in (raster.grid for raster in rasters)
        if g.west < east and g.west + g.dx * g.width > west and g.north > south
        if g.north - g.dy * g.height < north
    ]
    if atlas is None or not grids:
        return None
    own = min(grids, key=lambda grid: grid.dx)
    cells = (east - west) * (north - south) / (own.dx * own.dy)
    stride = math.ceil(max(_MIN_CELL_M / (own.dy * frame.metres_per_y), math.sqrt(cells / _MAX_CELLS), 1))
    dx, dy = stride * own.dx, stride * own.dy
    # The centres of these cells are centres of the raster's own.
    x0, y0 = own.west - (dx - own.dx) / 2, own.north + (dy - own.dy) / 2
    left, top = (
        math.floor((n - 3) / _SNAP_CELLS) * _SNAP_CELLS for n in ((west - x0) / dx, (y0 - north) / dy)
    )
    right, bottom = (
        math.ceil((n + 3) / _SNAP_CELLS) * _SNAP_CELLS for n in ((east - x0) / dx, (y0 - south) / dy)
    )
    grid = Grid(x0 + left * dx, y0 - top * dy, dx, dy, right - left, bottom - top)
    kept = _windows.setdefault(atlas, {})
    if grid not in kept:
        elevation_m = _read(atlas, grid)
        if len(kept) >= _WINDOWS_KEPT:
            del kept[next(iter(kept))]
        kept[grid] = elevation_m
    return Ground(grid, kept[grid], frame)


def _read(atlas: Atlas, grid: Grid) -> Singles:
    read = surface_elevation(atlas, *grid.centres()).astype(np.float32)
    # One more cell all round the data, so that interpolation reaches the edge of the last one.
    padded, filled = np.pad(read, 1, constant_values=np.nan), read.copy()
    for down, across in ((0, 1), (2, 1), (1, 0), (1, 2), (0, 0), (0, 2), (2, 0), (2, 2)):
        np.copyto(
            filled, padded[down : down + grid.height, across : across + grid.width], where=np.isnan(filled)
        )
    filled[[0, -1]] = filled[:, [0, -1]] = np.nan
    return filled


class Profiles(NamedTuple):
    """The ground between pairs of places, against the straight line that joins their feet.

    `is_hidden` is whether it cuts the line of sight, `mean_rise_m` is negative across a valley, and
    `is_known` is whether it is known all the way. Unknown stretches count as on the line.
    """

    is_hidden: Bools
    mean_rise_m: Floats
    is_known: Bools


def profiles(
    ground: Ground, start_m: Floats, end_m: Floats, start_height_m: Floats, end_height_m: Floats, samples: int
) -> Profiles:
    """For places [pair, x or y] and heights above the ground [pair]. The Earth is taken as flat."""
    share = np.linspace(0, 1, samples + 1)
    found = Profiles(np.empty(len(end_m), bool), np.empty(len(end_m)), np.empty(len(end_m), bool))
    step = _SAMPLES_AT_ONCE // samples
    for part in (slice(first, first + step) for first in range(0, len(end_m), step)):
        start, along = start_m[part, :, None], (end_m[part] - start_m[part])[:, :, None]
        z = ground.at(start[:, 0] + along[:, 0] * share, start[:, 1] + along[:, 1] * share)
        rise_m = z - (z[:, :1] + (z[:, -1:] - z[:, :1]) * share)
        sight_m = start_height_m[part, None] * (1 - share) + end_height_m[part, None] * share
        is_unknown = np.isnan(rise_m)
        rise_m[is_unknown] = 0
        found.is_hidden[part] = (rise_m > sight_m + 0.01).any(axis=1)
        found.mean_rise_m[part] = rise_m.sum(axis=1) / samples
        found.is_known[part] = ~is_unknown.any(axis=1)
    return found


def fan_profiles(
    ground: Ground, centre_m: Floats, height_m: float, eye_height_m: float, radii_m: Floats, rays: int
) -> Profiles:
    """The same from one place to all those of a fan, as [ray, radius], in one sweep along each ray.

    Rays run anticlockwise from the west, and `radii_m` rise from 0.
    """
    angle = (np.arange(rays)[:, None] + 0.5) * (2 * np.pi / rays) - np.pi
    z = ground.at(centre_m[0] + radii_m * np.cos(angle), centre_m[1] + radii_m * np.sin(angle))
    z = z - z[:, :1]
    is_known = np.logical_and.accumulate(~np.isnan(z), axis=1)
    z, distance_m = np.nan_to_num(z), np.maximum(radii_m, 1e-3)
    horizon = np.maximum.accumulate((z - height_m) / distance_m, axis=1)
    area_m2 = np.cumsum((z + np.roll(z, 1, axis=1)) / 2 * np.diff(radii_m, prepend=0), axis=1)
    is_hidden = (z + eye_height_m + 0.01 - height_m) / distance_m < horizon
    return Profiles(is_hidden & is_known, np.where(is_known, area_m2 / distance_m - z / 2, 0), is_known)
