"""A model's .lib files and masts: where they lie, and how well the masts predict one another."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from atlas_build.config.files import naming, read_bytes
from atlas_build.config.model import (
    MAX_HEIGHT_M,
    MAX_SECTORS,
    MIN_HEIGHT_M,
    MIN_SECTORS,
    ClimateConfig,
    ModelConfig,
)
from atlas_build.config.patterns import find, why_no_match
from atlas_build.flow.climates import PlacedClimate, SectorWeibull, from_lib, from_mast, local_wind
from atlas_build.flow.ground import FlowGround
from atlas_build.flow.site_effects import site_effects
from atlas_build.geo.projection import Projection, wgs84
from calc.arrays import floats
from calc.energy.ruggedness import RUGGED_ABOVE_PCT
from calc.files.lib import GeneralisedClimate, is_lib, read_lib
from calc.files.tab import read_tab
from calc.parsing.text import MAX_BYTES

FAR_M = 50_000
"""Our own choice: a climate from further away than this says little about a place."""


@dataclass(frozen=True)
class ReferenceClimate:
    """A .lib, or a mast's wind at `height_m`. `distance_m` is from the area, and None if that is unknown."""

    name: str
    x: float
    y: float
    distance_m: float | None
    wind: GeneralisedClimate | SectorWeibull
    height_m: float | None = None


@dataclass(frozen=True)
class MastCheck:
    """A mast's mean speed, as measured and as predicted from all other climates."""

    name: str
    height_m: float
    measured_m_s: float
    predicted_m_s: float
    rix_pct: float

    @property
    def error_pct(self) -> float:
        return 100 * (self.predicted_m_s / self.measured_m_s - 1)


def read_stations(config: ModelConfig, projection: Projection) -> list[ReferenceClimate]:
    stations = []
    for index, given in enumerate(config.climate):
        entry = ClimateConfig(file=given) if isinstance(given, str) else given
        if not (matches := find(config.file.parent, entry.file)):
            raise config.error(("climate", index), why_no_match(config.file.parent, entry.file))
        stations += [_station(config, index, entry, match.file, projection) for match in matches]
    if len(stations) > 1 and (lost := [one.name for one in stations if one.distance_m is None]):
        text = f"“{lost[0]}” does not say where it is from. To blend several, write {{file: …, X: …, Y: …}}."
        raise config.error(("climate",), text)
    return stations


def _station(
    config: ModelConfig, index: int, entry: ClimateConfig, file: Path, crs: Projection
) -> ReferenceClimate:
    data, key = read_bytes(file, MAX_BYTES), ("climate", index)
    west, south, east, north = config.bounds

    def distance_m(x: float, y: float) -> float:
        return math.hypot(max(west - x, 0, x - east), max(south - y, 0, y - north))

    if file.suffix.lower() == ".lib" or is_lib(data):
        with naming(file):
            lib = read_lib(data)
        if entry.x is not None and entry.y is not None:
            return ReferenceClimate(file.name, entry.x, entry.y, distance_m(entry.x, entry.y), lib)
        if lib.lon_lat is None:
            return ReferenceClimate(file.name, west, south, None, lib)
        (x,), (y,) = wgs84().transform(floats(lib.lon_lat[:1]), floats(lib.lon_lat[1:]), crs)
        # The other side of the Earth has no place in a local CRS.
        x, y = (float(x), float(y)) if math.isfinite(x + y) else (west + 1e7, south)
        return ReferenceClimate(file.name, x, y, distance_m(x, y), lib)
    with naming(file):
        tab = read_tab(data, entry.height_m)
    if entry.x is None or entry.y is None:
        text = f"A mast needs its exact place in {crs.label}: write {{file: {entry.file}, X: …, Y: …}}."
        raise config.error(key, text)
    if (away_m := distance_m(entry.x, entry.y)) > 2 * FAR_M:
        swapped = " They seem to be swapped." * (distance_m(entry.y, entry.x) < FAR_M)
        text = f"This mast is {away_m / 1000:,.0f} km from the area. Give X and Y in {crs.label}.{swapped}"
        raise config.error(key, text)
    if not MIN_HEIGHT_M <= tab.height_m <= MAX_HEIGHT_M:
        text = (
            f"“{file.name}” is at {tab.height_m:g} m. Give `height_m`, from {MIN_HEIGHT_M} to {MAX_HEIGHT_M}."
        )
        raise config.error(key, text)
    wind = SectorWeibull(floats(tab.frequency), floats(tab.weibull_a_m_s or 0), floats(tab.weibull_k or 2))
    return ReferenceClimate(file.name, entry.x, entry.y, away_m, wind, tab.height_m)


def sector_count(config: ModelConfig, stations: list[ReferenceClimate]) -> int:
    own = int(stations[0].wind.frequency.shape[-1])
    return config.sectors or (12 if own < MIN_SECTORS else min(own, MAX_SECTORS))


def station_warnings(config: ModelConfig, stations: list[ReferenceClimate]) -> list[str]:
    warnings = []
    for one in stations:
        if one.distance_m is None:
            warnings.append(f"“{one.name}” does not say where it is from. Make sure that it is of this area.")
        elif one.distance_m > FAR_M:
            warnings.append(
                f"The climate “{one.name}” is from far away: {one.distance_m / 1000:,.0f} km from the area. "
                "Treat the result as a trial. The Global Wind Atlas gives a .lib for any place."
            )
        if isinstance(one.wind, GeneralisedClimate):
            low, high = one.wind.heights_m[[0, -1]]
            if beyond := [height for height in config.heights_m if not low <= height <= high]:
                text = f"“{one.name}” goes from {low:g} to {high:g} m, so {beyond[0]:g} m is extrapolated."
                warnings.append(text)
    west, south, east, north = config.bounds
    corners = [(x, y) for x in (west, (west + east) / 2, east) for y in (south, (south + north) / 2, north)]
    farthest_m = max(min(math.hypot(x - one.x, y - one.y) for one in stations) for x, y in corners)
    if not warnings and farthest_m > 2 * FAR_M:
        warnings.append(
            f"Parts of the area are {farthest_m / 1000:,.0f} km from the nearest climate. Add a .lib there."
        )
    return warnings


def generalise(
    config: ModelConfig, stations: list[ReferenceClimate], ground: FlowGround, latitude_deg: float
) -> tuple[list[PlacedClimate], list[MastCheck], list[str]]:
    """The climates, each mast as the others predict it, and warnings."""
    climates, masts, warnings = [], {}, []
    for index, one in enumerate(stations):
        if isinstance(one.wind, GeneralisedClimate):
            climates.append(from_lib(one.wind, one.x, one.y, ground.heights_m, ground.sectors))
            continue
        x, y, height_m = floats([one.x]), floats([one.y]), one.height_m or 0
        if np.isnan(ground.elevation.nearest(x, y)[0]):
            text = f"There is no terrain at the mast “{one.name}”. Check its X and Y, or add terrain there."
            raise config.error(("climate",), text)
        effects = site_effects(ground, x, y)
        masts[index] = effects, height_m, float(one.wind.mean_speed())
        climates.append(from_mast(one.wind, height_m, effects, latitude_deg))
        if effects.rix_pct[0] > RUGGED_ABOVE_PCT:
            warnings.append(
                f"The mast “{one.name}” stands in rugged terrain (RIX {effects.rix_pct[0]:.0f}%). The model "
                "overrates its speed-up, so the wind on gentler ground may come out too low."
            )
    checks = []
    for index, (effects, height_m, measured) in masts.items():
        if others := climates[:index] + climates[index + 1 :]:
            predicted = float(local_wind(others, effects, ground.heights_m.index(height_m)).mean_speed()[0])
            figures = (round(value, 2) for value in (measured, predicted, float(effects.rix_pct[0])))
            checks.append(MastCheck(stations[index].name, height_m, *figures))
    return climates, checks, warnings
