"""Which columns of a table hold a power curve's speeds, powers and thrusts, and for which air density."""

import itertools
import re
from dataclasses import replace

from calc.errors import Text
from calc.files.curve import NO_CURVE
from calc.files.formats import text_of
from calc.files.reading import Reading, Role, words_of
from calc.files.tables import Row, Table
from calc.parsing.text import readings
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3

SHARE, PERCENT = "share", "%"
_POWER = r"power|potenc|^(p|pot|pel|pe|output)\b|leistung|puissance|\b[km]?w\b"
SPEED = Role(
    "wind_speed_m_s",
    Text("Wind speed", "Velocidad del viento"),
    (
        r"wind ?speed|^(ws|v|u|vhub|wind|viento|vent|vento)\b|windgeschw",
        r"speed|veloc|^vel\b|vitesse|geschw|\bm s\b",
    ),
    never=r"rot(or|ation|acion)|\b(rpm|tip|giro|generator|[km]?w)\b|^(power|potenc)",
    units={
        "m/s": (1.0, "m s|ms|mps|m sec"),
        "km/h": (1 / 3.6, "km h|kmh|kph|kmph|km hr"),
        "mph": (0.44704, "mph|mp h|mi h|miles"),
        "kn": (1852 / 3600, "kn|kts?|knots?|nudos|knoten|noeuds|nœuds"),
    },
)
POWER = Role(
    "power_kw",
    Text("Power", "Potencia"),
    (rf"^(?!.*(aero ?d|\baero\b|mec[ha]|rotor|shaft)).*({_POWER})", _POWER),
    never=r"coef|beiwert|\bc ?[pte]\b|sound|sonor|acou?sti|schall|\bdba?\b"
    r"|reacti|blind|\bstd\b|deviat|desviac|[iu]ncert|\bw m2\b|thrust|\b[km]wh\b",
    units={
        "kW": (1.0, "k w|kw|kilowatts?"),
        "MW": (1e3, "mw|megawatts?"),
        "W": (1e-3, "w|watts?"),
        PERCENT: (0.01, "pct|percent"),
        SHARE: (1.0, r"share|unitless|p ?u|normali[sz]\w+|normiert\w*|relativ\w*|fraction"),
    },
)
THRUST = Role(
    "thrust_coefficient",
    Text("Thrust coefficient", "Coeficiente de empuje"),
    (
        r"\bc ?t\b|thrust ?coef|coef.*(thrust|empuje|poussee|empuxo|impulso)|schubbei|schubkoef",
        "thrust|empuje|schub|poussee|empuxo",
    ),
    never=r"\b[km]?n\b|force|fuerza|kraft",
    units={"–": (1.0, "unitless"), PERCENT: (0.01, "pct|percent")},
)
_DENSITY = re.compile(r"(?<![\w.,])(0[.,][7-9]\d{0,2}|1[.,][0-4]\d{0,2})(?![\d.,]| ?[MkK]W)")
_SAYS_DENSITY = re.compile(r"kg ?/? ?m|densi|dichte|\brho\b|ρ|masse vol", re.IGNORECASE)


def with_comments(table: Table, data: str | bytes) -> Table:
    """Comments at the top of a text may state the density or the diameter, like any line above the table."""
    comments = [] if table.sheet else re.findall(r"(?m)^#.*", text_of(data)[:5_000])
    return replace(table, above=(*(Row(0, (comment,)) for comment in comments), *table.above))


def transposed_if_wide(table: Table) -> Table:
    """A curve written along rows, as data sheets do, in columns."""
    if len(table.rows) > 4 or min(len(row.cells) for row in table.rows) < 6 or len(table.header) > 2:
        return table
    lines = list(itertools.zip_longest(*(row.cells for row in table.rows), fillvalue=""))
    header = () if readings(lines[0][0]) else lines.pop(0)
    return replace(table, header=header, rows=tuple(Row(0, cells) for cells in lines))


def with_density_titles(table: Table) -> Table:
    """A line of air densities over the powers looks like a record, and is their titles."""
    first = table.rows[0].cells
    if (
        len(table.rows) < 3
        or len(first) < 3
        or readings(first[0])
        or not all(map(_DENSITY.fullmatch, first[1:]))
    ):
        return table
    above = " ".join(cell for row in table.above[-2:] for cell in row.cells)
    unit = re.search(r"\b[kM]?W\b", f"{first[0]} {above}")
    speed_title = f"{table.header[0] if table.header else ''} {first[0]}".strip()
    powers = (f"P {density} kg/m³ {unit[0] if unit else ''}".strip() for density in first[1:])
    return replace(table, header=(speed_title, *powers), rows=table.rows[1:])


def find_columns(table: Table, reading: Reading) -> tuple[list[int], list[int], list[int]]:
    """Those of speed, power and thrust, the main one first."""
    found: dict[str, list[int]] = {}
    for role in (THRUST, POWER, SPEED):
        taken = {column for columns in found.values() for column in columns}
        titled = role.candidates({c: title for c, title in reading.unused().items() if c not in taken})
        stated = [reading.columns[role.key]] if role.key in reading.columns else []
        found[role.key] = stated if reading.is_stated(role) else titled
    speeds, powers, thrusts = (found[role.key] for role in (SPEED, POWER, THRUST))
    # Speeds in two units are one block.
    speeds.sort(key=lambda column: SPEED.unit_in(reading.title(column)) not in ("m/s", None))
    speeds[1:] = [
        c for c in speeds[1:] if not SPEED.unit_in(reading.title(c)) or _same_unit(table, c, speeds[0])
    ]
    named = {*speeds, *powers, *thrusts}
    free = [c for c in reading.unused() if c not in named and _is_numeric(table, c)]
    is_untitled = not (speeds and powers)
    if not speeds and free and reading.is_open(SPEED):
        speeds.append(free.pop(0))
    if not powers and reading.is_open(POWER):
        powers += [c for c in free if not re.search(POWER.never, words_of(reading.title(c)))]
        if not table.header:
            powers[1:] = _untitled_blocks(table, speeds, powers)
    if not speeds or not powers:
        raise NO_CURVE.error()
    powers.sort(
        key=lambda c: (abs(density_of(table, c) - STANDARD_AIR_DENSITY_KG_M3), not _is_normal_mode(table, c))
    )
    free = [
        c
        for c in free
        if c not in (*speeds, powers[0]) and not re.search(r"\bc ?p\b", words_of(reading.title(c)))
    ]
    # A third column is thrust if it is too large for a power coefficient.
    if (
        is_untitled
        and reading.is_open(THRUST)
        and not thrusts
        and len(free) == 1
        and _is_thrust(table, free[0])
    ):
        thrusts.append(free[0])
        powers[:] = [c for c in powers if c != free[0]]
    reading.columns |= {
        SPEED.key: speed_for(powers[0], speeds, powers),
        POWER.key: powers[0],
    }
    if (thrust := thrust_for(powers[0], speeds, powers, thrusts, table)) is not None:
        reading.columns[THRUST.key] = thrust
    return speeds, powers, thrusts


def _untitled_blocks(table: Table, speeds: list[int], columns: list[int]) -> list[int]:
    """The later power columns. A column that goes on where the speeds end starts another block."""
    powers = []
    for column, following in itertools.pairwise(columns[1:]):
        before, values = _values(table, speeds[-1]), _values(table, column)
        if before and values and 0 <= values[0] - before[-1] <= 2 and values == sorted(set(values)):
            speeds.append(column)
            powers.append(following)
    return powers


def _values(table: Table, column: int) -> list[float]:
    return [found[0] for row in table.rows if (found := readings(row.cell(column)))]


def _is_numeric(table: Table, column: int) -> bool:
    return 2 * len(_values(table, column)) > sum(bool(row.cell(column)) for row in table.rows)


def _is_thrust(table: Table, column: int) -> bool:
    return 0.6 < max(_values(table, column)) <= 5


def _title(table: Table, column: int) -> str:
    return "".join(table.header[column : column + 1])


def _same_unit(table: Table, first: int, second: int) -> bool:
    return SPEED.unit_in(_title(table, first)) == SPEED.unit_in(_title(table, second))


def unit_differs(table: Table, first: int, second: int) -> bool:
    return len({POWER.unit_in(_title(table, column)) for column in (first, second)} - {None}) > 1


def _is_normal_mode(table: Table, column: int) -> bool:
    return bool(re.search(r"\b(mod[eou]s? ?0|standard|normal)\b", words_of(_title(table, column))))


def density_of(table: Table, column: int) -> float:
    """From the column's title, a line above the table, or a column that holds one density throughout."""
    lines = [" ".join(row.cells) for row in table.above if len(row.cells) < 4]
    stated = [line for line in lines if _SAYS_DENSITY.search(line) and len(_DENSITY.findall(line)) == 1]
    for other, title in enumerate(table.header):
        cells = {row.cell(other) for row in table.rows} if _SAYS_DENSITY.search(title) else set()
        stated += cells if len(cells) == 1 else ()
    is_among_densities = sum(bool(_DENSITY.search(title)) for title in table.header) > 1
    if is_among_densities or _SAYS_DENSITY.search(_title(table, column)):
        stated.insert(0, _title(table, column))
    found = next(filter(None, map(_DENSITY.search, stated)), None)
    return float(found[0].replace(",", ".")) if found else STANDARD_AIR_DENSITY_KG_M3


def diameter_above(table: Table) -> float | None:
    lines = "\n".join(" ".join(row.cells) for row in table.above)
    found = re.search(
        r"(?:di[aáâ]m[eè]t|durchmesser)[^\d\n]{0,30}(\d{1,3}(?:[.,]\d\d?)?)(?![\d.,]| ?f)", lines, re.I
    )
    return float(found[1].replace(",", ".")) if found else None


def speed_for(power: int, speeds: list[int], powers: list[int]) -> int:
    """In the same order as the powers where each has one; else the last before it."""
    if len(speeds) == len(powers):
        return sorted(speeds)[sorted(powers).index(power)]
    return max((column for column in speeds if column < power), default=speeds[0])


def thrust_for(
    power: int, speeds: list[int], powers: list[int], thrusts: list[int], table: Table
) -> int | None:
    """In the same order as the powers where each has one; else that of the same density, or the only one."""
    if len(thrusts) == len(powers):
        return thrusts[sorted(powers).index(power)]
    same = [column for column in thrusts if density_of(table, column) == density_of(table, power)]
    return next(iter(same or thrusts), None) if len(speeds) == 1 or len(powers) == 1 else None
