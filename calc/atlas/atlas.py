"""A built atlas as the calculators see it: a catalogue, and a function that fetches pixels."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Bools, Floats, Ints, floats
from calc.atlas.location import Locator
from calc.atlas.rasters import Reader, Window
from calc.atlas.region import Region
from calc.atlas.wind import Wind
from calc.errors import InputError, Message
from calc.geometry.frame import Frame
from calc.geometry.ground import Project

__all__ = ["Atlas", "Reader", "Window"]

MIXED_SECTORS = Message(
    "mixed_sectors",
    en="The places lie in regions with {first} and {second} sectors. Study each region on its own.",
    es="Los lugares están en regiones con {first} y {second} sectores. Estudie cada región por separado.",
)

_BY_PLACE = ("speed_m_s", "weibull_a_m_s", "weibull_k", "direction_deg", "data_height_m")
_BY_SECTOR = ("frequency", "sector_a_m_s", "sector_k")


def _no_file(path: str) -> bytes:
    raise FileNotFoundError(path)


class Atlas:
    """Where regions overlap, a place takes its values from the first that has data there.

    `read_file` gives the whole of a file that the catalogue names, such as an overlay. `project` turns
    longitude and latitude into X and Y; ground metres and true north rest on it.
    """

    def __init__(
        self,
        catalog: Mapping[str, Any],
        read: Reader,
        read_file: Callable[[str], bytes] = _no_file,
        project: Project | None = None,
    ) -> None:
        self.catalog = catalog
        self.read_file = read_file
        self.read = read
        self.project = project
        self.logarithmic: bool = catalog.get("height_interpolation") == "logarithmic"
        self.regions = tuple(Region(entry, read, self.logarithmic) for entry in catalog["regions"])
        self._locator = Locator(catalog, project)

    @property
    def has_adjustment(self) -> bool:
        """Whether the atlas also holds wind adjusted to masts."""
        return any(len(region.levels("adjustment")) for region in self.regions)

    def frame(self, x: ArrayLike, y: ArrayLike) -> Frame:
        """A plane in ground metres for work around these places."""
        if not floats(x).size:
            return Frame()
        return self._locator.frame(float(floats(x).mean()), float(floats(y).mean()))

    def lonlat(self, x: float, y: float) -> tuple[float, float] | None:
        """A place's longitude and latitude in degrees; None off the Earth."""
        return self._locator.lonlat(float(x), float(y))

    def in_bounds(self, x: ArrayLike, y: ArrayLike) -> Bools:
        """Which places lie in some region's rectangle."""
        return np.asarray(np.any([region.in_bounds(floats(x), floats(y)) for region in self.regions], axis=0))

    def sample(self, variable: str, x: ArrayLike, y: ArrayLike, height_m: float | None = None) -> Floats:
        """A stored variable at the nearest cells, in the shape of the places; NaN where there is none."""
        x, y = np.broadcast_arrays(floats(x), floats(y))
        shape, x, y = x.shape, x.ravel(), y.ravel()
        values = np.full(len(x), np.nan)
        # fmin and fmax pass over a place that is NaN.
        box = [ends.reduce(axis, initial=np.nan) for ends in (np.fmin, np.fmax) for axis in (x, y)]
        for region in self.regions:
            if (found := region.band(variable, height_m)) and found[0].grid.meets(box):
                places = np.flatnonzero(np.isnan(values))
                values[places] = region.sample(variable, x[places], y[places], height_m)
        return values.reshape(shape)

    def density_ratio(self, x: ArrayLike, y: ArrayLike, height_m: float) -> Floats:
        """What turns ½ ρ A³ Γ(1 + 3/k) into the source's power density, with its air; 1 where unknown."""
        x, y = floats(x).ravel(), floats(y).ravel()
        ratio = np.full(len(x), np.nan)
        for region in self.regions:
            places = np.flatnonzero(np.isnan(ratio) & region.in_bounds(x, y))
            ratio[places] = region.density_ratio(x[places], y[places], height_m)
        return np.where(np.isfinite(ratio) & (ratio > 0), ratio, 1)

    def wind(
        self,
        x: ArrayLike,
        y: ArrayLike,
        height_m: ArrayLike,
        sectors: bool = True,
        *,
        adjusted: bool = False,
        shear_exponent: float | None = None,
        extrapolate: bool = False,
    ) -> Wind:
        """The wind of the nearest cells' grids, NaN outside the data. An error's path is its place's index.

        `extrapolate` reaches a little further from the data's heights, as logarithmic atlases always do.
        """
        x, y, height_m = (a.ravel() for a in np.broadcast_arrays(floats(x), floats(y), floats(height_m)))
        unresolved = np.ones(len(x), dtype=bool)
        parts = []
        for region, places in self._candidates(x, y, unresolved):
            try:
                part = region.wind(
                    x[places],
                    y[places],
                    height_m[places],
                    sectors=sectors,
                    adjusted=adjusted,
                    shear_exponent=shear_exponent,
                    extrapolate=extrapolate or self.logarithmic,
                )
            except InputError as error:
                if not error.path:
                    raise
                raise InputError(replace(error.notices[0], path=(int(places[int(error.path[0])]),))) from None
            if part.valid.any():
                parts.append((places, part))
                unresolved[places[part.valid]] = False
        wind = _merged(parts, len(x))
        if parts and self.catalog.get("directions_from") == "true_north":
            return replace(wind, north_deg=self.frame(x, y).true_north_deg)
        return wind

    def _candidates(self, x: Floats, y: Floats, unresolved: Bools) -> Iterator[tuple[Region, Ints]]:
        for region in self.regions:
            places = np.flatnonzero(unresolved & region.in_bounds(x, y))
            if len(places) and len(region.heights_m):
                yield region, places


def _merged(parts: list[tuple[Ints, Wind]], count: int) -> Wind:
    sector_counts = sorted({part.sectors for _, part in parts}) or [0]
    if len(sector_counts) > 1:
        raise MIXED_SECTORS.error(first=sector_counts[0], second=sector_counts[-1])
    arrays: dict[str, Any] = {name: np.full(count, np.nan) for name in _BY_PLACE}
    arrays |= {name: np.full((count, sector_counts[0]), np.nan) for name in _BY_SECTOR}
    for places, part in parts:
        for name, array in arrays.items():
            array[places[part.valid]] = getattr(part, name)[part.valid]
    notices = {notice.text(): notice for _, part in parts for notice in part.notices}
    return Wind(**arrays, notices=tuple(notices.values()))
