"""From a source's columns to a series by the hour, with a description of how it was read."""

from dataclasses import dataclass, field, replace

import numpy as np

from calc.arrays import Bools, Floats, Ints, floats
from calc.errors import Message, Notice, Text, excerpt, listing
from calc.hourly import columns
from calc.hourly.series import HourlySeries, bearing_deg, hourly_means
from calc.hourly.sources import Quantity, Readings, SeriesSource
from calc.hourly.stamps import OWN_OFFSETS, RowTimes
from calc.series import units
from calc.series.dates import HOUR_S, iso_text
from calc.study.hourly import DemandFile, PricesFile, WindFile

TOO_FEW = Message(
    "series_too_short",
    en="{titles} has readings for {hours} hours only. Give a year or more, or choose another column.",
    es="{titles} solo tiene lecturas de {hours} horas. Aporte un año o más, o elija otra columna.",
)
NOT_SPEEDS = Message(
    "series_not_speeds",
    en="{pct:.0f}% of {titles} is below 0 or above {most} m/s. Choose the column of the speed and its unit; "
    "for components, name both: speed: [u, v].",
    es="El {pct:.0f} % de {titles} es menor que 0 o mayor que {most} m/s. Elija la columna de la velocidad y "
    "su unidad; si son componentes, indique ambas: speed: [u, v].",
)
MANY_REPEATS = Message(
    "series_repeats",
    en="its {rows:,} rows have only {times:,} distinct times. If the hour has its own column, name both "
    "under “time”; if the rows are of several places or markets, keep one.",
    es="sus {rows:,} filas solo tienen {times:,} instantes distintos. Si la hora va en su propia columna, "
    "indique ambas en «time»; si las filas son de varios lugares o mercados, deje uno.",
)
REPEATS = Message(
    "series_repeated_stamps",
    en="{count} time stamps come again with other readings, first {first} UTC, and are averaged. If the "
    "clock follows summer time, give its zone by name (time_zone), such as Europe/Madrid.",
    es="{count} instantes se repiten con otras lecturas, el primero {first} UTC, y se promedian. Si el reloj "
    "sigue el horario de verano, indique su zona horaria (time_zone), como Europe/Madrid.",
)
GAPS = Message(
    "series_gaps",
    en="{missing:,} hours ({pct:.1f}%) have no usable reading. They are left out, and the other hours of the "
    "same month stand for them.",
    es="{missing:,} horas ({pct:.1f} %) no tienen lectura válida. Se omiten, y las representan las demás "
    "horas del mismo mes.",
)
STUCK = Message(
    "series_stuck",
    en="{count:,} readings stay the same for a day or more, as from a stopped sensor, and count as gaps.",
    es="{count:,} lecturas no varían durante un día o más, como con un sensor parado, y cuentan como huecos.",
)
ZEROS = Message(
    "series_zeros",
    en="{count:,} readings are 0 for days on end, and count as 0. If they are gaps, leave them blank.",
    es="{count:,} lecturas valen 0 durante días seguidos, y cuentan como 0. Si son huecos, déjelas en "
    "blanco.",
)
COARSE = Message(
    "series_coarse",
    en="has a reading every {hours:.0f} hours, which holds until the next. The changes between them are "
    "lost.",
    es="tiene una lectura cada {hours:.0f} horas, que se mantiene hasta la siguiente. Se pierden los cambios "
    "entre ellas.",
)
_HOW = Message(
    "",
    en="{uses}. Time from {time}, {clock}, every {minutes:g} min{ends}. {first} to {last}: {hours:,} hours, "
    "{missing:,} missing.{unused}",
    es="{uses}. Fecha de {time}, {clock}, cada {minutes:g} min{ends}. De {first} a {last}: {hours:,} horas; "
    "faltan {missing:,}.{unused}",
)
_NO_DIRECTION = Text("no direction", "sin dirección")
_ROLES = {
    "speed": Text("Speed from", "Velocidad de"),
    "direction": Text("direction from", "dirección de"),
    "prices": Text("Price from", "Precio de"),
    "demand": Text("Demand from", "Demanda de"),
}
_SPANISH_UNITS = {"knots": "nudos", "degrees": "grados", "tens_of_degrees": "decenas de grados"}
_SPANISH_UNITS |= {"radians": "radianes", "per MWh": "por MWh", "per kWh": "por kWh"}
_SPANISH_UNITS |= {"cents per kWh": "céntimos por kWh"}

# Our own limits.
MAX_SPEED_M_S = 75
_MIN_HOURS = 24
_MAX_QUIET_GAPS_PCT = 0.5
_MAX_QUIET_STEP_H = 3
_MAX_REPEATED_SHARE = 0.3
_MAX_IMPOSSIBLE_SHARE = 0.1
_STUCK_H = 24
_ZEROS_H = 72
_MIN_ROWS_OF_A_STEP = 24
_MISSING_MARKS = (-99, -99.9, -999, -999.9, -9999, -99999, 9999, 99999)


@dataclass
class SeriesChoices:
    """What was taken, by the study's keys. It fills as the reading goes, so it also serves after an error."""

    titles: list[str] = field(default_factory=list)
    speed: list[str] = field(default_factory=list)
    direction: list[str] = field(default_factory=list)
    column: str | None = None
    unit: str | None = None
    time_zone: str | None = None


def read_wind(source: SeriesSource, settings: WindFile, choices: SeriesChoices) -> HourlySeries:
    choices.titles = source.titles
    choices.speed = speed = columns.speed_columns(settings, source.titles)
    choices.direction = direction = columns.direction_columns(settings, source.titles, speed)
    wanted: dict[str, Quantity] = dict.fromkeys(direction, "direction" if len(direction) == 1 else "speed")
    readings = source.read(wanted | dict.fromkeys(speed, "speed"))
    stated = settings.speed_unit or readings.units[speed[0]]
    choices.unit, choices.time_zone = stated or "m/s", readings.times.zone
    stored = [_known(readings.values[name]) for name in speed]
    speed_m_s = (np.hypot(*stored) if len(stored) == 2 else stored[0]) * units.SPEED_UNITS_M_S[choices.unit]
    is_impossible = (speed_m_s < 0) | (speed_m_s > MAX_SPEED_M_S)
    if is_impossible.mean() > _MAX_IMPOSSIBLE_SHARE:
        raise NOT_SPEEDS.error(pct=100 * is_impossible.mean(), titles=_quoted(speed), most=MAX_SPEED_M_S)
    is_stuck = _unchanged(speed_m_s, readings.times.step_s, _STUCK_H)
    notices = [STUCK.notice(count=int(is_stuck.sum()))] if is_stuck.any() else []
    direction_deg, direction_use = _directions(readings, direction, settings)
    radians = np.radians(direction_deg)
    series, (east, north) = _by_hour(
        readings,
        speed,
        np.where(is_impossible | is_stuck, np.nan, speed_m_s),
        *(np.nan_to_num(-part(radians)) for part in (np.sin, np.cos)),
    )
    series = replace(series, direction_deg=bearing_deg(east, north), notices=(*series.notices, *notices))
    uses = [_use("speed", speed, choices.unit, stated is None), direction_use]
    return replace(series, about=_description(source, readings.times, series, uses, {*speed, *direction}))


def read_amounts(
    source: SeriesSource, settings: PricesFile | DemandFile, choices: SeriesChoices
) -> HourlySeries:
    """Prices per kWh, or a demand in kW."""
    role = "prices" if isinstance(settings, PricesFile) else "demand"
    choices.titles = source.titles
    choices.column = name = columns.amount_column(settings.column, source.titles, role)
    readings = source.read({name: "amount"})
    label, values = readings.units[name] or "", readings.values[name]
    choices.time_zone = readings.times.zone
    if isinstance(settings, PricesFile):
        price_unit = settings.unit or columns.price_unit(label)
        choices.unit, is_assumed = price_unit or "per MWh", price_unit is None
        values = _known(values, below=-100) * columns.PRICE_UNITS_PER_KWH[price_unit or "per MWh"]
    else:
        unit = settings.unit or columns.demand_unit(label)
        choices.unit, is_assumed = unit or "kW", unit is None
        steps_per_hour = HOUR_S / _own_steps_s(readings.times) if choices.unit.endswith("h") else 1
        values = np.where(values >= 0, values, np.nan) * columns.DEMAND_UNITS[unit or "kW"] * steps_per_hour
    series, _ = _by_hour(readings, [name], values)
    if zeros := int((_unchanged(values, readings.times.step_s, _ZEROS_H) & (values == 0)).sum()):
        series = replace(series, notices=(*series.notices, ZEROS.notice(count=zeros)))
    uses = [_use(role, [name], choices.unit, is_assumed)]
    return replace(series, about=_description(source, readings.times, series, uses, {name}))


def _known(values: Floats, below: float = np.inf) -> Floats:
    """Without the numbers that files write for a missing reading."""
    return np.where(np.isin(values, _MISSING_MARKS) & (values < below), np.nan, values)


def _unchanged(values: Floats, step_s: int, hours: int) -> Bools:
    """The readings in runs of one value that last so many hours, and have as many readings."""
    return _run_lengths(values) >= hours * max(HOUR_S / step_s, 1)


def _own_steps_s(times: RowTimes) -> Floats:
    """Each row's step: the usual one, unless another lasts for many rows, as when a meter is changed."""
    start_s, row = np.unique(times.start_s, return_inverse=True)
    steps_s = floats(np.pad(np.diff(start_s), (0, 1), "edge"))
    is_other = (_run_lengths(steps_s) >= _MIN_ROWS_OF_A_STEP) & (steps_s <= max(times.step_s, HOUR_S))
    return floats(np.where(is_other, steps_s, times.step_s)[row])


def _run_lengths(values: Floats) -> Ints:
    """For each value, how many equal ones stand in a row with it."""
    run = np.cumsum(np.append(True, values[1:] != values[:-1]))
    return np.asarray(np.bincount(run)[run])


def _directions(readings: Readings, names: list[str], settings: WindFile) -> tuple[Floats, Text]:
    if not names:
        return np.full(len(readings.times.start_s), np.nan), _NO_DIRECTION
    if len(names) == 2:
        return bearing_deg(*(_known(readings.values[name]) for name in names)), _use("direction", names)
    values = _known(readings.values[names[0]])
    unit = settings.direction_unit or readings.units[names[0]] or units.direction_unit_of(values)
    degrees = units.in_degrees(values, unit)
    return np.where((degrees >= -180) & (degrees <= 360), degrees, np.nan), _use("direction", names, unit)


def _by_hour(
    readings: Readings, names: list[str], values: Floats, *more: Floats
) -> tuple[HourlySeries, list[Floats]]:
    times, notices = readings.times, list(readings.notices)
    rows = np.flatnonzero(np.isfinite(values) & times.is_clear)
    start_s = times.start_s[rows]
    distinct, first, repeat_of = np.unique(start_s, return_index=True, return_inverse=True)
    differs = values[rows] != values[rows][first[repeat_of]]
    if differs.sum() > _MAX_REPEATED_SHARE * len(rows):
        raise MANY_REPEATS.error(rows=len(rows), times=len(distinct))
    if differs.any():
        notices.append(REPEATS.notice(count=int(differs.sum()), first=iso_text(start_s[differs][0], "m")))
    hour, (means, *others) = hourly_means(start_s, times.step_s, *(one[rows] for one in (values, *more)))
    if len(hour) < _MIN_HOURS:
        raise TOO_FEW.error(titles=_quoted(names), hours=len(hour))
    series = HourlySeries(hour, means, zone=times.zone)
    if (pct := 100 * series.missing_hours / (len(hour) + series.missing_hours)) > _MAX_QUIET_GAPS_PCT:
        notices.append(GAPS.notice(missing=series.missing_hours, pct=pct))
    if times.step_s > _MAX_QUIET_STEP_H * HOUR_S:
        notices.append(COARSE.notice(hours=times.step_s / HOUR_S))
    return replace(series, notices=tuple(notices)), others


def _quoted(titles: list[str]) -> str:
    return listing((f"“{excerpt(title)}”" for title in titles), 6)


def _use(role: str, titles: list[str], unit: str = "", is_assumed: bool = False) -> Text:
    en, es = unit.replace("_", " ") + ", assumed" * is_assumed, _SPANISH_UNITS.get(unit, unit)
    ends = (f" ({en})", f" ({es}{', se supone' * is_assumed})") if unit else ("", "")
    return Text(*(f"{start} {_quoted(titles)}{end}" for start, end in zip(_ROLES[role], ends, strict=True)))


def _description(
    source: SeriesSource, times: RowTimes, series: HourlySeries, uses: list[Text], used: set[str]
) -> Text:
    clocks = {
        None: Text("taken as UTC", "que se supone en UTC"),
        OWN_OFFSETS: Text("with each stamp's own offset", "con el desfase de cada fila"),
    }
    unused = _quoted([title for title in source.titles if title not in used])
    notice: Notice = _HOW.notice(
        uses=Text(*("; ".join(parts) for parts in zip(*uses, strict=True))),
        time=_quoted(source.time_titles),
        clock=clocks.get(times.zone) or Text(f"in {times.zone}", f"en {times.zone}"),
        minutes=times.step_s / 60,
        ends=Text(", marking the end of each step", ", al final de cada intervalo")
        if times.marks_ends
        else "",
        first=series.span[0],
        last=series.span[1],
        hours=len(series.hour),
        missing=series.missing_hours,
        unused=Text(f" Left out: {unused}.", f" Sin usar: {unused}.") if unused else "",
    )
    return Text(notice.text("en"), notice.text("es").replace("“", "«").replace("”", "»"))
