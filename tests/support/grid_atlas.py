"""One-region atlases from a few constant grids, for tests of the build."""

import numpy as np
import rasterio

from atlas_build.pipeline import build
from tests.support.small_atlas import write_asc

WEST, SOUTH = 400_000, 3_100_000
PLACE = (WEST + 150, SOUTH + 150)


def write_grids(folder, **values):
    """`v80=7` writes v80.asc, 4 by 3 cells of 100 m; a value may also be an array of any shape."""
    for name, value in values.items():
        write_asc(folder / f"{name}.asc", value if np.ndim(value) else np.full((3, 4), value), WEST, SOUTH)


def grids(**paths):
    """The `grids` key of a region, from a path for each variable."""
    return f"grids: [{', '.join(f'{{variable: {name}, path: {path!r}}}' for name, path in paths.items())}]"


def build_region(folder, *region_keys, top="crs: EPSG:32628"):
    """Build the data of an atlas whose one region has these lines of YAML."""
    region = "".join(f"    {line}\n" for line in region_keys)
    (folder / "atlas.yml").write_text(f"title: Test\n{top}\nregions:\n  main:\n{region}", encoding="utf-8")
    return build(folder / "atlas.yml", folder / "out", jobs=1, site=False)


def layer(result, layer_id, region=0):
    """A layer's cells in real units, with NaN for nodata."""
    source = next(entry for entry in result.catalog["layers"] if entry["id"] == layer_id)["sources"][region]
    with rasterio.open(result.folder / "data" / source["path"]) as dataset:
        return dataset.read(source["band"], masked=True).astype(float).filled(np.nan) * source["scale"]
