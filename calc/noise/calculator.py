"""The level at each receiver and at the loudest place of each zone, against their limits."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from calc.arrays import Floats
from calc.context import Context
from calc.errors import Message, Notice, excerpt, listing
from calc.noise.assessment import Assessment, Paths, assessment_of
from calc.noise.limits import DAY, NIGHT
from calc.noise.methods import general_propagation, overruled_settings
from calc.noise.places import Place
from calc.noise.propagation import MIN_DISTANCE_M, distances_m
from calc.noise.receivers import check_places
from calc.noise.results import ModelSoundPower, NoiseContributor, NoiseResult, ReceptorLevel
from calc.noise.sources import NoiseSources, sources_of
from calc.physics.iso9613 import OCTAVES_HZ, to_level
from calc.study import Study
from calc.surroundings.dwellings import RADIUS_M
from calc.surroundings.layers import layers_in_use

_CONTRIBUTORS = 5

AT_HUB = Message(
    "receiver_at_hub",
    en="Receiver “{name}” is at the hub of turbine {code}, where a point source has no level. Move it.",
    es="El receptor «{name}» está en el buje del aerogenerador {code}, donde no puede calcularse el nivel de "
    "una fuente puntual. Muévalo.",
)
NEAR_ROTOR = Message(
    "receiver_near_rotor",
    en="Receiver “{name}” is within a rotor diameter of the hub of turbine {code}, too near for a point "
    "source.",
    es="El receptor «{name}» está a menos de un diámetro del buje del aerogenerador {code}, demasiado cerca "
    "para una fuente puntual.",
)
LEVEL_GROUND = Message(
    "noise_level_ground",
    en="The atlas has no elevation at {names}, so the ground is taken as level from there.",
    es="El atlas no tiene datos de altitud en {names}, así que desde allí el terreno se supone llano.",
)
COMPLIES = Message(
    "noise_complies",
    en="The farm keeps to every limit. The least margin is {margin:.1f} dB, at {name}.",
    es="El parque cumple todos los límites. El menor margen es de {margin:.1f} dB, en {name}.",
)
EXCEEDS = Message(
    "noise_exceeds",
    en="The farm is too loud at {count} of {limited} places with a limit. The worst is {name}, {excess} dB "
    "over.",
    es="El parque supera el límite en {count} de {limited} lugares que lo tienen. El peor es {name}, con "
    "{excess} dB de más.",
)
NO_TERRAIN = Message(
    "noise_no_terrain",
    en="There is no terrain here, so the ground is taken as flat. Across a valley the level would be 3 dB "
    "higher.",
    es="No hay datos del relieve en este lugar, así que el terreno se supone llano. A través de un valle, el "
    "nivel sería 3 dB mayor.",
)
TERRAIN_GAPS = Message(
    "noise_terrain_gaps",
    en="The terrain is missing on part of the way to {names}, and is taken as even there. A valley would add "
    "3 dB.",
    es="Faltan datos del relieve en parte del camino hasta {names}, y allí se supone uniforme. Un valle "
    "sumaría 3 dB.",
)
NO_LIMITS = Message(
    "noise_no_limits",
    en="There is no limit to check: choose a preset, or type a limit. The loudest place is {name}, at "
    "{level:.1f} dB(A).",
    es="No hay ningún límite que comprobar: elija una norma o escriba un límite. El lugar más ruidoso es "
    "{name}, con {level:.1f} dB(A).",
)
NO_PLACES = Message(
    "noise_no_limits",
    en="There is no place to check, and no dwellings come from the atlas. Add nearby houses as receivers.",
    es="No hay ningún lugar que comprobar, y del atlas no se toma ninguna vivienda. Añada las casas más "
    "cercanas como receptores.",
)
NO_DWELLINGS_NEAR = Message(
    "noise_no_limits",
    en="The atlas has no dwelling to check within {radius:g} km of the farm. If you know of one, add it as a "
    "receiver.",
    es="El atlas no tiene ninguna vivienda que comprobar a menos de {radius:g} km del parque. Si conoce "
    "alguna, añádala como receptor.",
)


def calculate(study: Study, context: Context) -> NoiseResult:
    """Downwind levels by ISO 9613-2:1996, clause 6, with every turbine a point source at its hub."""
    noise = study.noise
    sources = sources_of(study, context)
    notices = [*sources.notices, *check_places(noise, context, sources.farm)]
    assessment = assessment_of(study, context, sources)
    places = assessment.places
    notices += _check_hubs(places, sources)
    notices += _check_ground(places, sources)
    emissions = [sources.emission(assessment.speeds_m_s, mode) for mode in sources.in_use]
    levels, gaps = {}, []
    for index, paths in assessment.paths():
        levels[index] = _level_at(places[index], paths, emissions, assessment)
        gaps += [] if paths.is_known else [excerpt(places[index].name)]
    general = general_propagation(noise)
    methods = dict.fromkeys([general, *(place.propagation for place in places)])
    if any(method.terrain for method in methods) and assessment.ground is None:
        notices.append(NO_TERRAIN.notice())
    elif gaps:
        notices.append(TERRAIN_GAPS.notice(names=listing(gaps)))
    notices += (notice for method in methods for notice in overruled_settings(noise, method))
    notices += assessment.notices
    found = [levels[index] for index in range(len(places))]
    limited = [one for one in found if one["excess_db"] is not None]
    return {
        "receivers": [one for one, place in zip(found, places, strict=True) if not place.is_zone],
        "zones": [one for one, place in zip(found, places, strict=True) if place.is_zone],
        "complies": all(one["complies"] for one in limited),
        "verdict": (_verdict(limited) if limited else _nothing_checked(found, study, context)).as_text(),
        "limits_checked": len(limited),
        "octaves_hz": OCTAVES_HZ,
        "sources": list(_sound_powers(sources)),
        "method": general.method,
        "margin_db": general.margin_db,
        "terrain": general.terrain and assessment.ground is not None,
        "warnings": notices,
    }


def _level_at(
    place: Place, paths: Paths, emissions: list[tuple[Floats, Floats]], assessment: Assessment
) -> ReceptorLevel:
    """At the point, in the period and at the speed that come nearest to the limit; else at the loudest."""
    sources, speeds_m_s = assessment.sources, assessment.speeds_m_s
    # Axes: [day or night, point, speed].
    level = to_level(
        [np.einsum("hpo,ho->ph", paths.transmission, power) @ share for power, share in emissions]
    )
    limits = assessment.limits_dba[place.limits]
    is_limited = np.asarray(np.isfinite(limits).any(axis=1))
    excess = level - np.where(is_limited.any(), limits, 0)[:, None]
    period, point, speed = np.unravel_index(excess.argmax(), excess.shape)
    day, night = (
        excess[one, point].argmax() if is_limited[one] else level[one, point].argmax() for one in (DAY, NIGHT)
    )
    power, share = emissions[period]
    energy = paths.transmission[:, point] * power * share[:, speed, None]
    x, y = sources.farm.frame.from_metres(place.points.x_m[point], place.points.y_m[point])
    worst_db, own = float(excess[period, point, speed]), len(sources.farm)
    return {
        "name": place.name,
        "X": float(x),
        "Y": float(y),
        "height_m": place.points.height_m[point],
        "atlas_id": place.atlas_id,
        "method": place.propagation.method,
        "level_dba": float(level[period, point, speed]),
        "day_level_dba": float(level[DAY, point, day]),
        "night_level_dba": float(level[NIGHT, point, night]),
        "wind_speed_m_s": float(speeds_m_s[speed]) if len(speeds_m_s) > 1 else None,
        "neighbours_dba": float(to_level(energy[own:].sum())) if len(energy) > own else None,
        "bands_dba": to_level(energy.sum(axis=0)),
        "limit_dba": float(limits[DAY, day]) if is_limited[DAY] else None,
        "night_limit_dba": float(limits[NIGHT, night]) if is_limited[NIGHT] else None,
        "excess_db": worst_db if is_limited.any() else None,
        "complies": worst_db <= 0 if is_limited.any() else None,
        "contributors": _contributors(
            energy.sum(axis=1), paths.terrain_db[:, point], place.points.places_m[point], sources
        ),
    }


def _contributors(
    energy: Floats, terrain_db: Floats, place_m: Floats, sources: NoiseSources
) -> list[NoiseContributor]:
    """The loudest turbines, each with its own level and its share of the sound energy."""
    horizontal_m = np.hypot(sources.hubs.x_m - place_m[0], sources.hubs.y_m - place_m[1])
    levels, shares = to_level(energy), 100 * energy / max(energy.sum(), 1e-300)
    return [
        {
            "code": sources.codes[i],
            "level_dba": levels[i],
            "share_pct": shares[i],
            "distance_m": horizontal_m[i],
            "terrain_db": terrain_db[i],
        }
        for i in np.argsort(-energy, kind="stable")[:_CONTRIBUTORS]
    ]


def _check_hubs(places: list[Place], sources: NoiseSources) -> Iterator[Notice]:
    """Of the atlas's dwellings, the nearest speaks for all."""
    nearest = [place for place in places if place.atlas_id][:1]
    for place in [*(place for place in places if not (place.is_zone or place.atlas_id)), *nearest]:
        slant_m = distances_m(sources.hubs, place.points[:1])[1][:, 0]
        hub = int(slant_m.argmin())
        facts = {"name": excerpt(place.name), "code": sources.codes[hub]}
        if slant_m[hub] < MIN_DISTANCE_M:
            raise AT_HUB.error(place.path, **facts)
        if slant_m[hub] < sources.diameter_m[hub]:
            yield NEAR_ROTOR.notice(place.path, **facts)


def _check_ground(places: list[Place], sources: NoiseSources) -> Iterator[Notice]:
    """Say where the elevation is missing, unless there is none at all."""
    receivers = [place for place in places if not place.is_zone]
    names = [*sources.codes, *(excerpt(place.name) for place in receivers)]
    unknown = np.isnan(np.append(sources.hubs.ground_m, [place.points.ground_m[0] for place in receivers]))
    if unknown.any() and not unknown.all():
        yield LEVEL_GROUND.notice(names=listing(names[index] for index in np.flatnonzero(unknown)))


def _nothing_checked(found: list[ReceptorLevel], study: Study, context: Context) -> Notice:
    if found:
        loudest = max(found, key=lambda one: one["level_dba"])
        return NO_LIMITS.notice(name=excerpt(loudest["name"]), level=loudest["level_dba"])
    if layers_in_use(study, context, "dwellings"):
        return NO_DWELLINGS_NEAR.notice(radius=RADIUS_M / 1000)
    return NO_PLACES.notice()


def _verdict(limited: list[ReceptorLevel]) -> Notice:
    worst = max(limited, key=lambda one: one["excess_db"] or 0.0)
    name, excess = excerpt(worst["name"]), worst["excess_db"] or 0.0
    if count := sum(not one["complies"] for one in limited):
        # A small excess must not read as "0 dB over".
        return EXCEEDS.notice(count=count, limited=len(limited), name=name, excess=max(round(excess, 1), 0.1))
    return COMPLIES.notice(name=name, margin=abs(excess))


def _sound_powers(sources: NoiseSources) -> Iterator[ModelSoundPower]:
    own, every = Counter(sources.farm.model_ids), Counter(sources.model_ids)
    for name in every:
        hub = sources.model_ids.index(name)
        power = sources.modes[hub][0].sound
        yield {
            "model_id": name,
            "name": sources.models[hub].name or name,
            "turbines": own[name],
            "neighbours": every[name] - own[name],
            "sound_power_dba": power.total_dba,
            "octaves_dba": power.octaves_dba,
            "origin": power.origin,
        }
