"""What the commands share: the usual options, and how a result is printed."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from atlas_build.studies.loading import open_study
from calc import run
from calc.results import Result

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY.yml", help="The study.")]
AtlasFolder = Annotated[
    Path | None,
    typer.Option("--atlas", metavar="DIR", help="A built atlas, for its wind, terrain and turbines."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
Jobs = Annotated[
    int | None, typer.Option(min=1, max=256, metavar="N", help="Processes; one a core by default.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler whose workers see the same paths.")
]

Column = tuple[str, str, int | None]
"""A title, the key of its values, and their decimals (None for text)."""


def run_calculator(
    kind: str, study_file: Path, atlas: Path | None, as_json: bool, render: Callable[[Result], None]
) -> None:
    with open_study(study_file, atlas) as (study, context):
        show(run(kind, study, context), as_json, render)


def show(result: Result, as_json: bool, render: Callable[[Result], None]) -> None:
    """Warnings to standard error; the result to standard output."""
    warn(result.get("warnings", ()))
    if as_json:
        typer.echo(json.dumps(result, allow_nan=False))
        return
    render(result)
    if "wind_data" in result:
        typer.echo(f"Wind data: {result['wind_data']}")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(f"Warning: {printable(warning)}", err=True)


def printable(text: str) -> str:
    """Users' text without the control characters that would steer a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def cell(value: Any, decimals: int | None = None) -> str:
    if value is None:
        return "–"
    return printable(str(value)) if decimals is None else f"{value:z,.{decimals}f}"


def print_figures(result: Mapping[str, Any], figures: Iterable[Column]) -> None:
    """Headline figures, one on each line."""
    rows = [(title, cell(result.get(key), decimals)) for title, key, decimals in figures]
    _print_aligned(rows, (False, True))


def print_table(records: Iterable[Mapping[str, Any]], columns: Sequence[Column], title: str = "") -> None:
    """Records under their columns' titles. Plain text, so that no figure is ever cut to fit."""
    header = tuple(name for name, _, _ in columns)
    rows = [tuple(cell(record.get(key), decimals) for _, key, decimals in columns) for record in records]
    if title:
        typer.secho(title, bold=True)
    _print_aligned([header, *rows], [decimals is not None for _, _, decimals in columns], has_header=True)


def _print_aligned(rows: Sequence[Sequence[str]], to_right: Sequence[bool], has_header: bool = False) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if has_header:
        rows = [rows[0], ["-" * width for width in widths], *rows[1:]]
    for row in rows:
        cells = zip(row, widths, to_right, strict=True)
        typer.echo(
            "  ".join(
                text.rjust(width) if right else text.ljust(width) for text, width, right in cells
            ).rstrip()
        )
    typer.echo()
