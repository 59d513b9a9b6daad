"""The keys of atlas.yml, and its loading."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from atlas_build.config.checks import (
    LANGUAGES,
    check_address,
    check_languages,
    check_title_languages,
    check_titles,
)
from atlas_build.config.files import load_settings, setting_error
from atlas_build.config.geography import GeographyConfig
from atlas_build.config.masts import MastsConfig
from atlas_build.config.planning import PlanningConfig, Title
from atlas_build.config.regions import Assumptions, RegionConfig
from atlas_build.config.website import WebsiteConfig
from calc.errors import InputError
from calc.errors import Path as KeyPath
from calc.parsing.fields import setting
from calc.study.turbines import ModelFile
from calc.turbine import TurbineModel, model_id

MAX_REGIONS = 1000


@dataclass(frozen=True, kw_only=True)
class Legend:
    range: tuple[float, float] | None = setting("Values at the two ends of the colours", default=None)
    colours: tuple[str, ...] = setting("Evenly spaced colours", default=(), max_items=256)

    def __post_init__(self) -> None:
        if self.range and self.range[0] >= self.range[1]:
            raise setting_error(("range",), "Give the lower value first, as in [3, 11].")
        if len(self.colours) == 1 or not all(re.fullmatch(r"#[0-9a-fA-F]{6}", c) for c in self.colours):
            raise setting_error(
                ("colours",), 'Give two or more colours in quotes, as in ["#ffffff", "#004488"].'
            )


@dataclass(frozen=True, kw_only=True)
class PredictedMast:
    name: str = setting("Name")
    height_m: float = setting("Height", unit="m", above=0)
    measured_m_s: float = setting("Measured mean speed", unit="m/s", above=0, maximum=60)
    predicted_m_s: float = setting("As predicted from the other climates", unit="m/s", minimum=0)
    rix_pct: float = setting("Ruggedness", unit="%", default=0, minimum=0, maximum=100)


@dataclass(frozen=True, kw_only=True)
class Modelled:
    trial: bool = setting("Whether the climate is from far away, which every page then says", default=False)
    masts: tuple[PredictedMast, ...] = setting("Each mast against the others", default=(), max_items=1000)


@dataclass(frozen=True, kw_only=True)
class AtlasConfig(Assumptions, WebsiteConfig, PlanningConfig, GeographyConfig):
    format_version: int = setting("Version of this file's format", default=1, minimum=1, maximum=2)
    title: Title = setting("Title")
    languages: tuple[str, ...] = setting("Languages, the default one first", default=LANGUAGES)
    crs: str = setting("Coordinate reference system")
    height_interpolation: Literal["linear", "logarithmic"] = setting(
        "How the wind changes between heights", default="linear", format_2="logarithmic"
    )
    directions_from: Literal["grid_north", "true_north"] | None = setting(
        "The north of the grids' sectors and directions; grid_north by default", default=None
    )
    regions: dict[str, RegionConfig] = setting("Regions", max_items=MAX_REGIONS)
    attribution: Title = setting("Credit for the data", default="")
    synthetic: bool = setting("Whether the data are made up, which every page then says", default=False)
    modelled: bool | Modelled = setting(
        "Whether the wind comes from `windatlas model`, which every page then says", default=False
    )
    currency: str = setting("ISO 4217 code of the currency", default="EUR")
    tile_server: str | None = setting("Address of `windatlas serve`, if the site is elsewhere", default=None)
    legends: dict[str, Legend] = setting("Range and colours of a variable", default={})
    turbines: dict[str, TurbineModel | ModelFile] = setting("Own turbine models", default={}, max_items=2000)
    packaged_turbines: bool = setting("Whether to offer the packaged models too", default=True)
    masts: str | MastsConfig | None = setting("Masts", default=None)
    lines: dict[KeyPath, int] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_titles(self, "title", "attribution")
        check_address(self.tile_server, "tile_server")
        check_languages(self.languages, self.translations)
        check_title_languages(self, self.languages)
        if not re.fullmatch(r"[A-Za-z]{3}", self.currency):
            raise setting_error(("currency",), "Give a three-letter code, such as EUR or USD.")
        if not self.regions:
            raise setting_error(
                ("regions",), "There are no regions. Add one, with its files under `wrg` or `grids`."
            )
        ids = [region_id(key) for key in self.regions]
        for key, own in zip(self.regions, ids, strict=True):
            if ids.count(own) > 1 or not 0 < len(own) <= 60:
                raise setting_error(
                    ("regions", key), "Give each region its own name of up to 60 Latin letters or digits."
                )

    def error(self, path: KeyPath, text: str) -> InputError:
        """An error at a key of this file, with its line."""
        return setting_error(path, text).in_file(self.file, self.lines)

    def assumption(self, region: RegionConfig, name: str) -> Any:
        """A field of `Assumptions`, as it holds in a region."""
        own = getattr(region, name)
        return getattr(self, name) if own is None else own


def region_id(key: str) -> str:
    """A region's name as it stands in the catalogue and in paths."""
    return key if re.fullmatch(r"[a-z0-9][a-z0-9_-]*", key) else model_id(key)


def load_config(file: Path) -> AtlasConfig:
    if file.is_dir():
        file = file / "atlas.yml"
    config, lines = load_settings(AtlasConfig, file)
    object.__setattr__(config, "file", file)
    config.lines.update(lines)
    return config
