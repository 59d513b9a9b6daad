"""Compressed TIFF tiles: DEFLATE after the predictors of TIFF 6.0 and its Technical Note 3."""

import struct
from typing import Any

import deflate
import numpy as np
from numpy.typing import NDArray

FRAME_BYTES = 4
"""GDAL's COG layout puts a tile's size before it, and repeats its last bytes after it."""

# Level 3 saves 4 % of the bytes and takes two and a half times as long.
_LEVEL = 1


def encode_row(rows: NDArray[Any], block: int, nodata: float) -> list[bytes]:
    """The framed tiles, west to east, of up to `block` rows [row, column, band]."""
    height, width, bands = rows.shape
    whole, rest = divmod(width, block)
    tiles = np.empty((whole + bool(rest), block, block, bands), rows.dtype)
    tiles[:whole, :height] = rows[:, : whole * block].reshape(height, whole, block, bands).swapaxes(0, 1)
    tiles[:, height:] = nodata
    if rest:
        tiles[whole, :height, :rest] = rows[:, whole * block :]
        tiles[whole, :height, rest:] = nodata
    lines = tiles.reshape(len(tiles), block, block * bands)
    if rows.dtype.kind == "f":
        lines = _byte_planes(lines)
    return [_framed(deflate.zlib_compress(tile.data, _LEVEL)) for tile in _differences(lines, bands)]


def _byte_planes(lines: NDArray[Any]) -> NDArray[np.uint8]:
    """Each line as the most significant bytes of its values, then the next ones, and so on."""
    words = lines.view(f"u{lines.itemsize}")
    planes = np.empty((*lines.shape[:2], lines.itemsize, lines.shape[2]), np.uint8)
    for plane in range(lines.itemsize):
        planes[:, :, plane] = words >> 8 * (lines.itemsize - 1 - plane)
    return planes.reshape(*lines.shape[:2], -1)


def _differences(lines: NDArray[Any], bands: int) -> NDArray[Any]:
    """Each sample less that of the same band in the cell before it."""
    flat = lines.reshape(-1)
    result = np.empty_like(lines)
    np.subtract(flat[bands:], flat[:-bands], out=result.reshape(-1)[bands:])
    result[:, :, :bands] = lines[:, :, :bands]
    return result


def _framed(tile: bytes | bytearray) -> bytes:
    return b"".join((struct.pack("<I", len(tile)), tile, tile[-FRAME_BYTES:]))
