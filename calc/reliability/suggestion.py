"""Searches for the reserve lines and switches with the highest NPV.

Reserves are added by the lazy greedy method of Minoux (1978), each with the switches that suit its ring: a
candidate is only evaluated again when it reaches the top of the queue. That equals plain greedy where one
reserve never makes another worth more, which is usual here but not certain. Then each reserve is removed in
turn, in case the rest, or an alternative, does better. The search's limits are our own choices.
"""

import heapq
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from calc.arrays import Floats
from calc.reliability.candidates import ReserveCandidate, ReserveRouter
from calc.reliability.model import MeshingScheme, ReliabilityModel
from calc.reliability.outages import HEAD, TAIL, Reserve

_MIN_GAIN = 1e-3
_MAX_LINES_FOR_MULTISTART = 40
"""In a larger farm, a ring's switches are optimised from one start only."""


@dataclass(frozen=True)
class ScoredScheme:
    """`gain` is the NPV over leaving the radial network as it is."""

    scheme: MeshingScheme
    gain: float
    routes: dict[Reserve, Floats] = field(default_factory=dict)


class MeshingSearch:
    def __init__(self, model: ReliabilityModel, value_per_yearly_kwh: float) -> None:
        self._model, self._value = model, value_per_yearly_kwh
        radial = model.evaluate(model.radial)
        self._radial_value = radial.line_faults.energy_kwh * self._value - radial.investment
        self._overloaded_kw = {u.number: u.peak_kw for u in radial.upgrades if u.cable is None}
        self._lines = model.tree.order[1:]

    def gain(self, scheme: MeshingScheme) -> float:
        """The NPV over the radial network; −inf for a scheme that loads a line beyond every section."""
        evaluation = self._model.evaluate(scheme)
        for upgrade in evaluation.upgrades:
            before_kw = 0 if upgrade.is_reserve else self._overloaded_kw.get(upgrade.number, 0)
            if upgrade.cable is None and upgrade.peak_kw > before_kw * (1 + 1e-9):
                return -math.inf
        return evaluation.line_faults.energy_kwh * self._value - evaluation.investment - self._radial_value

    def suggest(
        self, new_router: Callable[[], ReserveRouter], progress: Callable[[float], None]
    ) -> ScoredScheme:
        """The best scheme found; the radial one where nothing pays. The study's own scheme competes too."""
        candidates = new_router().candidates(self._value)
        switches_only = self._optimise_switches(self._model.radial, self._lines)
        best = self._lazy_greedy(switches_only, candidates, new_router(), lambda done: progress(0.7 * done))
        reserves = best.scheme.reserves
        for number, reserve in enumerate(reserves, start=1):
            if reserve in best.scheme.reserves:
                best = _better(best, self._remove_and_reinsert(best, reserve, candidates, new_router()))
            progress(0.7 + 0.3 * number / len(reserves))
        best = self._optimise_switches(best.scheme, self._lines, best.routes)
        return _better(self._optimise_switches(self._model.meshed, self._lines), best)

    def _lazy_greedy(
        self,
        best: ScoredScheme,
        candidates: list[ReserveCandidate],
        router: ReserveRouter,
        progress: Callable[[float], None],
    ) -> ScoredScheme:
        queue = [(-candidate.gain_bound, candidate) for candidate in candidates]
        heapq.heapify(queue)
        while queue:
            progress(1 - len(queue) / len(candidates))
            candidate = heapq.heappop(queue)[1]
            if (found := router.route_reserve(candidate.one, candidate.other)) is None:
                continue
            reserve, route = found
            trial = self._add_reserve(best, reserve, route)
            marginal_gain = trial.gain - best.gain
            if marginal_gain > _MIN_GAIN and queue and marginal_gain < -queue[0][0]:
                heapq.heappush(queue, (-marginal_gain, candidate))
            elif marginal_gain > _MIN_GAIN:
                best = trial
                router.add_route(route)
        return best

    def _add_reserve(self, start: ScoredScheme, reserve: Reserve, route: Floats) -> ScoredScheme:
        """Optimises the ring's switches from several starts, as single changes stop at local optima."""
        ring, reserves = self._ring(reserve), (*start.scheme.reserves, reserve)
        routes = start.routes | {reserve: route}
        full = tuple(HEAD | TAIL if node in ring else bits for node, bits in enumerate(start.scheme.switches))
        starts = [start.scheme.switches, full, self._without_new_switches(start.scheme.switches, ring)]
        feasible = [
            MeshingScheme(s, reserves)
            for s in dict.fromkeys(starts)
            if self.gain(MeshingScheme(s, reserves)) > -math.inf
        ]
        trials = [
            self._optimise_switches(scheme, ring, routes)
            for scheme in feasible[: 2 if len(self._lines) <= _MAX_LINES_FOR_MULTISTART else 1]
        ]
        return max(trials, key=lambda trial: trial.gain, default=ScoredScheme(start.scheme, -math.inf))

    def _remove_and_reinsert(
        self, start: ScoredScheme, removed: Reserve, candidates: list[ReserveCandidate], router: ReserveRouter
    ) -> ScoredScheme:
        """Remove a reserve, and try the best alternatives that share a line with its ring."""
        ring = self._ring(removed)
        kept = tuple(reserve for reserve in start.scheme.reserves if reserve != removed)
        for reserve in kept:
            router.add_route(start.routes[reserve])
        rest = self._optimise_switches(MeshingScheme(start.scheme.switches, kept), ring, start.routes)
        if rest.gain == -math.inf:
            return rest
        alternatives = [
            candidate
            for candidate in sorted(candidates, reverse=True)
            if candidate[1:] != removed[:2] and set(ring) & set(self._model.tree.path(*candidate[1:]))
        ]
        return self._lazy_greedy(
            rest, alternatives[: max(300 // len(self._lines), 2)], router, lambda _done: None
        )

    def _optimise_switches(
        self, scheme: MeshingScheme, lines: Iterable[int], routes: dict[Reserve, Floats] | None = None
    ) -> ScoredScheme:
        """Coordinate search: change the new switches of one line at a time, until no change gains."""
        existing, lines = self._model.radial.switches, list(lines)
        gain, unchanged, position = self.gain(scheme), 0, 0
        while unchanged < len(lines):
            node = lines[position % len(lines)]
            position, unchanged = position + 1, unchanged + 1
            options = {existing[node] | new for new in (0, HEAD, TAIL, HEAD | TAIL)}
            for bits in options - {scheme.switches[node]}:
                trial = scheme._replace(
                    switches=(*scheme.switches[:node], bits, *scheme.switches[node + 1 :])
                )
                if (trial_gain := self.gain(trial)) > gain + _MIN_GAIN:
                    scheme, gain, unchanged = trial, trial_gain, 1
        return ScoredScheme(scheme, gain, routes or {})

    def _ring(self, reserve: Reserve) -> list[int]:
        return self._model.tree.path(reserve.one, reserve.other)

    def _without_new_switches(self, switches: tuple[int, ...], lines: list[int]) -> tuple[int, ...]:
        existing = self._model.radial.switches
        return tuple(existing[node] if node in lines else bits for node, bits in enumerate(switches))


def _better(incumbent: ScoredScheme, challenger: ScoredScheme) -> ScoredScheme:
    return challenger if challenger.gain > incumbent.gain + _MIN_GAIN else incumbent
