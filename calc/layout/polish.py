"""Moves all turbines at once down the gradient. Limits act as springs, and are then met exactly."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from calc.arrays import Floats, floats
from calc.layout.descent import minimise
from calc.layout.places import Places
from calc.layout.problem import Layout, Problem

# Forces are in turbines' worth of energy for each diameter moved.
_STIFFNESS = 2.0
_SETTLING_STIFFNESS = 10.0
_TIGHT_STIFFNESS = 40.0
_TOLERANCE = 2e-5
_STEPS = 150
# The springs rest this many diameters inside the limits, so that nearly at rest is feasible.
_MARGIN = 6e-4
_PROBE_M = 1.0
_USUAL_EFFICIENCY = 0.95


def polish(problem: Problem, layout: Layout, widenings: Sequence[float] = (1.0,), care: float = 1.0) -> Layout:
    """A local optimum near the layout, with the wind smoothed between cells.

    It passes through wakes widened by each factor in turn (Thomas and Ning's wake expansion).
    """
    places = layout.places
    for widen in widenings:
        landscape = _Landscape(problem, layout, places, widen=widen)
        places = landscape.descend(places, _STIFFNESS, care if widen == 1 else care / 10)
    return landscape.finish(places, care)


def settle(problem: Problem, layout: Layout, care: float = 1.0) -> Layout:
    """The same on the atlas's real cells: each turbine stays in its own."""
    landscape = _Landscape(problem, layout, layout.places, in_cells=problem.harvest.cells.count > 1)
    return landscape.finish(landscape.descend(layout.places, _SETTLING_STIFFNESS, care), care)


class _Landscape:
    """The objective around some places, with their wind roses, tracks and cables held as they are."""

    def __init__(
        self, problem: Problem, layout: Layout, places: Places, widen: float = 1.0, in_cells: bool = False
    ) -> None:
        self.problem, self.choice, self.widen = problem, layout.choice, widen
        self.unit_m = problem.diameter_m
        self.margin_m = max(_MARGIN * self.unit_m, 0.06)
        self.spacing_m = problem.spacing_m(self.choice, self.choice) + self.margin_m
        np.fill_diagonal(self.spacing_m, 0.0)
        harvest, money = problem.harvest, problem.money
        self.exposure = harvest.exposure(places, self.choice)
        self.gross_kwh = np.maximum(self.exposure.gross_kwh.sum(axis=1), 1.0)
        self.smooth = harvest.cells.count > 1 and not in_cells
        self.own_cells = harvest.cells.centres(harvest.cells.index(places)) if in_cells else None
        self.links = money.links(places, self.choice) if money else None
        self.cost_in_kwh = _cost_in_kwh(problem, layout)
        # A turbine keeps off dearer soil, whose step in price has no gradient.
        zones = [zone for zone, piles in money.soil.zones if piles] if money else []
        self.fences = [(zone, ~zone.contains(places)) for zone in zones]
        self.link_budget = np.inf
        if money and self.links and np.isfinite(problem.max_investment):
            spare = problem.max_investment - money.investment(places, self.choice)
            self.link_budget = self.links.cost(places)[0] + spare
            self.link_unit = max(sum(web.price_per_m for web in money.webs), 1.0) * self.unit_m

    def descend(self, places: Places, stiffness: float, care: float) -> Places:
        def objective(point: Floats) -> tuple[float, Floats]:
            moved = origin + point.view(complex) * self.unit_m
            loss, gradient = self._loss(moved)
            strain, push = self._strain(moved)
            return loss + stiffness * strain, (gradient + stiffness * push).view(float) * self.unit_m

        origin = places
        tolerance = _TOLERANCE * len(places) / care
        steps = takewhile(lambda _: not self.problem.out_of_time(), range(int(_STEPS * max(care, 1) ** 0.25)))
        shift = minimise(objective, np.zeros(2 * len(places)), steps, tolerance)
        return origin + shift.view(complex) * self.unit_m

    def finish(self, places: Places, care: float) -> Layout:
        """Let the springs alone bring the turbines within the limits."""
        if self.problem.sound and self._sound_strain(places)[0] > 1e-4:
            places = self.descend(places, _TIGHT_STIFFNESS, care)

        def strain(point: Floats) -> tuple[float, Floats]:
            value, push = self._strain(places + point.view(complex) * self.unit_m)
            return value, push.view(float) * self.unit_m

        shift = minimise(strain, np.zeros(2 * len(places)), range(_STEPS), 1e-11, enough=_MARGIN**2 / 8)
        return self.problem.score(places + shift.view(complex) * self.unit_m, self.choice)

    def _loss(self, places: Places) -> tuple[float, Places]:
        """The objective to lower, and its gradient for each metre."""
        harvest = self.problem.harvest
        net_kwh, gradient = harvest.with_gradient(places, self.choice, self.exposure, self.widen)
        total = net_kwh.sum()
        if self.smooth:
            gross_kwh, rise = harvest.cells.smooth(harvest.alone_kwh, self.choice, places)
            # The gain in gross energy is added at a fixed efficiency, so that the gradient stays exact.
            total += _USUAL_EFFICIENCY * (gross_kwh - self.gross_kwh).sum()
            gradient += _USUAL_EFFICIENCY * rise
        if self.links and self.cost_in_kwh:
            cost, rise = self.links.cost(places)
            total -= self.cost_in_kwh * cost
            gradient -= self.cost_in_kwh * rise
        return -total / self.problem.turbine_kwh, gradient / -self.problem.turbine_kwh

    def _strain(self, places: Places) -> tuple[float, Places]:
        """Half the sum of the squared breaches, and its gradient for each metre."""
        apart = places[:, None] - places
        distance_m = np.abs(apart)
        first, second = np.nonzero(distance_m < self.spacing_m)
        squares, push = 0.0, np.zeros_like(places)
        if len(first):
            lack_m = self.spacing_m[first, second] - distance_m[first, second]
            squares += lack_m @ lack_m / 2
            # Two turbines on one spot part along the east axis.
            away = apart[first, second] + 1e-9 * (first - second)
            np.subtract.at(push, first, lack_m * away / np.abs(away))
        for which, beyond_m, way_out in self.problem.ground.breaches(places, self.margin_m):
            squares += beyond_m @ beyond_m
            push[which] -= beyond_m * way_out
        for zone, outside in self.fences:
            depth_m, inward = zone.depth(places)
            beyond_m = np.maximum(depth_m + self.margin_m, 0.0) * outside
            squares += beyond_m @ beyond_m
            push += beyond_m * inward
        if self.own_cells is not None:
            beyond = self.problem.harvest.cells.beyond(places, self.own_cells, self.margin_m)
            squares += np.vdot(beyond, beyond).real
            push += beyond
        strain, push = squares / 2 / self.unit_m**2, push / self.unit_m**2
        for value, gradient in (self._sound_strain(places), self._budget_strain(places)):
            if value:
                strain, push = strain + value, push + gradient
        return float(strain), push

    def _sound_strain(self, places: Places) -> tuple[float, Places | float]:
        sound = self.problem.sound
        if sound is None:
            return 0.0, 0.0
        shares = sound.shares(places, self.choice)
        total = shares.sum(axis=0)
        loud = np.flatnonzero(total > 1 - _MARGIN)
        if not len(loud):
            return 0.0, 0.0
        excess = np.log(total[loud] / (1 - _MARGIN))
        probes = np.concatenate([places + _PROBE_M, places + 1j * _PROBE_M])
        east, north = np.split(sound.shares(probes, np.tile(self.choice, 2))[:, loud], 2)
        rise = (east - shares[:, loud] + 1j * (north - shares[:, loud])) / _PROBE_M
        return float(excess @ excess / 2), rise @ (excess / total[loud])

    def _budget_strain(self, places: Places) -> tuple[float, Places | float]:
        if self.links is None or np.isinf(self.link_budget):
            return 0.0, 0.0
        cost, rise = self.links.cost(places)
        excess = max((cost - self.link_budget) / self.link_unit + 10 * _MARGIN, 0.0)
        return excess**2 / 2, excess * rise / self.link_unit


def _cost_in_kwh(problem: Problem, layout: Layout) -> float:
    """The yearly energy that makes up for one unit of investment."""
    if problem.worth is None:
        return 0.0
    per_kwh, per_investment = problem.worth.prices(floats(layout.energy_kwh), floats(layout.investment))
    return float(-per_investment / per_kwh) if per_kwh > 0 else 0.0
