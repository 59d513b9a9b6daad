"""Expected values are worked by hand from the shapes of tests/support/ridge.py, unless a test differs."""

import base64
import csv
import math
from dataclasses import replace

import numpy as np
import pytest
import rasterio
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from atlas_build.cli.main import app
from atlas_build.pipeline import build
from calc import InputError, Study, run
from calc.calculators import perform
from calc.parsing.fields import parse
from calc.results import plain
from calc.visibility.calculator import UNKNOWN, assess
from calc.visibility.sight import narrowest_arc, sight_lines
from tests.support.planning import context_of, noise_data
from tests.support.results import conforming
from tests.support.ridge import HUB_M, TIP_M, X, Y, build_ridge, places, ridge_data, ridge_study
from tests.support.small_atlas import write_asc
from tests.support.studies import codes, example

DROP_PER_M2 = 0.85714 / (2 * 6_378_137)
NEAR = {"radius_m": 5_000}


@pytest.fixture(scope="module")
def atlas(tmp_path_factory):
    return build_ridge(tmp_path_factory.mktemp("ridge"))


@pytest.fixture(scope="module")
def context(atlas):
    with context_of(atlas) as context:
        yield context


def wireline(study, context, east, north, **args):
    found = perform("visibility.wireline", study, context, x=X + east, y=Y + north, **args)
    return conforming("visibility.wireline", plain(found))


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(1, 100), st.floats(100, 60_000))
def test_the_horizon_of_level_ground_hides_what_the_parabola_does(eye_m, distance_m):
    beyond_m = max(distance_m - math.sqrt(eye_m / DROP_PER_M2), 0)
    lines = sight_lines(None, np.zeros((1, 2)), np.array([eye_m]), np.array([[0, distance_m]]))
    assert lines.hidden_m[0, 0] == pytest.approx(DROP_PER_M2 * beyond_m**2, abs=0.3)


def test_the_example_at_sea_sinks_below_the_horizon_and_says_that_it_has_no_terrain():
    # From 2 m the sea hides 15, 59, 200 and 327 m of the four; from 60 m, 0, 2, 61 and 140 m.
    result = conforming("visibility", example("visibility", "sea-view"))
    assert [(one["tips_visible"], one["hubs_visible"]) for one in result["receivers"]] == [(3, 2), (4, 4)]
    assert result["visible_area_km2"] is None
    assert {"visibility_no_terrain", "visibility_no_map"} <= set(codes(result))


def test_the_ridge_hides_the_plain_behind_it(context):
    shares = []
    watched = replace(context, progress=lambda state: shares.append(state["done"]))
    result = conforming("visibility", run("visibility", ridge_study(visibility=NEAR), watched))
    # The crest is above the tip, so the circle of 5 km loses its segment east of the crest's cell.
    hidden_km2 = 25 * math.acos(2.05 / 5) - 2.05 * math.sqrt(25 - 2.05**2)
    assert result["visible_area_km2"] == pytest.approx(25 * math.pi - hidden_km2, rel=0.01)
    assert result["visible_land_pct"] == pytest.approx(100 - 4 * hidden_km2 / math.pi, abs=0.5)
    assert sum(band["tips_km2"] for band in result["by_distance"]) == pytest.approx(
        result["visible_area_km2"]
    )
    seen = {one["name"]: one["tips_visible"] for one in result["receivers"]}
    assert seen == {"Mill": 1, "Behind": 0, "North": 1}
    assert result["visible_dwellings_pct"] == pytest.approx(200 / 3)
    assert (result["warnings"], shares) == ([], [1])


def test_over_the_crest_the_tip_shows_before_the_hub(context):
    # From 4 km east the crest is halfway, so an eye h above the plain sees down to 400 − h.
    heights_m = (400 - TIP_M - 5, 400 - TIP_M + 5, 400 - HUB_M + 5)
    typed = [places((4_000, 0), height_m=height_m)[0] for height_m in heights_m]
    study = ridge_study(visibility=NEAR | {"receivers": typed}, surroundings=False)
    found = run("visibility", study, context)["receivers"]
    assert [(one["tips_visible"], one["hubs_visible"]) for one in found] == [(0, 0), (1, 0), (1, 1)]
    (turbine,) = wireline(study, context, 4_000, 0, height_m=heights_m[1])["turbines"]
    assert turbine["hub"] < turbine["horizon"][3][1] < turbine["hub"] + turbine["radius"]


def test_the_sea_is_no_land_and_the_ground_past_the_edge_is_unknown(context):
    study = ridge_study(visibility={"radius_m": 10_000, "receivers": places((0, 9_000), (5_000, 9_000))})
    result, found = assess(study, context)

    def at(east, north):
        column, row, _ = found.grid.cells(np.array([X + east]), np.array([Y + north]))
        return found.tips[row[0], column[0]]

    assert [at(-7_000, 0), at(0, 7_000), at(0, 9_000), at(5_000, 0)] == [-1, 1, UNKNOWN, 0]
    assert at(-8_100, 0) == UNKNOWN  # the first cell past the sea
    assert result["unknown_area_km2"] == pytest.approx((found.tips == UNKNOWN).sum() / 100, rel=0.01)
    assert [one["terrain_known"] for one in result["receivers"]] == [False, False, True, True, True]
    assert [one.code for one in result["warnings"]] == ["visibility_terrain_gaps", "visibility_terrain_ends"]


def test_a_turbine_off_the_terrain_is_named(context):
    result = run("visibility", ridge_study([(0, 0), (0, 9_000)], visibility=NEAR), context)
    assert "turbines 1.2" in result["warnings"][codes(result).index("visibility_turbines_off_terrain")]


def test_the_noise_lends_its_receivers_and_swapped_coordinates_are_refused(context):
    noise = {"receivers": places((3_000, 0), (-500, 900))}
    found = run("visibility", ridge_study(visibility=NEAR, noise=noise), context)["receivers"]
    assert [(one["name"], one["tips_visible"]) for one in found] == [
        ("R1", 0),
        ("R2", 1),
        ("Mill", 1),
        ("North", 1),
    ]
    with pytest.raises(InputError, match="should be X"):
        run("visibility", ridge_study(visibility={"receivers": [{"X": Y, "Y": X}]}), context)


def test_the_share_of_many_dwellings_is_of_them_all(tmp_path):
    houses = {f"H{n}": (3_000 if n % 4 else -1_000, 10 * n - 2_000) for n in range(400)}
    with context_of(build_ridge(tmp_path, houses)) as context:
        result = run("visibility", ridge_study(visibility=NEAR), context)
    assert (result["dwellings"], result["visible_dwellings_pct"]) == (400, 25)


def test_the_wireline_has_true_bearings_and_angular_sizes(context):
    view = wireline(ridge_study([(0, 0), (0, 300)]), context, -3_000, 0)
    further, nearer = view["turbines"]
    # Here, west of the zone's meridian, true north is 0.73° clockwise from the grid's (pyproj).
    assert nearer["bearing_deg"] == pytest.approx(90 - 0.73, abs=0.03)
    assert nearer["x"] - further["x"] == pytest.approx(math.degrees(math.atan(0.1)), abs=0.01)
    assert nearer["hub"] - nearer["foot"] == pytest.approx(math.degrees(HUB_M / 3_000), rel=1e-3)
    assert view["view"]["height_deg"] == pytest.approx(math.degrees(math.atan(TIP_M / 3_000)), rel=2e-3)
    x, y = np.array(view["skyline"]).T
    crest = math.degrees((198 - DROP_PER_M2 * 5_000**2) / 5_000)
    assert np.interp(nearer["x"], x, y) == pytest.approx(crest, rel=0.07)
    assert view["bottom"] < nearer["foot"] < nearer["hub"] + nearer["radius"] < view["top"]


def test_the_wireline_shows_the_sea_and_the_crests_that_hide_ground(context):
    view = wireline(ridge_study(), context, 3_000, 0, height_m=450)
    surfaces = np.frombuffer(base64.b64decode(view["pixels"]), np.uint8).reshape(-1, view["columns"], 3)[
        ..., 0
    ]
    assert (surfaces[0, 240], surfaces[-1, 240]) == (1, 0)
    # From 260 m the crest, 60 m lower and 1 km off, hides the plain's first stretch.
    (ridge,) = (
        np.array(line) for line in wireline(ridge_study(), context, 3_000, 0, height_m=260)["ridges"][:1]
    )
    assert np.interp(0, *ridge.T) == pytest.approx(math.degrees(-60 / 1_000), abs=0.2)


def test_a_turbine_that_only_the_next_cell_hides_is_in_doubt(context):
    # 40 m past the crest, only the crest hides it; 600 m past, so does the slope beyond the next cell.
    assert [codes(wireline(ridge_study(), context, east, 0)) for east in (2_040, 2_600)] == [
        ["visibility_near_ground"],
        [],
    ]


@pytest.mark.parametrize("place", [(0, 0), (1, 150), (900_000, 0)])
def test_a_wireline_under_a_turbine_or_far_away_is_still_a_picture(context, place):
    view = wireline(ridge_study([(0, 0), (0, 300), (300, 150)]), context, *place)
    assert 0 < len(base64.b64decode(view["pixels"])) < 2_000_000
    assert view["bottom"] < view["top"]


def test_an_arc_may_cross_north():
    assert narrowest_arc(np.array([350.0, 20, -5]), np.ones(3)) == pytest.approx((5, 32))


def test_the_command_writes_its_maps_and_table(atlas, tmp_path):
    (tmp_path / "houses.csv").write_text(f"Nombre;X;Y\n=Casa;{X - 900},5;{Y}\n", encoding="utf-8")
    data = ridge_data(visibility=NEAR | {"receivers": {"file": "houses.csv"}})
    (tmp_path / "study.yml").write_text(yaml.safe_dump(data), encoding="utf-8")
    arguments = ["calc", "visibility", tmp_path / "study.yml", "--atlas", atlas, "--out", tmp_path / "out"]
    assert "of the land within 5 km" in CliRunner().invoke(app, list(map(str, arguments))).output
    with rasterio.open(tmp_path / "out" / "hubs.tif") as hubs:
        assert [value[0] for value in hubs.sample([(X - 900, Y), (X + 3_000, Y)])] == [1, 0]
    rows = list(csv.DictReader((tmp_path / "out" / "receivers.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["name"], row["tips_visible"]) for row in rows[:2]] == [("'=Casa", "1"), ("Mill", "1")]


def test_teno_on_its_real_terrain(real_data, tmp_path):
    """gdal_viewshed finds 25.9 km² within 15 km, from the centre of the turbine's cell."""
    write_asc(tmp_path / "v.asc", np.full((4, 4), 7), 317_600, 3_139_200)
    terrain = real_data / "canary-terrain" / "PNOA_MDT200_REGCAN95_HU28_Tenerife.tif"
    grids = [
        {"variable": "wind_speed", "height_m": 80, "path": "v.asc"},
        {"variable": "elevation", "path": str(terrain)},
    ]
    config = {"title": "Teno", "crs": "EPSG:32628", "regions": {"teno": {"grids": grids}}}
    (tmp_path / "atlas.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
    typed = [{"X": 319_800, "Y": 3_136_800}, {"X": 314_600, "Y": 3_137_000}]
    data = noise_data([(317_800, 3_139_400)], 99) | {"visibility": {"radius_m": 15_000, "receivers": typed}}
    with context_of(build(tmp_path / "atlas.yml", tmp_path / "out", jobs=1, site=False).folder) as context:
        result = run("visibility", parse(Study, data), context)
    assert result["visible_area_km2"] == pytest.approx(25.9, rel=0.1)
    assert [one["tips_visible"] for one in result["receivers"]] == [1, 0]
