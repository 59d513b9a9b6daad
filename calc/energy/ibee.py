"""The sensitivity area behind the IBEE, the Canary Islands' index of energy efficiency.

IBEE = net energy / sensitivity area, in kWh/m², from ITC (2016). Its text speaks of the farm's outline;
the area in its worked example is the union of one rectangle for each turbine, and we follow the example.
"""

import numpy as np

from calc.arrays import Floats, unique
from calc.farm.farm import Farm
from calc.geometry.plane import from_wind_axes, wind_axes

# A turbine's rectangle reaches this far to each side, and this far both upwind and downwind.
SIDE_DIAMETERS = 2
LENGTH_DIAMETERS = 8
_STRIPS_AT_ONCE = 200


def _rectangles(farm: Farm, direction_deg: float) -> tuple[Floats, Floats]:
    """The downwind and the crosswind limits of each turbine's rectangle, both [turbine, 2]."""
    downwind, crosswind = wind_axes(farm.x_m, farm.y_m, direction_deg)
    both_ways_m = farm.diameter_m[:, None] * (-1, 1)
    along_m, across_m = LENGTH_DIAMETERS * both_ways_m, SIDE_DIAMETERS * both_ways_m
    return downwind[:, None] + along_m, crosswind[:, None] + across_m


def sensitivity_area(farm: Farm, direction_deg: float) -> float:
    """The area in m² of the union of the rectangles, summed over the strips between their sides."""
    downwind, crosswind = _rectangles(farm, direction_deg)
    order = np.argsort(downwind[:, 0])
    downwind, crosswind = downwind[order], crosswind[order]
    sides = unique(crosswind)
    total = 0.0
    for first in range(0, len(sides) - 1, _STRIPS_AT_ONCE):
        edges = sides[first : first + _STRIPS_AT_ONCE + 1, None]
        # By [strip, rectangle]: what each adds beyond those that start before it.
        spans = (crosswind[:, 0] <= edges[:-1]) & (crosswind[:, 1] >= edges[1:])
        covered = np.maximum.accumulate(np.where(spans, downwind[:, 1], -np.inf), axis=1)
        before = np.pad(covered[:, :-1], ((0, 0), (1, 0)), constant_values=-np.inf)
        added = np.maximum(downwind[:, 1] - np.maximum(downwind[:, 0], before), 0) * spans
        total += added.sum(axis=1) @ np.diff(edges[:, 0])
    return float(total)


def sensitivity_corners(farm: Farm, direction_deg: float) -> Floats:
    """Each turbine's rectangle in the atlas's coordinates, [turbine, 4, 2]."""
    downwind, crosswind = _rectangles(farm, direction_deg)
    x, y = from_wind_axes(downwind[:, [0, 1, 1, 0]], crosswind[:, [0, 0, 1, 1]], direction_deg)
    return np.stack(farm.frame.from_metres(x, y), axis=-1)
