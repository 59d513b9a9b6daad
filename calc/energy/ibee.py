"""The sensitivity area behind the IBEE, the Canary Islands' index of energy efficiency.

IBEE = net energy / sensitivity area, in kWh/m², from ITC (2016). Its text speaks of the farm's outline;
the area in its worked example is the union of one rectangle for each turbine, and we follow the example.
"""

import itertools

import numpy as np

from calc.arrays import Floats, unique
from calc.farm.farm import Farm
from calc.geometry.plane import from_wind_axes, wind_axes

# A turbine's rectangle reaches this far to each side, and this far both upwind and downwind.
SIDE_DIAMETERS = 2
LENGTH_DIAMETERS = 8


def _rectangles(farm: Farm, direction_deg: float) -> tuple[Floats, Floats]:
    """The downwind and the crosswind limits of each turbine's rectangle, both [turbine, 2]."""
    downwind, crosswind = wind_axes(farm.x_m, farm.y_m, direction_deg)
    both_ways_m = farm.diameter_m[:, None] * (-1, 1)
    return downwind[:, None] + LENGTH_DIAMETERS * both_ways_m, crosswind[
        :, None
    ] + SIDE_DIAMETERS * both_ways_m


def sensitivity_area(farm: Farm, direction_deg: float) -> float:
    """The area in m² of the union of the rectangles, summed over the strips between their sides."""
    downwind, crosswind = _rectangles(farm, direction_deg)
    order = np.argsort(downwind[:, 0])
    downwind, crosswind = downwind[order], crosswind[order]
    sides = unique(crosswind)
    total = 0.0
    for left, right in itertools.pairwise(sides):
        start, end = downwind[(crosswind[:, 0] <= left) & (crosswind[:, 1] >= right)].T
        if len(start):
            covered = np.maximum.accumulate(end)
            gaps = np.maximum(start[1:] - covered[:-1], 0).sum()
            total += (covered[-1] - start[0] - gaps) * (right - left)
    return float(total)


def sensitivity_corners(farm: Farm, direction_deg: float) -> Floats:
    """Each turbine's rectangle in the atlas's coordinates, [turbine, 4, 2]."""
    downwind, crosswind = _rectangles(farm, direction_deg)
    x, y = from_wind_axes(downwind[:, [0, 1, 1, 0]], crosswind[:, [0, 0, 1, 1]], direction_deg)
    return np.stack(farm.frame.from_metres(x, y), axis=-1)
