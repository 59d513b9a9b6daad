"""The search's surrogate model of net annual energy (AEP). A `choice` indexes a model with a hub height.

Deficits combine as (Σ δ^p)^(1/p); p = 2 is the root sum of squares of Katic and others (1986). Unlike in
the energy calculator, a wake's strength comes from the free wind, not from the waked wind at its source.
That makes every pair of turbines independent of the others. It serves to rank layouts; reported figures
come from the final check.
"""

import functools
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.geometry.complex_points import Positions
from calc.layout.cells import SiteGrid
from calc.layout.wake_table import WakeTable

# Energy is tabulated at this many even steps of the deficit, from 0 to 1.
DEFICIT_STEPS = 256


@dataclass(frozen=True)
class DirectionalYield:
    """By [turbine, direction]: the gross energy, and where its curve starts in `AepTables.efficiency`."""

    kwh: Floats
    curve: Ints


@dataclass(frozen=True)
class AepTables:
    """Energy tables for a site.

    `gross_kwh` and `curve` are [choice, cell, sector]. `efficiency` concatenates curves of wake efficiency
    (net over gross energy) against the deficit. Each direction has a `sector` and a `share` of that
    sector's time. `kind[source, waked]` is a pair's kind in the wake table. `exponent` is p.
    """

    cells: SiteGrid
    gross_kwh: Floats
    curve: Ints
    efficiency: Floats
    sector: Ints
    share: Floats
    table: WakeTable
    kind: Ints
    exponent: float = 2.0

    def terms(self, deficit: Floats) -> Floats:
        """What each wake adds to the sum at a rotor."""
        return deficit * deficit if self.exponent == 2 else np.abs(deficit) ** self.exponent

    def total(self, sums: Floats) -> Floats:
        return floats(np.sqrt(sums) if self.exponent == 2 else sums ** (1 / self.exponent))

    @functools.cached_property
    def unwaked_kwh(self) -> Floats:
        """The energy of a turbine with no neighbours, by [choice, cell]."""
        return self.gross_kwh @ _sums(self.sector, self.share, self.gross_kwh.shape[2])

    def directional_yield(self, positions: Positions, choice: Ints) -> DirectionalYield:
        cell = self.cells.index(positions)
        gross_kwh = self.gross_kwh[choice, cell].take(self.sector, axis=1) * self.share
        return DirectionalYield(gross_kwh, self.curve[choice, cell].take(self.sector, axis=1))

    def net_kwh(self, positions: Positions, choice: Ints) -> Floats:
        """Each turbine's net energy."""
        gross = self.directional_yield(positions, choice)
        efficiency, _ = self.efficiency_at(gross.curve, self.total(self._summed_terms(positions, choice)))
        return floats((gross.kwh * efficiency).sum(axis=1))

    def with_gradient(
        self, positions: Positions, choice: Ints, gross: DirectionalYield, wake_expansion: float
    ) -> tuple[Floats, Positions]:
        """Each turbine's net energy, and the gradient of their sum in kWh/m at fixed gross energies."""
        count = len(positions)
        source, waked = _pairs(count)
        to_source = positions[source] - positions[waked]
        wakes = self.table.wakes(to_source, self._kinds(choice, source, waked), wake_expansion, slopes=True)
        slot = (waked * self.table.directions)[wakes.pair] + wakes.direction
        deficit = self.total(_sums(slot, self.terms(wakes.deficit), gross.curve.size)).reshape(count, -1)
        efficiency, slope = self.efficiency_at(gross.curve, deficit)
        by_sum = gross.kwh * slope / (deficit + 1e-12) ** (self.exponent - 1)
        by_wake = by_sum.take(slot) * np.abs(wakes.deficit) ** (self.exponent - 1)
        outward = _sums(wakes.pair, by_wake * wakes.by_distance, len(source))
        clockwise = _sums(wakes.pair, by_wake * wakes.by_bearing, len(source))
        pair_gradient = np.zeros((count, count), dtype=complex)
        pair_gradient[source, waked] = (outward - 1j * clockwise) / (to_source.conj() + 1e-9)
        net_kwh = floats((gross.kwh * efficiency).sum(axis=1))
        return net_kwh, pair_gradient.sum(axis=1) - pair_gradient.sum(axis=0)

    def with_turbine_added(
        self, positions: Positions, choice: Ints, new_positions: Positions, new_choice: Ints
    ) -> Floats:
        """The farm's net energy with one turbine added, for each of many candidates."""
        directions, trials = self.table.directions, len(new_positions)
        old = self.directional_yield(positions, choice)
        new = self.directional_yield(new_positions, new_choice)
        sums = self._summed_terms(positions, choice)
        old_efficiency, _ = self.efficiency_at(old.curve, self.total(sums))
        trial, turbine = np.divmod(np.arange(trials * len(positions)), max(len(positions), 1))
        to_new = new_positions[trial] - positions[turbine]
        both = np.concatenate([choice, new_choice])

        caused = self.table.wakes(to_new, self._kinds(both, trial + len(positions), turbine))
        slot = (turbine * directions)[caused.pair] + caused.direction
        efficiency, _ = self.efficiency_at(
            old.curve.take(slot), self.total(sums.take(slot) + self.terms(caused.deficit))
        )
        change_kwh = _sums(
            trial[caused.pair], old.kwh.take(slot) * (efficiency - old_efficiency.take(slot)), trials
        )

        received = self.table.wakes(-to_new, self._kinds(both, turbine, trial + len(positions)))
        slot = (trial * directions)[received.pair] + received.direction
        deficit = self.total(_sums(slot, self.terms(received.deficit), new.curve.size)).reshape(
            trials, directions
        )
        own_kwh = (new.kwh * self.efficiency_at(new.curve, deficit)[0]).sum(axis=1)
        return floats((old.kwh * old_efficiency).sum() + change_kwh + own_kwh)

    def pair_losses(self, positions: Positions, choice: int, to_source: Positions) -> Floats:
        """The share of energy lost to an identical turbine at each offset, in these positions' wind."""
        gross = self.directional_yield(positions, np.full(len(positions), choice, dtype=np.intp))
        weight = gross.kwh.sum(axis=0) / max(gross.kwh.sum(), 1.0)
        curve = gross.curve[gross.kwh.sum(axis=1).argmax()]
        wakes = self.table.wakes(to_source, np.full(len(to_source), self.kind[choice, choice]))
        efficiency, _ = self.efficiency_at(curve[wakes.direction], wakes.deficit)
        return _sums(wakes.pair, weight[wakes.direction] * (1 - efficiency), len(to_source))

    def _summed_terms(self, positions: Positions, choice: Ints) -> Floats:
        """The sum of the wakes' terms by [turbine, direction]."""
        directions = self.table.directions
        source, waked = _pairs(len(positions))
        wakes = self.table.wakes(positions[source] - positions[waked], self._kinds(choice, source, waked))
        slot = (waked * directions)[wakes.pair] + wakes.direction
        return _sums(slot, self.terms(wakes.deficit), len(positions) * directions).reshape(-1, directions)

    def _kinds(self, choice: Ints, source: Ints, waked: Ints) -> Ints | None:
        return self.kind[choice[source], choice[waked]] if self.kind.size > 1 else None

    def efficiency_at(self, curve: Ints, deficit: Floats) -> tuple[Floats, Floats]:
        """The wake efficiency, and its derivative by the deficit."""
        position = np.minimum(deficit, 0.9999) * DEFICIT_STEPS
        step = position.astype(np.intp)
        position -= step
        step += curve
        efficiency = self.efficiency.take(step)
        rise = self.efficiency[1:].take(step) - efficiency
        return efficiency + position * rise, rise * DEFICIT_STEPS


@functools.lru_cache(maxsize=32)
def _pairs(count: int) -> tuple[Ints, Ints]:
    first, second = np.nonzero(~np.eye(count, dtype=bool))
    return np.ascontiguousarray(first), np.ascontiguousarray(second)


def _sums(index: Ints, values: Floats, size: int) -> Floats:
    return floats(np.bincount(index, values, size))
