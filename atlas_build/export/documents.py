"""Reports for maintainers: one HTML file each, in a folder that is never left half written."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from atlas_build.jobs.digests import file_digest
from atlas_build.jobs.disk import read_record
from calc.errors import FileError

_RECORD = ".windatlas-written.json"
"""The SHA-256 of each file that a command has put into a folder."""


def figure(value: float | None, spec: str) -> str:
    """A number in a format, or a dash where there is none. A signed zero is +0."""
    return "–" if value is None else format(value, spec.replace(".", "z.") if spec.startswith("+") else spec)


def render(template: str, **values: Any) -> str:
    """A template of atlas_build/templates, with every value escaped."""
    environment = Environment(
        loader=PackageLoader("atlas_build"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters["figure"] = figure
    return environment.get_template(template).render(**values)


@contextmanager
def atomic_folder(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all are written.

    Other files there stay, and only those that an earlier command wrote are replaced.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as scratch:
            yield Path(scratch)
            digests = {file.name: file_digest(file) for file in Path(scratch).iterdir()}
            earlier = read_record(folder / _RECORD)
            _refuse_to_overwrite(folder, digests, earlier)
            (Path(scratch) / _RECORD).write_bytes(json.dumps(earlier | digests, indent=0).encode())
            for name in (*digests, _RECORD):
                (Path(scratch) / name).replace(folder / name)
    except OSError as error:
        raise FileError(folder, f"cannot be written ({error.strerror}). Name another with --out.") from None


def _refuse_to_overwrite(folder: Path, digests: dict[str, str], earlier: dict[str, str]) -> None:
    present = [folder / name for name in sorted(digests) if (folder / name).exists()]
    # Version 1.0 kept no record, so its output is known by having most of these files.
    if not earlier.keys() & digests.keys() and len(present) > max(len(digests) / 2, 1):
        return
    for file in present:
        if not file.is_file() or file_digest(file) not in (earlier.get(file.name), digests[file.name]):
            raise FileError(
                file,
                "would be overwritten, and is not as windatlas wrote it. Nothing was written. "
                "Name another folder with --out, or move this file.",
            )
