"""What the levels and the curtailment both start from: sources, places, and the paths between them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.context import Context
from calc.errors import Message, Notice
from calc.noise.limits import NoiseLimits, source_notices, speeds_to_check
from calc.noise.methods import Propagation, general_propagation
from calc.noise.places import Place, places_of
from calc.noise.propagation import ElevatedPoints, band_energies, total_energy
from calc.noise.sources import Emitters, NoiseSources
from calc.noise.terrain import MAX_DISTANCE_M, pair_corrections_db, receivers_at
from calc.physics.iso9613 import OCTAVES_HZ, to_energy
from calc.study import Study
from calc.surroundings.dwellings import RADIUS_M, dwellings_near
from calc.surroundings.ground import Ground, ground_around

_PAIRS_AT_ONCE = 50_000
# Our own choices, which bound the work: the pairs of a hub and a point that all zones have between them.
_ZONE_PAIRS = 100_000
_MIN_ZONE_POINTS = 10

MANY_DWELLINGS = Message(
    "noise_many_dwellings",
    en="The atlas has {count} dwellings within {radius:g} km. Only {listed} are listed: the loudest of all, "
    "and the loudest of each area.",
    es="El atlas tiene {count} viviendas a menos de {radius:g} km. Solo se muestran {listed}: las más "
    "expuestas de todas y la más expuesta de cada zona.",
)


@dataclass(frozen=True)
class Paths:
    """`transmission` [hub, point, octave] turns sound power into level, as energies, with the margin.

    `terrain_db` [hub, point] is part of it. `is_known` is whether the terrain is, where it counts.
    """

    transmission: Floats
    terrain_db: Floats
    is_known: bool


def paths_to(emitters: Emitters, places: list[Place], ground: Ground | None) -> Iterator[tuple[int, Paths]]:
    """Each place's index with its paths. Places of one method are computed together, a batch at a time."""
    by_method: dict[Propagation, list[int]] = {}
    for index, place in enumerate(places):
        by_method.setdefault(place.propagation, []).append(index)
    hubs = emitters.hubs
    for propagation, members in by_method.items():
        ends = np.cumsum([len(places[index].points) * len(hubs) for index in members])
        for batch in np.split(members, np.flatnonzero(np.diff(ends // _PAIRS_AT_ONCE)) + 1):
            points = ElevatedPoints.joined([places[index].points for index in batch])
            margin_db = np.full((len(hubs), len(OCTAVES_HZ)), propagation.margin_db)
            transmission = band_energies(hubs, margin_db, points, propagation.conditions)
            terrain_db, is_known = np.zeros(transmission.shape[:2]), np.ones(transmission.shape[:2], bool)
            if propagation.terrain and ground is not None:
                terrain_db, is_known = pair_corrections_db(ground, hubs, emitters.tip_m, points)
                transmission *= to_energy(terrain_db)[..., None]
                # A gap on the way from a turbine that is hardly heard changes nothing.
                heard = transmission.sum(axis=2)
                is_known |= heard < 0.01 * heard.sum(axis=0)
            first = 0
            for index in batch.tolist():
                own = slice(first, first + len(places[index].points))
                first = own.stop
                yield index, Paths(transmission[:, own], terrain_db[:, own], bool(is_known[:, own].all()))


@dataclass(frozen=True)
class Assessment:
    """`limits_dba` has each distinct limit as [day or night, speed], at the standardised `speeds_m_s`."""

    sources: NoiseSources
    places: list[Place]
    speeds_m_s: Floats
    limits_dba: dict[NoiseLimits, Floats]
    ground: Ground | None
    notices: list[Notice]

    def paths(self) -> Iterator[tuple[int, Paths]]:
        return paths_to(self.sources, self.places, self.ground)


def assessment_of(
    study: Study, context: Context, sources: NoiseSources, any_modes: bool = False
) -> Assessment:
    """`any_modes` keeps the points of each zone that other modes than those in use could make the loudest."""
    noise, farm = study.noise, sources.farm

    def flat_energy(points: ElevatedPoints, propagation: Propagation) -> Floats:
        return total_energy(sources.hubs, sources.power_dba, points, propagation.conditions)

    def exposure(points: Floats) -> Floats:
        raised = receivers_at(
            context, farm.frame, farm.frame.points_to_metres(points), noise.receiver_height_m
        )
        return total_energy(sources.hubs[: len(farm)], sources.power_dba, raised, sources.conditions)

    dwellings, count = dwellings_near(study, context, farm.x, farm.y, exposure=exposure)
    places = places_of(noise, dwellings, context, farm.frame, sources.hubs.places_m)
    limits = {place.limits: None for place in places}
    speeds_m_s = speeds_to_check(limits, sources.corner_speeds_m_s())
    is_uneven = any_modes or sources.in_use.any() or len(speeds_m_s) > 1
    max_points = max(_ZONE_PAIRS // (len(sources.hubs) * max(len(noise.zones), 1)), _MIN_ZONE_POINTS)
    for index, place in enumerate(places):
        if place.is_zone:
            chosen = flat_energy(place.points, place.propagation).argmax(axis=0, keepdims=True)
            if is_uneven or place.propagation.terrain:
                chosen = np.union1d(
                    chosen, np.arange(0, len(place.points), len(place.points) // max_points + 1)
                )
            places[index] = replace(place, points=place.points[chosen])
    notices = [notice for one in limits for notice in one.notices]
    notices += source_notices(limits) if study.format_version == 1 else []
    if count > len(dwellings):
        notices.append(MANY_DWELLINGS.notice(count=count, radius=RADIUS_M / 1000, listed=len(dwellings)))
    ground = None
    if general_propagation(noise).terrain or any(place.propagation.terrain for place in places):
        own_m = sources.hubs.places_m[: len(farm)]
        all_m = ElevatedPoints.joined([sources.hubs, *(place.points for place in places)]).places_m
        all_m = all_m.clip(own_m.min(axis=0) - MAX_DISTANCE_M, own_m.max(axis=0) + MAX_DISTANCE_M)
        ground = ground_around(context.atlas, farm.frame, all_m.min(axis=0), all_m.max(axis=0))
    return Assessment(
        sources, places, speeds_m_s, {one: one.at(speeds_m_s) for one in limits}, ground, notices
    )
