"""The jobs that write one region's slope and capacity factors."""

from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from atlas_build.cog import BandSpec, CogWriter
from atlas_build.geo.projection import Projection
from atlas_build.jobs.job import Product
from atlas_build.layers.terrain import gradient
from atlas_build.planning.stored import StoredRaster, unmask
from calc.potential.rules import SLOPE
from calc.potential.yields import YieldTable
from calc.turbine import TurbineModel


def build_slope(folder: Path, region: str, elevation: StoredRaster, projection: Projection) -> Product:
    """The steepest slope through each cell in per cent: 100 √((∂z/∂x)² + (∂z/∂y)²).

    By central differences over the four neighbours, as in Zevenbergen and Thorne (1987). It is a mean over
    two cells, so a coarse grid understates steep ground.
    """
    grid = elevation.grid
    dx_m, dy_m = projection.cell_size_m(grid)
    band = BandSpec(SLOPE, unit="%", scale=0.1, derived=True)
    with CogWriter(folder, SLOPE, grid, projection.wkt, [band], "uint16") as writer:
        for rows, (values,) in elevation.strips(["elevation"], halo=1):
            east, north = gradient(values, dx_m[rows], dy_m)
            writer.write(100 * np.sqrt(east * east + north * north))
    return Product(region, data_rasters=[writer.entry], map_rasters=[writer.entry])


def build_capacity_factors(
    folder: Path, region: str, wind: StoredRaster, models: Mapping[str, TurbineModel], projection: Projection
) -> Product:
    """The gross capacity factor of each model, by its variable, with the hub at the raster's height."""
    tables = [YieldTable(model) for model in models.values()]
    height_m = wind.entry["height_m"]
    with ExitStack() as stack:
        bands = [BandSpec(variable, unit="%", scale=0.1, derived=True) for variable in models]
        writers = [
            stack.enter_context(
                CogWriter(
                    folder, b.layer_id(height_m), wind.grid, projection.wkt, [b], "uint16", height_m=height_m
                )
            )
            for b in bands
        ]
        for _, (a, k) in wind.strips(["weibull_a", "weibull_k"]):
            land = np.isfinite(a + k)
            for table, writer in zip(tables, writers, strict=True):
                writer.write(unmask(land, table.capacity_factor_pct(a[land], k[land])))
    return Product(region, map_rasters=[writer.entry for writer in writers])
