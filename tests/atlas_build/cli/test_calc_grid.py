"""The two commands of the network, and the study that one hands to the other."""

import pytest
import yaml

from tests.support.networks import document, grid_of, line

CURVE = "speed,power_kw\n3,0\n9,520\n13,1000\n25,1000\n"


@pytest.fixture
def study(tmp_path):
    data = document(
        grid_of(3, 2), network={"substation": [-2000, 0]}, reliability={"line_failures_per_km_year": 0.3}
    )
    data["models"]["own"] = {"file": "own.csv", "rotor_diameter_m": 60}
    (tmp_path / "own.csv").write_text(CURVE)
    (tmp_path / "farm.yml").write_text(yaml.safe_dump(data))
    return tmp_path / "farm.yml"


def test_a_design_is_saved_meshed_and_priced_again(windatlas, study):
    wired, meshed = study.parent / "elsewhere" / "wired.yml", study.parent / "meshed.yml"
    designed = windatlas("calc", "cables", study, "--out", wired, "--json").json
    assert windatlas("calc", "cables", wired, "--keep", "--json").json["lines"] == designed["lines"]
    suggested = windatlas("calc", "reliability", wired, "--suggest", "--out", meshed, "--json").json
    assert windatlas("calc", "reliability", meshed, "--json").json["npv"] == suggested["npv"] > 0
    cost = windatlas("calc", "cables", meshed, "--keep", "--json").json["cost"]
    assert cost == pytest.approx(designed["cost"] + suggested["investment"])


def test_tables_show_the_figures(windatlas, study):
    cost = windatlas("calc", "cables", study, "--json").json["cost"]
    shown = windatlas("calc", "cables", study)
    assert f"{cost:,.0f}" in shown.out
    assert "Substation of 6 MW" in shown.out
    assert "high-voltage line is left out" in shown.err
    shown = windatlas("calc", "reliability", study, "--suggest").out
    assert all(words in shown for words in ("reserve line", "Break-even price", "Line faults, meshed"))


def test_a_bad_line_is_named_by_file_and_line_and_nothing_is_written(windatlas, tmp_path):
    file, out = tmp_path / "bad.yml", tmp_path / "out.yml"
    text = yaml.safe_dump(document(grid_of(2, 1), network={"lines": [line(0, 1), line(1, 7)]}))
    file.write_text(text)
    refused = windatlas("calc", "reliability", file, "--out", out)
    assert (refused.code, out.exists()) == (2, False)
    assert f"bad.yml, line {text.splitlines().index('    to: 7') + 1}" in refused.err
