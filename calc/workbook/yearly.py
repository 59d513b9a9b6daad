"""A sheet with a row for each year and a formula for each column.

In a formula, `{key}` is that column's cell in the same row and `{before[key]}` the one above. `{so_far[key]}`
runs from year 0 down to this row, and `{until_last[key]}` to the one above.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any

from numpy.typing import ArrayLike

from calc.arrays import floats
from calc.errors import Text
from calc.workbook.sheet import Cell, Column, Formula, Sheet

_YEAR = Column(Text("Year", "Año"))
# With losses carried forward, all that has been taxed is the highest that the sum of profits has reached.
TAX = (
    "tax_pct/100*MAX(0,IF(carry_losses_forward,MAX({so_far[profits]})-MAX({until_last[profits]}),"
    "{profits}-{before[profits]}))"
)


@dataclass(frozen=True)
class YearlyColumn:
    """A column of formulas, with their results. `first` is year 0's, where that is not simply 0."""

    heading: Column
    formula: str
    values: ArrayLike
    first: str | None = None


def money(en: str, es: str, formula: str, values: ArrayLike, first: str | None = None) -> YearlyColumn:
    return YearlyColumn(Column(Text(en, es), "currency", 0), formula, values, first)


def yearly_sheet(title: Text, prefix: str, columns: Mapping[str, YearlyColumn]) -> Sheet:
    """A row for each year from 0. Each column is named `prefix_key`."""
    letters = dict(zip(("year", *columns), ascii_uppercase, strict=False))
    rows: list[list[Cell]] = []
    for year, values in enumerate(floats([floats(column.values) for column in columns.values()]).T):
        row = year + 2
        cells: dict[str, Any] = {key: f"{letter}{row}" for key, letter in letters.items()}
        cells["before"] = {key: f"{letter}{row - 1}" for key, letter in letters.items()}
        cells["so_far"] = {key: f"{letter}$2:{letter}{row}" for key, letter in letters.items()}
        cells["until_last"] = {key: f"{letter}$2:{letter}{row - 1}" for key, letter in letters.items()}
        texts = (column.formula if year else column.first for column in columns.values())
        formulas = zip(texts, values, strict=True)
        rows.append(
            [year, *(Formula(text.format(**cells), value) if text else 0 for text, value in formulas)]
        )
    ranges = {f"{prefix}_{key}": f"${letter}$2:${letter}${len(rows) + 1}" for key, letter in letters.items()}
    return Sheet(title, [_YEAR, *(column.heading for column in columns.values())], rows, ranges)
