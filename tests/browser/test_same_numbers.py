"""calc under Pyodide against calc in this process, on the example studies."""

import pytest

import calc
from tests.browser.worker import WATCH_WORKER, ask
from tests.support.small_atlas import EAST_PLACE
from tests.support.studies import EXAMPLES, with_catalogue
from tiles import BuiltAtlas

CASES = [
    ("energy", "one-turbine", "canary"),
    ("energy", "canary-farm", "canary"),
    *(("energy", "wake-grid", method) for method in ("jensen", "frandsen", "gaussian", "iea37")),
    ("finance", "canary-finance", "canary"),
    ("finance", "wake-grid", "jensen"),
    ("uncertainty", "patagonia", "canary"),
]


def figures(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value} if isinstance(value, int | float) else {}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in figures(item, f"{path}/{key}").items()}


def test_every_figure_is_the_same_in_the_browser(app, small_site):
    app.page.add_init_script(WATCH_WORKER)
    app.open(place=EAST_PLACE).figure("Gross energy")
    with BuiltAtlas(small_site) as built:
        for kind, name, method in CASES:
            text = (
                (EXAMPLES / f"{name}.yml").read_text(encoding="utf-8").replace("energy: {method: jensen}", "")
            )
            text += f"energy: {{method: {method}}}"
            study = ask(app, "study.open", {}, text=text)[1]["study"]
            native = calc.run(kind, calc.load_study(text), with_catalogue(atlas=built.atlas))
            assert figures(ask(app, kind, study)[1]) == pytest.approx(figures(native), rel=1e-9, abs=1e-6), (
                name
            )
