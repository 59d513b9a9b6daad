"""The search's surrogate model of investment and NPV. Tracks and cables are minimum spanning trees."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Bools, Floats, Ints, floats
from calc.geometry.complex_points import Positions, distances
from calc.geometry.shapes import Polylines, SimplePolygon
from calc.geometry.spanning_tree import ROOT, SpanningTree, length_with_node_added, minimum_spanning_tree

# Lengths are smoothed near zero by this much (our own choice), so that their gradient is continuous.
_SMOOTHING_M = 5.0


@dataclass(frozen=True)
class NpvFactors:
    """NPV as a function of energy and investment.

    Scaling both scales every cash flow, so NPV / energy depends only on investment / energy. Between
    and beyond the tabulated ratios it is linear.
    """

    ratio: Floats
    npv_per_kwh: Floats

    def prices(self, energy_kwh: Floats, investment: Floats) -> tuple[Floats, Floats]:
        """What a yearly kWh adds to the NPV, and what a unit of investment adds (a negative number)."""
        step = np.searchsorted(self.ratio[1:-1], investment / np.maximum(energy_kwh, 1e-9))
        slope = (self.npv_per_kwh[step + 1] - self.npv_per_kwh[step]) / (
            self.ratio[step + 1] - self.ratio[step]
        )
        return self.npv_per_kwh[step] - slope * self.ratio[step], slope

    def npv(self, energy_kwh: Floats, investment: Floats) -> Floats:
        per_kwh, per_investment = self.prices(energy_kwh, investment)
        return per_kwh * energy_kwh + per_investment * investment


@dataclass(frozen=True)
class Soil:
    """Zones, each with whether it needs piles. A later zone overrides an earlier one."""

    zones: Sequence[tuple[SimplePolygon, bool]] = ()

    def needs_piles(self, positions: Positions) -> Bools:
        needs = np.zeros(len(positions), dtype=bool)
        for zone, piles in self.zones:
            needs[zone.contains(positions)] = piles
        return needs


@dataclass(frozen=True)
class TreeCost:
    """Tracks or cables: the turbines' minimum spanning tree, joined to a root where there is one."""

    price_per_m: float
    root: Polylines | None

    def to_root_m(self, positions: Positions) -> Floats | None:
        return None if self.root is None else np.abs(self.root.offset(positions))

    def tree(self, positions: Positions) -> SpanningTree:
        return minimum_spanning_tree(distances(positions, positions), self.to_root_m(positions))


@dataclass(frozen=True)
class TreeLengths:
    """The priced links of one layout's trees, whose topology is fixed while its turbines move a little."""

    child: Ints
    parent: Ints
    price_per_m: Floats
    root_links: Sequence[tuple[Ints, Polylines, float]]

    def cost(self, positions: Positions) -> tuple[float, Positions]:
        """The cost and its gradient."""
        gradient = np.zeros_like(positions)
        total, link_gradient = _cost_and_gradient(
            positions[self.parent] - positions[self.child], self.price_per_m
        )
        np.add.at(gradient, self.parent, link_gradient)
        np.subtract.at(gradient, self.child, link_gradient)
        for turbines, lines, price_per_m in self.root_links:
            cost, link_gradient = _cost_and_gradient(lines.offset(positions[turbines]), price_per_m)
            total += cost
            gradient[turbines] -= link_gradient
        return total, gradient


def _cost_and_gradient(steps: Positions, price_per_m: Floats | float) -> tuple[float, Positions]:
    length_m = np.hypot(np.abs(steps), _SMOOTHING_M)
    return float((price_per_m * length_m).sum()), steps * (price_per_m / length_m)


@dataclass(frozen=True)
class GridConnectionCost:
    """A substation, and a line from the turbine nearest to a grid line with spare capacity.

    The substation's cost is tabulated by the farm's power.
    """

    power_kw: Floats
    substation_cost: Floats
    grid_lines: Sequence[Polylines] = ()
    capacity_kw: Sequence[float] = ()
    price_per_m: float = 0.0

    def distance_m(self, positions: Positions) -> Floats:
        """The distance by [grid line, position]."""
        found = [np.abs(line.offset(positions)) for line in self.grid_lines]
        return floats(found).reshape(len(found), len(positions))

    def used(self, distance_m: Floats, power_kw: Floats) -> Bools:
        """By [grid line, farm]: the nearest line with enough capacity or, where none has, all of them."""
        has_capacity = floats(self.capacity_kw)[:, None] >= power_kw
        if len(has_capacity) < 2:
            return np.ones_like(has_capacity)
        nearest = np.where(has_capacity, distance_m, np.inf).argmin(axis=0)
        return np.asarray((np.arange(len(has_capacity))[:, None] == nearest) | ~has_capacity.any(axis=0))

    def cost(self, distance_m: Floats, power_kw: Floats) -> Floats:
        """For each farm, from its least distance to each grid line."""
        line_m = (distance_m * self.used(distance_m, power_kw)).sum(axis=0)
        return floats(np.interp(power_kw, self.power_kw, self.substation_cost) + self.price_per_m * line_m)


@dataclass(frozen=True)
class CostModel:
    """`unit_cost` is by [choice, on piles]."""

    unit_cost: Floats
    rated_kw: Floats
    soil: Soil
    tree_costs: Sequence[TreeCost]
    grid_connection: GridConnectionCost

    def turbine_cost(self, positions: Positions, choice: Ints) -> Floats:
        """What each turbine costs where it stands, without tracks and cables."""
        return floats(self.unit_cost[choice, self.soil.needs_piles(positions).astype(np.intp)])

    def investment(self, positions: Positions, choice: Ints) -> float:
        if not len(positions):
            return 0.0
        total = self.turbine_cost(positions, choice).sum()
        total += sum(
            tree_cost.price_per_m * tree_cost.tree(positions).length_m.sum() for tree_cost in self.tree_costs
        )
        distance_m = self.grid_connection.distance_m(positions).min(axis=1, keepdims=True)
        power_kw = self.rated_kw[choice].sum(keepdims=True)
        return float(total + self.grid_connection.cost(distance_m, power_kw)[0])

    def with_turbine_added(
        self, positions: Positions, choice: Ints, new_positions: Positions, new_choice: Ints
    ) -> Floats:
        """The investment with one turbine added, for each of many candidates."""
        total = self.turbine_cost(positions, choice).sum() + self.turbine_cost(new_positions, new_choice)
        to_turbines_m = distances(positions, new_positions)
        for tree_cost in self.tree_costs:
            total += tree_cost.price_per_m * length_with_node_added(
                tree_cost.tree(positions), to_turbines_m, tree_cost.to_root_m(new_positions)
            )
        distance_m = self.grid_connection.distance_m(positions).min(axis=1, keepdims=True, initial=np.inf)
        distance_m = np.minimum(distance_m, self.grid_connection.distance_m(new_positions))
        power_kw = self.rated_kw[choice].sum() + self.rated_kw[new_choice]
        return floats(total + self.grid_connection.cost(distance_m, power_kw))

    def tree_lengths(self, positions: Positions, choice: Ints) -> TreeLengths:
        children, parents, prices, root_links = [], [], [], []
        for tree_cost in self.tree_costs:
            parent = tree_cost.tree(positions).parent
            child = np.flatnonzero(parent != ROOT)
            children.append(child)
            parents.append(parent[child])
            prices.append(np.full(len(child), tree_cost.price_per_m))
            if tree_cost.root is not None:
                root_links.append((np.flatnonzero(parent == ROOT), tree_cost.root, tree_cost.price_per_m))
        grid, distance_m = self.grid_connection, self.grid_connection.distance_m(positions)
        used = grid.used(distance_m.min(axis=1, keepdims=True), self.rated_kw[choice].sum(keepdims=True))
        for line in np.flatnonzero(used).tolist():
            nearest = distance_m[line].argmin(keepdims=True)
            root_links.append((nearest, grid.grid_lines[line], grid.price_per_m))
        return TreeLengths(
            np.concatenate(children), np.concatenate(parents), np.concatenate(prices), root_links
        )
