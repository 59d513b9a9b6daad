"""The masts file, and the `masts` key of atlas.yml."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from atlas_build.config.checks import check_place
from atlas_build.config.files import load_settings, setting_error
from calc.errors import InputError
from calc.errors import Path as KeyPath
from calc.parsing.fields import dump, setting
from calc.series.dates import DateOrder

Method = Literal["linear", "variance_ratio", "neural_network", "support_vector"]

MAX_STATIONS = 1000
HEIGHT_RANGE_M = (1, 500)


@dataclass(frozen=True, kw_only=True)
class ExcludedPeriod:
    """Time to leave out, on the logger's clock. The start is included and the stop is not."""

    start: str = setting("Start")
    stop: str = setting("Stop")
    sensor: str = setting("Column, or the start of several columns' names", default="all")
    reason: str = setting("Reason", default="")


@dataclass(frozen=True, kw_only=True)
class Station:
    """A mast, a weather station or a node of a reanalysis."""

    name: str = setting("Name")
    file: tuple[str, ...] = setting("Logger files")
    x: float | None = setting("X", key="X", default=None)
    y: float | None = setting("Y", key="Y", default=None)
    speeds: dict[float, str | tuple[str, str]] = setting("Column of speeds at each height", max_items=50)
    direction: str | None = setting("Column of directions", default=None)
    temperature: str | None = setting("Column of air temperature, in °C", default=None)
    time: tuple[str, ...] = setting("Columns of date and time", default=(), max_items=6)
    date_order: DateOrder | None = setting("Order of day, month and year", default=None)
    time_zone: str | None = setting("Time zone of the logger's clock", default=None)
    stamps: Literal["start", "end"] | None = setting("What a time stamp marks of its step", default=None)
    speed_unit: Literal["m/s", "km/h", "knots", "mph", "0.1 m/s", "cm/s", "ft/s"] | None = setting(
        "Unit of speed", default=None
    )
    direction_unit: Literal["degrees", "tens_of_degrees", "radians"] | None = setting(
        "Unit of direction", default=None
    )
    latitude_deg: float | None = setting(
        "Latitude of the node to read, in a NetCDF file of several", default=None, minimum=-90, maximum=90
    )
    longitude_deg: float | None = setting("Its longitude", default=None, minimum=-180, maximum=360)
    exclude: tuple[ExcludedPeriod, ...] | str = setting("Periods to leave out, or a file of them", default=())
    unchanged_since: str | None = setting("Date of the last move or change", default=None)
    certified: bool = setting("Has an installation certificate", default=False)
    representative: bool = setting("Stands on a representative site", default=True)

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise setting_error(("name",), "The name is empty. Give the station one.")
        if not self.file:
            raise setting_error(("file",), "The list is empty. Name a logger file.")
        if not self.speeds:
            raise setting_error(("speeds",), "Map at least one height to its column, as in {80: Spd80m}.")
        lowest, highest = HEIGHT_RANGE_M
        if not all(lowest <= height <= highest for height in self.speeds):
            raise setting_error(
                ("speeds",), f"A height is out of range. Give metres, from {lowest} to {highest}."
            )
        if len(set(self.speeds.values())) < len(self.speeds) and not self.is_netcdf:
            raise setting_error(("speeds",), "Two heights name the same column. Give each its own.")
        check_place(self.x, self.y)
        if (self.latitude_deg is None) != (self.longitude_deg is None):
            raise setting_error(("latitude_deg",), "Give both latitude_deg and longitude_deg, or neither.")

    @property
    def is_netcdf(self) -> bool:
        return all(name.lower().endswith((".nc", ".nc4")) for name in self.file)

    @property
    def lon_lat(self) -> tuple[float, float] | None:
        if self.longitude_deg is None or self.latitude_deg is None:
            return None
        return self.longitude_deg, self.latitude_deg

    @property
    def top_m(self) -> float:
        return max(self.speeds)


@dataclass(frozen=True, kw_only=True)
class Masts:
    """The content of a masts file."""

    format_version: int = setting("Format version", default=1, minimum=1, maximum=1)
    stations: tuple[Station, ...] = setting("Stations", default=(), max_items=MAX_STATIONS)
    methods: tuple[Method, ...] = setting(
        "Long-term methods to choose from",
        default=("linear", "variance_ratio", "neural_network", "support_vector"),
    )
    seed: int = setting("Seed of the learned methods", default=0, minimum=0, maximum=2**31)
    sectors: int = setting("Direction sectors", default=12, minimum=4, maximum=36)
    synthetic: bool = setting("The series are made up", default=False)

    def __post_init__(self) -> None:
        if not self.methods:
            raise setting_error(
                ("methods",), "The list is empty. Name a method, or leave the key out to try all."
            )
        seen = set()
        for index, station in enumerate(self.stations):
            if station.name.casefold() in seen:
                raise setting_error(
                    ("stations", index, "name"), "Another station has this name. Give each its own."
                )
            seen.add(station.name.casefold())


@dataclass(frozen=True, kw_only=True)
class MastsConfig(Masts):
    """In atlas.yml: a masts file or the same keys in place, and whether to publish the adjusted wind."""

    file: str | None = setting("Masts file", default=None)
    adjust: bool = setting("Publish the wind adjusted to the masts", default=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.file is None and not self.stations:
            raise setting_error((), "Name a masts file under `file`, or list `stations` here.")
        if self.file is not None and dump(self).keys() - {"file", "adjust"}:
            raise setting_error(
                ("file",), "Beside `file`, only `adjust` counts. Move the other keys into that file."
            )


@dataclass(frozen=True)
class MastsFile:
    """Masts, and where they are written, for paths and for messages."""

    masts: Masts
    file: Path
    lines: dict[KeyPath, int]
    under: tuple[str, ...] = ()

    def locate(self, error: InputError, *path: str | int) -> InputError:
        """An error with this file, line and key, unless it already names a file of its own."""
        return error if error.file else error.under(*self.under, *path).in_file(self.file, self.lines)


def load_masts(file: Path) -> MastsFile:
    """Read and check a masts file."""
    masts, lines = load_settings(Masts, file)
    source = MastsFile(masts, file, lines)
    if not masts.stations:
        raise source.locate(
            setting_error(("stations",), "There are no stations. List them under `stations`.")
        )
    return source
