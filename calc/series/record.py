"""The wanted columns of a logger's table: their times in UTC, and their readings in m/s, degrees and °C."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.errors import Message, Text, listing
from calc.series import clock, units
from calc.series.dates import DAY_S, DateError, DateOrder, Times, parse_timestamps
from calc.series.table import LoggerTable

EXTRA_FIELDS = Message(
    "series_extra_fields",
    en="this row has {found} fields and the header has {wanted}. With decimal commas, separate the fields by "
    "semicolons or tabs.",
    es="esta fila tiene {found} campos y la cabecera {wanted}. Con comas decimales, separe los campos con "
    "punto y coma o tabuladores.",
)
NO_READINGS = Message(
    "series_empty", en="there are no readings under the header.", es="no hay lecturas bajo la cabecera."
)
BAD_STAMP = Message("series_stamp", en="{problem}.{hint}", es="{problem}.{hint}")
SEVERAL_UNITS = Message(
    "series_units",
    en="the notes above the table speak of {units}, and do not say which is that of “{column}”. "
    "State its unit, as `speed_unit` or `direction_unit`.",
    es="las notas sobre la tabla mencionan {units}, sin decir cuál es la de «{column}». Indique su unidad, "
    "con `speed_unit` o `direction_unit`.",
)
SINGLE_TIME = Message(
    "series_single_time",
    en="holds a single time. If the hour has its own column, name both under `time`.",
    es="tiene un solo instante. Si la hora va en su propia columna, indique ambas en `time`.",
)
LONG_STEP = Message(
    "series_step",
    en="has a reading every {days:.0f} days. Give daily values or finer.",
    es="tiene una lectura cada {days:.0f} días. Use valores diarios o más frecuentes.",
)
_OTHER_COLUMN = Text(
    " If another column holds the time, name it under `time`.",
    " Si la hora está en otra columna, indíquela en `time`.",
)

_MAX_UNIT_ROWS = 4
_ABOUT_SPEED = r"speed|velocidad|geschwindigkeit|vitesse|\bunits?\b|unidad"
_ABOUT_DIRECTION = r"direc"
_COMPASS = {
    point: 22.5 * index
    for index, point in enumerate(re.findall(r"\w+", "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"))
}
_NO_DIRECTION = re.compile(r"calma?|c|var(iable)?|vrb", re.IGNORECASE)


@dataclass(frozen=True)
class Columns:
    """Some columns of one table, as text.

    Attributes:
        lines: The line number of each row.
        labels: The rows of units between the header and the readings.
        short_lines: The rows that were left out, as they are cut short.
    """

    table: LoggerTable
    time_titles: list[str]
    lines: list[int]
    stamps: Sequence[str]
    cells: dict[str, list[str]]
    labels: list[list[str]]
    short_lines: list[int]

    def numbers(self, name: str) -> Floats:
        return self.table.numbers(name, self.cells[name], self.lines)

    def label(self, name: str) -> str:
        """A column's title, with what the rows of units say of it."""
        index = self.table.column(name)
        return " ".join([self.table.header[index], *(row[index] for row in self.labels if index < len(row))])

    def speed_unit(self, name: str) -> str | None:
        """A key of `SPEED_UNITS_M_S`; None if the file does not say."""
        return self._unit(name, units.SPEED_WORDS, _ABOUT_SPEED)

    def direction_unit(self, name: str) -> str | None:
        """A key of `DIRECTION_UNITS_DEG`; None if the file does not say."""
        return self._unit(name, units.DIRECTION_WORDS, _ABOUT_DIRECTION)

    def bearings(self, name: str) -> Floats:
        """A column of directions, as numbers or as points of the compass.

        O is west (oeste, ouest), unless the column has a W and no E: then it is east (Ost, oost).
        """
        distinct = set(self.cells[name])
        letters = "".join({cell.strip().upper() for cell in distinct} & _COMPASS.keys())
        letter_o = "E" if "W" in letters and "E" not in letters else "W"
        texts = {cell: _bearing(cell, letter_o) for cell in distinct}
        return self.table.numbers(name, [texts[cell] for cell in self.cells[name]], self.lines)

    def _unit(self, name: str, words: Mapping[str, str], subject: str) -> str | None:
        if unit := units.stated_unit(self.label(name), words):
            return unit
        found = units.units_in_notes(self.table.preamble, name, words, subject)
        if len(found) > 1:
            raise SEVERAL_UNITS.at_line(self.table.header_line, units=listing(sorted(found)), column=name)
        return next(iter(found), None)


def _bearing(cell: str, letter_o: str) -> str:
    point = cell.strip().upper().replace("O", letter_o)
    if point in _COMPASS:
        return str(_COMPASS[point])
    return "" if _NO_DIRECTION.fullmatch(point) else cell


def read_columns(table: LoggerTable, names: Sequence[str], time: Sequence[str] = ()) -> Columns:
    """The columns named, and those of the time, which are found unless `time` names them."""
    wanted = [table.column(name) for name in names]
    time_indexes = clock.time_columns(table, time)
    indexes = time_indexes + wanted
    lines: list[int] = []
    labels: list[list[str]] = []
    rows, short = [], []
    width, needed = len(table.header), max(indexes) + 1
    for line, cells in table.rows():
        if not lines and len(labels) < _MAX_UNIT_ROWS and _is_label(cells, indexes):
            labels.append(cells)
        elif len(cells) > width and any(cell.strip() for cell in cells[width:]):
            raise EXTRA_FIELDS.at_line(line, found=len(cells), wanted=width)
        elif len(cells) < (width if table.separator == " " else needed):
            short.append(line)
        elif not lines or cells not in labels:
            lines.append(line)
            rows.append([cells[index] for index in indexes])
    if not rows:
        raise NO_READINGS.at_line(table.header_line)
    columns = [list(column) for column in zip(*rows, strict=True)]
    titles = [table.header[index] for index in time_indexes]
    stamps = clock.join_timestamps(columns[: len(titles)], titles)
    return Columns(
        table, titles, lines, stamps, dict(zip(names, columns[len(titles) :], strict=True)), labels, short
    )


def _is_label(cells: list[str], indexes: list[int]) -> bool:
    own = [cells[index] for index in indexes if index < len(cells)]
    is_unit = (re.match(r"\s*(0[.,]1|1/10|10'?s) ?[a-z°]", cell, re.IGNORECASE) for cell in own)
    return all(unit or not cell.lstrip(" -")[:1].isdigit() for cell, unit in zip(own, is_unit, strict=True))


def read_times(
    parts: Sequence[Columns], date_order: DateOrder | None = None, zone: str | None = None
) -> tuple[Times, Times]:
    """The stamps of some tables in turn, on their clock and in UTC. All settle the order of day and month.

    The path of an error in a stamp is the index of its table.
    """
    ends = np.cumsum([len(part.stamps) for part in parts])
    try:
        stamps = parse_timestamps([text for part in parts for text in part.stamps], date_order)
    except DateError as error:
        which = int(np.searchsorted(ends, error.index, side="right"))
        hint = _OTHER_COLUMN if error.index == 0 and "date_order" not in str(error) else ""
        line = parts[which].lines[error.index - ends[which]]
        raise BAD_STAMP.at_line(line, problem=error.problem, hint=hint).under(which) from None
    offsets = [
        clock.offsets_s(stamps[end - len(part.stamps) : end], zone or clock.zone_in_header(part.time_titles))
        for part, end in zip(parts, ends, strict=True)
    ]
    return stamps.clock_s, stamps.clock_s - np.concatenate(offsets)


def usual_step_s(utc_s: Times) -> int:
    """The median step of distinct, rising times."""
    if len(utc_s) < 2:
        raise SINGLE_TIME.error()
    step_s = int(np.quantile(np.diff(utc_s), 0.5, method="lower"))
    # Clocks drift, and spreadsheets round, by a second or two.
    step_s = round(step_s / 60) * 60 if step_s > 45 else step_s
    if step_s > DAY_S:
        raise LONG_STEP.error(days=step_s / DAY_S)
    return step_s
