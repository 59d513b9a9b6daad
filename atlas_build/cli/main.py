"""The entry point: the list of commands, and how their errors reach the user."""

import importlib
import importlib.metadata
import io
import sys
from typing import Annotated

import typer

from calc.errors import InputError

_COMMANDS = ("demo", "init", "build", "serve", "point", "export", "mast", "compare")
_CALCULATORS = ("energy", "uncertainty", "finance", "noise", "layout", "cables", "reliability", "potential")
BAD_INPUT = 2


def _group(help_text: str, names: tuple[str, ...], prefix: str = "") -> typer.Typer:
    group = typer.Typer(
        help=help_text, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )
    for name in names:
        command = importlib.import_module(f"atlas_build.cli.{prefix}{name}").command
        # A negative coordinate looks like an option.
        group.command(name, context_settings={"ignore_unknown_options": name == "point"})(command)
    return group


app = _group("Build, serve and use a public wind atlas.", _COMMANDS)
app.add_typer(_group("Run a calculator on a study file.", _CALCULATORS, "calc_"), name="calc")


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"windatlas {importlib.metadata.version('windatlas')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Build, serve and use a public wind atlas."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A terminal that lacks ² or “ should not stop a result.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="windatlas")
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(BAD_INPUT)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        typer.echo(
            f"Error: {place}{error.strerror or error}. Check the path, its permissions and the disk.",
            err=True,
        )
        sys.exit(BAD_INPUT)
