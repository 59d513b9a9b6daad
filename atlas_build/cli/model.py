"""`windatlas model`."""

import time
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from atlas_build.cli.common import Jobs, Scheduler, print_table, warn

_MAST_COLUMNS = (
    ("Mast", "name", None),
    ("Height, m", "height_m", 0),
    ("Measured, m/s", "measured_m_s", 2),
    ("Predicted, m/s", "predicted_m_s", 2),
    ("Error, %", "error_pct", 1),
    ("RIX, %", "rix_pct", 1),
)


def command(
    model_file: Annotated[Path, typer.Argument(metavar="MODEL.yml", help="Terrain, roughness and climate.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new or empty folder, or an earlier model's.")],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Model wind grids from terrain, roughness and a .lib or a mast, with a linear screening model."""
    from atlas_build.flow.run import run_model
    from atlas_build.jobs.progress import console_progress

    started = time.monotonic()
    with console_progress() as progress:
        result = run_model(model_file, out, jobs=jobs, scheduler=scheduler, progress=progress)
    warn(result.warnings)
    if result.masts:
        rows = (asdict(mast) | {"error_pct": mast.error_pct} for mast in result.masts)
        print_table(rows, _MAST_COLUMNS, "Each mast, predicted from the other climates")
    heights = ", ".join(f"{height_m:g}" for height_m in result.heights_m)
    typer.echo(
        f"Modelled {result.cells:,} cells at {heights} m in {result.sectors} sectors, in "
        f"{time.monotonic() - started:.1f} s. This is a linear screening model: measure before you invest."
    )
    typer.echo(f"Next: windatlas build {out / 'atlas.yml'} --out public")
