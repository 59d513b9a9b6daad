"""An atlas that is read from the overviews of its rasters, for a first look at a large area."""

import functools
from collections.abc import Mapping
from typing import Any

from calc.atlas.atlas import Atlas

MAP_BLOCK = 256
"""Cells a side of the blocks of a map's layer, and at most of any raster's last overview."""


def level_shapes(height: int, width: int, smallest: int = MAP_BLOCK) -> list[tuple[int, int]]:
    """Rows and columns of a raster and of each overview, until one fits in `smallest` a side."""
    shapes = [(height, width)]
    while max(shapes[-1]) > smallest:
        rows, columns = shapes[-1]
        shapes.append(((rows + 1) // 2, (columns + 1) // 2))
    return shapes


def has_sampled_overviews(bands: int, block: int) -> bool:
    """Whether each cell of an overview is the raster's cell at its centre, and not a mean.

    Means draw a smoother map, but would hide steep ground and move a coast. So the rasters that only the
    calculators read, which have several bands or smaller blocks, are sampled.
    """
    return bands > 1 or block < MAP_BLOCK


@functools.lru_cache(maxsize=2)
def at_level(atlas: Atlas, level: int) -> Atlas:
    """The atlas with one cell in 2^level each way, or with its coarsest overviews.

    Rasters on other grids than the wind's, and those whose overviews are means, stay whole.
    """
    regions = []
    for region in atlas.catalog["regions"]:
        grids = [raster["grid"] for raster in region["rasters"] if len(raster["bands"]) > 1]
        rasters = [_overview(one, level) if one["grid"] in grids else one for one in region["rasters"]]
        regions.append(region | {"rasters": rasters})
    return Atlas({**atlas.catalog, "regions": regions}, atlas.read, atlas.read_file, atlas.project)


def _overview(raster: Mapping[str, Any], level: int) -> Mapping[str, Any]:
    grid = raster["grid"]
    shapes = level_shapes(grid["height"], grid["width"])[: level + 1]
    if len(shapes) == 1 or not has_sampled_overviews(len(raster["bands"]), raster["block"]):
        return raster
    (height, width), level = shapes[-1], len(shapes) - 1
    cell = {"dx": grid["dx"] * grid["width"] / width, "dy": grid["dy"] * grid["height"] / height}
    return {
        **raster,
        "path": f"{raster['path']}#{level}",
        "level": level,
        "grid": grid | cell | {"width": width, "height": height},
    }
