"""Reads a model's terrain and roughness onto its working maps. The sea is level water."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from rasterio.features import rasterize
from scipy import ndimage

from atlas_build.config.model import ElevationFiles, MapFiles, ModelConfig, RoughnessFiles
from atlas_build.config.patterns import find, why_no_match
from atlas_build.flow.land_cover import lengths_by_value
from atlas_build.flow.maps import Map, block_means, coarser
from atlas_build.flow.roughness import MAX_ROUGHNESS_M
from atlas_build.geo.grid import GridGeometry
from atlas_build.geo.projection import Projection, wgs84
from atlas_build.geography.packaged import Detail, area_within
from atlas_build.readers.grid_file import describe
from atlas_build.readers.placement import bounds_in, cell_area_m2, doubt_of_place, located, on_grid
from atlas_build.readers.raster import open_raster
from atlas_build.readers.source import Cells, GridSource, Tile
from calc.errors import FileError, InputError, listing
from calc.files.lib import WATER_ROUGHNESS_M

_FOOT_M = 0.3048
# Our own choices: the packaged coast may be this far off, and this many samples a side settle a cell's mean.
_COAST_ERROR_M = 600
_COAST_CELL_M = 200
_MAX_SAMPLES = 4
_MAX_LENGTH_M = 10


def source_tiles(
    config: ModelConfig, key: str, entries: Sequence[MapFiles], projection: Projection, grid: GridGeometry
) -> list[Tile]:
    """The files under one key, of which some must lie in the area."""
    tiles = []
    for entry in entries:
        try:
            crs = Projection.parse(entry.crs) if entry.crs else None
        except ValueError:
            raise config.error((key,), f"PROJ knows no CRS “{entry.crs}”. Give its EPSG code.") from None
        if not (matches := find(config.file.parent, entry.path)):
            raise config.error((key,), why_no_match(config.file.parent, entry.path))
        for match in matches:
            contents = describe(match.file)
            if len(contents.fields) > 1 or contents.bands > 1:
                raise FileError(match.file, f"holds several grids. Give a file with the {key} alone.")
            unit = (entry.unit or contents.unit.lower()) if isinstance(entry, ElevationFiles) else ""
            source = GridSource(
                match.file,
                key if key == "elevation" else "cover",
                nodata=entry.nodata,
                field=next(iter(contents.fields), None),
                factor=_FOOT_M if unit in ("ft", "foot", "feet", "us survey foot") else 1.0,
            )
            tiles.append(located(source, contents, projection, crs))
    boxes = [bounds_in(tile, projection) for tile in tiles]
    if all(box and not grid.covering([box]).overlaps(grid) for box in boxes):
        edges = ", ".join(f"{edge:.0f}" for edge in boxes[0] or ())
        doubt = doubt_of_place(tiles[0]) or f"covers [{edges}]. Check `bounds`, `crs` and the file's CRS."
        raise config.error((key,), f"No file lies within `bounds`: “{tiles[0].source.file.name}” {doubt}")
    return tiles


def cell_m(tiles: Sequence[Tile]) -> float:
    """About the cell size of the finest."""
    return math.sqrt(min(map(cell_area_m2, tiles)))


def possible_sea(grid: GridGeometry, projection: Projection) -> Map:
    """1 at sea and close to it, by the packaged coast, and 0 inland."""
    cells = coarser(grid, max(round(_COAST_CELL_M / grid.dx), 1))
    is_sea = np.zeros((cells.height, cells.width), bool)
    box = projection.lonlat_bounds(cells.bounds)
    if box and box[0] < box[2]:
        box = (max(box[0] - 0.02, -180), box[1] - 0.02, min(box[2] + 0.02, 180), box[3] + 0.02)
        land = shapely.segmentize(area_within("coast", box, Detail(box, 0.001)), 0.02)
        land = shapely.transform(
            land, lambda at: np.column_stack(wgs84().transform(at[:, 0], at[:, 1], projection))
        )
        parts = list(shapely.get_parts(land))
        is_sea = (
            rasterize(parts, is_sea.shape, transform=cells.transform, dtype="uint8") == 0
            if parts
            else ~is_sea
        )
    is_near = ndimage.maximum_filter(is_sea, 2 * math.ceil(_COAST_ERROR_M / cells.dx) + 1)
    return Map(cells, is_near.astype(np.float32))


def read_elevation(
    tiles: list[Tile], grid: GridGeometry, projection: Projection, sea: Map, file: Path
) -> Map:
    """At sea, depths and cells without data are 0. Gaps in the land stay NaN."""

    def strips() -> Iterator[Cells]:
        for rows, values in _strips(tiles, grid, projection):
            if (is_low := ~(values > 0)).any():
                values[is_low & (sea.nearest(grid.xs(), grid.ys()[rows, None]) > 0)] = 0
            yield values

    return Map.of(grid, strips(), file)


def read_roughness(
    config: ModelConfig, grid: GridGeometry, projection: Projection, elevation: Map, sea: Map, file: Path
) -> Map:
    """The mean of ln z₀ in each cell. The sea is water, unless a file gives it another roughness."""
    entries = () if isinstance(config.roughness, float | int) else config.roughness
    files = [RoughnessFiles(path=entry) if isinstance(entry, str) else entry for entry in entries]
    if len({(entry.classes, *entry.lengths_m.items()) for entry in files}) > 1:
        raise config.error(("roughness",), "Give all these files the same `classes` and `lengths_m`.")
    tiles = source_tiles(config, "roughness", files, projection, grid) if files else []
    samples = int(np.clip(round(grid.dx / (cell_m(tiles) if tiles else elevation.grid.dx)), 1, _MAX_SAMPLES))
    cell = grid.dx / samples
    fine = replace(grid, dx=cell, dy=cell, width=grid.width * samples, height=grid.height * samples)

    def lengths() -> Iterator[tuple[slice, Cells]]:
        if tiles:
            for rows, values in _strips(tiles, fine, projection, samples):
                yield rows, _lengths_m(values, files[0], config)
        else:
            for rows in _row_slices(fine, samples):
                yield rows, np.full((rows.stop - rows.start, fine.width), config.roughness, np.float32)

    def strips() -> Iterator[Cells]:
        for rows, values in lengths():
            x, y = fine.xs(), fine.ys()[rows, None]
            if (is_open := (sea.nearest(x, y) > 0) & (np.isnan(values) | (not tiles))).any():
                values[is_open & (elevation.nearest(x, y) == 0)] = 0
            yield block_means(np.log(values.clip(WATER_ROUGHNESS_M, MAX_ROUGHNESS_M)), samples)

    return Map.of(grid, strips(), file)


def _row_slices(grid: GridGeometry, multiple: int) -> Iterator[slice]:
    step = grid.strip_rows * multiple
    return (slice(top, min(top + step, grid.height)) for top in range(0, grid.height, step))


def _strips(
    tiles: list[Tile], grid: GridGeometry, projection: Projection, multiple: int = 1
) -> Iterator[tuple[slice, Cells]]:
    try:
        with open_raster(on_grid(tiles, grid, projection), None) as raster:
            for rows in _row_slices(grid, multiple):
                yield rows, raster.read(range(rows.start, rows.stop))
    except InputError as error:
        # The readers' advice names the file that they usually serve.
        notice = error.notices[0]
        text = notice.text().replace("atlas.yml", "the model file").replace("`variable`", "the file")
        raise FileError(error.file or tiles[0].source.file, text, notice.line) from None


def _lengths_m(values: Cells, entry: RoughnessFiles, config: ModelConfig) -> Cells:
    if not entry.classes and not entry.lengths_m:
        if len(wrong := values[(values < 0) | (values >= _MAX_LENGTH_M)]):
            text = (
                f"“{entry.path}” holds {wrong[0]:g}, which is no roughness length in metres. If it is a land "
                "cover, write {path: …, classes: corine} or worldcover. If that marks no data, add `nodata`."
            )
            raise config.error(("roughness",), text)
        return values
    table = lengths_by_value(entry.classes, entry.lengths_m)
    codes = np.array(sorted(table), np.float32)
    index = np.searchsorted(codes, values).clip(0, len(codes) - 1)
    is_known = codes[index] == values
    if len(unknown := np.unique(values[~is_known & ~np.isnan(values)])):
        text = (
            f"“{entry.path}” holds {listing((f'{value:g}' for value in unknown), 6)}, which "
            f"{entry.classes or '`lengths_m`'} does not list. Check `classes`, or give each its length, as "
            f"in lengths_m: {{{unknown[0]:.0f}: 0.1}}."
        )
        raise config.error(("roughness",), text)
    lengths = np.array([table[code] for code in sorted(table)], np.float32)
    return np.where(is_known, lengths[index], np.float32("nan"))
