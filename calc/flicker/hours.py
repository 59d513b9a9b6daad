"""Hours a year at very many places, counted by strips of the sky and not minute by minute."""

import numpy as np

from calc.arrays import Floats
from calc.flicker.discs import Discs, minute_ranges, strips_of
from calc.flicker.horizon import slopes_towards
from calc.flicker.scene import Scene
from calc.surroundings.ground import elevation_at

# A range of the sky's minutes is sorted as one number: its place, its first minute and its end.
_BITS = 19
_MASK = (1 << _BITS) - 1
_PLACES_AT_ONCE = 4_000


def hours_per_year(scene: Scene, places_m: Floats, height_m: float) -> Floats:
    """The worst case at places [n, 2], with no stops. Minutes under several rotors count once."""
    ground_m, (x_m, y_m) = elevation_at(scene.ground, *places_m.T), np.ascontiguousarray(places_m.T)
    found = []
    for rotor, (foot_m, reach_m) in enumerate(zip(scene.places_m, scene.reach_m, strict=True)):
        near = np.flatnonzero((x_m - foot_m[0]) ** 2 + (y_m - foot_m[1]) ** 2 <= reach_m**2)
        if len(near):
            discs = scene.discs(np.full(len(near), rotor), places_m[near], ground_m[near], height_m)
            horizon = np.zeros(len(near), np.float32)
            if scene.ground is not None:
                horizon = slopes_towards(scene.ground, foot_m, reach_m, height_m, discs.x_m, discs.y_m)
            found.append((near, np.array([*discs, horizon])))
    minutes = np.zeros(len(places_m))
    for start in range(0, len(places_m) if found else 0, _PLACES_AT_ONCE):
        parts = [slice(*np.searchsorted(near, (start, start + _PLACES_AT_ONCE))) for near, _ in found]
        place = np.concatenate([near[part] for (near, _), part in zip(found, parts, strict=True)])
        *values, horizon = np.hstack([table[:, part] for (_, table), part in zip(found, parts, strict=True)])
        strips = strips_of(Discs(*values), scene.sky, enclosing=False)
        strips = strips._replace(low=np.maximum(strips.low, horizon[strips.disc]))
        first, end = minute_ranges(strips, scene.sky, enclosing=False)
        kept = np.flatnonzero(end > first)
        ranges = (place[strips.disc[kept]].astype(np.int64) << _BITS | first[kept]) << _BITS | end[kept]
        # Each rotor's ranges are nearly in order already, which a stable sort makes use of.
        ranges.sort(kind="stable")
        starts = ranges >> _BITS
        covered = np.maximum.accumulate(starts & ~_MASK | ranges & _MASK)
        added = covered - np.maximum(starts, np.append(0, covered[:-1]))
        minutes += np.bincount((starts >> _BITS).astype(np.intp), added, len(minutes))
    return minutes / 60
