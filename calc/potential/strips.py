"""The cells with wind in some rows of a window, with what the rules and the yield need of them."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Floats, Ints, Singles
from calc.atlas.rasters import Raster, Sample, Window
from calc.atlas.region import Region
from calc.atlas.surface import land_share
from calc.atlas.wind import Wind
from calc.context import Context
from calc.energy.ruggedness import RUGGED_ABOVE_PCT, wind_is_modelled
from calc.errors import InputError
from calc.farm.climate import wind_at
from calc.physics import weibull
from calc.potential.rules import FORBIDDEN, HUB_SPEED, SEA, Rule
from calc.potential.windows import RegionWindow, StudyArea
from calc.study import Study

T = TypeVar("T")


def hub_wind(
    study: Study, context: Context, x: Floats, y: Floats, height_m: float, sectors: bool = False
) -> Wind:
    """`wind_at`, with an error about the height pointing at the potential's."""
    try:
        return wind_at(study, context, x, y, height_m, sectors)
    except InputError as error:
        if error.path and isinstance(error.path[0], int):
            raise InputError(replace(error.notices[0], path=("potential", "rotor_height"))) from None
        raise


class Strip:
    """Arrays have one value for each cell, in reading order; `index` is its place in the strip's rows.

    A strip caches what it last computed, so that the page redoes only what an edit changes.
    """

    def __init__(
        self, window: RegionWindow, rows: range, area: StudyArea, context: Context, land_only: bool
    ) -> None:
        """Finds the cells. The strip is of use only after `read_wind`."""
        self.window, self.rows, self._forbidden = window, rows, area.forbidden
        self._cache: dict[str, tuple[Hashable, Any]] = {}
        inside = (
            np.ones((len(rows), window.grid.width))
            if area.outline is None
            else window.covered(area.outline, rows)
        )
        self.index: Ints = np.flatnonzero(inside)
        if window.region:
            self.index = self.index[np.isfinite(self._read("weibull_k", window.region.heights_m[-1]))]
            self._drop_overlap(context)
        land = np.ones(len(self), np.float32)
        if context.atlas and len(self):
            land[:] = land_share(context.atlas, *self.centres(), window.grid.dx, window.grid.dy)
        cell_km2, self.left_out_sea_km2 = window.areas_km2(rows).ravel(), 0.0
        if land_only:
            self.left_out_sea_km2 = float((cell_km2 * inside.ravel())[self.index] @ (1 - land))
            self.index, land = self.index[land > 0], land[land > 0]
        self.inside = inside.ravel()[self.index].astype(np.float32) * (land if land_only else 1)
        self.area_km2 = cell_km2[self.index].astype(np.float32) * self.inside
        self.sea_share = np.zeros_like(land) if land_only else 1 - land
        self.has_wind = False

    def read_wind(self, study: Study, context: Context, height_m: float) -> None:
        """Drops the cells with no wind. It is a step of its own, which the page may have to repeat."""
        wind = hub_wind(study, context, *self.centres(), height_m)
        rix_pct = self._read("rix") if wind_is_modelled(study, context) else np.zeros(len(self))
        self.index, self.inside = self.index[wind.valid], self.inside[wind.valid]
        self.area_km2, self.sea_share = self.area_km2[wind.valid], self.sea_share[wind.valid]
        self.speed_m_s, self.weibull_a_m_s, self.weibull_k = (
            values[wind.valid].astype(np.float32)
            for values in (wind.speed_m_s, wind.weibull_a_m_s, wind.weibull_k)
        )
        self.steady, self.notices = wind.steady, wind.notices
        # The cells whose wind the atlas's model overrates.
        self.rugged: Ints = np.flatnonzero(rix_pct[wind.valid] > RUGGED_ABOVE_PCT)
        self.has_wind = True

    def __len__(self) -> int:
        return len(self.index)

    def cells(self) -> tuple[Ints, Ints]:
        """Each cell's row and column in the window."""
        row, column = np.divmod(self.index, self.window.grid.width)
        return row + self.rows.start, column

    def centres(self) -> tuple[Floats, Floats]:
        return self.window.centres(*self.cells())

    def cached(self, name: str, key: Hashable, compute: Callable[[], T]) -> T:
        """The value last computed under this name if its key is the same, else a new one."""
        if name not in self._cache or self._cache[name][0] != key:
            self._cache[name] = key, compute()
        return cast(T, self._cache[name][1])

    def values(self, variable: str) -> Singles:
        """A rule's variable; NaN where the atlas lacks it."""
        if variable == HUB_SPEED:
            return self.speed_m_s
        if variable == SEA:
            return self.sea_share
        read = self._forbidden_share if variable == FORBIDDEN else lambda: self._read(variable)
        return self.cached(f"values {variable}", None, lambda: read().astype(np.float32))

    def preload(self, variables: Iterable[str]) -> None:
        """Read the `values` of several variables together, so that the page fetches them in one round."""
        region = self.window.region
        unread = [variable for variable in variables if f"values {variable}" not in self._cache]
        bands = {variable: found for variable in unread if region and (found := region.band(variable))}
        if region and bands and len(self):
            for variable, values in zip(bands, self._read_bands(region, [*bands.values()]), strict=True):
                self._cache[f"values {variable}"] = None, values.astype(np.float32)
        for variable in unread:
            self.values(variable)

    def open_share(self, rule: Rule) -> Singles:
        return self.cached(
            f"rule {rule.variable}",
            rule,
            lambda: rule.open_share(self.values(rule.variable), self.window.cell_m),
        )

    def power_density_w_m2(self) -> Floats:
        if self.steady:
            return weibull.STANDARD_AIR_DENSITY_KG_M3 / 2 * self.speed_m_s.astype(float) ** 3
        return weibull.power_density(self.weibull_a_m_s, self.weibull_k)

    def as_rows(self, values: NDArray[Any], blank: float = np.nan) -> NDArray[Any]:
        """Values of the cells as [row, column], with `blank` elsewhere."""
        rows = np.full(len(self.rows) * self.window.grid.width, blank, dtype=values.dtype)
        rows[self.index] = values
        return rows.reshape(len(self.rows), -1)

    def _read(self, variable: str, height_m: float | None = None) -> Floats:
        region = self.window.region
        if region is None or not len(self) or (found := region.band(variable, height_m)) is None:
            return np.full(len(self), np.nan)
        return next(self._read_bands(region, [found]))

    def _read_bands(self, region: Region, bands: list[tuple[Raster, int]]) -> Iterator[Floats]:
        """In one request. Bands that are all on the window's own grid need no coordinates."""
        if any(raster.grid != self.window.source for raster, _ in bands):
            sample = Sample(region.read, [raster for raster, _ in bands], *self.centres())
            yield from (sample.values(*found) for found in bands)
            return
        row, column = self.cells()
        row, column = self.window.source_rows[row], self.window.source_columns[column]
        top, left = int(row[0]), int(column.min())
        box = left, top, int(column.max()) - left + 1, int(row[-1]) - top + 1
        pixels = region.read([Window(raster.path, *box) for raster, _ in bands])
        for (raster, band), stored in zip(bands, pixels, strict=True):
            yield raster.decode(stored[band][row - top, column - left], band)

    def _drop_overlap(self, context: Context) -> None:
        """Where regions overlap, a place counts once, in the first that has data there."""
        for earlier in context.atlas.regions if context.atlas else ():
            if earlier is self.window.region:
                return
            x, y = self.centres()
            if earlier.in_bounds(x, y).any():
                self.index = self.index[np.isnan(earlier.sample("weibull_k", x, y, earlier.heights_m[-1]))]

    def _forbidden_share(self) -> Floats:
        grid = self.window.grid
        north, south = (grid.north - row * grid.dy for row in (self.rows.start, self.rows.stop))
        share = np.zeros(len(self))
        for zone in self._forbidden:
            if zone[:, 1].min() < north and zone[:, 1].max() > south:
                share += self.window.covered(zone, self.rows).ravel()[self.index]
        return np.minimum(share, 1)
