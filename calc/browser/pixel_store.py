"""Pixels in the browser, where Python cannot wait for the network.

A read that lacks blocks raises PixelsNeeded. The page fetches them, supplies them, and asks again.
"""

from collections import OrderedDict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc.atlas.rasters import Raster, Window

MAX_BYTES = 128_000_000

Block = tuple[str, int, int]
"""A window's path, and the column and row of one of its file's blocks, counted in blocks."""


class PixelsNeeded(Exception):
    def __init__(self, blocks: list[Block]) -> None:
        super().__init__(f"{len(blocks)} blocks are needed")
        self.by_path: dict[str, list[tuple[int, int]]] = {}
        for path, x, y in blocks:
            self.by_path.setdefault(path, []).append((x, y))


class PixelStore:
    def __init__(self, rasters: Iterable[Raster]) -> None:
        self._rasters = {raster.path: raster for raster in rasters}
        self._blocks: OrderedDict[Block, NDArray[Any]] = OrderedDict()

    def supply(self, path: str, blocks: Iterable[tuple[int, int]], pixels: bytes) -> None:
        """Keep blocks as the file has them: whole squares, one after another, each by [row, col, band]."""
        raster = self._raster(path)
        squares = np.frombuffer(pixels, raster.dtype).reshape(
            -1, raster.block, raster.block, len(raster.bands)
        )
        for (x, y), values in zip(blocks, squares, strict=True):
            self._blocks[path, x, y] = values.copy()  # so that it is freed alone

    def read(self, windows: Sequence[Window]) -> list[NDArray[Any]]:
        blocks = [self._blocks_of(window) for window in windows]
        wanted = dict.fromkeys(block for rows in blocks for row in rows for block in row)
        if missing := [block for block in wanted if block not in self._blocks]:
            raise PixelsNeeded(missing)
        for block in wanted:
            self._blocks.move_to_end(block)
        return list(map(self._assemble, windows, blocks))

    def trim(self) -> None:
        """Evict the least recently used blocks. Only between calculations, so that each gets all it needs."""
        size = sum(values.nbytes for values in self._blocks.values())
        while size > MAX_BYTES:
            size -= self._blocks.popitem(last=False)[1].nbytes

    def _raster(self, path: str) -> Raster:
        return self._rasters[path.partition("#")[0]]

    def _blocks_of(self, window: Window) -> list[list[Block]]:
        side = self._raster(window.path).block
        across = range(window.col // side, (window.col + window.width - 1) // side + 1)
        down = range(window.row // side, (window.row + window.height - 1) // side + 1)
        return [[(window.path, x, y) for x in across] for y in down]

    def _assemble(self, window: Window, blocks: list[list[Block]]) -> NDArray[Any]:
        raster = self._raster(window.path)
        values = np.empty((window.height, window.width, len(raster.bands)), raster.dtype)
        side = raster.block
        columns = slice(window.col % side, window.col % side + window.width)
        for row in blocks:
            down = row[0][2] * side - window.row
            rows = slice(max(-down, 0), window.height - down)
            parts = [self._blocks[block][rows] for block in row]
            joined = np.concatenate(parts, axis=1) if len(parts) > 1 else parts[0]
            values[max(down, 0) : down + side] = joined[:, columns]
        return values.transpose(2, 0, 1)
