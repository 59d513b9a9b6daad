"""Lines of sight over bare ground on a curved Earth."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Bools, Floats, floats
from calc.context import Context
from calc.errors import Message
from calc.farm.farm import Farm
from calc.surroundings.ground import Ground, elevation_at, ground_around
from calc.visibility.results import ViewFromPlace

EARTH_RADIUS_M = 6_378_137.0
CURVATURE = 0.85714
"""The Earth's curve less refraction, 1 − 1/7: the default of `gdal_viewshed`."""

# Our own choices: how far from the farm terrain is read, and the points on a line of sight.
_MAX_REACH_M = 100_000.0
_MIN_SAMPLES, _MAX_SAMPLES = 64, 1024
_SAMPLES_AT_ONCE = 100_000

NO_TERRAIN = Message(
    "visibility_no_terrain",
    en="There is no terrain here, so the ground is taken as level. Hills could hide turbines that count as "
    "seen.",
    es="No hay datos del relieve en este lugar, así que el terreno se supone llano. Las colinas podrían "
    "ocultar aerogeneradores que se dan por visibles.",
)
TERRAIN_GAPS = Message(
    "visibility_terrain_gaps",
    en="Terrain is missing between the farm and {names}. It could hide turbines that count as seen.",
    es="Faltan datos del relieve entre el parque y {names}. Ese terreno podría ocultar aerogeneradores que "
    "se dan por visibles.",
)


def drop_m(distance_m: ArrayLike) -> Floats:
    """How far distant ground falls below the horizontal: 0.85714 d²/2R, in a standard atmosphere."""
    return CURVATURE / (2 * EARTH_RADIUS_M) * floats(distance_m) ** 2


def ground_between(context: Context, farm: Farm, places_m: Floats, margin_m: float = 0) -> Ground | None:
    """Over the places, and the farm with a margin round it."""
    low, high = farm.points_m.min(axis=0), farm.points_m.max(axis=0)
    all_m = np.vstack(
        [low - margin_m, high + margin_m, places_m.clip(low - _MAX_REACH_M, high + _MAX_REACH_M)]
    )
    return ground_around(context.atlas, farm.frame, all_m.min(axis=0), all_m.max(axis=0))


def lowest_known(elevation_m: Floats) -> Floats:
    """Along the last axis, which is kept; 0 where none is known. It stands in for ground that is missing."""
    return np.asarray(np.nan_to_num(np.fmin.reduce(elevation_m, axis=-1, keepdims=True)))


@dataclass(frozen=True)
class SightLines:
    """From eyes to the feet of turbines.

    `foot_m` is the foot's height over the eye's horizontal, and `hidden_m` the height above the foot up to
    which the ground hides the turbine. `hidden_afar_m` is the same without the cell next to the eye, whose
    shape the terrain hardly knows. `has_gap` says that terrain is missing on the way, and `has_ends` that it
    is known under both the eye and the turbine.
    """

    distance_m: Floats
    foot_m: Floats
    hidden_m: Floats
    hidden_afar_m: Floats
    has_gap: Bools
    has_ends: Bools


def sight_lines(ground: Ground | None, places_m: Floats, eye_m: Floats, feet_m: Floats) -> SightLines:
    """As [place, turbine], with the ground sampled at every half cell or closer."""
    shape = (len(places_m), len(feet_m))
    start, eye = np.repeat(places_m, len(feet_m), axis=0), np.repeat(eye_m, len(feet_m))
    along = np.tile(feet_m, (len(places_m), 1)) - start
    distance_m = np.maximum(np.hypot(*along.T), 1.0)
    step_m, beside_m = (math.inf, 0) if ground is None else (ground.cell_m / 2, ground.cell_m)
    samples = 2 ** np.ceil(np.log2((distance_m / step_m).clip(_MIN_SAMPLES, _MAX_SAMPLES))).astype(int)
    foot_m, slope, slope_afar = np.empty((3, len(start)))
    has_gap, has_ends = np.empty(len(start), bool), np.empty(len(start), bool)
    for count in np.unique(samples):
        share, pairs = np.linspace(0, 1, count + 1), np.flatnonzero(samples == count)
        for part in np.array_split(pairs, len(pairs) * count // _SAMPLES_AT_ONCE + 1):
            z = elevation_at(ground, *(start[part, i, None] + along[part, i, None] * share for i in (0, 1)))
            is_missing = np.isnan(z)
            has_gap[part], has_ends[part] = is_missing.any(axis=1), ~is_missing[:, [0, -1]].any(axis=1)
            z, reach_m = np.where(is_missing, lowest_known(z), z), distance_m[part, None] * share[1:]
            height_m = z[:, 1:] - drop_m(reach_m) - z[:, :1] - eye[part, None]
            slopes = height_m / reach_m
            foot_m[part], slope[part] = height_m[:, -1], slopes.max(axis=1)
            slope_afar[part] = np.where(reach_m > beside_m, slopes, slopes[:, -1:]).max(axis=1)
    return SightLines(
        distance_m.reshape(shape),
        foot_m.reshape(shape),
        (slope * distance_m - foot_m).reshape(shape),
        (slope_afar * distance_m - foot_m).reshape(shape),
        has_gap.reshape(shape),
        has_ends.reshape(shape),
    )


def azimuths_deg(place_m: Floats, farm: Farm) -> Floats:
    """Of each turbine, clockwise from the frame's Y axis."""
    return np.asarray(np.degrees(np.arctan2(farm.x_m - place_m[0], farm.y_m - place_m[1])))


def narrowest_arc(azimuth_deg: Floats, half_width_deg: Floats) -> tuple[float, float]:
    """The middle and the width of the arc that holds them all: the circle less the widest gap."""
    ordered = np.sort(azimuth_deg % 360)
    first = ordered[(np.diff(ordered, append=ordered[0] + 360).argmax() + 1) % len(ordered)]
    offset = (azimuth_deg % 360 - first) % 360
    low, high = (offset - half_width_deg).min(), (offset + half_width_deg).max()
    return float(first + (low + high) / 2) % 360, min(float(high - low), 360.0)


def views_from(ground: Ground | None, farm: Farm, places_m: Floats, eye_m: Floats) -> list[ViewFromPlace]:
    lines = sight_lines(ground, places_m, eye_m, farm.points_m)
    tip_m = farm.hub_height_m + farm.diameter_m / 2
    sees_tip, sees_hub = lines.hidden_m < tip_m, lines.hidden_m < farm.hub_height_m
    # What known ground hides stays hidden, whatever lies in the gaps.
    is_known = np.asarray((~lines.has_gap | (lines.has_ends & ~sees_tip)).all(axis=1))
    top, bottom = (np.arctan2(lines.foot_m + up_m, lines.distance_m) for up_m in (tip_m, lines.hidden_m))
    height_deg = np.degrees(top - bottom).clip(min=0).max(axis=1)
    half_width_deg = np.degrees(np.arctan2(farm.diameter_m / 2, lines.distance_m))

    def view(index: int) -> ViewFromPlace:
        azimuth_deg, seen = azimuths_deg(places_m[index], farm), sees_tip[index]
        nearest = lines.distance_m[index].argmin()
        return {
            "tips_visible": int(seen.sum()),
            "hubs_visible": int(sees_hub[index].sum()),
            "terrain_known": bool(is_known[index]),
            "nearest_m": float(lines.distance_m[index, nearest]),
            "nearest_bearing_deg": float(azimuth_deg[nearest] - farm.frame.true_north_deg) % 360,
            "height_deg": float(height_deg[index]),
            "width_deg": narrowest_arc(azimuth_deg[seen], half_width_deg[index, seen])[1]
            if seen.any()
            else 0,
        }

    return [view(index) for index in range(len(places_m))]
