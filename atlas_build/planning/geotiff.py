"""A calculator's map as a GeoTIFF that any GIS opens."""

from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from numpy.typing import ArrayLike
from rasterio.io import DatasetWriter
from rasterio.windows import Window

from atlas_build.cog.writer import FLOAT_NODATA
from calc import Context
from calc.rasters import Grid


def create_geotiff(file: Path, grid: Grid, context: Context, description: str, unit: str) -> DatasetWriter:
    """One float32 band in the atlas's CRS; with no atlas, the file names none."""
    dataset = rasterio.open(
        file,
        "w",
        driver="GTiff",
        width=grid.width,
        height=grid.height,
        count=1,
        dtype="float32",
        nodata=FLOAT_NODATA,
        crs=context.atlas.catalog["crs"]["wkt"] if context.atlas else None,
        transform=Affine(grid.dx, 0, grid.west, 0, -grid.dy, grid.north),
        compress="deflate",
        predictor=3,
        zlevel=1,
    )
    dataset.descriptions, dataset.units = (description,), (unit,)
    return dataset


def write_rows(dataset: DatasetWriter, first_row: int, values: ArrayLike) -> None:
    """Whole rows; what is not finite becomes nodata."""
    rows = np.asarray(values, dtype=np.float32)
    window = Window(0, first_row, rows.shape[1], rows.shape[0])
    dataset.write(np.where(np.isfinite(rows), rows, FLOAT_NODATA), 1, window=window)
