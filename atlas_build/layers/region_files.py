"""The files that a region names: what each holds, where it lies, and how it comes onto the atlas's cells."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from atlas_build.config import patterns
from atlas_build.config.atlas import AtlasConfig
from atlas_build.config.files import setting_error
from atlas_build.config.regions import GridConfig
from atlas_build.geo.grid import (
    MAX_CELLS,
    MAX_CELLS_PER_SIDE,
    Bounds,
    GridGeometry,
    intersection,
    union,
    widened,
)
from atlas_build.geo.projection import Projection, stated_projection
from atlas_build.layers.fields import doubt_of_title, unit_of, with_fields
from atlas_build.layers.notes import Slot, import_notes
from atlas_build.readers import placement
from atlas_build.readers.grid_file import describe
from atlas_build.readers.names import SPEEDS, SURFACES
from atlas_build.readers.source import Contents, GridSource, Mosaic, Tile
from atlas_build.readers.wrg import mosaic_grid
from atlas_build.readers.wrg_scan import WrgSource, scan_wrg
from calc.errors import FileError, InputError, listing
from calc.errors import Path as KeyPath

MAX_TILES = 5000
TERRAIN_MARGIN_M = 30_000
"""How far beyond the wind terrain is kept: far enough to tell from where a farm is seen."""

# Our own choice: wind grids that share more of their area are not tiles but duplicates.
_MAX_SHARED_AREA = 0.5


class RegionFiles:
    """Reads the headers of a region's files at once.

    Attributes:
        wrgs: By height.
        wrg_mosaics: By height, for those WRG files that do not keep their own cells.
        grids: In the order of variable and sector.
        notes: What each file was read as.
    """

    def __init__(self, config: AtlasConfig, key: str, projection: Projection) -> None:
        self._config, self._key, self._region, self._projection = config, key, config.regions[key], projection
        self._contents: dict[Path, Contents] = {}
        self._boxes: dict[Path, Bounds] = {}
        self._height_grids: dict[float | None, GridGeometry] = {}
        self._units: dict[tuple[Path, str], str | None] = {}
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.wrgs: dict[float, list[WrgSource]] = defaultdict(list)
        self.wrg_mosaics: dict[float, Mosaic] = {}
        self._add_wrgs()
        tiles: dict[Slot, list[Tile]] = defaultdict(list)
        for index, grid in enumerate(self._region.grids):
            try:
                self._add_tiles(grid, tiles)
            except InputError as error:
                raise error if error.file else self._located(error, "grids", index) from None
        placed = self._placed(tiles)
        self.grids = sorted(placed, key=lambda source: (source.variable, source.sector or 0))
        self.notes += import_notes(self.grids, tiles, self._contents, self._units)

    def check_overlap(self) -> None:
        """A grid that touches no other file of its region is surely of another place."""
        wrg_files = {source.file for sources in self.wrgs.values() for source in sources}
        for source in self.grids:
            own = {tile.source.file for tile in source.mosaic.tiles} if source.mosaic else {source.file}
            others = {box for file, box in self._boxes.items() if file not in own}
            touches = (intersection(self._boxes[file], box) for file in own for box in others)
            if others and not own & wrg_files and not any(touches):
                raise self._elsewhere(source.file)

    def _add_wrgs(self) -> None:
        files = []
        for index, pattern in enumerate(self._region.wrg):
            try:
                files += [
                    match.file.absolute() for match in patterns.require(self._config.file.parent, pattern)
                ]
            except InputError as error:
                raise self._located(error, "wrg", index) from None
        tiles = defaultdict(list)
        for file in dict.fromkeys(files):
            unit_m = (stated_projection(file, None) or self._projection).approximate_unit_m
            for wrg in scan_wrg(file, unit_m):
                source = GridSource(file, "weibull_a", wrg.height_m, sector=1 if wrg.sectors else None)
                tiles[wrg.height_m].append(self._tile(source, Contents(wrg.grid), None, None))
                self.wrgs[wrg.height_m].append(wrg)
        done = defaultdict(list)
        for height, (first, *others) in sorted(tiles.items()):
            if any(tile.projection != first.projection for tile in others):
                raise self._error(("wrg",), f"The files at {height:g} m differ in CRS. Give each a region.")
            whole = replace(first, grid=mosaic_grid(self.wrgs[height]))
            source = self._on_own_cells([whole], self._region.bounds)
            self._height_grids[height] = source.mosaic.grid if source.mosaic else whole.grid
            if source.mosaic:
                self.wrg_mosaics[height] = source.mosaic
                done[placement.what_was_done(source)].append(f"{height:g}")
        self.notes += [f"the WRG at {listing(heights)} m: {what}." for what, heights in done.items() if what]

    def _add_tiles(self, grid: GridConfig, tiles: dict[Slot, list[Tile]]) -> None:
        try:
            crs = Projection.parse(grid.crs) if grid.crs else None
        except ValueError:
            raise setting_error(
                ("crs",), "PROJ knows no such CRS. Give its EPSG code, as in EPSG:4326."
            ) from None
        for match in patterns.require(self._config.file.parent, grid.path, ("path",)):
            whole = _source(grid, match)
            contents = self._contents[whole.file] = self._contents.get(whole.file) or describe(whole.file)
            place = self._tile(whole, contents, crs, grid.xy_unit)
            for source in with_fields(replace(whole, sidecars=contents.sidecars), grid.field, contents):
                unit, factor = unit_of(source, grid.unit, contents)
                self._units[source.file, source.variable] = unit
                source = _checked(replace(source, factor=factor))
                self._warn(doubt_of_title(source))
                slot = tiles[source.height_m, source.variable, source.sector or 0]
                if (tile := replace(place, source=source)) not in slot:
                    _refuse_duplicates(tile, slot)
                    slot.append(tile)

    def _tile(
        self, source: GridSource, contents: Contents, crs: Projection | None, xy_unit: str | None
    ) -> Tile:
        tile = placement.located(source, contents, self._projection, crs, xy_unit)
        name, grid = source.file.name, tile.grid
        start = f"starts at ({grid.west:.10g}, {grid.north:.10g})"
        box = placement.bounds_in(tile, self._projection)
        if tile.projection.lonlat_bounds(grid.bounds) is None:
            problem = f"“{name}” {start}, which is nowhere on Earth in {tile.projection.label}."
            raise self._config.error(("crs",), f"{problem} Give the CRS that the grids are in.")
        # A grid of the whole world has no box in a local CRS.
        self._boxes[source.file] = box if box and not placement.is_vast(tile) else placement.EVERYWHERE
        if xy_unit is None and not contents.in_km and placement.looks_like_km(grid, tile.projection):
            problem = f"{start}, so its coordinates seem to be in km, and {tile.projection.label} is not."
            if source.file in self._contents:  # a WRG has no such key
                problem += " Add `xy_unit: km` to this grid in atlas.yml, or `xy_unit: m` if they are right."
                if self._config.format_version > 1:
                    raise FileError(source.file, problem)
            self._warn(f"{name} {problem}")
        elif (doubt := placement.doubt_of_place(tile)) and not any(doubt in text for text in self.warnings):
            self._warn(f"{name} {doubt}")
        return tile

    def _placed(self, tiles: dict[Slot, list[Tile]]) -> list[GridSource]:
        """The grids of one height go onto the cells of its WRG, or of its finest speed."""
        speeds = (slot for slot in tiles if slot[1] in SPEEDS)
        for slot in sorted(speeds, key=lambda slot: min(map(placement.cell_area_m2, tiles[slot]))):
            if slot[0] not in self._height_grids:
                mosaic = self._on_own_cells(tiles[slot], self._region.bounds).mosaic
                self._height_grids[slot[0]] = mosaic.grid if mosaic else tiles[slot][0].grid
        margin = TERRAIN_MARGIN_M / self._projection.approximate_unit_m
        boxes = [grid.bounds for grid in self._height_grids.values()]
        around = widened(union(boxes), margin) if boxes else None
        sources = []
        for (height, variable, _), own in tiles.items():
            if height not in self._height_grids or variable == "air_density":
                is_whole = self._keeps_cells(own) and not (self._region.bounds or placement.is_vast(own[0]))
                sources.append(
                    own[0].source if is_whole else self._on_own_cells(own, around, may_coarsen=True)
                )
            elif self._keeps_cells(own) and not self._region.bounds:
                sources.append(own[0].source)
            else:
                sources.append(self._on(own, self._height_grids[height]))
        return sources

    def _keeps_cells(self, tiles: list[Tile]) -> bool:
        tile = tiles[0]
        is_scaled = tile.source.file in self._contents and tile.grid != self._contents[tile.source.file].grid
        is_in_place = placement.bounds_in(tile, self._projection) == tile.grid.bounds
        is_plain = not tiles[1:] and tile.projection == self._projection and tile.grid.is_within_limits
        return is_plain and is_in_place and not is_scaled

    def _on_own_cells(
        self, tiles: list[Tile], within: Bounds | None, may_coarsen: bool = False
    ) -> GridSource:
        if within is None and self._keeps_cells(tiles):
            return tiles[0].source
        file, grid = tiles[0].source.file, placement.covering_grid(tiles, self._projection, within)
        if grid is None and (within is None or not may_coarsen):
            where = (
                "outside the region's `bounds`" if within else f"where {self._projection.label} cannot reach"
            )
            raise FileError(file, f"lies {where}. Check those against the file's CRS.")
        if grid is None:
            raise self._elsewhere(file)
        grid = placement.coarsened_to_fit(grid) if may_coarsen else grid
        if not grid.is_within_limits:
            raise self._error(
                (),
                f"“{file.name}” needs {grid.width:,} by {grid.height:,} cells, past the limit of "
                f"{MAX_CELLS_PER_SIDE:,} a side and {MAX_CELLS:,} in all. Take a part of it with `bounds: "
                "[west, south, east, north]`, and others in other regions.",
            )
        if not may_coarsen and tiles[0].projection != self._projection:
            doubt = placement.doubt_of_place(Tile(tiles[0].source, grid, self._projection))
            if doubt and within is None and placement.is_global(tiles[0]):
                raise self._error(
                    (),
                    f"“{file.name}” covers much of the world, and {self._projection.label} only a part. "
                    "Take that part with `bounds: [west, south, east, north]`, in the atlas's CRS.",
                )
            self._warn(doubt and f"once reprojected, the wind {doubt}")
        return self._on(tiles, grid)

    def _on(self, tiles: list[Tile], grid: GridGeometry) -> GridSource:
        return placement.on_grid(tiles, grid, self._projection, self._config.directions_from != "true_north")

    def _warn(self, text: str | None) -> None:
        if text and text not in self.warnings:
            self.warnings.append(text)

    @staticmethod
    def _elsewhere(file: Path) -> FileError:
        return FileError(
            file, "overlaps no other grid of its region. Check its header, its CRS and its region."
        )

    def _located(self, error: InputError, *path: str | int) -> InputError:
        return error.under("regions", self._key, *path).in_file(self._config.file, self._config.lines)

    def _error(self, path: KeyPath, text: str) -> InputError:
        return self._located(setting_error(path, text))


def _source(grid: GridConfig, match: patterns.Match) -> GridSource:
    for key, stated, read in (
        ("height_m", grid.height_m, match.height_m),
        ("sector", grid.sector, match.sector),
    ):
        if None not in (stated, read) and stated != read:
            raise setting_error(
                (key,), f"“{match.file.name}” is named for {read:g}. Remove `{key}`, or the braces."
            )
    height = match.height_m if grid.height_m is None else grid.height_m
    sector = match.sector if grid.sector is None else grid.sector
    return GridSource(match.file.absolute(), grid.variable, height, sector, grid.band, grid.nodata)


def _checked(source: GridSource) -> GridSource:
    name, variable = source.file.name, source.variable
    if variable in SURFACES:
        source = replace(source, height_m=None)
    elif source.height_m == 0 or (source.height_m is None and variable != "direction"):
        raise setting_error((), f"“{name}” needs a height. Add `height_m`, or put {{height}} in the path.")
    if source.sector == 0:
        raise setting_error((), f"“{name}” reads as sector 0, and sectors count from 1 at north. Rename it.")
    if source.sector is None and variable == "frequency":
        raise setting_error((), "A frequency belongs to a sector. Put {sector} in the path, or add `sector`.")
    if source.sector is not None and variable in (*SURFACES, "direction", "air_density"):
        raise setting_error((), f"The atlas holds one {variable} for all sectors. Name a single grid.")
    return source


def _refuse_duplicates(tile: Tile, others: list[Tile]) -> None:
    """Several files of one variable must be tiles; or, of terrain, a finer one inside a coarser."""
    if len(others) >= MAX_TILES:
        raise setting_error((), f"There are more than {MAX_TILES:,} tiles. Name only those of this region.")
    area_of = max if tile.source.variable in SURFACES else min
    limit = 0.99 if tile.source.variable in SURFACES else _MAX_SHARED_AREA
    for other in others:
        box = placement.bounds_in(other, tile.projection) if other.projection != tile.projection else None
        grid = tile.grid.covering([box]) if box else other.grid
        if tile.grid.shared_area(grid) > limit * area_of(tile.grid.area, grid.area):
            raise setting_error(
                (),
                f"Both “{other.source.file.name}” and “{tile.source.file.name}” give this "
                f"{tile.source.variable} in one place. Tell them apart by {{height}} or {{sector}} in the "
                "path, or give each a region.",
            )
