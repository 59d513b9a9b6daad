"""A farm's energy while a turbine is dragged. It keeps the last flow, and solves what the move reaches.

The flow cases and the plane stay those of the last whole solution, where `energy` takes the farm's new mean
climate and centre. The two agree to a ten-thousandth.
"""

from dataclasses import replace

import numpy as np

from calc.arrays import Bools, Floats, Ints
from calc.atlas.wind import Wind
from calc.context import Context
from calc.energy.calculator import calculate, totals
from calc.energy.conditions import conditions_of
from calc.energy.flow import solve_flow, update_flow
from calc.energy.flow_cases import FlowCases
from calc.energy.results import EnergyTotals
from calc.energy.wakes import bin_hours, directions_of, operating_bins
from calc.farm.farm import Farm
from calc.physics.wakes.models import WakeModel
from calc.study import Study

# Past this share of the turbines, an update saves no time, and the farm may have left its plane and climate.
_MAX_MOVED_SHARE = 0.25
# The flow of 300 turbines in steps of 1° takes 50 MB. A larger one is not kept.
_MAX_TURBINES_PER_DEGREE = 300


class _KeptFlow:
    """The flow of a farm whose first `earning` turbines are its own, and their energies."""

    def __init__(self, farm: Farm, wind: Wind, wake: WakeModel, step_deg: float, earning: int) -> None:
        self._settings = self._settings_of(farm, wind, wake, step_deg, earning)
        self._own, self._farm, self._first = np.arange(earning), farm, farm
        direction_deg, self._sector, self._share = directions_of(wind, step_deg)
        self._direction_deg = direction_deg + wind.north_deg
        self._bins = operating_bins(farm, wind.bins()[0][:earning])
        self._cases, self._hours = FlowCases(wind, earning, self._bins), bin_hours(wind)
        self._flow = solve_flow(farm, wake, self._direction_deg, self._cases.free_m_s, self._sector)
        self._net_kwh = np.empty((len(direction_deg), earning))
        self._count_energy(wind, np.ones(self._net_kwh.shape, bool))

    @staticmethod
    def _settings_of(farm: Farm, wind: Wind, wake: WakeModel, step_deg: float, earning: int) -> object:
        direction_deg = None if wind.sectors else wind.direction_deg[0]
        return farm.models, farm.format_version, wind.sectors, direction_deg, wake, step_deg, earning

    def update(self, farm: Farm, wind: Wind, wake: WakeModel, step_deg: float, earning: int) -> bool:
        """False if the farm differs too much from the one kept, which is then of no more use."""
        if self._settings != self._settings_of(farm, wind, wake, step_deg, earning):
            return False
        x_m, y_m = self._first.frame.to_metres(farm.x, farm.y)
        farm = replace(farm, x_m=x_m, y_m=y_m)
        cases, hours = FlowCases(wind, earning, self._bins, self._cases.means), bin_hours(wind)
        if (cases.uniform, cases.free_m_s.shape) != (self._cases.uniform, self._cases.free_m_s.shape):
            return False
        moved = _differ(farm, self._farm)
        moved |= (cases.free_m_s != self._cases.free_m_s).any(axis=(0, 2))
        moved |= (hours != self._hours).any(axis=(0, 2))
        if self._bins != operating_bins(farm, wind.bins()[0][:earning]) or (
            (moved | _differ(farm, self._first)).mean() > _MAX_MOVED_SHARE
        ):
            return False
        flow_cases = self._direction_deg, cases.free_m_s, self._sector
        changed = update_flow(self._flow, self._farm, farm, moved, wake, *flow_cases)
        self._farm, self._cases, self._hours = farm, cases, hours
        self._count_energy(wind, changed[:, :earning])
        return True

    def _count_energy(self, wind: Wind, changed: Bools) -> None:
        direction, turbine = np.nonzero(changed)
        sector: Ints = self._sector[direction]
        waked_m_s = self._cases.of_turbines(self._flow.speed_m_s[direction, turbine], sector, turbine)
        power_kw, hours = self._farm.power(waked_m_s, turbine), self._hours[sector, turbine, self._bins]
        self._net_kwh[direction, turbine] = np.einsum("rb,rb->r", power_kw, hours) * self._share[direction]
        free_kw: Floats = self._farm.power(wind.bins()[0][self._own], self._own)
        self.gross_kwh = float((self._hours[:, self._own] * free_kw).sum())
        self.net_kwh = float(self._net_kwh.sum())


def _differ(farm: Farm, other: Farm) -> Bools:
    """Which turbines have another place, height or air."""
    keys = "x", "y", "hub_height_m", "air_density_kg_m3"
    return np.asarray(np.any([vars(farm)[key] != vars(other)[key] for key in keys], axis=0))


_kept: list[_KeptFlow] = []


def dragged_energy(study: Study, context: Context) -> EnergyTotals:
    conditions = conditions_of(study, context, check_places=False).with_one_direction()
    (farm, wind), settings = conditions.with_neighbours(), study.energy
    too_large = len(farm) / settings.direction_step_deg > _MAX_TURBINES_PER_DEGREE
    if too_large or conditions.method(settings) == "canary":
        found = calculate(study, context)
        return totals(conditions.farm, found["gross_aep_kwh"], found["net_aep_kwh"])
    problem = farm, wind, conditions.wake_model(settings), settings.direction_step_deg, len(conditions.farm)
    if not (_kept and _kept[0].update(*problem)):
        _kept[:] = [_KeptFlow(*problem)]
    return totals(conditions.farm, _kept[0].gross_kwh, _kept[0].net_kwh)
