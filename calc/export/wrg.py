"""The wind resource grid (WRG) of WAsP, which wind farm design programs read.

A header gives columns, rows, the centre of the south-west cell and the cell
size. Each cell with data then has one line of fixed-width fields: name (10),
X (10), Y (10), elevation (8), height (5), A (5), k (6), power density (15),
sector count (3), and for each sector frequency in ‰ (4), 10 A (4) and 100 k (5).
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Floats
from calc.atlas.atlas import Atlas
from calc.atlas.rasters import Grid
from calc.atlas.wind import Wind
from calc.errors import Message, Notice
from calc.export.area import NO_DATA, ExportArea, ExportCells, common_grid, north_notices, strips, wind_grid
from calc.physics import weibull

NOT_SQUARE_METRES = Message(
    "wrg_needs_metres",
    en="A WRG file needs square cells in metres, which this atlas does not have. Export a table instead.",
    es="Un archivo WRG necesita celdas cuadradas en metros, y este atlas no las tiene. Exporte una tabla.",
)
NO_SECTORS = Message(
    "export_no_sectors",
    en="The atlas has no wind rose here, so the file has one sector for all directions. "
    "It is no basis for wake losses.",
    es="El atlas no tiene rosa de los vientos aquí, así que el archivo tiene un solo sector para todas las "
    "direcciones. No sirve para calcular estelas.",
)
NO_ELEVATION = Message(
    "export_no_elevation",
    en="Where the atlas has no elevation, the file says 0 m.",
    es="Donde el atlas no tiene datos de altitud, el archivo indica 0 m.",
)

_SECTOR_FIELDS = ((1000, 4), (10, 4), (100, 5))  # factor and width of frequency, A and k


def wrg_grid(atlas: Atlas, area: ExportArea, height_m: float) -> Grid:
    """The grid that a WRG of the area has."""
    grids = {region.id: wind_grid(region, height_m) for region in atlas.regions}
    grid = common_grid({name: part for name, whole in grids.items() if whole and (part := area.crop(whole))})
    crs = atlas.catalog["crs"]
    if crs.get("geographic") or crs.get("unit_m", 1) != 1 or not math.isclose(grid.dx, grid.dy, rel_tol=1e-6):
        raise NOT_SQUARE_METRES.error()
    return grid


def wrg_parts(
    atlas: Atlas,
    area: ExportArea,
    height_m: float,
    cells_a_strip: int,
    warnings: list[Notice],
    adjusted: bool = False,
) -> Iterator[bytes]:
    """The file, a strip of cells at a time. What the user should know is added to `warnings`."""
    grid = wrg_grid(atlas, area, height_m)
    west, south = grid.west + grid.dx / 2, grid.north - (grid.height - 0.5) * grid.dy
    yield f"{grid.width} {grid.height} {west:.12g} {south:.12g} {grid.dx:.10g}\n".encode()
    name = "Synthetic" if atlas.catalog.get("synthetic") else "GridPoint"
    count = 0
    for cells in strips(atlas, grid, area, height_m, cells_a_strip, adjusted):
        if not count:
            warnings.extend(north_notices(atlas, cells, true_north=False))
        count += len(cells.x)
        warnings.extend(with_a_rose(cells.wind).notices)
        if np.isnan(cells.elevation_m).any():
            warnings.append(NO_ELEVATION.notice())
        yield _lines(cells, name)
    if not count:
        raise NO_DATA.error()


def with_a_rose(wind: Wind) -> Wind:
    """The wind as it is or, if it has no sectors, with one for all directions and a warning."""
    if wind.sectors:
        return wind
    a, k = wind.weibull_a_m_s[:, None], wind.weibull_k[:, None]
    notices = (*wind.notices, NO_SECTORS.notice())
    return replace(wind, frequency=np.ones_like(a), sector_a_m_s=a, sector_k=k, notices=notices)


def _lines(cells: ExportCells, name: str) -> bytes:
    wind = with_a_rose(cells.wind)
    a, k = wind.weibull_a_m_s, wind.weibull_k
    power_w_m2 = weibull.power_density(a, k) * cells.density_ratio
    height = f"{cells.height_m:5.4g}"
    place = coordinate_format(cells.x) + coordinate_format(cells.y)
    head = f"{name:10}{place}%8.1f{height}%5.2f%6.3f%15.1f{wind.sectors:3}"
    values = np.column_stack([cells.x, cells.y, np.nan_to_num(cells.elevation_m), a, k, power_w_m2])
    sector_fields = _sector_fields(wind.frequency, wind.sector_a_m_s, wind.sector_k)
    template = head.encode() + b"%b\n"
    return b"".join(
        template % (*row, fields.tobytes())
        for row, fields in zip(values.tolist(), sector_fields, strict=True)
    )


def coordinate_format(values: Floats) -> str:
    """One decimal, or two if the cells need them, as far as the field has room."""
    free_digits = 9 - max(len(f"{value:.0f}") for value in (values.min(), values.max()))
    needed = 1 if np.allclose(values, values.round(1), rtol=0, atol=1e-3) else 2
    return f"%10.{max(min(needed, free_digits), 0)}f"


def _sector_fields(*arrays: Floats) -> NDArray[np.uint8]:
    """The characters of all sector fields, by [cell, sector, character]; formatting each is too slow."""
    fields = []
    for values, (factor, width) in zip(arrays, _SECTOR_FIELDS, strict=True):
        numbers = np.rint(np.nan_to_num(values) * factor).clip(0, 10**width - 1).astype(np.intp)
        texts = np.array([f"{number:{width}}" for number in range(numbers.max() + 1)], dtype=f"S{width}")
        fields.append(texts[numbers].view(np.uint8).reshape(*numbers.shape, width))
    return np.concatenate(fields, axis=-1)
