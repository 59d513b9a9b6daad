"""The build's step for the regions' wind series."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from atlas_build.config.files import naming, read_bytes, setting_error
from atlas_build.config.patterns import require
from atlas_build.config.series import MAX_SERIES, SeriesConfig
from atlas_build.edition.staging import StagedEdition
from atlas_build.geo.projection import Projection, wgs84
from atlas_build.series.netcdf import LonLat, node_places, read_variables
from calc.errors import InputError
from calc.hourly.loading import is_netcdf
from calc.hourly.mean_year import MeanYear
from calc.hourly.published import packed
from calc.hourly.reading import SeriesChoices, read_wind
from calc.hourly.series import HourlySeries
from calc.hourly.sources import NetcdfSource, SeriesSource, TableSource
from calc.series.table import MAX_BYTES

# Our own choices: how far from its region a series may lie, and how finely the region is searched for the
# nodes that are nearest to some part of it.
_MAX_DISTANCE_KM = 100
_SAMPLES_PER_SIDE = 60


@dataclass(frozen=True)
class _SeriesPlace:
    """In the atlas's CRS, and for a NetCDF node in degrees too. A region's only series needs neither."""

    x: float | None = None
    y: float | None = None
    lonlat: LonLat | None = None


def add_series(edition: StagedEdition) -> list[str]:
    """Add them to an atlas whose regions are built, and return how each was read."""
    notes, projection = [], edition.projection
    for (key, config), region in zip(edition.config.regions.items(), edition.catalog["regions"], strict=True):
        try:
            for settings in _listed(config.series):
                files = [match.file for match in require(edition.folder, settings.file)]
                places = _places(settings, files[0], region, projection)
                abouts = [_publish(edition, region, settings, files, place) for place in places]
                count = f" The first of {len(places)} nodes." * (len(places) > 1)
                notes.append(f"{settings.file}: {abouts[0]}{count}")
            entries = region.get("series", ())
            if len(entries) > 1 and any(entry["x"] is None for entry in entries):
                raise setting_error((), "Give each of several series its X and Y.")
        except InputError as error:
            if error.file:
                raise
            raise edition.config.error(("regions", key, "series"), error.notices[0].text()) from None
    return notes


def _listed(series: str | SeriesConfig | tuple[str | SeriesConfig, ...] | None) -> list[SeriesConfig]:
    entries = series if isinstance(series, tuple) else () if series is None else (series,)
    return [SeriesConfig(file=one) if isinstance(one, str) else one for one in entries]


def _holds_netcdf(file: Path) -> bool:
    with file.open("rb") as stream:
        return is_netcdf(stream.read(4))


def _places(
    settings: SeriesConfig, file: Path, region: dict[str, Any], projection: Projection
) -> list[_SeriesPlace]:
    """The stated place; or each node of a NetCDF file that is the nearest to some part of the region."""
    degrees, (west, south, east, north) = wgs84(), region["bounds"]
    if settings.x is not None and settings.y is not None:
        x, y = np.array([settings.x]), np.array([settings.y])
        lon, lat = projection.transform(x, y, degrees)
    elif _holds_netcdf(file) and (found := node_places(file)):
        (lon, lat), (x, y) = found, degrees.transform(*found, projection)
    else:
        return [_SeriesPlace()]
    outside = np.hypot(x - np.clip(x, west, east), y - np.clip(y, south, north))
    near = np.flatnonzero(outside * projection.approximate_unit_m <= 1000 * _MAX_DISTANCE_KM)
    if not len(near):
        raise setting_error(
            (), f"The series of {file.name} lies over {_MAX_DISTANCE_KM} km from the region. Check its place."
        )
    chosen = {
        int(near[np.hypot(x[near] - at_x, y[near] - at_y).argmin()])
        for at_x in np.linspace(west, east, _SAMPLES_PER_SIDE)
        for at_y in np.linspace(south, north, _SAMPLES_PER_SIDE)
    }
    if len(chosen) > MAX_SERIES:
        advice = "Thin it out, or list the places that you want, each with its X and Y."
        raise setting_error((), f"{file.name} has over {MAX_SERIES} nodes in the region. {advice}")
    return [_SeriesPlace(float(x[i]), float(y[i]), (float(lon[i]), float(lat[i]))) for i in sorted(chosen)]


def _read(file: Path, settings: SeriesConfig, place: _SeriesPlace) -> HourlySeries:
    with naming(file):
        source: SeriesSource = (
            NetcdfSource(*read_variables(file, place.lonlat))
            if _holds_netcdf(file)
            else TableSource(read_bytes(file, MAX_BYTES), settings)
        )
        return read_wind(source, settings, SeriesChoices())


def _publish(
    edition: StagedEdition,
    region: dict[str, Any],
    settings: SeriesConfig,
    files: list[Path],
    place: _SeriesPlace,
) -> str:
    parts = [_read(file, settings, place) for file in files]
    for file, part in zip(files, parts, strict=True):
        for notice in part.notices:
            edition.warn(f"{file.name}: {notice.text()}")
    if parts[0].zone is None:
        edition.warn(f"{settings.file}: its clock is not stated, and is taken as UTC. Give `time_zone`.")
    hour, first = np.unique(np.concatenate([part.hour for part in parts]), return_index=True)
    speed_m_s = np.concatenate([part.values for part in parts])[first]
    series = HourlySeries(hour, speed_m_s, np.concatenate([part.direction_deg for part in parts])[first])
    if months := MeanYear.of(hour).thin_months:
        edition.warn(
            f"{settings.file}: covers little or none of {months} of the 12 months. Give a whole year."
        )
    content, entries = packed(series), region.setdefault("series", [])
    entries.append(
        {
            "path": edition.add_file("series/wind.series", content),
            "bytes": len(content),
            "start": str(np.datetime64(int(hour[0]), "h")),
            "x": place.x,
            "y": place.y,
            "title": settings.title,
            "measured": settings.measured,
        }
    )
    joined = f" Joined with {len(files) - 1} more files, up to {series.span[1]}." * (len(files) > 1)
    return parts[0].about.en + joined
