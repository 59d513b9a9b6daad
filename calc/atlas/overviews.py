"""An atlas whose wind is read from the overviews of its rasters, for a first look at a large area."""

import functools
from collections.abc import Mapping
from typing import Any

from calc.atlas.atlas import Atlas

MIN_OVERVIEW_SIZE = 256


def level_shapes(height: int, width: int, smallest: int = MIN_OVERVIEW_SIZE) -> list[tuple[int, int]]:
    """Rows and columns of a raster and of each overview, until one fits in `smallest` a side."""
    shapes = [(height, width)]
    while max(shapes[-1]) > smallest:
        rows, columns = shapes[-1]
        shapes.append(((rows + 1) // 2, (columns + 1) // 2))
    return shapes


@functools.lru_cache(maxsize=2)
def at_level(atlas: Atlas, level: int) -> Atlas:
    """The atlas with one cell in 2^level each way, or with its coarsest overviews. Only the page reads it.

    A raster of several bands gives way to its overview, which holds the cell at each of its own centres.
    One of a single band stays whole: its overviews are means, which would hide steep ground and move a coast.
    """
    regions = [
        region | {"rasters": [_overview(raster, level) for raster in region["rasters"]]}
        for region in atlas.catalog["regions"]
    ]
    return Atlas({**atlas.catalog, "regions": regions}, atlas.read, atlas.read_file, atlas.project)


def _overview(raster: Mapping[str, Any], level: int) -> Mapping[str, Any]:
    grid = raster["grid"]
    shapes = level_shapes(grid["height"], grid["width"])[: level + 1]
    if len(raster["bands"]) == 1 or len(shapes) == 1:
        return raster
    (height, width), level = shapes[-1], len(shapes) - 1
    cell = {"dx": grid["dx"] * grid["width"] / width, "dy": grid["dy"] * grid["height"] / height}
    return {
        **raster,
        "path": f"{raster['path']}#{level}",
        "level": level,
        "grid": grid | cell | {"width": width, "height": height},
    }
