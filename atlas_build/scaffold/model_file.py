"""The text of a first model file, for a folder with terrain and a climate but no wind grids."""

import math
import re
from pathlib import Path

from atlas_build.flow.layout import scale_error
from atlas_build.geo.grid import Bounds, GridGeometry, box_grid, union
from atlas_build.geo.projection import CUSTOM_ID, Projection, utm_code, wgs84
from atlas_build.readers import placement
from atlas_build.readers.source import GridSource, Tile
from atlas_build.scaffold.discovery import Discovery, RoseFile, SourceFile
from atlas_build.scaffold.planning_layers import is_land_cover
from atlas_build.scaffold.planning_lines import add_planning
from atlas_build.scaffold.regions import assumed_projection
from atlas_build.scaffold.yaml_lines import YamlLines, inline_mapping, quoted

# Our own choices.
_MARGIN_M = 5500
_CELLS_M = (100, 200, 250, 500, 1000, 2000)
_MAX_CELLS = 2_000_000
_MAX_SCALE_ERROR = 0.01


def terrain_for_a_model(discovery: Discovery) -> list[SourceFile]:
    """Empty unless the folder calls for a model. A grid whose name says nothing may be the terrain."""
    if not discovery.roses or any(found.is_wind for found in discovery.grids):
        return []
    named = [found for found in discovery.grids if found.guess.variable == "elevation"]
    return named or [found for found in discovery.grids if not found.guess.variable and not found.guess.other]


def model_lines(discovery: Discovery, terrain: list[SourceFile], title: str) -> YamlLines:
    out = YamlLines(unused=discovery.unused)
    out.add(
        "# This folder has no wind grids, so they are modelled first: windatlas model model.yml --out wind",
        "# Paths start from this file's folder.",
        f"title: {quoted(title)}  # or {{es: …, en: …}}",
        "# attribution: Who made the data, and its licence",
    )
    stated = [found for found in discovery.grids if found.projection]
    own = [assumed_projection(found, stated) for found in terrain]
    tiles = [
        Tile(GridSource(Path(found.path), "elevation"), found.contents.grid, crs)
        for found, crs in zip(terrain, own, strict=True)
        if crs
    ]
    crs = _crs_in_metres(tiles) if tiles else None
    if crs:
        out.add(f"crs: {quoted(crs.wkt) if crs.id == CUSTOM_ID else crs.id}  # {crs.name}")
    else:
        out.add_todo("The terrain states no CRS: fill in `crs`. UTM zone 28 north, say, is EPSG:32628.")
        out.add("crs:")
    if not terrain[0].guess.variable:
        out.add_todo(f"{terrain[0].path} is taken for the terrain, though its name does not say: check that.")
    _add_files(out, "elevation", [_keys(found, stated, crs) for found in terrain])
    used = {found.path for found in terrain} | _add_roughness(out, discovery, stated, crs)
    _add_climates(out, discovery.roses)
    boxes = [box for tile in tiles if crs and (box := placement.bounds_in(tile, crs))]
    box = union(boxes or [found.contents.grid.bounds for found in terrain])
    _add_cells(out, box, crs, tiles)
    out.add("heights_m: [50, 100, 150]", "# offshore_m: 2000  # leaves out the sea beyond this distance")
    add_planning(out, discovery.layers, [box_grid(box)], crs)
    later = "the model does not need it. Add it to the atlas.yml that the model writes."
    out.unused += [(found.path, later) for found in discovery.grids if found.path not in used]
    return out


def _crs_in_metres(tiles: list[Tile]) -> Projection:
    """The terrain's own if its metres are true, and else its UTM zone."""
    own = tiles[0].projection
    if not own.geographic and own.unit_m == 1 and scale_error(own, tiles[0].grid.bounds) < _MAX_SCALE_ERROR:
        return own
    boxes = [box for tile in tiles if (box := placement.bounds_in(tile, wgs84()))]
    return Projection.parse(f"EPSG:{utm_code(union(boxes or [(0, 0, 0, 0)]))}")


def _keys(found: SourceFile, stated: list[SourceFile], crs: Projection | None) -> dict[str, object]:
    assumed = None if found.projection else assumed_projection(found, stated)
    return {"path": found.path, "crs": assumed.id if assumed and assumed != crs else None}


def _add_files(out: YamlLines, key: str, entries: list[dict[str, object]]) -> None:
    texts = []
    for entry in entries:
        first, *others = (value for value in entry.values() if value is not None)
        texts.append(inline_mapping(entry) if others else quoted(str(first)))
    out.add(*([f"{key}:", *(f"- {text}" for text in texts)] if texts[1:] else [f"{key}: {texts[0]}"]))


def _add_roughness(
    out: YamlLines, discovery: Discovery, stated: list[SourceFile], crs: Projection | None
) -> set[str]:
    """Returns the paths that it took."""
    entries = [_keys(found, stated, crs) for found in discovery.grids if found.guess.variable == "roughness"]
    covers = [layer.path for layer in discovery.layers if layer.values and is_land_cover(layer.path)]
    for classes, name in (("worldcover", "world.?cover"), ("corine", "")):
        entries = entries or [
            {"path": path, "classes": classes} for path in covers if re.search(name, path, re.I)
        ]
    if entries:
        _add_files(out, "roughness", entries)
    else:
        out.add_todo(
            "There is no land cover, so all land is taken for open farmland, which overrates the wind in "
            "woods and towns. Set `roughness`, or add CORINE or WorldCover."
        )
        out.add("roughness: 0.05  # metres; or {path: cover.tif, classes: worldcover}")
    return {str(entry["path"]) for entry in entries}


def _add_climates(out: YamlLines, roses: list[RoseFile]) -> None:
    lines = []
    for rose in roses:
        if rose.lon_lat or (not roses[1:] and rose.path.lower().endswith(".lib")):
            lines.append(f"- {quoted(rose.path)}")
        else:
            out.add_todo(f"Fill in X and Y of {rose.path}, in the coordinates of `crs`.")
            lines += [f"- file: {quoted(rose.path)}", "  X:", "  Y:"]
    out.add("climate:", *lines)


def _add_cells(out: YamlLines, box: Bounds, crs: Projection | None, tiles: list[Tile]) -> None:
    """The terrain less a margin for what lies upwind, which the sea does not need."""
    from atlas_build.flow.sources import cell_m, possible_sea  # loads Shapely

    west, south, east, north = box
    area_m2, finest_m = (east - west) * (north - south), cell_m(tiles) if tiles else 0
    cell = next((c for c in _CELLS_M if area_m2 / c**2 <= _MAX_CELLS and c >= finest_m / 1.5), _CELLS_M[-1])
    margins = [min(_MARGIN_M, (east - west) / 4, (north - south) / 4)] * 4
    if crs:
        size = max(cell, math.sqrt(area_m2 / _MAX_CELLS), 200)
        sea = possible_sea(GridGeometry(west, north, size, size, 1, 1).covering([box]), crs)
        (cells,) = sea.window(sea.grid)
        sides = (cells[:, 0], cells[-1], cells[:, -1], cells[0])
        margins = [0 if side.all() else margin for side, margin in zip(sides, margins, strict=True)]
    low = (math.ceil((edge + margin) / cell) * cell for edge, margin in zip(box[:2], margins, strict=False))
    high = (
        math.floor((edge - margin) / cell) * cell for edge, margin in zip(box[2:], margins[2:], strict=True)
    )
    out.add(
        f"bounds: {[*low, *high]}  # west, south, east, north; on land, the terrain must reach further",
        f"cell_m: {cell}",
    )
