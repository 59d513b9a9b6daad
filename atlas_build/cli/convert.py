"""`windatlas convert`."""

from pathlib import Path
from typing import Annotated

import typer

from atlas_build.cli.common import AtlasFolder, Column, print_table, warn

_CHANGES: list[Column] = [("Figure", "title", None), ("Format 1", "before", 1), ("Format 2", "after", 1)]


def command(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A study, or a windIO wind energy system.")],
    out: Annotated[
        Path,
        typer.Argument(metavar="OUT", help="A study in format 2 (.yml), .windio.yaml, .kml or .geojson."),
    ],
    atlas: AtlasFolder = None,
) -> None:
    """Move a study to format 2, or write it for another program."""
    from atlas_build.studies.conversion import convert
    from calc.results import distinct

    done = convert(source, out, atlas)
    warn(notice.text() for notice in distinct(done.notices))
    if done.changes:
        units = {"currency": ""}
        rows = (
            {**change, "title": change["label"].en + units.get(change["unit"], f", {change['unit']}")}
            for change in done.changes
        )
        print_table(rows, _CHANGES)
    typer.echo(f"Wrote {out}", err=True)
