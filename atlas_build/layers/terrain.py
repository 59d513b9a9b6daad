"""Layers without a height: elevation with its relief and coast, roughness, a direction for all heights."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from atlas_build.cog import BandSpec
from atlas_build.geo.grid import GridGeometry
from atlas_build.geo.projection import Projection
from atlas_build.jobs.digests import write_hashed
from atlas_build.jobs.job import Product
from atlas_build.layers.outputs import RasterWriters
from atlas_build.readers.raster import open_raster
from atlas_build.readers.source import Cells, GridSource
from calc.geometry.contours import contour_lines, simplify

FLAT_RELIEF = 180
"""The relief of level ground, on its scale of 0 to 254: 254 sin 45°, rounded."""

# The cartographic convention, and the default of `gdaldem hillshade`: light from the north-west.
_SUN_AZIMUTH_DEG = 315
_SUN_ALTITUDE_DEG = 45
# Our own limits, which keep the coastline's file small.
_MAX_COAST_CELLS_PER_SIDE = 2500
_MAX_COAST_LINES = 2000
_COAST_TOLERANCE_CELLS = 0.2


def build_surface(folder: Path, region: str, source: GridSource, projection: Projection) -> Product:
    """The rasters of a grid that holds for every height."""
    with open_raster(source, folder) as raster:
        if source.variable == "elevation":
            with TerrainWriters(folder, raster.grid, projection) as terrain:
                for rows in raster.grid.strips():
                    terrain.add(raster.read(rows))
            return terrain.product(region)
        with RasterWriters(folder, raster.grid, projection.wkt) as outputs:
            for rows in raster.grid.strips():
                _add_surface(outputs, source.variable, raster.read(rows))
        return outputs.product(region)


def _add_surface(outputs: RasterWriters, variable: str, strip: Cells) -> None:
    outputs.write_data(f"{variable}_cells", [BandSpec(variable)], strip)
    outputs.write_layer(BandSpec(variable), strip)


class TerrainWriters(RasterWriters):
    """Takes the elevation strip by strip, and writes it with its relief and coast."""

    def __init__(self, folder: Path, grid: GridGeometry, projection: Projection) -> None:
        super().__init__(folder, grid, projection.wkt)
        self._cell_m = projection.cell_size_m(grid)
        self._rows_seen = 0
        self._rows_shaded = 0
        self._above = np.full((1, grid.width), np.nan, np.float32)
        self._coast_step = -(-max(grid.width, grid.height) // _MAX_COAST_CELLS_PER_SIDE)
        self._land: list[NDArray[np.bool_]] = []

    def add(self, elevation_m: Cells) -> None:
        _add_surface(self, "elevation", elevation_m)
        step = self._coast_step
        self._land.append(elevation_m[-self._rows_seen % step :: step, ::step] > 0)
        self._rows_seen += len(elevation_m)
        # A row's slope needs the row below it, so shading runs one row behind.
        below = [self._above[:1] * np.nan] * (self._rows_seen == self._grid.height)
        rows = np.concatenate([self._above, elevation_m, *below])
        self._above = rows[-2:]
        first, self._rows_shaded = self._rows_shaded, self._rows_shaded + len(rows) - 2
        dx_m, dy_m = self._cell_m
        self.write_layer(
            BandSpec("relief", derived=True), hillshade(rows, dx_m[first : self._rows_shaded], dy_m), "uint8"
        )

    def product(self, region: str) -> Product:
        product = super().product(region)
        if lines := self._coast_lines():
            geometry = {"type": "MultiLineString", "coordinates": lines}
            feature = {"type": "Feature", "properties": {}, "geometry": geometry}
            text = json.dumps({"type": "FeatureCollection", "features": [feature]}, separators=(",", ":"))
            product.coast = write_hashed(self._folder, "coast.geojson", text.encode())
        return product

    def _coast_lines(self) -> list[Any]:
        """Where ground above sea level ends, other than at the edge of the grid."""
        land = np.pad(np.concatenate(self._land), 1, mode="edge").astype(np.uint8)
        # A slight blur takes the steps of the cells out of the line.
        land = land[:-2] + 2 * land[1:-1] + land[2:]
        sixteenths = land[:, :-2] + 2 * land[:, 1:-1] + land[:, 2:]
        lines = sorted(contour_lines(sixteenths.astype(np.float64), 7.5), key=len, reverse=True)
        grid, step = self._grid, self._coast_step
        origin, size = np.array([grid.xs()[0], grid.ys()[0]]), np.array([grid.dx, -grid.dy]) * step
        decimals = 2 - int(np.floor(np.log10(grid.dx)))
        return [
            np.round(origin + size * simplify(line, _COAST_TOLERANCE_CELLS), decimals).tolist()
            for line in lines[:_MAX_COAST_LINES]
        ]


def hillshade(elevation_m: Cells, dx_m: NDArray[np.float64], dy_m: float) -> Cells:
    """Lambertian shading as in Horn (1981), of all rows but the first and last; 0 to 254.

    The cosine of the angle between the sun and the ground's normal, scaled so that level ground gives
    `FLAT_RELIEF`. The gradient is by central differences. No shadows are cast; it is for display only.
    """
    east, north = gradient(elevation_m, dx_m, dy_m)
    azimuth, altitude = np.radians([_SUN_AZIMUTH_DEG, _SUN_ALTITUDE_DEG], dtype=np.float32)
    towards_sun = east * np.sin(azimuth) + north * np.cos(azimuth)
    light = (1 - towards_sun / np.tan(altitude)) / np.sqrt(1 + east * east + north * north)
    return np.asarray(np.clip(FLAT_RELIEF * light, 0, 254), np.float32)


def gradient(elevation_m: Cells, dx_m: NDArray[np.float64], dy_m: float) -> tuple[Cells, Cells]:
    """The rise to the east and to the north, of all rows but the first and last; NaN where they have none.

    Args:
        dx_m: The width of the cells of each of those rows.
    """
    padded = np.pad(elevation_m, ((0, 0), (1, 1)), constant_values=np.nan)
    centre = padded[1:-1, 1:-1]
    east = _central_difference(padded[1:-1, :-2], centre, padded[1:-1, 2:])
    north = _central_difference(padded[2:, 1:-1], centre, padded[:-2, 1:-1])
    east /= dx_m[:, None].astype(np.float32)
    north /= np.float32(dy_m)
    return east, north


def _central_difference(before: Cells, centre: Cells, after: Cells) -> Cells:
    """Metres of rise across one cell, as in Zevenbergen and Thorne (1987).

    One-sided beside nodata, so that the edge of the data does not look like a cliff.
    """
    gain = (after - before) / 2
    for fallback in (after - centre, centre - before, np.float32(0)):
        np.copyto(gain, fallback, where=np.isnan(gain))
    return np.where(np.isnan(centre), centre, gain)
