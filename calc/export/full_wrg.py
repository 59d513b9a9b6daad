"""A WRG with a line for every cell of its rectangle, which FLORIS needs."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Bools, floats
from calc.atlas.atlas import Atlas
from calc.errors import Message, Notice
from calc.export.area import ExportArea
from calc.export.wrg import coordinate_format, wrg_grid, wrg_parts

MAX_CELLS = 1_000_000
FILLED_NAME = b"Filled    "

TOO_LARGE = Message(
    "export_full_too_large",
    en="The rectangle spans {cells} cells; a full WRG has {most} at most. Choose a smaller area.",
    es="El rectángulo abarca {cells} celdas; un WRG completo tiene {most} como máximo. Elija un área menor.",
)
FILLED = Message(
    "export_filled",
    en="{filled} of the {cells} cells have no data in the atlas. They repeat the nearest cell that has, "
    "under the name “Filled”. Place no turbine in them.",
    es="{filled} de las {cells} celdas no tienen datos en el atlas. Repiten la celda con datos más cercana, "
    "con el nombre «Filled». No coloque aerogeneradores en ellas.",
)


def full_wrg_parts(
    atlas: Atlas,
    area: ExportArea,
    height_m: float,
    cells_a_strip: int,
    warnings: list[Notice],
    adjusted: bool = False,
) -> Iterator[bytes]:
    """As `wrg_parts`, for the rectangle around the area.

    Empty cells repeat a neighbour, since a reader that interpolates would mix zeros into the cells beside.
    """
    rectangle = ExportArea(area.box)
    grid = wrg_grid(atlas, rectangle, height_m)
    count = grid.width * grid.height
    if count > MAX_CELLS:
        raise TOO_LARGE.error(cells=count, most=MAX_CELLS)
    parts = wrg_parts(atlas, rectangle, height_m, cells_a_strip, warnings, adjusted)
    west, south, cell = map(float, next(parts).split()[2:])
    lines = {
        round((float(line[20:30]) - south) / cell) * grid.width
        + round((float(line[10:20]) - west) / cell): line
        for part in parts
        for line in part.splitlines(keepends=True)
    }
    has_data = np.zeros(count, bool)
    has_data[list(lines)] = True
    nearest = nearest_with_data(has_data.reshape(grid.height, grid.width))
    if len(lines) < count:
        warnings.append(FILLED.notice(filled=count - len(lines), cells=count))
    # FLORIS finds a cell by exact equality with the header's corner plus whole cells. Halves are exact.
    west, south = round(2 * west) / 2, round(2 * south) / 2
    yield f"{grid.width} {grid.height} {west:.12g} {south:.12g} {cell:.10g}\n".encode()
    eastings = _coordinates(west, cell, grid.width)
    for row, northing in enumerate(_coordinates(south, cell, grid.height)):
        sources = zip(eastings, nearest[row].tolist(), strict=True)
        yield b"".join(
            (lines[source][:10] if source == own else FILLED_NAME) + easting + northing + lines[source][30:]
            for own, (easting, source) in enumerate(sources, start=row * grid.width)
        )


def nearest_with_data(has_data: Bools) -> NDArray[np.intp]:
    """For each cell, the flat index of the cell with data that is fewest steps away, by rows and columns."""
    nearest = np.where(has_data, np.arange(has_data.size).reshape(has_data.shape), -1)
    steps = np.where(has_data, 0, has_data.size)
    for indices, counts in ((nearest, steps), (nearest.T, steps.T)):
        for sources, distances in ((indices, counts), (indices[::-1], counts[::-1])):
            for line in range(1, len(sources)):
                closer = distances[line - 1] + 1 < distances[line]
                distances[line, closer] = distances[line - 1, closer] + 1
                sources[line, closer] = sources[line - 1, closer]
    return nearest


def _coordinates(first: float, cell: float, count: int) -> list[bytes]:
    values = floats(first + cell * np.arange(count))
    template = coordinate_format(values).encode()
    return [template % value for value in values.tolist()]
