"""Regular starting layouts. A lattice at the right angle keeps whole rows out of each other's wakes."""

from typing import Literal

import numpy as np

from calc.arrays import Floats, floats
from calc.geometry.complex_points import Positions
from calc.layout.problem import Layout, LayoutProblem
from calc.layout.site_screening import SiteScreening

LatticeStyle = Literal["spread", "perimeter", "compact"]

# The genes of a lattice, each from 0 to 1.
_ROTATION, _ASPECT, _SHEAR, _DENSITY = range(4)
_SHIFT_ALONG, _SHIFT_ACROSS, _PERIMETER_SHARE, _PERIMETER_SHIFT = range(4, 8)
# A compact lattice has no turbines on the perimeter, and uses those genes for its position.
_FOCUS_EAST, _FOCUS_NORTH = _PERIMETER_SHARE, _PERIMETER_SHIFT
_GENES = 8
_MAX_ASPECT = 4.0
_MAX_COMPACT_ASPECT = 8.0
_MAX_NODES_PER_SIDE = 60


class Lattices:
    """Lattices of `count` turbines of one choice.

    The styles are `spread` over the site; `perimeter`, which also spaces turbines evenly along the
    boundary; and `compact`, on the best cells near some point. The parameterisation and its ranges are our
    own.
    """

    def __init__(
        self, problem: LayoutProblem, screening: SiteScreening, count: int, choice: int, style: LatticeStyle
    ) -> None:
        self.problem, self.screening, self.count, self.style = problem, screening, count, style
        self.choice = np.full(count, choice, dtype=np.intp)
        self.centre = complex(screening.candidates.mean())
        self.radius_m = 1.15 * np.abs(screening.candidates - self.centre).max() + problem.diameter_m

    def best(self, random: np.random.Generator, trials: int) -> Layout:
        """The best of some random lattices, improved by stochastic hill climbing."""
        genes, fitness = random.random(_GENES), -np.inf
        for trial in range(2 * trials):
            if self.problem.out_of_time():
                break
            step = random.random(_GENES)
            if trial >= trials:
                step = random.normal(0, 0.3 * 0.02 ** random.random(), _GENES) * (step < 0.4)
            changed = (genes + step) % 1
            if (changed_fitness := self._fitness(changed)) > fitness:
                genes, fitness = changed, changed_fitness
        return self.problem.score(self._positions(genes), self.choice)

    def _fitness(self, genes: Floats) -> float:
        """The objective, with a penalty for spacing violations, which the local search must undo."""
        problem, positions = self.problem, self._positions(genes)
        energy_kwh = problem.aep_tables.net_kwh(positions, self.choice).sum()
        energy_kwh -= 0.01 * problem.turbine_kwh * problem.spacing_violation(positions, self.choice).sum()
        investment = (
            problem.cost_model.investment(positions, self.choice)
            if problem.cost_model and problem.npv_factors
            else 0.0
        )
        return float(problem.value(energy_kwh, floats(investment), problem.rated_kw[self.choice].sum()))

    def _positions(self, genes: Floats) -> Positions:
        if self.style == "compact":
            return self._compact(genes)
        has_perimeter = self.style == "perimeter"
        on_perimeter = (
            min(round((1.5 + 2.5 * genes[_PERIMETER_SHARE]) * np.sqrt(self.count)), self.count)
            * has_perimeter
        )
        inner = self.count - on_perimeter
        fill = 0.5 + 0.5 * genes[_DENSITY] if has_perimeter else 0.9 + 0.7 * genes[_DENSITY]
        nodes = self._nodes(genes, fill * self.screening.feasible_area_m2 / max(inner, 1), _MAX_ASPECT)
        positions, outside_m = self._projected(nodes)
        inside_m = self.screening.inside_m[self.screening.grid.index(nodes)]
        chosen = positions[np.argsort(np.where(outside_m > 0, outside_m, -inside_m), kind="stable")[:inner]]
        if not on_perimeter:
            return chosen
        shares = (np.arange(on_perimeter) + genes[_PERIMETER_SHIFT]) / on_perimeter
        return np.append(self.problem.feasible_region.boundary.perimeter_points(shares), chosen)

    def _compact(self, genes: Floats) -> Positions:
        problem, screening = self.problem, self.screening
        closest_m = problem.spacing_diameters * problem.rotor_diameter_m[self.choice[0]]
        along_m = closest_m * 2.5 ** genes[_DENSITY]
        nodes = self._nodes(genes, along_m**2 * _MAX_COMPACT_ASPECT ** genes[_ASPECT], _MAX_COMPACT_ASPECT)
        positions, outside_m = self._projected(nodes)
        focus = self.centre + self.radius_m * complex(genes[_FOCUS_EAST] - 0.5, genes[_FOCUS_NORTH] - 0.5)
        merit_rank = (
            screening.merit_rank[screening.grid.index(positions)] - np.abs(positions - focus) / self.radius_m
        )
        return positions[np.argsort(4 * outside_m / closest_m - merit_rank, kind="stable")[: self.count]]

    def _projected(self, nodes: Positions) -> tuple[Positions, Floats]:
        """The nodes, with infeasible ones moved to the nearest candidate, and how far they moved."""
        cell = self.screening.grid.index(nodes)
        positions = np.where(self.screening.is_feasible[cell], nodes, self.screening.nearest[cell])
        return positions, np.abs(positions - nodes)

    def _nodes(self, genes: Floats, area_each_m2: float, max_aspect: float) -> Positions:
        """The nodes within reach of the site, at least as many as there are turbines."""
        aspect = max_aspect ** genes[_ASPECT]
        along = np.sqrt(area_each_m2 / aspect) * np.exp(1j * np.pi * genes[_ROTATION])
        across = along * (genes[_SHEAR] - 0.5 + 1j * aspect)
        radius_m = max(self.radius_m, np.sqrt(self.count * area_each_m2))
        rows = min(int(radius_m / (abs(along) * aspect)) + 1, _MAX_NODES_PER_SIDE)
        columns = min(int(radius_m / abs(along) + rows / 2) + 1, _MAX_NODES_PER_SIDE)
        first = (np.arange(-columns, columns + 1) + genes[_SHIFT_ALONG] - 0.5) * along
        second = (np.arange(-rows, rows + 1) + genes[_SHIFT_ACROSS] - 0.5) * across
        nodes = np.ravel(first[:, None] + second)
        from_centre_m = np.abs(nodes)
        near = from_centre_m <= max(self.radius_m, np.partition(from_centre_m, self.count)[self.count])
        return np.asarray(self.centre + nodes[near], dtype=complex)
