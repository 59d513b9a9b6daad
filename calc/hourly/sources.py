"""What a series is read from: a table, or the variables of a NetCDF file."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from calc.arrays import Floats
from calc.errors import Message, Notice, excerpt
from calc.files.archive import is_archive
from calc.files.tables import decimal_mark_of
from calc.hourly.plain_table import plain_columns, plain_numbers
from calc.hourly.stamps import RowTimes, row_times
from calc.series import clock, units
from calc.series.dates import Times
from calc.series.record import Columns, read_columns, usual_step_s
from calc.series.table import LoggerTable, read_table
from calc.study.hourly import SeriesFile

Quantity = Literal["speed", "direction", "amount"]

CUT_ROWS = Message(
    "series_cut_rows",
    en="{count} rows are cut short, from line {line}, and are left out.",
    es="Hay {count} filas incompletas, desde la línea {line}, que se omiten.",
)
THOUSANDS = Message(
    "series_thousands",
    en="“{cell}” is read as {value}. If that is wrong, save the numbers without separators of thousands, or "
    "with two decimals.",
    es="«{cell}» se lee como {value}. Si no es así, guarde los números sin separador de miles, o con dos "
    "decimales.",
)

_TIME_TITLE = re.compile(r"time(?!.?zone)|date|fecha|datum|zeit|^(mtu|year|yr|ano|hora|hour|dia|day)\b|^$")
_NUMBER = re.compile(r"\s*[-−+]?[\d.,]")
_MAX_FALSE_HEADERS = 8
_ROWS_FOR_DECIMAL_MARK = 200


@dataclass(frozen=True)
class Readings:
    """Columns as the file stores them, each with its stated unit, or for an amount its whole label."""

    times: RowTimes
    values: dict[str, Floats]
    units: dict[str, str | None]
    notices: list[Notice]


class SeriesSource(Protocol):
    """`titles` are those of the columns that may hold readings."""

    titles: list[str]
    time_titles: list[str]

    def read(self, wanted: Mapping[str, Quantity]) -> Readings: ...


class NetcdfSource:
    """Each variable's values and unit, by its name."""

    def __init__(self, utc_s: Times, variables: Mapping[str, tuple[Floats, str]]) -> None:
        self._utc_s, self._variables = utc_s, variables
        self.titles, self.time_titles = list(variables), ["time"]

    def read(self, wanted: Mapping[str, Quantity]) -> Readings:
        times = RowTimes(self._utc_s, usual_step_s(np.unique(self._utc_s)), "UTC", np.isfinite(self._utc_s))
        words = {"speed": units.SPEED_WORDS, "direction": units.DIRECTION_WORDS}
        labels = {name: self._variables[name][1] for name in wanted}
        stated = {
            name: units.stated_unit(labels[name], words[kind]) if kind in words else labels[name]
            for name, kind in wanted.items()
        }
        return Readings(times, {name: self._variables[name][0] for name in wanted}, stated, [])


class TableSource:
    def __init__(self, data: bytes, settings: SeriesFile) -> None:
        self._settings, self._table = settings, _find_table(data)
        self._is_workbook = is_archive(data)
        self._time = clock.time_columns(self._table, settings.time)
        header = self._table.header
        self.time_titles = [header[index] for index in self._time]
        self.titles = [name for index, name in enumerate(header) if name and index not in self._time]

    def read(self, wanted: Mapping[str, Quantity]) -> Readings:
        hour = self.time_titles[1:] if len(self._time) == 2 else []
        names = [*wanted, *hour]
        columns = plain_columns(self._table, names, self._time) or read_columns(
            self._table, names, self._settings.time
        )
        values, stated, notices = {}, {}, []
        for name, quantity in wanted.items():
            if quantity == "amount":
                values[name], found = _amounts(columns, name, self._decimal_mark())
                notices += found
            elif (plain := plain_numbers(columns.cells[name])) is not None:
                values[name] = plain
            else:
                values[name] = columns.bearings(name) if quantity == "direction" else columns.numbers(name)
            stated[name] = self._unit(columns, name, quantity)
        if short := columns.short_lines:
            notices.append(CUT_ROWS.notice(count=len(short), line=short[0]))
        times = row_times(columns, self._settings, columns.cells[hour[0]] if hour else None)
        return Readings(times, values, stated, notices)

    def _decimal_mark(self) -> str | None:
        """A workbook's numbers have no mark of their own, so they say nothing of its cells of text."""
        rows = itertools.islice(self._table.rows(), 0 if self._is_workbook else _ROWS_FOR_DECIMAL_MARK)
        return decimal_mark_of(c for _, cells in rows for i, c in enumerate(cells) if i not in self._time)

    def _unit(self, columns: Columns, name: str, quantity: Quantity) -> str | None:
        if quantity == "amount":
            return columns.label(name)
        chosen: str | None = getattr(self._settings, f"{quantity}_unit", None)
        return chosen or (columns.speed_unit if quantity == "speed" else columns.direction_unit)(name)


def _find_table(data: bytes) -> LoggerTable:
    """Under the first line that names a time and has readings below it."""
    refused: list[set[str]] = []

    def is_header(names: set[str]) -> bool:
        if names in refused or len(names) < 2 or not any(map(_TIME_TITLE.search, names)):
            return False
        passed.append(names)
        return True

    for _ in range(_MAX_FALSE_HEADERS):
        passed: list[set[str]] = []
        table, is_found = read_table(data, is_header)
        if not is_found or _has_readings(table):
            return table
        refused += passed
    return read_table(data, lambda _: False)[0]


def _has_readings(table: LoggerTable) -> bool:
    """Whether the rows below start with numbers, after any that give units, and none names the time again."""
    rows = [cells for _, cells in itertools.islice(table.rows(), 6)]
    numeric = [any(map(_NUMBER.match, cells)) and len(cells) > 1 for cells in rows]
    others = (cells for cells, is_numeric in zip(rows, numeric, strict=True) if not is_numeric)
    if any(cell.strip() and _TIME_TITLE.search(cell.lower()) for cells in others for cell in cells):
        return False
    named = sum(map(bool, table.header))
    return named > 0 and any(numeric) and all(len(cells) >= named for cells in rows[:3])


def _amounts(columns: Columns, name: str, decimal_mark: str | None) -> tuple[Floats, list[Notice]]:
    """Prices and demands, which unlike speeds may group their thousands or carry a currency's sign."""
    cells = columns.cells[name]
    text = re.sub(r"[ \u00a0\u202f'€$£]", "", "\n".join(cells))
    grouping, is_sure = _grouping_mark(text, columns.table.separator, decimal_mark)
    cleaned = (text.replace(grouping, "") if grouping else text).split("\n")
    values = plain_numbers(cleaned)
    values = columns.table.numbers(name, cleaned, columns.lines) if values is None else values
    if is_sure:
        return values, []
    row = next(index for index, cell in enumerate(cells) if re.search(r"\d[.,]\d", cell))
    return values, [THOUSANDS.notice(cell=excerpt(cells[row].strip()), value=float(values[row]))]


def _grouping_mark(text: str, separator: str, decimal_mark: str | None) -> tuple[str, bool]:
    """The mark between thousands in a column, if any, and whether that is certain.

    The column's own cells come first, then the `decimal_mark` of the whole table.
    """
    marks = [mark for mark in ".," if mark in text]
    if both := len(marks) == 2 and re.search(r"([.,])\d{3}(?!\1)[.,]\d", text):
        return both[1], True
    # A mark that always has three digits after it may be either.
    undecided = [
        m for m in marks if not re.search(rf"[{m}](?!\d{{3}}(?!\d))|\d{{4}}[{m}]|(?<!\d)0[{m}]", text)
    ]
    if len(marks) == 2:
        return undecided[0] if len(undecided) == 1 else "", True
    if not undecided:
        return "", True
    mark = marks[0]
    if re.search(rf"[{mark}]\d{{3}}[{mark}]", text):
        return mark, True
    if re.search(r"(?m)^\d{3}$", text) and not re.search(rf"(?m)^\d{{3}}[{mark}]", text):
        return mark, True  # 980 beside 1,020
    if decimal_mark:
        return "" if mark == decimal_mark else mark, True
    if separator == ",":
        return ("", True) if mark == "." else (mark, False)
    return "", False


def named_column(wanted: str, titles: Sequence[str]) -> str | None:
    """The title that a user means, who may leave out its unit or change its case."""

    def bare(title: str) -> str:
        return re.sub(r"\s*[(\[].*", "", title).strip().casefold()

    for same in (str.strip, str.casefold, bare):
        if len(found := [title for title in titles if same(title) == same(wanted)]) >= 1:
            return found[0] if len(set(found)) == 1 else None
    return None
