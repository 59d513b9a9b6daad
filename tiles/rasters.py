"""Open GeoTIFF files, shared between threads."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import rasterio
import rasterio.windows
from numpy.typing import NDArray
from rasterio.errors import RasterioError
from rasterio.io import DatasetReader

from calc.atlas.rasters import Window
from calc.errors import FileError

MAX_OPEN_FILES = 128
_MAX_CELLS_PER_READ = 2**18

_Key = tuple[str, int | None]


class RasterPool:
    """Keeps recently used files of one folder open, and lends each to one thread at a time.

    Opening a COG costs as much as reading a tile of it, and GDAL forgets the
    blocks it has decoded when a file is closed.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._idle: list[tuple[_Key, DatasetReader]] = []  # least recently used first
        self._lock = threading.Lock()

    @contextmanager
    def borrow(self, path: str, overview: int | None = None) -> Iterator[DatasetReader]:
        """Lend the raster at `path`, which is relative to the folder, or one of its overviews (from 0)."""
        try:
            dataset = self._acquire((path, overview)) or self._open(path, overview)
            try:
                yield dataset
            finally:
                self._release((path, overview), dataset)
        except RasterioError as error:
            problem = "this raster is missing or damaged. Copy or build the atlas again."
            raise FileError(self._folder / path, problem) from error

    def read(self, windows: Sequence[Window]) -> list[NDArray[Any]]:
        """The stored values of each window, by [band, row, column]."""
        arrays = []
        for whole, parts in _merge_windows(windows):
            path, _, level = whole.path.partition("#")
            with self.borrow(path, int(level) - 1 if level else None) as dataset:
                values = dataset.read(window=rasterio.windows.Window(*whole[1:]))
            for part in parts:
                row, col = part.row - whole.row, part.col - whole.col
                arrays.append(values[:, row : row + part.height, col : col + part.width])
        return arrays

    def close(self) -> None:
        """Close the idle files. The pool opens them again when asked."""
        with self._lock:
            idle, self._idle = self._idle, []
        for _, dataset in idle:
            dataset.close()

    def _open(self, path: str, overview: int | None) -> DatasetReader:
        options = {} if overview is None else {"overview_level": overview}
        # Other drivers (VRT) and side-car files could lead GDAL out of the folder.
        with rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR"):
            return rasterio.open(file_inside(self._folder, path), driver="GTiff", **options)

    def _acquire(self, key: _Key) -> DatasetReader | None:
        with self._lock:
            for index in reversed(range(len(self._idle))):
                if self._idle[index][0] == key:
                    return self._idle.pop(index)[1]
        return None

    def _release(self, key: _Key, dataset: DatasetReader) -> None:
        with self._lock:
            self._idle.append((key, dataset))
            if len(self._idle) > MAX_OPEN_FILES:
                self._idle.pop(0)[1].close()


def _merge_windows(windows: Sequence[Window]) -> list[tuple[Window, list[Window]]]:
    """Windows in their order, with neighbours under one that holds them all.

    A call to rasterio costs milliseconds on a file of 48 bands, however few cells it reads.
    """
    groups: list[tuple[Window, list[Window]]] = []
    wanted_cells = 0
    for window in windows:
        wanted_cells += window.width * window.height
        if groups and groups[-1][0].path == window.path:
            both = _bounding_window(groups[-1][0], window)
            if both.width * both.height <= min(2 * wanted_cells, _MAX_CELLS_PER_READ):
                groups[-1] = (both, [*groups[-1][1], window])
                continue
        groups.append((window, [window]))
        wanted_cells = window.width * window.height
    return groups


def _bounding_window(a: Window, b: Window) -> Window:
    col, row = min(a.col, b.col), min(a.row, b.row)
    right, bottom = max(a.col + a.width, b.col + b.width), max(a.row + a.height, b.row + b.height)
    return Window(a.path, col, row, right - col, bottom - row)


def file_inside(folder: Path, path: str) -> Path:
    """The file `path` of `folder`; refused if `..` or a link leads out of the folder."""
    file = (folder / path).resolve()
    if not file.is_relative_to(folder.resolve()):
        raise FileError(folder / path, "this file lies outside the atlas. Build the atlas again.")
    return file
