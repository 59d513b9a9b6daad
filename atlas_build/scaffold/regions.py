"""Chooses the atlas's CRS, and sorts the grids that were found into regions by where they lie."""

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from atlas_build.geo.grid import GridGeometry, box_grid, union
from atlas_build.geo.projection import Projection, utm_code, wgs84
from atlas_build.readers import placement
from atlas_build.readers.names import SPEEDS
from atlas_build.readers.source import GridSource, Tile
from atlas_build.scaffold.discovery import Discovery, SourceFile

# Our own choices: grids that share this much of their area are of one region; one UTM zone serves this width.
_MIN_SHARED_AREA = 0.6
_MAX_UTM_SPAN_DEG = 18
_UTM_LATITUDES = (-80, 84)
_ON_ETRS89 = {32600 + zone: 25800 + zone for zone in range(28, 38)}


@dataclass(frozen=True)
class PlacedFile:
    """A file with its box in the atlas's CRS, and the keys that atlas.yml needs to put it there."""

    found: SourceFile
    box: GridGeometry
    keys: dict[str, str] = field(default_factory=dict)


def assumed_projection(found: SourceFile, files: list[SourceFile]) -> Projection | None:
    """The CRS that a file states; else that of a file with like coordinates; else degrees if it seems so."""
    if found.projection:
        return found.projection
    grid = found.contents.grid
    for own in (grid, grid.scaled(1000)):
        if alike := next((f for f in files if f.projection and f.contents.grid.overlaps(own)), None):
            return alike.projection
    return wgs84() if placement.looks_like_degrees(grid) and grid.dx < 1 else None


def choose_crs(discovery: Discovery) -> tuple[Projection | None, str]:
    """The wind's own CRS, unless that is in degrees and other files differ; and why."""
    stated = _with_distinct_places(discovery.grids)
    main = [found for found in discovery.grids if found.is_wind] or discovery.grids
    winds = [(f, crs) for f in main if (crs := assumed_projection(f, stated))]
    if not winds:
        return None, ""
    own = Counter(crs for _, crs in winds).most_common(1)[0][0]
    all_crs = {crs for _, crs in winds} | {found.projection for found in discovery.grids}
    all_crs |= {layer.projection for layer in discovery.layers}
    is_mercator = "+proj=merc" in own.proj4
    if not (own.geographic or is_mercator) or all_crs <= {own, None}:
        return own, ""
    boxes = [box for found, crs in winds if (box := placement.bounds_in(_tile(found, crs), wgs84()))]
    if not boxes:
        return own, ""
    west, south, east, north = box = union(boxes)
    if east - west > _MAX_UTM_SPAN_DEG or south < _UTM_LATITUDES[0] or north > _UTM_LATITUDES[1]:
        return own, ""
    code = utm_code(box)
    if any(crs and "ETRS89" in crs.name for crs in all_crs):
        code = _ON_ETRS89.get(code, code)
    return Projection.parse(f"EPSG:{code}"), "the files differ in CRS, so this is the wind's UTM zone"


def sort_into_regions(discovery: Discovery, atlas: Projection | None) -> list[list[PlacedFile]]:
    """Files that no region takes are added to the discovery's unused ones."""
    stated = _with_distinct_places(discovery.grids)
    files = [_placed(found, assumed_projection(found, stated), atlas) for found in discovery.grids]
    regions: list[list[PlacedFile]] = []
    for one in files:
        if one.found.is_wind:
            own_region = next((region for region in regions if _belongs(one, region)), None)
            if own_region is None:
                regions.append(own_region := [])
            own_region.append(one)
    if not regions:  # the maintainer may know which of these is the wind
        return [files] if any(one.found.guess.variable is None for one in files) else []
    regions = _with_tiles_joined(regions)
    boxes = [{one.box for one in region} for region in regions]
    for one in files:
        if not one.found.is_wind:
            beneath = [r for r, own in zip(regions, boxes, strict=True) if any(map(one.box.overlaps, own))]
            if atlas is None and one.found.projection and len(regions) == 1:
                beneath = regions  # where the wind lies is not known yet
            for region in beneath:
                region.append(one)
            if not beneath:
                discovery.unused.append((one.found.path, _why_unplaced(one.found)))
    return regions


def _why_unplaced(found: SourceFile) -> str:
    if found.guess.variable is None:
        return f"it is {found.guess.other}." if found.guess.other else "its name does not say what it holds."
    if found.projection is None:
        return "it states no CRS, and in the atlas's it lies away from the wind. List it with its `crs`."
    return "it lies away from the wind."


def _with_distinct_places(files: list[SourceFile]) -> list[SourceFile]:
    return list({(f.projection, f.contents.grid): f for f in files if f.projection}.values())


def _tile(found: SourceFile, crs: Projection) -> Tile:
    grid = found.contents.grid
    in_km = found.contents.in_km or placement.looks_like_km(grid, crs)
    grid = grid.scaled(1000 / crs.unit_m) if in_km and not crs.geographic else grid
    return Tile(GridSource(Path(found.path), ""), grid, crs)


def _placed(found: SourceFile, crs: Projection | None, atlas: Projection | None) -> PlacedFile:
    if crs is None or atlas is None:
        return PlacedFile(found, box_grid(found.contents.grid.bounds))
    tile, keys = _tile(found, crs), {}
    if found.projection is None and crs != atlas:
        keys["crs"] = crs.id
    if tile.grid != found.contents.grid and not found.contents.in_km:
        keys["xy_unit"] = "km"
        found = replace(found, doubt="has coordinates so small that they are taken for km: check that")
    is_everywhere = placement.is_vast(tile) and not found.is_wind
    box = None if is_everywhere else placement.bounds_in(tile, atlas)
    return PlacedFile(found, box_grid(box or (-1e12, -1e12, 1e12, 1e12)), keys)


def _belongs(one: PlacedFile, region: list[PlacedFile]) -> bool:
    first = region[0].box
    if one.box.shared_area(first) < _MIN_SHARED_AREA * max(one.box.area, first.area):
        # A grid of k or of power density may cover more or less than the speed.
        is_companion = not _gives_speed(one) or not any(map(_gives_speed, region))
        return is_companion and one.box.shared_area(first) >= _MIN_SHARED_AREA * min(one.box.area, first.area)
    heights = {source.height_m for source in one.found.wrg}
    return not any(source.height_m in heights for other in region for source in other.found.wrg)


def _gives_speed(one: PlacedFile) -> bool:
    return bool(one.found.wrg) or one.found.guess.variable in SPEEDS


def _with_tiles_joined(regions: list[list[PlacedFile]]) -> list[list[PlacedFile]]:
    """Regions of plain grids that touch, with the same cells and contents, are the tiles of one."""
    joined: list[list[PlacedFile]] = []
    for region in regions:
        touching = [other for other in joined if _are_tiles(region, other)]
        joined = [other for other in joined if not any(other is one for one in touching)]
        joined.append([one for other in (*touching, region) for one in other])
    return joined


def _are_tiles(region: list[PlacedFile], other: list[PlacedFile]) -> bool:
    def contents(files: list[PlacedFile]) -> set[object]:
        return {(one.found.guess.variable, one.found.heights, one.found.guess.sector) for one in files}

    first, grid = region[0].found, region[0].found.contents.grid
    if first.wrg or first.projection != other[0].found.projection or contents(region) != contents(other):
        return False
    west, south, east, north = grid.bounds
    widened = box_grid((west - grid.dx, south - grid.dy, east + grid.dx, north + grid.dy))
    grids = {one.found.contents.grid for one in other}
    is_apart = all(own.shared_area(grid) < 0.5 * min(own.area, grid.area) for own in grids)
    return is_apart and any(widened.overlaps(own) and grid.aligns_with(own) for own in grids)
