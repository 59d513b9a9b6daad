"""The small atlas with a known, smooth bias: masts measure its wind times `bias`."""

import json
import math
import re

import numpy as np
import pytest
import rasterio

from atlas_build.pipeline import build
from calc.errors import InputError
from tests.support import masts, small_atlas
from tiles.built_atlas import BuiltAtlas

VALID_MASTS = [
    (341_500, 3_122_400),
    (343_000, 3_123_500),
    (345_500, 3_122_000),
    (352_500, 3_121_500),
    (355_500, 3_124_000),
]
ONE_HEIGHT = (354_000, 3_122_500)
HOSTILE_NAME = "<b>Pico</b> | *{{ 7 * 7 }}*"


def bias(x):
    return 1.14 - 0.2 * (x - 340_000) / 16_000


def mapped(x, y, height_m=80):
    cell = small_atlas.climate(x, y, height_m)
    return cell["a"] * math.gamma(1 + 1 / cell["k"])


def measured(x, y, height_m=80):
    return mapped(x, y) * bias(x) * (height_m / 80) ** masts.EXPONENT


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("masts")
    atlas_file = small_atlas.write_sources(folder, "masts: {file: masts.yml, adjust: true}\n")
    # The masts stand off their cells' centres, as real ones do.
    stations = [
        masts.mast(folder, f"M{n}", (x + 30, y - 40), measured(x, y)) for n, (x, y) in enumerate(VALID_MASTS)
    ]
    stations += [
        masts.mast(folder, HOSTILE_NAME, ONE_HEIGHT, measured(*ONE_HEIGHT), heights=(70,), certified=False),
        masts.mast(folder, "Low", ONE_HEIGHT, 7, heights=(10,)),
        masts.mast(folder, "Short", ONE_HEIGHT, 7, days=100),
        masts.mast(folder, "Sheltered", ONE_HEIGHT, 3, representative=False),
        masts.mast(folder, "At sea", small_atlas.SEA_PLACE, 7),
        masts.reference(folder) | {"X": ONE_HEIGHT[0], "Y": ONE_HEIGHT[1]},
    ]
    masts.write_masts(folder, stations)
    with BuiltAtlas(build(atlas_file, folder / "out", jobs=1).folder) as atlas:
        yield atlas


@pytest.mark.parametrize("height_m", small_atlas.HEIGHTS_M)
def test_the_adjusted_map_equals_each_mast_and_the_original_stays(built, height_m):
    x, y = np.array(VALID_MASTS).T
    original, adjusted = (built.atlas.wind(x, y, height_m, adjusted=flag) for flag in (False, True))
    assert adjusted.speed_m_s == pytest.approx(
        [measured(*place, height_m) for place in VALID_MASTS], rel=2e-4
    )
    assert original.speed_m_s == pytest.approx([mapped(*place, height_m) for place in VALID_MASTS], rel=1e-5)
    np.testing.assert_array_equal(adjusted.weibull_k, original.weibull_k)


def test_the_drawn_layers_show_the_same_adjustment(built):
    def drawn(layer, place):
        with rasterio.open(built.folder / "data" / built.layers[layer]["sources"][0]["path"]) as dataset:
            return next(dataset.sample([place], masked=True))[0] * dataset.scales[0]

    place = VALID_MASTS[0]
    assert drawn("wind_speed_adjusted_80m", place) == pytest.approx(measured(*place), rel=2e-4)
    ratio = drawn("power_density_adjusted_80m", place) / drawn("power_density_80m", place)
    assert ratio == pytest.approx(bias(place[0]) ** 3, rel=2e-3)
    assert drawn("wind_speed_adjusted_80m", small_atlas.SEA_PLACE) is np.ma.masked


def test_the_bias_is_measured_and_the_leave_one_out_error_falls(built):
    validation = built.catalog["validation"]
    errors_pct = np.array([100 * (1 / bias(x) - 1) for x, _ in [*VALID_MASTS, ONE_HEIGHT]])
    assert (validation["masts"], validation["adjusting_masts"]) == (6, 5)
    assert validation["bias_pct"] == pytest.approx(errors_pct.mean(), abs=0.1)
    assert validation["flow_model_uncertainty_pct"] == pytest.approx(np.sqrt(np.mean(errors_pct**2)), abs=0.1)
    assert 0.05 < validation["leave_one_out_rmse_m_s"] < 0.5 * validation["rmse_m_s"]


@pytest.mark.parametrize(("wind_data", "prefix"), [("original", ""), ("adjusted", "adjusted_")])
def test_p90_takes_the_measured_error_and_says_which_wind_it_used(
    built, windatlas, tmp_path, wind_data, prefix
):
    turbine = {
        "X": VALID_MASTS[0][0],
        "Y": VALID_MASTS[0][1],
        "model_id": "vestas_v90_2000",
        "rotor_height": 80,
    }
    (tmp_path / "s.yml").write_text(json.dumps({"turbines": [turbine], "energy": {"wind_data": wind_data}}))
    result = windatlas("calc", "uncertainty", tmp_path / "s.yml", "--atlas", built.folder, "--json").json
    error_pct = built.catalog["validation"][f"{prefix}flow_model_uncertainty_pct"]
    assert result["wind_data"] == wind_data
    assert result["speed_pct"]["flow_model"] == pytest.approx(error_pct, abs=0.005)


def test_each_refusal_has_its_reasons(built):
    stations = built.catalog["validation"]["stations"][len(VALID_MASTS) :]
    assert [([refusal["code"] for refusal in one["refusals"]], one["validates"]) for one in stations] == [
        (["one_height", "no_certificate"], True),
        (["one_height", "other_height"], False),
        (["too_short"], False),
        (["not_representative"], False),
        (["off_the_map"], False),
        (["only_reference"], False),
    ]


def test_the_masts_are_on_the_map(built):
    [overlay] = [one for one in built.catalog["overlays"] if one["id"] == "masts"]
    features = json.loads((built.folder / "data" / overlay["path"]).read_text())["features"]
    assert (overlay["synthetic"], len(features)) == (True, 9)
    assert features[0]["geometry"]["coordinates"] == [341_530, 3_122_360]
    assert features[0]["properties"]["measured_m_s"] == pytest.approx(measured(*VALID_MASTS[0]), abs=0.006)
    assert "certificado" in features[5]["properties"]["refusal"]["es"]


def test_the_validation_page_in_both_languages(built):
    pages = [file.read_text() for file in sorted(built.folder.glob("**/validation/index.html"))]
    rmse = f"{built.catalog['validation']['cross_prediction_rmse_m_s']:.2f}"
    english, spanish = sorted(pages, key=lambda page: "Torres sintéticas" in page)
    assert all(text in english for text in ("Synthetic masts", f">{rmse}<", "It has 100 days"))
    assert all(
        text in spanish for text in ("Torres sintéticas", f">{rmse.replace('.', ',')}<", "Tiene 100 días")
    )
    assert "Pico" in english and "<b>Pico" not in english and "<em>{{" not in english


def test_no_series_or_file_name_is_published(built):
    texts = [
        file for file in built.folder.rglob("*") if file.suffix in (".json", ".geojson", ".html", ".csv")
    ]
    assert not [file for file in texts if re.search(r"secret_logger|2019-06-01T", file.read_text())]
    assert len(json.dumps(built.catalog["validation"])) < 1000 * len(built.catalog["validation"]["stations"])


def test_without_the_request_nothing_is_adjusted_and_one_mast_sets_no_uncertainty(tmp_path):
    atlas_file = small_atlas.write_sources(tmp_path, "masts: masts.yml\n", heights_m=(80,))
    masts.write_masts(tmp_path, [masts.mast(tmp_path, "M", VALID_MASTS[0], 8), masts.reference(tmp_path)])
    catalog = build(atlas_file, tmp_path / "out", jobs=1, site=False).catalog
    assert (catalog["validation"]["masts"], catalog["validation"]["flow_model_uncertainty_pct"]) == (1, None)
    assert "adjust" not in json.dumps([catalog["layers"], catalog["regions"], catalog["variables"]])


def test_adjusting_with_no_eligible_mast_stops_the_build_and_says_why(tmp_path):
    key = {"adjust": True, "methods": ["linear"], "stations": [masts.mast(tmp_path, "M", VALID_MASTS[0], 8)]}
    atlas_file = small_atlas.write_sources(tmp_path, f"masts: {json.dumps(key)}\n", heights_m=(80,))
    with pytest.raises(
        InputError, match=r"atlas.yml, line \d+, masts.adjust: No station may.*M: No reference"
    ):
        build(atlas_file, tmp_path / "out", jobs=1, site=False)
    assert not (tmp_path / "out" / "data").exists()


def test_between_two_heights_a_mast_is_held_against_the_speed_that_the_atlas_gives(tmp_path):
    extra = "format_version: 2\nmasts: masts.yml\n"
    atlas_file = small_atlas.write_sources(tmp_path, extra, heights_m=(40, 100))
    masts.write_masts(
        tmp_path, [masts.mast(tmp_path, "M", ONE_HEIGHT, 7, heights=(70,)), masts.reference(tmp_path)]
    )
    with BuiltAtlas(build(atlas_file, tmp_path / "out", jobs=1, site=False).folder) as built:
        mapped_m_s = built.catalog["validation"]["stations"][0]["mapped_m_s"]
        assert mapped_m_s == pytest.approx(built.atlas.wind(*ONE_HEIGHT, 70).speed_m_s[0], rel=2e-5)
