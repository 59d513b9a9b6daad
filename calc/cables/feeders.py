"""Feeders: sets of turbines that share one cable into a substation, with their cost and their crossings.

A set of turbines is a bit mask, and so is a set of links. This is the search's inner loop, so it
works on plain lists and integers, which are quicker than NumPy at these sizes.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.cables.design_basis import DesignBasis
from calc.geometry.complex_points import positions_of
from calc.geometry.segments import intersects, norm, segments_of
from calc.geometry.visibility_graph import VisibilityGraph

SUBSTATION = -1
_MAX_CACHED_COSTS = 400_000
_JITTER_M = 0.02
_PATH_WEIGHT = 0.5
"""Where cost rises with load, a shallower tree than the shortest is tried too. The value is our own."""


@dataclass(slots=True)
class Feeder:
    """A tree whose first turbine, its root, joins the substation. Parents precede their children."""

    members: int
    turbines: list[int]
    parents: list[int]
    subtrees: list[int]
    """For each turbine, the set of it and those downstream."""
    cost: float
    load_kw: float
    gate: int
    links: int
    """The links between turbines; `gate` is the one to the substation."""


def members_of(mask: int) -> list[int]:
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return found


class _PriceCache(dict[float, float]):
    """The cost of a metre by the load on it in kW, computed on first use."""

    def __init__(self, price_per_m: Callable[[float], float]) -> None:
        self._price_per_m = price_per_m

    def __missing__(self, load_kw: float) -> float:
        self[load_kw] = price = self._price_per_m(load_kw)
        return price


class _CandidateLinks:
    """Gives each link a bit when it is first used, and keeps the set of links that it crosses."""

    def __init__(self, points: Floats, graph: VisibilityGraph) -> None:
        # A slight shift decides, always in the same way, whether links that run in line cross.
        self._points = points + np.random.default_rng(0).uniform(-_JITTER_M, _JITTER_M, points.shape)
        self._graph = graph
        self._bits: dict[tuple[int, int], int] = {}
        self._segments = np.empty((0, 2, 2))
        self._link_of_segment = np.empty((0, 3), dtype=np.intp)
        self._crossed: dict[int, int] = {}

    def bit(self, one: int, other: int) -> int:
        key = (one, other) if one < other else (other, one)
        return self._bits.get(key) or self._add(key)

    def crossed_by(self, bit: int) -> int:
        return self._crossed[bit]

    def _add(self, ends: tuple[int, int]) -> int:
        number = len(self._bits)
        bit = self._bits[ends] = 1 << number
        segments = segments_of([self._graph.route(*self._points[list(ends)])])
        hit = np.any([intersects(start, end[None], self._segments)[0] for start, end in segments], axis=0)
        self._crossed[bit] = 0
        for other, *other_ends in self._link_of_segment[hit].tolist():
            if not set(ends) & set(other_ends):
                self._crossed[bit] |= 1 << other
                self._crossed[1 << other] |= bit
        self._segments = np.concatenate([self._segments, segments])
        self._link_of_segment = np.concatenate([self._link_of_segment, [(number, *ends)] * len(segments)])
        return bit


class FeederProblem:
    """The capacitated minimum spanning tree problem of Esau and Williams (1966), for fixed positions.

    Here a link's cost also depends on its load, and crossings are penalised. A feeder's link to the
    substation is its gate, and goes to the substation nearest to its root.
    """

    def __init__(
        self, xy: Floats, rated_kw: Floats, distance_m: Floats, substations: Floats, basis: DesignBasis
    ) -> None:
        self.substations = substations
        substations = basis.visibility_graph.nearest_free_points(substations)
        to_substations_m = basis.visibility_graph.lengths(substations, xy)
        substation_of = to_substations_m.argmin(axis=0)
        self.count = len(xy)
        self.substation_of: list[int] = substation_of.tolist()
        self.rated_kw: list[float] = rated_kw.tolist()
        self.distance_m: list[list[float]] = distance_m.tolist()
        self.to_substation_m: list[float] = to_substations_m.min(axis=0).tolist()
        self.prices = _PriceCache(basis.price_per_m)
        self.links = _CandidateLinks(np.vstack([xy, substations]), basis.visibility_graph)
        by_distance = np.argsort(distance_m - np.eye(len(xy)), kind="stable")
        self.nearest: list[list[int]] = by_distance[:, 1:].tolist()
        self.from_substation = xy - substations[substation_of]
        self._positions: list[complex] = positions_of(xy).tolist()
        self._substation_positions: list[complex] = positions_of(substations[substation_of]).tolist()
        self._cost_cache: dict[int, float] = {0: 0.0}
        min_kw = min(self.rated_kw)
        self.is_tapered = self.prices[basis.capacity_kw] > 1.05 * self.prices[min_kw]
        self._path_weights = (0.0, _PATH_WEIGHT) if self.is_tapered else (0.0,)
        gaps_m = [self.distance_m[turbine][near[0]] for turbine, near in enumerate(self.nearest) if near]
        self.spacing_m = max(float(np.median(gaps_m or norm(self.from_substation))), 1.0)

    def cost(self, members: int) -> float:
        """The cost of the tree that `spanning_tree` gives a set of turbines."""
        cost = self._cost_cache.get(members)
        if cost is None:
            if len(self._cost_cache) > _MAX_CACHED_COSTS:
                self._cost_cache = {0: 0.0}
            cost = self._cost_cache[members] = min(self.tree_cost(*tree) for tree in self._trees(members))
        return cost

    def spanning_tree(self, members: int) -> tuple[list[int], list[int]]:
        """A cheap tree, fed at the turbine nearest to a substation: its turbines and the parent of each."""
        trees = self._trees(members)
        return trees[0] if len(trees) == 1 else min(trees, key=lambda tree: self.tree_cost(*tree))

    def _trees(self, members: int) -> list[tuple[list[int], list[int]]]:
        others = members_of(members)
        root = min(others, key=self.to_substation_m.__getitem__)
        others.remove(root)
        return [self._prim(root, others.copy(), path_weight) for path_weight in self._path_weights]

    def _prim(self, current: int, unvisited: list[int], path_weight: float) -> tuple[list[int], list[int]]:
        """The minimum spanning tree of Prim (1957), where `path_weight` is 0.

        Otherwise a link also pays that share of its parent's path to the root: at 1, a shortest-path tree.
        """
        turbines, parents, path_cost_m = [current], [SUBSTATION], {current: 0.0}
        row = self.distance_m[current]
        key_m = [row[turbine] for turbine in unvisited]
        best_parent = [current] * len(unvisited)
        while unvisited:
            index = key_m.index(min(key_m))
            current, parent = unvisited.pop(index), best_parent.pop(index)
            del key_m[index]
            turbines.append(current)
            parents.append(parent)
            row = self.distance_m[current]
            extra_m = path_cost_m[current] = path_cost_m[parent] + path_weight * row[parent]
            for index, turbine in enumerate(unvisited):
                if row[turbine] + extra_m < key_m[index]:
                    key_m[index], best_parent[index] = row[turbine] + extra_m, current
        return turbines, parents

    def tree_cost(self, turbines: list[int], parents: list[int]) -> float:
        load_kw, prices, distance_m = self.rated_kw.copy(), self.prices, self.distance_m
        cost = 0.0
        for index in range(len(turbines) - 1, 0, -1):
            turbine, parent = turbines[index], parents[index]
            cost += distance_m[turbine][parent] * prices[load_kw[turbine]]
            load_kw[parent] += load_kw[turbine]
        return cost + self.to_substation_m[turbines[0]] * prices[load_kw[turbines[0]]]

    def gate(self, turbine: int) -> int:
        """The bit of the link from a turbine to its substation."""
        return self.links.bit(turbine, self.count + self.substation_of[turbine])

    def feeder(self, turbines: list[int], parents: list[int]) -> Feeder:
        subtree = {turbine: 1 << turbine for turbine in turbines}
        links = 0
        for turbine, parent in zip(turbines[:0:-1], parents[:0:-1], strict=True):
            subtree[parent] |= subtree[turbine]
            links |= self.links.bit(turbine, parent)
        root = turbines[0]
        return Feeder(
            members=subtree[root],
            turbines=turbines,
            parents=parents,
            subtrees=list(subtree.values()),
            cost=self.tree_cost(turbines, parents),
            load_kw=sum(map(self.rated_kw.__getitem__, turbines)),
            gate=self.gate(root),
            links=links,
        )

    def detours(self, feeder: Feeder, others: list[Feeder]) -> list[tuple[Feeder, float]]:
        """The feeders that this one crosses, each with our own rough estimate of the detour's cost."""
        crossing_gate, crossing_links = self.links.crossed_by(feeder.gate), 0
        for turbine, parent in zip(feeder.turbines[1:], feeder.parents[1:], strict=True):
            crossing_links |= self.links.crossed_by(self.links.bit(turbine, parent))
        found = []
        for other in others:
            cost = 0.0
            if crossing_links & other.links or crossing_gate & other.gate:
                cost += 2 * self.spacing_m * self.prices[feeder.load_kw]
            if crossing_gate & other.links:
                cost += self._detour_cost(feeder, other)
            if crossing_links & other.gate:
                cost += self._detour_cost(other, feeder)
            if cost:
                found.append((other, cost))
        return found

    def _detour_cost(self, feeder: Feeder, obstacle: Feeder) -> float:
        """The extra cost of routing a feeder's gate round another's turbines, on the shorter side."""
        start, end = self._substation_positions[feeder.turbines[0]], self._positions[feeder.turbines[0]]
        straight_m = abs(end - start) or 1.0
        extra_m = [0.0, 0.0]
        for turbine in obstacle.turbines:
            position = self._positions[turbine]
            relative = (position - start) * (end - start).conjugate() / straight_m
            if relative.real < straight_m:
                side = relative.imag > 0
                extra_m[side] = max(extra_m[side], abs(position - start) + abs(end - position) - straight_m)
        # Where all that is in the way lies on one side, the obstacle curves round the feeder's end.
        shorter_m = min(extra_m) if min(extra_m) > 0 else min(max(extra_m), self.spacing_m)
        return (shorter_m + 0.02 * self.spacing_m) * self.prices[feeder.load_kw]
