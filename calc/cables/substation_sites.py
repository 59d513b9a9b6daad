"""Substation siting: initial positions, and the best position for given feeders."""

from collections.abc import Callable

import numpy as np

from calc.arrays import Floats, Ints
from calc.cables.connection import nearest_on
from calc.cables.design_basis import DesignBasis
from calc.geometry.segments import norm

SETBACK_M = 60.0
"""The minimum distance from a substation that the design places to a turbine; our own choice."""
_ANGLES = np.radians(np.arange(0, 360, 22.5))
_COMPASS = np.column_stack([np.sin(_ANGLES), np.cos(_ANGLES)])
_MIN_STEP_M = 2.0


def clusters(xy: Floats, count: int) -> list[Ints]:
    """Up to `count` groups of turbines: the k-means of Lloyd (1982), from farthest-first centres."""
    centres = xy[[norm(xy - xy.mean(axis=0)).argmax()]]
    while len(centres) < count:
        centres = np.vstack([centres, xy[norm(xy[:, None] - centres).min(axis=1).argmax()]])
    for _ in range(20):
        nearest = norm(xy[:, None] - centres).argmin(axis=1)
        groups = [np.flatnonzero(nearest == index) for index in np.unique(nearest)]
        centres = np.array([xy[group].mean(axis=0) for group in groups])
    return groups


def initial_positions(group: Ints, xy: Floats, rated_kw: Floats, basis: DesignBasis) -> list[Floats]:
    """Positions for the substation of a group, before its feeders are known; the likeliest first.

    The first is the Weber point, with each turbine weighted by its share of a full cable's price. The others
    are the group's centroid and its edge towards the grid, which suit many feeders and few.
    """
    load_kw = float(rated_kw[group].sum())
    full_kw = min(load_kw, basis.capacity_kw)
    weights = rated_kw[group] * basis.price_per_m(full_kw) / full_kw
    centroid = xy[group].mean(axis=0)
    edge = xy[group][_to_grid_m(xy[group], load_kw, basis).argmin()]
    others = (centroid, edge) if basis.grid_lines else (centroid,)
    weber_point = best_position(centroid, xy[group], weights, load_kw, xy, basis)
    return [weber_point, *(_nearest_feasible(position, xy, basis) for position in others)]


def _nearest_feasible(position: Floats, xy: Floats, basis: DesignBasis) -> Floats:
    return _compass_search(lambda trials: norm(trials - position), position, xy, basis)


def best_position(
    start: Floats, terminals: Floats, weights: Floats, load_kw: float, xy: Floats, basis: DesignBasis
) -> Floats:
    """The Weber problem: the feasible position where straight cables and the grid line cost least.

    `weights` are the prices of a metre of cable to each of `terminals`. Detours round zones are left out.
    """
    line_price = basis.high_voltage_price_per_m(load_kw)

    def cost(trials: Floats) -> Floats:
        return norm(trials[:, None] - terminals) @ weights + line_price * _to_grid_m(trials, load_kw, basis)

    return _compass_search(cost, start, xy, basis)


def _to_grid_m(positions: Floats, load_kw: float, basis: DesignBasis) -> Floats:
    lines = [line for line in basis.grid_lines if line.capacity_kw >= load_kw] or basis.grid_lines
    if not lines:
        return np.zeros(len(positions))
    nearest_m: Floats = np.min([nearest_on(line, positions)[1] for line in lines], axis=0)
    return nearest_m


def _compass_search(
    cost: Callable[[Floats], Floats], start: Floats, xy: Floats, basis: DesignBasis
) -> Floats:
    """A compass search, as in Kolda and others (2003), with 16 directions. It finds a local minimum.

    From an infeasible start, it widens its step until it finds a feasible position. The steps are our own.
    """
    position, step_m = start, 4 * SETBACK_M
    while step_m > _MIN_STEP_M:
        trials = np.vstack([position, position + step_m * _COMPASS])
        feasible = norm(trials[:, None] - xy).min(axis=1) >= SETBACK_M
        feasible &= ~basis.visibility_graph.is_forbidden(trials)
        costs = np.where(feasible, cost(trials), np.inf)
        best = int(costs.argmin())
        if not feasible.any():
            step_m *= 1.5
        elif costs[best] < costs[0] * (1 - 1e-9):
            position, step_m = trials[best], step_m * 1.3
        else:
            step_m /= 2
    return position
