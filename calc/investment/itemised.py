"""The itemised investment of any farm, whether the search found it or a person placed it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Final

import numpy as np

from calc.arrays import Floats
from calc.cables.design import estimate_costs
from calc.cables.design_basis import DesignBasis
from calc.cables.problem_setup import design_basis_of, visibility_graph_of
from calc.cables.surroundings import with_atlas_roads
from calc.context import Context
from calc.errors import InputError
from calc.farm.farm import Farm, farm_of
from calc.geometry.complex_points import positions_of
from calc.geometry.segments import route_length_m
from calc.geometry.shapes import Polylines
from calc.geometry.visibility_graph import VisibilityGraph
from calc.investment.cost_model import GridConnectionCost, TreeCost
from calc.investment.results import TrackRoutes
from calc.investment.site_shapes import roads_of, soil_of
from calc.investment.tracks import tracks
from calc.reliability.network_cost import current_network
from calc.study import Study
from calc.study.layout import UnitCosts
from calc.turbine import TurbineModel

# Feeders run side by side to the substation, so a real network is longer than the minimum spanning tree.
# The factor is our own estimate.
_CABLE_DETOUR_FACTOR = 1.2


def investment(study: Study, context: Context) -> dict[str, float]:
    """The cost of each item, in the atlas's currency.

    The network is the study's own where its lines fit the turbines, and an estimate otherwise.
    """
    farm, costs = farm_of(study, context), study.layout.costs
    study = with_atlas_roads(study, context, farm.x, farm.y)
    on_piles = soil_of(study.site, farm.frame).needs_piles(positions_of(farm.points_m))
    units = [
        unit_costs(model, float(height_m), bool(piles), costs)
        for model, height_m, piles in zip(farm.models, farm.hub_height_m, on_piles, strict=True)
    ]
    return {
        **{item: sum(unit[item] for unit in units) for item in units[0]},
        "tracks": costs.track_per_m * sum(route_length_m(route) for route in _farm_tracks(study, farm)),
        **_network_costs(study, context, farm),
    }


def unit_costs(
    model: TurbineModel, hub_height_m: float, on_piles: bool, costs: UnitCosts
) -> dict[str, float]:
    """The cost of one erected turbine, by item.

    Tower and foundation follow the overturning moment: swept area times hub height. The model is our own,
    for planning a farm on land; `UnitCosts` gives the basis of its prices.
    """
    area_m2 = math.pi / 4 * model.rotor_diameter_m**2
    by_size = costs.turbine_per_kw * model.rated_power_kw + costs.rotor_per_m2 * area_m2
    return {
        "turbines": by_size if model.price is None else model.price,
        "towers": costs.tower_per_m3 * area_m2 * hub_height_m,
        "foundations": (costs.piles_per_m3 if on_piles else costs.footing_per_m3) * area_m2 * hub_height_m,
        "delivery": costs.delivery_per_kw * model.rated_power_kw,
    } | ({"development": costs.development_per_kw * model.rated_power_kw} if costs.development_per_kw else {})


def _farm_tracks(study: Study, farm: Farm) -> Sequence[Floats]:
    """The routes of the tracks, in metres; straight where the zones are too detailed to go round."""
    roads = roads_of(study.site, farm.frame)
    with suppress(InputError):
        return tracks(farm.points_m, roads, visibility_graph_of(study, farm))
    return tracks(farm.points_m, roads, VisibilityGraph())


def track_routes(study: Study, farm: Farm) -> TrackRoutes:
    """The `tracks` in the atlas's coordinates, and their length."""
    routes = _farm_tracks(study, farm)
    return {
        "tracks": [farm.frame.points_from_metres(route) for route in routes],
        "track_length_m": sum(route_length_m(route) for route in routes),
    }


def estimated_network_prices(basis: DesignBasis, power_kw: float) -> tuple[TreeCost, GridConnectionCost]:
    """Prices for a farm of about this power, whose cables are taken as the minimum spanning tree."""
    typical_load_kw = min(power_kw / 4, basis.capacity_kw / 2)
    price_per_m = _CABLE_DETOUR_FACTOR * basis.cable_for(typical_load_kw).price_per_m
    given = [positions_of(substation) for substation in basis.substations]
    powers_kw = np.geomspace(power_kw / 1_000, power_kw * 10, 200)
    station_cost = np.array([basis.substation_cost(load_kw) for load_kw in powers_kw])
    grid_connection = GridConnectionCost(
        powers_kw,
        station_cost,
        [Polylines([positions_of(line.points)]) for line in basis.grid_lines],
        [line.capacity_kw for line in basis.grid_lines],
        basis.network.high_voltage.price_per_m * basis.high_voltage_circuits(power_kw),
    )
    if not given:
        return TreeCost(price_per_m, None), grid_connection
    # From a given substation the high-voltage line is the same wherever the turbines stand.
    distance_m = grid_connection.distance_m(np.concatenate(given)).min(axis=1, keepdims=True)
    return TreeCost(price_per_m, Polylines(given)), GridConnectionCost(
        powers_kw, grid_connection.cost(distance_m, powers_kw)
    )


def _network_costs(study: Study, context: Context, farm: Farm) -> dict[str, float]:
    """Faults of the network are for its own calculator to report; this falls back on estimates."""
    items: Final = ("cables", "substations", "high_voltage")
    if study.network.lines:
        with suppress(InputError):
            costs = current_network(study, context)["costs"]
            return {item: float(costs[item]) for item in items}
    basis = design_basis_of(study, context, farm)
    with suppress(InputError):
        estimated = estimate_costs(farm.points_m, farm.rated_power_kw, basis)
        return {item: float(getattr(estimated, item)) for item in items}
    positions, power_kw = positions_of(farm.points_m), farm.rated_power_kw.sum(keepdims=True)
    tree_cost, grid_connection = estimated_network_prices(basis, float(power_kw[0]))
    substations = basis.substation_cost(float(power_kw[0]))
    connected = float(
        grid_connection.cost(grid_connection.distance_m(positions).min(axis=1, keepdims=True), power_kw)[0]
    )
    cables = tree_cost.price_per_m * float(tree_cost.tree(positions).length_m.sum())
    return dict(zip(items, (cables, substations, max(connected - substations, 0.0)), strict=True))
