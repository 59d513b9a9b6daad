"""Simulated annealing over candidate positions, for sites where the wind or the costs are not uniform.

The method is that of Kirkpatrick and others (1983), with geometric cooling. Wake losses are added pair by
pair from one table of offsets, so a move evaluates every candidate at once in microseconds. That sum is
approximate: it finds the right cells and leaves the rest to the local search.
"""

import numpy as np

from calc.arrays import Floats, Ints
from calc.geometry.complex_points import Positions, distances
from calc.geometry.spanning_tree import minimum_spanning_tree
from calc.layout.problem import Layout, LayoutProblem
from calc.layout.site_screening import SiteScreening

# Values and temperatures are in units of `LayoutProblem.turbine_kwh`. These settings are our own choice.
_CANDIDATES = 1_200
_MOVES_PER_TURBINE = 40
_FINAL_TEMPERATURE = 5e-4
_SPACING_WEIGHT = 0.25
_EXCESS_WEIGHT = 1.0
_MAX_CHECK_POINTS = 24
_MAX_OFFSET_STEPS = 100


class Annealer:
    """Moves the turbines of a layout among candidates, all with one choice of model and height."""

    def __init__(
        self,
        problem: LayoutProblem,
        screening: SiteScreening,
        random: np.random.Generator,
        start: Layout,
        choice: int,
    ) -> None:
        self.problem, self.random = problem, random
        self.candidates = np.append(start.positions, np.unique(screening.sample(random, _CANDIDATES)))
        self.choice = np.full(len(self.candidates), choice, dtype=np.intp)
        self.chosen = np.arange(len(start))
        self.spacing_m = float(problem.spacing_m(self.choice[:1], self.choice[:1])[0, 0])
        aep_tables, cost_model = problem.aep_tables, problem.cost_model
        self.gross = (
            aep_tables.unwaked_kwh[choice, aep_tables.cells.index(self.candidates)] / problem.turbine_kwh
        )
        self.unwaked_value = self.gross - problem.placement_violation(self.candidates, self.choice)
        self.tree_costs: list[tuple[float, Floats | None]] = []
        if cost_model and (per_cost := problem.cost_in_kwh(start) / problem.turbine_kwh):
            self.unwaked_value -= per_cost * cost_model.turbine_cost(self.candidates, self.choice)
            self.tree_costs = [
                (per_cost * tree.price_per_m, tree.to_root_m(self.candidates))
                for tree in cost_model.tree_costs
            ]
        self.shares = self._critical_shares(len(start))
        self._tabulate_pair_losses()

    def anneal(self, start_temperature: float) -> tuple[Positions, Ints]:
        """Cool from `start_temperature`, moving one turbine at a time.

        Each move samples the Boltzmann distribution over the candidates, as the maximum of their values
        plus Gumbel noise. The acceptance rule of Metropolis and others (1953) then corrects for the error
        in the estimated cost of tracks and cables.
        """
        count, random = len(self.chosen), self.random
        apart_m = distances(self.candidates[self.chosen], self.candidates)
        pair_cost = np.array(
            [self._pair_cost(candidate, row) for candidate, row in zip(self.chosen, apart_m, strict=True)]
        )
        net_value = self.unwaked_value - pair_cost.sum(axis=0)
        receiver_load = self.shares[:, self.chosen].sum(axis=1)
        tree_cost = self._tree_cost(self.chosen)
        gumbel = random.gumbel(size=20 * len(self.candidates))
        for move, temperature in enumerate(
            np.geomspace(start_temperature, _FINAL_TEMPERATURE, _MOVES_PER_TURBINE * count)
        ):
            turbine = move % count
            if not turbine and self.problem.out_of_time():
                break
            old, own_row = self.chosen[turbine], apart_m[turbine].copy()
            apart_m[turbine] = 1e9 if count > 1 else 0.0
            estimate = self._estimated_tree_cost(apart_m.min(axis=0))
            value = net_value + pair_cost[turbine] - estimate
            if len(receiver_load):
                loudest = (self.shares + (receiver_load - self.shares[:, old])[:, None]).max(axis=0)
                value -= _EXCESS_WEIGHT * np.maximum(loudest, 1.0)
            first = random.integers(len(gumbel) - len(value))
            new = (value + temperature * gumbel[first : first + len(value)]).argmax()
            self.chosen[turbine] = new
            new_tree_cost = tree_cost if new == old else self._tree_cost(self.chosen)
            # The estimate knows only the nearest neighbour.
            estimate_error = new_tree_cost - tree_cost - (estimate[new] - estimate[old])
            if new == old or estimate_error > temperature * random.exponential():
                self.chosen[turbine], apart_m[turbine] = old, own_row
                continue
            tree_cost, apart_m[turbine] = new_tree_cost, np.abs(self.candidates - self.candidates[new])
            new_pair_cost = self._pair_cost(new, apart_m[turbine])
            net_value += pair_cost[turbine] - new_pair_cost
            pair_cost[turbine] = new_pair_cost
            receiver_load += self.shares[:, new] - self.shares[:, old]
        return self.candidates[self.chosen], self.choice[self.chosen]

    def _pair_cost(self, candidate: int | np.intp, apart_m: Floats) -> Floats:
        """What a turbine on this candidate and one on each other candidate would cost each other."""
        offset = self.slot - self.slot[candidate]
        wakes = self.gross * self.losses.take(self.middle - offset)
        wakes += self.gross[candidate] * self.losses.take(self.middle + offset)
        shortfall = np.maximum(self.spacing_m - apart_m, 0.0) / self.problem.diameter_m
        return np.asarray(wakes + _SPACING_WEIGHT * shortfall**2)

    def _tabulate_pair_losses(self) -> None:
        """The share of its energy that a turbine loses to another, on a grid of offsets from it."""
        candidates = self.candidates - complex(self.candidates.real.min(), self.candidates.imag.min())
        step_m = max(
            self.problem.diameter_m / 3, max(candidates.real.max(), candidates.imag.max()) / _MAX_OFFSET_STEPS
        )
        column, row = (np.round(part / step_m).astype(np.intp) for part in (candidates.real, candidates.imag))
        east, north = np.arange(-column.max(), column.max() + 1), np.arange(-row.max(), row.max() + 1)
        offsets = np.ravel(east + 1j * north[:, None]) * step_m
        self.losses = self.problem.aep_tables.pair_losses(
            self.candidates[self.chosen], int(self.choice[0]), offsets
        )
        self.slot, self.middle = row * len(east) + column, len(offsets) // 2

    def _critical_shares(self, count: int) -> Floats:
        """By [check point, candidate], for some of the check points whose limit the farm could exceed."""
        if not self.problem.has_receivers:
            return np.empty((0, len(self.candidates)))
        shares = self.problem.receiver_shares(self.candidates, self.choice).T
        shares = shares[shares.max(axis=1) * count > 1]
        # Those that the farm loads most as it stands, and ever fewer of the others.
        loudest = np.argsort(-shares[:, self.chosen].sum(axis=1))
        ranks = np.unique(np.geomspace(1, max(len(shares), 1), _MAX_CHECK_POINTS).round().astype(np.intp)) - 1
        return np.ascontiguousarray(shares[loudest[ranks]] if len(shares) > _MAX_CHECK_POINTS else shares)

    def _estimated_tree_cost(self, nearest_m: Floats) -> Floats:
        """The cost of linking each candidate to its nearest turbine or to the tree's root."""
        estimate = np.zeros(len(nearest_m))
        for price, to_root_m in self.tree_costs:
            estimate += price * (nearest_m if to_root_m is None else np.minimum(nearest_m, to_root_m))
        return estimate

    def _tree_cost(self, chosen: Ints) -> float:
        """The cost of tracks and cables, as minimum spanning trees."""
        between_m = distances(self.candidates[chosen], self.candidates[chosen])
        total = 0.0
        for price, to_root_m in self.tree_costs:
            tree = minimum_spanning_tree(between_m, None if to_root_m is None else to_root_m[chosen])
            total += price * float(tree.length_m.sum())
        return total
