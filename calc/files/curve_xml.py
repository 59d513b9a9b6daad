"""WAsP's .wtg and WindFarmer's .trbx. One has as attributes what the other has as elements."""

import math
from xml.etree.ElementTree import Element

from calc.errors import InputError, Message, excerpt, listing
from calc.files.curve import NO_CURVE, Curve, FoundCurves, Point, curve_of
from calc.files.formats import refuse_by_root
from calc.files.reading import Reading
from calc.parsing import xml_text
from calc.parsing.text import to_number
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3

MAX_TABLES = 100

MISSING_VALUE = Message(
    "missing_value",
    en="The point at {speed} m/s for {density} kg/m³ has no {name}; it has {found}. Correct the file.",
    es="El punto de {speed} m/s para {density} kg/m³ no tiene {name}; tiene {found}. Corrija el archivo.",
)
TABLE_LEFT_OUT = Message(
    "table_left_out",
    en="The curve for {density} kg/m³ was left out. {why}",
    es="Se ha omitido la curva para {density} kg/m³. {why}",
)

_OCTAVES = ("db63", "db125", "db250", "db500", "db1k", "db2k", "db4k", "db8k")


def read(text: str, reading: Reading) -> FoundCurves:
    root = xml_text.load(text)
    refuse_by_root(root.tag, "windturbinegenerator")
    mode = _normal_mode(root, reading)
    tables = [table for table in mode.iter("performancetable") if table.find(".//datapoint") is not None]
    if not tables:
        raise NO_CURVE.error()
    by_density: dict[float, Element] = {}
    for table in tables:
        by_density.setdefault(_number(table, "airdensity") or STANDARD_AIR_DENSITY_KG_M3, table)
    if repeats := len(tables) - len(by_density):
        reading.note(
            f"Of several tables for one air density the first was read, leaving out {repeats}.",
            f"De varias tablas para una misma densidad se ha leído la primera, y se han omitido {repeats}.",
        )
    main, *others = sorted(by_density, key=lambda density: abs(density - STANDARD_AIR_DENSITY_KG_M3))
    found = FoundCurves(
        [_curve(by_density[main], main, mode)], states_cut_out=_cut_out(by_density[main], mode) > 0
    )
    for density in others[: MAX_TABLES - 1]:
        try:
            found.curves.append(_curve(by_density[density], density, mode))
        except InputError as error:
            why = error.notices[0].as_text()
            found.notices.append(TABLE_LEFT_OUT.notice(density=density, why=why))
    heights = (*(height.text for height in root.iter("height")), _text(root, "selectedheight"))
    level = _number(by_density[main], "maximumnoiselevel")
    found.metadata = {
        "name": _text(root, "description") or _text(root, "name"),
        "manufacturer": _text(root, "manufacturername"),
        "rotor_diameter_m": _number(root, "rotordiameter"),
        "sound_power_dba": level if 0 < level < 150 else _trbx_sound_power(mode, reading),
        "hub_heights_m": list(dict.fromkeys(height for height in heights if (height or "").strip("0. "))),
    }
    return found


def _text(element: Element, name: str) -> str:
    return (element.get(name) or element.findtext(name) or "").strip()


def _number(element: Element, name: str) -> float:
    """0 where it is missing."""
    return to_number(_text(element, name).replace(",", ".") or "0")


def _normal_mode(root: Element, reading: Reading) -> Element:
    modes = list(root.iter("turbinemode"))
    if not modes:
        return root
    normal = next((mode for mode in modes if _text(mode, "isnormalmode") == "true"), modes[0])
    if others := listing(excerpt(_text(mode, "name")) for mode in modes if mode is not normal):
        name = excerpt(_text(normal, "name"))
        reading.note(
            f"The mode “{name}” was read, not {others}.", f"Se ha leído el modo «{name}», no {others}."
        )
    return normal


def _cut_out(table: Element, mode: Element) -> float:
    strategies = (*table.iter("startstopstrategy"), *mode.iterfind("startstopstrategy"))
    return _number(strategies[0], "highspeedcutout") if strategies else 0


def _curve(table: Element, density: float, mode: Element) -> Curve:
    elements = list(table.iter("datapoint"))
    has_thrust = any(_text(element, "thrustcoefficient") for element in elements)
    names = ("WindSpeed", "PowerOutput", "ThrustCoEfficient")
    points = []
    for element in elements:
        speed, watts, thrust = (_number(element, name.lower()) for name in names)
        for name in names[: 3 if has_thrust and watts > 0 else 2]:
            if not _text(element, name.lower()):
                found = listing(excerpt(key) for key in (*element.attrib, *(child.tag for child in element)))
                at = _text(element, "windspeed") or "?"
                raise MISSING_VALUE.error(speed=excerpt(at), density=density, name=name, found=found or "–")
        points.append(Point(speed, watts / 1000, thrust))
    # Some files list power past the cut-out speed, where the turbine stands still.
    cut_out = _cut_out(table, mode) or math.inf
    return curve_of([point for point in points if point.speed_m_s <= cut_out] or points, density)


def _trbx_sound_power(mode: Element, reading: Reading) -> float | list[float] | None:
    """The level at the reference speed, where no other speed is louder."""
    noise = mode.find(".//turbinenoise")
    if noise is None or not 0 < _number(noise, "referencenoiselevel") < 150:
        return None
    if any(_number(step, "noisedifference") > 0 for step in noise.iter("turbinenoisewindspeedvariation")):
        reading.note(
            "The sound levels were left out, as they rise past their reference: give sound_power_dba.",
            "Se han omitido los niveles sonoros, que superan el de referencia: indique sound_power_dba.",
        )
        return None
    bands = noise.find("turbinenoiseoctavebands")
    if bands is not None and _text(noise, "isnoisespecifiedinoctavebands") == "true":
        return [_number(bands, name) for name in _OCTAVES]
    return _number(noise, "referencenoiselevel")
