"""Open GeoTIFF files, shared between threads."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import rasterio
from rasterio.errors import RasterioError
from rasterio.io import DatasetReader

from calc.errors import FileError

MOST_OPEN_FILES = 128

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
            dataset = self._take((path, overview)) or self._open(path, overview)
            try:
                yield dataset
            finally:
                self._give_back((path, overview), dataset)
        except RasterioError as error:
            problem = "this raster is missing or damaged. Copy or build the atlas again."
            raise FileError(self._folder / path, problem) from error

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

    def _take(self, key: _Key) -> DatasetReader | None:
        with self._lock:
            for index in reversed(range(len(self._idle))):
                if self._idle[index][0] == key:
                    return self._idle.pop(index)[1]
        return None

    def _give_back(self, key: _Key, dataset: DatasetReader) -> None:
        with self._lock:
            self._idle.append((key, dataset))
            if len(self._idle) > MOST_OPEN_FILES:
                self._idle.pop(0)[1].close()


def file_inside(folder: Path, path: str) -> Path:
    """The file `path` of `folder`; refused if `..` or a link leads out of the folder."""
    file = (folder / path).resolve()
    if not file.is_relative_to(folder.resolve()):
        raise FileError(folder / path, "this file lies outside the atlas. Build the atlas again.")
    return file
