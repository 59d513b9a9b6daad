"""The files that the page exports."""

from typing import Annotated, TypedDict

from calc.arrays import floats
from calc.atlas.atlas import Atlas
from calc.atlas.point import HEIGHT_RANGE_M, wind_at_point
from calc.context import Context
from calc.errors import Message, Notice
from calc.export import tables
from calc.export.area import NO_DATA, ExportArea, ExportCells, cells_at, north_notices
from calc.export.full_wrg import FILLED_NAME, full_wrg_parts
from calc.export.tab import tab_text, weibull_shares
from calc.export.wrg import with_a_rose, wrg_grid, wrg_parts
from calc.files.feature import Feature
from calc.geometry import plane
from calc.parsing.scalars import read_number
from calc.results import Warnings
from calc.study import Study

MAX_CELLS = 100_000
"""Of an area's rectangle. The browser holds all of them at once."""

AREA_TOO_LARGE = Message(
    "export_area_too_large",
    en="The area spans {cells} cells; the page exports {most} at most. Draw a smaller one.",
    es="El área abarca {cells} celdas; la página exporta {most} como máximo. Dibuje una menor.",
)


class ExportResult(TypedDict):
    file: Annotated[bytes, "The file's contents"]
    name: Annotated[str, "A name to save it under"]
    warnings: Warnings


class WrgExportResult(ExportResult):
    cells: Annotated[int, "How many cells have data"]


def place_csv(
    _study: Study,
    context: Context,
    x: float,
    y: float,
    height_m: float,
    decimal_comma: bool = False,
    adjusted: bool = False,
) -> ExportResult:
    """The wind at a place. With a decimal comma, semicolons part the columns, as spreadsheets then expect."""
    atlas = _atlas(context)
    cells = _place(atlas, x, y, height_m, adjusted)
    columns = tables.one_place(cells)
    text = tables.header(columns) + "".join(tables.rows(columns))
    if decimal_comma:
        text = text.translate(str.maketrans(",.", ";,"))
    name = _name(atlas, x, y, cells.height_m, adjusted)
    return {"file": text.encode(), "name": f"{name}.csv", "warnings": cells.wind.notices}


def place_tab(
    _study: Study,
    context: Context,
    x: float,
    y: float,
    height_m: float,
    lon: float,
    lat: float,
    adjusted: bool = False,
) -> ExportResult:
    """The wind at a place as a frequency table, whose head needs its longitude and latitude."""
    atlas = _atlas(context)
    cells = _place(atlas, x, y, height_m, adjusted)
    wind, name = with_a_rose(cells.wind), _name(atlas, x, y, cells.height_m, adjusted)
    shares = weibull_shares(wind.sector_a_m_s[0], wind.sector_k[0])
    title = f"{name}, from atlas edition {atlas.catalog['edition']}"
    text = tab_text(title, lat, lon, cells.height_m, wind.frequency[0], shares)
    warnings = [*wind.notices, *north_notices(atlas, cells, true_north=True)]
    return {"file": text.encode(), "name": f"{name}.tab", "warnings": warnings}


def area_wrg(
    _study: Study,
    context: Context,
    polygon: plane.Polygon,
    height_m: float,
    adjusted: bool = False,
    full: bool = False,
) -> WrgExportResult:
    """The cells whose centres lie in a polygon, and how many they are; if `full`, all of its rectangle."""
    atlas, height_m = _atlas(context), read_number(height_m, HEIGHT_RANGE_M, "m")
    plane.check_polygon(polygon, ())
    area = ExportArea.of_polygons([Feature("polygon", floats(polygon))])
    grid = wrg_grid(atlas, area, height_m)
    if grid.width * grid.height > MAX_CELLS:
        raise AREA_TOO_LARGE.error(cells=grid.width * grid.height, most=MAX_CELLS)
    warnings: list[Notice] = []
    # One strip, since the page fetches missing pixels by starting the action again.
    file = b"".join(
        (full_wrg_parts if full else wrg_parts)(atlas, area, height_m, MAX_CELLS, warnings, adjusted)
    )
    name = _name(atlas, grid.west, grid.north, height_m, adjusted)
    cells = file.count(b"\n") - 1 - file.count(FILLED_NAME)
    return {"file": file, "name": f"{name}.wrg", "cells": cells, "warnings": warnings}


def _atlas(context: Context) -> Atlas:
    if context.atlas is None:
        raise NO_DATA.error()
    return context.atlas


def _place(atlas: Atlas, x: float, y: float, height_m: float, adjusted: bool) -> ExportCells:
    wind_at_point(atlas, x, y, height_m)  # says why, where there is none
    return cells_at(atlas, floats([x]), floats([y]), read_number(height_m, HEIGHT_RANGE_M, "m"), adjusted)


def _name(atlas: Atlas, x: float, y: float, height_m: float, adjusted: bool) -> str:
    decimals = 4 if atlas.catalog["crs"].get("geographic") else 0
    kind = ("synthetic_" if atlas.catalog.get("synthetic") else "") + (
        "adjusted_wind" if adjusted else "wind"
    )
    return f"{kind}_{x:.{decimals}f}_{y:.{decimals}f}_{height_m:g}m"
