"""The three calculators' answers for the same places, side by side."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

import numpy as np

from calc.arrays import floats
from calc.context import Context
from calc.errors import InputError, Message, Notice, excerpt, listing
from calc.farm.farm import farm_of
from calc.flicker import calculator as flicker
from calc.flicker.results import ReceiverFlicker
from calc.geometry.plane import inside
from calc.neighbours.results import FlickerAtPlace, NearbyPlace, NeighboursResult, NoiseAtPlace, SpotResult
from calc.noise import calculator as noise
from calc.noise.methods import general_propagation
from calc.noise.results import NoiseResult, ReceptorLevel
from calc.study import Study
from calc.study.access import with_sections
from calc.study.noise import Receiver
from calc.study.surroundings import Surroundings
from calc.surroundings.layers import layers_in_use, turned_off
from calc.visibility import sight

NO_TERRAIN = Message(
    "neighbours_no_terrain",
    en="There is no terrain here, so the ground is taken as level. Hills and valleys would change the noise, "
    "the shadow and the view.",
    es="No hay datos del relieve en este lugar, así que el terreno se supone llano. Las colinas y los valles "
    "cambiarían el ruido, la sombra y la vista.",
)
_NO_TERRAIN_CODES = {noise.NO_TERRAIN.code, flicker.NO_TERRAIN.code}

Key = str | tuple[float, float]


def table(study: Study, context: Context) -> NeighboursResult:
    """Every place that the noise or the flicker checks, each with the figures of both, and its view."""
    farm = farm_of(study, context)
    by_noise, by_flicker = noise.calculate(study, context), flicker.calculate(study, context)
    notices = [*by_noise["warnings"], *by_flicker["warnings"]]
    shadows = {_key(one): one for one in by_flicker["receivers"]}
    levels, keys = list(by_noise["receivers"]), [_key(one) for one in by_noise["receivers"]]
    noise_keys = set(keys)
    if flicker_only := [one for key, one in shadows.items() if key not in noise_keys]:
        names = _distinct_names((one["name"] for one in flicker_only), {one["name"] for one in levels})
        receivers = [
            _receiver(study, one["X"], one["Y"], n) for one, n in zip(flicker_only, names, strict=True)
        ]
        levels += _noise_at(study, context, receivers)["receivers"]
        keys += map(_key, flicker_only)
    if noise_only := {key: one for key, one in zip(keys, levels, strict=True) if key not in shadows}:
        x, y = floats([(one["X"], one["Y"]) for one in noise_only.values()]).T
        found, more = flicker.flicker_at(study, context, x, y, [one["name"] for one in noise_only.values()])
        shadows |= dict(zip(noise_only, found, strict=True))
        notices += more
    places_m = farm.frame.points_to_metres(floats([(one["X"], one["Y"]) for one in levels]).reshape(-1, 2))
    ground = sight.ground_between(context, farm, places_m)
    views = sight.views_from(ground, farm, places_m, np.full(len(levels), study.visibility.eye_height_m))
    places: list[NearbyPlace] = [
        {
            "name": level["name"],
            "X": level["X"],
            "Y": level["Y"],
            "noise": _noise_of(level),
            "flicker": _flicker_of(shadows[key]),
            "view": view,
            "complies": shadows[key]["complies"] and level["complies"],
        }
        for key, level, view in zip(keys, levels, views, strict=True)
    ]
    if ground is not None and (gaps := [one["name"] for one in places if not one["view"]["terrain_known"]]):
        notices.append(sight.TERRAIN_GAPS.notice(names=listing(map(excerpt, gaps))))
    return {
        "places": sorted(places, key=lambda one: (one["complies"] is not False, -one["noise"]["level_dba"])),
        "failing_zones": [one["name"] for one in by_noise["zones"] if one["complies"] is False],
        "turbines": len(farm),
        "limit_hours_per_year": study.flicker.limit_hours_per_year,
        "limit_minutes_per_day": study.flicker.limit_minutes_per_day,
        "warnings": _merged(notices, has_terrain=ground is not None) if places else [],
    }


def spot(study: Study, context: Context, x: float, y: float) -> SpotResult:
    """The noise and the flicker at any place, under the limits that a dwelling there would have."""
    name = f"X {x:.10g}, Y {y:.10g}"
    by_noise = _noise_at(study, context, [_receiver(study, x, y, name)])
    (shadow,), notices = flicker.flicker_at(study, context, [x], [y], [name])
    return {
        "noise": _noise_of(by_noise["receivers"][0]),
        "flicker": _flicker_of(shadow),
        "limit_hours_per_year": study.flicker.limit_hours_per_year,
        "limit_minutes_per_day": study.flicker.limit_minutes_per_day,
        "sound_power_estimated": any(source["origin"] == "estimate" for source in by_noise["sources"]),
        "warnings": _merged([*by_noise["warnings"], *notices], has_terrain=True),
    }


def _key(place: ReceptorLevel | ReceiverFlicker) -> Key:
    return place["atlas_id"] or (round(place["X"], 6), round(place["Y"], 6))


def _distinct_names(names: Iterable[str], taken: set[str]) -> list[str]:
    """Each calculator numbers its unnamed places on its own, so two places may come with one name."""
    return [
        next(f"{name} ({n})" for n in count(2) if f"{name} ({n})" not in taken) if name in taken else name
        for name in names
    ]


def _receiver(study: Study, x: float, y: float, name: str) -> Receiver:
    """With the limits of the first zone that it lies in."""
    zone = next((zone for zone in study.noise.zones if inside(zone.polygon, [x], [y]).all()), None)
    own = {key: value for key, value in vars(zone).items() if key != "polygon"} if zone else {}
    return Receiver(**own | {"x": x, "y": y, "name": name})


def _noise_at(study: Study, context: Context, receivers: list[Receiver]) -> NoiseResult:
    """At these receivers alone."""
    without = {*turned_off(study), *(layer.id for layer in layers_in_use(study, context, "dwellings"))}
    alone = with_sections(study, surroundings=study.surroundings and Surroundings(without=tuple(without)))
    section = replace(study.noise, receivers=tuple(receivers), zones=())
    try:
        return noise.calculate(with_sections(alone, noise=section), context)
    except InputError:
        if not section.preset:
            raise
    # The preset may need a background level that only the study's own receivers have.
    section = replace(section, preset="", method=general_propagation(section).method)
    return noise.calculate(with_sections(alone, noise=section), context)


def _noise_of(level: ReceptorLevel) -> NoiseAtPlace:
    level_dba, excess_db = level["level_dba"], level["excess_db"]
    limit_dba = None if excess_db is None else level_dba - excess_db
    return {"level_dba": level_dba, "limit_dba": limit_dba, "complies": level["complies"]}


def _flicker_of(shadow: ReceiverFlicker) -> FlickerAtPlace:
    return {
        "hours_per_year": shadow["hours_per_year"],
        "max_minutes_per_day": shadow["max_minutes_per_day"],
        "days_per_year": shadow["days_per_year"],
        "expected_hours_per_year": shadow["expected_hours_per_year"],
        "complies": shadow["complies"],
    }


def _merged(notices: list[Notice], has_terrain: bool) -> list[Notice]:
    """One warning of level ground in place of each calculator's."""
    others = [notice for notice in notices if notice.code not in _NO_TERRAIN_CODES]
    return others if has_terrain and len(others) == len(notices) else [NO_TERRAIN.notice(), *others]
