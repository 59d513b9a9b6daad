"""Where each hour's output goes: to the demand, into a battery, to the grid, or nowhere."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, floats
from calc.study.hourly import Battery


@dataclass(frozen=True)
class Dispatch:
    """kW by hour. Output + discharged = consumed + charged + exported + curtailed."""

    consumed_kw: Floats
    exported_kw: Floats
    curtailed_kw: Floats
    charged_kw: Floats
    discharged_kw: Floats


def dispatch(
    output_kw: Floats, demand_kw: Floats | None, export_limit_kw: float | None, battery: Battery | None
) -> Dispatch:
    """The demand comes first, then the battery, then the grid.

    With no demand, the battery stores what the limit would curtail, and exports it when there is room.
    """
    limit_kw = np.inf if export_limit_kw is None else export_limit_kw
    target_kw = demand_kw if demand_kw is not None else export_limit_kw
    charged = discharged = np.zeros(len(output_kw))
    if battery and target_kw is not None:
        charged, discharged = _battery_flows(output_kw - target_kw, battery)
    available = output_kw - charged + discharged
    consumed = np.zeros(len(output_kw)) if demand_kw is None else np.minimum(available, demand_kw)
    exported = np.minimum(available - consumed, limit_kw)
    return Dispatch(consumed, exported, available - consumed - exported, charged, discharged)


def _battery_flows(surplus_kw: Floats, battery: Battery) -> tuple[Floats, Floats]:
    """What a battery takes from each hour's surplus, and gives to each shortfall.

    It starts empty, and neither looks ahead nor ages. Charging and discharging each have the square root of
    the round trip's efficiency.
    """
    efficiency, capacity = np.sqrt(battery.round_trip_pct / 100), battery.energy_kwh
    wanted = np.clip(surplus_kw, -battery.power_kw, battery.power_kw)
    stored, levels = 0.0, []
    for change in np.where(wanted > 0, wanted * efficiency, wanted / efficiency).tolist():
        stored += change
        stored = capacity if stored > capacity else 0.0 if stored < 0 else stored
        levels.append(stored)
    changes = np.diff(floats(levels), prepend=0)
    return np.maximum(changes, 0) / efficiency, np.maximum(-changes, 0) * efficiency
