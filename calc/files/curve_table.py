"""Power curves in tables: one curve, blocks side by side, or a column for each air density."""

import math
from dataclasses import replace

from calc.errors import Message, Notice, listing
from calc.files.curve import POWER_COEFFICIENTS, Curve, FoundCurves, Point, curve_of
from calc.files.curve_columns import (
    PERCENT,
    POWER,
    SHARE,
    SPEED,
    THRUST,
    density_of,
    diameter_above,
    find_columns,
    speed_for,
    thrust_for,
    transposed_if_wide,
    unit_differs,
    with_comments,
    with_density_titles,
)
from calc.files.reading import Reading
from calc.files.tables import Table, best_table

# Our own bounds: wider than any real turbine, yet under the factor of 1,000 between two units.
_SPECIFIC_POWER_KW_M2 = (0.02, 5.0)

NO_DIAMETER = Message(
    "no_diameter",
    en="The file does not give the rotor's diameter. Add rotor_diameter_m.",
    es="El archivo no indica el diámetro del rotor. Añada rotor_diameter_m.",
)
IMPLAUSIBLE_POWER = Message(
    "implausible_power",
    en="A peak of {peak} kW does not fit a rotor of {diameter} m. "
    "Check the power column, its unit and the diameter.",
    es="Un máximo de {peak} kW no cuadra con un rotor de {diameter} m. "
    "Revise la columna de potencia, su unidad y "
    "el diámetro.",
)
NO_RATING = Message(
    "no_rating",
    en="The power seems to be a share of the rated power, which is not given. Add rated_power_kw.",
    es="La potencia parece una fracción de la nominal, que no se indica. Añada rated_power_kw.",
)
SPEED_UNIT = Message(
    "speed_unit",
    en="The curve needs a speed of {speed} to near its peak, which is no turbine's in m/s. Choose the unit "
    "(km/h, mph or kn), or put it in the column's title.",
    es="La curva necesita una velocidad de {speed} para acercarse a su máximo, lo que no es creíble en m/s. "
    "Elija la unidad (km/h, mph o kn) o indíquela en el título de la columna.",
)
SHARE_OR_MEGAWATTS = Message(
    "share_or_megawatts",
    en="The power peaks at 1 and has no unit; it was read as MW. If it is a share, add rated_power_kw.",
    es="La potencia llega a 1 y no tiene unidad; se ha leído en MW. Si es una fracción, añada "
    "rated_power_kw.",
)
OTHER_CURVES = Message(
    "other_curves",
    en="The table has several curves: {used} was read, not {others}. To take another, choose it; in a study, "
    "write “columns: {{power_kw: {number}}}” beside the file.",
    es="La tabla tiene varias curvas: se ha leído {used}, no {others}. Para usar otra, elíjala; en un "
    "estudio, escriba «columns: {{power_kw: {number}}}» junto al archivo.",
)


def read(
    data: str | bytes, diameter_m: float | None, rated_kw: float | None, reading: Reading
) -> FoundCurves:
    table = best_table(
        data, reading.choices.sheet, lambda each: bool(POWER.candidates(dict(enumerate(each.header))))
    )
    table = with_density_titles(transposed_if_wide(with_comments(table, data)))
    reading.start(table, (SPEED, POWER, THRUST))
    speeds, powers, thrusts = find_columns(table, reading)
    diameter_m = diameter_m or diameter_above(table)
    if not diameter_m:
        raise NO_DIAMETER.error(("rotor_diameter_m",))
    notices: list[Notice] = []
    by_density: dict[float, list[Point]] = {}
    others = []
    for power in powers:
        speed = speed_for(power, speeds, powers)
        thrust = thrust_for(power, speeds, powers, thrusts, table)
        density = density_of(table, power)
        points = _points(
            table, (speed, power, thrust), reading, is_whole=power == powers[0] and len(speeds) == 1
        )
        kept = by_density.setdefault(density, [])
        if power != powers[0] and unit_differs(table, power, powers[0]):
            continue
        if len({point.speed_m_s for point in kept} & {point.speed_m_s for point in points}) > 1:
            others += [] if {point[:2] for point in points} <= {point[:2] for point in kept} else [power]
            continue
        kept += points
        for column, role in ((speed, SPEED), (power, POWER), (thrust, THRUST)):
            if column is not None and column not in reading.columns.values():
                reading.also_used[column] = role.key
    if others:
        titles = listing(map(table.title, others))
        notices.append(OTHER_CURVES.notice(used=table.title(powers[0]), others=titles, number=others[0] + 1))
    curves = [curve_of(points, density) for density, points in by_density.items() if points]
    factor = _to_kilowatts(max(curve.peak_kw for curve in curves), diameter_m, rated_kw, reading, notices)
    curves = [
        replace(c, points=tuple(p._replace(power_kw=round(p.power_kw * factor, 9)) for p in c.points))
        for c in curves
    ]
    _check_speed_unit(curves[0], diameter_m, reading)
    return FoundCurves(curves, {"rotor_diameter_m": diameter_m}, notices)


def _points(
    table: Table, columns: tuple[int, int, int | None], reading: Reading, is_whole: bool
) -> list[Point]:
    """With the power still in the file's unit. A block, or another density, may be shorter than the table."""
    speed, power, thrust = columns
    filled = [index for index, row in enumerate(table.rows) if row.cell(power)]
    rows = table.rows if is_whole or not filled else table.rows[filled[0] : filled[-1] + 1]
    block = replace(table, rows=rows) if len(rows) < len(table.rows) else table
    speed_factor = reading.factor(SPEED)
    speeds = [round(value * speed_factor, 9) for value in block.numbers(speed)]
    thrusts = [0.0] * len(rows)
    if thrust is not None and THRUST.key in reading.columns:
        factor = reading.factor(THRUST)
        thrusts = [round(value * factor, 9) for value in block.numbers(thrust)]
    return list(map(Point, speeds, block.numbers(power), thrusts))


def _to_kilowatts(
    peak: float, diameter_m: float, rated_kw: float | None, reading: Reading, notices: list[Notice]
) -> float:
    """By the unit chosen or in the title, or else the only one that suits the rotor or the rating."""
    unit = reading.units.get(POWER.key) or POWER.unit_in(reading.title(reading.columns[POWER.key]))
    area_m2 = math.pi * diameter_m**2 / 4
    lowest, highest = (limit * area_m2 for limit in _SPECIFIC_POWER_KW_M2)
    if unit == SHARE and POWER.key not in reading.units and peak > 2:
        unit = None
    is_one = 0.97 <= peak <= 1.03
    if not unit and rated_kw and (is_one or 97 <= peak <= 103):
        unit = SHARE if is_one else PERCENT if not 0.8 < rated_kw / peak < 1.25 else "kW"
    if not unit:
        unit = next((u for u in ("W", "kW", "MW") if lowest <= peak * POWER.units[u][0] <= highest), "kW")
        # A turbine of 1 MW has a rotor of 45 to 90 m; one of 1 kW, of 2 to 4 m.
        if is_one and not 0.08 <= peak * POWER.units[unit][0] / area_m2 <= 0.7:
            unit = SHARE
        elif is_one and unit == "MW":
            notices.append(SHARE_OR_MEGAWATTS.notice())
    reading.units[POWER.key] = unit
    factor = POWER.units[unit][0]
    if unit in (SHARE, PERCENT):
        if not rated_kw:
            raise NO_RATING.error(("rated_power_kw",))
        factor *= rated_kw
    if not lowest <= peak * factor <= highest:
        raise IMPLAUSIBLE_POWER.error(peak=peak * factor, diameter=diameter_m)
    return factor


def _check_speed_unit(curve: Curve, diameter_m: float, reading: Reading) -> None:
    """Speeds in km/h, mph or knots make a turbine that is both late and inefficient."""
    is_stated = reading.is_unit_stated(SPEED) or SPEED.unit_in(reading.title(reading.columns[SPEED.key]))
    near_peak = next(point.speed_m_s for point in curve.points if point.power_kw >= 0.95 * curve.peak_kw)
    if not is_stated and near_peak > 18 and curve.peak_power_coefficient(diameter_m) < POWER_COEFFICIENTS[0]:
        raise SPEED_UNIT.error(speed=near_peak)
