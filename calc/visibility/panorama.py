"""The terrain as it looks from one place: what each pixel shows, and the ridge lines."""

from collections.abc import Callable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Bools, Floats, floats
from calc.surroundings.ground import Ground, elevation_at
from calc.visibility.sight import drop_m, lowest_known

PER_SLOPE = 180 / np.pi
"""From a slope to the panorama's y, which is in degrees near eye level."""

# Our own choices. Steps grow with the distance, out to the sea's horizon from a mountain.
_REACH_M = np.concatenate(
    [np.geomspace(10, 300, 40)[:-1], np.geomspace(300, 30_000, 400)[:-1], np.geomspace(30_000, 250_000, 30)]
)
_HAZE_M = 12_000.0
# A crest is drawn where the ground next seen behind it is this many steps further.
_HIDDEN_STEPS = 6
# A crest carries on in the next column if it is within this many steps.
_LINKED_STEPS = 10
_MIN_RIDGE_COLUMNS = 6


class Surface(IntEnum):
    LAND = 0
    SEA = 1
    UNKNOWN = 2


class Panorama:
    """Arrays are [column, step]. `x_deg` is each column's angle from the middle.

    `grounds` are tried in turn, the finest first. `is_sea` tells it for points in metres.
    """

    def __init__(
        self,
        grounds: list[Ground | None],
        is_sea: Callable[[Floats, Floats], Bools],
        place_m: Floats,
        eye_m: float,
        azimuth_deg: float,
        x_deg: Floats,
    ) -> None:
        self.x_deg, self._is_sea = x_deg, is_sea
        self._angle = np.radians(azimuth_deg + x_deg)[:, None]
        reach_m = np.append(0, _REACH_M)
        x_m, y_m = place_m[0] + reach_m * np.sin(self._angle), place_m[1] + reach_m * np.cos(self._angle)
        z = np.full(x_m.shape, np.nan)
        for ground in grounds:
            missing = np.isnan(z)
            z[missing] = elevation_at(ground, x_m[missing], y_m[missing])
        is_missing = np.isnan(z)
        z = np.where(is_missing, lowest_known(z.ravel()), z)
        self._x_m, self._y_m, self._z, self._is_missing = (a[:, 1:] for a in (x_m, y_m, z, is_missing))
        self._y = PER_SLOPE * (self._z - drop_m(_REACH_M) - z[0, 0] - eye_m) / _REACH_M
        self._horizon = np.maximum.accumulate(self._y, axis=1)

    @property
    def skyline(self) -> Floats:
        return np.column_stack([self.x_deg, self._horizon[:, -1]])

    def pixels(self, top: float, bottom: float, rows: int) -> NDArray[np.uint8]:
        """[row, column, surface or light or distance]. The sky repeats the skyline's ground."""
        y = top - (np.arange(rows) + 0.5) * (top - bottom) / rows
        step = np.array([np.searchsorted(horizon, np.minimum(y, horizon[-1])) for horizon in self._horizon]).T
        column, before = np.arange(len(self.x_deg)), np.maximum(step - 1, 0)
        low, high = self._y[column, before], self._y[column, step]
        share = ((y[:, None] - low) / np.maximum(high - low, 1e-9)).clip(0, 1)
        light = self._light()
        lit = light[column, before] * (1 - share) + light[column, step] * share
        haze = 1 - np.exp(-(_REACH_M[before] * (1 - share) + _REACH_M[step] * share) / _HAZE_M)
        return np.stack([self._surfaces()[column, step], 255 * lit, 255 * haze], axis=-1).astype(np.uint8)

    def _light(self) -> Floats:
        """Lambert's shading, from 0 to 1, under a sun high on the viewer's left."""
        away = np.gradient(self._z, _REACH_M, axis=1)
        right = np.gradient(self._z, self._angle[:, 0], axis=0) / _REACH_M
        return floats(((0.7 * right + 0.25 * away + 0.65) / np.sqrt(1 + right**2 + away**2)).clip(0, 1))

    def _surfaces(self) -> NDArray[np.uint8]:
        is_sea = (self._z <= 0) & ~self._is_missing & (self._y == self._horizon)
        is_sea[is_sea] = self._is_sea(self._x_m[is_sea], self._y_m[is_sea])
        # A sea that reaches the terrain's edge goes on to the horizon.
        steps = np.arange(len(_REACH_M))
        last_known = np.maximum.accumulate(np.where(self._is_missing, 0, steps), axis=1)
        is_sea = np.take_along_axis(is_sea, last_known, axis=1)
        land = np.where(self._is_missing, Surface.UNKNOWN, Surface.LAND)
        return np.where(is_sea, Surface.SEA, land).astype(np.uint8)

    def ridges(self) -> list[Floats]:
        """The crests that hide ground behind them, as lines of x and y. The skyline is not among them."""
        lines: list[list[tuple[int, int]]] = []
        open_lines: dict[int, list[tuple[int, int]]] = {}
        for column, is_seen in enumerate(self._y == self._horizon):
            seen, carried = np.flatnonzero(is_seen), {}
            for step in seen[:-1][np.diff(seen) > _HIDDEN_STEPS].tolist():
                nearest = min(open_lines, key=lambda other: abs(other - step), default=None)
                if nearest is None or abs(nearest - step) > _LINKED_STEPS:
                    lines.append(line := [])
                else:
                    line = open_lines.pop(nearest)
                line.append((column, step))
                carried[step] = line
            open_lines = carried
        kept = (np.array(line).T for line in lines if len(line) >= _MIN_RIDGE_COLUMNS)
        return [np.column_stack([self.x_deg[column], self._y[column, step]]) for column, step in kept]
