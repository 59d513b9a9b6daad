"""Contour lines of a map, in the atlas's coordinates."""

import numpy as np

from calc.arrays import Floats, floats
from calc.atlas.rasters import Grid
from calc.geometry.contours import contour_lines


def grid_contours(grid: Grid, values: Floats, level: float) -> list[Floats]:
    """The lines on which `values[row, column]` equals `level`, to a hundredth of a cell or finer."""
    origin, size = floats([grid.west, grid.north]), floats([grid.dx, -grid.dy])
    decimals = 2 - int(np.floor(np.log10(grid.dx)))
    return [(origin + (line + 0.5) * size).round(decimals) for line in contour_lines(values, level)]
