"""The keys of a model file, which `windatlas model` reads."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from atlas_build.config.checks import check_place, check_titles
from atlas_build.config.files import load_settings, setting_error
from atlas_build.config.planning import PlanningConfig, Title
from calc.errors import InputError
from calc.errors import Path as KeyPath
from calc.parsing.fields import setting

MIN_HEIGHT_M, MAX_HEIGHT_M = 5, 500
MIN_SECTORS, MAX_SECTORS = 4, 36
MAX_HEIGHTS = 12
MAX_CLIMATES = 100


@dataclass(frozen=True, kw_only=True)
class MapFiles:
    path: str = setting("A raster; may hold * for tiles")
    crs: str | None = setting("CRS, where the file has none or a wrong one", default=None)
    nodata: float | None = setting("Value of cells without data, if the file does not say", default=None)


@dataclass(frozen=True, kw_only=True)
class ElevationFiles(MapFiles):
    unit: Literal["m", "ft"] | None = setting(
        "Unit of the elevations, if the file does not say", default=None
    )


@dataclass(frozen=True, kw_only=True)
class RoughnessFiles(MapFiles):
    classes: Literal["corine", "worldcover"] | None = setting("The legend of a land cover", default=None)
    lengths_m: dict[int, float] = setting(
        "Roughness length of some classes", unit="m", default={}, minimum=0, maximum=10, max_items=1000
    )


@dataclass(frozen=True, kw_only=True)
class ClimateConfig:
    file: str = setting("A .lib or .tab file")
    x: float | None = setting("X", key="X", default=None)
    y: float | None = setting("Y", key="Y", default=None)
    height_m: float | None = setting(
        "A mast's height, if not the file's",
        unit="m",
        default=None,
        minimum=MIN_HEIGHT_M,
        maximum=MAX_HEIGHT_M,
    )

    def __post_init__(self) -> None:
        check_place(self.x, self.y)


@dataclass(frozen=True, kw_only=True)
class ModelConfig(PlanningConfig):
    """The planning keys are only passed on to the atlas.yml that the model writes."""

    format_version: int = setting("Version of this file's format", default=1, minimum=1, maximum=2)
    title: Title = setting("Title of the atlas", default="")
    attribution: Title = setting("Credit for the data", default="")
    crs: str = setting("Coordinate reference system")
    elevation: tuple[str | ElevationFiles, ...] = setting("Terrain", max_items=1000)
    roughness: float | tuple[str | RoughnessFiles, ...] = setting(
        "Roughness length, or its grid, or a land cover", unit="m", minimum=0, maximum=3, max_items=1000
    )
    climate: tuple[str | ClimateConfig, ...] = setting("A .lib, a mast, or several", max_items=MAX_CLIMATES)
    bounds: tuple[float, float, float, float] = setting("West, south, east and north edges of the cells")
    cell_m: float = setting("Cell size", unit="m", default=100, minimum=5, maximum=5000)
    heights_m: tuple[float, ...] = setting(
        "Heights above ground",
        unit="m",
        default=(50.0, 100.0, 150.0),
        minimum=MIN_HEIGHT_M,
        maximum=MAX_HEIGHT_M,
        max_items=MAX_HEIGHTS,
    )
    sectors: int | None = setting(
        "Sectors; the first climate's by default", default=None, minimum=MIN_SECTORS, maximum=MAX_SECTORS
    )
    offshore_m: float | None = setting(
        "How far out to sea the cells go; to the bounds by default",
        unit="m",
        default=None,
        minimum=0,
        maximum=20_000,
    )
    file: Path = field(default=Path("model.yml"), init=False, compare=False, repr=False)
    lines: dict[KeyPath, int] = field(default_factory=dict, init=False, compare=False, repr=False)

    @staticmethod
    def prepare(data: object) -> object:
        """A roughness that is no number names files."""
        if not isinstance(data, dict):
            return data
        return {key: [value] if _names_roughness(key, value) else value for key, value in data.items()}

    def __post_init__(self) -> None:
        check_titles(self, "title", "attribution")
        for key in ("elevation", "roughness", "climate", "heights_m"):
            if getattr(self, key) == ():
                raise setting_error((key,), "The list is empty. Give at least one.")
        west, south, east, north = self.bounds
        if not (west < east and south < north):
            raise setting_error(("bounds",), "Give west, south, east and north, in this order.")
        if min(east - west, north - south) < self.cell_m:
            text = "The area is smaller than one cell. Give its edges in the metres of `crs`, not in degrees."
            raise setting_error(("bounds",), text)

    def error(self, path: KeyPath, text: str) -> InputError:
        """An error at a key of this file, with its line."""
        return setting_error(path, text).in_file(self.file, self.lines)


def _names_roughness(key: object, value: object) -> bool:
    is_text = isinstance(value, str) and any(map(str.isalpha, value.rstrip(" m").replace("e-", "")))
    return str(key).strip().lower() == "roughness" and (is_text or isinstance(value, dict))


def load_model(file: Path) -> ModelConfig:
    if file.is_dir():
        file = file / "model.yml"
    config, lines = load_settings(ModelConfig, file)
    object.__setattr__(config, "file", file)
    config.lines.update(lines)
    return config
