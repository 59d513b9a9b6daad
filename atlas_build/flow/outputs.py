"""Joins the tiles into a model's files, and puts those in their folder once all are whole."""

import csv
import json
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.windows import Window

from atlas_build.flow.maps import Map
from atlas_build.flow.stations import MastCheck
from atlas_build.flow.tile import CELLS_FILE
from atlas_build.flow.wrg import wrg_header
from atlas_build.geo.grid import GridGeometry
from atlas_build.geo.projection import Projection
from atlas_build.jobs.digests import file_digest
from atlas_build.jobs.disk import read_record
from atlas_build.readers.gdal_raster import gdal_environment
from calc.errors import FileError

MARKER_FILE = ".windatlas-model"
"""Lists the files that the last run wrote, and the hash of its atlas.yml."""

TileFolders = Mapping[GridGeometry, Path]


def join_wrg(file: Path, grid: GridGeometry, tiles: TileFolders) -> None:
    """Row by row from the south. The tiles' parts are deleted on the way, as they may be large."""
    with file.open("wb") as out:
        out.write(wrg_header(grid))
        in_order = sorted(tiles, key=lambda tile: (tile.north, tile.west))
        for _, row_of_tiles in groupby(in_order, key=lambda tile: tile.north):
            with ExitStack() as stack:
                streams, sizes = [], []
                for tile in row_of_tiles:
                    part, counts = tiles[tile] / file.name, np.load(tiles[tile] / CELLS_FILE).sum(axis=1)
                    stack.callback(part.unlink)
                    streams.append(stack.enter_context(part.open("rb")))
                    sizes.append((counts[::-1] * (part.stat().st_size // counts.sum())).tolist())
                for row in zip(*sizes, strict=True):
                    out.writelines(stream.read(size) for stream, size in zip(streams, row, strict=True))


def join_raster(
    file: Path, grid: GridGeometry, projection: Projection, tiles: TileFolders, side: int
) -> None:
    parts = {tile: folder / f"{file.stem}.npy" for tile, folder in tiles.items()}
    bands = len(np.load(next(iter(parts.values())), mmap_mode="r"))
    block = min(side, -(-max(grid.width, grid.height) // 16) * 16)
    layout = {"tiled": True, "blockxsize": block, "blockysize": block, "interleave": "band"}
    with _geotiff(file, grid, projection, bands, **layout) as out:
        for tile, part in parts.items():
            values = np.full((bands, tile.height, tile.width), np.nan, np.float32)
            values[:, ::-1][:, np.load(part.with_name(CELLS_FILE))[::-1]] = np.load(part)
            left, top = round((tile.west - grid.west) / grid.dx), round((grid.north - tile.north) / grid.dy)
            out.write(values, window=Window(left, top, tile.width, tile.height))
            part.unlink()
        if bands > 1:
            out.descriptions = [f"From {360 * sector / bands:g}°" for sector in range(bands)]


def write_elevation(file: Path, terrain: Map, results: GridGeometry, projection: Projection) -> None:
    """The terrain with its margin, from where a farm is seen, on cells no finer than those of the results."""
    grid = terrain.grid if terrain.grid.dx > results.dx else results.covering([terrain.grid.bounds])
    with _geotiff(file, grid, projection, 1) as out:
        for rows in grid.strips():
            values = terrain.nearest(grid.xs(), grid.ys()[rows, None]).round(1)
            out.write(values, 1, window=Window(0, rows.start, grid.width, len(rows)))


@contextmanager
def _geotiff(
    file: Path, grid: GridGeometry, projection: Projection, bands: int, **layout: Any
) -> Iterator[Any]:
    profile = {"crs": projection.wkt, "transform": grid.transform, "dtype": "float32", "nodata": np.nan}
    profile |= {"compress": "deflate", "zlevel": 1, "bigtiff": "if_safer", **layout}
    with (
        gdal_environment(),
        rasterio.open(file, "w", "GTiff", grid.width, grid.height, bands, **profile) as out,
    ):
        yield out


def write_checks(file: Path, checks: list[MastCheck]) -> None:
    with file.open("w", encoding="utf-8", newline="") as stream:
        rows = csv.writer(stream)
        rows.writerow(["mast", "height_m", "measured_m_s", "predicted_m_s", "error_pct", "rix_pct"])
        for one in checks:
            name = "'" * one.name.startswith(tuple("=+-@")) + one.name  # a spreadsheet would run it
            error_pct = round(one.error_pct, 1)
            rows.writerow([name, one.height_m, one.measured_m_s, one.predicted_m_s, error_pct, one.rix_pct])


def check_folder(out: Path) -> None:
    is_ours = (out / MARKER_FILE).is_file()
    if out.is_file() or (
        out.is_dir() and not is_ours and any(not f.name.startswith(".") for f in out.iterdir())
    ):
        raise FileError(out, "holds other files. Give --out a new or empty folder, or an earlier model's.")


def publish(staging: Path, out: Path) -> list[str]:
    """Replace the last run's files, and return warnings. An atlas.yml that was edited since is kept."""
    earlier = read_record(out / MARKER_FILE)
    atlas, digest, warnings = out / "atlas.yml", file_digest(staging / "atlas.yml"), []
    if atlas.is_file() and file_digest(atlas) not in (earlier.get("atlas"), digest):
        if digest == earlier.get("atlas"):
            (staging / "atlas.yml").unlink()
        else:
            (staging / "atlas.yml").rename(staging / "atlas.new.yml")
            warnings.append(f"{atlas} was edited, and is kept. Take what has changed from atlas.new.yml.")
    names = sorted(file.name for file in staging.iterdir())
    stale = [file for file in out.iterdir() if file.name in earlier.get("files", ()) and file != atlas]
    (out / MARKER_FILE).write_text(json.dumps({"atlas": digest, "files": names}), encoding="utf-8")
    for name in names:
        (staging / name).replace(out / name)
    for file in stale:
        if file.name not in names:
            file.unlink()
    return warnings
