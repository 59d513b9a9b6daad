"""A genetic algorithm over a small population of locally optimal layouts.

With local search on every child it is a memetic algorithm, in the term of Moscato (1989). It is a
heuristic, and proves neither optimality nor infeasibility. Its settings are our own choice.
"""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from calc.arrays import floats
from calc.geometry.complex_points import distances
from calc.layout.offspring import OffspringTask, make_offspring
from calc.layout.problem import Layout, LayoutProblem
from calc.layout.site_screening import SiteScreening

# Runs tasks and gives their layouts in the same order, here or in other processes.
OffspringMap = Callable[[Sequence[OffspringTask]], Iterable[Layout]]

_POPULATION_SIZE = 8
GENERATION_SIZE = 8
_MAX_GENERATIONS = 300
# A gain smaller than this share of the farm's energy does not renew the search's patience.
_MIN_IMPROVEMENT = 2e-4
# With a time limit, the search ends early once so many restarts have reached the same best.
_AGREEING_STARTS = 4
_SIMILARITY_THRESHOLD = 0.75


class GeneticSearch:
    """The layouts found depend on the seed alone, not on the workers, until time runs out.

    `elite` holds the best distinct layouts over all restarts, the best first.
    """

    def __init__(
        self,
        problem: LayoutProblem,
        screening: SiteScreening,
        seed: int,
        patience: int,
        own: Layout | None = None,
    ) -> None:
        self.problem, self.screening = problem, screening
        self.seed, self.patience, self.own = seed, patience, own
        self.random = np.random.default_rng(seed)
        self.evaluated = 0
        self.stall_generations = 0
        self.elite: list[Layout] = []
        self._population: list[Layout] = []
        self._tried: Counter[str] = Counter()
        self._admitted: Counter[str] = Counter()

    @property
    def best(self) -> Layout:
        return self.elite[0]

    def run(self, workers: OffspringMap | None = None) -> Iterator[None]:
        """Search to the end, pausing after each new layout so that the caller may report or stop."""
        workers = workers or functools.partial(
            map, functools.partial(make_offspring, self.problem, self.screening)
        )
        agreeing = 0
        while agreeing < _AGREEING_STARTS:
            before = self.best if self.elite else None
            yield from self._evolve(workers, first=before is None)
            if self.problem.out_of_time() or np.isinf(self.problem.deadline):
                return
            if before is not None and self._improves_on(self.best, before):
                agreeing = 0
            agreeing += not self._improves_on(self.best, self._population[0])

    def _evolve(self, workers: OffspringMap, first: bool) -> Iterator[None]:
        """One population, from its first generation until it stalls."""
        self._population, self.stall_generations = [], 0
        yield from self._generation(workers, self._initial_plans(first))
        incumbent, refined = self._population[0], None
        for _ in range(_MAX_GENERATIONS):
            if self.stall_generations >= self.patience or self.problem.out_of_time():
                return
            plans = [self._plan() for _ in range(GENERATION_SIZE)]
            if refined is not self._population[0]:
                refined = self._population[0]
                plans[-1] = ("refine", (refined,))
            yield from self._generation(workers, plans)
            self.stall_generations += 1
            if self._improves_on(self._population[0], incumbent):
                incumbent, self.stall_generations = self._population[0], 0

    def _initial_plans(self, first: bool) -> list[tuple[str, tuple[Layout, ...]]]:
        own = [("warm_start", (self.own,))] if self.own is not None and first else []
        like = () if first else (self.best,)
        # Greedy construction gives a feasible layout soonest, unless the farm is large.
        pair = [("greedy_construction", ()), ("lattice", like)][:: 1 if self.problem.min_count <= 40 else -1]
        rest = [
            ("lattice" if self.problem.only_wakes or n % 3 == 2 else "anneal_random", like)
            for n in range(GENERATION_SIZE - 2)
        ]
        return [*own, pair[0], *rest, pair[1]]

    def _plan(self) -> tuple[str, tuple[Layout, ...]]:
        """An operator, drawn by its success so far, and its parents, by rank-based roulette selection."""
        problem = self.problem
        operators = ["lattice", "greedy_construction", "crossover", "remove_and_reinsert", "perturb"]
        operators += ["reanneal"] * (
            0 if problem.only_wakes else 3 if problem.aep_tables.cells.count > 1 else 1
        )
        operators += ["mutate_count"] * (problem.min_count < problem.max_count)
        operators += ["mutate_choice"] * (problem.choices > 1)
        success = floats(
            [(self._admitted[operator] + 1) / (self._tried[operator] + 3) for operator in operators]
        )
        operator = operators[self.random.choice(len(operators), p=success / success.sum())]
        weight = 1 / np.arange(1.0, len(self._population) + 1)
        count = {"greedy_construction": 0, "crossover": 2}.get(operator, 1)
        parents = self.random.choice(len(weight), count, replace=count > len(weight), p=weight / weight.sum())
        return operator, tuple(self._population[parent] for parent in parents)

    def _generation(
        self, workers: OffspringMap, plans: list[tuple[str, tuple[Layout, ...]]]
    ) -> Iterator[None]:
        tasks = [
            OffspringTask(operator, parents, (self.seed, self.evaluated + n))
            for n, (operator, parents) in enumerate(plans)
        ]
        for task, child in zip(tasks, workers(tasks), strict=True):
            self.evaluated += 1
            self._tried[task.operator] += 1
            previous, self._population = self._population, self._with_replacement(self._population, child)
            if any(member is child for member in self._population):
                self._admitted[task.operator] += all(
                    self._improves_on(child, similar) for similar in self._similar(previous, child)
                )
            self.elite = self._with_replacement(self.elite, child)
            yield
            if self.problem.out_of_time() and self.best.feasible:
                return

    def _with_replacement(self, members: list[Layout], child: Layout) -> list[Layout]:
        """The members with the child. It competes with similar ones first (crowding), for diversity."""
        similar = self._similar(members, child)
        if any(member.rank <= child.rank for member in similar):
            return members
        others = [member for member in members if not any(member is other for other in similar)]
        return sorted([*others, child], key=lambda layout: layout.rank)[:_POPULATION_SIZE]

    def _similar(self, members: list[Layout], child: Layout) -> list[Layout]:
        def is_similar(member: Layout) -> bool:
            shared = (distances(member.positions, child.positions) < self.problem.diameter_m).any(axis=1)
            return len(member) == len(child) and bool(shared.mean() >= _SIMILARITY_THRESHOLD)

        return [member for member in members if is_similar(member)]

    def _improves_on(self, layout: Layout, other: Layout) -> bool:
        """Whether a layout is better than another by enough to matter."""
        if layout.violation or other.violation:
            return layout.violation < 0.9 * other.violation
        threshold = self.problem.value(
            floats(other.energy_kwh * (1 + _MIN_IMPROVEMENT)),
            floats(other.investment),
            self.problem.rated_kw[other.choice].sum(),
        )
        return layout.value > max(float(threshold), other.value + 1e-9 * abs(other.value))
