"""The wakes of one wind, on a grid at the farm's mean hub height."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, floats
from calc.energy.conditions import FarmConditions
from calc.energy.flow import MIN_DOWNWIND_M, solve_flow
from calc.farm.farm import Farm
from calc.geometry.plane import from_wind_axes, wind_axes
from calc.physics.wakes.models import WakeModel

# The map's resolution and extent are our own choice, and change no energy.
_CELLS_ACROSS = 300
_WAKE_LENGTH_DIAMETERS = 22
# Neighbours within this distance of the farm are on the map; the wakes of the others still reach into it.
_NEIGHBOURS_WITHIN_DIAMETERS = 25
_MARGIN_DIAMETERS = 3
# The map shows the speed at a point, which is a rotor of next to no size.
_POINT_DIAMETER_M = floats(0.01)


@dataclass(frozen=True)
class FlowMap:
    """`deficit` is [row, col] from the north-west; `bounds` is the atlas's west, south, east and north."""

    bounds: tuple[float, float, float, float]
    deficit: Floats
    free_m_s: Floats
    waked_m_s: Floats


def flow_map(conditions: FarmConditions, wake: WakeModel, direction_deg: float, speed_m_s: float) -> FlowMap:
    """`speed_m_s` is the mean of the turbines' free speeds, which differ as their sectors' Weibull A does."""
    (farm, wind), own = conditions.with_neighbours(), slice(len(conditions.farm))
    scale = wind.speed_m_s
    if wind.sectors:
        scale = wind.sector_a_m_s[:, int(direction_deg * wind.sectors / 360 + 0.5) % wind.sectors]
    free = speed_m_s * np.maximum(scale, 0.1) / np.maximum(scale[own], 0.1).mean()
    direction_deg += wind.north_deg
    flow = solve_flow(farm, wake, floats([direction_deg]), free[None, :, None])
    waked = flow.speed_m_s[0, :, 0]
    thrust, height_m = farm.thrust(waked), farm.hub_height_m[own].mean()
    share = waked / max(speed_m_s, 0.1) if wake.scales_with_waked_speed else np.ones(len(farm))

    bounds, x, y = _grid(farm, own, direction_deg)
    downwind, crosswind = wind_axes(*farm.frame.to_metres(x, y[:, None]), direction_deg)
    terms = np.zeros(downwind.shape)
    for i, (source_downwind, source_crosswind) in enumerate(
        zip(*wind_axes(farm.x_m, farm.y_m, direction_deg), strict=True)
    ):
        added = flow.added_turbulence
        turbulence = None if added is None else np.sqrt(wake.turbulence**2 + added[0, i, 0] ** 2)
        diameter_m, hub_m = farm.diameter_m[i], farm.hub_height_m[i]
        widest_m = wake.influence_radius_m(downwind.max() - source_downwind, diameter_m, 0, turbulence)
        reached = (downwind > source_downwind + MIN_DOWNWIND_M) & (
            np.abs(crosswind - source_crosswind) < widest_m
        )
        single = wake.wake(thrust[i], downwind[reached] - source_downwind, diameter_m, turbulence)
        to_axis_m, to_image_m = (
            np.hypot(crosswind[reached] - source_crosswind, height_m + h) for h in (-hub_m, hub_m)
        )
        terms[reached] += wake.superposition.term(
            share[i] * wake.felt(single, to_axis_m, _POINT_DIAMETER_M, to_image_m)
        )
    return FlowMap(bounds, np.minimum(wake.superposition.total(terms), 1), free[own], waked[own])


def _grid(
    farm: Farm, own: slice, direction_deg: float
) -> tuple[tuple[float, float, float, float], Floats, Floats]:
    """The bounds, and the centres of the columns and of the rows, in the atlas's coordinates."""
    rotor = farm.diameter_m[own].max()
    points = np.column_stack([farm.x_m, farm.y_m])
    outside_m = np.maximum(points[own].min(axis=0) - points, points - points[own].max(axis=0)).max(axis=1)
    points = points[outside_m < _NEIGHBOURS_WITHIN_DIAMETERS * rotor]
    wake_ends = points + np.ravel(from_wind_axes(_WAKE_LENGTH_DIAMETERS * rotor, 0, direction_deg))
    shown = farm.frame.points_from_metres(np.concatenate([points, wake_ends]))
    metres_per_unit = floats([farm.frame.metres_per_x, farm.frame.metres_per_y])
    margin = _MARGIN_DIAMETERS * rotor / metres_per_unit
    (west, south), (east, north) = shown.min(axis=0) - margin, shown.max(axis=0) + margin
    dx, dy = (floats([east - west, north - south]) * metres_per_unit).max() / _CELLS_ACROSS / metres_per_unit
    x, y = np.arange(west + dx / 2, east, dx), np.arange(north - dy / 2, south, -dy)
    return (west, north - len(y) * dy, west + len(x) * dx, north), x, y
