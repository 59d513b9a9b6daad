"""The potential of format 2: land only, in each cell's air, after wakes and losses, at finance's costs."""

import numpy as np
import pytest

from calc import Context, Study, run
from calc.calculators import perform
from calc.parsing.fields import parse
from calc.potential import actions
from calc.results import plain
from tests.support.grid_atlas import SOUTH, WEST, build_region, write_grids
from tests.support.layouts import SMALL, TRADE_WINDS, box
from tests.support.planning import context_of


def study_of(format_version=2, potential=None, **sections):
    own = {"model_id": "small", "rotor_height": 80, **(potential or {})}
    data = {"format_version": format_version, "models": {"small": SMALL}, "potential": own}
    return parse(Study, data | sections)


def codes(result):
    return {notice["code"] for notice in result["notices"]}


@pytest.fixture(scope="module")
def cliff(tmp_path_factory):
    """2 by 2 km of one wind. The west half is deep sea, and the east half 2,000 m high."""
    folder = tmp_path_factory.mktemp("cliff")
    write_grids(folder, v=np.full((20, 20), 7), z=np.where(np.indices((20, 20))[1] < 10, -1500, 2000))
    grids = "grids: [{variable: wind_speed, height_m: 80, path: v.asc}, {variable: elevation, path: z.asc}]"
    top = "crs: EPSG:32628\nassumed_weibull_k: 2\ngeography: false"
    with context_of(build_region(folder, grids, top=top).folder) as context:
        yield context


@pytest.mark.parametrize("method", ["park2", "niayifar", "turbopark", "jensen"])
def test_it_is_a_real_farm_of_7_by_7_at_its_spacing(method):
    """The farm's rows face 30°, the strongest sector; the site has just its 49 plots."""
    along, across = 630 * np.exp(1j * np.radians(60)), 450 * np.exp(1j * np.radians(-30))
    places = np.add.outer(along * np.arange(7), across * np.arange(7)).ravel()
    study = study_of(
        climate=TRADE_WINDS,
        site={"boundary": box(0, 0, 7 * 630, 7 * 450)},
        turbines=[
            {"X": z.real, "Y": z.imag, "model_id": "small", "rotor_height": 80} for z in places.tolist()
        ],
        energy={"method": method, "direction_step_deg": 2.5},
    )
    potential, energy, finance = (run(kind, study) for kind in ("potential", "energy", "finance"))
    assert potential["capacity_mw"] == pytest.approx(98)
    assert potential["inputs"]["wake_loss_pct"] == pytest.approx(energy["wake_loss_pct"], abs=0.3)
    assert potential["energy_gwh"] * 1e6 == pytest.approx(finance["delivered_kwh"], rel=0.004)
    assert potential["lcoe_per_kwh"] == pytest.approx(finance["lcoe_per_kwh"], rel=0.02)


def test_land_alone_counts_in_the_air_of_its_height(cliff):
    result = run("potential", study_of(potential={"losses_pct": 0}), cliff)
    assert (result["area_km2"], result["total_area_km2"]) == pytest.approx((2, 2), rel=1e-3)
    turbine = {"X": WEST + 1500, "Y": SOUTH + 500, "model_id": "small", "rotor_height": 80}
    energy = run("energy", study_of(turbines=[turbine]), cliff)
    assert energy["turbines"][0]["air_density_kg_m3"] < 1
    assert result["capacity_factor_pct"] == pytest.approx(energy["capacity_factor_pct"], rel=1e-3)


def test_the_sea_counts_when_asked_for_with_a_warning_about_its_costs(cliff):
    result = run("potential", study_of(potential={"include_sea": True}), cliff)
    assert result["area_km2"] == pytest.approx(4, rel=1e-3)
    assert "land_costs_at_sea" in codes(result)


def test_format_1_counts_the_sea_and_says_so(cliff):
    result = run("potential", study_of(1), cliff)
    assert result["area_km2"] == pytest.approx(4, rel=1e-3)
    assert any("2.0 of these 4.0 km² are sea" in warning for warning in result["warnings"])
    assert "potential_counts_sea" not in codes(run("potential", study_of(1, {"include_sea": True}), cliff))


def test_an_area_of_sea_has_no_land_and_one_on_the_coast_lacks_no_data(cliff):
    def in_area(east_m):
        return run(
            "potential", study_of(potential={"area": box(WEST, SOUTH, WEST + east_m, SOUTH + 900)}), cliff
        )

    assert in_area(800)["area_km2"] == 0
    assert "potential_no_land" in codes(in_area(800))
    assert "potential_partly_outside" not in codes(in_area(1500))


def test_the_default_turbine_is_a_modern_one(cliff):
    sections = {"climate": TRADE_WINDS | {"height_m": 120}, "site": {"boundary": box(0, 0, 900, 900)}}
    result = run(
        "potential", parse(Study, {"format_version": 2, **sections}), Context(catalogue=cliff.catalogue)
    )
    assert result["inputs"]["model_id"] == "nrel_reference_6_mw_170"


def test_the_first_look_is_coarse_with_no_warning_about_it(cliff, monkeypatch):
    monkeypatch.setattr(actions, "_COARSE_CELLS", 50)
    first, full = (plain(perform("potential.map", study_of(), cliff, coarse=flag)) for flag in (True, False))
    assert (first["cell_step"], full["cell_step"]) == (2, 1)
    assert first["energy_gwh"] == pytest.approx(full["energy_gwh"], rel=1e-3)
    assert codes(first) == codes(full)


@pytest.mark.parametrize(("unknown_cells", "is_said"), [(4, False), (20, True)])
def test_sea_level_air_is_a_warning_only_where_it_matters(tmp_path, unknown_cells, is_said):
    """Terrain that was reprojected often lacks the corners. Here it lacks 1% or 5% of 400 cells."""
    elevation = np.full((20, 20), 500.0)
    elevation[0, :unknown_cells] = np.nan
    write_grids(tmp_path, v=np.full((20, 20), 7), z=elevation)
    grids = "grids: [{variable: wind_speed, height_m: 80, path: v.asc}, {variable: elevation, path: z.asc}]"
    top = "crs: EPSG:32628\nassumed_weibull_k: 2\ngeography: false"
    with context_of(build_region(tmp_path, grids, top=top).folder) as context:
        assert ("assumed_air_density" in codes(run("potential", study_of(), context))) == is_said
