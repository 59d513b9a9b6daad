"""The page's calls, with this test in the page's place. Expected values are the small atlas's formulas."""

import base64
import json
import math

import pytest

import calc
from calc.browser.bridge import Bridge
from calc.files.archive import pack
from tests.support.bridge import answer
from tests.support.results import conforming
from tests.support.small_atlas import EAST_PLACE, SEA_PLACE, WEST_PLACE, build_small_atlas, climate, elevation
from tests.support.studies import row, with_catalogue
from tiles import BuiltAtlas

V90 = "vestas_v90_2000"
FARM = {
    "turbines": [row(WEST_PLACE, (343_200, 3_121_700), model_id=V90, rotor_height=70)],
    "energy": {"method": "jensen"},
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with BuiltAtlas(build_small_atlas(tmp_path_factory.mktemp("bridge"))) as atlas:
        yield atlas


@pytest.fixture
def ask(built):
    bridge = Bridge(json.dumps(built.catalog), json.dumps(built.turbines), built.project, print)

    def call(action, study=None, language="en", **args):
        reply = answer(bridge, built, {"action": action, "study": study, "args": args, "language": language})
        if "result" in reply:
            conforming(action, reply["result"])
        return reply

    return call


def test_supplied_blocks_give_what_the_files_give(ask, built):
    native = calc.run("finance", calc.load_study(json.dumps(FARM)), with_catalogue(atlas=built.atlas))
    assert ask("finance", FARM)["result"] == native


def test_a_place_between_two_heights(ask):
    x, y = WEST_PLACE
    place = ask("place", x=x, y=y, height_m=70, model_id=V90)["result"]
    cells = [climate(x, y, height) for height in (60, 80)]
    speeds = [cell["a"] * math.gamma(1 + 1 / cell["k"]) for cell in cells]
    assert place["wind_speed_m_s"] == pytest.approx(sum(speeds) / 2)
    assert (place["elevation_m"], place["predominant_direction_deg"]) == (elevation(x, y), 30)
    lone = ask("energy", {"turbines": row(WEST_PLACE, model_id=V90, rotor_height=70)})["result"]
    assert place["energy"]["gross_aep_kwh"] == pytest.approx(lone["gross_aep_kwh"])


@pytest.mark.parametrize(
    ("place", "height", "key", "named"),
    [
        (SEA_PLACE, 80, "X", "outside"),
        (WEST_PLACE[::-1], 80, "X", "swapped"),
        ((342.5, 3_122_000), 80, "X", "X 342500"),
        ((-16.605, 28.214), 80, "X", "longitude and latitude"),
        (WEST_PLACE, 30, "rotor_height", "40 m"),
    ],
)
def test_a_turbine_without_wind_is_named_at_its_field(ask, place, height, key, named):
    rows = [row(EAST_PLACE, model_id=V90), row(place, model_id=V90, rotor_height=height)]
    [error] = ask("energy", {"turbines": rows})["errors"]
    assert error["path"] == ["turbines", 1, 0, key]
    assert named in error["text"]


def test_air_from_the_elevation(ask):
    study = {"turbines": row(EAST_PLACE, model_id=V90), "energy": {"air_density_from_elevation": True}}
    # The standard atmosphere at 20 + 80 m.
    assert ask("energy", study)["result"]["turbines"][0]["air_density_kg_m3"] == pytest.approx(
        1.2133, abs=1e-4
    )


def test_an_atlas_without_masts_has_an_uncertainty_of_half_a_metre_a_second(ask):
    speeds = [turbine["wind_speed_m_s"] for turbine in ask("energy", FARM)["result"]["turbines"]]
    flow_model = ask("uncertainty", FARM)["result"]["speed_pct"]["flow_model"]
    assert flow_model == pytest.approx(100 * 0.5 / (sum(speeds) / 2), abs=0.01)


def test_an_error_in_one_section_stops_only_those_that_read_it(ask):
    study = FARM | {"finance": {"tax_pct": 130}}
    assert ask("energy", study)["result"] == ask("energy", FARM)["result"]
    [error] = ask("finance", study, "es")["errors"]
    assert (error["path"], error["text"][:24]) == (["finance", "tax_pct"], "130 % está fuera de rang")


def test_a_file_opens_with_its_wrong_value_and_saves_with_it(ask):
    opened = ask("study.open", text="NAME: a\nfinance: {tax_pct: 130, capex: '1.000.000'}")["result"]
    assert opened["study"] == {"name": "a", "finance": {"capex": 1_000_000, "tax_pct": 130}}
    assert opened["errors"][0]["path"] == ["finance", "tax_pct"]
    saved = ask("study.save", opened["study"])["result"]["text"]
    assert ask("study.open", text=saved)["result"]["study"] == {"format_version": 1, **opened["study"]}


def test_a_file_with_an_unknown_key_is_refused_by_line(ask):
    [error] = ask("study.open", text="name: a\nturbins: []", name="farm.txt")["errors"]
    assert error["text"].startswith("farm.txt, line 2")


def test_the_example_farm_has_no_warnings(ask, built):
    model = "vestas_v82_1650"  # one with its own thrust curve
    example = ask("energy.example", view=built.catalog["bounds"], model_id=model, rotor_height=80)["result"]
    study = {"format_version": 2, "turbines": [row(*places, model_id=model) for places in example["rows"]]}
    energy = ask("energy", study)["result"]
    assert (len(energy["turbines"]), energy["warnings"]) == (6, [])
    assert 0 < energy["wake_loss_pct"] < 4


@pytest.mark.parametrize("method", ["canary", "jensen"])
def test_the_editors_results_have_their_declared_types(ask, method):
    """`ask` holds each result to its type. The counts follow from the farm's two turbines."""
    study = FARM | {"energy": {"method": method}}
    assert len(ask("energy.geometry", study)["result"]["sensitivity_area"]) == 2
    assert len(ask("energy.compare", study)["result"]["methods"]) == 8
    assert len(ask("energy.flow", study, direction_deg=30, speed_m_s=8)["result"]["waked_m_s"]) == 2
    assert sum(map(len, ask("energy.rows", study)["result"]["rows"])) == 2


def test_the_files_results_have_their_declared_types(ask):
    data = base64.b64encode(b"name,X,Y\na,342500,3122000").decode()
    assert ask("files.table", data=data)["result"]["rows"] == [["a", 342_500, 3_122_000]]
    assert ask("files.features", data=data)["result"]["features"][0]["points"] == [[342_500, 3_122_000]]
    imported = ask("energy.import", data=data, model_id=V90, rotor_height=80)["result"]
    assert imported["rows"] == [row((342_500, 3_122_000), model_id=V90)]


def test_a_zipped_study_is_told_from_the_files_that_it_names(ask):
    files = {
        "farm/study.yml": b"turbines: {file: gis/a.csv}\nmodels: {m: {file: m.yaml}}",
        "farm/m.yaml": b"power_thrust_table: {}",
        "farm/gis/a.csv": b"1,2",
    }
    found = ask("files.unpack", data=base64.b64encode(pack(files)).decode())["result"]
    assert (found["name"], sorted(found["files"])) == ("farm/study.yml", ["gis/a.csv", "m.yaml"])


def test_a_preview_offers_the_columns_also_after_an_error(ask):
    data = base64.b64encode(b"X,Y,Limit 1,Limit 2\n342500,3122000,45,40").decode()
    asked = ask("files.preview", subject="receivers", data=data)["result"]
    assert (len(asked["columns"]), asked["errors"][0]["code"]) == (4, "two_columns")
    columns = {"limit_dba": 3, "night_limit_dba": 4}
    answered = ask("files.preview", subject="receivers", data=data, columns=columns)["result"]
    assert [column["role"] for column in answered["columns"]] == ["X", "Y", *columns]
    assert ask("noise.read", data=data, columns=columns)["result"]["receivers"][0]["night_limit_dba"] == 40
