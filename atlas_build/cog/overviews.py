"""Overviews of a raster that arrives in strips. Each level has half the cells a side, rounded up."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Shape = tuple[int, int]


class NearestOverviews:
    """Overviews by nearest neighbour: each cell takes the source cell at its centre.

    For the calculators: averaging Weibull parameters, for one, does not give the average climate.
    """

    def __init__(self, shapes: list[Shape]) -> None:
        height, width = shapes[0]
        self._picks = [(_centres(height, rows), _centres(width, columns)) for rows, columns in shapes[1:]]
        self._rows_seen = 0

    def push(self, strip: NDArray[Any]) -> list[NDArray[Any]]:
        """The rows that a strip [row, column, band] completes, for each overview."""
        first, self._rows_seen = self._rows_seen, self._rows_seen + len(strip)
        return [
            strip[rows[(rows >= first) & (rows < self._rows_seen)] - first].take(columns, axis=1)
            for rows, columns in self._picks
        ]


def _centres(size: int, reduced: int) -> NDArray[np.int64]:
    return ((np.arange(reduced) + 0.5) * size / reduced).astype(np.int64)


class AverageOverviews:
    """Overviews of one band that hold the area-weighted mean of the cells with data.

    Sums and weights go down the levels together, so nodata never enters a mean and a lone coastal
    cell weighs no more than its area. Directions take the circular mean, atan2(Σ sin θ, Σ cos θ), which
    means little where opposite directions cancel. The weights for odd sizes are our own; see `_halve`.
    """

    def __init__(self, shapes: list[Shape], nodata: float, degrees_per_unit: float | None) -> None:
        self._downsamplers = [_Downsampler(*shape) for shape in shapes[:-1]]
        self._nodata = nodata
        self._radians = None if degrees_per_unit is None else float(np.radians(degrees_per_unit))

    def push(self, strip: NDArray[Any]) -> list[NDArray[Any]]:
        """The rows that a strip [row, column, 1] completes, for each overview."""
        if not self._downsamplers:
            return []
        sums = self._sums_of(strip[..., 0])
        levels = []
        for downsampler in self._downsamplers:
            sums = downsampler.push(sums)
            levels.append(self._means_of(sums, strip.dtype)[..., None])
        return levels

    def _sums_of(self, values: NDArray[Any]) -> Floats:
        """[weight and weighted terms, row, column]."""
        terms = [values]
        if self._radians is not None:
            angle = values.astype(np.float32) * self._radians
            terms = [np.sin(angle), np.cos(angle)]
        sums = np.empty((1 + len(terms), *values.shape), np.float32)
        sums[0] = values != self._nodata
        for index, term in enumerate(terms, start=1):
            np.multiply(term, sums[0], out=sums[index])
        return sums

    def _means_of(self, sums: Floats, dtype: np.dtype[Any]) -> NDArray[Any]:
        empty = sums[0] == 0
        if self._radians is None:
            means = sums[1] / (sums[0] + empty)
        else:
            # Rounding first keeps a direction just west of north from becoming 360°.
            means = np.round(np.arctan2(sums[1], sums[2]) / self._radians, 3) % (2 * np.pi / self._radians)
        if dtype.kind != "f":
            means = np.rint(means)
        means[empty] = self._nodata
        return np.asarray(means, dtype)


class _Downsampler:
    """Halves arrays [term, row, column] of a level, holding back the rows that the next strip needs."""

    def __init__(self, height: int, width: int) -> None:
        self._height, self._width = height, width
        self._held: Floats | None = None
        self._rows_seen = 0
        self._rows_given = 0

    def push(self, sums: Floats) -> Floats:
        self._rows_seen += sums.shape[1]
        if self._held is not None and self._held.size:
            sums = np.concatenate([self._held, sums], axis=1)
        first_row = self._rows_seen - sums.shape[1]
        ready = (self._rows_seen + (self._rows_seen == self._height)) // 2
        halved = _halve(sums, range(self._rows_given, ready), self._height, first_row)
        self._rows_given = ready
        self._held = sums[:, max(2 * ready - self._height % 2 - first_row, 0) :].copy()
        columns = range((self._width + 1) // 2)
        return _halve(halved.swapaxes(1, 2), columns, self._width, 0).swapaxes(1, 2)


def _halve(sums: Floats, wanted: range, size: int, first: int) -> Floats:
    """Cells `wanted` of axis 1 halved; that axis has `size` cells in all, and `sums` starts at `first`."""
    start, stop = 2 * wanted.start - first, 2 * wanted.stop - first
    even = sums[:, start:stop:2]
    if size % 2 == 0:
        return even + sums[:, start + 1 : stop : 2]
    # With 2m − 1 cells, cell j of the m covers cell 2j, j/m of the one before and the rest of the next.
    # Plain pairs would stretch the overview by up to a cell, and move the coast.
    half = (size + 1) // 2
    index = np.arange(wanted.start, wanted.stop, dtype=np.float32)[:, None]
    halved = even.copy(order="K")
    skip = int(wanted.start == 0)
    halved[:, skip:] += sums[:, start - 1 + 2 * skip : max(stop - 1, 0) : 2] * (index[skip:] / half)
    after = sums[:, start + 1 : stop : 2]
    halved[:, : after.shape[1]] += after * ((half - 1 - index[: after.shape[1]]) / half)
    return halved
