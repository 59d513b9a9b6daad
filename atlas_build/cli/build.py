"""`windatlas build`."""

import time
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from rich.table import Table

    from atlas_build.pipeline import BuildResult


def command(
    atlas_file: Annotated[Path, typer.Argument(metavar="ATLAS.yml", help="What the atlas is made of.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new or empty folder, or an earlier edition.")],
    jobs: Annotated[
        int | None, typer.Option(min=1, max=256, metavar="N", help="Processes; one a core by default.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler whose workers see the same paths.")
    ] = None,
) -> None:
    """Build an atlas: its rasters, its catalogue and its site."""
    from atlas_build.pipeline import build
    from atlas_build.progress import shown_progress

    started = time.monotonic()
    with shown_progress() as progress:
        result = build(atlas_file, out, jobs=jobs, scheduler=scheduler, progress=progress)
    summarise(result, out, time.monotonic() - started)
    typer.echo(f"See it with: windatlas serve {out}")


def summarise(result: "BuildResult", out: Path, seconds: float) -> None:
    from rich.console import Console

    for warning in result.warnings:
        typer.echo(f"Warning: {warning}", err=True)
    catalog = result.catalog
    Console(highlight=False, markup=False).print(_regions_table(catalog))
    sources = [source for layer in catalog["layers"] for source in layer["sources"]]
    rasters = [raster for region in catalog["regions"] for raster in region["rasters"]]
    megabytes = sum({entry["path"]: entry["bytes"] for entry in sources + rasters}.values()) / 1e6
    typer.echo(
        f"Built {out} in {seconds:.1f} s: edition {catalog['edition']}, {len(catalog['layers'])} layers, "
        f"{megabytes:,.1f} MB of rasters; {result.jobs_done} parts built, {result.jobs_reused} unchanged."
    )


def _regions_table(catalog: dict[str, Any]) -> "Table":
    from rich import box
    from rich.table import Column, Table

    numbers = (Column(title, justify="right") for title in ("Sectors", "Cells with data", "Missing (nodata)"))
    table = Table("Region", "Heights, m", *numbers, box=box.SIMPLE_HEAD)
    for region in catalog["regions"]:
        winds = (raster for raster in region["rasters"] if "cells_with_data" in raster)
        for counts, alike in groupby(winds, key=_cell_counts):
            heights = ", ".join(f"{raster['height_m']:g}" for raster in alike)
            table.add_row(region["id"], heights, str(region["sectors"]), *(f"{count:,}" for count in counts))
    return table


def _cell_counts(raster: dict[str, Any]) -> tuple[int, int]:
    return raster["cells_with_data"], raster["grid"]["width"] * raster["grid"]["height"] - raster[
        "cells_with_data"
    ]
