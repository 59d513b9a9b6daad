"""What a map of the small atlas must show, worked out from its formulas and not by the code under test."""

import io
import math

import numpy as np
from PIL import Image
from pyproj import Transformer

from tests.support.small_atlas import CELL_M, CRS, GRIDS, climate, elevation


def rgba(content):
    """The pixels of an image file, by [row, column, channel]."""
    return np.asarray(Image.open(io.BytesIO(content)).convert("RGBA"))


def mean_speed(x, y, height_m=80):
    """The source's mean speed in the cell that holds a place; NaN without data."""
    x, y = round(x / CELL_M) * CELL_M, round(y / CELL_M) * CELL_M
    in_a_grid = any(
        west <= x < west + columns * CELL_M and south <= y < south + rows * CELL_M
        for west, south, columns, rows in GRIDS.values()
    )
    if not in_a_grid or math.isnan(elevation(x, y)):
        return math.nan
    cell = climate(x, y, height_m)
    return cell["a"] * math.gamma(1 + 1 / cell["k"])


def colour_of(value, variable):
    """The colour of a value on a ramp of evenly spaced stops."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in variable["colours"]])
    return [np.interp(value, np.linspace(*variable["range"], len(stops)), channel) for channel in stops.T]


def assert_shows_speed_at_80_m(pixels, crs, bounds, catalog):
    """Hold every fifth pixel of a map against the source. `bounds` has east before north."""
    west, south, east, north = bounds
    height, width = pixels.shape[:2]
    rows, cols = (axis.ravel() for axis in np.mgrid[0:height:5, 0:width:5])
    centres = west + (cols + 0.5) / width * (east - west), north - (rows + 0.5) / height * (north - south)
    xs, ys = Transformer.from_crs(crs, CRS, always_xy=True).transform(*centres)
    with_data = 0
    for pixel, x, y in zip(pixels[rows, cols], xs, ys, strict=True):
        # GDAL approximates the projection to an eighth of a cell, so a pixel on an edge may go either way.
        if min(abs(x % CELL_M - CELL_M / 2), abs(y % CELL_M - CELL_M / 2)) < CELL_M / 8:
            continue
        speed = mean_speed(x, y)
        assert pixel[3] == (0 if math.isnan(speed) else 255), (x, y)
        if pixel[3]:
            with_data += 1
            expected = colour_of(speed, catalog["variables"]["wind_speed"])
            assert np.allclose(pixel[:3], expected, atol=3), (x, y)
    assert with_data > 50


def tile_over(x, y, zoom):
    """Zoom, column and row of the tile over a place, and its bounds, by the slippy map formulas."""
    half = math.pi * 6_378_137
    side = 2 * half / 2**zoom
    east, north = Transformer.from_crs(CRS, "EPSG:3857", always_xy=True).transform(x, y)
    col, row = int((east + half) // side), int((half - north) // side)
    return (zoom, col, row), (
        col * side - half,
        half - (row + 1) * side,
        (col + 1) * side - half,
        half - row * side,
    )
