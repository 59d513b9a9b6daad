"""Turbines as FLORIS (versions 3 and 4) and windIO's plant schema write them."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from calc.errors import InputError, Message, Text, excerpt
from calc.files.curve import NO_CURVE, FoundCurves, Point, curve_of, wind_power_kw
from calc.files.formats import unread
from calc.files.reading import Reading
from calc.parsing import yaml_text
from calc.parsing.fields import WRONG_LENGTH
from calc.parsing.scalars import Range, read_number
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3

MAX_POINTS = 5_000

KEY_NEEDED = Message(
    "missing",
    en="The turbine needs “{key}”: {what}. Add it.",
    es="El aerogenerador necesita «{key}»: {what}. Añádalo.",
)
_A_NUMBER = Text("a number above 0", "un número mayor que 0")
_A_LIST = Text(f"a list of 2 to {MAX_POINTS} numbers", f"una lista de 2 a {MAX_POINTS} números")
_AS_TABLE = Text("Give its power curve as a table.", "Indique su curva de potencia como tabla.")

Series = tuple[list[float], list[float]]


def is_yaml(text: str) -> bool:
    keys = "power_thrust_table|performance|components|power_kw|turbines|wind_farm"
    return bool(re.search(rf"""(^|[{{,]) *["']?({keys})["']? *:(\s|[\[{{])""", text, re.MULTILINE))


def read(text: str, reading: Reading) -> FoundCurves:
    document = yaml_text.load(text, decimal_commas=False)
    turbine = _mapping(document.data)
    try:
        if "components" in turbine:
            raise unread(
                Text("a windIO blade and tower design", "un diseño de palas y torre de windIO"), _AS_TABLE
            )
        if str(turbine.get("multi_dimensional_cp_ct")).lower() == "true":
            name = Text(
                "a FLORIS turbine with a curve for each sea state",
                "un modelo de FLORIS con una curva por estado de mar",
            )
            raise unread(name, _AS_TABLE)
        if "power_thrust_table" not in turbine and "performance" not in turbine:
            raise NO_CURVE.error()
        diameter_m = _number(turbine, "rotor_diameter")
        found = (_floris if "power_thrust_table" in turbine else _windio)(turbine, diameter_m, reading)
        found.metadata |= {
            "name": excerpt(turbine.get("name") or turbine.get("turbine_type") or ""),
            "rotor_diameter_m": diameter_m,
            "hub_heights_m": [_number(turbine, "hub_height")] if turbine.get("hub_height") else [],
        }
    except InputError as error:
        raise InputError(*error.in_file(" ", document.lines).notices) from None
    return found


def _mapping(value: Any) -> Mapping[str, Any]:
    return value if isinstance(value, Mapping) else {}


def _number(section: Mapping[str, Any], key: str, default: float | None = None) -> float:
    if section.get(key) is None and default is not None:
        return default
    try:
        return read_number(section.get(key), Range(None, 1e9, 0), "")
    except InputError:
        raise KEY_NEEDED.error((key,), key=key, what=_A_NUMBER) from None


def _series(section: Any, speeds_key: str, values_key: str) -> Series:
    lists = []
    for key in (speeds_key, values_key):
        items = _mapping(section).get(key)
        if not isinstance(items, list) or not 2 <= len(items) <= MAX_POINTS:
            raise KEY_NEEDED.error(key=key, what=_A_LIST)
        try:
            lists.append([read_number(item, Range(-1e9, 1e9, None), "") for item in items])
        except InputError as error:
            raise error.under(key) from None
    if len(lists[0]) != len(lists[1]):
        raise WRONG_LENGTH.error((values_key,), found=len(lists[1]), wanted=len(lists[0]))
    return lists[0], lists[1]


def _from_coefficients(series: Series, diameter_m: float, density: float, efficiency: float) -> list[float]:
    return [
        cp * efficiency * wind_power_kw(speed, diameter_m, density) for speed, cp in zip(*series, strict=True)
    ]


def _floris(turbine: Mapping[str, Any], diameter_m: float, reading: Reading) -> FoundCurves:
    """Version 4 gives power in kW. Version 3 calls the thrust `thrust`, and its `power` is a coefficient."""
    table = _mapping(turbine["power_thrust_table"])
    speeds, powers = _series(table, "wind_speed", "power")
    is_version_3 = "thrust" in table
    _, thrusts = _series(table, "wind_speed", "thrust" if is_version_3 else "thrust_coefficient")
    density = _number(
        table, "ref_air_density", _number(turbine, "ref_density_cp_ct", STANDARD_AIR_DENSITY_KG_M3)
    )
    if is_version_3:
        powers = _from_coefficients(
            (speeds, powers), diameter_m, density, _number(turbine, "generator_efficiency", 1)
        )
    version = 3 if is_version_3 else 4
    reading.note(f"A FLORIS {version} turbine.", f"Un aerogenerador de FLORIS {version}.")
    return FoundCurves([curve_of(map(Point, speeds, powers, thrusts), density)])


def _windio(turbine: Mapping[str, Any], diameter_m: float, reading: Reading) -> FoundCurves:
    performance = _mapping(turbine["performance"])
    rated_kw = _number(performance, "rated_power", 0) / 1000
    if "power_curve" in performance:
        speeds, watts = _series(performance["power_curve"], "power_wind_speeds", "power_values")
        powers = [value / 1000 for value in watts]
        reading.note(
            "A windIO turbine, with power in W.", "Un aerogenerador de windIO, con la potencia en W."
        )
    elif "Cp_curve" in performance:
        speeds, _ = series = _series(performance["Cp_curve"], "Cp_wind_speeds", "Cp_values")
        efficiency = _number(performance, "generator_efficiency", 1)
        powers = _from_coefficients(series, diameter_m, STANDARD_AIR_DENSITY_KG_M3, efficiency)
        powers = [min(power, rated_kw or power) for power in powers]
        reading.note(
            "A windIO turbine; power is from its Cp at 1.225 kg/m³, with a generator efficiency of {share}.",
            "Un aerogenerador de windIO; la potencia sale de su Cp a 1,225 kg/m³, con un "
            "rendimiento de {share}.",
            share=efficiency,
        )
    else:
        speeds, powers = _cubic(performance)
        reading.note(
            "A windIO turbine with no curve; power rises as a cube from cut-in to rated speed.",
            "Un aerogenerador de windIO sin curva; la potencia crece con el cubo de la velocidad, entre la "
            "de arranque y la nominal.",
        )
    curve = curve_of(map(Point, speeds, powers))
    if "Ct_curve" in performance:
        curve = curve_of(
            _with_thrust(curve.points, _series(performance["Ct_curve"], "Ct_wind_speeds", "Ct_values"))
        )
    return FoundCurves(
        [curve], {"rated_power_kw": rated_kw}, states_cut_out="cutout_wind_speed" in performance
    )


def _cubic(performance: Mapping[str, Any]) -> Series:
    """The curve of the IEA Wind Task 37 case studies: P = P_rated ((v − v_in) / (v_rated − v_in))³."""
    rated_kw = _number(performance, "rated_power") / 1000
    cut_in, rated, cut_out = (
        _number(performance, f"{key}_wind_speed") for key in ("cutin", "rated", "cutout")
    )
    if not cut_in < rated <= cut_out:
        raise NO_CURVE.error(("performance",))
    shares = np.linspace(0, 1, 101)
    speeds = (cut_in + shares * (rated - cut_in)).round(9).tolist()
    return [*speeds, cut_out], [*(rated_kw * shares**3).round(6).tolist(), rated_kw]


def _with_thrust(points: tuple[Point, ...], thrust: Series) -> list[Point]:
    """On the speeds of both curves, within the power's."""
    speeds, powers, _ = zip(*points, strict=True)
    thrust_speeds, thrusts = zip(*sorted(zip(*thrust, strict=True)), strict=True)
    both = sorted({*speeds, *(speed for speed in thrust_speeds if speeds[0] < speed < speeds[-1])})
    return list(
        map(
            Point,
            both,
            np.interp(both, speeds, powers).tolist(),
            np.interp(both, thrust_speeds, thrusts).tolist(),
        )
    )
