"""What a calculator gets from its caller, beside the study."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from calc.arrays import Floats
from calc.atlas.atlas import Atlas
from calc.errors import Notice
from calc.geometry.frame import Frame
from calc.turbine import TurbineModel

ReadNetcdf = Callable[[str, tuple[float, float] | None], tuple[Any, Mapping[str, tuple[Floats, str]]]]


def _ignore(_news: object) -> None:
    return None


@dataclass(frozen=True, kw_only=True)
class Context:
    """All of it is optional.

    `read_file` gives the bytes of a file that the study names, or raises OSError. `project` turns a
    longitude and latitude into the atlas's coordinates. Long calculators report to `progress`.
    `reproject` turns points (n, 2) in another CRS, given as WKT or a code, into the atlas's coordinates, or
    raises ValueError. `report` is told how each file was read. `read_netcdf` gives the times of a NetCDF
    file that the study names, and each variable's values and unit at the node nearest a place in degrees.
    """

    atlas: Atlas | None = None
    catalogue: Mapping[str, TurbineModel] = field(default_factory=dict)
    read_file: Callable[[str], bytes] | None = None
    project: Callable[[float, float], tuple[float, float]] | None = None
    progress: Callable[[Mapping[str, Any]], None] = _ignore
    reproject: Callable[[str, Floats], Floats] | None = None
    report: Callable[[Notice], None] = _ignore
    read_netcdf: ReadNetcdf | None = None

    @property
    def currency(self) -> str:
        return str(self.atlas.catalog.get("currency", "EUR")) if self.atlas else "EUR"

    def frame(self, x: ArrayLike, y: ArrayLike) -> Frame:
        """A plane in metres around these places. With no atlas, coordinates are metres."""
        return self.atlas.frame(x, y) if self.atlas else Frame()
