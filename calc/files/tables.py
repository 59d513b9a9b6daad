"""Tables from workbooks, CSV files and spreadsheet pastes, whatever their separator and decimal mark."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from calc.errors import InputError, Message, excerpt
from calc.files.angles import read_angle
from calc.files.archive import is_archive, unpack
from calc.files.formats import text_of
from calc.files.workbook import MAX_COLUMNS, Workbook, cell_text, is_workbook
from calc.parsing.text import AMBIGUOUS_NUMBER, NOT_A_NUMBER, readings
from calc.turbine import model_id

MAX_ROWS = 100_000

EMPTY_TABLE = Message(
    "empty_table",
    en="No rows with numbers were found. Give a table with one record on each line.",
    es="No hay filas con números. Indique una tabla con un registro por línea.",
)
TABLE_TOO_LARGE = Message(
    "table_too_large",
    en="The table has more than {rows} rows or {columns} columns. Cut it down.",
    es="La tabla tiene más de {rows} filas o {columns} columnas. Redúzcala.",
)
BROKEN_QUOTES = Message(
    "broken_quotes",
    en="A quotation mark is opened and not closed. Close or remove it.",
    es="Hay unas comillas abiertas sin cerrar. Ciérrelas o quítelas.",
)
EXTRA_CELLS = Message(
    "extra_cells",
    en="The row has {found} cells but the table has {wanted} columns. "
    "With decimal commas, separate the columns "
    "by semicolons.",
    es="La fila tiene {found} celdas pero la tabla tiene {wanted} columnas. Con comas decimales, separe las "
    "columnas con punto y coma.",
)
EMPTY_CELL = Message(
    "empty_cell",
    en="Column {column} is empty. Fill it in, or delete the row.",
    es="La columna {column} está vacía. Rellénela o borre la fila.",
)

_SEPARATORS = ("\t", ";", "|", ",", " ")
_LINES_SNIFFED = 200
_LAST_SHEET_ROW = 2**20
_TOTAL = re.compile(r"(grand )?total(s|es| general)?:?|suma?:?", re.IGNORECASE)
_UNIT = re.compile(r"|[\[(].*[\])]|-|°|%|deg|m|km|ft|m/s|km/h|mph|[kM]?W|dB.*")


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """`header` is empty where the table has none. A line of units under it is joined to it.

    `above` holds the lines above the records. `sheet` is the one that was read of a workbook's `sheets`.
    """

    header: tuple[str, ...]
    rows: tuple[Row, ...]
    separator: str
    above: tuple[Row, ...] = ()
    sheet: str = ""
    sheets: tuple[str, ...] = ()

    @cached_property
    def filled_columns(self) -> tuple[int, ...]:
        return tuple(sorted({column for row in self.rows for column, cell in enumerate(row.cells) if cell}))

    @cached_property
    def width(self) -> int:
        return max(len(self.header), *(len(row.cells) for row in self.rows))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The header in lower case without accents: "Dirección (°)" is `direccion`."""
        return tuple(model_id(title) for title in self.header)

    def numeric_columns(self) -> list[int]:
        """The columns in which most cells are numbers."""
        sample = self.rows[:_LINES_SNIFFED]
        counts = (sum(bool(readings(row.cell(column))) for row in sample) for column in range(self.width))
        return [column for column, count in enumerate(counts) if 2 * count > len(sample)]

    @cached_property
    def decimal_mark(self) -> str | None:
        return decimal_mark_of(cell for row in self.rows for cell in row.cells)

    def readings(self, row: Row, column: int) -> tuple[float, ...]:
        """What a cell may mean; two values only where the rest of the table does not settle it."""
        cell = row.cell(column)
        found = readings(cell)
        if not cell:
            raise EMPTY_CELL.at_line(row.line, column=self.title(column))
        if not found:
            raise NOT_A_NUMBER.at_line(row.line, value=excerpt(cell))
        if len(found) > 1 and self.decimal_mark:
            return found[:1] if self.decimal_mark in cell else found[1:]
        return found

    def numbers(self, column: int) -> list[float]:
        """A whole column. `1.200` and `1,200` take the reading that is of a size with the other cells."""
        found = [self.readings(row, column) for row in self.rows]
        largest = max((abs(values[0]) for values in found if len(values) == 1), default=0)
        ambiguous = [(row, values) for row, values in zip(self.rows, found, strict=True) if len(values) > 1]
        if not ambiguous:
            return [values[0] for values in found]
        row, (_, large) = min(ambiguous, key=lambda item: abs(item[1][0]))
        cell = row.cell(column)
        if largest >= 100 and abs(large) <= 10 * largest:
            return [values[-1] for values in found]
        if "," in cell and self.separator != ";" and not largest:
            raise AMBIGUOUS_NUMBER.at_line(row.line, value=cell, large=large)
        return [values[0] for values in found]

    def title(self, column: int) -> str:
        return (
            f"“{excerpt(self.header[column])}”" if any(self.header[column : column + 1]) else str(column + 1)
        )


def decimal_mark_of(cells: Iterable[str]) -> str | None:
    """The mark that the unambiguous numbers among the cells use, if they agree."""
    marks = set(map(_decimal_mark, cells)) - {None}
    return marks.pop() if len(marks) == 1 else None


def _decimal_mark(cell: str) -> str | None:
    if ("." not in cell and "," not in cell) or len(readings(cell)) != 1:
        return None
    last = max(".,", key=cell.rfind)
    return last if cell.count(last) == 1 else ".,".replace(last, "")


def read_table(data: str | bytes, sheet: str = "") -> Table:
    """A table of numbers and names. Titles, blank rows, comments, totals and notes are passed over.

    Of a workbook it is the sheet named, or else the first that holds numbers.
    """
    return next(_read_tables(data, sheet))


def best_table(data: str | bytes, sheet: str, fits: Callable[[Table], bool]) -> Table:
    """As `read_table`, but of a workbook the first sheet that fits, if any does."""
    tables = _read_tables(data, sheet)
    first = next(tables)
    return first if fits(first) else next(filter(fits, tables), first)


def _read_tables(data: str | bytes, sheet: str = "") -> Iterator[Table]:
    """One or more: the table of a text, or that of each sheet with numbers."""
    if not (isinstance(data, bytes) and is_archive(data) and is_workbook(files := unpack(data))):
        yield _from_text(text_of(data))
        return
    book, found = Workbook(files), False
    for name in [book.named(sheet)] if sheet else book.sheets:
        try:
            table = _from_rows(_sheet_rows(book, name), "\t")
        except InputError as error:
            if error.code != EMPTY_TABLE.code:
                raise
        else:
            found = True
            yield replace(table, sheet=name, sheets=book.sheets)
    if not found:
        raise EMPTY_TABLE.error()


def _sheet_rows(book: Workbook, sheet: str) -> list[Row]:
    rows = []
    for line, values in enumerate(book.rows(sheet), 1):
        cells = _without_empty_end([cell_text(value) for value in values])
        if cells and not _is_comment(cells):
            rows.append(Row(line, tuple(cells)))
        if len(rows) > MAX_ROWS or line > _LAST_SHEET_ROW:
            raise TABLE_TOO_LARGE.error(rows=MAX_ROWS, columns=MAX_COLUMNS)
    return rows


def _without_empty_end(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _from_text(text: str) -> Table:
    if text.count("\n") > 2 * MAX_ROWS:
        raise TABLE_TOO_LARGE.error(rows=MAX_ROWS, columns=MAX_COLUMNS)
    head = "\n".join(line[:5_000] for line in text.lstrip("\n").split("\n", _LINES_SNIFFED)[:_LINES_SNIFFED])
    separator = max(_SEPARATORS, key=lambda candidate: _separator_score(head, candidate))
    return _from_rows(_split(text, separator), separator)


def _from_rows(rows: list[Row], separator: str) -> Table:
    rows = _without_empty_margin(rows)
    if len(rows) > MAX_ROWS or any(len(row.cells) > MAX_COLUMNS for row in rows):
        raise TABLE_TOO_LARGE.error(rows=MAX_ROWS, columns=MAX_COLUMNS)
    if rows and _TOTAL.fullmatch(rows[-1].cells[0]):
        rows.pop()
    numbers = [_count_numbers(row.cells) for row in rows]
    if not any(numbers):
        raise EMPTY_TABLE.error()
    usual = min(Counter(filter(None, numbers)).most_common(1)[0][0], 2)
    first = _first_record(rows, numbers, usual)
    last = max(index for index in range(len(rows)) if numbers[index])
    header = _header(rows[:first], len(rows[first].cells))
    if not header and first and separator == "," and len(rows[first - 1].cells) > 1:
        # Too few titles for the cells below is what unquoted decimal commas look like.
        _refuse_extra_cells((rows[first],), rows[first - 1].cells, separator)
    titles = {row.cells for row in rows[:first]}
    # A last line with several cells is a record in error, not a note.
    body = tuple(
        row
        for index, row in enumerate(rows[first:], first)
        if row.cells not in titles and (index <= last or (separator != " " and sum(map(bool, row.cells)) > 1))
    )
    _refuse_extra_cells(body, header, separator)
    return Table(header, body, separator, tuple(rows[:first]))


def _first_record(rows: list[Row], numbers: list[int], usual: int) -> int:
    """Records start under the last line of titles; a line such as "Diameter;80" above that is a title too."""
    first = next(index for index, count in enumerate(numbers) if count >= usual)
    width = len(rows[first].cells)
    headers = [
        i for i in range(first) if not numbers[i] and sum(map(bool, rows[i].cells)) >= max(width - 1, 2)
    ]
    if not headers:
        return first
    below = headers[-1] + 1
    if (
        below < first
        and not numbers[below]
        and _two_line_header(rows[below - 1].cells, rows[below].cells, width)
    ):
        below += 1
    return next(i for i in range(below, first + 1) if i == first or not _is_units(rows[i].cells))


def _is_units(cells: tuple[str, ...]) -> bool:
    return all(_UNIT.fullmatch(cell) for cell in cells)


def _split(text: str, separator: str) -> list[Row]:
    if separator == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    try:
        for record in reader:
            cells = _without_empty_end([_cell_text(cell) for cell in record])
            if any(cell.count("\n") > 1 and separator in cell for cell in cells):
                raise BROKEN_QUOTES.at_line(line)
            if cells and not _is_comment(cells):
                rows.append(Row(line, tuple(cells)))
            line = reader.line_num + 1
    except csv.Error:
        raise BROKEN_QUOTES.at_line(line) from None
    return rows


def _cell_text(cell: str) -> str:
    """Without the wrapping that keeps a spreadsheet from reading a cell as a number or a formula."""
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _is_comment(cells: list[str]) -> bool:
    # "#1" is a name, "#" alone titles a column of numbers, and "#N/A" is a cell in error.
    if re.fullmatch(r"#[¡¿]?([A-Z/0]+[!?]|N/[AD])", cells[0]) and len(cells) > 1:
        return False
    return bool(re.match(r"#+ ?[^\d\s]|sep=", cells[0])) and (len(cells) == 1 or _count_numbers(cells) < 2)


def _without_empty_margin(rows: list[Row]) -> list[Row]:
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [Row(row.line, row.cells[margin:]) for row in rows]


def _count_numbers(cells: Iterable[str]) -> int:
    return sum(bool(readings(cell) or read_angle(cell)) for cell in cells)


def _separator_score(head: str, separator: str) -> float:
    """How many lines this separator cuts into cells with numbers; the earlier separator wins a tie."""
    stronger = _SEPARATORS[: min(_SEPARATORS.index(separator), 3)]
    score = 0.0
    for line in head.split("\n"):
        cells = [cell.strip().strip('="') for cell in line.split(None if separator == " " else separator)]
        if len(cells) > 1 and not any(other in line.strip() for other in stronger):
            # In "3,5 120,5" the commas are decimal, which shows as a cell of two numbers.
            split_pair = separator == "," and any(re.fullmatch(r"\d+ +\d+,?", cell) for cell in cells[1:-1])
            score += 0 if split_pair else min(_count_numbers(cells), 2)
    return score


def _header(above: list[Row], width: int) -> tuple[str, ...]:
    units = Row(0, ())
    if len(above) > 1 and _is_units(above[-1].cells):
        *above, units = above
    if len(above) > 1 and (joined := _two_line_header(above[-2].cells, above[-1].cells, width)):
        above = [Row(0, joined)]
    titles = [row.cells for row in above if sum(map(bool, row.cells)) >= min(max(width - 1, 2), 3, width)]
    return tuple(f"{name} {units.cell(i)}".strip() for i, name in enumerate(titles[-1])) if titles else ()


def _two_line_header(upper: tuple[str, ...], lower: tuple[str, ...], width: int) -> tuple[str, ...]:
    """Merged cells, such as "Limit" over "Day" and "Night", beside titles that span both lines."""
    if lower[0] or not upper[0] or sum(map(bool, upper)) < 2 or _count_numbers(upper):
        return ()
    titles, group = [], ""
    for above, below in itertools.zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        titles.append(f"{group} {below}".strip())
    return tuple(titles) if len(titles) >= width else ()


def _refuse_extra_cells(rows: tuple[Row, ...], header: tuple[str, ...], separator: str) -> None:
    """Decimal commas in a comma-separated table would shift every column."""
    if separator != ",":
        return
    width = len(header) or min(len(row.cells) for row in rows)
    for row in rows:
        if len(row.cells) > width and any(cell.isdecimal() for cell in row.cells[width:]):
            raise EXTRA_CELLS.at_line(row.line, found=len(row.cells), wanted=width)
