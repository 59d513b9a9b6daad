"""The modes that keep every limit at the least loss of energy, and the loss of those that a study keeps."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Bools, Floats, Ints, floats
from calc.context import Context
from calc.energy.calculator import calculate as calculate_energy
from calc.errors import Message, Notice, excerpt, listing
from calc.farm.climate import farm_wind
from calc.noise.assessment import Assessment, assessment_of
from calc.noise.knapsack import Selection, cheapest_selection
from calc.noise.limits import DAY, NIGHT
from calc.noise.results import Curtailment, CurtailResult, KeptModesResult
from calc.noise.sources import GENERIC_MODES, MODES_OUTDATED, NoiseSources, generic_mode_notices, sources_of
from calc.physics.air import density_factor
from calc.physics.iso9613 import to_energy
from calc.study import Study
from calc.study.access import with_sections

TIME_SHARES = floats([2 / 3, 1 / 3])
"""Of the day, and of the night from 23 to 7 h. The wind is taken to be the same in both."""
MIN_ROOM = 0.1
"""Where the neighbours alone break a limit, the farm keeps 10 dB under it, and so adds at most 0.4 dB."""

# So that rounding cannot put a chosen mode over a limit.
_SAFETY = 1 - 1e-9
_MAX_LOADS = 20_000_000

NEIGHBOURS_TOO_LOUD = Message(
    "noise_neighbours_too_loud",
    en="The neighbouring turbines alone break the limit at {names}, so no modes can keep it. These keep the "
    "farm's own sound 10 dB under it.",
    es="Los aerogeneradores vecinos ya superan por sí solos el límite en {names}, así que ningún modo "
    "permite cumplirlo. Estos modos dejan el ruido del propio parque 10 dB por debajo.",
)
STOPS = Message(
    "noise_turbines_stopped",
    en="Quiet modes alone cannot keep the limits, so {codes} must stop for part of the time. Moving them may "
    "cost less.",
    es="Los modos de ruido reducido no bastan, así que hay que parar {codes} parte del tiempo. Moverlos "
    "puede costar menos.",
)
TOO_LARGE = Message(
    "noise_curtailment_too_large",
    en="Too many places are over their limit to search the modes of {count} turbines. Keep the nearest "
    "receivers, or study the farm in parts.",
    es="Demasiados lugares superan su límite para buscar los modos de {count} aerogeneradores. Conserve los "
    "receptores más cercanos o estudie el parque por partes.",
)


@dataclass(frozen=True)
class _Energies:
    """Each turbine's kWh a year after wakes, and what it loses [turbine, mode] in a whole year of a mode."""

    net_kwh: Floats
    loss_kwh: Floats


def curtail(study: Study, context: Context) -> CurtailResult:
    """A turbine is stopped only where the quiet modes cannot keep the limits. Kept modes play no part."""
    study = with_sections(study, noise=replace(study.noise, curtailment=None))
    sources = sources_of(study, context)
    energies = _energies(study, context, sources)
    loads, too_loud = _loads(assessment_of(study, context, sources, any_modes=True), energies.loss_kwh.shape)
    stop = np.array([len(modes) - 1 for modes in sources.modes[: len(sources.farm)]])
    day = _select(energies.loss_kwh, loads[DAY], stop)
    night = (
        day if np.array_equal(loads[DAY], loads[NIGHT]) else _select(energies.loss_kwh, loads[NIGHT], stop)
    )
    chosen = np.array([day.options, night.options])
    notices = generic_mode_notices(sources, np.pad(chosen, ((0, 0), (0, len(sources.hubs) - len(stop)))))
    if too_loud:
        notices.append(NEIGHBOURS_TOO_LOUD.notice(names=listing(too_loud)))
    if len(stopped := np.flatnonzero((chosen == stop).any(axis=0))):
        notices.append(STOPS.notice(codes=listing(sources.codes[i] for i in stopped)))
    return {
        "curtailment": {
            **_described(sources, energies, chosen),
            "complies": not too_loud,
            "optimal": day.is_optimal and night.is_optimal,
        },
        "warnings": notices,
    }


def kept_modes(study: Study, context: Context) -> KeptModesResult:
    return {"curtailment": _kept(study, context, sources_of(study, context))}


def kept_loss(study: Study, context: Context) -> tuple[float | None, list[Notice]]:
    """The loss of the study's own modes in % of the energy after wakes; None where it keeps none."""
    if study.noise.curtailment is None:
        return None, []
    sources = sources_of(study, context)
    notices = [notice for notice in sources.notices if notice.message in (MODES_OUTDATED, GENERIC_MODES)]
    return (_kept(study, context, sources)["loss_pct"] if sources.in_use.any() else None), notices


def _kept(study: Study, context: Context, sources: NoiseSources) -> Curtailment:
    return _described(sources, _energies(study, context, sources), sources.in_use[:, : len(sources.farm)])


def _energies(study: Study, context: Context, sources: NoiseSources) -> _Energies:
    """A mode takes the same share of a turbine's energy after wakes as of its energy in the free wind.

    That errs on the high side: waked winds are lighter, and a quiet mode casts a weaker wake.
    """
    farm, turbines = sources.farm, calculate_energy(study, context)["turbines"]
    wind = farm_wind(study, context, farm)
    if wind.sectors:
        speeds_m_s, within = wind.sector_bins()
        probability = (within * wind.frequency[..., None]).sum(axis=1)
    else:
        speeds_m_s, probability = wind.bins()
    speeds_m_s = speeds_m_s * density_factor(floats([one["air_density_kg_m3"] for one in turbines]))[:, None]
    net_kwh = floats([one["net_aep_kwh"] for one in turbines])
    loss_kwh = np.full((len(farm), max(map(len, sources.modes[: len(farm)]))), np.inf)
    for hub, model in enumerate(farm.models):
        curves = (
            np.interp(speeds_m_s[hub], model.wind_speed_m_s, m.power_kw, 0, 0) for m in sources.modes[hub]
        )
        mean_kw = floats([curve @ probability[hub] for curve in curves])
        lost = np.clip(1 - mean_kw / max(mean_kw[0], 1e-12), 0, 1)
        # Of two modes that lose nothing, the earlier is chosen.
        loss_kwh[hub, : len(lost)] = net_kwh[hub] * lost + 1e-3 * np.arange(len(lost))
    return _Energies(net_kwh, loss_kwh)


def _loads(assessment: Assessment, shape: tuple[int, ...]) -> tuple[list[Floats], list[str]]:
    """By day and by night, the share [turbine, mode, constraint] of the room that the neighbours leave.

    A constraint is a point at a wind speed; those that no modes can break are left out. With them come the
    names of the places where the neighbours leave no room.
    """
    sources, (count, options) = assessment.sources, shape
    last = np.array([len(modes) - 1 for modes in sources.modes])
    emissions = [sources.emission(assessment.speeds_m_s, np.minimum(m, last)) for m in range(options)]
    power, share = (np.stack(parts, axis=1) for parts in zip(*emissions, strict=True))
    loads: list[list[Floats]] = [[np.empty((count, options, 0))] for _ in (DAY, NIGHT)]
    too_loud: dict[str, None] = {}
    size = 0
    for index, paths in assessment.paths():
        place = assessment.places[index]
        loudest = np.einsum("hpo,hmo->hmp", paths.transmission, power)
        neighbours = loudest[count:, 0].T @ share[count:, 0]
        highest = loudest[:count].max(axis=1).T @ share[:count].max(axis=1)
        for period, limit in enumerate(to_energy(assessment.limits_dba[place.limits])):
            if (is_full := neighbours >= limit * _SAFETY).any():
                too_loud[excerpt(place.name)] = None
            room = np.where(is_full, MIN_ROOM * limit, limit * _SAFETY - neighbours)
            point, speed = np.nonzero((highest > room) & ~_is_dominated(share[:count], room))
            if (size := size + len(point) * count * options) > _MAX_LOADS:
                raise TOO_LARGE.error(("noise",), count=count)
            loads[period].append(loudest[:count, :, point] * share[:count, :, speed] / room[point, speed])
    return [np.concatenate(parts, axis=2) for parts in loads], list(too_loud)


def _is_dominated(share: Floats, room: Floats) -> Bools:
    """[point, speed]: whether the next speed is as loud in every mode, and has no more room."""
    rises = (share[..., 1:] >= share[..., :-1]).all(axis=(0, 1))
    return np.pad(rises & (room[:, 1:] <= room[:, :-1]), ((0, 0), (0, 1)))


def _select(loss_kwh: Floats, load: Floats, stop: Ints) -> Selection:
    turbines = np.arange(len(stop))
    running_kwh = loss_kwh.copy()
    running_kwh[turbines, stop] = np.inf
    quietest = np.where(np.isfinite(running_kwh), load.sum(axis=2), np.inf).argmin(axis=1)
    if load[turbines, quietest].sum(axis=0).max(initial=0) <= 1:
        return cheapest_selection(running_kwh, load, quietest)
    return cheapest_selection(loss_kwh, load, stop)


def _described(sources: NoiseSources, energies: _Energies, chosen: Ints) -> Curtailment:
    day, night = ([sources.modes[hub][mode] for hub, mode in enumerate(row)] for row in chosen)
    loss_kwh = TIME_SHARES @ energies.loss_kwh[np.arange(len(day)), chosen]
    own_pct = np.minimum(100 * loss_kwh / np.maximum(energies.net_kwh, 1), 100)
    return {
        "day_modes": [mode.name for mode in day],
        "night_modes": [mode.name for mode in night],
        "loss_pct": min(float(100 * loss_kwh.sum() / max(energies.net_kwh.sum(), 1)), 100),
        "loss_kwh": float(loss_kwh.sum()),
        "turbines": [
            {"code": code, "day_mode": day[i].name, "night_mode": night[i].name, "loss_pct": own_pct[i]}
            for i, code in enumerate(sources.farm.codes)
        ],
        "generic": any(mode.is_generic for mode in day + night),
    }
