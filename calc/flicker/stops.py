"""The minutes in which turbines stop, so that every place keeps its limits."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Bools, Floats, Ints, floats
from calc.errors import Message
from calc.flicker.scene import Scene
from calc.flicker.shadows import Shadows
from calc.flicker.sky import DAYS, Sky
from calc.flicker.totals import Limits, ShadowCounter
from calc.flicker.weather import Weather

MAX_HOURS = 300_000
"""Of shadow, summed over the places that break a limit. It bounds the memory."""

TOO_LARGE = Message(
    "flicker_stops_too_large",
    en="Too many places are over the limit to plan the stops: more than {most} hours of shadow in all. Keep "
    "fewer receivers, or move the turbines away from them.",
    es="Demasiados lugares superan el límite para planificar las paradas: más de {most} horas de sombra en "
    "total. Conserve menos receptores o aleje de ellos los aerogeneradores.",
)


@dataclass(frozen=True)
class Stops:
    """`stopped` is [row, minute of the sky]. `row` is by rotor; those that never stop share row 0."""

    row: Ints
    stopped: Bools

    def cover(self, shadows: Shadows) -> Bools:
        return np.asarray(self.stopped[self.row[shadows.rotor], shadows.sun])

    def suns(self, rotor: int) -> Ints:
        return np.flatnonzero(self.stopped[self.row[rotor]])


def plan_stops(scene: Scene, weather: Weather, limits: Limits, places: Iterable[Shadows]) -> Stops:
    """Greedy, from the most shaded place down: each clears its cheapest minutes until it keeps its limits.

    A minute costs the energy of every turbine that shades the place then, shared among the places over a
    limit that the same stop relieves. For one place and the worst case's limits this is the least loss.
    """
    sky, own, counter = scene.sky, len(scene.farm), ShadowCounter(scene, weather)
    over, size = [], 0
    for shadows in places:
        if len(shadows.sun) and not limits.are_kept(counter.totals(shadows)):
            over.append((shadows.rotor.astype(np.int16), shadows.sun.astype(np.int32)))
            if (size := size + len(shadows.sun)) > 60 * MAX_HOURS:
                raise TOO_LARGE.error(("flicker", "stops"), most=MAX_HOURS)
    may_stop = np.zeros(len(scene.codes), bool)
    for rotor, _ in over:
        may_stop[rotor] = True
    may_stop[own:] = False
    stops = Stops(np.cumsum(may_stop) * may_stop, np.zeros((may_stop.sum() + 1, len(sky.minute)), bool))
    relieved: NDArray[np.uint16] = np.zeros(stops.stopped.shape, np.uint16)
    for rotor, sun in over:
        relieved[stops.row[rotor], sun] += 1
    mean_kw = np.append(weather.mean_kw, np.full(len(may_stop) - own, np.inf))
    for rotor, sun in sorted(over, key=lambda pair: -len(pair[1])):
        shadows = Shadows(rotor.astype(np.intp), sun.astype(np.intp))
        left = shadows.where(~stops.cover(shadows))
        once = left.where(counter.is_last(left.sun))
        once = once.where(np.argsort(once.sun))
        row, index = stops.row[left.rotor], np.searchsorted(once.sun, left.sun)
        lost_kw = np.bincount(index, mean_kw[left.rotor] / relieved[row, left.sun], len(once.sun))
        cost = floats(lost_kw * np.maximum(weather.sunshine[once.sun], 1e-6))
        chance = weather.chance(once.rotor, once.sun, sky.column)
        cleared = _cleared(sky, once.sun, cost, chance, limits)[index]
        stops.stopped[row[cleared], left.sun[cleared]] = True
    return stops


def _cleared(sky: Sky, sun: Ints, cost: Floats, chance: Floats, limits: Limits) -> Bools:
    """Which of a place's minutes to clear. One under a neighbour's rotor costs infinity, and stays.

    Of equal minutes the later goes first, as with a controller that lets the allowance run out.
    """
    day, can_clear = sky.day[sun], np.isfinite(cost)
    order = np.lexsort((-sky.minute[sun], cost.astype(np.float32)))
    by_day = order[np.argsort(day[order], kind="stable")]
    after = np.cumsum(np.bincount(day, minlength=DAYS))[day[by_day]] - np.arange(len(sun))
    cleared = np.zeros(len(sun), bool)
    cleared[by_day[(after > limits.per_day) & can_clear[by_day]]] = True
    rest = order[(~cleared & can_clear)[order]]
    count = max(int((~cleared).sum()) - limits.per_year, 0)
    if (excess := chance[~cleared].sum() - limits.expected) > -1e-6:
        count = max(count, int(np.searchsorted(np.cumsum(chance[rest]), excess + 1e-6)) + 1)
    cleared[rest[:count]] = True
    return cleared
