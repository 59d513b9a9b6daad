"""WRG and RSF files as a grid that is read in strips.

Rows come in any order, so they first go to a scratch file, sorted by the strip that they fall in.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from atlas_build.geo.grid import GridGeometry, union, validated_grid
from atlas_build.geo.lattice import OFF_GRID_CELLS
from atlas_build.readers.wrg_rows import (
    ELEVATION,
    HEIGHT,
    POWER,
    WEIBULL_A,
    WEIBULL_K,
    WrgRows,
    X,
    Y,
    read_rows,
    read_wrg_header,
)
from atlas_build.readers.wrg_scan import WrgSource
from calc.errors import FileError

SECTOR_NODATA = 65535
SECTOR_SCALES = (0.001, 0.1, 0.01)
"""What one unit of a sector's frequency, A and k is worth."""

# k × 100. Any valid k will do for a sector whose A is 0.
_CALM_K = 200
_POWER_SAMPLES_PER_CHUNK = 50
_NO_ELEVATION_M = -999


@dataclass(frozen=True)
class WrgStrip:
    """Arrays [row, column], NaN where the files have no value.

    Attributes:
        power: W/m², a yearly production or 0: the format does not say which.
        sectors: [row, column, frequency or A or k, sector] in `SECTOR_SCALES`, or `SECTOR_NODATA`.
    """

    elevation_m: NDArray[np.float32]
    weibull_a_m_s: NDArray[np.float32]
    weibull_k: NDArray[np.float32]
    power: NDArray[np.float32]
    sectors: NDArray[np.uint16]


def mosaic_grid(sources: Sequence[WrgSource]) -> GridGeometry:
    """The grid that covers files of one height, which must be pieces of the same lattice."""
    first = sources[0].grid
    if len(sources) == 1:
        return first
    for source in sources[1:]:
        west, south, east, north = source.grid.bounds
        columns = (np.array([west, east]) - first.west) / first.dx
        rows = (first.north - np.array([north, south])) / first.dy
        edges = np.concatenate([columns, rows])
        same_cells = np.allclose([source.grid.dx, source.grid.dy], [first.dx, first.dy])
        if source.scattered or not same_cells or np.abs(edges - np.rint(edges)).max() > OFF_GRID_CELLS:
            raise FileError(
                source.file,
                f"is at {source.height_m:g} m like {sources[0].file.name}, but its cells are not of the same "
                "grid. Give each a region of its own.",
            )
    west, south, east, north = union(source.grid.bounds for source in sources)
    width, height = round((east - west) / first.dx), round((north - south) / first.dy)
    return validated_grid(GridGeometry(west, north, first.dx, first.dy, width, height), sources[0].file)


class WrgGrid:
    """The files of one region and height, parsed into `scratch`."""

    def __init__(self, sources: Sequence[WrgSource], scratch: BinaryIO) -> None:
        self.grid = mosaic_grid(sources)
        self.sectors = sources[0].sectors
        self._files = [source.file for source in sources]
        self._scratch = scratch
        self._record = np.dtype(
            [("place", "u4", 3), ("values", "f4", 4), ("sectors", "u2", (3, self.sectors))], align=True
        )
        self._pieces: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._power_sample: list[NDArray[np.float64]] = []
        for index, source in enumerate(sources):
            header = read_wrg_header(source.file)
            for rows in read_rows(source.file, header):
                if header.grid is not None:
                    _check_single_height(rows, source)
                rows = rows.where(rows.head[HEIGHT] == source.height_m)
                self._spool(rows, self._cells(rows, source), index)
                step = len(rows.lines) // _POWER_SAMPLES_PER_CHUNK + 1
                self._power_sample.append(rows.head[[WEIBULL_A, WEIBULL_K, POWER], ::step])

    def power_sample(self) -> NDArray[np.float64]:
        """A, k and the power column of rows from all over the files, as [field, row]."""
        return np.concatenate(self._power_sample, axis=1)

    def read(self, rows: range) -> WrgStrip:
        """One of `grid.strips()`."""
        records = self._unspool(rows.start // self.grid.strip_rows)
        cells = records["place"][:-1, 0] - rows.start * self.grid.width
        record_of_cell = np.full((len(rows), self.grid.width), len(cells))
        record_of_cell.reshape(-1)[cells] = np.arange(len(cells))
        if np.count_nonzero(record_of_cell < len(cells)) < len(cells):
            raise self._repeated(records["place"][:-1])
        values = np.ascontiguousarray(records["values"].T).take(record_of_cell, axis=1)
        return WrgStrip(values[0], values[1], values[2], values[3], records["sectors"][record_of_cell])

    def _cells(self, rows: WrgRows, source: WrgSource) -> NDArray[np.int64]:
        """The number of each row's cell in the joint grid, row by row from the north-west."""
        own = source.grid
        across, down = (rows.head[X] - own.west) / own.dx, (own.north - rows.head[Y]) / own.dy
        column, row = np.floor(across), np.floor(down)
        outside = (column < 0) | (column >= own.width) | (row < 0) | (row >= own.height)
        off_centre = np.maximum(np.abs(across - column - 0.5), np.abs(down - row - 0.5)) > OFF_GRID_CELLS
        if not source.scattered and (outside | off_centre).any():
            raise _misplaced(rows, int((outside | off_centre).argmax()), source)
        column += round((own.west - self.grid.west) / own.dx)
        row += round((self.grid.north - own.north) / own.dy)
        return np.asarray(row * self.grid.width + column, np.int64)

    def _spool(self, rows: WrgRows, cells: NDArray[np.int64], file_index: int) -> None:
        records = np.empty(len(cells), self._record)
        place = records["place"]
        place[:, 0], place[:, 1], place[:, 2] = cells, file_index, rows.lines
        records["values"] = rows.head[[ELEVATION, WEIBULL_A, WEIBULL_K, POWER]].T
        records["sectors"] = rows.sectors
        _mark_gaps(rows, records["values"], records["sectors"])
        strips = cells // (self.grid.strip_rows * self.grid.width)
        raw = records.view(np.uint8).reshape(len(records), self._record.itemsize)
        if (np.diff(strips) != 0).sum() > 1:
            order = np.argsort(strips.astype(np.uint16), kind="stable")
            raw, strips = raw.take(order, axis=0), strips[order]
        starts = np.flatnonzero(np.diff(strips, prepend=-1))
        position = self._scratch.tell()
        for start, count in zip(starts.tolist(), np.diff(starts, append=len(strips)).tolist(), strict=True):
            self._pieces[int(strips[start])].append((position + start * self._record.itemsize, count))
        self._scratch.write(raw.data)

    def _unspool(self, strip: int) -> NDArray[np.void]:
        """The records of a strip, and last one of nodata."""
        pieces = self._pieces[strip]
        records = np.empty(sum(count for _, count in pieces) + 1, self._record)
        unfilled = records.view(np.uint8).data
        for position, count in pieces:
            self._scratch.seek(position)
            size = count * self._record.itemsize
            unfilled[:size] = self._scratch.read(size)
            unfilled = unfilled[size:]
        records[-1] = (0, np.nan, SECTOR_NODATA)
        return records

    def _repeated(self, places: NDArray[np.uint32]) -> FileError:
        ordered = places[np.lexsort(places.T[::-1])]
        first = int((ordered[1:, 0] == ordered[:-1, 0]).argmax())
        (_, earlier_file, earlier_line), (_, file, line) = ordered[first : first + 2].tolist()
        where = "" if earlier_file == file else f" of {self._files[earlier_file].name}"
        return FileError(
            self._files[file],
            f"this row repeats the cell of line {earlier_line}{where}. Remove one of the two.",
            line=line,
        )


def _mark_gaps(rows: WrgRows, values: NDArray[np.float32], sectors: NDArray[np.uint16]) -> None:
    """Turn the zeros and negatives that programs write for "no result" into nodata or calm."""
    values[np.isin(rows.head[ELEVATION], (_NO_ELEVATION_M, -9999)), 0] = np.nan
    no_summary = (rows.head[WEIBULL_A] <= 0) | (rows.head[WEIBULL_K] <= 0)
    values[no_summary, 1:3] = np.nan
    if rows.sectors.all():
        return
    frequency, a, k = sectors.swapaxes(0, 1)
    a[k == 0] = 0
    k[k == 0] = _CALM_K
    sectors[~((frequency > 0) & (a > 0)).any(axis=1)] = SECTOR_NODATA


def _check_single_height(rows: WrgRows, source: WrgSource) -> None:
    other = rows.head[HEIGHT] != source.height_m
    if other.any():
        index = int(other.argmax())
        raise FileError(
            source.file,
            f"this row is at a height of {rows.head[HEIGHT, index]:g} m, and the first is at "
            f"{source.height_m:g} m. Write one WRG for each height.",
            line=int(rows.lines[index]),
        )


def _misplaced(rows: WrgRows, index: int, source: WrgSource) -> FileError:
    xs, ys = source.grid.xs(), source.grid.ys()
    return FileError(
        source.file,
        f"the point ({rows.head[X, index]:.10g}, {rows.head[Y, index]:.10g}) is off the header's grid, whose "
        f"cell centres run from ({xs[0]:.10g}, {ys[-1]:.10g}) to ({xs[-1]:.10g}, {ys[0]:.10g}) in steps of "
        f"{source.grid.dx:g}. Correct the row, or the header: its origin is the centre "
        "of the south-west cell.",
        line=int(rows.lines[index]),
    )
