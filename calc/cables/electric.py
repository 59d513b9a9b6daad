"""Current and Joule loss of a three-phase line at constant voltage and unity power factor."""

import math
from collections.abc import Iterable

from calc.study.network import Cable

_ROUNDING = 1 + 1e-9


def current_a(power_kw: float, voltage_kv: float) -> float:
    """I = P / (√3 V)."""
    return power_kw / (math.sqrt(3) * voltage_kv)


def capacity_kw(max_current_a: float, voltage_kv: float) -> float:
    """The most power within a current limit. A load exactly at the limit fits, whatever the rounding."""
    return math.sqrt(3) * voltage_kv * max_current_a * _ROUNDING


def joule_loss_kw(power_kw: float, resistance_ohm: float, voltage_kv: float) -> float:
    """R P² / V²."""
    return resistance_ohm * (power_kw / voltage_kv) ** 2 / 1000


def smallest_cable(
    cables: Iterable[Cable], power_kw: float, voltage_kv: float, factor: float
) -> Cable | None:
    """The smallest section whose limit, times an installation factor, carries this power."""
    enough = [cable for cable in cables if power_kw <= capacity_kw(cable.max_current_a * factor, voltage_kv)]
    return min(enough, key=lambda cable: cable.section_mm2, default=None)


def strongest_cable(cables: Iterable[Cable]) -> Cable:
    return max(cables, key=lambda cable: cable.max_current_a)
