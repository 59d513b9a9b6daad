"""The warnings about a farm's layout, and about what its wakes rest on."""

import numpy as np

from calc.arrays import Floats
from calc.energy import spacing
from calc.energy.conditions import FarmConditions
from calc.errors import Message, Notice, listing
from calc.farm.farm import Farm
from calc.study.energy import Energy

# These thresholds are our own, and change no figure. The first is format 1's, for one turbine.
HIGH_WAKE_LOSS_PCT = 4
_NEAR_WAKE_DIAMETERS = 1.95
_NOTABLE_GAIN_PCT = 0.005
_MAX_PAIRS = 2_000
# Our own rule of thumb: turbines are made for mean speeds of 7.5 to 10 m/s, large rotors for the least.
_MAX_MEAN_M_S, _MAX_MEAN_OF_LARGE_ROTOR_M_S, _LARGE_ROTOR_W_M2 = 11, 9, 300

HIGH_WAKE_LOSS = Message(
    "high_wake_loss",
    en="Wakes take more than 4% of the energy of {codes}.",
    es="Las estelas restan más del 4 % de la energía de {codes}.",
)
WIND_CLASS = Message(
    "wind_class",
    en="The mean wind at {codes} reaches {speed:.1f} m/s. By our rule of thumb the {model} is made for "
    "less, so a turbine fit for this site would have a lower capacity factor. Try a model with a smaller "
    "rotor for its power.",
    es="El viento medio en {codes} alcanza {speed:.1f} m/s. Según nuestra regla práctica, el {model} está "
    "diseñado para menos, y un aerogenerador apto para este emplazamiento tendría menor factor de capacidad. "
    "Pruebe un modelo de rotor más pequeño para su potencia.",
)
GENERIC_THRUST = Message(
    "generic_thrust",
    en="There is no thrust curve for {models}; the wakes rest on a generic one.",
    es="No hay curva de empuje de {models}; las estelas se basan en una genérica.",
)
ONE_DIRECTION = Message(
    "one_direction",
    en="The wind data have no sectors, so the wakes are those of a wind that always comes from "
    "{direction:.0f}°.",
    es="Los datos no tienen sectores: las estelas son las de un viento que siempre viene de "
    "{direction:.0f}°.",
)
ROTOR_IN_GROUND = Message(
    "rotor_in_ground",
    en="The blades of {codes} would touch the ground. Raise the hub above half the rotor's diameter.",
    es="Las palas de {codes} tocarían el suelo. Suba el buje por encima de la mitad del diámetro del rotor.",
)
ROTORS_OVERLAP = Message(
    "rotors_overlap",
    en="These turbines stand less than one rotor diameter apart, so their blades could collide: {pairs}. "
    "Move them apart, or delete one that is listed twice.",
    es="Estos aerogeneradores distan menos de un diámetro de rotor, y sus palas podrían chocar: {pairs}. "
    "Sepárelos, o borre el que esté repetido.",
)
NEAR_WAKE = Message(
    "near_wake",
    en="These turbines stand less than two diameters apart, where wake models do not hold: {pairs}. "
    "Three diameters or more is usual.",
    es="Estos aerogeneradores distan menos de dos diámetros, y ahí los modelos de estelas no son válidos: "
    "{pairs}. Lo habitual son tres diámetros o más.",
)
GAUSSIAN_ON_LAND = Message(
    "gaussian_on_land",
    en="The gaussian method widens its wakes as at sea, and on land it overstates the loss. Use park2 or "
    "niayifar, or give the wake decay.",
    es="El método gaussian ensancha las estelas como en el mar, y en tierra exagera la pérdida. Use park2 o "
    "niayifar, o indique la expansión de la estela.",
)
SETTING_IGNORED = Message(
    "wake_setting_ignored",
    en="The method {method} does not use {key}; its wakes widen by {used}.",
    es="El método {method} no usa {key}; sus estelas se ensanchan según {used}.",
)
NEIGHBOURS_IGNORED = Message(
    "neighbours_ignored",
    en="The canary method leaves out the wakes of neighbouring turbines. Choose a wake method to count them.",
    es="El método canario no considera las estelas de los aerogeneradores vecinos. Elija un método de "
    "estelas para tenerlas en cuenta.",
)
NEIGHBOUR_GAIN = Message(
    "neighbour_gain",
    en="By this method the neighbours would add {gain:.2f}% to the energy, which is not credited: the result "
    "is that of the farm alone. To judge distant neighbours, use turbopark.",
    es="Con este método los vecinos aumentarían la energía un {gain:.2f} %, que no se computa: el "
    "resultado es el del parque aislado. Para evaluar vecinos lejanos, use turbopark.",
)


def layout_notices(conditions: FarmConditions, settings: Energy) -> list[Notice]:
    """Format 2 leaves the Canary spacing to the official figures, and warns only of what is unsound."""
    farm, is_canary = conditions.farm, conditions.method(settings) == "canary"
    notices = spacing.breaches(farm)[1] if farm.format_version == 1 else []
    notices += clearance_notices(farm, conditions.with_neighbours()[0], near_wake=farm.format_version > 1)
    if is_canary and conditions.neighbours:
        notices.append(NEIGHBOURS_IGNORED.notice(("energy", "method")))
    return notices + _wind_class_notices(conditions)


def _wind_class_notices(conditions: FarmConditions) -> list[Notice]:
    farm, speed_m_s = conditions.farm, conditions.wind.speed_m_s
    if farm.format_version == 1 or conditions.wind.steady:
        return []
    is_large = 1000 * farm.rated_power_kw / (np.pi / 4 * farm.diameter_m**2) < _LARGE_ROTOR_W_M2
    unfit = np.flatnonzero(speed_m_s > np.where(is_large, _MAX_MEAN_OF_LARGE_ROTOR_M_S, _MAX_MEAN_M_S))
    if not len(unfit):
        return []
    worst = unfit[speed_m_s[unfit].argmax()]
    model, codes = farm.models[worst].name or farm.model_ids[worst], listing(farm.codes[i] for i in unfit)
    return [WIND_CLASS.notice(("turbines",), codes=codes, speed=float(speed_m_s[worst]), model=model)]


def clearance_notices(farm: Farm, everyone: Farm | None = None, *, near_wake: bool = False) -> list[Notice]:
    """Rotors that could strike the ground or each other. `everyone` is the farm, then its neighbours."""
    everyone, notices = everyone or farm, []
    gap = np.hypot(farm.x_m[:, None] - everyone.x_m, farm.y_m[:, None] - everyone.y_m)
    gap /= np.maximum.outer(farm.diameter_m, everyone.diameter_m)
    pairs = np.argwhere(np.triu(gap < _NEAR_WAKE_DIAMETERS, 1))
    overlaps = gap[tuple(pairs.T)] < 1 - 1e-6
    if overlaps.any():
        notices.append(_about_pairs(ROTORS_OVERLAP, everyone, pairs[overlaps][:_MAX_PAIRS].tolist()))
    if near_wake and not overlaps.all():
        notices.append(_about_pairs(NEAR_WAKE, everyone, pairs[~overlaps][:_MAX_PAIRS].tolist()))
    if low := [farm.codes[i] for i in np.flatnonzero(farm.hub_height_m <= farm.diameter_m / 2)]:
        notices.append(ROTOR_IN_GROUND.notice(("turbines",), codes=listing(low)))
    return notices


def _about_pairs(message: Message, farm: Farm, pairs: list[list[int]]) -> Notice:
    return message.notice(("turbines",), pairs=listing(f"{farm.codes[i]}–{farm.codes[j]}" for i, j in pairs))


def wake_notices(conditions: FarmConditions, settings: Energy, wake_loss_pct: Floats) -> list[Notice]:
    farm, wake = conditions.farm, conditions.wake_model(settings)
    if len(farm) == 1 and not conditions.neighbours:
        return []
    notices = []
    if not conditions.wind.sectors:
        notices.append(ONE_DIRECTION.notice(direction=conditions.direction_deg))
    # Of the atlas's turbines, the visitor can change nothing.
    everyone = conditions.with_neighbours()[0]
    generic = {
        model.name or name
        for name, model, path in zip(everyone.model_ids, everyone.models, everyone.paths, strict=True)
        if not model.thrust_coefficient and path[0] != "surroundings"
    }
    if generic:
        notices.append(GENERIC_THRUST.notice(models=listing(sorted(generic))))
    high_loss = [farm.codes[i] for i in np.flatnonzero(wake_loss_pct > HIGH_WAKE_LOSS_PCT)]
    if high_loss and farm.format_version == 1:
        notices.append(HIGH_WAKE_LOSS.notice(codes=listing(high_loss)))
    if wake.method == "gaussian" and settings.wake_decay is None and not conditions.at_sea:
        notices.append(GAUSSIAN_ON_LAND.notice(("energy", "method")))
    used, unused = ("wake_decay", "turbulence_intensity_pct")[:: -1 if wake.decay is None else 1]
    if getattr(settings, unused) is not None:
        notices.append(SETTING_IGNORED.notice(("energy", unused), method=wake.method, key=unused, used=used))
    return notices


def neighbour_gain_notices(gain_pct: float) -> list[Notice]:
    return [NEIGHBOUR_GAIN.notice(gain=gain_pct)] if gain_pct >= _NOTABLE_GAIN_PCT else []
