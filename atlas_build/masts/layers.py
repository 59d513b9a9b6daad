"""The job that writes one region's adjusted wind at one height."""

from contextlib import ExitStack
from pathlib import Path

import numpy as np

from atlas_build.cog import BandSpec, CogWriter
from atlas_build.jobs.job import Product
from atlas_build.masts.adjustment import AdjustingMast, interpolate_ratios
from atlas_build.planning.stored import StoredRaster
from atlas_build.variables import VARIABLES

# Power density goes with the cube of the speed, as the adjustment leaves Weibull k unchanged.
POWER_OF_RATIO = {"wind_speed": 1, "power_density": 3}
"""The variables that are also drawn adjusted."""

_READ_BLOCK = 32


def build_adjusted(
    folder: Path,
    region: str,
    wind: StoredRaster,
    adjusting_masts: tuple[AdjustingMast, ...],
    crs_wkt: str,
    geographic: bool,
) -> Product:
    """The ratio, which calculators apply to the original wind, and the layers that show the result."""
    grid, height_m = wind.grid, wind.entry["height_m"]
    with ExitStack() as stack:

        def writer(band: BandSpec, block: int = 256) -> CogWriter:
            name = band.layer_id(height_m)
            new = CogWriter(folder, name, grid, crs_wkt, [band], "float32", height_m=height_m, block=block)
            return stack.enter_context(new)

        ratios = writer(BandSpec("adjustment", derived=True), _READ_BLOCK)
        map_rasters = [
            writer(BandSpec(f"{name}_adjusted", unit=VARIABLES[name].unit, derived=True))
            for name in POWER_OF_RATIO
        ]
        for rows, originals in wind.strips(list(POWER_OF_RATIO)):
            ratio = interpolate_ratios(
                adjusting_masts, grid.xs(), grid.ys()[rows, None], height_m, geographic
            )
            ratios.write(np.where(np.isnan(originals[0]), np.nan, ratio))
            for layer, original, power in zip(map_rasters, originals, POWER_OF_RATIO.values(), strict=True):
                layer.write(original * ratio**power)
    return Product(region, data_rasters=[ratios.entry], map_rasters=[layer.entry for layer in map_rasters])
