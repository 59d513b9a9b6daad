"""Adjusts a map by the ratio of measured to mapped speed at its masts, as in ITC (2016)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Floats, floats
from calc.geometry.frame import metres_per_degree


@dataclass(frozen=True)
class AdjustingMast:
    """A mast that adjusts the map: the centre of its cell, and its ratio at each height of its region."""

    x: float
    y: float
    heights_m: tuple[float, ...]
    ratios: tuple[float, ...]

    def ratio_at(self, height_m: float) -> float:
        return float(np.interp(height_m, self.heights_m, self.ratios))


def interpolate_ratios(
    masts: Sequence[AdjustingMast], x: ArrayLike, y: ArrayLike, height_m: float, geographic: bool = False
) -> Floats:
    """The masts' ratios at places that broadcast, by the inverse distance weighting of Shepard (1968).

    r = Σ wᵢ rᵢ / Σ wᵢ with wᵢ = 1/dᵢ², and 1 with no mast. At a mast the result is that mast's ratio, or
    the mean where several share a cell. Far from all masts it tends to their mean ratio. It ignores
    terrain, so it corrects only an error that varies smoothly between masts.
    """
    x, y = floats(x), floats(y)
    if not masts:
        return np.ones(np.broadcast_shapes(x.shape, y.shape))
    per_x, per_y = metres_per_degree(y) if geographic else (1.0, 1.0)
    weighted = total = floats(0)
    for mast in masts:
        # The floor, a micrometre, gives a mast all the weight in its own cell.
        weight = 1 / (((x - mast.x) * per_x) ** 2 + (((y - mast.y) * per_y) ** 2 + 1e-12))
        weighted = weighted + weight * mast.ratio_at(height_m)
        total = total + weight
    return floats(weighted / total)
