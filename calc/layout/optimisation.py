"""One run from a study to a checked result, in steps, so that its caller can show and stop it."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from calc.arrays import Bools, floats
from calc.context import Context
from calc.errors import InputError, Message, Notice
from calc.farm.climate import wind_at
from calc.geometry.complex_points import Positions, in_atlas, in_frame
from calc.geometry.shapes import Polylines
from calc.layout import binding_constraints
from calc.layout.feasible_region import Setback
from calc.layout.final_check import FinalCheck, final_check, final_check_with_network
from calc.layout.local_search import local_search_in_cells
from calc.layout.offspring import GeneticOperators
from calc.layout.problem import Layout, LayoutProblem
from calc.layout.problem_setup import LayoutNoiseConstraint, problem_of, setup_of
from calc.layout.results import ConvergenceStep, LayoutFigures, LayoutProgress, LayoutResult
from calc.layout.search import GeneticSearch, OffspringMap
from calc.layout.site_screening import screen_site
from calc.study import Study
from calc.study.document import study_data

NEGATIVE_NPV = Message(
    "negative_npv",
    en="The best layout found still has a negative NPV. Check the sale price and the costs, or try a "
    "windier site.",
    es="La mejor implantación hallada tiene un VAN negativo. Revise el precio de venta y los costes, o "
    "pruebe un lugar con más viento.",
)

# Our own choice, as are the allowances of time and the margins below.
_FINALISTS = 3
_MAX_REPAIRS = 6
_SLIVER_SETBACK_M = 30.0
_QUICK_DESIGN_EFFORT, _FULL_DESIGN_EFFORT = 0.1, 0.5


class Optimisation:
    def __init__(self, study: Study, context: Context) -> None:
        self._started = time.monotonic()
        self._context = replace(context, progress=lambda _state: None)
        self.setup, self.settings = setup_of(study, context), study.layout
        problem = problem_of(self.setup, self._context)
        self.problem = replace(problem, deadline=self._started + self._search_time_s())
        binding_constraints.check_necessary_conditions(self.problem)
        self.screening = screen_site(self.problem)
        if not len(self.screening.candidates):
            raise binding_constraints.infeasibility_error(self.problem, None)
        own = self.setup.own_layout(self.problem)
        self.search = GeneticSearch(
            self.problem, self.screening, self.settings.seed, self.settings.patience, own
        )
        self.history: list[ConvergenceStep] = []

    def steps(self, workers: OffspringMap | None = None) -> Iterator[LayoutProgress]:
        """The state after each new layout. Leave off at any time, and `result` has the best so far."""
        for _ in self.search.run(workers):
            best = self.search.best
            if best.feasible and (not self.history or best.value > self.history[-1]["value"]):
                self.history.append({"tried": self.search.evaluated, "value": best.value})
            yield self._state(best)

    def resume(self, state: LayoutProgress) -> None:
        """Take the best layout from a state that another run on the same study reported."""
        positions = in_frame(state["points"], self.setup.frame)
        choice = np.array(state["choices"], dtype=np.intp)
        layout = self.problem.score(positions, choice)
        # Rounding the positions may have used up the search's margin.
        self.search.elite = [layout if layout.feasible else local_search_in_cells(self.problem, layout)]
        self.search.evaluated, self.history = state["tried"], state["history"]

    def result(self) -> LayoutResult:
        """The best layout by the ordinary calculators, or an InputError naming the binding constraint."""
        layout, check = self._best_checked()
        return {
            "study": study_data(check.study),
            "objective": self.settings.objective,
            **check.figures(),
            "binding": binding_constraints.binding(self.problem, layout, check.investment),
            "rules": list(self.setup.siting_shares),
            "turbines": check.turbines,
            **check.routes(self._context),
            "own": self._own_figures(),
            "tried": self.search.evaluated,
            "history": self.history,
            "warnings": [*self.setup.notices, *self._warnings(check), *check.warnings],
        }

    @property
    def _designs_network(self) -> bool:
        wanted = self.settings.design_network
        return self.settings.objective == "npv" if wanted is None else wanted

    def _search_time_s(self) -> float:
        """The time limit, less what the final check is likely to take."""
        limit_s = self.settings.time_limit_s or np.inf
        check_s = 0.2 + self.settings.count_range[1] * (0.15 if self._designs_network else 0.02)
        return limit_s - min(check_s, limit_s / 4)

    def _time_left_s(self) -> float:
        return self._started + (self.settings.time_limit_s or np.inf) - time.monotonic()

    def _state(self, best: Layout) -> LayoutProgress:
        """`value` is the search's estimate. `done` is a share of the time limit, or else of the patience."""
        limit_s = self.settings.time_limit_s
        done = self.search.stall_generations / max(self.settings.patience, 1)
        return {
            "done": min(1 - self._time_left_s() / limit_s if limit_s else done, 1.0),
            "tried": self.search.evaluated,
            "feasible": best.feasible,
            "value": best.value,
            "net_aep_kwh": best.energy_kwh,
            "points": in_atlas(best.positions, self.setup.frame),
            "choices": best.choice,
            "history": self.history,
        }

    def _best_checked(self) -> tuple[Layout, FinalCheck]:
        if not self.search.elite:
            next(self.steps())
        # Only the real network can tell whether a layout that seems just over budget really is.
        lenient = replace(self.problem, max_investment=self.problem.max_investment * 1.02)
        finalists = [one for one in self.search.elite if lenient.score(one.positions, one.choice).feasible]
        if not finalists:
            raise binding_constraints.infeasibility_error(self.problem, self.search.best)
        checked: list[tuple[Layout, FinalCheck]] = []
        for layout in finalists[:_FINALISTS]:
            if checked and self._time_left_s() < 0:
                break
            checked += self._checked_and_repaired(layout)
        if not checked:
            raise binding_constraints.infeasibility_error(self.problem, self.search.best)
        layout, check = max(checked, key=lambda pair: pair[1].value)
        if self._designs_network and self._time_left_s() > 0:
            thorough = self._final_check(layout, _FULL_DESIGN_EFFORT)
            check = thorough if thorough.value >= check.value and not thorough.exceeds_budget else check
        return layout, check

    def _checked_and_repaired(self, layout: Layout) -> list[tuple[Layout, FinalCheck]]:
        """The layout with its final check, if it is feasible or can be repaired; else nothing."""
        problem = replace(self.problem, deadline=np.inf)
        for attempt in range(_MAX_REPAIRS):
            if (no_wind := self._has_no_wind(layout)).any():
                problem = _without_cells(problem, layout, no_wind)
            elif len(excluded := self._excluded_positions(layout)):
                kept_m = _SLIVER_SETBACK_M * 2**attempt
                setback = Setback(Polylines(list(excluded[:, None])), kept_m)
                problem = replace(problem, feasible_region=problem.feasible_region.within(setback))
            else:
                check = self._final_check(layout, _QUICK_DESIGN_EFFORT)
                if not (check.exceeds_noise_limit or check.exceeds_flicker_limit or check.exceeds_budget):
                    return [(layout, check)]
                problem = _tightened(problem, layout, check, attempt)
            operators = GeneticOperators(problem, self.screening, (self.settings.seed, attempt))
            layout = operators.improve(problem.score(layout.positions, layout.choice))
            if not layout.feasible:
                break
        return []

    def _has_no_wind(self, layout: Layout) -> Bools:
        """Which turbines stand on no data. The search may have looked at coarser cells than the atlas has."""
        heights_m = [self.setup.choices[index].height_m for index in layout.choice]
        x, y = in_atlas(layout.positions, self.setup.frame).T
        return ~wind_at(self.setup.study, self._context, x, y, heights_m, sectors=False).valid

    def _excluded_positions(self, layout: Layout) -> Positions:
        """Those that break a rule of the atlas which the search's grid was too coarse to see."""
        heights_m = [self.setup.choices[index].height_m for index in layout.choice]
        rules = self.setup.siting.broken_at(layout.positions, heights_m)
        return layout.positions.compress(np.any([rule.places for rule in rules], axis=0) if rules else [])

    def _final_check(self, layout: Layout, effort: float) -> FinalCheck:
        study = self.setup.study_with(layout.positions, layout.choice)
        if not self._designs_network:
            return final_check(study, self._context)
        left_s = max(self._time_left_s() / 2, 0.2) if self.settings.time_limit_s else np.inf
        # A design with a time limit would use it all, so it gets one only when time is short.
        return final_check_with_network(
            study, self._context, effort, left_s if left_s < 0.1 * len(layout) else None
        )

    def _own_figures(self) -> LayoutFigures | None:
        """The user's own farm by the same rules, where it has one that the calculators accept."""
        study = self.setup.study
        if study.turbines:
            with suppress(InputError):
                own = final_check(study, self._context)
                if self._designs_network and not study.network.lines and own.figures()["count"] <= 60:
                    own = final_check_with_network(study, self._context, _QUICK_DESIGN_EFFORT, None)
                return own.figures()
        return None

    def _warnings(self, check: FinalCheck) -> Iterator[Notice]:
        if self.settings.objective == "npv" and check.value < 0:
            yield NEGATIVE_NPV.notice(("finance",))
        yield from check.unchecked_flicker(self._context)


def _tightened(problem: LayoutProblem, layout: Layout, check: FinalCheck, attempt: int) -> LayoutProblem:
    """The constraints tightened by the surrogates' error, and by a little more at each attempt."""
    margin = 1 + 0.001 * 2**attempt
    if check.exceeds_noise_limit and isinstance(problem.noise, LayoutNoiseConstraint):
        estimated = problem.noise.shares(layout.positions, layout.choice).sum(axis=0).max()
        underestimate = 10 ** ((check.noise_excess_db or 0) / 10) / estimated
        safety_factor = problem.noise.safety_factor * underestimate * margin**4
        problem = replace(problem, noise=replace(problem.noise, safety_factor=safety_factor))
    if check.flicker and (limits := problem.flicker):
        shares = floats(limits.shares(layout.positions, layout.choice).sum(axis=0))
        constraint = limits.constraint.tightened(check.flicker, shares, margin**10)
        problem = replace(problem, flicker=replace(limits, constraint=constraint))
    if check.exceeds_budget and (budget := check.study.layout.max_investment):
        problem = replace(
            problem, max_investment=(budget - check.investment + layout.investment) / margin**0.25
        )
    return problem


def _without_cells(problem: LayoutProblem, layout: Layout, turbines: Bools) -> LayoutProblem:
    gross_kwh = problem.aep_tables.gross_kwh.copy()
    gross_kwh[:, problem.aep_tables.cells.index(layout.positions[turbines])] = 0
    return replace(problem, aep_tables=replace(problem.aep_tables, gross_kwh=gross_kwh))
