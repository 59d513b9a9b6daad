"""The air density of one region at one height."""

from pathlib import Path

from atlas_build.cog import BandSpec
from atlas_build.geo.projection import Projection
from atlas_build.jobs.job import Product
from atlas_build.layers.outputs import RasterWriters
from atlas_build.readers.raster import open_raster
from atlas_build.readers.source import GridSource


def build_air_density(folder: Path, region: str, source: GridSource, projection: Projection) -> Product:
    """It keeps its own cells and height, which need not be those of the wind."""
    band = BandSpec("air_density")
    with (
        open_raster(source, folder) as raster,
        RasterWriters(folder, raster.grid, projection.wkt, source.height_m) as outputs,
    ):
        for rows in raster.grid.strips():
            strip = raster.read(rows)
            outputs.write_data("air_density_cells", [band], strip)
            outputs.write_layer(band, strip)
    return outputs.product(region)
