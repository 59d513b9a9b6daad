"""The shadow flicker at each receiver against its limits, by the German guideline, LAI (2020)."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Floats, Ints, floats
from calc.context import Context
from calc.errors import Message, Notice, excerpt, listing
from calc.flicker.assessment import FlickerAssessment, assessment_of
from calc.flicker.horizon import HORIZON_M
from calc.flicker.places import FlickerPlace
from calc.flicker.results import FlickerCalendarResult, FlickerResult, ReceiverFlicker
from calc.flicker.scene import Scene
from calc.flicker.shadows import Shadows
from calc.flicker.sky import MONTH_OF_DAY, YEAR
from calc.flicker.totals import ShadowCounter, ShadowTotals
from calc.study import Study
from calc.surroundings.ground import elevation_at
from calc.surroundings.layers import layers_in_use

_CONTRIBUTORS = 5
_PLACES_AT_ONCE = 200
_MONTH_STARTS = np.searchsorted(MONTH_OF_DAY, np.arange(12))

NO_TERRAIN = Message(
    "flicker_no_terrain",
    en="There is no terrain here, so the ground is taken as flat. A hill could hide the sun, and a turbine "
    "on higher ground would cast its shadow further.",
    es="No hay datos del relieve en este lugar, así que el terreno se supone llano. Un monte podría ocultar "
    "el sol, y un aerogenerador en terreno más alto proyectaría su sombra más lejos.",
)
LEVEL_GROUND = Message(
    "flicker_level_ground",
    en="The atlas has no elevation at {names}, so the ground is taken as level from there.",
    es="El atlas no tiene datos de altitud en {names}, así que desde allí el terreno se supone llano.",
)
TERRAIN_ENDS = Message(
    "flicker_terrain_ends",
    en="Towards the sun, the terrain ends less than {radius:g} km from {names}. Hills beyond it are unknown, "
    "and could only shorten the flicker.",
    es="En dirección al sol, los datos del relieve terminan a menos de {radius:g} km de {names}. Los montes "
    "más lejanos se desconocen, y solo podrían acortar el parpadeo.",
)
NEIGHBOURS_ALONE = Message(
    "flicker_neighbours_alone",
    en="The neighbouring turbines alone break the limit at {names}, so no stops of this farm can keep it.",
    es="Los aerogeneradores vecinos ya superan por sí solos el límite en {names}, así que ninguna parada de "
    "este parque permite cumplirlo.",
)
COMPLIES = Message(
    "flicker_complies",
    en="Every place keeps the flicker limits. The most shaded is {name}, with up to {hours:.1f} h a year and "
    "{minutes} min a day.",
    es="Todos los lugares cumplen los límites de parpadeo. El más afectado es {name}, con hasta "
    "{hours:.1f} h al año y {minutes} min al día.",
)
NO_SHADOW = Message(
    "flicker_complies",
    en="No rotor's shadow reaches any of the places.",
    es="La sombra de los rotores no llega a ninguno de los lugares.",
)
EXCEEDS = Message(
    "flicker_exceeds",
    en="The flicker is over a limit at {count} of {total} places. The worst is {name}, with up to "
    "{hours:.1f} h a year and {minutes} min a day.",
    es="El parpadeo supera algún límite en {count} de {total} lugares. El peor es {name}, con hasta "
    "{hours:.1f} h al año y {minutes} min al día.",
)
NO_PLACES = Message(
    "flicker_no_places",
    en="There is no place to check, and no dwellings come from the atlas. Add nearby houses as receivers.",
    es="No hay ningún lugar que comprobar, y del atlas no se toma ninguna vivienda. Añada las casas más "
    "cercanas como receptores.",
)
NO_DWELLINGS_NEAR = Message(
    "flicker_no_places",
    en="The atlas has no dwelling within the shadows' reach of {reach:.0f} m. If you know of one, add it as "
    "a receiver.",
    es="El atlas no tiene ninguna vivienda en los {reach:.0f} m que alcanzan las sombras. Si conoce alguna, "
    "añádala como receptor.",
)


class _Point(NamedTuple):
    """The worst point of a place is the greatest of these."""

    fails: bool
    minutes: int
    point_m: Floats
    totals: ShadowTotals


def calculate(study: Study, context: Context) -> FlickerResult:
    assessment = assessment_of(study, context)
    scene, flicker, (places, place_notices) = assessment.scene, study.flicker, assessment.listed
    found, notices = _assessed(assessment, places)
    reach_m = float(scene.reach_m[: len(scene.farm)].max())
    verdict = _verdict(found) if found else NO_PLACES.notice()
    if not found and layers_in_use(study, context, "dwellings"):
        verdict = NO_DWELLINGS_NEAR.notice(reach=reach_m)
    return {
        "receivers": found,
        "complies": all(one["complies"] for one in found),
        "verdict": verdict.as_text(),
        "limit_hours_per_year": flicker.limit_hours_per_year,
        "limit_minutes_per_day": flicker.limit_minutes_per_day,
        "expected_limit_hours_per_year": assessment.limits.expected / 60,
        "sunshine_pct": round(100 * float(assessment.weather.sunshine.mean()), 2),
        "sunshine_assumed": flicker.sunshine_pct is None,
        "stops": flicker.stops,
        "terrain": scene.ground is not None,
        "max_distance_m": reach_m,
        "warnings": [*scene.notices, *place_notices, *assessment.weather.notices, *notices],
    }


def flicker_at(
    study: Study, context: Context, x: ArrayLike, y: ArrayLike, names: Sequence[str] = ()
) -> tuple[list[ReceiverFlicker], list[Notice]]:
    """The same at any places in the atlas's coordinates. The stops remain those for the study's own."""
    assessment = assessment_of(study, context)
    points_m = np.column_stack(assessment.scene.farm.frame.to_metres(x, y))
    places = [
        FlickerPlace(names[i] if names else f"R{i + 1}", points_m[i : i + 1], study.flicker.receiver_height_m)
        for i in range(len(points_m))
    ]
    return _assessed(assessment, places)


def calendar(
    study: Study, context: Context, x: float, y: float, height_m: float | None = None, name: str = ""
) -> FlickerCalendarResult:
    """When each rotor shades one place, and which of those periods the study's stops prevent."""
    assessment = assessment_of(study, context)
    scene, height_m = assessment.scene, study.flicker.receiver_height_m if height_m is None else height_m
    place = FlickerPlace(name or "R1", scene.farm.frame.points_to_metres(floats([(x, y)])), height_m)
    (found,), notices = _assessed(assessment, [place])
    periods = assessment.periods(next(assessment.shadows([place])))
    offset_h = scene.sky.utc_offset_h
    return {
        "receiver": found,
        "periods": periods,
        "year": YEAR,
        "utc_offset_h": offset_h,
        "warnings": notices,
    }


def _assessed(
    assessment: FlickerAssessment, places: list[FlickerPlace]
) -> tuple[list[ReceiverFlicker], list[Notice]]:
    scene, limits, shadows = assessment.scene, assessment.limits, assessment.shadows(places)
    counter, own = ShadowCounter(scene, assessment.weather), len(scene.farm)
    found, gaps, neighbours_exceed = [], {}, {}

    def point_of(name: str, point_m: Floats, at_point: Shadows) -> _Point:
        totals = before = counter.totals(at_point)
        if assessment.study.flicker.stops:
            totals = counter.totals(at_point.where(~assessment.stops.cover(at_point)))
        fails = not limits.are_kept(totals)
        if before.minutes and not at_point.is_known:
            gaps[excerpt(name)] = True
        if (
            fails
            and at_point.rotor[-1] >= own
            and not limits.are_kept(counter.totals(at_point.where(at_point.rotor >= own)))
        ):
            neighbours_exceed[excerpt(name)] = True
        return _Point(fails, before.minutes, point_m, totals)

    def worst_of(place: FlickerPlace) -> _Point:
        points = [point_of(place.name, point_m, next(shadows)) for point_m in place.points_m]
        return max(points, key=lambda point: point[:2])

    for first in range(0, len(places), _PLACES_AT_ONCE):
        part = places[first : first + _PLACES_AT_ONCE]
        found += _described(assessment, part, [worst_of(place) for place in part])
    notices = list(_ground_notices(scene, places))
    notices += [TERRAIN_ENDS.notice(radius=HORIZON_M / 1000, names=listing(gaps))] if gaps else []
    notices += [NEIGHBOURS_ALONE.notice(names=listing(neighbours_exceed))] if neighbours_exceed else []
    return found, notices


def _described(
    assessment: FlickerAssessment, places: list[FlickerPlace], points: list[_Point]
) -> list[ReceiverFlicker]:
    scene, has_wind = assessment.scene, assessment.weather.turning is not None
    own, by_day = len(scene.farm), np.array([point.totals.by_day for point in points])
    where = scene.farm.frame.points_from_metres([point.point_m for point in points]).tolist()
    days, most = np.count_nonzero(by_day, axis=1).tolist(), by_day.max(axis=1).tolist()
    by_month = np.add.reduceat(by_day, _MONTH_STARTS, axis=1).tolist()
    return [
        {
            "name": place.name,
            "X": where[i][0],
            "Y": where[i][1],
            "height_m": place.height_m,
            "atlas_id": place.atlas_id,
            "hours_per_year": point.totals.minutes / 60,
            "days_per_year": days[i],
            "max_minutes_per_day": most[i],
            "expected_hours_per_year": point.totals.expected_minutes / 60 if has_wind else None,
            "hours_without_stops": point.minutes / 60,
            "months": list(compress(range(1, 13), by_month[i])),
            "complies": not point.fails,
            "shaded_by_farm": bool(np.count_nonzero(point.totals.by_rotor[:own])),
            "contributors": [
                {"code": scene.codes[rotor], "hours_per_year": minutes / 60}
                for rotor, minutes in _longest(point.totals.by_rotor)
            ],
        }
        for i, (place, point) in enumerate(zip(places, points, strict=True))
    ]


def _longest(by_rotor: Ints) -> list[tuple[int, int]]:
    """The rotors that shade a point the longest, with their minutes."""
    (rotors,) = by_rotor.nonzero()
    pairs = zip(rotors.tolist(), by_rotor[rotors].tolist(), strict=True)
    return sorted(pairs, key=lambda pair: -pair[1])[:_CONTRIBUTORS]


def _ground_notices(scene: Scene, places: list[FlickerPlace]) -> Iterator[Notice]:
    """Say where the elevation is missing: under the farm, and at the places within its reach."""
    if scene.ground is None:
        yield NO_TERRAIN.notice()
        return
    own, points_m = len(scene.farm), floats([place.points_m[0] for place in places]).reshape(-1, 2)
    names = [scene.codes[i] for i in np.flatnonzero(np.isnan(scene.foot_m[:own]))]
    for i in np.flatnonzero(np.isnan(elevation_at(scene.ground, *points_m.T))):
        if (np.hypot(*(scene.places_m - points_m[i]).T) <= scene.reach_m).any():
            names.append(excerpt(places[i].name))
    if names:
        yield LEVEL_GROUND.notice(names=listing(names))


def _verdict(found: list[ReceiverFlicker]) -> Notice:
    worst = max(found, key=lambda one: (not one["complies"], one["hours_per_year"]))
    hours, minutes = worst["hours_per_year"], worst["max_minutes_per_day"]
    facts = {"name": excerpt(worst["name"]), "hours": hours, "minutes": minutes}
    if count := sum(not one["complies"] for one in found):
        return EXCEEDS.notice(count=count, total=len(found), **facts)
    return COMPLIES.notice(**facts) if hours else NO_SHADOW.notice()
