"""windIO out and in. The expected values are the study's own, or worked out beside the input."""

import math

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import calc
from calc.calculators import perform
from calc.exchange.windio_reader import study_of_windio, windio_document
from tests.support.studies import LINEAR, ROSE, refusal, row, study_of

TURBINE = {
    "name": "Cubic",
    "hub_height": 110,
    "rotor_diameter": 130,
    "performance": {
        "rated_power": 3_350_000,
        "rated_wind_speed": 9.8,
        "cutin_wind_speed": 4,
        "cutout_wind_speed": 25,
        "Ct_curve": {"Ct_values": [0.8, 0.8], "Ct_wind_speeds": [4, 25]},
    },
}
FARM = {"name": "Pair", "layouts": [{"coordinates": {"x": [0, 700], "y": [0, 0]}}], "turbines": TURBINE}
COMPASS = [0, 90, 180, 270]


def by_direction(*values):
    return {"data": list(values), "dims": ["wind_direction"]}


def system(wind, **more):
    boundary = {"circle": {"center": {"x": 0, "y": 0}, "radius": 900}}
    site = {"name": "s", "boundaries": boundary, "energy_resource": {"name": "r", "wind_resource": wind}}
    return {"name": "System", "site": site, "wind_farm": FARM, **more}


def opened(data, files=None):
    def read_file(name):
        if name not in (files or {}):
            raise FileNotFoundError(name)
        return files[name].encode()

    document = windio_document(data if isinstance(data, str) else yaml.safe_dump(data))
    study, notices = study_of_windio(document.data, calc.Context(read_file=read_file))
    return study, [notice.code for notice in notices]


@settings(max_examples=10)
@given(
    st.sampled_from(["park2", "niayifar", "turbopark", "jensen", "gaussian"]),
    st.lists(st.integers(1, 9), min_size=4, max_size=12),
    st.sampled_from([0.0002, 0.05]),
)
def test_a_study_keeps_its_energy_there_and_back(method, frequency, roughness_m):
    study = study_of(
        format_version=2,
        models={"linear": LINEAR, "small": LINEAR | {"rotor_diameter_m": 90}},
        turbines=row((0, 0), (500, 100)) + row((900, -200), model_id="small"),
        climate=ROSE | {"frequency": frequency, "roughness_m": roughness_m},
        energy={"method": method, "direction_step_deg": 1},
    )
    back, _ = opened(perform("exchange.write", study, calc.Context(), kind="windio")["text"])
    before, after = calc.run("energy", study), calc.run("energy", back)
    assert after["method"] == method
    for key in ("gross_aep_kwh", "net_aep_kwh"):
        assert after[key] == pytest.approx(before[key], rel=1e-3)


def test_one_speed_is_a_steady_wind():
    wind = {"wind_direction": COMPASS, "wind_speed": [9.8], "probability": by_direction(0.5, 0, 0.5, 0)}
    result = calc.run("energy", opened(system(wind))[0])
    assert result["gross_aep_kwh"] == pytest.approx(2 * 3350 * 8760)


def test_a_table_of_speeds_keeps_its_mean_and_directions_off_north_are_shared_out():
    table = {"data": [[0.5, 0.5]] * 4, "dims": ["wind_direction", "wind_speed"]}
    wind = {"wind_direction": [45, 135, 225, 315], "wind_speed": [5, 11], "probability": table}
    study, codes = opened(system(wind | {"sector_probability": by_direction(1, 0, 0, 0)}))
    climate = study.climate
    assert (climate.frequency, codes) == ((0.5, 0.5, 0, 0), ["windio_fitted"])
    assert climate.weibull_a_m_s[0] * math.gamma(1 + 1 / climate.weibull_k[0]) == pytest.approx(8, abs=1e-3)


def test_what_a_study_cannot_hold_is_said():
    by_turbine = {"data": [[7, 7], [9, 9]], "dims": ["wind_turbine", "wind_direction"]}
    wind = {
        "wind_direction": [0, 30],
        "sector_probability": by_direction(0.5, 0.5),
        "weibull_a": by_turbine,
        "weibull_k": by_direction(2, 2),
        "turbulence_intensity": {"data": 1.9, "dims": []},
    }
    study, codes = opened(system(wind))
    assert codes == ["windio_few_directions", "windio_averaged", "windio_impossible"]
    assert study.climate.weibull_a_m_s[30] == pytest.approx(8, abs=1e-3)


def test_includes_are_followed_from_their_own_folder_and_not_for_ever():
    farm = yaml.safe_dump(FARM | {"turbines": "TURBINE"}).replace("TURBINE", "!include ../turbine.yaml")
    files = {
        "farm/farm.yaml": farm,
        "turbine.yaml": yaml.safe_dump(TURBINE),
        "loop.yaml": "a: !include loop.yaml",
    }
    assert list(opened("wind_farm: !include farm/farm.yaml", files)[0].models) == ["cubic"]
    assert refusal(opened, "wind_farm: !include loop.yaml", files).code == "windio_includes"
    assert "gone.yaml" in str(refusal(opened, "wind_farm: !include gone.yaml"))


def test_the_analysis_may_be_a_file_of_its_own():
    attributes = {"analysis": "ANALYSIS", "model_outputs_specification": {"turbine_nc_filename": "out.nc"}}
    text = yaml.safe_dump({"wind_farm": FARM, "attributes": attributes}).replace(
        "ANALYSIS", "!include a.yaml"
    )
    study, notices = opened(text, {"a.yaml": "wind_deficit_model: {name: TurbOPark}"})
    assert (study.energy.method, notices) == ("turbopark", ["windio_wake_model"])


JUNK = st.recursive(
    st.none() | st.integers(-1, 9) | st.sampled_from(["x", "nan"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["data", "dims", "x", "y"]), inner)
    ),
    max_leaves=6,
)


@settings(max_examples=150)
@given(st.data())
def test_a_damaged_system_is_read_or_refused_with_a_message(data):
    wind = {"wind_direction": COMPASS, "sector_probability": by_direction(1, 1, 1, 1)}
    wind |= {"weibull_a": by_direction(8, 8, 8, 8), "weibull_k": by_direction(2, 2, 2, 2)}
    whole = part = yaml.safe_load(yaml.safe_dump(system(wind)))
    while True:
        key = data.draw(st.sampled_from(sorted(part) if isinstance(part, dict) else range(len(part))))
        if not (isinstance(part[key], dict | list) and data.draw(st.integers(0, 4))):
            break
        part = part[key]
    part[key] = data.draw(JUNK)
    try:
        assert opened(whole)[0].turbines
    except calc.InputError as error:
        assert error.describe("es")
