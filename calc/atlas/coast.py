"""The outlines of land and lakes that a built atlas holds, in its own coordinates."""

import functools
import json
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calc.arrays import Bools, Floats, floats
from calc.atlas.atlas import Atlas
from calc.geometry.winding import edges_of, winding_numbers

_SAMPLES_PER_SIDE = 6


@dataclass(frozen=True)
class Coast:
    """Edges as `calc.geometry.winding` takes them. Beyond `bounds`, nothing counts as water."""

    bounds: tuple[float, float, float, float]
    land: Floats
    lakes: Floats

    def is_water(self, x: Floats, y: Floats) -> Bools:
        west, south, east, north = self.bounds
        within = (x > west) & (x < east) & (y > south) & (y < north)
        return np.asarray(within & (winding_numbers(self.land, x, y) == 0))

    def is_lake(self, x: Floats, y: Floats) -> Bools:
        return np.asarray(winding_numbers(self.lakes, x, y) != 0)

    def water_share(self, x: Floats, y: Floats, dx: float, dy: float) -> Floats:
        """Of the cells with these centres. Those whose corners and centre differ are sampled more finely."""
        centre = self.is_water(x, y)
        mixed = np.zeros(len(x), bool)
        for east, north in ((-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)):
            mixed |= self.is_water(x + east * dx, y + north * dy) != centre
        steps = (np.arange(_SAMPLES_PER_SIDE) + 0.5) / _SAMPLES_PER_SIDE - 0.5
        across, up = (offsets.ravel() for offsets in np.meshgrid(steps * dx, steps * dy))
        fine = self.is_water((x[mixed, None] + across).ravel(), (y[mixed, None] + up).ravel())
        share = floats(centre)
        share[mixed] = fine.reshape(-1, len(across)).mean(axis=1)
        return share


def coast_of(atlas: Atlas) -> Coast | None:
    """None for an atlas that was built without one."""
    path = (atlas.catalog.get("geography") or {}).get("coast")
    return _read_coast(atlas.read_file, path) if path else None


@functools.lru_cache(maxsize=2)
def _read_coast(read_file: Callable[[str], bytes], path: str) -> Coast:
    stored = json.loads(read_file(path))
    land, lakes = (
        edges_of(np.cumsum(floats(ring).reshape(-1, 2), axis=0) * stored["unit"] for ring in stored[key])
        for key in ("land", "lakes")
    )
    return Coast(tuple(stored["bounds"]), land, lakes)
