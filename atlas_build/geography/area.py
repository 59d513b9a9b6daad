"""The part of the world that a site holds, and the way between degrees and its coordinates."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from pyproj import Transformer

from atlas_build.geo.grid import Bounds
from atlas_build.geo.projection import Projection
from atlas_build.geography.packaged import Detail
from calc.arrays import Floats

# Web Mercator's sphere, and the latitude at which its square ends.
_RADIUS_M = 6_378_137
_MAX_LATITUDE_DEG = 85

# Our own choices. Calculators and labels get all the detail near the data. With less detail, the map goes on
# for the atlas's own size in each direction, so that it fills a window of any shape, and at least far enough
# to reach a city.
_NEAR_M = 30_000
_MIN_FAR_M = 75_000
_FAR_TOLERANCE_SHARE = 1 / 4000
_LONGEST_EDGE_DEG = 0.02


@dataclass(frozen=True)
class Area:
    """`bounds` are those of the wind data, in degrees."""

    projection: Projection
    bounds: Bounds

    @property
    def is_mappable(self) -> bool:
        """False across the 180th meridian, and round a pole."""
        west, south, east, north = self.bounds
        return -181 <= west < east <= 181 and max(-south, north) <= _MAX_LATITUDE_DEG

    @cached_property
    def near(self) -> Bounds:
        low, high = to_mercator(np.reshape(self.bounds, (2, 2)))
        return _in_degrees(low - self._near_margin, high + self._near_margin)

    @cached_property
    def whole(self) -> Bounds:
        """A square on the map."""
        low, high = to_mercator(np.reshape(self.bounds, (2, 2)))
        size = (high - low).max()
        half_side = size / 2 + max(size, self._near_margin * _MIN_FAR_M / _NEAR_M)
        return _in_degrees((low + high) / 2 - half_side, (low + high) / 2 + half_side)

    @property
    def detail(self) -> Detail:
        return Detail(self.near, (self.whole[2] - self.whole[0]) * _FAR_TOLERANCE_SHARE)

    @property
    def _near_margin(self) -> float:
        latitude = min(max(map(abs, self.bounds[1::2])), _MAX_LATITUDE_DEG)
        return _NEAR_M / math.cos(math.radians(latitude))

    @cached_property
    def transformer(self) -> Transformer:
        """From degrees to the atlas's coordinates."""
        return Transformer.from_crs("EPSG:4326", self.projection.wkt, always_xy=True)

    def to_atlas(self, geometry: shapely.Geometry) -> shapely.Geometry:
        fine = shapely.segmentize(geometry, _LONGEST_EDGE_DEG)
        return _valid(shapely.transform(fine, self.transformer.transform, interleaved=False))

    def to_degrees(self, geometry: shapely.Geometry) -> shapely.Geometry:
        fine = shapely.segmentize(geometry, _LONGEST_EDGE_DEG * 100_000 / self.projection.approximate_unit_m)
        return _valid(
            shapely.transform(
                fine, lambda x, y: self.transformer.transform(x, y, direction="INVERSE"), interleaved=False
            )
        )


def to_mercator(points: Floats) -> Floats:
    """Rows of longitude and latitude in the metres of Web Mercator."""
    lat = np.radians(np.clip(points[:, 1], -_MAX_LATITUDE_DEG, _MAX_LATITUDE_DEG))
    return _RADIUS_M * np.column_stack([np.radians(points[:, 0]), np.arcsinh(np.tan(lat))])


def _in_degrees(low: Floats, high: Floats) -> Bounds:
    x, y = np.transpose([low, high]) / _RADIUS_M
    west, east = np.clip(np.degrees(x), -180, 180).round(6).tolist()
    lat = np.clip(np.degrees(np.arctan(np.sinh(y))), -_MAX_LATITUDE_DEG, _MAX_LATITUDE_DEG)
    south, north = lat.round(6).tolist()
    return west, south, east, north


def _valid(geometry: shapely.Geometry) -> shapely.Geometry:
    return geometry if geometry.is_valid else shapely.make_valid(geometry, method="structure")
