"""The nearest cell of each pixel of a map, where the two projections differ smoothly.

GDAL's warper does the same, but takes longer to set up than a tile takes to draw.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from affine import Affine
from numpy.typing import NDArray
from pyproj import Transformer
from rasterio.io import DatasetReader
from rasterio.windows import Window

from calc.arrays import Floats

LATTICE_STEP_PX = 32
MAX_ERROR_CELLS = 0.02  # GDAL's warper allows itself 0.125
MAX_CELLS_READ = 2**23
_ON_AN_EDGE_CELLS = 1e-7  # a pixel's centre on the edge between two cells takes the later one


def nearest_cells(
    dataset: DatasetReader, band: int, to_dataset: Transformer, transform: Affine, shape: tuple[int, ...]
) -> NDArray[Any] | None:
    """A band's stored values at the pixels of a map, with its nodata outside it.

    Only a lattice of the pixels is projected, and the others are interpolated. Gives None where that
    would be wrong, as near a pole or across a projection's edge, or where too many cells lie under the map.
    """
    if max(map(abs, dataset.bounds[::2])) > 180 and dataset.crs.is_geographic:
        return None  # its longitudes run past the antimeridian, where projected ones wrap
    (rows, row_weights), (cols, col_weights) = _lattice(shape[0]), _lattice(shape[1])
    nodes: Any = tuple(np.meshgrid(cols, rows))  # Affine takes arrays, though its types say floats
    places = np.array(to_dataset.transform(*(transform @ nodes)))
    if dataset.nodata is None or not np.isfinite(places).all():
        return None
    cells = np.array(~dataset.transform @ tuple(places)) + _ON_AN_EDGE_CELLS
    # Linear interpolation errs by an eighth of the second difference.
    if sum(np.abs(np.diff(cells, 2, axis)).max() for axis in (1, 2)) / 8 > MAX_ERROR_CELLS:
        return None
    first = np.maximum(np.floor(cells.min(axis=(1, 2))), 0)
    size = np.minimum(np.floor(cells.max(axis=(1, 2))) + 1, (dataset.width, dataset.height)) - first
    if size.min() <= 0:
        return np.full(shape, dataset.nodata, dataset.dtypes[band - 1])
    if size.prod() > MAX_CELLS_READ:
        return None
    width, height = map(int, size)
    # A rim of nodata stands for all that lies outside.
    framed = np.full((height + 2, width + 2), dataset.nodata, dataset.dtypes[band - 1])
    framed[1:-1, 1:-1] = dataset.read(band, window=Window(*map(int, first), width, height))
    col, row = (
        _indexes(row_weights, lattice - start + 1, col_weights, count + 1)
        for lattice, start, count in zip(cells, first, size, strict=True)
    )
    row *= width + 2
    row += col
    values: NDArray[Any] = framed.take(row)
    return values


def _indexes(rows: Floats, lattice: Floats, columns: Floats, last: float) -> NDArray[np.intp]:
    """The lattice at each pixel, as an index from 0 to `last`."""
    index = rows @ lattice @ columns.T
    if lattice.min() < 0 or lattice.max() > last:
        index.clip(0, last, out=index)
    return index.astype(np.intp)


@lru_cache(maxsize=32)
def _lattice(pixels: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Nodes from edge to edge, and their weights at each pixel's centre, by [pixel, node]."""
    nodes, step = np.linspace(0, pixels, max(math.ceil(pixels / LATTICE_STEP_PX), 2) + 1, retstep=True)
    return nodes, np.maximum(1 - np.abs(np.arange(pixels)[:, None] + 0.5 - nodes) / step, 0)
