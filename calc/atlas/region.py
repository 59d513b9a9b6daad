"""One region of an atlas: its bands, and its wind at any height."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from calc.arrays import Bools, Floats, floats
from calc.atlas.rasters import Raster, Reader, Sample
from calc.atlas.wind import Wind, predominant_direction
from calc.errors import Message, Notice
from calc.physics import weibull, wind_profile

BELOW_LOWEST = Message(
    "below_lowest_height",
    en="{height} m is below the atlas's lowest height, where the terrain makes the wind too uncertain. "
    "Give {lowest} m or more.",
    es="{height} m queda por debajo de la menor altura del atlas, donde el terreno hace el viento demasiado "
    "incierto. Indique {lowest} m o más.",
)
NO_SHEAR = Message(
    "no_shear",
    en="The wind is known at {level} m only. Use that height, or give a roughness length or a shear exponent "
    "to reach {height} m.",
    es="El viento solo se conoce a {level} m. Use esa altura, o indique una longitud de rugosidad o un "
    "exponente de cizalladura para llegar a {height} m.",
)
ASSUMED_K = Message(
    "assumed_weibull_k",
    en="The atlas has mean speeds only; Weibull k = {k} is an assumption.",
    es="El atlas solo tiene velocidades medias; se supone una k de Weibull de {k}.",
)
EXTRAPOLATED = Message(
    "above_top_height",
    en="The wind above {top} m, the atlas's top height, is extrapolated.",
    es="El viento por encima de {top} m, la mayor altura del atlas, es una extrapolación.",
)
EXTRAPOLATED_DOWN = Message(
    "under_lowest_height",
    en="The wind below {lowest} m, the atlas's lowest height, is extrapolated.",
    es="El viento por debajo de {lowest} m, la menor altura del atlas, es una extrapolación.",
)
ASSUMED_SHEAR = Message(
    "assumed_shear",
    en="The atlas has wind at {level} m only, and no roughness. Other heights take a shear exponent of 1/7, "
    "as over open land. Give the site's own if you know it.",
    es="El atlas solo tiene datos de viento a {level} m, y ninguno de rugosidad. Para otras alturas se toma "
    "un exponente de cizalladura de 1/7, propio de terreno abierto. Indique el del lugar si lo conoce.",
)

# Our own limit: it lets a hub of 80 m use data at 100 m.
_LOWEST_SHARE = 0.76
# The usual exponent over open, level land, as in Manwell and others (2009).
_ASSUMED_SHEAR_EXPONENT = 1 / 7
_HEIGHT_TOLERANCE_M = 1e-6
# The roughness length of water in Troen and Petersen (1989).
_MIN_ROUGHNESS_M = 0.0002
_RAYLEIGH_K = 2.0


class Region:
    def __init__(self, entry: Mapping[str, Any], read: Reader, logarithmic: bool = False) -> None:
        self.entry = entry
        self.logarithmic = logarithmic
        self.id: str = entry["id"]
        self.read = read
        self.rasters = tuple(Raster.from_catalog(raster) for raster in entry["rasters"])
        self._bands = {
            (band.variable, raster.height_m, band.sector): (raster, index)
            for raster in self.rasters
            for index, band in enumerate(raster.bands)
        }
        self.sectors = max((sector or 0 for name, _, sector in self._bands if name == "frequency"), default=0)
        self.heights_m = self.levels("weibull_k")

    def band(
        self, variable: str, height_m: float | None = None, sector: int | None = None
    ) -> tuple[Raster, int] | None:
        """The raster that holds a variable, and its band from 0."""
        return self._bands.get((variable, height_m, sector))

    def levels(self, variable: str, sector: int | None = None) -> Floats:
        """The heights at which the region has a variable, rising."""
        return floats(sorted(h for name, h, s in self._bands if (name, s) == (variable, sector) and h))

    def sample(self, variable: str, x: Floats, y: Floats, height_m: float | None = None) -> Floats:
        found = self.band(variable, height_m)
        if found is None:
            return np.full(len(x), np.nan)
        return Sample(self.read, [found[0]], x, y).values(*found)

    def in_bounds(self, x: Floats, y: Floats) -> Bools:
        """Which places lie in the region's rectangle. They may still have no data."""
        west, south, east, north = self.entry["bounds"]
        return np.asarray((x >= west) & (x <= east) & (y >= south) & (y <= north))

    def wind(
        self,
        x: Floats,
        y: Floats,
        height_m: Floats,
        *,
        sectors: bool = True,
        adjusted: bool = False,
        shear_exponent: float | None = None,
        extrapolate: bool = False,
    ) -> Wind:
        """The wind of the nearest cells. An error's path is the index of its place."""
        cells = _RegionSample(self, x, y, height_m, sectors, adjusted)
        speed, k = cells.speed_and_k(cells.levels)
        known = np.isfinite(speed + k)
        speed = np.where(known, speed, np.nan)
        lowest_m = self.lowest_height_m(extrapolate)
        if (low := known & (height_m < lowest_m - _HEIGHT_TOLERANCE_M)).any():
            place = int(low.argmax())
            raise BELOW_LOWEST.error((place,), height=height_m[place], lowest=lowest_m)
        frequency, sector_a, sector_k = cells.rose(speed, k)
        direction = predominant_direction(frequency) if frequency.shape[1] else cells.direction()
        wind = Wind(speed, weibull.scale(speed, k), k, direction, frequency, sector_a, sector_k)
        notices = self._notices(height_m[known])
        if len(self.heights_m) == 1:
            level = self.heights_m[0]
            ratio = self._shear_ratio(x, y, height_m, known, shear_exponent)
            if (missing := np.isnan(ratio)).any():
                if not extrapolate:
                    raise NO_SHEAR.error((int(missing.argmax()),), level=level, height=height_m[missing][0])
                ratio[missing] = wind_profile.power_law(level, height_m[missing], _ASSUMED_SHEAR_EXPONENT)
                notices = (*self._notices(np.full(1, level)), ASSUMED_SHEAR.notice(level=level))
            wind = wind.scaled(ratio)
        return replace(
            wind, notices=notices, data_height_m=wind_profile.nearest_level(self.heights_m, height_m)
        )

    def lowest_height_m(self, extrapolate: bool) -> float:
        """The least height at which `wind` answers."""
        lowest_m = float(self.heights_m[0])
        return min(float(np.ceil(_LOWEST_SHARE * lowest_m)), lowest_m) if extrapolate else lowest_m

    def density_ratio(self, x: Floats, y: Floats, height_m: float) -> Floats:
        """The source's power density over that of its Weibull distribution; NaN where unknown."""
        hubs = np.full(len(x), height_m)
        levels = _bracketing_levels(self.levels("power_density"), floats([height_m]))
        if not len(levels):
            return np.full(len(x), np.nan)
        stored, a, k = (
            floats([self.sample(name, x, y, level) for level in levels])
            for name in ("power_density", "weibull_a", "weibull_k")
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            return wind_profile.linear(levels, stored / weibull.power_density(a, k), hubs)

    def _shear_ratio(
        self, x: Floats, y: Floats, height_m: Floats, known: Bools, exponent: float | None
    ) -> Floats:
        """From the only level to each height; NaN where nothing says how."""
        level = self.heights_m[0]
        moved = known & (np.abs(height_m - level) > _HEIGHT_TOLERANCE_M)
        if not moved.any():
            return np.ones(len(x))
        exponent = self.entry.get("shear_exponent") if exponent is None else exponent
        if exponent is not None:
            return wind_profile.power_law(level, height_m, exponent)
        roughness = self.sample("roughness", x, y)
        roughness[np.isnan(roughness)] = self.entry.get("roughness_m") or np.nan
        # WAsP maps give water a roughness of 0.
        return np.where(
            moved, wind_profile.log_law(level, height_m, np.maximum(roughness, _MIN_ROUGHNESS_M)), 1
        )

    def _notices(self, height_m: Floats) -> tuple[Notice, ...]:
        notices = []
        if len(height_m) and self.entry.get("assumed_weibull_k"):
            notices.append(ASSUMED_K.notice(k=self.entry["assumed_weibull_k"]))
        if (height_m > self.heights_m[-1] + _HEIGHT_TOLERANCE_M).any():
            notices.append(EXTRAPOLATED.notice(top=self.heights_m[-1]))
        if (height_m < self.heights_m[0] - _HEIGHT_TOLERANCE_M).any():
            notices.append(EXTRAPOLATED_DOWN.notice(lowest=self.heights_m[0]))
        return tuple(notices)


def _bracketing_levels(levels: Floats, height_m: Floats) -> Floats:
    """The levels that bracket these heights; all of them above the top, and two below the lowest."""
    if not len(levels) or height_m.max() > levels[-1]:
        return levels
    first = max(int(np.searchsorted(levels, height_m.min(), side="right")) - 1, 0)
    last = max(int(np.searchsorted(levels, height_m.max())), int(height_m.min() < levels[0]))
    return levels[first : last + 1]


class _RegionSample:
    """A region's pixels at some places, interpolated to their heights."""

    def __init__(
        self, region: Region, x: Floats, y: Floats, height_m: Floats, sectors: bool, adjusted: bool
    ) -> None:
        self.region = region
        self.adjusted = adjusted
        self.height_m = height_m
        self.interpolate = wind_profile.log_linear if region.logarithmic else wind_profile.linear
        self.levels = _bracketing_levels(region.heights_m, height_m)
        self.rose_levels = (
            _bracketing_levels(region.levels("frequency", 1), height_m) if sectors else np.empty(0)
        )
        wanted = [
            region.band(variable, level, sector)
            for variable in ("wind_speed", "weibull_a", "weibull_k", "frequency")
            for levels, sector in ((self.levels, None), (self.rose_levels, 1))
            for level in levels
        ]
        self.x, self.y = x, y
        self.sample = Sample(region.read, [found[0] for found in wanted if found], x, y)

    def stack(self, variable: str, levels: Floats, by_sector: bool) -> Floats:
        """[level, place], or [level, place, sector]."""

        def values(level: float, sector: int | None) -> Floats:
            found = self.region.band(variable, level, sector)
            return self.sample.values(*found) if found else np.full(len(self.x), np.nan)

        if not by_sector:
            return np.stack([values(level, None) for level in levels])
        sectors = range(1, self.region.sectors + 1)
        return np.stack([np.stack([values(level, s) for s in sectors], axis=-1) for level in levels])

    def speed_and_k(self, levels: Floats, by_sector: bool = False) -> tuple[Floats, Floats]:
        k = self.stack("weibull_k", levels, by_sector)
        # A sector that never blows may come with k = 0.
        k[k <= 0] = _RAYLEIGH_K
        speeds = self.stack("wind_speed", levels, by_sector)
        for index, level in enumerate(levels):
            found = self.region.band("wind_speed", level, 1 if by_sector else None)
            # A derived speed is rounded for display; A keeps the source's digits.
            if found is None or (found[0].bands[found[1]].derived and self._has_source_a(level, by_sector)):
                speeds[index] = weibull.mean_speed(
                    self.stack("weibull_a", levels[[index]], by_sector)[0], k[index]
                )
            if self.adjusted:
                ratio = np.nan_to_num(self.region.sample("adjustment", self.x, self.y, level), nan=1)
                speeds[index] *= ratio[:, None] if by_sector else ratio
        profile = wind_profile.log_speed if self.region.logarithmic else wind_profile.speed
        speed = profile(levels, speeds, self.height_m)
        if not self.region.logarithmic and (low := self.height_m < levels[0] - _HEIGHT_TOLERANCE_M).any():
            speed[low] = wind_profile.log_speed(levels, speeds[:, low], self.height_m[low])
        return speed, self.interpolate(levels, k, self.height_m)

    def _has_source_a(self, level: float, by_sector: bool) -> bool:
        found = self.region.band("weibull_a", level, 1 if by_sector else None)
        return found is not None and not found[0].bands[found[1]].derived

    def rose(self, speed: Floats, k: Floats) -> tuple[Floats, Floats, Floats]:
        """Frequency, A and k by [place, sector]."""
        levels = self.rose_levels
        if not len(levels):
            return (np.empty((len(speed), 0)),) * 3
        shares = self.stack("frequency", levels, by_sector=True)
        with np.errstate(invalid="ignore", divide="ignore"):
            frequency = self.interpolate(levels, shares / shares.sum(axis=-1, keepdims=True), self.height_m)
            sector_speed, sector_k = self.speed_and_k(levels, by_sector=True)
            if not np.array_equal(levels, self.levels):
                # Sectors known at other heights than the mean speed are scaled to match it.
                sector_speed *= (speed / (frequency * sector_speed).sum(axis=-1))[:, None]
        sector_speed = np.where(np.isnan(sector_speed), speed[:, None], sector_speed)
        sector_k = np.where(np.isnan(sector_k), k[:, None], sector_k)
        return frequency, weibull.scale(sector_speed, sector_k), sector_k

    def direction(self) -> Floats:
        """The direction layer at the nearest height."""
        levels = _bracketing_levels(self.region.levels("direction"), self.height_m)
        if not len(levels):
            return self.region.sample("direction", self.x, self.y)
        values = floats([self.region.sample("direction", self.x, self.y, level) for level in levels])
        return floats(values[np.abs(levels[:, None] - self.height_m).argmin(axis=0), np.arange(len(self.x))])
