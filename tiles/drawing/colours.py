"""From values to colours, and from images to files."""

import io
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor

# A palette holds 256 colours; the last one stands for nodata.
SHADES = 255
_NODATA = SHADES


def coloured(values: NDArray[np.floating[Any]], variable: Mapping[str, Any]) -> Image.Image:
    """Values on the colour ramp of their variable, as a palette image that is clear where they are NaN.

    A palette PNG is a third the size of an RGBA one, and several times quicker to write.
    """
    low, high = variable["range"]
    shades = np.clip((values - low) * ((SHADES - 1) / (high - low or 1)) + 0.5, 0, SHADES - 1)
    shades[np.isnan(shades)] = _NODATA
    image = Image.fromarray(shades.astype(np.uint8))
    image.putpalette(_palette(tuple(variable["colours"])))
    image.info["transparency"] = _NODATA
    return image


def png(image: Image.Image) -> bytes:
    """An image as a PNG file."""
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=3)
    return file.getvalue()


def jpeg(image: Image.Image) -> bytes:
    """An opaque image as a JPEG file."""
    file = io.BytesIO()
    image.convert("RGB").save(file, "JPEG", quality=90)
    return file.getvalue()


@lru_cache(maxsize=64)
def _palette(colours: tuple[str, ...]) -> bytes:
    stops = np.array([ImageColor.getrgb(colour)[:3] for colour in colours])
    places = np.linspace(0, len(colours) - 1, SHADES)
    channels = [np.interp(places, np.arange(len(colours)), channel) for channel in stops.T]
    return np.column_stack(channels).round().astype(np.uint8).tobytes() + bytes(3)
