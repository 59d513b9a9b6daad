"""Exclusions that are probably a mistake: they take most of the atlas, or none of it, or stop short of it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from atlas_build.config.planning import Exclusion
from atlas_build.geo.projection import Projection
from atlas_build.planning.distance import geometry_kind
from atlas_build.planning.sources import Features, Geometries
from atlas_build.planning.stored import StoredRaster
from calc.arrays import Floats, Ints

# Our own choices. So many places give a share to a fraction of a point.
_PLACES = 5_000
_GOLDEN_RATIO = (1 + 5**0.5) / 2
_LARGE_SHARE = 0.48
_FULL_COVER = 0.98
_TYPICAL_HUB_M = 100
# A layer with this many features is meant to be complete, so a wide blank beside it is a border.
_MANY_FEATURES = 500
_MIN_HULL_COVER = 0.8


def coverage_warnings(
    exclusions: Sequence[tuple[Exclusion, Features]], winds: Sequence[StoredRaster], projection: Projection
) -> Iterator[str]:
    """`winds` has a raster for each region, whose cells with data are the atlas."""
    if not exclusions:
        return
    places = shapely.points(_places_with_wind(winds))
    regions = np.array([shapely.box(*wind.grid.bounds) for wind in winds])
    for source, features in exclusions:
        name = f"The exclusion “{source.id}” ({source.path})"
        if len(features.footprint) and (covered := _share(features.footprint, places, 0)) < _FULL_COVER:
            yield (
                f"{name} is a raster that covers only {covered:.0%} of the atlas, so it excludes nothing on "
                "the rest. Add the missing tiles to its `path`."
            )
        if not features.records:
            continue
        buffer_m = max(source.buffer_m, source.buffer_hub_heights * _TYPICAL_HUB_M)
        reach, kind = buffer_m / projection.approximate_unit_m, geometry_kind(features.geometries)
        if kind != "area" and not buffer_m:
            yield f"{name} has only {kind}s and no buffer, so it can exclude nothing. Give it `buffer_m`."
        elif not _share(features.geometries, regions, 2 * reach):
            yield f"{name} lies outside the atlas, so it excludes nothing. Check its CRS and `where`."
        elif source.enabled and (share := _share(features.geometries, places, reach)) >= _LARGE_SHARE:
            key = "`values`" if len(features.footprint) else "`where`"
            yield f"{name} excludes about {share:.0%} of the atlas. If not meant, check {key} and its buffer."
        if len(features.geometries) >= _MANY_FEATURES and not len(features.footprint):
            hull = shapely.convex_hull(shapely.geometrycollections(features.geometries))
            if 0 < (covered := _share(np.array([hull]), places, reach)) < _MIN_HULL_COVER:
                yield (
                    f"{name} reaches only {covered:.0%} of the atlas, so the rest counts as open. If it ends "
                    "at a border, add the neighbour's layer, or cut the region with `bounds`."
                )


def _share(geometries: Geometries, others: Geometries, reach: float) -> float:
    """The share of the others that lie within reach of some geometry."""
    tree = shapely.STRtree(others)
    found = tree.query(geometries, "dwithin", reach) if reach else tree.query(geometries, "intersects")
    return len(np.unique(found[1])) / len(others)


def _places_with_wind(winds: Sequence[StoredRaster]) -> Floats:
    """Cell centres, spread evenly on a Fibonacci lattice; in a small atlas, all."""
    share = _PLACES / max(sum(wind.entry["cells_with_data"] for wind in winds), 1)
    places = []
    for wind in winds:
        grid = wind.grid
        for rows, (k,) in wind.strips(["weibull_k"]):
            row, column = np.indices(k.shape).reshape(2, -1) if share >= 1 else _even_cells(k.shape, share)
            has_wind = np.isfinite(k[row, column])
            places.append(np.column_stack([grid.xs()[column], grid.ys()[row + rows.start]])[has_wind])
    return np.concatenate(places)


def _even_cells(shape: tuple[int, ...], share: float) -> Ints:
    steps = np.arange(np.ceil(share * shape[0] * shape[1])) + 0.5
    return np.array([steps / len(steps) * shape[0], steps * _GOLDEN_RATIO % 1 * shape[1]], dtype=np.intp)
