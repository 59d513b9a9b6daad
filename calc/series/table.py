"""A table with a header somewhere near its top: CSV, a workbook, Campbell TOA5, Windographer, reanalyses.

The header is the first line that holds every column asked for, whatever stands above it, and the
separator is the one that shows those columns.
"""

import csv
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.errors import Message, excerpt, listing, nearest
from calc.files.archive import is_archive, unpack
from calc.files.formats import text_of
from calc.files.workbook import Workbook, cell_text, is_workbook
from calc.parsing.text import decode

MAX_BYTES = 300_000_000
MAX_ROWS = 2_000_000
MAX_LINES_ABOVE_HEADER = 1000

TOO_MANY_LINES = Message(
    "series_too_long",
    en="has more than {most:,} lines. Split it, or export 10-minute means.",
    es="tiene más de {most:,} líneas. Divídalo, o exporte medias de 10 minutos.",
)
NO_TABLE = Message(
    "series_no_table",
    en="holds no table. Save it as CSV, with a line of column names.",
    es="no contiene una tabla. Guárdelo como CSV, con una línea de nombres de columna.",
)
NO_COLUMN = Message(
    "series_no_column",
    en="there is no column {name!r}. Did you mean {nearest!r}? The columns are: {columns}.",
    es="no hay ninguna columna «{name}». ¿Quiso decir «{nearest}»? Las columnas son: {columns}.",
)
TWO_COLUMNS = Message(
    "series_two_columns",
    en="two columns are named {name!r}. Rename one.",
    es="hay dos columnas llamadas «{name}». Cambie el nombre de una.",
)
NOT_A_READING = Message(
    "series_not_a_number",
    en="{cell!r} in column {name!r} is not a number. Correct it, or leave it blank.",
    es="«{cell}», en la columna «{name}», no es un número. Corríjalo o déjelo en blanco.",
)

_SEPARATORS = ("\t", ";", ",", "|", " ")
_MAX_CHARACTERS_TO_HEADER = 500_000
_MAX_LINES_IN_A_CELL = 10
_NO_DATA = re.compile(r"[\s\ufeff,;|\"`]*$|\s*#(?![A-Z¡/0]+[!?,;\t])")  # blank or a comment, but not #N/A
_MISSING = re.compile(r"(|[-–—*/?.]+|-?nan|-?inf|n/?[ad]|#.*|null|none|m|missing)", re.IGNORECASE)


@dataclass(frozen=True)
class LoggerTable:
    """A file's lines, and where its columns are. `header_line` counts from 1."""

    lines: list[str]
    header_line: int
    separator: str
    header: list[str]

    @property
    def preamble(self) -> str:
        return "\n".join(self.lines[: self.header_line - 1])

    def column(self, name: str) -> int:
        """A column's index; the exact spelling comes before one in another letter case."""
        found = [i for i, one in enumerate(self.header) if one == name.strip()]
        found = found or [
            i for i, one in enumerate(self.header) if normalise_name(one) == normalise_name(name)
        ]
        if len(found) > 1:
            raise TWO_COLUMNS.at_line(self.header_line, name=name)
        if not found:
            names = [excerpt(one) for one in self.header if one]
            raise NO_COLUMN.at_line(
                self.header_line, name=name, nearest=nearest(name, names), columns=listing(names, 40)
            )
        return found[0]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Line number and cells of each row under the header, but for blank rows, comments and repeats."""
        header_text = self.lines[self.header_line - 1]
        index = self.header_line
        while index < len(self.lines):
            line, number = self.lines[index], index + 1
            index = self._end_of_row(index) if line.count('"') % 2 else number
            line = " ".join(self.lines[number - 1 : index])
            if not _NO_DATA.match(line) and line.lstrip("\ufeff") != header_text:
                yield number, _cells(line, self.separator, len(self.header))

    def _end_of_row(self, index: int) -> int:
        """Where a row with an open quote ends: a note may hold line breaks, but a cut row never closes."""
        for end in range(index + 1, min(index + _MAX_LINES_IN_A_CELL, len(self.lines))):
            if quotes := self.lines[end].count('"'):
                closes = quotes == 1 and self.separator not in self.lines[end].partition('"')[0]
                return end + 1 if closes else index + 1
        return index + 1

    def numbers(self, name: str, cells: Sequence[str], lines: Sequence[int]) -> Floats:
        """A column's cells as numbers, NaN where they are blank or say that the reading is missing.

        A comma is a decimal mark, since no wind reading reaches the thousands.
        """
        values: dict[str, float] = {}
        for cell in dict.fromkeys(cells):
            text = cell.strip().replace(",", ".").replace("−", "-")
            try:
                values[cell] = np.nan if _MISSING.fullmatch(text) else float(text)
            except ValueError:
                raise NOT_A_READING.at_line(lines[cells.index(cell)], cell=excerpt(cell), name=name) from None
        return np.array([values[cell] for cell in cells], np.float64)


def normalise_name(name: str) -> str:
    """A column's name whatever its letter case, accents and blanks."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return " ".join("".join(one for one in letters if not unicodedata.combining(one)).split())


def read_table(data: str | bytes, is_header: Callable[[set[str]], bool]) -> tuple[LoggerTable, bool]:
    """The table under the first line whose folded names pass the test, and True.

    Where no line passes: the table under the likeliest header, to tell the user what it holds, and False.
    """
    lines = _lines(data, is_header)
    if len(lines) > MAX_ROWS:
        raise TOO_MANY_LINES.error(most=MAX_ROWS)
    top = lines[:MAX_LINES_ABOVE_HEADER]
    ends = itertools.accumulate(map(len, top))
    tables = [
        LoggerTable(lines, number, separator, [name.strip() for name in _cells(line.lstrip("#"), separator)])
        for number, (line, end) in enumerate(zip(top, ends, strict=True), 1)
        for separator in _SEPARATORS
        if separator in line and end < _MAX_CHARACTERS_TO_HEADER
    ]
    if not tables:
        raise NO_TABLE.error()
    first = None
    for table in tables:
        if is_header({normalise_name(name) for name in table.header}):
            # A line of prose or of notes can name the columns too, but no data follow it.
            if _has_full_rows(table):
                return table, True
            first = first or table
    return first or max(tables, key=_likeness_to_header), first is not None


def _lines(data: str | bytes, is_header: Callable[[set[str]], bool]) -> list[str]:
    """Those of a text; or of a workbook, the rows of the first sheet with the header, as text."""
    if not (
        isinstance(data, bytes)
        and is_archive(data)
        and is_workbook(files := unpack(data, MAX_BYTES, MAX_BYTES))
    ):
        text_of(data[:200])  # refuses other formats by name
        return decode(data, MAX_BYTES).split("\n", MAX_ROWS)
    book = Workbook(files)

    def rows(sheet: str, count: int) -> Iterator[list[str]]:
        for row in itertools.islice(book.rows(sheet), count):
            yield [" ".join(cell_text(cell).replace('"', "").split()) for cell in row]

    def has_header(sheet: str) -> bool:
        return any(is_header(set(map(normalise_name, row))) for row in rows(sheet, MAX_LINES_ABOVE_HEADER))

    sheets = [sheet for sheet in book.sheets if has_header(sheet)] or book.sheets
    found = [row for sheet in sheets[:1] for row in rows(sheet, MAX_ROWS + 1)]
    width = max(map(len, found), default=0)
    return ["\t".join(row + [""] * (width - len(row))) for row in found]


def _has_full_rows(table: LoggerTable) -> bool:
    first = next(table.rows(), None)
    named = max(index for index, name in enumerate(table.header) if name) + 1
    return first is not None and len(first[1]) >= named


def _likeness_to_header(table: LoggerTable) -> tuple[bool, int]:
    words = {name for name in table.header if re.match(r"[^\W\d]", name)}
    is_logger_line = "TOA5" in table.header
    return table.separator != " " and not is_logger_line and len(words) > 1, len(words)


def _cells(line: str, separator: str, expected: int = 0) -> list[str]:
    if '"' in line:
        try:
            text = line.strip() if separator == " " else line
            return next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return [line]
    if separator != " ":
        return line.split(separator)
    cells = line.split()
    # The blank between a date and its time separates no columns.
    return [" ".join(cells[:2]), *cells[2:]] if expected and len(cells) == expected + 1 else cells
