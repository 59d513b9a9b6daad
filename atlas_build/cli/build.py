"""`windatlas build`."""

import time
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from atlas_build.cli.common import Jobs, Scheduler, print_table, printable, warn

if TYPE_CHECKING:
    from atlas_build.pipeline import BuildResult

_COLUMNS = (
    ("Region", "id", None),
    ("Heights, m", "heights", None),
    ("Sectors", "sectors", 0),
    ("Cells with data", "cells", 0),
    ("Missing (nodata)", "missing", 0),
)


def command(
    atlas_file: Annotated[Path, typer.Argument(metavar="ATLAS.yml", help="What the atlas is made of.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new or empty folder, or an earlier edition.")],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Build an atlas: its rasters, its catalogue and its site."""
    from atlas_build.jobs.progress import console_progress
    from atlas_build.pipeline import build

    started = time.monotonic()
    with console_progress() as progress:
        result = build(atlas_file, out, jobs=jobs, scheduler=scheduler, progress=progress)
    summarise(result, out, time.monotonic() - started)
    typer.echo(f"See it with: windatlas serve {out}")


def summarise(result: "BuildResult", out: Path, seconds: float) -> None:
    for note in result.notes:
        typer.echo(f"Read for {printable(note)}", err=True)
    warn(result.warnings)
    catalog = result.catalog
    print_table(_region_rows(catalog), _COLUMNS)
    sources = [source for layer in catalog["layers"] for source in layer["sources"]]
    rasters = [raster for region in catalog["regions"] for raster in region["rasters"]]
    megabytes = sum({entry["path"]: entry["bytes"] for entry in sources + rasters}.values()) / 1e6
    typer.echo(
        f"Built {out} in {seconds:.1f} s: edition {catalog['edition']}, {len(catalog['layers'])} layers, "
        f"{megabytes:,.1f} MB of rasters; {result.jobs_done} parts built, {result.jobs_reused} unchanged."
    )


def _region_rows(catalog: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """One row for the heights of a region that have the same cells."""
    for region in catalog["regions"]:
        winds = (raster for raster in region["rasters"] if "cells_with_data" in raster)
        for (cells, missing), alike in groupby(winds, key=_cell_counts):
            heights = ", ".join(f"{raster['height_m']:g}" for raster in alike)
            yield {**region, "heights": heights, "cells": cells, "missing": missing}


def _cell_counts(raster: dict[str, Any]) -> tuple[int, int]:
    cells = raster["cells_with_data"]
    return cells, raster["grid"]["width"] * raster["grid"]["height"] - cells
