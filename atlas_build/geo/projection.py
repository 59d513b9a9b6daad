"""The atlas's coordinate reference system."""

import math
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from atlas_build.geo.grid import Bounds, GridGeometry
from calc.arrays import Floats
from calc.errors import FileError
from calc.parsing.text import decode

if TYPE_CHECKING:
    from pyproj import CRS


CUSTOM_ID = "CUSTOM:ATLAS"
"""The id of a CRS that no authority lists."""

_METRES_PER_DEGREE = 111_195  # on a sphere of the Earth's mean radius
_MAX_PRJ_BYTES = 100_000
_CRS_TOLERANCE_M = 5


@dataclass(frozen=True)
class Projection:
    """A CRS as plain values, so that workers need not load pyproj. `unit_m` is 1 for degrees."""

    id: str
    name: str
    wkt: str
    proj4: str
    geographic: bool
    unit_m: float

    @classmethod
    def parse(cls, text: str) -> "Projection":
        """From anything that PROJ reads; raises ValueError for the rest."""
        crs = _crs(text)
        if crs is None or not (crs.is_projected or crs.is_geographic):
            raise ValueError(text)
        authority = crs.to_authority(min_confidence=90)
        crs = crs.from_authority(*authority) if authority else crs
        with warnings.catch_warnings(action="ignore"):  # a PROJ string loses detail, but the page needs one
            proj4 = crs.to_proj4()
        unit_m = 1.0 if crs.is_geographic else crs.axis_info[0].unit_conversion_factor
        code = ":".join(authority) if authority else CUSTOM_ID
        return cls(code, crs.name, crs.to_wkt(), proj4, crs.is_geographic, unit_m)

    @property
    def label(self) -> str:
        return self.name if self.id == CUSTOM_ID else f"{self.id} ({self.name})"

    @property
    def approximate_unit_m(self) -> float:
        """About how long one unit of the coordinates is."""
        return _METRES_PER_DEGREE if self.geographic else self.unit_m

    def cell_size_m(self, grid: GridGeometry) -> tuple[NDArray[np.float64], float]:
        """The width of the cells of each row, and the height of all."""
        narrowing = np.cos(np.radians(grid.ys())) if self.geographic else np.ones(grid.height)
        return np.maximum(
            narrowing, 1e-6
        ) * grid.dx * self.approximate_unit_m, grid.dy * self.approximate_unit_m

    def lonlat_bounds(self, bounds: Bounds) -> Bounds | None:
        """The box in degrees of WGS 84 round a box of this CRS; None if that is nowhere on Earth."""
        if self.geographic and (max(map(abs, bounds[::2])) > 361 or max(map(abs, bounds[1::2])) > 91):
            return None
        west, south, east, north = _transformer(self.wkt, "EPSG:4326").transform_bounds(*bounds)
        if not all(map(math.isfinite, (west, south, east, north))):
            return None
        return round(west, 7), round(south, 7), round(east, 7), round(north, 7)

    def agrees_with(self, other: "Projection", grid: GridGeometry) -> bool:
        """Whether a grid lies in the same place under both, as with two names of one datum."""
        west, south, east, north = grid.bounds
        x, y = np.array([west, east]), np.array([north, south])
        moved_x, moved_y = other.transform(x, y, self)
        across = (moved_x - x + 180) % 360 - 180 if self.geographic and other.geographic else moved_x - x
        return bool(np.hypot(across, moved_y - y).max() * self.approximate_unit_m <= _CRS_TOLERANCE_M)

    def transform(self, x: Floats, y: Floats, target: "Projection") -> tuple[Floats, Floats]:
        """Places in another CRS; NaN where it has none."""
        moved = np.array(_transformer(self.wkt, target.wkt).transform(x, y))
        moved[np.isinf(moved)] = np.nan
        return moved[0], moved[1]

    def box_in(self, bounds: Bounds, target: "Projection") -> Bounds | None:
        """The box of another CRS round a box of this one; None if it has none."""
        if self == target:
            return bounds
        if self.geographic:
            bounds = (bounds[0], max(bounds[1], -90), bounds[2], min(bounds[3], 90))
        box: Bounds = _transformer(self.wkt, target.wkt).transform_bounds(*bounds)
        return box if all(map(math.isfinite, box)) else None

    def north_deg(self, x: Floats, y: Floats) -> Floats:
        """The true bearing of grid north at some places."""
        if self.geographic:
            return np.zeros_like(x)
        to_degrees = _transformer(self.wkt, "EPSG:4326").transform
        with np.errstate(invalid="ignore"):
            start, end = np.array(to_degrees(x, y)), np.array(to_degrees(x, y + 10 / self.unit_m))
            east, north = (end - start + 180) % 360 - 180
            return np.asarray(np.degrees(np.arctan2(east * np.cos(np.radians(start[1])), north)))

    def degrees_outside_area(self, bounds: Bounds) -> int | None:
        """How far a box reaches beyond the area that the CRS is meant for; None if the CRS states no area."""
        crs = _crs(self.id) if self.id != CUSTOM_ID else None
        if crs is None or crs.area_of_use is None:
            return None
        x, y = np.array(bounds[::2]), np.array(bounds[1::2])
        lon, lat = np.array(_transformer(self.wkt, "EPSG:4326").transform(x, y))
        back_x, back_y = _transformer("EPSG:4326", self.wkt).transform(lon, lat)
        # Far outside its area, a projection may wrap round the Earth.
        if not self.geographic and not np.allclose([back_x, back_y], [x, y], rtol=0, atol=1000):
            return 180
        west, south, east, north = crs.area_of_use.bounds
        half_width = (east - west + 360 * (east < west)) / 2
        across = np.abs((lon - west - half_width + 180) % 360 - 180) - half_width
        return math.ceil(float(min(max(0, *across, *(south - lat), *(lat - north)), 180)))


@cache
def wgs84() -> Projection:
    return Projection.parse("EPSG:4326")


def utm_code(lonlat: Bounds) -> int:
    """The EPSG code of the UTM zone, on WGS 84, at the middle of a box in degrees."""
    west, south, east, north = lonlat
    return (32601 if south + north >= 0 else 32701) + int(((west + east) / 2 + 180) // 6) % 60


def stated_projection(file: Path, embedded_wkt: str | None) -> Projection | None:
    """The CRS that a file states, itself or by a `.prj` beside it; None if PROJ reads none."""
    text = embedded_wkt
    for sidecar in (file.with_suffix(".prj"), file.with_suffix(".PRJ")):
        if text is None and sidecar.is_file() and sidecar.stat().st_size < _MAX_PRJ_BYTES:
            try:
                text = decode(sidecar.read_bytes())
            except (OSError, ValueError) as error:
                raise FileError(sidecar, "cannot be read as text. Correct or remove it.") from error
    return _readable(text) if text else None


@cache
def _readable(text: str) -> Projection | None:
    try:
        return Projection.parse(text)
    except ValueError:
        return None


@cache
def _crs(text: str) -> "CRS | None":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        return CRS.from_user_input(text.strip()).to_2d()
    except CRSError:
        return None


@cache
def _transformer(source: str, target: str) -> Any:
    from pyproj import Transformer

    return Transformer.from_crs(source, target, always_xy=True)
