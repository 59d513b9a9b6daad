"""One island of the demo."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from rasterio.features import rasterize
from scipy import ndimage

from atlas_build.demo.geography import SKETCHES, coasts
from atlas_build.demo.terrain import smooth_noise, synthetic_terrain
from atlas_build.demo.wind import SECTORS, synthetic_climates
from atlas_build.flow.climates import SectorWeibull, local_wind
from atlas_build.flow.ground import prepare_ground
from atlas_build.flow.maps import Map, filled
from atlas_build.flow.site_effects import SiteEffects, site_effects
from atlas_build.flow.tile import places, wrg_lines
from atlas_build.geo.grid import GridGeometry
from calc.arrays import Floats

HEIGHTS_M = (40.0, 60.0, 80.0, 100.0)

_SEA_MARGIN_M = 6000
_ROUGHNESS_CELL_M = 200
_CELLS_A_STRIP = 300_000
_SEA_ROUGHNESS_M = 0.0002


class Island:
    """A real coast (`land`, a shapely polygon in UTM 28N) with synthetic terrain, roughness and wind.

    Args:
        cell_m: How finely the terrain is made up.
    """

    def __init__(self, id: str, name: str, land: Any, cell_m: float) -> None:
        self.id, self.name, self.land = id, name, land
        self._grid = self.grid(cell_m, max(_SEA_MARGIN_M, 2 * cell_m))
        random = np.random.default_rng(zlib.crc32(id.encode()))
        is_land = self.covers(self._grid, touching=True)
        self._elevation_m = synthetic_terrain(SKETCHES[id], self._grid, is_land, random)
        cover = _roughness(self._elevation_m, self._grid, SKETCHES[id].forested, random)
        self._roughness_m = np.where(is_land, cover, _SEA_ROUGHNESS_M)
        roughness = Map.of(self._grid, [np.log(self._roughness_m, dtype=np.float32)])
        self._ground = prepare_ground(
            Map.of(self._grid, [self._elevation_m.astype(np.float32)]),
            roughness.coarsened(max(round(_ROUGHNESS_CELL_M / cell_m), 1)),
            HEIGHTS_M,
            SECTORS,
        )
        self._climates = synthetic_climates(land, self._elevation_m.max(), HEIGHTS_M)
        self._speeds: dict[float, Map] = {}

    def grid(self, cell_m: float, margin_m: float) -> GridGeometry:
        """The grid round the island whose edges are multiples of the cell size."""
        west, south, east, north = shapely.buffer(self.land, margin_m).bounds
        first, last = math.floor(west / cell_m), math.ceil(east / cell_m)
        bottom, top = math.floor(south / cell_m), math.ceil(north / cell_m)
        return GridGeometry(first * cell_m, top * cell_m, cell_m, cell_m, last - first, top - bottom)

    def covers(self, grid: GridGeometry, touching: bool = False) -> NDArray[np.bool_]:
        """Which cells have their centre on land or, if `touching`, any part."""
        burnt = rasterize(
            [self.land], (grid.height, grid.width), transform=grid.transform, all_touched=touching
        )
        return np.asarray(burnt > 0)

    def elevation(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """In metres."""
        return self._at(self._elevation_m, x, y)

    def roughness(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The roughness length in metres."""
        return self._at(self._roughness_m, x, y)

    def wind(self, x: Floats, y: Floats) -> tuple[SiteEffects, list[SectorWeibull]]:
        """The flow model's result at some places, with the wind at each of `HEIGHTS_M`."""
        effects = site_effects(self._ground, x, y)
        return effects, [local_wind(self._climates, effects, level) for level in range(len(HEIGHTS_M))]

    def model_cells(self, grid: GridGeometry, wrgs: Sequence[BinaryIO] = ()) -> Floats:
        """Model the cells on land, write their lines to the WRG of each height, and return their RIX."""
        is_land, step = self.covers(grid), _CELLS_A_STRIP // grid.width
        rix, *speeds = np.full((1 + len(HEIGHTS_M), *is_land.shape), np.nan, np.float32)
        for top in reversed(range(0, grid.height, step)):
            own = is_land[top : top + step]
            if not own.any():
                continue
            strip = replace(grid, north=grid.north - top * grid.dy, height=len(own))
            effects, winds = self.wind(*places(strip, own))
            for stream, height_m, wind in zip(wrgs, HEIGHTS_M, winds, strict=False):
                stream.writelines(wrg_lines(effects, wind, height_m, "Synthetic"))
            for cells, values in zip(
                (rix, *speeds), (effects.rix_pct, *map(SectorWeibull.mean_speed, winds)), strict=True
            ):
                cells[top : top + step][::-1][own[::-1]] = values
        self._speeds = {height: Map(grid, filled(one)) for height, one in zip(HEIGHTS_M, speeds, strict=True)}
        return np.asarray(rix, np.float64)

    def mean_speed(self, x: ArrayLike, y: ArrayLike, height_m: float) -> Floats:
        """In m/s, at one of `HEIGHTS_M`, from the cells that were last modelled."""
        if not self._speeds:
            self.model_cells(self.grid(2 * self._grid.dx, self._grid.dx))
        return np.asarray(
            self._speeds[height_m].nearest(np.asarray(x, float), np.asarray(y, float)), np.float64
        )

    def _at(self, field: Floats, x: ArrayLike, y: ArrayLike) -> Floats:
        x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        cells = [
            (self._grid.north - y.ravel()) / self._grid.dy - 0.5,
            (x.ravel() - self._grid.west) / self._grid.dx - 0.5,
        ]
        return np.asarray(ndimage.map_coordinates(field, cells, order=1, mode="nearest").reshape(x.shape))


def _roughness(
    elevation_m: Floats, grid: GridGeometry, forested: bool, random: np.random.Generator
) -> Floats:
    """Bare lava and scrub, fields, and on high islands a belt of forest at the level of the clouds."""
    noise = smooth_noise(grid, 500, random) + 0.4 * smooth_noise(grid, 150, random)
    greenness = 0.25 * noise + 0.25 + forested * 1.2 * np.exp(-(((elevation_m - 1200) / 650) ** 2))
    classes = np.array([0.03, 0.055, 0.1, 0.2, 0.4, 0.8])
    return np.asarray(classes[np.digitize(greenness, [0.3, 0.55, 0.8, 1.05, 1.35])])


def islands(cell_m: float) -> list[Island]:
    return [Island(key, name, land, cell_m) for key, (name, land) in coasts().items()]
