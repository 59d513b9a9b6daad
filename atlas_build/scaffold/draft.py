"""The text of a first atlas.yml."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np

from atlas_build.config.patterns import path_from
from atlas_build.geo.grid import box_grid, union, widened
from atlas_build.geo.projection import CUSTOM_ID, Projection, stated_projection, wgs84
from atlas_build.readers.names import SPEEDS, place_words
from atlas_build.scaffold.discovery import RoseFile, SourceFile, discover
from atlas_build.scaffold.grid_lines import add_sources
from atlas_build.scaffold.model_file import model_lines, terrain_for_a_model
from atlas_build.scaffold.planning_lines import add_planning
from atlas_build.scaffold.regions import PlacedFile, choose_crs, sort_into_regions
from atlas_build.scaffold.yaml_lines import YamlLines, inline_mapping, one_line, quoted
from calc.errors import FileError

_OPTIONS = """
# Optional:
# attribution: Who made the data, and its licence
# site_url: https://example.org/atlas/
# branding: {logo: logo.svg, colour: "#0b4f6c"}
# pages: [about.en.md, about.es.md]
# currency: EUR
"""
_PUBLIC_ATLAS = re.compile(
    r"(?<![a-z])(gwa|newa)(?![a-z])|global.?wind.?atlas|european.?wind.?atlas|_wind-speed_\d+m|weib_[ak]_combined"
)
# Our own choice: a rose from further away than this says little about a region.
_MAX_ROSE_DISTANCE_M = 50_000
_MIN_TERRAIN_SHARE = 0.5


@dataclass(frozen=True)
class Draft:
    """`todos` is what the maintainer has to decide, marked TODO in the text. `unused` has a line a file."""

    text: str
    regions: int
    todos: list[str]
    unused: list[str]
    is_model: bool = False


def draft(folder: Path, start: Path) -> Draft:
    """An atlas.yml, or else a model file, for the files under `folder`, to be saved in the folder `start`."""
    discovery = discover(folder, start)
    title = folder.resolve().name.replace("_", " ").replace("-", " ") or "Wind atlas"
    if terrain := terrain_for_a_model(discovery):
        out = model_lines(discovery, terrain, title[0].upper() + title[1:])
        unused = _add_unused(out, folder, start)
        return Draft("\n".join(out.lines) + "\n", 1, _within(folder, start, out.todos), unused, is_model=True)
    crs, why = choose_crs(discovery)
    regions = sort_into_regions(discovery, crs)
    out = YamlLines(unused=discovery.unused)
    if not regions:
        others = [one.path for found in (discovery.grids, discovery.roses, discovery.layers) for one in found]
        out.unused += [(path, "there is no wind grid to go with it.") for path in dict.fromkeys(others)]
        reasons = "".join(f"\n{reason}" for reason in _reasons(out, folder, start))
        text = "holds no WRG, grid, NetCDF file or table of points with wind."
        advice = (
            "To model the wind, it needs terrain, and a .lib from the Global Wind Atlas or a mast's .tab."
        )
        raise FileError(folder, f"{text} {advice}{reasons}")
    out.add(
        "# Paths start from this file's folder. They may hold *, and {height} and {sector} to read those",
        "# from file names. Build with: windatlas build atlas.yml --out public",
        "format_version: 2",
        f"title: {quoted(title[0].upper() + title[1:])}  # or {{es: …, en: …}}",
        "languages: [es, en]  # the first is the default",
    )
    winds = [one.found for region in regions for one in region if one.found.is_wind]
    _add_crs(out, crs, why, winds or discovery.grids, folder)
    _add_north(out, winds, discovery.roses)
    out.add("", "regions:")
    roses_used = set()
    for name, region in zip(_region_names(regions, title), regions, strict=True):
        roses = _roses_for(region, discovery.roses, crs, len(regions))
        roses_used |= _add_region(out, name, region, roses, start)
    reason = "no region needs it: each has sectors of its own, or it is not known to lie near one."
    out.unused += [(rose.path, reason) for rose in discovery.roses if rose.path not in roses_used]
    boxes = {one.box for region in regions for one in region if one.found.is_wind or one is region[0]}
    add_planning(out, discovery.layers, boxes, crs)
    unused = _add_unused(out, folder, start)
    return Draft(
        "\n".join(out.lines) + "\n" + _OPTIONS, len(regions), _within(folder, start, out.todos), unused
    )


def _add_unused(out: YamlLines, folder: Path, start: Path) -> list[str]:
    unused = _reasons(out, folder, start)
    out.add(*["", "# Not used:"] * bool(unused), *(f"# {one_line(reason)}" for reason in unused))
    return unused


def _within(folder: Path, start: Path, texts: Iterable[str]) -> list[str]:
    """Messages with their paths cut to what lies within the folder."""
    prefix = f"{path_from(start, folder.resolve())}/"
    return [text if prefix == "./" else text.replace(prefix, "") for text in texts]


def _reasons(out: YamlLines, folder: Path, start: Path) -> list[str]:
    return _within(folder, start, sorted({f"{path}: {reason}" for path, reason in out.unused}))


def _add_crs(out: YamlLines, crs: Projection | None, why: str, winds: list[SourceFile], folder: Path) -> None:
    if crs:
        if not any(found.projection for found in winds):
            basis = "their coordinates look like degrees" if crs.geographic else "another file here states it"
            out.add_todo(f"The wind's files state no CRS. Check `crs`: it is {crs.label}, as {basis}.")
        out.add(
            f"crs: {quoted(crs.wkt) if crs.id == CUSTOM_ID else crs.id}  # {crs.name}{'; ' * bool(why)}{why}"
        )
        return
    west, south, *_ = winds[0].contents.grid.bounds
    hint = "UTM zone 28 north, say, is EPSG:32628."
    for file in sorted(folder.glob("*.[pP][rR][jJ]"))[:1]:
        if nearby := stated_projection(file, None):
            hint = f"{file.name}, in the same folder, says {nearby.label}."
    out.add_todo(
        f"No file states its CRS: fill in `crs`. Coordinates start at ({west:.10g}, {south:.10g}). {hint}"
    )
    out.add("crs:")


def _add_north(out: YamlLines, winds: list[SourceFile], roses: list[RoseFile]) -> None:
    texts = (f"{found.path} {found.field} {found.contents.publisher}".lower() for found in winds)
    in_degrees = bool(winds) and all(found.projection and found.projection.geographic for found in winds)
    is_public = in_degrees or any(map(_PUBLIC_ATLAS.search, texts)) or any(rose.lon_lat for rose in roses)
    if is_public and not any(found.wrg for found in winds):
        out.add(
            "directions_from: true_north  # as in public atlases; a flow model's grids may use grid_north"
        )
    else:
        out.add("# directions_from: grid_north  # or true_north: the north that the sectors count from")


def _roses_for(
    region: list[PlacedFile], roses: list[RoseFile], crs: Projection | None, regions: int
) -> dict[str, tuple[float, float] | None]:
    """The roses in or near a region, with their places; or a folder's only rose, if it states none."""
    near: dict[str, tuple[float, float] | None] = {}
    for rose in roses:
        if crs and rose.lon_lat:
            lon, lat = np.array(rose.lon_lat)[:, None]
            (x,), (y,) = wgs84().transform(lon, lat, crs)
            reach = _MAX_ROSE_DISTANCE_M / crs.approximate_unit_m
            around = box_grid(widened((x, y, x, y), reach))
            if any(one.found.is_wind and around.overlaps(one.box) for one in region):
                near[rose.path] = round(x, 5 if crs.geographic else 0), round(y, 5 if crs.geographic else 0)
        elif len(roses) == regions == 1:
            near[rose.path] = None
    return near


def _add_region(
    out: YamlLines,
    name: str,
    files: list[PlacedFile],
    roses: dict[str, tuple[float, float] | None],
    start: Path,
) -> set[str]:
    """Write a region, and return the roses that it took."""
    first = len(out.lines)
    out.add(f"  {name}:", f"    title: {name.replace('_', ' ').title()}")
    used = add_sources(out, files, start)
    variables = {found.guess.variable for found in used}
    has_wrg = any(found.wrg for found in used)
    if not has_wrg and variables.isdisjoint(SPEEDS):  # it would stop the build
        out.lines[first:] = [f"# {line}" for line in out.lines[first:]]
        out.add_todo(f"Region {name} has no wind speed: add or complete its line, and remove the #s.")
        return set()
    _suggest_bounds(out, name, [one for one in files if one.found in used])
    roses = {} if has_wrg or "frequency" in variables else roses
    if len(roses) == 1:
        out.add(f"    rose: {quoted(next(iter(roses)))}")
    elif roses:
        places = ({"file": path, "X": place[0], "Y": place[1]} for path, place in roses.items() if place)
        out.add("    rose:", *(f"    - {inline_mapping(place)}" for place in places))
    elif not has_wrg and not variables & {"frequency", "direction"}:
        text = f"Region {name} has no wind directions, so wakes are rough estimates: give it a `rose`."
        out.add_todo(text, "    ")
        out.add(
            "    # rose: place.lib  # from the Global Wind Atlas; or a mast's .tab; or each sector's share"
        )
    if not has_wrg and "weibull_k" not in variables:
        out.add_todo(f"Region {name} has no Weibull k: state `assumed_weibull_k`, or 2 is assumed.", "    ")
        out.add("    # assumed_weibull_k: 2.0")
    heights = {height for found in used if found.is_wind for height in found.heights}
    if len(heights) == 1 and "roughness" not in variables:
        out.add_todo(f"Region {name} has one height: to reach others, state `roughness_m`.", "    ")
        out.add("    # roughness_m: 0.03  # 0.0002 at sea; or shear_exponent: 0.14")
    return set(roses)


def _suggest_bounds(out: YamlLines, name: str, files: list[PlacedFile]) -> None:
    """A download of the wind often covers far more than the area that the other files are about."""
    winds = [one.box.bounds for one in files if one.found.is_wind]
    terrain = [one.box.bounds for one in files if one.found.guess.variable == "elevation"]
    if not terrain:
        return
    wind, ground = box_grid(union(winds)), box_grid(union(terrain))
    if 0 < (share := wind.shared_area(ground) / wind.area) < _MIN_TERRAIN_SHARE:
        text = f"The terrain covers {share:.0%} of region {name}: to keep that part alone, state `bounds`."
        out.add_todo(text, "    ")
        digits = 0 if ground.dx > 360 else 4
        out.add(f"    # bounds: [{', '.join(f'{edge:.{digits}f}' for edge in ground.bounds)}]")


def _region_names(regions: list[list[PlacedFile]], title: str) -> list[str]:
    """The words that all wind files of a region share, or else those of their folder or of the title."""
    names: list[str] = []
    for region in regions:
        paths = [PurePosixPath(one.found.path) for one in region if one.found.is_wind] or [PurePosixPath()]
        shared = [
            word for word in place_words(paths[0].stem) if all(word in place_words(p.stem) for p in paths)
        ]
        words = shared or place_words(paths[0].parent.name) or place_words(title) or ["region"]
        name = stem = "_".join(words)[:50]
        while name in names or name == "null":
            name = f"{stem}_{len(names) + 1}" if name == stem else f"{name}_"
        names.append(name)
    return names
