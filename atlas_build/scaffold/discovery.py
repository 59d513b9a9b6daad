"""Looks at every file of a folder, and says what it is or why it is of no use."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from atlas_build.config.files import read_bytes
from atlas_build.config.patterns import SIDECAR_SUFFIXES, path_from
from atlas_build.edition.publish import MANIFEST
from atlas_build.geo.projection import Projection, stated_projection
from atlas_build.readers import formats, names
from atlas_build.readers.grid_file import describe, open_file
from atlas_build.readers.names import NameGuess
from atlas_build.readers.source import Contents, GridSource
from atlas_build.readers.wrg_scan import WrgSource, scan_wrg
from atlas_build.scaffold.planning_layers import PlanningLayer, is_land_cover, land_cover_layer, vector_layers
from calc.arrays import Floats
from calc.errors import FileError, InputError, listing
from calc.files.lib import read_lib
from calc.files.tab import read_tab
from calc.parsing.text import MAX_BYTES

MAX_FILES = 100_000

_WRG_SUFFIXES = {".wrg", ".rsf"}
_GRID_SUFFIXES = {".asc", ".grd", ".tif", ".tiff", ".img", ".hgt", ".nc", ".nc4"}
_TABLE_SUFFIXES = {".txt", ".csv", ".tsv", ".xyz", ".dat", ".xlsx", ".xlsm"}
_VECTOR_SUFFIXES = {".shp", ".gpkg", ".geojson", ".json", ".fgb", ".kml"}
_TURBINE_SUFFIXES = {".wtg", ".trbx", ".pow"}
# Our own choices: fewer scattered points are masts or turbines, and typical values lie in these ranges.
_MIN_SCATTERED_POINTS = 200
_TYPICAL = {"air_density": (0.6, 1.5), "power_density": (10, 5000), "wind_speed": (2.8, 13)}
_SAMPLED_ROWS = 20


@dataclass(frozen=True)
class SourceFile:
    """A WRG, a grid, or one column or variable of a file; `path` starts from atlas.yml.

    Attributes:
        projection: The CRS that it states.
        field_heights: The heights that the file itself gives the field.
        doubt: What was assumed in order to use it.
    """

    path: str
    contents: Contents
    projection: Projection | None
    guess: NameGuess
    wrg: tuple[WrgSource, ...] = ()
    field: str | None = None
    field_heights: tuple[float, ...] = ()
    field_sectors: int = 0
    doubt: str | None = None

    @property
    def is_wind(self) -> bool:
        return bool(self.wrg) or self.guess.variable not in (None, *names.SURFACES, "air_density")

    @property
    def heights(self) -> tuple[float, ...]:
        named = (self.guess.height_m,) if self.guess.height_m else ()
        return tuple(source.height_m for source in self.wrg) or self.field_heights or named


@dataclass(frozen=True)
class RoseFile:
    path: str
    lon_lat: tuple[float, float] | None


@dataclass
class Discovery:
    """`unused` gives a reason for each path, or for some fields of it."""

    grids: list[SourceFile] = field(default_factory=list)
    roses: list[RoseFile] = field(default_factory=list)
    layers: list[PlanningLayer] = field(default_factory=list)
    unused: list[tuple[str, str]] = field(default_factory=list)


def discover(folder: Path, start: Path) -> Discovery:
    """Look through `folder`, for an atlas.yml in the folder `start`."""
    discovery = Discovery()
    for file, is_alone in _files(folder):
        path = path_from(start, file.absolute())
        try:
            if file.suffix.lower() not in SIDECAR_SUFFIXES:
                _examine(file, path, discovery)
            elif is_alone:
                discovery.unused.append((path, "it goes with a file of the same name, and there is none."))
        except InputError as error:
            notice = error.notices[0]
            discovery.unused.append((path, f"line {notice.line}: " * bool(notice.line) + notice.text()))
    return discovery


def _files(folder: Path) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it lacks a main file of its name."""
    seen = 0
    for parent, folders, files in os.walk(folder.resolve()):
        seen += len(files)
        if seen > MAX_FILES:
            raise FileError(folder, f"holds more than {MAX_FILES:,} files. Name the folder with the grids.")
        folders[:] = (
            [] if MANIFEST in files else sorted(name for name in folders if not name.startswith((".", "__")))
        )
        main = {
            name.lower().partition(".")[0]
            for name in files
            if Path(name).suffix.lower() not in SIDECAR_SUFFIXES
        }
        for name in sorted(files) if MANIFEST not in files else ():
            if not name.startswith(".") and Path(parent, name).is_file():
                yield Path(parent, name), name.lower().partition(".")[0] not in main


def _examine(file: Path, path: str, discovery: Discovery) -> None:
    suffix = file.suffix.lower()
    if suffix in _WRG_SUFFIXES:
        wrgs = tuple(scan_wrg(file))
        guess = NameGuess(None, None, None, path)
        discovery.grids.append(
            SourceFile(path, Contents(wrgs[0].grid), stated_projection(file, None), guess, wrgs)
        )
    elif suffix == ".lib":
        discovery.roses.append(RoseFile(path, read_lib(read_bytes(file, MAX_BYTES)).lon_lat))
    elif suffix == ".tab":
        read_tab(read_bytes(file, MAX_BYTES))
        discovery.roses.append(RoseFile(path, None))
    elif suffix in _VECTOR_SUFFIXES:
        layers = vector_layers(file, path)
        if not (any(layer.may_be_a_grid for layer in layers) and _add_points(file, path, discovery)):
            discovery.layers += layers
    elif suffix in (".yml", ".yaml"):
        raise FileError(file, "it holds settings, a study or a turbine, and no data for the map.")
    elif suffix in _TURBINE_SUFFIXES:
        raise FileError(file, "it is a turbine. To offer it to visitors, name it under `turbines`.")
    elif formats.format_of(file) != formats.TEXT or suffix in _GRID_SUFFIXES:
        _add_grids(file, path, describe(file), discovery)
    elif suffix in _TABLE_SUFFIXES:
        _add_grids(file, path, _describe_text(file), discovery)
    else:
        raise FileError(file, "it is no grid, table of points, wind rose or vector layer.")


def _describe_text(file: Path) -> Contents:
    try:
        return describe(file)
    except InputError as error:
        with file.open("rb") as stream:
            if re.search(rb"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}[ T,;\t]\d\d?:\d\d", stream.read(20_000)):
                raise FileError(
                    file, "it is a time series. If it is of wind, name it under `masts`."
                ) from None
        if re.search("not a grid|are titled X and Y", str(error)):
            raise FileError(file, "it is neither a grid nor a table with X, Y and values.") from None
        raise


def _add_points(file: Path, path: str, discovery: Discovery) -> bool:
    """Whether a vector file proved to be a grid."""
    found = Discovery()
    try:
        _add_grids(file, path, describe(file), found)
    except InputError:
        return False
    discovery.grids += found.grids
    discovery.unused += found.unused
    return True


def _add_grids(file: Path, path: str, contents: Contents, discovery: Discovery) -> None:
    whole = SourceFile(path, contents, stated_projection(file, contents.crs_wkt), names.guess(path))
    if contents.fields:
        _add_fields(file, whole, discovery)
    elif contents.bands > 1:
        what = f"it is {whole.guess.other}." if whole.guess.other else ""
        advice = f"it has {contents.bands} bands. If they are wind, list each under `grids` with its `band`."
        discovery.unused.append((path, what or advice))
    elif is_land_cover(path):
        discovery.layers.append(land_cover_layer(path, whole.projection, _sample(GridSource(file, ""))))
    else:
        is_tile = file.suffix.lower() == ".hgt"
        whole = replace(whole, guess=NameGuess("elevation", None, None, path)) if is_tile else whole
        numbers = re.findall(r"\d+", re.sub(r"(?i)\d{4,}|(grid|sector|s)[ _]*\d+", "", file.stem))
        if numbers[1:] and whole.guess.height_m == contents.grid.dx:
            whole = replace(
                whole, doubt=f"is taken to be at {contents.grid.dx:g} m, also its cell size: check that"
            )
        discovery.grids.append(_identified_by_values(whole, GridSource(file, "")))


def _add_fields(file: Path, whole: SourceFile, discovery: Discovery) -> None:
    contents, by_name = whole.contents, whole.guess
    if contents.scattered and contents.points < _MIN_SCATTERED_POINTS:
        raise FileError(file, "it lists a few scattered places, such as masts or turbines, and no grid.")
    titles = list(dict.fromkeys(one.name for one in contents.fields))
    found, unused = [], dict(contents.left_out)
    for title in titles:
        own = [one for one in contents.fields if one.name == title]
        guess = names.guess_field(own[0])
        if not titles[1:] and not guess.other and guess.variable in (None, names.SOME_WIND):
            guess = by_name
        is_wind = guess.variable not in names.SURFACES
        guess = replace(
            guess, height_m=guess.height_m or (by_name.height_m if is_wind else None), pattern=whole.path
        )
        if by_name.other and is_wind and by_name.variable is None and not titles[1:]:
            guess = replace(guess, variable=None, other=by_name.other)
        heights = tuple(dict.fromkeys(one.height_m for one in own if one.height_m and is_wind))
        sectors = max(one.sector or 0 for one in own)
        source = replace(whole, guess=guess, field=title, field_heights=heights, field_sectors=sectors)
        source = _identified_by_values(source, GridSource(file, "", field=own[0]))
        if source.guess.variable:
            found.append(source)
        else:
            unused[title] = (
                f"is {guess.other}." if guess.other else "has a name that does not say what it is."
            )
    if not found:
        reasons = "; ".join(f"“{name}” {why.rstrip('.')}" for name, why in list(unused.items())[:4])
        raise FileError(file, f"{reasons}. If it holds wind, list it under `grids` with its `field`.")
    discovery.grids += found
    for reason in dict.fromkeys(unused.values()):
        alike = listing((f"“{name}”" for name, own in unused.items() if own == reason), 30)
        discovery.unused.append(
            (f"{alike} of {whole.path}", f"each {reason}" if "," in alike else f"it {reason}")
        )


def _identified_by_values(found: SourceFile, source: GridSource) -> SourceFile:
    """Where a name leaves two variables open, or none named, the values decide."""
    choices = {
        names.DENSITY: ("air_density", "power_density"),
        names.SOME_WIND: ("wind_speed",) if found.heights else (),
    }.get(found.guess.variable or "")
    if choices is None:
        return found
    values = _sample(source) if choices else np.empty(0)
    typical = float(np.median(values[values > 0])) if (values > 0).any() else np.nan
    variable = next((name for name in choices if _TYPICAL[name][0] <= typical <= _TYPICAL[name][1]), None)
    doubt = variable and f"is taken for {variable} by its values, as its name does not say: check that"
    return replace(found, guess=replace(found.guess, variable=variable), doubt=doubt)


def _sample(source: GridSource) -> Floats:
    with open_file(source, None) as raster:
        rows = range(0, raster.grid.height, raster.grid.height // _SAMPLED_ROWS + 1)
        values = np.concatenate([raster.read(range(row, row + 1)) for row in rows], axis=None)
    return np.asarray(values[~np.isnan(values)], np.float64)
