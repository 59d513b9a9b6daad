"""Between the atlas's coordinates, which may be degrees or feet, and metres on a plane."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Floats, floats

# The WGS 84 ellipsoid.
_SEMI_MAJOR_AXIS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014


@dataclass(frozen=True)
class Frame:
    """Ground metres about an origin, with the Y axis along the grid's. For true metres it changes nothing.

    A CRS that is not conformal has `shear`: the metres along Y that a step in X also brings. Areas scale by
    `metres_per_x` times `metres_per_y` all the same. True north lies `true_north_deg` clockwise from the Y
    axis, so a true bearing plus that angle is a bearing in the frame.
    """

    x0: float = 0.0
    y0: float = 0.0
    metres_per_x: float = 1.0
    metres_per_y: float = 1.0
    shear: float = 0.0
    true_north_deg: float = 0.0

    def to_metres(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        dx, y_m = floats(x) - self.x0, (floats(y) - self.y0) * self.metres_per_y
        return dx * self.metres_per_x, y_m + dx * self.shear if self.shear else y_m

    def from_metres(self, x_m: ArrayLike, y_m: ArrayLike) -> tuple[Floats, Floats]:
        dx = floats(x_m) / self.metres_per_x
        along_y_m = floats(y_m) - dx * self.shear if self.shear else floats(y_m)
        return dx + self.x0, along_y_m / self.metres_per_y + self.y0

    def points_to_metres(self, points: ArrayLike) -> Floats:
        """The same for points whose last axis is x, y."""
        pairs = floats(points)
        return np.stack(self.to_metres(pairs[..., 0], pairs[..., 1]), axis=-1)

    def points_from_metres(self, points_m: ArrayLike) -> Floats:
        pairs = floats(points_m)
        return np.stack(self.from_metres(pairs[..., 0], pairs[..., 1]), axis=-1)

    def corners_from_metres(self, low_m: Floats, high_m: Floats) -> Floats:
        """The four corners of a box. With shear, two would not bound it."""
        return self.points_from_metres([(x, y) for x in (low_m[0], high_m[0]) for y in (low_m[1], high_m[1])])


def metres_per_degree(latitude_deg: ArrayLike) -> tuple[Floats, Floats]:
    """The length of a degree of longitude and of latitude on the WGS 84 ellipsoid, at any latitude φ.

    (π/180) a cos φ / W and (π/180) a (1 − e²) / W³, with W² = 1 − e² sin² φ. From Snyder (1987).
    """
    latitude = np.radians(floats(latitude_deg))
    w_squared = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    arc = math.radians(_SEMI_MAJOR_AXIS_M)
    return arc * np.cos(latitude) / np.sqrt(w_squared), arc * (1 - _ECCENTRICITY_SQUARED) / w_squared**1.5


def tangent_frame(longitude_deg: float, latitude_deg: float) -> Frame:
    """A plane about a place. East-west distances drift by about 0.1% for each 10 km north or south."""
    east, north = metres_per_degree(latitude_deg)
    return Frame(longitude_deg, latitude_deg, float(east), float(north))
