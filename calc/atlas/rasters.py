"""The rasters that a catalogue lists, and which of their cells stand for some places."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Bools, Floats, Ints


class Window(NamedTuple):
    """Cells of one file. The path is relative to the atlas's data folder; `#n` after it names an overview."""

    path: str
    col: int
    row: int
    width: int
    height: int


Reader = Callable[[Sequence[Window]], Sequence[NDArray[Any]]]
"""The caller's part: the stored values of each window, as [band, row, col]."""


@dataclass(frozen=True)
class Grid:
    """`width` by `height` north-up cells of `dx` by `dy`; `west` and `north` are outer edges."""

    west: float
    north: float
    dx: float
    dy: float
    width: int
    height: int

    def centres(self) -> tuple[Floats, Floats]:
        """X and Y of every cell, by [row, column]."""
        x = self.west + (np.arange(self.width) + 0.5) * self.dx
        y = self.north - (np.arange(self.height) + 0.5) * self.dy
        x, y = np.meshgrid(x, y)
        return x, y

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        return self.west, self.north - self.height * self.dy, self.west + self.width * self.dx, self.north

    def meets(self, box: Sequence[float]) -> bool:
        """Whether the grid meets a rectangle of west, south, east and north."""
        west, south, east, north = self.bounds
        return box[0] <= east and box[1] <= north and box[2] >= west and box[3] >= south

    def cells(self, x: Floats, y: Floats) -> tuple[Ints, Ints, Bools]:
        """The column and row that hold each place, and whether the grid has them."""
        col, row = np.floor((x - self.west) / self.dx), np.floor((self.north - y) / self.dy)
        within = (col >= 0) & (col < self.width) & (row >= 0) & (row < self.height)
        return np.where(within, col, 0).astype(np.intp), np.where(within, row, 0).astype(np.intp), within


@dataclass(frozen=True)
class Band:
    variable: str
    sector: int | None
    scale: float
    offset: float
    derived: bool


@dataclass(frozen=True)
class Raster:
    path: str
    height_m: float | None
    grid: Grid
    block: int
    dtype: str
    nodata: float | None
    bands: tuple[Band, ...]
    level: int = 0

    @classmethod
    def from_catalog(cls, entry: Mapping[str, Any]) -> Raster:
        bands = tuple(
            Band(
                b["variable"], b.get("sector"), b.get("scale", 1), b.get("offset", 0), b.get("derived", False)
            )
            for b in entry["bands"]
        )
        grid = Grid(*(entry["grid"][key] for key in ("west", "north", "dx", "dy", "width", "height")))
        nodata = None if entry.get("nodata") is None else float(entry["nodata"])
        storage = entry["block"], entry["dtype"], nodata
        return cls(entry["path"], entry.get("height_m"), grid, *storage, bands, entry.get("level", 0))

    def decode(self, stored: NDArray[Any], band: int) -> Floats:
        """One band's stored values in their unit, with NaN for nodata. Bands count from 0."""
        values = stored.astype(np.float64) * self.bands[band].scale + self.bands[band].offset
        if self.nodata is not None:
            values[stored == np.asarray(self.nodata).astype(stored.dtype)] = np.nan
        return values


class Sample:
    """The cells of some rasters at some places, asked for in one call so that they are fetched together."""

    def __init__(self, read: Reader, rasters: Sequence[Raster], x: Floats, y: Floats) -> None:
        self._stored: dict[str, tuple[NDArray[Any], Bools]] = {}
        unique = {raster.path: raster for raster in rasters}.values()
        plans = {key: _ReadPlan(*key, x, y) for key in {(raster.grid, raster.block) for raster in unique}}
        wanted = [Window(r.path, *box) for r in unique for box in plans[r.grid, r.block].boxes]
        pixels = iter(read(wanted) if wanted else ())
        for raster in unique:
            plan = plans[raster.grid, raster.block]
            stored = np.zeros((len(raster.bands), len(x)), dtype=raster.dtype)
            for places, (col, row, _, _) in zip(plan.groups, plan.boxes, strict=True):
                stored[:, places] = next(pixels)[:, plan.row[places] - row, plan.col[places] - col]
            self._stored[raster.path] = stored, plan.within

    def values(self, raster: Raster, band: int) -> Floats:
        stored, within = self._stored[raster.path]
        return np.where(within, raster.decode(stored[band], band), np.nan)


class _ReadPlan:
    """Places grouped by runs of blocks side by side, with the smallest window for each group."""

    def __init__(self, grid: Grid, block: int, x: Floats, y: Floats) -> None:
        self.col, self.row, self.within = grid.cells(x, y)
        places = np.flatnonzero(self.within)
        # A row counts more blocks than it has, so that no run goes on into the next.
        blocks = self.row[places] // block * (grid.width + 1) + self.col[places] // block
        order = np.argsort(blocks, kind="stable")
        self.groups = (
            np.split(places[order], np.flatnonzero(np.diff(blocks[order]) > 1) + 1) if len(places) else []
        )
        self.boxes = [self._box(group) for group in self.groups]

    def _box(self, places: Ints) -> tuple[int, int, int, int]:
        col, row = self.col[places], self.row[places]
        left, top = int(col.min()), int(row.min())
        return left, top, int(col.max()) - left + 1, int(row.max()) - top + 1
