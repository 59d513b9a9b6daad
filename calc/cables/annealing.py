"""Partitions the turbines into feeders by simulated annealing, after Kirkpatrick and others (1983).

A move transfers a turbine or a subtree to a neighbouring feeder, perhaps in a swap, or makes it a feeder
of its own. Capacity is a soft constraint, whose penalty adapts to how often it is broken: that lets
turbines pass through full feeders. Only feasible solutions are kept. There is no proof of optimality.

The moves, their probabilities and all the constants are our own choices; scripts/benchmarks/cables.py
measures the outcome.
"""

import math
import random
from collections.abc import Callable

import numpy as np

from calc.cables.feeders import Feeder, FeederProblem, members_of

MOVES_PER_STEP = 250
"""Moves at each temperature."""
_NEIGHBOURS = 8
_INITIAL_TEMPERATURE, _FINAL_TEMPERATURE = 0.25, 0.02
"""Temperatures, as shares of the cost of a typical link."""
_TARGET_FEASIBLE_SHARE = 0.25
_PART_TURBINES, _MOVES_PER_TURBINE_OF_PART = 40, 500

Schedule = Callable[[int], float]
"""From the moves made, how far along a search is; it ends at 1."""


def sweep(problem: FeederProblem, capacity_kw: float) -> list[int]:
    """An initial partition, as bit masks, by the sweep heuristic of Gillett and Miller (1974).

    It takes each substation's turbines in order of bearing, and fills one feeder after another.
    """
    bearing = np.arctan2(problem.from_substation[:, 1], problem.from_substation[:, 0])
    partition: list[int] = []
    for substation in sorted(set(problem.substation_of)):
        by_bearing = [
            turbine
            for turbine in np.argsort(bearing).tolist()
            if problem.substation_of[turbine] == substation
        ]
        widest_gap = int(np.diff(bearing[by_bearing], prepend=bearing[by_bearing[-1]] - 2 * np.pi).argmax())
        starts = [(widest_gap + shift) % len(by_bearing) for shift in range(4)]
        partitions = [
            _fill_feeders(by_bearing[start:] + by_bearing[:start], problem, capacity_kw) for start in starts
        ]
        partition += min(partitions, key=lambda masks: sum(map(problem.cost, masks)))
    return partition


def _fill_feeders(turbines: list[int], problem: FeederProblem, capacity_kw: float) -> list[int]:
    masks, load_kw = [0], 0.0
    for turbine in turbines:
        if load_kw + problem.rated_kw[turbine] > capacity_kw:
            masks, load_kw = [*masks, 0], 0.0
        masks[-1] |= 1 << turbine
        load_kw += problem.rated_kw[turbine]
    return masks


class FeederAnnealing:
    """The state of one search. `best` is the cheapest feasible solution so far, detours included."""

    def __init__(self, problem: FeederProblem, capacity_kw: float, partition: list[int], seed: int) -> None:
        self.problem = problem
        self._random = random.Random(seed).random
        self._unit_kw = sum(problem.rated_kw) / problem.count
        self._equal_ratings = len(set(problem.rated_kw)) == 1
        self._capacity_kw = (
            capacity_kw // self._unit_kw * self._unit_kw + 1e-6 if self._equal_ratings else capacity_kw
        )
        self._link_cost = (
            problem.spacing_m * problem.prices[min(capacity_kw, problem.count * self._unit_kw) / 2]
        )
        self._overload_penalty = self._link_cost
        self._neighbours = [neighbours[:_NEIGHBOURS] for neighbours in problem.nearest]
        self._neighbour_masks = [
            sum(1 << turbine for turbine in neighbours) for neighbours in self._neighbours
        ]
        self._feeders: dict[int, Feeder] = {}
        self._feeder_of: dict[int, Feeder] = {}
        self._detours: dict[int, dict[int, float]] = {}
        self._cost = 0.0
        self._overloaded = 0
        self._movable = list(range(problem.count))
        self._fixed_members = 0
        for members in partition:
            feeder = problem.feeder(*problem.spanning_tree(members))
            self._add(feeder, problem.detours(feeder, list(self._feeders.values())))
        self.best, self.best_cost = list(self._feeders.values()), self._cost

    def run(self, schedule: Schedule, initial_temperature: float = _INITIAL_TEMPERATURE) -> list[Feeder]:
        """Cool geometrically. A move that adds Δ is accepted with probability exp(−Δ / T)."""
        moves = 0
        while self.problem.count > 1 and (done := schedule(moves)) < 1:
            temperature = (
                self._link_cost * initial_temperature * (_FINAL_TEMPERATURE / initial_temperature) ** done
            )
            feasible = 0
            for _ in range(MOVES_PER_STEP):
                self._try_move(-temperature * math.log(1 - self._random()))
                feasible += not self._overloaded
            self._overload_penalty *= 1.02 if feasible < _TARGET_FEASIBLE_SHARE * MOVES_PER_STEP else 0.98
            self._overload_penalty = min(
                max(self._overload_penalty, 0.1 * self._link_cost), 100 * self._link_cost
            )
            moves += MOVES_PER_STEP
        return self.best

    def run_by_parts(self, schedule: Schedule) -> list[Feeder]:
        """Anneal a few neighbouring feeders at a time while the others stay, and keep what improves.

        A large farm is seldom feasible all at once, and its gains in one place are undone in another.
        """
        moves, visits = 0, np.zeros(self.problem.count)
        while schedule(moves) < 1:
            self._return_to_best()
            self._movable = self._part_round(int(visits.argmin()))
            self._fixed_members = ~sum(1 << turbine for turbine in self._movable)
            visits[self._movable] += 1
            self._overload_penalty = self._link_cost
            self.run(lambda made: made / (_MOVES_PER_TURBINE_OF_PART * len(self._movable)))
            moves += _MOVES_PER_TURBINE_OF_PART * len(self._movable)
        return self.best

    def _part_round(self, centre: int) -> list[int]:
        """The turbines of the feeders nearest to one turbine."""
        members = 0
        for turbine in (centre, *self.problem.nearest[centre]):
            members |= self._feeder_of[turbine].members
            if members.bit_count() >= _PART_TURBINES:
                break
        return members_of(members)

    def _return_to_best(self) -> None:
        best = {feeder.members: feeder for feeder in self.best}
        for members in self._feeders.keys() - best.keys():
            self._remove(self._feeders[members])
        for members in best.keys() - self._feeders.keys():
            self._add(best[members], self.problem.detours(best[members], list(self._feeders.values())))

    def _try_move(self, threshold: float) -> None:
        """Draw a move, and make it if it adds less to the cost than the acceptance threshold."""
        draw, problem = self._random, self.problem
        turbine = self._movable[int(draw() * len(self._movable))]
        neighbours = self._neighbours[turbine]
        source = self._feeder_of[turbine]
        target = self._feeder_of[neighbours[int(draw() ** 1.5 * len(neighbours))]]
        if target.members & self._fixed_members:
            return
        moved = source.subtrees[source.turbines.index(turbine)] if draw() < 0.5 else 1 << turbine
        if source is target:
            if draw() > 0.05:
                return
            old, new_source, new_target = [source], source.members ^ moved, moved
            moved_kw, target_kw = self._load_kw(moved), 0.0
        else:
            swapped = self._draw_swap(source, target) if draw() < 0.7 else 0
            old = [source, target]
            new_source, new_target = source.members ^ moved | swapped, target.members ^ swapped | moved
            moved_kw, target_kw = self._load_kw(moved) - self._load_kw(swapped), target.load_kw
        overload = self._overload(source.load_kw - moved_kw) + self._overload(target_kw + moved_kw)
        for feeder in old:
            overload -= self._overload(feeder.load_kw)
            threshold += feeder.cost + sum(self._detours[feeder.members].values())
        if overload > 1.5 or new_source == target.members:
            return
        threshold -= overload * self._overload_penalty + problem.cost(new_source) + problem.cost(new_target)
        if threshold > 0:
            self._replace(old, [members for members in (new_source, new_target) if members], threshold)

    def _draw_swap(self, source: Feeder, target: Feeder) -> int:
        """A turbine of the target feeder, or its subtree; by preference one near the source feeder."""
        for _ in range(3):
            index = int(self._random() * len(target.turbines))
            if self._neighbour_masks[target.turbines[index]] & source.members:
                break
        return target.subtrees[index] if self._random() < 0.5 else 1 << target.turbines[index]

    def _load_kw(self, members: int) -> float:
        if self._equal_ratings:
            return members.bit_count() * self._unit_kw
        return sum(map(self.problem.rated_kw.__getitem__, members_of(members)))

    def _overload(self, load_kw: float) -> float:
        """In turbines; even a slight overload counts for half of one."""
        return max((load_kw - self._capacity_kw) / self._unit_kw, 0.5) if load_kw > self._capacity_kw else 0.0

    def _replace(self, old: list[Feeder], masks: list[int], threshold: float) -> None:
        """Put new feeders in place of old ones, unless their detours exceed the threshold."""
        threshold -= self._detours[old[0].members].get(old[-1].members, 0.0)
        others = [
            feeder for feeder in self._feeders.values() if feeder is not old[0] and feeder is not old[-1]
        ]
        new = []
        for members in masks:
            feeder = self.problem.feeder(*self.problem.spanning_tree(members))
            detours = self.problem.detours(feeder, others)
            threshold -= sum(cost for _, cost in detours)
            if threshold <= 0:
                return
            new.append((feeder, detours))
            others.append(feeder)
        for feeder in old:
            self._remove(feeder)
        for feeder, detours in new:
            self._add(feeder, detours)
        if not self._overloaded and self._cost < self.best_cost * (1 - 1e-9):
            self.best, self.best_cost = list(self._feeders.values()), self._cost

    def _add(self, feeder: Feeder, detours: list[tuple[Feeder, float]]) -> None:
        self._feeders[feeder.members] = feeder
        self._feeder_of.update(dict.fromkeys(feeder.turbines, feeder))
        self._detours[feeder.members] = {other.members: cost for other, cost in detours}
        for other, cost in detours:
            self._detours[other.members][feeder.members] = cost
        self._cost += feeder.cost + sum(cost for _, cost in detours)
        self._overloaded += feeder.load_kw > self._capacity_kw

    def _remove(self, feeder: Feeder) -> None:
        del self._feeders[feeder.members]
        for other, cost in self._detours.pop(feeder.members).items():
            del self._detours[other][feeder.members]
            self._cost -= cost
        self._cost -= feeder.cost
        self._overloaded -= feeder.load_kw > self._capacity_kw
