"""Turbine models from files: which reader a file needs, and the model that its curves make."""

import math
import re
from collections.abc import Mapping
from typing import Any

from calc.errors import InputError, Message, Notice
from calc.files import curve_table, curve_xml, curve_yaml, pow_file
from calc.files.archive import is_archive
from calc.files.curve import Curve, FoundCurves, plausibility_notices
from calc.files.formats import text_of
from calc.files.reading import Reading
from calc.parsing.fields import fields_of, parse
from calc.parsing.scalars import read_number
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3
from calc.study.turbines import PointsFile
from calc.turbine import TurbineModel

OTHER_DENSITY = Message(
    "other_density",
    en="The file has no curve for 1.225 kg/m³; the one for {density} kg/m³ was converted.",
    es="El archivo no tiene curva para 1,225 kg/m³; se ha convertido la de {density} kg/m³.",
)
NOT_THE_RATING = Message(
    "not_the_rating",
    en="The curve peaks at {peak:.0f} kW, but the rated power is {rated:.0f} kW. Check both.",
    es="La curva llega a {peak:.0f} kW, pero la potencia nominal es de {rated:.0f} kW. Revise ambas.",
)


def read_model(
    data: str | bytes,
    file_name: str = "",
    given: Mapping[str, Any] | None = None,
    reading: Reading | None = None,
) -> tuple[TurbineModel, list[Notice]]:
    """A model from a file. `given` holds model keys that go before the file's, such as the diameter.

    It may also hold the choices of a `TableFile`, unless a `reading` brings them.
    """
    given = {key: value for key, value in (given or {}).items() if value not in (None, "", (), [])}
    choices = {field.key: given.pop(field.key, None) for field in fields_of(PointsFile)}
    reading = reading or Reading(parse(PointsFile, choices | {"file": file_name}))
    name = re.sub(r"\.\w+$", "", re.split(r"[/\\]", file_name)[-1])
    found = _read(data, file_name, name, given, reading)
    main = min(found.curves, key=lambda curve: abs(curve.density_kg_m3 - STANDARD_AIR_DENSITY_KG_M3))
    # IEC 61400-12-1's normalisation for pitch-regulated turbines: speeds scale with the density's cube root.
    speed_factor = math.cbrt(main.density_kg_m3 / STANDARD_AIR_DENSITY_KG_M3)
    keys = {"name": name, "rated_power_kw": main.peak_kw, **main.keys(speed_factor)}
    if len(found.curves) > 1 or speed_factor != 1:
        keys["density_tables"] = [{"air_density_kg_m3": c.density_kg_m3, **c.keys()} for c in found.curves]
    model = parse(TurbineModel, keys | {key: value for key, value in found.metadata.items() if value} | given)
    _describe(model, main, found.curves, reading)
    notices = found.notices + plausibility_notices(main, model.rotor_diameter_m, found.states_cut_out)
    if speed_factor != 1:
        notices.append(OTHER_DENSITY.notice(density=main.density_kg_m3))
    # Small and stall-regulated turbines do pass their rating, some by a half.
    if not 0.8 <= main.peak_kw / model.rated_power_kw <= 1.6:
        notices.append(NOT_THE_RATING.notice(peak=main.peak_kw, rated=model.rated_power_kw))
    return model, notices


def _read(
    data: str | bytes, file_name: str, name: str, given: Mapping[str, Any], reading: Reading
) -> FoundCurves:
    text = "" if is_archive(data) else text_of(data)
    if text.lstrip().startswith("<"):
        return curve_xml.read(text, reading)
    if curve_yaml.is_yaml(text):
        return curve_yaml.read(text, reading)
    if file_name.lower().endswith(".pow"):
        return pow_file.read(text, reading)
    # A file name such as NREL-5MW-D126-H90 gives the diameter.
    in_name = re.search(r"(?:^|[-_ ])D(\d{1,3}(?:\.\d+)?)(?:$|[-_ ])", name)
    diameter_m = _number(given, "rotor_diameter_m") or (float(in_name[1]) if in_name else None)
    return curve_table.read(data, diameter_m, _number(given, "rated_power_kw"), reading)


def _number(given: Mapping[str, Any], key: str) -> float | None:
    if key not in given:
        return None
    about = next(field.setting for field in fields_of(TurbineModel) if field.key == key)
    try:
        return read_number(given[key], about.range, about.unit)
    except InputError as error:
        raise error.under(key) from None


def _describe(model: TurbineModel, main: Curve, curves: list[Curve], reading: Reading) -> None:
    values = {
        "count": len(main.points),
        "first": main.points[0].speed_m_s,
        "last": main.points[-1].speed_m_s,
        "peak": main.peak_kw,
        "rotor": model.rotor_diameter_m,
    }
    reading.note(
        "{count} points from {first:.4g} to {last:.4g} m/s, up to {peak:.6g} kW, for a rotor of {rotor} m.",
        "{count} puntos de {first:.4g} a {last:.4g} m/s, hasta {peak:.6g} kW, para un rotor de {rotor} m.",
        **values,
    )
    if len(curves) > 1:
        densities = [curve.density_kg_m3 for curve in curves]
        reading.note(
            "Curves for {count} air densities, from {low} to {high} kg/m³.",
            "Curvas para {count} densidades del aire, de {low} a {high} kg/m³.",
            count=len(curves),
            low=min(densities),
            high=max(densities),
        )
    if not model.thrust_coefficient:
        reading.note("No thrust coefficient.", "Sin coeficiente de empuje.")
