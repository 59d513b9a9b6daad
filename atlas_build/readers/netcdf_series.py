"""Time series in NetCDF, as ERA5 and the New European Wind Atlas write them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from atlas_build.readers import netcdf
from atlas_build.readers.netcdf import Dataset, NetcdfVariable
from calc.arrays import Floats
from calc.errors import FileError, excerpt, listing, nearest
from calc.series.dates import DAY_S, HOUR_S, Times, parse_offset

MAX_STEPS = 5_000_000

_STEPS_S = {"nanosecond": 1e-9, "microsecond": 1e-6, "millisecond": 1e-3, "second": 1, "minute": 60}
_STEPS_S |= {"hour": HOUR_S, "day": DAY_S}
_SINCE = re.compile(
    r"([a-z]+?)s? since (\d{1,4})-(\d\d?)-(\d\d?)(?:[ t]+(\d\d?)(?::(\d\d?))?(?::(\d\d?)(?:\.\d*)?)?)?(.*)"
)
_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")
_YEARS_S = (-70 * 365.25 * DAY_S, 131 * 365.25 * DAY_S)
_MAX_NODE_DISTANCE_DEG = 1.0


@dataclass(frozen=True)
class NetcdfReading:
    """`height_m` is the level that was taken, if the variable has levels."""

    variable: str
    values: Floats
    unit: str
    height_m: float | None


@dataclass(frozen=True)
class NetcdfSeries:
    """`lon_lat` is the place of the node that was read, if the file gives it."""

    utc_s: Times
    time_name: str
    readings: dict[str, NetcdfReading]
    lon_lat: tuple[float, float] | None
    others: list[str]


def read_series(
    file: Path, wanted: Mapping[str, tuple[str, float]], lon_lat: tuple[float, float] | None = None
) -> NetcdfSeries:
    """Some variables over time, each at its level nearest to a height, at the node nearest to a place.

    Args:
        wanted: By any key, a variable's name and a height.
    """
    with netcdf.open_netcdf(file) as dataset:
        time = dataset.find(netcdf.TIME_NAMES, "time")
        if time is None or len(time.sizes) != 1:
            raise FileError(file, "has no variable `time`, so it is no series. Name a file with one.")
        node, place = _node(dataset, lon_lat)
        readings = {key: _reading(dataset, time, node, *one) for key, one in wanted.items()}
        used = {reading.variable for reading in readings.values()} | {time.name}
        others = [name for name in _series_names(dataset, time) if name not in used]
        return NetcdfSeries(_utc_s(time), time.name, readings, place, others)


def _series_names(dataset: Dataset, time: NetcdfVariable) -> list[str]:
    return [
        n for n, one in dataset.variables.items() if time.sizes.keys() <= one.sizes.keys() and n != time.name
    ]


def _utc_s(time: NetcdfVariable) -> Times:
    found = _SINCE.fullmatch(time.text("units").lower())
    calendar = time.text("calendar").lower()
    offset_s = parse_offset(re.sub(r"^\s*(?=\d)", "+", found[8]) or "Z") if found else None
    if not found or found[1] not in _STEPS_S or offset_s is None or calendar not in _CALENDARS:
        stated = excerpt(f"{time.text('units')} {calendar}".strip())
        advice = "Export it in the standard calendar, as in “hours since 1970-01-01”."
        raise FileError(time.file, f"the unit of its time, “{stated}”, is not read. {advice}")
    if sum(time.sizes.values()) > MAX_STEPS:
        raise FileError(time.file, f"has more than {MAX_STEPS:,} times. Split it.")
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups()[1:7])
    days = (
        np.datetime64((year - 1970) * 12 + month - 1, "M").astype("datetime64[D]").astype(np.int64) + day - 1
    )
    # The standard calendar is the Julian before 1582, which in year 1 was two days ahead.
    days -= 2 * (year <= 1 and calendar != "proleptic_gregorian")
    seconds = time.read() * _STEPS_S[found[1]] + (
        days * DAY_S + hour * HOUR_S + minute * 60 + second - offset_s
    )
    if not len(seconds) or not ((seconds > _YEARS_S[0]) & (seconds < _YEARS_S[1])).all():
        raise FileError(
            time.file, "some of its times are missing, or not between 1900 and 2100. Export it again."
        )
    return np.asarray(np.rint(seconds), np.int64)


def nodes(dataset: Dataset) -> tuple[Floats, Floats, dict[str, int]] | None:
    """The longitude and latitude of each node and their dimensions, if the file gives them."""
    (lon, lat), time = dataset.lon_lat(), dataset.find(netcdf.TIME_NAMES, "time")
    if lon is None or lat is None:
        return None
    sizes = {
        name: size for name, size in (lat.sizes | lon.sizes).items() if not time or name not in time.sizes
    }
    lons, lats = netcdf.places(lon, lat, tuple(sizes))
    return (lons + 180) % 360 - 180, lats, sizes


def _node(
    dataset: Dataset, wanted: tuple[float, float] | None
) -> tuple[dict[str, int], tuple[float, float] | None]:
    """The indexes of the node to read, and its place."""
    if (found := nodes(dataset)) is None:
        return {}, None
    lons, lats, sizes = found
    extent = f"from {lons.min():g}° to {lons.max():g}° east and from {lats.min():g}° to {lats.max():g}° north"
    index = 0
    if wanted:
        across = ((lons - wanted[0] + 180) % 360 - 180) * np.cos(np.radians(wanted[1]))
        index = int((distances := np.hypot(across, lats - wanted[1])).argmin())
        if distances[index] > _MAX_NODE_DISTANCE_DEG:
            raise FileError(dataset.file, f"its nodes lie {extent}, far from the place given. Check that.")
    elif len(lons) > 1:
        problem = f"has {len(lons):,} nodes, {extent}."
        raise FileError(dataset.file, f"{problem} Pick one with `latitude_deg` and `longitude_deg`.")
    indexes = np.unravel_index(index, tuple(sizes.values()))
    return dict(zip(sizes, map(int, indexes), strict=True)), (float(lons[index]), float(lats[index]))


def _reading(
    dataset: Dataset, time: NetcdfVariable, node: dict[str, int], name: str, height_m: float
) -> NetcdfReading:
    names = _series_names(dataset, time)
    variable = dataset.variables.get(name) or dataset.find((name.lower(),))
    if variable is None or variable.name not in names:
        problem = f"there is no series {name!r}. Did you mean {nearest(name, names)!r}?"
        raise FileError(dataset.file, f"{problem} The series are: {listing(names, 40)}.")
    chosen, level_m = dict(node), None
    versions: list[dict[str, int]] = [{}]
    for dimension, size in variable.sizes.items():
        axis = dataset.variables.get(dimension)
        if dimension in node or dimension in time.sizes:
            continue
        if dimension.lower() in netcdf.HEIGHT_NAMES and axis and axis.sizes == {dimension: size} and size:
            chosen[dimension] = int(np.nan_to_num(np.abs(axis.read() - height_m), nan=np.inf).argmin())
            level_m = float(axis.read()[chosen[dimension]])
        elif dimension == "expver" and size:
            # ERA5's final and preliminary data, which fill each other's gaps.
            versions = [{dimension: index} for index in range(min(size, 5))]
        elif size == 1:
            chosen[dimension] = 0
        else:
            raise FileError(
                dataset.file, f"{name!r} also varies with {dimension!r}. Export one value of that."
            )
    values = variable.read(chosen | versions[0])
    for version in versions[1:]:
        values = np.where(np.isnan(values), variable.read(chosen | version), values)
    return NetcdfReading(variable.name, values, variable.text("units"), level_m)
