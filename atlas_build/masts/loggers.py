"""A station's files, read into one record in time order: in m/s, degrees, °C and UTC."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from atlas_build.config.files import naming, read_bytes, setting_error
from atlas_build.config.masts import Station
from atlas_build.config.patterns import require
from atlas_build.readers import formats
from atlas_build.readers.netcdf_series import read_series
from atlas_build.readers.text import open_source
from calc.arrays import Bools, Floats
from calc.errors import FileError, InputError, listing
from calc.series import clock, table, units
from calc.series.dates import Times, iso_text
from calc.series.record import Columns, read_columns, read_times, usual_step_s
from calc.series.table import normalise_name, read_table

# Our own choices: the shares of repeated stamps that mean a lost column, and how exactly a level must match.
_MAX_REPEATED_SHARE = 0.45
_MIN_REPEATED = 12
_LEVEL_TOLERANCE_M = 0.5
_AT_HEIGHT = " at "


@dataclass(frozen=True)
class LoggerData:
    """Readings by column, NaN where missing. `clock_s` is the stamp as written, `time_s` the step's start.

    `notes` say which column became what, and which were left out.
    """

    time_s: Times
    clock_s: Times
    utc_s: Times
    step_s: int
    readings: dict[str, Floats]
    all_columns: frozenset[str]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Part:
    """One file's readings as it stores them, each with the unit or the label that it states."""

    file: Path
    clock_s: Times
    utc_s: Times
    readings: dict[str, tuple[Floats, str | None]]
    about_time: str
    others: list[str]
    marks_ends: bool = False


def speed_heights(station: Station) -> dict[str, float]:
    """The height of each column of speeds or of their components."""
    pairs = station.speeds.items()
    return {name: height for height, one in pairs for name in ([one] if isinstance(one, str) else one)}


def sensor_columns(station: Station) -> list[str]:
    return [*speed_heights(station), *filter(None, (station.direction, station.temperature))]


def with_distinct_columns(station: Station) -> Station:
    """One NetCDF variable may serve several heights; each then goes by a name such as "WS at 50 m"."""
    names = [name for one in station.speeds.values() for name in ([one] if isinstance(one, str) else one)]

    def own(name: str, height: float) -> str:
        return f"{name}{_AT_HEIGHT}{height:g} m" if names.count(name) > 1 and station.is_netcdf else name

    speeds = {
        height: own(one, height) if isinstance(one, str) else (own(one[0], height), own(one[1], height))
        for height, one in station.speeds.items()
    }
    return replace(station, speeds=speeds)


def read_logger_data(station: Station, folder: Path, warnings: list[str]) -> LoggerData:
    """Read every file of a station. The order of day and month is settled over all of them together."""
    matches = (match for pattern in station.file for match in require(folder, pattern, ("file",)))
    files = list(dict.fromkeys(match.file for match in matches))
    if any(map(_is_netcdf, files)):
        parts = [_netcdf_part(file, station) for file in files]
    else:
        parts = _table_parts(files, station, warnings)
    for part in parts:
        _refuse_repeats(part)
    readings, notes = {}, [f"time from {parts[0].about_time}"]
    for name in dict.fromkeys(sensor_columns(station)):
        readings[name], note = _converted(name, parts, station, warnings)
        notes.append(note)
    if others := [f"“{name}”" for name in dict.fromkeys(name for part in parts for name in part.others)]:
        notes.append(f"left out {listing(others, 20)}")
    utc_s, first, repeat_of = np.unique(
        np.concatenate([part.utc_s for part in parts]), return_index=True, return_inverse=True
    )
    if (differs := _differs(list(readings.values()), first[repeat_of])).any():
        warnings.append(
            f"{differs.sum()} time stamps come again with other readings, first "
            f"{iso_text(utc_s[repeat_of[differs.argmax()]], 'm')} UTC; the first of each is kept. "
            "If the clock follows summer time, give `time_zone` by name."
        )
    with naming(files[0]):
        step_s = usual_step_s(utc_s)
    marks_ends = station.stamps == "end" or (station.stamps is None and parts[0].marks_ends)
    notes[0] += f", every {step_s / 60:g} min" + ", marking the end of each step" * marks_ends
    return LoggerData(
        time_s=utc_s - step_s * marks_ends,
        clock_s=np.concatenate([part.clock_s for part in parts])[first],
        utc_s=utc_s,
        step_s=step_s,
        readings={name: values[first] for name, values in readings.items()},
        all_columns=frozenset(name for part in parts for name in (*part.readings, *part.others)),
        notes=tuple(notes),
    )


def _is_netcdf(file: Path) -> bool:
    with open_source(file) as stream:
        start = stream.read(4)
    if start in (b"GRIB", b"CDF\x05"):
        formats.format_of(file)  # refuses it by its name
    return start in (b"CDF\x01", b"CDF\x02", b"\x89HDF")


def _netcdf_part(file: Path, station: Station) -> _Part:
    heights = speed_heights(station)
    wanted = {
        name: (name.partition(_AT_HEIGHT)[0], heights.get(name, station.top_m))
        for name in sensor_columns(station)
    }
    series = read_series(file, wanted, station.lon_lat)
    readings: dict[str, tuple[Floats, str | None]] = {}
    for name, reading in series.readings.items():
        if name in heights and abs((reading.height_m or heights[name]) - heights[name]) > _LEVEL_TOLERANCE_M:
            problem = f"{reading.variable!r} has no level at {heights[name]:g} m."
            raise FileError(file, f"{problem} The nearest is {reading.height_m:g} m: give that height.")
        words = units.SPEED_WORDS if name in heights else units.DIRECTION_WORDS
        unit = reading.unit if name == station.temperature else units.stated_unit(reading.unit, words)
        readings[name] = reading.values, unit
    place = " at {:.4f}° E, {:.4f}° N".format(*series.lon_lat) if series.lon_lat else ""
    return _Part(
        file, series.utc_s, series.utc_s, readings, f"“{series.time_name}”{place}, in UTC", series.others
    )


def _table_parts(files: list[Path], station: Station, warnings: list[str]) -> list[_Part]:
    names, tables = sensor_columns(station), []
    for file in files:
        with naming(file):
            found, _ = read_table(
                read_bytes(file, table.MAX_BYTES), {normalise_name(n) for n in names}.issubset
            )
            tables.append(read_columns(found, names, station.time))
        if short := tables[-1].short_lines:
            warnings.append(
                f"{file.name}: left out {len(short)} rows that are cut short, from line {short[0]}."
            )
    try:
        times = read_times(tables, station.date_order, station.time_zone)
    except InputError as error:
        which, notice = error.path[0], error.notices[0]
        if isinstance(which, int):
            raise FileError(files[which], notice.text(), notice.line) from None
        raise setting_error(error.path, notice.text()) from None
    clocks, utcs = (np.split(one, np.cumsum([len(own.lines) for own in tables])[:-1]) for one in times)
    return [_table_part(*each, station) for each in zip(files, tables, clocks, utcs, strict=True)]


def _table_part(file: Path, columns: Columns, clock_s: Times, utc_s: Times, station: Station) -> _Part:
    readings: dict[str, tuple[Floats, str | None]] = {}
    with naming(file):
        for name in speed_heights(station):
            readings[name] = columns.numbers(name), station.speed_unit or columns.speed_unit(name)
        if name := station.direction or "":
            readings[name] = columns.bearings(name), station.direction_unit or columns.direction_unit(name)
        if name := station.temperature or "":
            readings[name] = columns.numbers(name), columns.label(name)
    used = {normalise_name(name) for name in (*readings, *columns.time_titles)}
    zone = station.time_zone or clock.zone_in_header(columns.time_titles)
    zone = zone or ("UTC" if (clock_s == utc_s).all() else "the zone that each stamp gives")
    about_time = f"{' and '.join(f'“{title}”' for title in columns.time_titles)}, in {zone}"
    others = [name for name in columns.table.header if name and normalise_name(name) not in used]
    marks_ends = "time stamps indicate the end" in columns.table.preamble.lower()
    return _Part(file, clock_s, utc_s, readings, about_time, others, marks_ends)


def _converted(name: str, parts: list[_Part], station: Station, warnings: list[str]) -> tuple[Floats, str]:
    """A column of all files in the usual unit, and what it was read as."""
    stored = [part.readings[name] for part in parts]
    if height := speed_heights(station).get(name):
        role = f"{'speed' if station.speeds[height] == name else 'component'} at {height:g} m"
        found = [(values, station.speed_unit or unit) for values, unit in stored]
        own = [
            (values * units.SPEED_UNITS_M_S[unit or "m/s"], unit or "m/s (assumed)") for values, unit in found
        ]
    elif name == station.direction:
        role, by_range = (
            "direction",
            units.direction_unit_of(np.concatenate([values for values, _ in stored])),
        )
        found = [(values, station.direction_unit or unit) for values, unit in stored]
        if (
            by_range != "degrees"
            and any(unit in (None, "degrees") for _, unit in found)
            and not station.direction_unit
        ):
            warnings.append(
                f"the range of column {name!r} shows that it is in {by_range.replace('_', ' ')}, and it was "
                "read so. State `direction_unit` to settle this."
            )
            found = [(values, by_range) for values, _ in found]
        own = [
            (units.in_degrees(v, unit or "degrees"), (unit or "degrees").replace("_", " "))
            for v, unit in found
        ]
    else:
        role, own = "temperature", [units.in_celsius(values, label or "") for values, label in stored]
    note = f"{role} from “{name}”, in {' and '.join(dict.fromkeys(unit for _, unit in own))}"
    return np.concatenate([values for values, _ in own]), note


def _differs(columns: list[Floats], first: Times) -> Bools:
    """The rows whose readings are not those of the first row with their stamp. Downloads often overlap."""
    values = np.nan_to_num(np.array(columns), nan=-1)
    return np.asarray((values != values[:, first]).any(axis=0))


def _refuse_repeats(part: _Part) -> None:
    times, first, repeat_of = np.unique(part.utc_s, return_index=True, return_inverse=True)
    repeated = _differs([values for values, _ in part.readings.values()], first[repeat_of]).sum()
    if repeated > max(_MAX_REPEATED_SHARE * len(part.utc_s), _MIN_REPEATED):
        raise FileError(
            part.file,
            f"its {len(part.utc_s):,} rows have only {len(times):,} distinct times, from {part.about_time}. "
            "If the hour or the minute has its own column, name them all under `time`; if the rows are of "
            "several heights or stations, give each its own column or file.",
        )
