"""Neighbourhood moves that change one turbine at a time. Each evaluates many positions at once."""

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.geometry.complex_points import Positions, distances, normal_steps
from calc.layout.problem import Layout, LayoutProblem, best_of, share_violation
from calc.layout.site_screening import SiteScreening

# Our own choice.
_GLOBAL_TRIALS = 48
_ADJACENT_TRIALS = 24
_LOCAL_TRIALS = 24
_SAMPLES = 4 * _GLOBAL_TRIALS
_RELAXED_SPACING = 0.7


class TurbineMoves:
    """Adds, removes and relocates turbines at random, meeting the constraints where it can."""

    def __init__(self, problem: LayoutProblem, screening: SiteScreening, random: np.random.Generator) -> None:
        self.problem, self.screening, self.random = problem, screening, random

    def add(self, positions: Positions, choice: Ints, relaxed: bool = False) -> tuple[Positions, Ints]:
        """The turbines with one more, at the best of some random positions.

        If `relaxed`, it may violate noise limits and, a little, the spacing: the local search repairs that.
        """
        trials = self._trial_positions(positions, relaxed)
        return self._add_best(positions, choice, trials, self._choices_like(choice, len(trials)), relaxed)

    def remove(self, positions: Positions, choice: Ints) -> tuple[Positions, Ints]:
        """The turbines without the one with the largest violation or, if none has any, the lowest value."""
        worst = int(self.removal_priority(positions, choice).argmax())
        return np.delete(positions, worst), np.delete(choice, worst)

    def relocate(self, layout: Layout, turbine: int) -> Layout:
        """The layout with one turbine at the best of its own and other positions, models and heights."""
        own_position, own_choice = layout.positions[turbine], layout.choice[turbine]
        positions, choice = np.delete(layout.positions, turbine), np.delete(layout.choice, turbine)
        distance_m = self.problem.diameter_m * np.exp(self.random.uniform(-2.5, 1.5, _LOCAL_TRIALS))
        nearby = self.problem.feasible_region.project(
            own_position + distance_m * normal_steps(self.random, _LOCAL_TRIALS)
        )
        elsewhere = self._trial_positions(positions)
        every_choice = np.arange(self.problem.choices)
        trials = np.concatenate([np.full(len(every_choice), own_position), nearby, elsewhere])
        trial_choice = np.concatenate(
            [
                every_choice,
                np.full(_LOCAL_TRIALS, own_choice),
                self._choices_like(layout.choice, len(elsewhere)),
            ]
        )
        positions, choice = self._add_best(positions, choice, trials, trial_choice)
        if positions[-1] == own_position and choice[-1] == own_choice:
            return layout
        moved = np.insert(positions[:-1], turbine, positions[-1]), np.insert(choice[:-1], turbine, choice[-1])
        return best_of(layout, self.problem.score(*moved))

    def sweep(self, layout: Layout, max_moves: int) -> Layout:
        """Relocate up to `max_moves` turbines in turn, the worst placed more likely."""
        rank = self.removal_priority(layout.positions, layout.choice).argsort().argsort()
        for turbine in np.argsort(-(rank + 1) * self.random.random(len(layout)))[:max_moves]:
            if self.problem.out_of_time():
                break
            layout = self.relocate(layout, int(turbine))
        return layout

    def resize(self, layout: Layout) -> Layout:
        """Add turbines, and then remove them, for as long as that is better."""
        problem = self.problem
        while len(layout) < problem.max_count and not problem.out_of_time():
            grown = problem.score(*self.add(layout.positions, layout.choice))
            if grown.rank >= layout.rank:
                break
            layout = grown
        while len(layout) > problem.min_count:
            shrunk = problem.score(*self.remove(layout.positions, layout.choice))
            if shrunk.rank >= layout.rank and layout.feasible:
                break
            layout = shrunk
        return layout

    def fit_count(self, positions: Positions, choice: Ints, count: int) -> tuple[Positions, Ints]:
        while len(positions) > count:
            positions, choice = self.remove(positions, choice)
        while len(positions) < count:
            positions, choice = self.add(positions, choice)
        return positions, choice

    def removal_priority(self, positions: Positions, choice: Ints) -> Floats:
        """Highest for turbines that violate constraints; among the others, for those of lowest value."""
        problem = self.problem
        violation = problem.placement_violation(positions, choice)
        violation += problem.spacing_violation(positions, choice)
        if problem.has_receivers:
            shares = problem.receiver_shares(positions, choice)
            total = shares.sum(axis=0)
            violation += share_violation(total) - share_violation(total - shares)
        cost = problem.cost_model.turbine_cost(positions, choice) if problem.cost_model else floats(0.0)
        gain = problem.value(problem.aep_tables.net_kwh(positions, choice), cost, problem.rated_kw[choice])
        return floats(violation - 1e-6 * gain / max(np.abs(gain).max(), 1.0))

    def _trial_positions(self, positions: Positions, relaxed: bool = False) -> Positions:
        """Candidates all over the site, those that keep the spacing first, and some next to turbines."""
        candidates = self.screening.sample(self.random, _SAMPLES)
        min_spacing_m = self.problem.spacing_diameters * self.problem.rotor_diameter_m.min()
        crowded = (
            distances(candidates, positions) < min_spacing_m * (_RELAXED_SPACING if relaxed else 1.0)
        ).any(axis=1)
        return np.append(
            candidates[np.argsort(crowded, kind="stable")[:_GLOBAL_TRIALS]],
            self._adjacent_positions(positions),
        )

    def _adjacent_positions(self, positions: Positions) -> Positions:
        """Positions next to other turbines, where tracks and cables are short."""
        if not len(positions):
            return positions
        distance_m = (
            self.problem.diameter_m
            * self.problem.spacing_diameters
            * self.random.uniform(1, 2, _ADJACENT_TRIALS)
        )
        direction = np.exp(2j * np.pi * self.random.random(_ADJACENT_TRIALS))
        return self.problem.feasible_region.project(
            self.random.choice(positions, _ADJACENT_TRIALS) + distance_m * direction
        )

    def _choices_like(self, choice: Ints, count: int) -> Ints:
        """Mostly the choices already in the farm, and now and then any."""
        anything = self.random.integers(self.problem.choices, size=count, dtype=np.intp)
        if not len(choice):
            return anything
        return np.where(self.random.random(count) < 0.25, anything, self.random.choice(choice, count))

    def _add_best(
        self, positions: Positions, choice: Ints, trials: Positions, trial_choice: Ints, relaxed: bool = False
    ) -> tuple[Positions, Ints]:
        """Of the trials with the smallest violation, take the one of highest value."""
        problem = self.problem
        spacing_m = problem.spacing_m(trial_choice, choice) * (_RELAXED_SPACING if relaxed else 1.0)
        shortfall_m = np.maximum(spacing_m - distances(trials, positions), 0.0)
        violation = (
            problem.placement_violation(trials, trial_choice) + shortfall_m.sum(axis=1) / problem.diameter_m
        )
        if problem.has_receivers and not relaxed:
            shares = problem.receiver_shares(np.append(positions, trials), np.append(choice, trial_choice))
            violation += share_violation(shares[: len(positions)].sum(axis=0) + shares[len(positions) :])
        investment = np.zeros(len(trials))
        if problem.cost_model:
            investment = problem.cost_model.with_turbine_added(positions, choice, trials, trial_choice)
        power_kw = problem.rated_kw[choice].sum() + problem.rated_kw[trial_choice]
        violation += problem.budget_and_grid_violation(investment, power_kw)
        least_violating = np.flatnonzero(violation <= violation.min())
        energy_kwh = problem.aep_tables.with_turbine_added(
            positions, choice, trials[least_violating], trial_choice[least_violating]
        )
        value = problem.value(energy_kwh, investment[least_violating], power_kw[least_violating])
        best = least_violating[value.argmax()]
        return np.append(positions, trials[best]), np.append(choice, trial_choice[best])
