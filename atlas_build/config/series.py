"""The key `series` of a region: wind by the hour."""

from dataclasses import dataclass

from atlas_build.config.checks import check_place
from calc.parsing.fields import setting
from calc.study.hourly import WindFile

MAX_SERIES = 500


@dataclass(frozen=True, kw_only=True)
class SeriesConfig(WindFile):
    """`file` may hold *, for a series in several files. A NetCDF file knows its own places."""

    title: str = setting("Name of the source, such as ERA5", default="")
    x: float | None = setting("X", key="X", default=None)
    y: float | None = setting("Y", key="Y", default=None)

    def __post_init__(self) -> None:
        check_place(self.x, self.y)
