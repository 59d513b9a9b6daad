"""What a farm's net energy rests on. Each change that is tried is one that the site could well hold."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.arrays import floats
from calc.assumptions.results import Assumption, AssumptionsResult, assumption, ranked, worded
from calc.context import Context
from calc.energy.calculator import energy_and_sensitivity, energy_of
from calc.energy.conditions import FarmConditions, conditions_of
from calc.energy.results import EnergyResult
from calc.errors import InputError, Text
from calc.farm.environment import air_at
from calc.finance.basis import EnergyBasis
from calc.finance.sources import default_speed_pct
from calc.physics import weibull
from calc.physics.air import air_density
from calc.study import Study
from calc.study.climate import own_climate
from calc.study.energy import Method
from calc.study.uncertainty import DEFAULT_ENERGY_PCT

# Our own choices. 3% of density is about 9 °C, and sites' Weibull k mostly lie within 0.5 of 2.
_THINNER_AIR = 0.97
_UNKNOWN_ALTITUDE_M = 500
_K_CHANGE = 0.4
_PREVAILING_SHARE, _PREVAILING_WIDTH_DEG = 0.5, 60

_METHOD_NAMES = {
    "canary": Text("the Canary regulatory method", "el método reglamentario canario"),
    "park2": Text("PARK2", "PARK2"),
    "turbopark": Text("TurbOPark", "TurbOPark"),
    "gaussian": Text("Gaussian", "gaussiano"),
    "iea37": Text("IEA Task 37", "IEA Task 37"),
}
_AIR_SOURCES = {
    "study": Text("as stated", "la indicada"),
    "layer": Text("from the atlas", "según el atlas"),
    "atlas": Text("from the atlas", "según el atlas"),
    "elevation": Text("from the altitude", "según la altitud"),
    "standard": Text("that of sea level", "la del nivel del mar"),
}


def assumptions(study: Study, context: Context) -> AssumptionsResult:
    conditions = conditions_of(study, context)
    result, sensitivity = energy_and_sensitivity(conditions, study.energy)
    found = [
        _wind_speed(study, context, conditions, sensitivity),
        _air(study, context, conditions),
        _power_curve(conditions),
        *_weibull_k(conditions),
    ]
    if len(conditions.farm) > 1 or conditions.neighbours:
        found += [_wake_method(study, conditions, result), *_rose(conditions, result)]
    return ranked(Text("the net energy", "la energía neta"), "%", found)


def _change_pct(changed: float, base: float) -> float | None:
    return 100 * (changed / base - 1) if base > 0 else None


def _gross_change_pct(changed: FarmConditions, conditions: FarmConditions) -> float | None:
    return _change_pct(changed.gross_kwh().sum(), conditions.gross_kwh().sum())


def _wind_speed(study: Study, context: Context, conditions: FarmConditions, sensitivity: float) -> Assumption:
    errors_pct = study.uncertainty.speed_pct if study.uncertainty else None
    if errors_pct is None:
        errors_pct = default_speed_pct(study, context, EnergyBasis(0, conditions=conditions))
    error_pct, is_own = math.hypot(*errors_pct.values()), own_climate(study.climate) is not None
    value = worded(
        "{speed:.1f} m/s at the hubs, from {source} at {height:.0f} m",
        "{speed:.1f} m/s en los bujes, según {source} a {height:.0f} m",
        speed=conditions.wind.speed_m_s.mean(),
        source=Text("the study's climate", "el clima del estudio")
        if is_own
        else Text("the atlas", "el atlas"),
        height=conditions.wind.data_height_m.mean(),
    )
    tried = worded(
        "{error:.0f}% less, which is its standard uncertainty",
        "Un {error:.0f} % menos, que es su incertidumbre típica",
        error=error_pct,
    )
    return assumption(Text("Mean wind", "Viento medio"), value, tried, -sensitivity * error_pct, is_own)


def _air(study: Study, context: Context, conditions: FarmConditions) -> Assumption:
    farm = conditions.farm
    air = air_at(study, context, farm.x, farm.y, farm.hub_height_m)
    if air.source == "standard" and not conditions.at_sea:
        thinner = air_density(_UNKNOWN_ALTITUDE_M + farm.hub_height_m)
        tried = worded("On ground {m} m high", "En un terreno a {m} m de altitud", m=_UNKNOWN_ALTITUDE_M)
    else:
        thinner = air.density_kg_m3 * _THINNER_AIR
        tried = Text("3% thinner, as if 9 °C warmer", "Un 3 % menos denso, como con 9 °C más")
    value = worded("{rho:.3f} kg/m³, {source}", rho=air.density_kg_m3.mean(), source=_AIR_SOURCES[air.source])
    changed = replace(conditions, farm=farm.in_air(thinner, study.format_version))
    effect = _gross_change_pct(changed, conditions)
    return assumption(Text("Air density", "Densidad del aire"), value, tried, effect, air.source == "study")


def _power_curve(conditions: FarmConditions) -> Assumption:
    farm, error_pct = conditions.farm, DEFAULT_ENERGY_PCT["power_curve"]
    names = ", ".join(
        dict.fromkeys(model.name or key for key, model in zip(farm.model_ids, farm.models, strict=True))
    )
    tried = Text("A built turbine's usual shortfall", "Lo que suele rendir de menos una máquina real")
    return assumption(Text("Power curve", "Curva de potencia"), Text(names, names), tried, -error_pct)


def _weibull_k(conditions: FarmConditions) -> Iterator[Assumption]:
    wind = conditions.wind
    if any(notice.code == "assumed_weibull_k" for notice in wind.notices):
        k = wind.weibull_k + _K_CHANGE
        changed = replace(wind, weibull_k=k, weibull_a_m_s=weibull.scale(wind.speed_m_s, k))
        yield assumption(
            Text("Spread of the speeds", "Dispersión de las velocidades"),
            worded(
                "Weibull k = {k:.1f}, not measured",
                "k de Weibull = {k:.1f}, sin medir",
                k=wind.weibull_k.mean(),
            ),
            worded("Steadier wind, k = {k:.1f}", "Viento más regular, k = {k:.1f}", k=k.mean()),
            _gross_change_pct(replace(conditions, wind=changed), conditions),
        )


def _method_name(method: str) -> Text:
    return _METHOD_NAMES.get(method) or Text(method.capitalize(), method.capitalize())


def _wake_method(study: Study, conditions: FarmConditions, result: EnergyResult) -> Assumption:
    """Of the industry's other models, the one that differs most. TurbOPark is for farms at sea."""
    others: list[Method] = ["park2", "niayifar", "turbopark"] if conditions.at_sea else ["park2", "niayifar"]
    effects: dict[str, float] = {}
    for method in others:
        if method != result["method"]:
            try:
                other = energy_of(conditions, replace(study.energy, method=method, wake_decay=None))
            except InputError:
                continue
            effects[method] = _change_pct(other["net_aep_kwh"], result["net_aep_kwh"]) or 0
    widest = max(effects, key=lambda method: abs(effects[method]), default="park2")
    value = worded(
        "{method}, with {loss:.1f}% lost",
        "{method}, con una pérdida del {loss:.1f} %",
        method=_method_name(result["method"]),
        loss=result["wake_loss_pct"],
    )
    tried = worded("By {method}", "Con {method}", method=_method_name(widest))
    stated = ("energy", "method") in study.stated
    return assumption(Text("Wake model", "Modelo de estelas"), value, tried, effects.get(widest), stated)


def _rose(conditions: FarmConditions, result: EnergyResult) -> Iterator[Assumption]:
    """Where the rose is assumed: the loss if half of the wind came from the farm's worst side."""
    if not conditions.wind.rose_assumed or not (directions := result.get("directions")):
        return
    angle, loss = floats([(one["direction_deg"], one["wake_loss_pct"]) for one in directions]).T
    is_near = np.abs((angle[:, None] - angle + 180) % 360 - 180) <= _PREVAILING_WIDTH_DEG / 2
    worst_pct, usual_pct = (is_near @ loss / is_near.sum(axis=1)).max(), result["wake_loss_pct"]
    yield assumption(
        Text("Wind directions", "Direcciones del viento"),
        Text("assumed, as the data have no rose", "supuestas, porque los datos no tienen rosa"),
        Text("Half of the wind from the worst side", "La mitad del viento desde el peor lado"),
        _change_pct(100 - usual_pct - _PREVAILING_SHARE * (worst_pct - usual_pct), 100 - usual_pct),
    )
