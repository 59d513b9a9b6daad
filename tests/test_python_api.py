"""The public names are those of docs/python-api.md, and its example runs."""

import re
from pathlib import Path

import atlas_build
import calc
import tiles

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")


def test_the_manual_lists_exactly_the_public_names():
    public = {
        f"{package.__name__}.{name}" for package in (calc, tiles, atlas_build) for name in package.__all__
    }
    assert set(re.findall(r"^\| `(\w+\.\w+)", MANUAL, re.MULTILINE)) == public


def test_the_example_prints_what_the_command_gives(monkeypatch, capsys, windatlas):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], {})
    printed = capsys.readouterr().out
    energy = windatlas("calc", "energy", "site/examples/wake-grid.yml", "--json").json
    assert f"{energy['method']}: {energy['wake_loss_pct']:.1f}% lost" in printed
    assert len(printed.splitlines()) == 3
