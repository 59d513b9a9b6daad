"""Writes the demo's ASC files."""

from pathlib import Path

import numpy as np

from atlas_build.flow.wrg import column, constant
from atlas_build.geo.grid import GridGeometry
from calc.arrays import Floats

_NODATA = -9999


def write_asc(file: Path, grid: GridGeometry, values: Floats, decimals: int) -> None:
    """An ESRI grid of values below 10,000 that are not negative; NaN is nodata."""
    west, south, _, _ = grid.bounds
    header = {"ncols": grid.width, "nrows": grid.height, "xllcorner": west, "yllcorner": south}
    header |= {"cellsize": grid.dx, "NODATA_value": _NODATA}
    width = 6 + decimals
    cells = column(np.nan_to_num(values), width, decimals)
    cells[np.isnan(values)] = constant(f"{_NODATA:{width}}", 1)
    lines = np.concatenate([cells.reshape(grid.height, -1), constant("\n", grid.height)], axis=1)
    file.write_bytes("".join(f"{key} {value}\n" for key, value in header.items()).encode() + lines.tobytes())
