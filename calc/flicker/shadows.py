"""The minutes in which each rotor shades a place."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calc.arrays import Bools, Floats, Ints, spread
from calc.flicker.discs import Discs, Strips, covers, inner_ranges, minute_ranges, strips_of
from calc.flicker.horizon import horizon_slopes
from calc.flicker.scene import Scene
from calc.flicker.sky import COLUMN_RAD, COLUMNS, Sky
from calc.surroundings.ground import elevation_at

_PLACES_AT_ONCE = 100
# Few enough for their minutes to stay in the processor's cache.
_RIMS_AT_ONCE = 600


class Shadows(NamedTuple):
    """One place's pairs of a rotor and an index into the sky's minutes, by rising rotor.

    `is_known` is whether the terrain is known in every direction from which they come.
    """

    rotor: Ints
    sun: Ints
    is_known: bool = True

    def where(self, kept: Bools | Ints) -> "Shadows":
        return Shadows(self.rotor[kept], self.sun[kept], self.is_known)


def shadows_at(scene: Scene, places_m: Floats, height_m: Floats) -> Iterator[Shadows]:
    """For each of the places [n, 2]. Only minutes with the sun near a disc's rim are tested, each exactly."""
    for first in range(0, len(places_m), _PLACES_AT_ONCE):
        part = slice(first, first + _PLACES_AT_ONCE)
        yield from _batch(scene, places_m[part], height_m[part])


def _batch(scene: Scene, places_m: Floats, height_m: Floats) -> Iterator[Shadows]:
    sky, ground_m = scene.sky, elevation_at(scene.ground, *places_m.T)
    apart_m = np.hypot(*(places_m[:, None] - scene.places_m).transpose(2, 0, 1))
    place, rotor = np.nonzero(apart_m <= scene.reach_m)
    discs = scene.discs(rotor, places_m[place], ground_m[place], height_m[place])
    strips = strips_of(discs, sky, enclosing=True)
    first, end = minute_ranges(strips, sky, enclosing=True)
    kept = np.flatnonzero(end > first)
    strips, first, end = Strips._make(part[kept] for part in strips), first[kept], end[kept]
    is_known = np.ones(len(places_m), bool)
    if scene.ground is not None:
        rays, ray = np.unique(place[strips.disc] * COLUMNS + strips.column, return_inverse=True)
        origin, column = np.divmod(rays, COLUMNS)
        eye_m, azimuth = (ground_m + height_m)[origin], (column + 0.5) * COLUMN_RAD
        horizon, is_whole = horizon_slopes(scene.ground, places_m[origin], eye_m, azimuth)
        is_known[origin[~is_whole]] = False
        above = strips._replace(low=np.maximum(strips.low, horizon[ray]))
        first, end = minute_ranges(above, sky, enclosing=True)
    # A strip's minutes are those of its lower rim, its inner ones, and those of its upper rim.
    inner_first, inner_end = (np.clip(part, first, end) for part in inner_ranges(discs, strips, sky))
    rim_first, rim_end = np.column_stack([first, inner_end]), np.column_stack([inner_first, end])
    rim_sun, by_rim = _covered(discs, sky, strips.disc.repeat(2), rim_first.ravel(), rim_end.ravel())
    lower, upper = by_rim[::2], by_rim[1::2]
    counts = lower + inner_end - inner_first + upper
    before, inner_before, rim_before = map(_sums_before, (counts, inner_end - inner_first, lower + upper))
    rim_at = np.arange(len(rim_sun)) + inner_before.repeat(2)[1:-1].repeat(by_rim)
    shift, rotor = inner_first - lower - before[:-1], rotor[strips.disc]
    edges = np.searchsorted(place[strips.disc], np.arange(len(places_m) + 1))
    steps = np.arange(np.diff(before[edges]).max())
    for index, (a, b) in enumerate(pairwise(edges.tolist())):
        # Each strip is counted through as if all its minutes were inner ones; then the rims' are put in.
        sun = (shift[a:b] + before[a]).repeat(counts[a:b])
        sun += steps[: len(sun)]
        rims = slice(rim_before[a], rim_before[b])
        sun[rim_at[rims] - before[a]] = rim_sun[rims]
        yield Shadows(rotor[a:b].repeat(counts[a:b]), sun, bool(is_known[index]))


def _covered(discs: Discs, sky: Sky, disc: Ints, first: Ints, end: Ints) -> tuple[Ints, Ints]:
    """The minutes of each range in which its disc hides the sun, and how many each range has."""
    table, counts = np.array(discs)[:, disc], end - first
    found, by_range = [np.empty(0, np.intp)], np.empty_like(counts)
    for part in (slice(start, start + _RIMS_AT_ONCE) for start in range(0, len(disc), _RIMS_AT_ONCE)):
        sun = spread(first[part], counts[part])
        kept = covers(Discs(*table[:, part].repeat(counts[part], axis=1)), sky, sun).nonzero()[0]
        found.append(sun.take(kept))
        by_range[part] = np.diff(kept.searchsorted(_sums_before(counts[part])))
    return np.concatenate(found), by_range


def _sums_before(counts: Ints) -> Ints:
    """From 0 to the total, so one more than there are counts."""
    return np.concatenate([[0], counts.cumsum()])
