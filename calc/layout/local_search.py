"""Gradient-based local search, which moves all turbines at once.

Constraints enter by the quadratic penalty method of Nocedal and Wright (2006). Its minimum is slightly
infeasible, so a last phase minimises the penalties alone.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile

import numpy as np

from calc.arrays import Floats
from calc.geometry.complex_points import Positions
from calc.layout.lbfgs import minimise
from calc.layout.penalties import MARGIN, Penalties
from calc.layout.problem import Layout, LayoutProblem

# Our own choice. Energy is in units of `LayoutProblem.turbine_kwh`, and length in rotor diameters.
_PENALTY_WEIGHT = 2.0
_IN_CELL_PENALTY_WEIGHT = 10.0
_TOLERANCE = 2e-5
_MAX_STEPS = 150
_MAX_RESTORATIONS = 3
_TYPICAL_WAKE_EFFICIENCY = 0.95


def local_search(
    problem: LayoutProblem, layout: Layout, wake_expansions: Sequence[float] = (1.0,), precision: float = 1.0
) -> Layout:
    """A local optimum near the layout, with the wind interpolated between cells.

    It solves with the wakes widened by each factor in turn, which removes small local optima: the wake
    expansion continuation of Thomas and others (2022). `precision` divides the stopping tolerance.
    """
    positions = layout.positions
    for wake_expansion in wake_expansions:
        objective = _LocalObjective(problem, layout, positions, wake_expansion, in_cells=False)
        positions = objective.minimum(_PENALTY_WEIGHT, precision if wake_expansion == 1 else precision / 10)
    return _restore_feasibility(problem, layout, positions, objective.penalties)


def local_search_in_cells(problem: LayoutProblem, layout: Layout, precision: float = 1.0) -> Layout:
    """The same on the atlas's real cells: each turbine stays in its own."""
    objective = _LocalObjective(
        problem, layout, layout.positions, 1.0, in_cells=problem.aep_tables.cells.count > 1
    )
    return _restore_feasibility(
        problem, layout, objective.minimum(_IN_CELL_PENALTY_WEIGHT, precision), objective.penalties
    )


def _restore_feasibility(
    problem: LayoutProblem, layout: Layout, positions: Positions, penalties: Penalties
) -> Layout:
    """Minimise the penalties alone. The noise penalty is an estimate, so recalibrate it and repeat."""
    for _ in range(_MAX_RESTORATIONS):
        penalties.calibrate_noise(positions)
        positions = _minimise_positions(
            penalties.value_and_gradient,
            positions,
            problem.diameter_m,
            range(_MAX_STEPS // 3),
            1e-10,
            MARGIN**2 / 8,
        )
        restored = problem.score(positions, layout.choice)
        if restored.feasible or not problem.has_receivers or restored.violation > 0.2:
            break
    return restored


def _minimise_positions(
    function: Callable[[Positions], tuple[float, Positions]],
    origin: Positions,
    unit_m: float,
    steps: Iterable[int],
    tolerance: float,
    target: float = -np.inf,
) -> Positions:
    """Minimise a function of positions, with displacements from `origin` scaled by `unit_m`."""

    def scaled(shift: Floats) -> tuple[float, Floats]:
        value, gradient = function(origin + shift.view(complex) * unit_m)
        return value, gradient.view(float) * unit_m

    return (
        origin + minimise(scaled, np.zeros(2 * len(origin)), steps, tolerance, target).view(complex) * unit_m
    )


class _LocalObjective:
    """The objective near some positions, with their wind roses and the trees' topology held fixed."""

    def __init__(
        self,
        problem: LayoutProblem,
        layout: Layout,
        positions: Positions,
        wake_expansion: float,
        in_cells: bool,
    ) -> None:
        self.problem, self.positions, self.choice = problem, positions, layout.choice
        self.wake_expansion = wake_expansion
        self.directional_yield = problem.aep_tables.directional_yield(positions, self.choice)
        self.interpolates = problem.aep_tables.cells.count > 1 and not in_cells
        self.tree_lengths = (
            problem.cost_model.tree_lengths(positions, self.choice) if problem.cost_model else None
        )
        self.cost_in_kwh = problem.cost_in_kwh(layout)
        self.penalties = Penalties(problem, positions, self.choice, self.tree_lengths, in_cells)

    def minimum(self, penalty_weight: float, precision: float) -> Positions:
        def penalised(positions: Positions) -> tuple[float, Positions]:
            loss, gradient = self.loss(positions)
            penalty, penalty_gradient = self.penalties.value_and_gradient(positions)
            return loss + penalty_weight * penalty, gradient + penalty_weight * penalty_gradient

        steps = takewhile(
            lambda _: not self.problem.out_of_time(), range(int(_MAX_STEPS * max(precision, 1) ** 0.25))
        )
        return _minimise_positions(
            penalised,
            self.positions,
            self.problem.diameter_m,
            steps,
            _TOLERANCE * len(self.positions) / precision,
        )

    def loss(self, positions: Positions) -> tuple[float, Positions]:
        """The objective to minimise, and its gradient per metre."""
        aep_tables = self.problem.aep_tables
        net_kwh, gradient = aep_tables.with_gradient(
            positions, self.choice, self.directional_yield, self.wake_expansion
        )
        total = net_kwh.sum()
        if self.interpolates:
            gross_kwh, term_gradient = aep_tables.cells.interpolate(
                aep_tables.unwaked_kwh, self.choice, positions
            )
            # A change in gross energy counts at a fixed efficiency, so that the gradient stays exact.
            total += _TYPICAL_WAKE_EFFICIENCY * gross_kwh.sum()
            gradient += _TYPICAL_WAKE_EFFICIENCY * term_gradient
        if self.tree_lengths and self.cost_in_kwh:
            cost, term_gradient = self.tree_lengths.cost(positions)
            total -= self.cost_in_kwh * cost
            gradient -= self.cost_in_kwh * term_gradient
        return -total / self.problem.turbine_kwh, gradient / -self.problem.turbine_kwh
