"""Writes a raster that arrives in strips as a cloud-optimized GeoTIFF named after its content."""

import hashlib
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from atlas_build.cog.band import BandSpec
from atlas_build.cog.header import header, image_tags, metadata_tags
from atlas_build.cog.overviews import AverageOverviews, NearestOverviews
from atlas_build.cog.tiles import encode_row
from atlas_build.geo.grid import GridGeometry
from atlas_build.jobs.digests import hashed_name
from calc.atlas.overviews import MAP_BLOCK, has_sampled_overviews, level_shapes
from calc.errors import FileError

FLOAT_NODATA = -9999
_MAX_TILE_BYTES = 4_200_000_000  # TIFF offsets have 32 bits


@dataclass
class _Level:
    """The raster or one overview: rows that await a full row of tiles, and the tiles so far."""

    rows_left: int
    waiting: list[NDArray[Any]] = field(default_factory=list)
    tile_bytes: list[int] = field(default_factory=list)
    spooled: list[tuple[int, int]] = field(default_factory=list)


class CogWriter:
    """A context in which to `write` a raster; afterwards `entry` describes the file for the catalogue.

    Nodata is the largest value of an integer type, and −9999 for floats. The overviews of a single
    band in a map's blocks are means, and others are samples.

    Args:
        folder: Where the file goes, as `NAME.HASH.tif`.
        block: Cells a side of a tile; a multiple of 16.
    """

    entry: dict[str, Any]

    def __init__(
        self,
        folder: Path,
        name: str,
        grid: GridGeometry,
        crs_wkt: str,
        bands: Sequence[BandSpec],
        dtype: str,
        *,
        height_m: float | None = None,
        block: int = MAP_BLOCK,
    ) -> None:
        self._file = folder / f"{name}.tif"
        self._grid, self._crs_wkt, self._bands = grid, crs_wkt, bands
        self._height_m, self._block = height_m, block
        self._dtype = np.dtype(dtype)
        self._nodata = FLOAT_NODATA if self._dtype.kind == "f" else int(np.iinfo(self._dtype).max)
        self._shapes = level_shapes(grid.height, grid.width)
        self._levels = [_Level(rows) for rows, _ in self._shapes]
        self._overviews: AverageOverviews | NearestOverviews = NearestOverviews(self._shapes)
        if not has_sampled_overviews(len(bands), block):
            self._overviews = AverageOverviews(
                self._shapes, self._nodata, bands[0].scale if bands[0].circular else None
            )

    def __enter__(self) -> Self:
        self._spool = tempfile.TemporaryFile(dir=self._file.parent)
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._spool:
            if failure is None:
                self._finish()

    def write(self, strip: NDArray[Any]) -> None:
        """Add the next rows, north to south, as [row, column] or [row, column, band].

        Floats are in real units with NaN for nodata. Integers are stored as they are, and must not
        be changed afterwards.
        """
        stored = self._stored(strip.reshape(len(strip), self._grid.width, len(self._bands)))
        for level, rows in zip(self._levels, [stored, *self._overviews.push(stored)], strict=True):
            self._add(level, rows)

    def _stored(self, strip: NDArray[Any]) -> NDArray[Any]:
        if strip.dtype.kind != "f":
            return strip.astype(self._dtype, copy=False)
        if any((band.scale, band.offset) != (1, 0) for band in self._bands):
            offsets, scales = np.array([(band.offset, band.scale) for band in self._bands], strip.dtype).T
            strip = (strip - offsets) / scales
        if self._dtype.kind != "f":
            strip = np.clip(np.rint(strip), np.iinfo(self._dtype).min, self._nodata - 1)
        return np.where(np.isnan(strip), self._nodata, strip).astype(self._dtype, copy=False)

    def _add(self, level: _Level, rows: NDArray[Any]) -> None:
        level.rows_left -= len(rows)
        level.waiting += [rows] if len(rows) else []
        count = sum(map(len, level.waiting))
        ready = count - count % self._block if level.rows_left else count
        if not ready:
            return
        rows = level.waiting[0] if len(level.waiting) == 1 else np.concatenate(level.waiting)
        level.waiting = [rows[ready:].copy()] if ready < count else []
        for start in range(0, ready, self._block):
            tiles = encode_row(rows[start : start + self._block], self._block, self._nodata)
            level.tile_bytes += map(len, tiles)
            level.spooled.append((self._spool.tell(), self._spool.write(b"".join(tiles))))

    def _finish(self) -> None:
        if any(level.rows_left for level in self._levels):
            raise ValueError(f"{self._file.name} did not get exactly its {self._grid.height} rows")
        if self._spool.tell() > _MAX_TILE_BYTES:
            raise FileError(self._file.name, "would pass the 4 GB of a TIFF file. Split its region in two.")
        count = len(self._bands)
        tags = [image_tags(shape, count, self._dtype, self._block, self._nodata) for shape in self._shapes]
        tags[0] |= metadata_tags(self._grid, self._crs_wkt, self._bands, self._height_m)
        head, tile_index = header(tags, [level.tile_bytes for level in self._levels])
        digest = hashlib.sha256(head)
        with self._file.open("wb") as stream:
            stream.write(head)
            for tiles in self._spooled_tiles():
                digest.update(tiles)
                stream.write(tiles)
        file = self._file.replace(self._file.with_name(hashed_name(self._file.name, digest.hexdigest())))
        self.entry = {
            "path": file.name,
            "bytes": file.stat().st_size,
            "height_m": self._height_m,
            "grid": asdict(self._grid),
            "block": self._block,
            "tile_index": tile_index,
            "dtype": self._dtype.name,
            "nodata": self._nodata,
            "bands": [band.describe() for band in self._bands],
        }

    def _spooled_tiles(self) -> Iterator[bytes]:
        for level in reversed(self._levels):
            for position, size in level.spooled:
                self._spool.seek(position)
                yield self._spool.read(size)
