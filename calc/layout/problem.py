"""A layout problem as plain arrays, and the scoring of one layout."""

from __future__ import annotations

import functools
import time
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.geometry.complex_points import Positions, distances
from calc.investment.cost_model import CostModel, NpvFactors
from calc.layout.aep_tables import AepTables
from calc.layout.feasible_region import CLEARANCE_M, FeasibleRegion
from calc.layout.flicker import FlickerShares


class NoiseShares(Protocol):
    @property
    def points(self) -> Positions:
        """Where the noise limits are checked."""

    def shares(self, positions: Positions, choice: Ints) -> Floats:
        """By [turbine, checked point], the share of the allowed sound energy that the turbine uses."""


@dataclass(frozen=True)
class Layout:
    """Turbines with their score. `violation` is the total constraint violation; 0 is feasible."""

    positions: Positions
    choice: Ints
    value: float
    energy_kwh: float
    investment: float
    violation: float

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def feasible(self) -> bool:
        return self.violation == 0

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better: feasibility first, then the objective."""
        return self.violation, -self.value


@dataclass(frozen=True)
class LayoutProblem:
    """The objective is NPV where there are `npv_factors`, else net energy. Arrays are by choice.

    `running_cost_per_kw` is the investment that would lower the NPV as much as a kW's fixed costs do.
    """

    aep_tables: AepTables
    feasible_region: FeasibleRegion
    rotor_diameter_m: Floats
    rated_kw: Floats
    min_count: int
    max_count: int
    spacing_diameters: float
    cost_model: CostModel | None = None
    npv_factors: NpvFactors | None = None
    noise: NoiseShares | None = None
    max_investment: float = np.inf
    max_power_kw: float = np.inf
    deadline: float = np.inf
    running_cost_per_kw: float = 0.0
    flicker: FlickerShares | None = None

    def out_of_time(self) -> bool:
        """Whether `deadline`, a reading of the monotonic clock, has passed. Long loops then cut short."""
        return time.monotonic() > self.deadline

    @property
    def choices(self) -> int:
        return len(self.rated_kw)

    @property
    def only_wakes(self) -> bool:
        """Whether the wind is uniform and distance costs nothing, so that a farm simply fills its site."""
        return self.npv_factors is None and self.aep_tables.cells.count == 1

    @functools.cached_property
    def diameter_m(self) -> float:
        """A typical rotor diameter: the unit of length of the search."""
        return float(self.rotor_diameter_m.mean())

    @functools.cached_property
    def turbine_kwh(self) -> float:
        """The energy of a well-placed turbine: the unit of the objective."""
        return max(float(self.aep_tables.unwaked_kwh.max(axis=1).mean()), 1.0)

    def spacing_m(self, first: Ints, second: Ints) -> Floats:
        """The minimum distance between each two turbines, by the larger rotor."""
        larger_m = np.maximum(self.rotor_diameter_m[first][:, None], self.rotor_diameter_m[second])
        return floats(self.spacing_diameters * larger_m + CLEARANCE_M)

    def value(self, energy_kwh: Floats, investment: Floats, power_kw: Floats) -> Floats:
        if self.npv_factors is None:
            return energy_kwh
        return self.npv_factors.npv(energy_kwh, investment + self.running_cost_per_kw * power_kw)

    def cost_in_kwh(self, layout: Layout) -> float:
        """The yearly energy that makes up for one unit of investment, in farms like this one."""
        if self.npv_factors is None:
            return 0.0
        cost = layout.investment + self.running_cost_per_kw * self.rated_kw[layout.choice].sum()
        per_kwh, per_investment = self.npv_factors.prices(floats(layout.energy_kwh), floats(cost))
        return float(-per_investment / per_kwh) if per_kwh > 0 else 0.0

    def placement_violation(self, positions: Positions, choice: Ints) -> Floats:
        """Each turbine's distance outside the feasible region in diameters, plus 1 where it has no wind."""
        no_wind = self.aep_tables.unwaked_kwh[choice, self.aep_tables.cells.index(positions)] <= 0
        return floats(self.feasible_region.violation_m(positions) / self.diameter_m + no_wind)

    def spacing_violation(self, positions: Positions, choice: Ints) -> Floats:
        """Each turbine's total shortfall of spacing to its neighbours, in diameters."""
        shortfall_m = np.maximum(self.spacing_m(choice, choice) - distances(positions, positions), 0.0)
        np.fill_diagonal(shortfall_m, 0.0)
        return floats(shortfall_m.sum(axis=1) / self.diameter_m)

    def budget_and_grid_violation(self, investment: Floats, power_kw: Floats) -> Floats:
        """The shares by which the investment and the grid's capacity are exceeded, added."""
        over_budget = np.maximum(investment / self.max_investment - 1, 0)
        return over_budget + np.maximum(power_kw / self.max_power_kw - 1, 0)

    @property
    def has_receivers(self) -> bool:
        return self.noise is not None or self.flicker is not None

    def receiver_shares(self, positions: Positions, choice: Ints) -> Floats:
        """By [turbine, check], the share of the allowed noise or flicker that the turbine uses."""
        parts = [limits.shares(positions, choice) for limits in (self.noise, self.flicker) if limits]
        return floats(parts[0] if len(parts) == 1 else np.hstack(parts))

    def score(self, positions: Positions, choice: Ints) -> Layout:
        energy_kwh = self.aep_tables.net_kwh(positions, choice).sum()
        investment = floats(self.cost_model.investment(positions, choice) if self.cost_model else 0.0)
        violation = (
            self.placement_violation(positions, choice).sum()
            + self.spacing_violation(positions, choice).sum() / 2
        )
        violation += self.budget_and_grid_violation(investment, self.rated_kw[choice].sum())
        violation += max(self.min_count - len(positions), len(positions) - self.max_count, 0)
        if self.has_receivers:
            violation += share_violation(self.receiver_shares(positions, choice).sum(axis=0))
        value = float(self.value(energy_kwh, investment, self.rated_kw[choice].sum()))
        return Layout(positions, choice, value, float(energy_kwh), float(investment), float(violation))


def share_violation(shares: Floats) -> Floats:
    """The logarithm of the worst excess of the shares over the last axis; 0 where all comply."""
    return floats(np.log(shares.max(axis=-1, initial=1.0)))


def best_of(*layouts: Layout) -> Layout:
    return min(layouts, key=lambda layout: layout.rank)
