"""How many hubs and tips can be seen from each cell round a farm."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Bools, Floats, Singles
from calc.atlas.rasters import Grid
from calc.farm.farm import Farm
from calc.surroundings.ground import Ground
from calc.visibility.sight import drop_m

# Our own choices. Past this many cells for all turbines together, the map takes every second cell or fewer.
_MAX_TURBINE_CELLS = 3_000_000
_MIN_CELLS_IN_RADIUS = 25
# Coarse terrain gets several steps a cell, while the steps squared of all turbines stay within a bound.
_FINE_STEPS, _MAX_SQUARED_STEPS = 300, 400_000
_RAYS_PER_STEP = 5
_SAMPLES_AT_ONCE = 100_000


@dataclass(frozen=True)
class Viewshed:
    """Arrays [row, column] on a grid in the atlas's coordinates.

    `tips` and `hubs` count what is surely seen. `is_unknown` marks the cells that count none, but might see
    some over missing terrain. `nearest_m` is to a turbine, and infinite beyond the radius.
    """

    grid: Grid
    cell_m2: float
    elevation_m: Singles
    nearest_m: Singles
    tips: NDArray[np.int16]
    hubs: NDArray[np.int16]
    is_unknown: Bools


def viewshed(
    ground: Ground, farm: Farm, radius_m: float, eye_m: float, progress: Callable[[float], None]
) -> Viewshed:
    """One sweep along rays from each turbine. A cell sees it if its eye is above the horizon on the way."""
    grid, elevation_m = _cells(ground, farm, radius_m)
    frame = farm.frame
    x_m, y_m = frame.to_metres(*grid.centres())
    cell_m2 = grid.dx * frame.metres_per_x * grid.dy * frame.metres_per_y
    affordable = min(_FINE_STEPS, math.isqrt(_MAX_SQUARED_STEPS // len(farm)))
    steps = max(math.ceil(radius_m / math.sqrt(cell_m2)), affordable)
    tips, hubs = np.zeros((2, *x_m.shape), np.int16)
    nearest_m, may_see = np.full(x_m.shape, np.inf, np.float32), np.zeros(x_m.shape, bool)
    for index, foot_m in enumerate(farm.points_m):
        east, north = (x_m - foot_m[0]).astype(np.float32), (y_m - foot_m[1]).astype(np.float32)
        squared = east * east + north * north
        within = squared <= radius_m**2
        distance_m = np.sqrt(squared[within]).clip(min=1)
        heights_m = farm.hub_height_m[index] + np.array([farm.diameter_m[index] / 2, 0])
        fan = _Fan(ground, foot_m, heights_m, radius_m, steps)
        tip, hub, is_known = fan.seen_from(
            east[within], north[within], distance_m, elevation_m[within] + eye_m
        )
        tips[within] += tip & is_known
        hubs[within] += hub & is_known
        may_see[within] |= tip
        nearest_m[within] = np.minimum(nearest_m[within], distance_m)
        progress((index + 1) / len(farm))
    return Viewshed(grid, cell_m2, elevation_m, nearest_m, tips, hubs, may_see & (tips == 0))


def _cells(ground: Ground, farm: Farm, radius_m: float) -> tuple[Grid, Singles]:
    """The terrain's own cells within the radius, or some of them."""
    own, cells_in_radius = ground.grid, radius_m / ground.cell_m
    wanted = math.ceil(cells_in_radius * math.sqrt(math.pi * len(farm) / _MAX_TURBINE_CELLS))
    stride = max(min(wanted, int(cells_in_radius / _MIN_CELLS_IN_RADIUS)), 1)
    low, high = farm.points_m.min(axis=0) - radius_m, farm.points_m.max(axis=0) + radius_m
    corners = farm.frame.corners_from_metres(low, high)
    column, row, _ = own.cells(*corners.T)
    left, top = int(column.min()), int(row.min())
    elevation_m = ground.elevation_m[top : row.max() + 1 : stride, left : column.max() + 1 : stride]
    west, north = own.west + (left + (1 - stride) / 2) * own.dx, own.north - (top + (1 - stride) / 2) * own.dy
    return Grid(west, north, stride * own.dx, stride * own.dy, *elevation_m.shape[::-1]), elevation_m


class _Fan:
    """The steepest slope of known ground up to each [ray, step], as seen from a turbine's tip and hub."""

    def __init__(
        self, ground: Ground, foot_m: Floats, heights_m: Floats, radius_m: float, steps: int
    ) -> None:
        self._rays, self._steps, self._step_m = _RAYS_PER_STEP * steps, steps, radius_m / steps
        self._last_m = ground.cell_m / 2
        self._tops_m = (ground.at(foot_m[:1], foot_m[1:]) + heights_m).astype(np.float32)
        reach_m = np.arange(steps + 1) * self._step_m
        per_m, drop = (1 / np.maximum(reach_m, 1e-3)).astype(np.float32), drop_m(reach_m).astype(np.float32)
        # The last ray repeats the first.
        angle = np.linspace(-np.pi, np.pi, self._rays + 1)[:, None]
        self._horizons = np.empty((2, len(angle), steps + 1), np.float32)
        self._is_known = np.empty(self._horizons.shape[1:], bool)
        at_once = max(_SAMPLES_AT_ONCE // steps, 1)
        for part in (slice(first, first + at_once) for first in range(0, len(angle), at_once)):
            z = ground.at(
                foot_m[0] + reach_m * np.cos(angle[part]), foot_m[1] + reach_m * np.sin(angle[part])
            )
            np.logical_and.accumulate(~np.isnan(z), axis=1, out=self._is_known[part])
            for horizon, top_m in zip(self._horizons, self._tops_m, strict=True):
                np.fmax.accumulate((z - (drop + top_m)) * per_m, axis=1, out=horizon[part])

    def seen_from(
        self, east: Singles, north: Singles, distance_m: Singles, eye_m: Singles
    ) -> tuple[Bools, Bools, Bools]:
        """Whether known ground leaves the tip and the hub in sight, and whether all the ground is known.

        `eye_m` is above the sea. The horizon lies between those of the two nearest rays, and ends half a
        cell short of the eye, so that the cell's own slope to one side does not hide it.
        """
        turn = (np.arctan2(north, east) + np.float32(np.pi)) * np.float32(self._rays / (2 * np.pi))
        ray = turn.astype(np.intp).clip(0, self._rays - 1)
        step = ((distance_m - self._last_m) / self._step_m).astype(np.intp).clip(0, self._steps)
        left, share = ray * (self._steps + 1) + step, turn - ray.astype(np.float32)
        right, height_m = left + self._steps + 1, eye_m - drop_m(distance_m).astype(np.float32)
        tip, hub = (
            ~(
                (height_m - top_m) / distance_m
                < horizon.take(left) * (1 - share) + horizon.take(right) * share
            )
            for horizon, top_m in zip(self._horizons, self._tops_m, strict=True)
        )
        return tip, hub, self._is_known.take(left) & self._is_known.take(right) & ~np.isnan(eye_m)
