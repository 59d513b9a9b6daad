import contextlib
import io
import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=50,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder of files written by other tools, which are not part of the repository."""
    folder = Path(os.environ.get("WINDATLAS_REAL_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("WINDATLAS_REAL_DATA names no folder")
    return folder.resolve()


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def windatlas(monkeypatch):
    """Runs the command in this process: `windatlas("calc", "energy", file, "--json").json`."""
    from atlas_build.cli.main import main

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["windatlas", *map(str, words)])
        out, err = io.StringIO(), io.StringIO()
        with (
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
            pytest.raises(SystemExit) as end,
        ):
            main()
        return Finished(end.value.code or 0, out.getvalue(), err.getvalue())

    return run
