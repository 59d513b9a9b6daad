"""A grid of one variable, read in strips: one file as it is, or tiles in any CRS on the atlas's cells."""

from contextlib import AbstractContextManager
from pathlib import Path

from atlas_build.readers.grid_file import open_file
from atlas_build.readers.mosaic import open_mosaic
from atlas_build.readers.source import GridSource, SourceRaster


def open_raster(source: GridSource, scratch: Path | None) -> AbstractContextManager[SourceRaster]:
    """Open a grid. Temporary files go into the folder `scratch`."""
    if source.mosaic is None:
        return open_file(source, scratch)
    return open_mosaic(source.mosaic, lambda tile: open_file(tile, scratch))
