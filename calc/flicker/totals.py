"""From a place's shadows to its figures, and those against the limits."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calc.arrays import Bools, Ints
from calc.flicker.scene import Scene
from calc.flicker.shadows import Shadows
from calc.flicker.sky import DAYS
from calc.flicker.weather import Weather
from calc.study.flicker import Flicker


class ShadowTotals(NamedTuple):
    """Minutes by day count once under several rotors. `by_rotor` has each rotor's own."""

    by_day: Ints
    by_rotor: Ints
    expected_minutes: float
    minutes: int


@dataclass(frozen=True)
class Limits:
    """In minutes. The expected case has none, that is infinity, unless its sunshine and wind are known."""

    per_year: int
    per_day: int
    expected: float

    def are_kept(self, totals: ShadowTotals) -> bool:
        is_worst_kept = totals.minutes <= self.per_year and int(totals.by_day.max()) <= self.per_day
        return is_worst_kept and totals.expected_minutes <= self.expected


def limits_of(flicker: Flicker, weather: Weather) -> Limits:
    is_known = flicker.sunshine_pct is not None and weather.turning is not None
    return Limits(
        int(60 * flicker.limit_hours_per_year + 1e-6),
        int(flicker.limit_minutes_per_day),
        60 * flicker.expected_limit_hours_per_year if is_known else np.inf,
    )


class ShadowCounter:
    def __init__(self, scene: Scene, weather: Weather) -> None:
        self._sky, self._weather = scene.sky, weather
        self._rotors = np.arange(len(scene.codes) + 1)
        self._last = np.zeros(len(scene.sky.minute), np.int32)
        self._day = scene.sky.day.astype(np.int16)  # small enough for the processor's cache

    def is_last(self, sun: Ints) -> Bools:
        """True once for each minute, at its last mention. This is several times as fast as sorting."""
        order = np.arange(len(sun), dtype=np.int32)
        self._last[sun] = order
        return np.asarray(self._last.take(sun) == order)

    def totals(self, shadows: Shadows) -> ShadowTotals:
        (rotor, sun, _), expected = shadows, 0.0
        is_shared = len(sun) and rotor[0] != rotor[-1]
        once = self.is_last(sun) if is_shared else slice(None)
        sun = sun[once]
        if self._weather.turning is not None:
            expected = float(self._weather.chance(rotor[once], sun, self._sky.column).sum())
        edges = rotor.searchsorted(self._rotors)
        by_day = np.bincount(self._day.take(sun), minlength=DAYS)
        return ShadowTotals(by_day, edges[1:] - edges[:-1], expected, len(sun))
