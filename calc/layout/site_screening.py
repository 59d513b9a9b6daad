"""Screening of the site before the search: where a turbine can stand, and what it would earn alone."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Bools, Floats, Ints, floats
from calc.geometry.complex_points import Positions, normal_steps
from calc.layout.cells import SiteGrid
from calc.layout.problem import LayoutProblem, share_violation

# Our own choice.
_GRID_CELLS = 96 * 96
_PERIMETER_CANDIDATES = 600
_WINDY_CANDIDATES = 600
_BATCH = 1_000


@dataclass(frozen=True)
class SiteScreening:
    """`candidates` are positions where one turbine alone is feasible, the best first.

    For each cell of the coarse `grid`: whether it is feasible, the nearest candidate, its distance inside
    the boundary, and its `merit_rank` among the feasible cells, from 0 to 1.
    """

    candidates: Positions
    grid: SiteGrid
    feasible_area_m2: float
    is_feasible: Bools
    nearest: Positions
    inside_m: Floats
    merit_rank: Floats

    def sample(self, random: np.random.Generator, count: int) -> Positions:
        """Random candidates, the better ones more often."""
        return self.candidates[(random.random(count) ** 3 * len(self.candidates)).astype(np.intp)]


def screen_site(problem: LayoutProblem) -> SiteScreening:
    """The same for every seed. `candidates` is empty where the site has no room for one turbine."""
    random = np.random.default_rng(0)
    cells = _coarse_grid(problem)
    centres = cells.centres()
    merit = _merit(problem, centres)
    is_feasible = np.isfinite(merit)
    borders = _border_candidates(problem, random)
    others = np.concatenate([borders, _windy_candidates(problem)])
    other_merit = _merit(problem, others)
    candidates, candidate_merit = np.concatenate([centres, others]), np.concatenate([merit, other_merit])
    # Ties are shuffled: in a uniform wind every candidate is as good as another.
    order = np.lexsort((random.random(len(candidates)), -candidate_merit))
    order = order[: np.isfinite(candidate_merit).sum()]

    edge = np.concatenate([others[np.isfinite(other_merit)], centres[_edge_of(is_feasible, cells)]])
    nearest = centres.copy()
    if len(edge):
        edge = edge[:: len(edge) // 2_000 + 1]
        for batch in _batches(np.flatnonzero(~is_feasible)):
            nearest[batch] = edge[np.abs(centres[batch, None] - edge).argmin(axis=1)]
    area_m2 = max(int(is_feasible.sum()), 1) * cells.width_m * cells.height_m
    inside_m, _ = problem.feasible_region.boundary.signed_distance(centres)
    merit_rank = np.searchsorted(np.sort(merit[is_feasible]), merit) / max(int(is_feasible.sum()), 1)
    return SiteScreening(candidates[order], cells, area_m2, is_feasible, nearest, inside_m, merit_rank)


def _batches(index: Ints) -> list[Ints]:
    return np.array_split(index, len(index) // _BATCH + 1)


def _coarse_grid(problem: LayoutProblem) -> SiteGrid:
    """Nearly square cells over the site and a margin round it."""
    low, high = problem.feasible_region.boundary.low, problem.feasible_region.boundary.high
    margin = 0.1 * max((high - low).real, (high - low).imag) * (1 + 1j)
    size = high - low + 2 * margin
    side_m = np.sqrt(size.real * size.imag / _GRID_CELLS)
    return SiteGrid.over(low - margin, high + margin, round(size.real / side_m), round(size.imag / side_m))


def _edge_of(is_feasible: Bools, cells: SiteGrid) -> Bools:
    grid = is_feasible.reshape(cells.rows, cells.columns)
    inner = np.all([np.roll(grid, shift, axis) for shift in (1, -1) for axis in (0, 1)], axis=0)
    return np.ravel(grid & ~inner)


def _border_candidates(problem: LayoutProblem, random: np.random.Generator) -> Positions:
    """Good layouts lie on borders and along roads, which random positions never hit."""
    feasible_region = problem.feasible_region
    shares = np.arange(_PERIMETER_CANDIDATES) / _PERIMETER_CANDIDATES
    candidates = [
        feasible_region.boundary.perimeter_points(shares),
        feasible_region.boundary.corners[:_PERIMETER_CANDIDATES],
    ]
    candidates += [
        zone.perimeter_points(shares[:: len(feasible_region.forbidden) + 1])
        for zone in feasible_region.forbidden
    ]
    if feasible_region.roads:
        candidates.append(feasible_region.roads.at(shares))
    positions = np.concatenate(candidates)
    return feasible_region.project(positions + 0.01 * normal_steps(random, len(positions)), rounds=3)


def _windy_candidates(problem: LayoutProblem) -> Positions:
    """The best cells of the atlas, which may be finer than the screening grid."""
    cells = problem.aep_tables.cells
    if cells.count == 1:
        return np.empty(0, dtype=complex)
    order = np.argsort(-problem.aep_tables.unwaked_kwh.max(axis=0), kind="stable")[: 10 * _WINDY_CANDIDATES]
    centres = cells.centres(order)
    return centres.compress(problem.feasible_region.violation_m(centres) == 0)[:_WINDY_CANDIDATES]


def _merit(problem: LayoutProblem, positions: Positions) -> Floats:
    """The objective of one turbine alone, with its best choice; minus infinity where none may stand."""
    merit = np.full(len(positions), -np.inf)
    empty_farm = np.empty(0, dtype=complex), np.empty(0, dtype=np.intp)
    for batch in _batches(np.flatnonzero(problem.feasible_region.violation_m(positions) == 0)):
        here = positions[batch]
        for index in range(problem.choices):
            choice = np.full(len(here), index, dtype=np.intp)
            energy_kwh = problem.aep_tables.unwaked_kwh[index, problem.aep_tables.cells.index(here)]
            allowed = energy_kwh > 0
            if problem.has_receivers and len(here):
                allowed &= share_violation(problem.receiver_shares(here, choice)) == 0
            investment = floats(0.0)
            if problem.cost_model and problem.npv_factors:
                # The turbines of a farm share its way to the road and to the grid.
                own_cost = problem.cost_model.turbine_cost(here, choice)
                shared = problem.cost_model.with_turbine_added(*empty_farm, here, choice) - own_cost
                investment = own_cost + shared / problem.max_count
            value = np.where(
                allowed, problem.value(energy_kwh, investment, problem.rated_kw[choice]), -np.inf
            )
            merit[batch] = np.maximum(merit[batch], value)
    return merit
