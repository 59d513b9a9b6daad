"""Land and sea, and the height of the surface. Large lakes count as sea.

The atlas's roughness and elevation go before its packaged coast, which settles what they leave open: a
terrain file has 0 or no value at sea, but so may a beach, and a polder lies below 0.
"""

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Bools, Floats, floats
from calc.atlas.atlas import Atlas
from calc.atlas.coast import Coast, coast_of

# Our own threshold. Troen and Petersen (1989) give water 0.0002 m, and open farmland 0.03 m.
MAX_WATER_ROUGHNESS_M = 0.001
LOWEST_LAND_M = -430
"""The shore of the Dead Sea."""


def knows_sea(atlas: Atlas) -> bool:
    """Whether the atlas can tell land from sea. If not, all but deep water counts as land."""
    has_coast = (atlas.catalog.get("geography") or {}).get("coast")
    return bool(has_coast) or any(region.band("roughness") for region in atlas.regions)


def is_sea(atlas: Atlas, x: ArrayLike, y: ArrayLike, format_version: int = 2) -> Bools:
    """In the shape of the places. For a study of format 1, only the roughness tells."""
    if format_version == 1:
        return atlas.sample("roughness", x, y) <= MAX_WATER_ROUGHNESS_M
    return np.asarray(land_share(atlas, x, y) == 0)


def land_share(atlas: Atlas, x: ArrayLike, y: ArrayLike, dx: float = 0, dy: float = 0) -> Floats:
    """The share of land, from 0 to 1, in cells of `dx` by `dy` with these centres, in their shape."""
    x, y = np.broadcast_arrays(floats(x), floats(y))
    shape, x, y = x.shape, x.ravel(), y.ravel()
    coast = coast_of(atlas)
    # Read first: the page starts again when it lacks pixels, and the coast takes longer.
    has_own_coast = (atlas.catalog.get("geography") or {}).get("own_coast")
    ground = () if has_own_coast else (atlas.sample("elevation", x, y), atlas.sample("roughness", x, y))
    water = np.zeros(len(x))
    if coast is not None:
        water = coast.water_share(x, y, dx, dy) if dx and dy else floats(coast.is_water(x, y))
    if ground:
        water = corrected_water(water, _in_lakes(coast, x, y, water > 0), *ground)
    return (1 - water).reshape(shape)


def corrected_water(water: Floats, lake: Bools, elevation_m: Floats, roughness_m: Floats) -> Floats:
    """The coast's share of water, overruled where the elevation or the roughness leave no doubt."""
    # A lake's surface is above 0 too, and land's roughness over a depth is a filler.
    land = ((elevation_m > 0) & ~lake) | ((roughness_m > MAX_WATER_ROUGHNESS_M) & ~(elevation_m < 0))
    sea = (roughness_m <= MAX_WATER_ROUGHNESS_M) | (elevation_m < LOWEST_LAND_M)
    return np.where(sea, 1.0, np.where(land, 0.0, water))


def surface_elevation(atlas: Atlas, x: ArrayLike, y: ArrayLike) -> Floats:
    """Metres above sea level of the ground, or of the water over it; NaN where unknown.

    An elevation below `LOWEST_LAND_M`, or below 0 at sea, is a depth. The open sea is at 0 even in an atlas
    with no elevation.
    """
    x, y = np.broadcast_arrays(floats(x), floats(y))
    shape, x, y = x.shape, x.ravel(), y.ravel()
    elevation = atlas.sample("elevation", x, y)
    elevation[elevation < LOWEST_LAND_M] = 0
    low = np.flatnonzero(~(elevation >= 0))
    wet = low[is_sea(atlas, x[low], y[low])]
    elevation[wet] = np.maximum(elevation[wet], 0)
    if len(wet := wet[np.isnan(elevation[wet])]) and (coast := coast_of(atlas)) is not None:
        elevation[wet[coast.is_water(x[wet], y[wet]) & ~coast.is_lake(x[wet], y[wet])]] = 0
    return elevation.reshape(shape)


def _in_lakes(coast: Coast | None, x: Floats, y: Floats, wet: Bools) -> Bools:
    lake = np.zeros(len(x), bool)
    if coast is not None:
        lake[wet] = coast.is_lake(x[wet], y[wet])
    return lake
