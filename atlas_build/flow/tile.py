"""The job of one tile: its lines of each WRG, and its part of each raster."""

import math
import multiprocessing
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from atlas_build.flow.climates import PlacedClimate, SectorWeibull, local_wind
from atlas_build.flow.ground import FlowGround
from atlas_build.flow.maps import Map
from atlas_build.flow.site_effects import SiteEffects, site_effects
from atlas_build.flow.wrg import wrg_rows
from atlas_build.geo.grid import GridGeometry, widened
from atlas_build.jobs.cores import available_cores
from atlas_build.jobs.job import Product
from calc.arrays import Floats
from calc.atlas.surface import MAX_WATER_ROUGHNESS_M

CELLS_FILE = "cells.npy"
_ROWS_A_CHUNK = 2000


@dataclass(frozen=True)
class Model:
    """`heights_m` are those to write; the ground also has those of the masts."""

    ground: FlowGround
    climates: tuple[PlacedClimate, ...]
    heights_m: tuple[float, ...]
    offshore_m: float | None = None


def cells_with_wind(model: Model, tile: GridGeometry) -> NDArray[np.bool_]:
    """Those that have terrain, and are not too far out to sea."""
    elevation = model.ground.elevation
    is_kept = ~np.isnan(elevation.nearest(tile.xs(), tile.ys()[:, None]))
    if model.offshore_m is None:
        return is_kept
    return is_kept & _is_near_land(model.ground, tile, model.offshore_m)


def _is_near_land(ground: FlowGround, tile: GridGeometry, distance_m: float) -> NDArray[np.bool_]:
    cell_m = max(tile.dx, distance_m / 50)
    wide = replace(tile, dx=cell_m, dy=cell_m).covering([widened(tile.bounds, distance_m)])
    x, y = wide.xs(), wide.ys()[:, None]
    is_sea = (ground.elevation.nearest(x, y) == 0) & (
        ground.roughness.nearest(x, y) < math.log(MAX_WATER_ROUGHNESS_M)
    )
    is_near = ~is_sea if is_sea.all() else ndimage.distance_transform_edt(is_sea, cell_m) <= distance_m
    return Map(wide, is_near.astype(np.float32)).nearest(tile.xs(), tile.ys()[:, None]) > 0


def places(tile: GridGeometry, is_kept: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """The centres of the kept cells in a WRG's order: west to east, from the south."""
    rows, columns = np.nonzero(is_kept[::-1])
    return tile.xs()[columns], tile.ys()[::-1][rows]


def wrg_lines(effects: SiteEffects, wind: SectorWeibull, height_m: float, name: str) -> Iterator[bytes]:
    for start in range(0, len(effects.x), _ROWS_A_CHUNK):
        own = slice(start, start + _ROWS_A_CHUNK)
        part = SectorWeibull(wind.frequency[own], wind.weibull_a_m_s[own], wind.weibull_k[own])
        yield wrg_rows(effects.x[own], effects.y[own], effects.elevation_m[own], height_m, part, name)


def model_tile(folder: Path, model: Model, tile: GridGeometry) -> Product:
    """Rasters are saved as [band, kept cell], under the names of their GeoTIFFs."""
    is_kept = cells_with_wind(model, tile)
    np.save(folder / CELLS_FILE, is_kept)
    if not is_kept.any():
        return Product("")
    # Workers already have a core each.
    with fft.set_workers(1 if multiprocessing.parent_process() else available_cores()):
        effects = site_effects(model.ground, *places(tile, is_kept))
    local = model.ground.roughness.nearest(effects.x, effects.y)
    local = np.where(np.isnan(local), model.ground.far_roughness.nearest(effects.x, effects.y), local)
    np.save(folder / "rix.npy", effects.rix_pct[None].round(1))
    np.save(folder / "roughness.npy", np.exp(local)[None].round(4))
    for height_m in model.heights_m:
        level = model.ground.heights_m.index(height_m)
        speed_up, turn_deg = effects.hills(level)
        np.save(folder / f"speed_up_{height_m:g}m.npy", speed_up.round(3))
        np.save(folder / f"turn_{height_m:g}m.npy", turn_deg.round(1))
        np.save(folder / f"roughness_factor_{height_m:g}m.npy", effects.roughness_factor[level].round(3))
        with (folder / f"wind_{height_m:g}m.wrg").open("wb") as stream:
            wind = local_wind(model.climates, effects, level)
            stream.writelines(wrg_lines(effects, wind, height_m, "Modelled"))
    return Product("")
