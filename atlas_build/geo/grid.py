"""The geometry of a north-up raster."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

import numpy as np
from affine import Affine
from numpy.typing import NDArray

from calc.atlas import rasters
from calc.errors import FileError

Bounds = tuple[float, float, float, float]
"""West, south, east and north edges."""

MAX_CELLS = 100_000_000
MAX_CELLS_PER_SIDE = 25_000
MAX_SOURCE_CELLS_PER_SIDE = 2_000_000
_ALIGNED_CELLS = 0.01
_STRIP_ROWS = (64, 32, 16, 8)
_STRIP_CELLS = 200_000


@dataclass(frozen=True)
class GridGeometry(rasters.Grid):
    """calc's grid, with what reading and writing whole rasters needs."""

    @classmethod
    def of(cls, grid: rasters.Grid) -> "GridGeometry":
        return cls(*astuple(grid))

    @classmethod
    def from_centre(cls, x: float, y: float, dx: float, dy: float, width: int, height: int) -> "GridGeometry":
        """The grid whose south-west cell has its centre at (x, y)."""
        return cls(x - dx / 2, y + (height - 0.5) * dy, dx, dy, width, height)

    @property
    def transform(self) -> Affine:
        return Affine(self.dx, 0, self.west, 0, -self.dy, self.north)

    def xs(self) -> NDArray[np.float64]:
        """X of the centre of each column."""
        return self.west + (np.arange(self.width, dtype=np.float64) + 0.5) * self.dx

    def ys(self) -> NDArray[np.float64]:
        """Y of the centre of each row, north to south."""
        return self.north - (np.arange(self.height, dtype=np.float64) + 0.5) * self.dy

    @property
    def strip_rows(self) -> int:
        """How many rows are worked on at a time: fewer in a wide grid, so that memory stays level."""
        return next((rows for rows in _STRIP_ROWS if rows * self.width <= _STRIP_CELLS), _STRIP_ROWS[-1])

    def strips(self) -> Iterator[range]:
        """The rows, north to south, `strip_rows` at a time."""
        for start in range(0, self.height, self.strip_rows):
            yield range(start, min(start + self.strip_rows, self.height))

    def matches(self, other: "GridGeometry") -> bool:
        """Whether both have the same cells, to within the rounding of a file's header."""
        same_shape = (self.width, self.height) == (other.width, other.height)
        return same_shape and np.allclose(self.bounds, other.bounds, rtol=0, atol=0.01 * self.dx)

    def aligns_with(self, other: "GridGeometry") -> bool:
        """Whether the cells of both are parts of one lattice."""
        west, south, east, north = other.bounds
        columns, rows = (
            (np.array([west, east]) - self.west) / self.dx,
            (self.north - np.array([north, south])) / self.dy,
        )
        wanted = np.rint([columns[0], rows[0]])[:, None] + [[0, other.width], [0, other.height]]
        return bool(np.abs([columns, rows] - wanted).max() <= _ALIGNED_CELLS)

    def covering(self, boxes: Sequence[Bounds]) -> "GridGeometry":
        """The smallest grid on the same lattice that covers some boxes."""
        west, south, east, north = union(boxes)
        left = math.floor((west - self.west) / self.dx + _ALIGNED_CELLS)
        top = math.floor((self.north - north) / self.dy + _ALIGNED_CELLS)
        width = math.ceil((east - self.west) / self.dx - _ALIGNED_CELLS) - left
        height = math.ceil((self.north - south) / self.dy - _ALIGNED_CELLS) - top
        west, north = self.west + left * self.dx, self.north - top * self.dy
        return GridGeometry(west, north, self.dx, self.dy, max(width, 1), max(height, 1))

    def scaled(self, factor: float) -> "GridGeometry":
        """The same cells in another unit of length."""
        west, north, dx, dy = (factor * length for length in (self.west, self.north, self.dx, self.dy))
        return GridGeometry(west, north, dx, dy, self.width, self.height)

    @property
    def area(self) -> float:
        return self.width * self.dx * self.height * self.dy

    @property
    def is_within_limits(self) -> bool:
        return max(self.width, self.height) <= MAX_CELLS_PER_SIDE and self.width * self.height <= MAX_CELLS

    def shared_area(self, other: "GridGeometry") -> float:
        wests, souths, easts, norths = zip(self.bounds, other.bounds, strict=True)
        return float(max(min(easts) - max(wests), 0) * max(min(norths) - max(souths), 0))

    def overlaps(self, other: "GridGeometry") -> bool:
        west, south, east, north = self.bounds
        other_west, other_south, other_east, other_north = other.bounds
        return west < other_east and other_west < east and south < other_north and other_south < north


def union(boxes: Iterable[Bounds]) -> Bounds:
    """The box round some boxes."""
    wests, souths, easts, norths = zip(*boxes, strict=True)
    return min(wests), min(souths), max(easts), max(norths)


def intersection(one: Bounds, other: Bounds) -> Bounds | None:
    west, south = max(one[0], other[0]), max(one[1], other[1])
    east, north = min(one[2], other[2]), min(one[3], other[3])
    return (west, south, east, north) if west < east and south < north else None


def widened(box: Bounds, margin: float) -> Bounds:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def box_grid(box: Bounds) -> GridGeometry:
    """A box as a grid of one cell."""
    west, south, east, north = box
    return GridGeometry(west, north, east - west, north - south, 1, 1)


def validated_grid(grid: GridGeometry, file: Path) -> GridGeometry:
    """The grid that `file` describes, unless it is impossible or past the limits."""
    if not grid.is_within_limits:
        raise FileError(
            file,
            f"a grid of {grid.width:,} by {grid.height:,} cells is past the limit of {MAX_CELLS_PER_SIDE:,} "
            f"a side and {MAX_CELLS:,} in all. Check the header, or split the grid into regions.",
        )
    return validated_header(grid, file)


def validated_header(grid: GridGeometry, file: Path) -> GridGeometry:
    """The same for a file that is read in windows, and so may be larger than any region."""
    if not 1 <= min(grid.width, grid.height) <= max(grid.width, grid.height) <= MAX_SOURCE_CELLS_PER_SIDE:
        raise FileError(
            file,
            f"the header must give from 1 to {MAX_SOURCE_CELLS_PER_SIDE:,} columns and rows. Correct it.",
        )
    if not (grid.dx > 0 and grid.dy > 0 and np.isfinite(grid.bounds).all()):
        raise FileError(file, "the cell size must be above 0 and the origin a number. Correct the header.")
    return grid
