"""The keys of atlas.yml that name a region's files."""

from dataclasses import dataclass
from typing import Literal

from atlas_build.config.checks import check_place, check_titles
from atlas_build.config.files import setting_error
from atlas_build.config.planning import Title
from atlas_build.config.series import MAX_SERIES, SeriesConfig
from calc.errors import InputError
from calc.parsing.fields import setting

MIN_ROSE_SECTORS = 4

SourceVariable = Literal[
    "wind_speed",
    "weibull_a",
    "weibull_k",
    "frequency",
    "direction",
    "power_density",
    "air_density",
    "elevation",
    "roughness",
    "rix",
]


@dataclass(frozen=True, kw_only=True)
class GridConfig:
    variable: SourceVariable = setting("Variable")
    path: str = setting("Grid, NetCDF file or table of points; may hold *, {height} and {sector}")
    height_m: float | None = setting("Height above ground", unit="m", default=None, above=0, maximum=2000)
    sector: int | None = setting("Sector, from 1 at north", default=None, minimum=1, maximum=360)
    band: int | None = setting("Band, in a GeoTIFF that has several", default=None, minimum=1)
    nodata: float | None = setting("Value of cells without data, if the file does not say", default=None)
    field: str | None = setting("Column of a table, or variable of a NetCDF file", default=None)
    crs: str | None = setting("CRS, where the file has none or a wrong one", default=None)
    xy_unit: Literal["m", "km"] | None = setting("Unit of the file's coordinates", default=None)
    unit: Literal["m/s", "km/h", "knots", "mph", "cm/s", "m", "ft"] | None = setting(
        "Unit of the file's speeds or lengths", default=None
    )


@dataclass(frozen=True, kw_only=True)
class RoseConfig:
    """One wind rose, from a file or typed. Each of several needs its place."""

    file: str | None = setting("A .lib or .tab file", default=None)
    frequency: tuple[float, ...] = setting(
        "Share of each sector, clockwise from north", default=(), minimum=0, max_items=360
    )
    x: float | None = setting("X", key="X", default=None)
    y: float | None = setting("Y", key="Y", default=None)

    def __post_init__(self) -> None:
        if (self.file is None) == (not self.frequency):
            raise setting_error((), "Give a rose either a `file` or its `frequency` by sector.")
        if self.frequency and (len(self.frequency) < MIN_ROSE_SECTORS or min(self.frequency) < 0):
            raise setting_error((), f"A rose needs {MIN_ROSE_SECTORS} or more shares, none below 0.")
        if self.frequency and not any(self.frequency):
            raise setting_error((), "The rose's shares are all 0. Give each sector its frequency.")
        check_place(self.x, self.y)


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """What the sources cannot say. A region's own value goes before the atlas's."""

    assumed_weibull_k: float | None = setting(
        "Weibull k, where no file has it", default=None, minimum=0.5, maximum=10
    )
    shear_exponent: float | None = setting(
        "Shear exponent, to leave a single height", default=None, minimum=0, maximum=1
    )
    roughness_m: float | None = setting(
        "Roughness length, to leave a single height", unit="m", default=None, above=0, maximum=10
    )
    air_density_kg_m3: float | None = setting(
        "Air density, where no grid gives it",
        unit="kg/m³",
        default=None,
        minimum=0.5,
        maximum=1.6,
    )
    wrg_power: Literal["auto", "density", "other"] | None = setting(
        "Whether a WRG's power column is in W/m²; judged from its values by default", default=None
    )


@dataclass(frozen=True, kw_only=True)
class RegionConfig(Assumptions):
    title: Title = setting("Name on the map", default="")
    wrg: tuple[str, ...] = setting("WRG or RSF files; may hold *", default=())
    grids: tuple[GridConfig, ...] = setting("Grids of one variable each", default=())
    bounds: tuple[float, float, float, float] | None = setting(
        "West, south, east and north of the part to take, in the atlas's CRS", default=None
    )
    rose: str | RoseConfig | tuple[float | RoseConfig, ...] | None = setting(
        "Wind rose, for grids without sectors", default=None, max_items=1000
    )
    series: str | SeriesConfig | tuple[str | SeriesConfig, ...] | None = setting(
        "Wind by the hour: a table or a NetCDF file, or several by place", default=None, max_items=MAX_SERIES
    )

    @property
    def roses(self) -> tuple[RoseConfig, ...]:
        """`rose` in one form, however it was written."""
        if isinstance(self.rose, str):
            return (RoseConfig(file=self.rose),)
        if isinstance(self.rose, RoseConfig):
            return (self.rose,)
        roses = tuple(one for one in self.rose or () if isinstance(one, RoseConfig))
        shares = tuple(one for one in self.rose or () if not isinstance(one, RoseConfig))
        if roses and shares:
            raise setting_error((), "List either one rose's shares, or several roses with X and Y.")
        return (RoseConfig(frequency=shares),) if shares else roses

    def __post_init__(self) -> None:
        check_titles(self, "title")
        if self.bounds and not (self.bounds[0] < self.bounds[2] and self.bounds[1] < self.bounds[3]):
            raise setting_error(("bounds",), "Give west, south, east and north, in this order.")
        try:
            roses = self.roses
        except InputError as error:
            raise error.under("rose") from None
        if len(roses) > 1 and any(rose.x is None for rose in roses):
            raise setting_error(("rose",), "Give each of several roses its X and Y.")
        if not self.wrg and not self.grids:
            raise setting_error((), "This region has no files. List them under `wrg` or `grids`.")
