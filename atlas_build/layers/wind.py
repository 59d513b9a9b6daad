"""All rasters of one region at one height."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from atlas_build.cog import BandSpec
from atlas_build.geo.grid import GridGeometry
from atlas_build.jobs.job import Product
from atlas_build.layers import climate
from atlas_build.layers.height_sources import HeightPlan, HeightSources
from atlas_build.layers.outputs import RasterWriters
from atlas_build.layers.sectors import Sectors
from atlas_build.layers.terrain import TerrainWriters
from atlas_build.readers.source import Cells
from calc.errors import FileError

# Our own choices.
_MAX_CELLS_WITHOUT_COARSE = 100_000
_COARSE_CELLS = slice(4, None, 8)


def build_height(folder: Path, plan: HeightPlan) -> Product:
    with ExitStack() as stack:
        sources = HeightSources(plan, folder, stack)
        grid = sources.grid
        outputs = stack.enter_context(RasterWriters(folder, grid, plan.projection.wkt, plan.height_m))
        terrain = (
            stack.enter_context(TerrainWriters(folder, grid, plan.projection)) if plan.gives_terrain else None
        )
        coarse = stack.enter_context(_CoarseSectors(folder, grid, plan))
        cells = 0
        for rows in grid.strips():
            given, sectors = sources.read(rows)
            if terrain:
                terrain.add(given["elevation"])
            wind = climate.complete(
                given, sectors, (len(rows), grid.width), plan.assumed_k, plan.air_density_kg_m3
            )
            cells += int(np.count_nonzero(~np.isnan(wind["wind_speed"])))
            _write(outputs, wind, sources.own_variables)
            if sectors is not None:
                _write_sectors(outputs, coarse, sectors)
        if not cells:
            raise FileError(
                plan.wrg[0].file if plan.wrg else plan.grids[0].file,
                f"no cell of region {plan.region} has wind data at {plan.height_m:g} m. "
                "Check the files' values, and that all grids of this height cover the same place.",
            )
    product = outputs.product(plan.region).merged(coarse.product(plan.region))
    product.data_rasters[0]["cells_with_data"] = cells
    product.warnings += sources.warnings()
    return product.merged(terrain.product(plan.region)) if terrain else product


def _write(outputs: RasterWriters, wind: dict[str, Cells], own_variables: set[str]) -> None:
    bands = [BandSpec(name, derived=name not in own_variables) for name in wind]
    # Calculators read k and the source's speed or A. What follows from those is only shown.
    has_own_speed = bool(own_variables & {"wind_speed", "weibull_a"})
    shown_only = {"power_density", *(("wind_speed", "weibull_a") if has_own_speed else ())} - own_variables
    wind = wind | {name: _round_mantissa(wind[name]) for name in shown_only}
    outputs.write_data("wind", bands, np.stack(list(wind.values()), axis=-1))
    for band in bands:
        outputs.write_layer(band, wind[band.variable])


def _write_sectors(outputs: RasterWriters, coarse: "_CoarseSectors", sectors: Sectors) -> None:
    if stored := sectors.stored():
        outputs.write_data("sectors", *stored)
        coarse.add(*stored)
    for layer in sectors.map_layers():
        outputs.write_layer(*layer)


class _CoarseSectors(RasterWriters):
    """One cell in 8 by 8 of a large grid, so that the page gets the roses of a whole region cheaply."""

    def __init__(self, folder: Path, grid: GridGeometry, plan: HeightPlan) -> None:
        width, height = (len(range(size)[_COARSE_CELLS]) for size in (grid.width, grid.height))
        step = _COARSE_CELLS.step
        coarse = GridGeometry(
            grid.west + grid.dx / 2, grid.north - grid.dy / 2, step * grid.dx, step * grid.dy, width, height
        )
        super().__init__(folder, coarse, plan.projection.wkt, plan.height_m)
        self._is_wanted = grid.width * grid.height > _MAX_CELLS_WITHOUT_COARSE and min(width, height) > 0

    def add(self, bands: list[BandSpec], strip: NDArray[Any]) -> None:
        if self._is_wanted and len(thinned := strip[_COARSE_CELLS, _COARSE_CELLS]):
            renamed = [replace(band, variable=f"coarse_{band.variable}") for band in bands]
            self.write_data("coarse_sectors", renamed, thinned.copy())


def _round_mantissa(values: Cells) -> Cells:
    """Rounded to 16 significant bits, 15 parts in a million: the rest is noise that does not compress."""
    return ((values.view(np.uint32) + np.uint32(0x80)) & np.uint32(0xFFFFFF00)).view(np.float32)
