"""The genetic operators: each makes one layout, from nothing or from parents, and optimises it locally.

The operators' probabilities and step sizes are our own choice.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from calc.arrays import Ints
from calc.geometry.complex_points import Positions, distances, normal_steps
from calc.layout.annealing import Annealer
from calc.layout.lattices import Lattices, LatticeStyle
from calc.layout.local_search import local_search, local_search_in_cells
from calc.layout.moves import TurbineMoves
from calc.layout.problem import Layout, LayoutProblem, best_of
from calc.layout.site_screening import SiteScreening

Genes = tuple[Positions, Ints]

_LATTICE_TRIALS = 100
_STYLES: tuple[LatticeStyle, ...] = ("spread", "perimeter", "compact")
_MOVES_PER_SWEEP = 8
_START_TEMPERATURE = 0.04
_REFINE_PRECISION = 100.0


@dataclass(frozen=True)
class OffspringTask:
    """One task of the search. Its result depends on nothing else, so any process may run it.

    `operator` names a method of `GeneticOperators`.
    """

    operator: str
    parents: tuple[Layout, ...]
    seed: tuple[int, ...]


def make_offspring(problem: LayoutProblem, screening: SiteScreening, task: OffspringTask) -> Layout:
    child: Layout = getattr(GeneticOperators(problem, screening, task.seed), task.operator)(*task.parents)
    return child


class GeneticOperators:
    def __init__(self, problem: LayoutProblem, screening: SiteScreening, seed: tuple[int, ...]) -> None:
        self.problem, self.screening = problem, screening
        self.random = np.random.default_rng(seed)
        self.moves = TurbineMoves(problem, screening, self.random)

    def greedy_construction(self) -> Layout:
        """Turbines added one by one, each where it does best."""
        empty_farm = np.empty(0, dtype=complex), np.empty(0, dtype=np.intp)
        built = self.moves.resize(
            self.problem.score(*self.moves.fit_count(*empty_farm, self.problem.min_count))
        )
        return self.improve(built)

    def lattice(self, like: Layout | None = None) -> Layout:
        """A lattice, of about the number and the kind of turbines of a good layout."""
        problem, random = self.problem, self.random
        count, choice = self._count_and_choice(like)
        only_wakes = problem.only_wakes
        style = _STYLES[random.choice(3, p=(0.85, 0.15, 0.0) if only_wakes else (0.3, 0.05, 0.65))]
        trials = _LATTICE_TRIALS if only_wakes else _LATTICE_TRIALS // 3
        return self.improve(
            Lattices(problem, self.screening, count, choice, style).best(random, trials), wake_expansion=1.0
        )

    def anneal_random(self, like: Layout | None = None) -> Layout:
        """Turbines at random, annealed."""
        count, choice = self._count_and_choice(like)
        start = self.problem.score(
            self.screening.sample(self.random, count), np.full(count, choice, dtype=np.intp)
        )
        return self._annealed(start, choice, _START_TEMPERATURE)

    def reanneal(self, parent: Layout) -> Layout:
        """The parent, perhaps with one turbine more, annealed from a random temperature."""
        if len(parent) < self.problem.max_count and self.random.random() < 0.4:
            parent = self.problem.score(*self.moves.add(parent.positions, parent.choice, relaxed=True))
        return self._annealed(
            parent, int(self.random.choice(parent.choice)), _START_TEMPERATURE / 8 ** self.random.random()
        )

    def crossover(self, first: Layout, second: Layout) -> Layout:
        """One parent's turbines on one side of a random line, and the other's beyond it."""
        pivot, rotation = self.random.choice(first.positions), np.exp(2j * np.pi * self.random.random())
        from_first = ((first.positions - pivot) * rotation).real >= 0
        from_second = ((second.positions - pivot) * rotation).real < 0
        gap_m = distances(second.positions, first.positions[from_first])
        spacing_m = self.problem.spacing_m(second.choice, first.choice[from_first])
        from_second &= (gap_m > spacing_m / 2).all(axis=1)
        positions = np.append(first.positions[from_first], second.positions[from_second])
        choice = np.append(first.choice[from_first], second.choice[from_second])
        return self.improve(
            self.problem.score(*self.moves.fit_count(positions, choice, self._clamped_count(len(positions))))
        )

    def remove_and_reinsert(self, parent: Layout) -> Layout:
        """A few turbines, neighbours or not, taken out and put back elsewhere."""
        random = self.random
        order = random.permutation(len(parent))
        if random.random() < 0.5:
            order = np.abs(parent.positions - parent.positions[order[0]]).argsort()
        kept = order[random.integers(1, 5) :]
        genes = parent.positions[kept], parent.choice[kept]
        if len(kept) and self.problem.aep_tables.cells.count == 1 and random.random() < 0.5:
            spread = local_search(self.problem, self.problem.score(*genes), precision=0.1)
            genes = spread.positions, spread.choice
        return self._reinserted(genes, len(parent))

    def perturb(self, parent: Layout) -> Layout:
        """Every turbine displaced at random, and the whole perhaps rotated a little."""
        random, positions = self.random, parent.positions
        centre = positions.mean()
        positions = centre + (positions - centre) * np.exp(1j * random.normal(0, 0.1) * random.integers(2))
        positions += self.problem.diameter_m * random.uniform(0.1, 0.8) * normal_steps(random, len(positions))
        return self.improve(
            self.problem.score(positions, parent.choice), wake_expansion=random.uniform(1, 1.6)
        )

    def mutate_count(self, parent: Layout) -> Layout:
        """One turbine more or fewer; the others make room, or spread out."""
        step = 1 if self.random.random() < 0.6 else -1
        if self._clamped_count(len(parent) + step) == len(parent):
            step = -step
        return self._reinserted((parent.positions, parent.choice), self._clamped_count(len(parent) + step))

    def mutate_choice(self, parent: Layout) -> Layout:
        """Another model or height, for one turbine, for some or for all."""
        random = self.random
        changed = random.random(len(parent)) < random.choice([0.0, 0.4, 1.0])
        changed[random.integers(len(parent))] = True
        choice = np.where(changed, random.integers(self.problem.choices), parent.choice).astype(np.intp)
        return self.improve(self.problem.score(parent.positions, choice))

    def warm_start(self, given: Layout) -> Layout:
        """The user's own layout, repaired and improved."""
        genes = self.moves.fit_count(given.positions, given.choice, self._clamped_count(len(given)))
        return best_of(given, self.improve(self.problem.score(*genes)))

    def refine(self, layout: Layout) -> Layout:
        """More relocations, and a local search with a tight tolerance."""
        layout = self.moves.sweep(layout, 4 * _MOVES_PER_SWEEP)
        return best_of(layout, local_search_in_cells(self.problem, layout, _REFINE_PRECISION))

    def improve(self, layout: Layout, wake_expansion: float | None = None) -> Layout:
        """Local search, then moves of single turbines, then local search within the cells.

        Given `wake_expansion`, the first local search may cross cells.
        """
        problem, moves = self.problem, self.moves
        if wake_expansion is None and problem.aep_tables.cells.count > 1:
            optimised = local_search_in_cells(problem, layout, precision=0.3)
        else:
            optimised = local_search(
                problem, layout, (wake_expansion, 1.0) if wake_expansion and wake_expansion > 1 else (1.0,)
            )
        moved = moves.resize(moves.sweep(optimised, _MOVES_PER_SWEEP))
        return best_of(layout, moved, local_search_in_cells(problem, moved))

    def _count_and_choice(self, like: Layout | None) -> tuple[int, int]:
        """A number of turbines and a choice: near those of a good layout, or else as many as may fit."""
        problem, random = self.problem, self.random
        choice = int(random.integers(problem.choices))
        if like is not None:
            choice = int(random.choice(like.choice)) if random.random() < 0.6 else choice
            return self._clamped_count(len(like) + int(random.integers(-1, 3))), choice
        spacing_m = problem.spacing_diameters * problem.rotor_diameter_m[choice]
        unit_cost = max(problem.cost_model.unit_cost[choice, 0], 1.0) if problem.cost_model else 1.0
        upper_bound = min(
            (1 + np.sqrt(self.screening.feasible_area_m2) / spacing_m) ** 2,
            problem.max_power_kw / problem.rated_kw[choice],
            problem.max_investment / unit_cost,
        )
        return self._clamped_count(int(upper_bound)), choice

    def _annealed(self, start: Layout, choice: int, start_temperature: float) -> Layout:
        annealer = Annealer(self.problem, self.screening, self.random, start, choice)
        return self.improve(self.problem.score(*annealer.anneal(start_temperature)))

    def _reinserted(self, genes: Genes, count: int) -> Layout:
        relaxed = self.random.random() < 0.5
        while len(genes[0]) < count:
            genes = self.moves.add(*genes, relaxed)
        return self.improve(self.problem.score(*self.moves.fit_count(*genes, count)))

    def _clamped_count(self, count: int) -> int:
        return min(max(count, self.problem.min_count), self.problem.max_count)
