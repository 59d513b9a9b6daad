"""The wind speed at each rotor of a farm, for given directions and free speeds.

Each direction is solved from upwind to downwind, all directions at once: step n casts the wake of the n-th
turbine of every direction. Only the pairs where one wakes the other are computed, a few in a hundred.
There is no blockage, and terrain does not bend the wakes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Bools, Floats, Ints, floats
from calc.farm.farm import Farm
from calc.geometry.plane import wind_axes
from calc.physics.wakes.deficits import Wake, momentum_deficit
from calc.physics.wakes.models import WakeModel
from calc.physics.wakes.rotor_averages import overlap

# Turbines less than this far downwind of each other stand side by side, whatever rounding says.
MIN_DOWNWIND_M = 1e-6
# Directions are taken in batches of about this many values, which bounds memory for any farm.
_BATCH_VALUES = 1_500_000
# Pairs are found for this many candidates at once, and their wakes computed for this many values at once.
# Both are large enough to repay a call to NumPy, and small enough for the processor's cache.
_CANDIDATES_AT_ONCE = 200_000
_VALUES_AT_ONCE = 12_000
# A wake adds turbulence within 2σ of its axis, as in Niayifar and Porté-Agel (2016).
_TURBULENT_SIGMAS = 2


@dataclass(frozen=True)
class Flow:
    """Arrays by [case, turbine, speed]. `added_turbulence` is None unless the method has any."""

    speed_m_s: Floats
    added_turbulence: Floats | None


def batches(cases: int, values_per_case: int) -> Iterator[slice]:
    size = max(_BATCH_VALUES // values_per_case, 1)
    return (slice(start, start + size) for start in range(0, cases, size))


def waked_speeds(farm: Farm, wake: WakeModel, direction_deg: Floats, free_m_s: Floats) -> Floats:
    """The speed at each rotor in any number of cases. Speeds are [case, turbine], or with a third axis."""
    free = free_m_s.reshape(len(direction_deg), len(farm), -1)
    waked = np.empty(free.shape)
    for part in batches(len(free), free[0].size):
        waked[part] = solve_flow(farm, wake, direction_deg[part], free[part]).speed_m_s
    return waked.reshape(free_m_s.shape)


def solve_flow(
    farm: Farm, wake: WakeModel, direction_deg: Floats, free_m_s: Floats, sector: Ints | None = None
) -> Flow:
    """One batch of cases, each a direction with its free speeds, [case, turbine, speed].

    With each case's `sector`, the free speeds are by [sector, turbine, speed], which saves copying them.
    Each turbine's thrust coefficient is that at its own waked speed, which is never below zero.
    """
    shape = len(direction_deg), *free_m_s.shape[1:]
    flow = Flow(np.zeros(shape), np.zeros(shape) if wake.added_turbulence else None)
    sector = np.arange(len(direction_deg)) if sector is None else sector
    _solve(_RankedFarm(farm, wake, direction_deg), free_m_s, sector, flow)
    return flow


def update_flow(
    flow: Flow,
    before: Farm,
    after: Farm,
    moved: Bools,
    wake: WakeModel,
    direction_deg: Floats,
    free_m_s: Floats,
    sector: Ints,
) -> Bools:
    """Make a flow that was solved for `before` that of `after`, in place, as `solve_flow` would give it.

    Only the `moved` turbines may have another place or wind. They are solved again, with all that their wakes
    reach, or reached, directly or through others. Returns which those are, by [case, turbine].
    """
    ranked = _RankedFarm(after, wake, direction_deg)
    changed = ranked.reached_from(moved) | _RankedFarm(before, wake, direction_deg).reached_from(moved)
    flow.speed_m_s[changed] = 0
    if flow.added_turbulence is not None:
        flow.added_turbulence[changed] = 0
    _solve(ranked, free_m_s, sector, flow, changed)
    return changed


def _solve(
    ranked: "_RankedFarm", free_m_s: Floats, sector: Ints, flow: Flow, wanted: Bools | None = None
) -> None:
    """Fill in the `wanted` turbines of each case, by default all, whose values in `flow` are zero."""
    farm, wake = ranked.farm, ranked.wake
    # A row for each case and turbine: first the sum of the wakes that reach it, and then its speed.
    rows = flow.speed_m_s.reshape(-1, flow.speed_m_s.shape[-1])
    added = None if flow.added_turbulence is None else flow.added_turbulence.reshape(rows.shape)
    free_rows = free_m_s.reshape(-1, rows.shape[1])
    for turbines, own_rows, pairs in ranked.steps(wanted):
        due = slice(None) if wanted is None else np.flatnonzero(wanted.take(own_rows))
        free = free_rows.take(sector[due] * len(farm) + turbines[due], axis=0)
        deficit = wake.superposition.total(rows.take(own_rows[due], axis=0))
        speed = free - deficit if wake.scales_with_waked_speed else free * (1 - deficit)
        speed[speed < 0] = 0
        _put_rows(rows, own_rows[due], speed)
        if not len(pairs.case):
            continue
        # In many of the cases this turbine wakes no other, and its thrust is not needed.
        is_casting = np.bincount(pairs.case, minlength=len(sector)) > 0
        sources, source_of_pair = own_rows[is_casting], is_casting.cumsum()[pairs.case] - 1
        speed = rows.take(sources, axis=0)
        thrust = farm.thrust(speed, turbines[is_casting])
        if pairs.unit_term is not None:
            strength = momentum_deficit(thrust)
            strength = strength * speed if wake.scales_with_waked_speed else strength
            terms = wake.superposition.term(strength).take(source_of_pair, axis=0)
            terms *= pairs.unit_term
            terms += rows.take(pairs.row, axis=0)
            _put_rows(rows, pairs.row, terms)
        else:
            turbulence = None if added is None else np.sqrt(wake.turbulence**2 + added[sources] ** 2)
            scale = speed if wake.scales_with_waked_speed else None
            _cast_wakes(wake, replace(pairs, case=source_of_pair), thrust, scale, turbulence, rows, added)


def _put_rows(array: Floats, rows: Ints, values: Floats) -> None:
    """`array[rows] = values`, several times as fast, by taking each row for one item."""
    row = np.dtype((np.void, array.strides[0]))
    array.view(row).put(rows, np.ascontiguousarray(values).view(row))


@dataclass(frozen=True)
class _Pairs:
    """A source and a turbine that its wake may reach. Lengths are columns, to broadcast over the speeds.

    `unit_term` is the superposition's term at C_T = 1, for a separable method.
    """

    case: Ints
    row: Ints
    downwind_m: Floats
    crosswind_m: Floats
    diameter_m: Floats
    waked_diameter_m: Floats
    image_crosswind_m: Floats | None
    unit_term: Floats | None

    def __getitem__(self, which: slice | Ints) -> "_Pairs":
        return _Pairs(*(values if values is None else values[which] for values in vars(self).values()))  # type: ignore[arg-type]


def _cast_wakes(
    wake: WakeModel,
    pairs: _Pairs,
    thrust: Floats,
    scale_m_s: Floats | None,
    turbulence: Floats | None,
    sums: Floats,
    added: Floats | None,
) -> None:
    """Add one source's wake in each case to `sums`, and keep the largest added turbulence in `added`."""
    if turbulence is not None:
        largest = turbulence.max(axis=1, keepdims=True)[pairs.case]
        reach_m = wake.influence_radius_m(pairs.downwind_m, pairs.diameter_m, pairs.waked_diameter_m, largest)
        pairs = pairs[np.flatnonzero(pairs.crosswind_m < reach_m)]
    size = max(_VALUES_AT_ONCE // thrust.shape[1], 1)
    for start in range(0, len(pairs.case), size):
        part = pairs[start : start + size]
        source_thrust = thrust.take(part.case, axis=0)
        at_source = None if turbulence is None else turbulence.take(part.case, axis=0)
        single = wake.wake(source_thrust, part.downwind_m, part.diameter_m, at_source)
        deficit = wake.felt(single, part.crosswind_m, part.waked_diameter_m, part.image_crosswind_m)
        if scale_m_s is not None:
            deficit *= scale_m_s.take(part.case, axis=0)
        sums[part.row] += wake.superposition.term(deficit)
        if added is not None:
            _add_turbulence(wake, part, single, source_thrust, added)


def _add_turbulence(wake: WakeModel, pairs: _Pairs, single: Wake, thrust: Floats, added: Floats) -> None:
    if wake.added_turbulence is None:
        return
    radius_m = _TURBULENT_SIGMAS * single.width_m
    near = np.flatnonzero(
        pairs.crosswind_m - pairs.waked_diameter_m / 2 < radius_m.max(axis=1, keepdims=True)
    )
    pairs = pairs[near]
    share = overlap(radius_m[near], pairs.waked_diameter_m / 2, pairs.crosswind_m)
    share *= wake.added_turbulence(thrust[near], pairs.downwind_m, pairs.diameter_m, wake.turbulence)
    added[pairs.row] = np.maximum(added[pairs.row], share)


class _RankedFarm:
    """The farm in each case's wind axes, with arrays by [case, rank] from upwind to downwind."""

    def __init__(self, farm: Farm, wake: WakeModel, direction_deg: Floats) -> None:
        self.farm, self.wake = farm, wake
        axes = wind_axes(farm.x_m - farm.x_m[0], farm.y_m - farm.y_m[0], direction_deg[:, None])
        self.order = np.argsort(axes[0], axis=1, kind="stable")
        self.row = self.order + len(farm) * np.arange(len(direction_deg))[:, None]
        self.downwind_m, self.crosswind_m = (values.take(self.row) for values in axes)
        # Every wake lies within one cone. Along its two sides, a test for a pair is two comparisons.
        self.radius_m, slope = self._cone()
        self.left_m = self.crosswind_m - slope * self.downwind_m
        self.right_m = self.crosswind_m + slope * self.downwind_m

    def _cone(self) -> tuple[float, float]:
        """The radius at the rotor and the slope of a cone that holds every method's widest wake."""
        wake, diameter_m = self.wake, self.farm.diameter_m.max()
        turbulence = None
        if wake.added_turbulence:
            added = wake.added_turbulence(floats(1), diameter_m, diameter_m, wake.turbulence)
            turbulence = floats(np.hypot(wake.turbulence, added))
        # Wakes widen steadily or ever more slowly, so a tangent lies outside them.
        at_m = max(float(np.ptp(self.downwind_m, axis=1).max()) / 3, diameter_m)
        near, far = wake.influence_radius_m(floats([at_m, at_m + 1]), diameter_m, diameter_m, turbulence)
        return near - (far - near) * at_m + 1, far - near

    def reached_from(self, sources: Bools) -> Bools:
        """By [case, turbine]: these turbines, those in their cones, those in theirs, and so on."""
        reached = sources[self.order]
        for rank in range(self.order.shape[1] - 1):
            cases, behind = np.flatnonzero(reached[:, rank]), slice(rank + 1, None)
            left_m, right_m = self.left_m[cases, rank:], self.right_m[cases, rank:]
            in_cone = left_m[:, 1:] < left_m[:, :1] + self.radius_m
            reached[cases, behind] |= in_cone & (right_m[:, 1:] > right_m[:, :1] - self.radius_m)
        by_turbine = np.empty_like(reached)
        by_turbine.put(self.row, reached)
        return by_turbine

    def steps(self, wanted: Bools | None) -> Iterator[tuple[Ints, Ints, _Pairs]]:
        """For each rank: its turbine in each case, that one's row, and its pairs with `wanted` ones."""
        cases, count = self.order.shape
        wanted = None if wanted is None else wanted.take(self.row)
        size = max(_CANDIDATES_AT_ONCE // (cases * count), 1)
        for first in range(0, count, size):
            ranks = range(first, min(first + size, count))
            source_rank, pairs = self._pairs(ranks, wanted)
            ends = np.searchsorted(source_rank, [*ranks, ranks.stop]).tolist()
            for rank, start, end in zip(ranks, ends, ends[1:], strict=False):
                yield self.order[:, rank], self.row[:, rank], pairs[start:end]

    def _pairs(self, ranks: range, wanted: Bools | None) -> tuple[Ints, _Pairs]:
        farm, wake, (cases, count) = self.farm, self.wake, self.order.shape
        sources, behind = slice(ranks.start, ranks.stop), slice(ranks.start, None)
        in_cone = self.left_m[:, behind] < self.left_m[:, sources].T[..., None] + self.radius_m
        in_cone &= self.right_m[:, behind] > self.right_m[:, sources].T[..., None] - self.radius_m
        if wanted is not None:
            in_cone &= wanted[:, behind]
        rank_and_case, target = np.divmod(np.flatnonzero(in_cone), count - ranks.start)
        rank, case = np.divmod(rank_and_case, cases)
        source, target = case * count + ranks.start + rank, case * count + ranks.start + target
        downwind_m = self.downwind_m.take(target) - self.downwind_m.take(source)
        kept = np.flatnonzero(downwind_m > MIN_DOWNWIND_M)
        rank, case, source, target, downwind_m = (
            a.take(kept) for a in (rank, case, source, target, downwind_m)
        )

        lateral_m2 = (self.crosswind_m.take(target) - self.crosswind_m.take(source))[:, None] ** 2
        turbines = self.order.take(source)[:, None], self.order.take(target)[:, None]
        hub_m, waked_hub_m = (farm.hub_height_m.take(turbine) for turbine in turbines)
        diameter_m, waked_diameter_m = (farm.diameter_m.take(turbine) for turbine in turbines)
        lengths = (
            downwind_m[:, None],
            np.sqrt(lateral_m2 + (hub_m - waked_hub_m) ** 2),
            diameter_m,
            waked_diameter_m,
        )
        image_m = np.sqrt(lateral_m2 + (hub_m + waked_hub_m) ** 2) if wake.ground_image else None
        unit = (
            wake.superposition.term(wake.deficit(floats(1), *lengths, image_m)) if wake.is_separable else None
        )
        pairs = _Pairs(case, self.row.take(target), *lengths, image_m, unit)
        if wake.is_separable or wake.added_turbulence:
            return rank + ranks.start, pairs
        reach_m = wake.influence_radius_m(pairs.downwind_m, diameter_m, waked_diameter_m)
        kept = np.flatnonzero(pairs.crosswind_m < reach_m)
        return rank[kept] + ranks.start, pairs[kept]
