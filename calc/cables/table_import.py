"""Tables from a spreadsheet: lines, cables, turbines' own figures and the correlation matrix."""

import re
from dataclasses import replace
from typing import Any

from calc.errors import InputError, Message, excerpt, listing
from calc.files.tables import Row, Table, read_table
from calc.parsing.fields import dump, fields_of, parse
from calc.parsing.text import NOT_A_NUMBER, readings
from calc.study.network import Cable, Line
from calc.study.reliability import Reliability, SpeedRatios, TurbineRates
from calc.turbine import model_id

_RECORDS: dict[str, tuple[type, tuple[str, ...]]] = {
    "lines": (Line, ("from", "to", "length_km", "section_mm2", "switches", "reserve")),
    "cables": (Cable, ("section_mm2", "max_current_a", "resistance_ohm_km", "price_per_m")),
    "turbines": (TurbineRates, ("turbine", "failures_per_year", "repair_h")),
}
"""For each table, its record and the columns that it has where it comes with no header."""
_TITLE_ALIASES = {
    "from": "de|origen|inicio|start",
    "to": "a$|destino|fin|end",
    "max_current_a": "(max_)?current|intensidad|corriente",
    "price_per_m": "price|precio",
    "turbine": "turbina|maquina",
    "repair_h": "repair|reparacion",
}
_ROW_NUMBER_TITLES = ("", "n", "no", "id", "line", "linea")
_REMARKS = re.compile("(remark|note|comment|name|nota|comentario|nombre)s?|observaciones")
_SPANISH_SWITCHES = {"ninguno": "none", "no": "none", "cabecera": "head", "cola": "tail", "ambos": "both"}

UNKNOWN_COLUMN = Message(
    "unknown_column",
    en="Column {column} is not one of this table's, or repeats one. Name it one of {known}, or remove it.",
    es="La columna {column} no es de esta tabla, o repite otra. Llámela como una de estas o quítela: "
    "{known}.",
)
OTHER_UNIT = Message(
    "column_in_other_unit",
    en="Column {column} is not in {unit}. Convert it, and put that unit in its title.",
    es="La columna {column} no está en {unit}. Conviértala y ponga esa unidad en su título.",
)


def read_records(data: str | bytes, name: str) -> list[Any]:
    """The rows of `lines`, `cables` or `turbines` as a study holds them. Empty cells take their default."""
    table, (record, usual_keys) = read_table(data), _RECORDS[name]
    keys = _keys(table, record) if table.header else dict(enumerate(usual_keys))
    if not table.header and table.width > len(usual_keys):
        raise UNKNOWN_COLUMN.error(column=str(len(usual_keys) + 1), known=listing(usual_keys))
    records = []
    for row in table.rows:
        values = {key: _value(table, row, column, key) for column, key in keys.items() if row.cell(column)}
        records.append(dump(_parsed(record, values, row)))
    return records


def read_correlation(data: str | bytes) -> dict[str, Any]:
    """A row for each turbine: its number, then its ratios. A first row of speeds heads the columns."""
    table = read_table(data)
    rows, titles = list(table.rows), table.header[1:]
    if len(rows) > 1 and not readings(rows[0].cell(0)):
        titles = rows.pop(0).cells[1:]
    speeds = _speeds(titles)
    matrix = []
    for row in rows:
        ratios = [table.readings(row, column)[0] for column in range(1, table.width)]
        matrix.append(dump(_parsed(SpeedRatios, {"turbine": row.cell(0), "ratios": ratios}, row)))
    given = {"correlation": matrix, "correlation_speeds_m_s": speeds if len(speeds) > 1 else None}
    parse(Reliability, given)
    return given


def _speeds(titles: tuple[str, ...]) -> list[float]:
    """The speeds in titles such as 5, "5 m/s" or "v = 5"; none if no title has one."""
    found = [readings(title) or readings(re.sub(r"m/s|[a-zA-Z()=_ ]", "", title)) for title in titles]
    if any(found) and not all(found):
        raise NOT_A_NUMBER.error(("correlation_speeds_m_s",), value=excerpt(titles[found.index(())]))
    return [values[0] for values in found if values]


def _keys(table: Table, record: type) -> dict[int, str]:
    """The key of each column, by its key, its label in either language or a usual other title."""
    fields = [field for field in fields_of(record) if field.key != "points"]
    titles = {model_id(title): field for field in fields for title in (field.key, *field.setting.label)}
    titles |= {_TITLE_ALIASES[field.key]: field for field in fields if field.key in _TITLE_ALIASES}
    keys: dict[int, str] = {}
    for column, name in enumerate(table.names):
        if _REMARKS.fullmatch(name):
            continue
        matches = [(found, titles[t]) for t in titles if (found := re.match(f"(?:{t})(?:_|$)", name))]
        if (
            not matches
            and name in _ROW_NUMBER_TITLES
            and (column == 0 or not any(r.cell(column) for r in table.rows))
        ):
            continue
        field = max(matches, key=lambda match: match[0].end())[1] if matches else None
        if field is None or field.key in keys.values():
            raise UNKNOWN_COLUMN.error(column=table.title(column), known=listing(f.key for f in fields))
        if _is_other_unit(name, field.setting.unit):
            raise OTHER_UNIT.error(
                column=table.title(column), unit=field.setting.unit.replace("currency", "¤")
            )
        keys[column] = field.key
    return keys


def _is_other_unit(title: str, unit: str) -> bool:
    """Metres for kilometres and the reverse, or days for hours: mistakes that no range would catch."""
    stated = set(title.split("_")[1:]) & {"m", "km", "ka", "min", "days", "dias"}
    return bool(stated - set(model_id(unit).split("_")))


def _value(table: Table, row: Row, column: int, key: str) -> Any:
    cell = row.cell(column)
    if key.endswith("switches"):
        return _SPANISH_SWITCHES.get(model_id(cell), cell)
    if key == "reserve":
        return cell.lower() == "x" or cell
    found = table.readings(row, column) if readings(cell) else ()
    return found[0] if len(found) == 1 else cell


def _parsed(record: type, values: dict[str, Any], row: Row) -> Any:
    try:
        return parse(record, values)
    except InputError as error:
        raise InputError(*(replace(notice, line=row.line) for notice in error.notices)) from None
