"""The page's first look at a large area, which reads the overviews of the wind."""

import json

import numpy as np
import pytest

from calc.browser.bridge import Bridge
from calc.potential import actions
from tests.support.bridge import answer
from tests.support.grid_atlas import build_region, write_grids
from tests.support.layouts import SMALL
from tiles import BuiltAtlas

ROWS, COLUMNS = 70, 517
# Odd sizes, so that the overview's 18 by 130 cells are not quite 4 of the atlas's wide.
PICKED = np.ix_(
    *(((np.arange(few) + 0.5) * size / few).astype(int) for few, size in ((18, ROWS), (130, COLUMNS)))
)


def test_it_counts_the_very_cells_that_the_overview_holds(tmp_path, monkeypatch):
    """Wind and ground are noise, so a mean of cells, or a neighbour, would pass the rules in other places."""
    random = np.random.default_rng(1)
    speed, elevation = random.choice([4, 8], (ROWS, COLUMNS)), random.choice([100, 900], (ROWS, COLUMNS))
    write_grids(tmp_path, v=speed, z=elevation)
    grids = "grids: [{variable: wind_speed, height_m: 80, path: v.asc}, {variable: elevation, path: z.asc}]"
    top = "crs: EPSG:32628\nassumed_weibull_k: 2\ngeography: false"
    rules = {"min_wind_speed_m_s": 6, "max_elevation_m": 200}
    potential = {"model_id": "small", "rotor_height": 80, "exclusions": rules}
    study = {"format_version": 2, "models": {"small": SMALL}, "potential": potential}
    monkeypatch.setattr(actions, "_COARSE_CELLS", 2400)
    needs = []
    with BuiltAtlas(build_region(tmp_path, grids, top=top).folder) as built:
        bridge = Bridge(json.dumps(built.catalog), json.dumps(built.turbines), built.project, len)
        request = {"action": "potential.map", "study": study}
        first = answer(bridge, built, request | {"args": {"coarse": True}}, needs)["result"]
        full = answer(bridge, built, request)["result"]
    is_open = (speed > 6) & (elevation < 200)
    assert (first["cell_step"], full["cell_step"]) == (4, 1)
    assert first["total_area_km2"] == pytest.approx(full["total_area_km2"], rel=1e-5)
    assert first["area_km2"] / first["total_area_km2"] == pytest.approx(is_open[PICKED].mean(), rel=1e-5)
    assert full["area_km2"] / full["total_area_km2"] == pytest.approx(is_open.mean(), rel=1e-5)
    assert {need["path"][-2:] for need in needs if "path" in need and "slope" not in need["path"]} == {"#2"}
