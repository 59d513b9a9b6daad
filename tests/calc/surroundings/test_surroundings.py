"""Layers with a role, from atlas.yml to the calculators. Expected values follow from the shapes here."""

import numpy as np
import pytest
import shapely
from pyproj import Geod, Transformer

from atlas_build.pipeline import build
from calc import InputError, Study, run
from calc.parsing.fields import parse
from calc.surroundings.dwellings import dwellings_near
from calc.surroundings.lines import power_lines_near, roads_near
from calc.surroundings.neighbours import list_neighbours
from calc.surroundings.siting import broken_rules
from tests.support.planning import PLAIN_SOUTH, PLAIN_WEST, build_plain, context_of, noise_data, write_geojson
from tests.support.studies import ROSE, codes

X, Y = PLAIN_WEST + 5_000, PLAIN_SOUTH + 5_000
HERE = np.array([X], float), np.array([Y], float)
CITY = np.random.default_rng(0).uniform((X + 9_000, Y - 2_000), (X + 12_000, Y + 2_000), (25_000, 2)).round()
FARMHOUSE = (X + 6_900, Y)
ATLAS = """geography: false
overlays:
- {id: houses, path: houses.geojson, role: dwellings}
- {id: built, path: built.geojson, role: turbines, fields: {model: tipo}}
- {id: lines, path: lines.geojson, role: power_lines}
exclusions:
- {id: roads, title: Roads, path: lines.geojson, role: roads, buffer_m: 20}
- {id: reserve, title: Bird reserve, path: reserve.geojson, buffer_hub_heights: 2}
potential: {max_elevation_m: 1900}
"""


def at(east, north):
    return shapely.Point(X + east, Y + north)


@pytest.fixture(scope="module")
def context(tmp_path_factory):
    folder = tmp_path_factory.mktemp("surroundings")
    town = shapely.box(X - 3_000, Y - 700, X - 800, Y + 900)
    houses = [at(0, 600), town, *shapely.points([FARMHOUSE, *CITY])]
    names = [{"Nombre": "Mill"}, {"Nombre": "Town"}] + [{}] * (len(houses) - 2)
    write_geojson(folder / "houses.geojson", houses, records=names)
    registered = [
        {"tipo": "V90/2000", "hub_height": "95 m"},
        {"tipo": "Acme", "potencia": 0.85, "diametro": 52, "hub_height": "-9999"},
    ]
    write_geojson(folder / "built.geojson", [at(500, 0), at(0, -900)], records=registered)
    line = shapely.LineString([(X - 4_000, Y - 2_010), (X + 4_000, Y - 2_010)])
    write_geojson(folder / "lines.geojson", [line], records=[{"name": "L1", "capacity_mw": 30}])
    reserve = at(0, 5_000).buffer(2_000, 64).difference(at(0, 5_000).buffer(600, 64))
    write_geojson(folder / "reserve.geojson", [reserve])
    with context_of(build_plain(folder, ATLAS)) as context:
        yield context


def study(feet=((X, Y),), **sections):
    return parse(Study, noise_data(feet, 80, limit_dba=40) | {"format_version": 2} | sections)


def test_a_house_and_the_nearest_point_of_a_town_are_receivers(context):
    receivers = run("noise", study(), context)["receivers"]
    assert [(one["name"], one["X"] - X, one["Y"] - Y) for one in receivers] == [
        ("Mill", 0, 600),
        ("Town", -800, 0),
    ]
    without = study(surroundings={"without": [receivers[0]["atlas_id"]]})
    assert [one["name"] for one in run("noise", without, context)["receivers"]] == ["Town"]


@pytest.mark.parametrize("sections", [{"format_version": 1}, {"surroundings": False}])
def test_nothing_comes_from_the_atlas_unless_the_study_asks(context, sections):
    off = study(**sections)
    assert dwellings_near(off, context, *HERE) == ([], 0) and list_neighbours(off, context, *HERE) == ([], [])
    assert roads_near(off, context, *HERE) == power_lines_near(off, context, *HERE) == ()
    assert broken_rules(off, context, HERE[0], HERE[1] + 4_000, 80) == []


def test_a_city_does_not_crowd_out_the_house_on_the_other_side(context):
    x, y = np.array([X + 8_500.0]), HERE[1]
    found, count = dwellings_near(study(), context, x, y)
    distances_m = np.hypot(*(CITY - (x[0], y[0])).T)
    assert len(found) <= 200 and count == (distances_m <= 5_000).sum() + 1
    assert [one.distance_m for one in found[:100]] == pytest.approx(np.sort(distances_m)[:100])
    assert FARMHOUSE in [tuple(one.points[0]) for one in found]


def test_built_turbines_are_read_or_guessed_aloud(context):
    (known, unknown), notices = list_neighbours(study(), context, *HERE)
    assert (known.model_id, known.hub_height_m, known.is_guessed) == ("vestas_v90_2000", 95, False)
    assert (unknown.model.rated_power_kw, unknown.model.rotor_diameter_m) == (850, 52)
    assert [notice.code for notice in notices] == ["neighbour_model_guessed", "neighbour_height_guessed"]


def test_a_built_turbine_counts_once_and_not_under_a_new_one(context):
    typed = study(neighbours=[{"X": X + 505, "Y": Y, "model_id": "own", "rotor_height": 60}])
    found, notices = list_neighbours(typed, context, HERE[0], HERE[1] - 890)
    assert ([one.model_id for one in found], [one.code for one in notices]) == (
        ["own"],
        ["neighbour_replaced"],
    )


def test_the_wakes_of_built_turbines_replace_a_typed_external_loss(context):
    typed = study(uncertainty={"losses_pct": {"external_wakes": 3}}, climate=ROSE)
    result = run("uncertainty", typed, context)
    assert [loss["name"] for loss in result["losses"]] == ["wake"]
    assert "wake_loss_replaced" in codes(result)


def test_lines_come_as_a_studys_own(context):
    (line,) = power_lines_near(study(), context, *HERE)
    assert (line.name, line.capacity_mw, line.points[0]) == ("L1", 30, (X - 4_000, Y - 2_010))
    assert roads_near(study(), context, *HERE) == (line.points,)


@pytest.mark.parametrize(
    ("east", "north", "rule"),
    [
        (0, -1_991, "roads"),
        (0, -1_989, None),
        (0, 3_500, "reserve"),
        (0, 2_842, "reserve"),
        (0, 2_838, None),
        (0, 5_438, None),
        (0, 5_442, "reserve"),
        (14_500, 5_000, "max_elevation_m"),
    ],
)
def test_rules_hold_to_the_metre_on_cells_of_100_m(context, east, north, rule):
    found = broken_rules(study(), context, HERE[0] + east, HERE[1] + north, 80)
    assert [one.id for one in found] == [rule] * bool(rule)


def test_the_energy_result_names_the_rule_until_it_is_turned_off(context):
    inside = [(X, Y + 3_500)]
    assert "“Bird reserve (+160 m)” excludes the place of 1.1" in " ".join(
        run("energy", study(inside), context)["warnings"]
    )
    result = run("energy", study(inside, surroundings={"without": "reserve"}), context)
    assert "Bird" not in " ".join(result["warnings"])


def test_a_buffer_in_web_mercator_is_a_ground_distance(tmp_path):
    x, y = 1_000_000, 7_360_000
    write_geojson(tmp_path / "nest.geojson", [shapely.Point(x + 5_000, y + 5_000)], 3857)
    extra = "geography: false\nexclusions:\n- {id: nest, path: nest.geojson, buffer_m: 500}\n"
    nest = Transformer.from_crs(3857, 4326, always_xy=True).transform(x + 5_000, y + 5_000)
    lon, lat, _ = Geod(ellps="WGS84").fwd(*np.tile(nest, (4, 1)).T, [0, 90, 0, 90], [495, 495, 505, 505])
    places = map(np.array, Transformer.from_crs(4326, 3857, always_xy=True).transform(lon, lat))
    with context_of(build_plain(tmp_path, extra, crs="EPSG:3857", origin=(x, y))) as context:
        assert broken_rules(study(), context, *places, 80)[0].places.tolist() == [True, True, False, False]


def test_the_build_reports_exclusions_that_look_mistaken_and_what_it_guesses(tmp_path):
    write_geojson(tmp_path / "west.geojson", [shapely.box(PLAIN_WEST, PLAIN_SOUTH, X + 7_000, Y + 10_000)])
    write_geojson(tmp_path / "masts.geojson", [at(0, 0)], records=[{"kind": "Acme"}])
    write_geojson(tmp_path / "far.geojson", [at(-9_000, 0).buffer(100)])
    write_geojson(tmp_path / "lanes.geojson", [at(0, 0).buffer(1 + size, 1) for size in range(1500, 2000)])
    (tmp_path / "cover.asc").write_text(
        f"ncols 2\nnrows 3\nxllcorner {PLAIN_WEST}\nyllcorner {PLAIN_SOUTH}\ncellsize 5000\n1 0\n0 0\n0 0\n"
    )
    extra = """geography: false
exclusions:
- {id: west, path: west.geojson}
- {id: masts, path: masts.geojson, role: turbines, fields: {model: kind}}
- {id: far, path: far.geojson}
- {id: lanes, path: lanes.geojson}
- {id: cover, path: cover.asc, crs: "EPSG:32628"}
"""
    file = tmp_path / "atlas.yml"
    said = "\n".join(build(file, build_plain(tmp_path, extra), jobs=1, site=False).warnings)
    for wanted in (
        "“west” (west.geojson) excludes about 60%",
        "has only points and no buffer",
        "“far” (far.geojson) lies outside",
        "“lanes” (lanes.geojson) reaches only 3% of the atlas",  # 8 of its 300 km²
        "covers only 50% of the atlas",
        "no model of the catalogue (Acme)",
    ):
        assert wanted in said
    file.write_text(file.read_text().replace("model: kind", "model: kynd"))
    with pytest.raises(InputError, match="no field “kynd”, which `fields` of “masts” lists"):
        build(file, tmp_path / "atlas", jobs=1, site=False)
