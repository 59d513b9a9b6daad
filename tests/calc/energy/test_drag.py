"""A drag solves only what a move reaches. The expected values are those of solving the whole farm again."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc import Context, Study, run
from calc.calculators import perform
from calc.energy import drag
from calc.energy.conditions import conditions_of
from calc.energy.flow import solve_flow, update_flow
from calc.parsing.fields import parse
from tests.calc.energy.mixed_farm import MODELS, mixed_farm
from tests.support.small_atlas import build_small_atlas
from tests.support.studies import row
from tiles import BuiltAtlas

METHODS = ["park2", "niayifar", "turbopark", "jensen", "frandsen", "gaussian", "iea37"]
DIRECTIONS = np.arange(0, 360, 7.0)


def moved_to(data, index, x, y):
    data = json.loads(json.dumps(data))
    data["turbines"][index] |= {"X": x, "Y": y}
    return data


@settings(max_examples=60)
@given(st.sampled_from(METHODS), st.integers(1, 5), st.integers(-30, 60), st.integers(-20, 20))
def test_an_updated_flow_is_the_flow_of_the_new_farm(method, index, east, north):
    data = mixed_farm(method)
    studies = [parse(Study, one) for one in (data, moved_to(data, index, 50 * east + 17, 50 * north + 23))]
    before, after = (conditions_of(study, Context()) for study in studies)
    wake, sector = before.wake_model(studies[0].energy), np.zeros(len(DIRECTIONS), int)
    free = np.broadcast_to([4.0, 8, 12], (1, 6, 3))
    flow = solve_flow(before.farm, wake, DIRECTIONS, free, sector)
    update_flow(flow, before.farm, after.farm, np.arange(6) == index, wake, DIRECTIONS, free, sector)
    whole = solve_flow(after.farm, wake, DIRECTIONS, free, sector)
    np.testing.assert_allclose(flow.speed_m_s, whole.speed_m_s, rtol=1e-12)
    if wake.added_turbulence:
        np.testing.assert_allclose(flow.added_turbulence, whole.added_turbulence, rtol=1e-12)


@pytest.fixture(scope="module")
def atlas(tmp_path_factory):
    with BuiltAtlas(build_small_atlas(tmp_path_factory.mktemp("drag"))) as built:
        yield Context(atlas=built.atlas, project=built.project)


def farm_on_the_atlas(**sections):
    places = [(342_000 + 400 * (n % 4), 3_121_500 + 600 * (n // 4)) for n in range(12)]
    turbines = row(*places, model_id="small", rotor_height=70)
    return {"format_version": 2, "models": MODELS, "turbines": turbines} | sections


NEIGHBOURS = row((344_000, 3_123_300), (341_500, 3_121_000), model_id="large", rotor_height=100)
STEADY = {"height_m": 70, "steady_speed_m_s": 9}


@pytest.mark.parametrize(
    "sections",
    [
        {},
        {"neighbours": NEIGHBOURS, "energy": {"method": "niayifar", "direction_step_deg": 5}},
        {"format_version": 1, "energy": {"method": "jensen"}},
        {"climate": mixed_farm("park2")["climate"]},
        {"climate": STEADY, "energy": {"predominant_direction_deg": 40}},
    ],
)
def test_it_follows_the_energy_without_solving_the_farm_again(atlas, sections, monkeypatch):
    data, solved = farm_on_the_atlas(**sections), []
    monkeypatch.setattr(drag, "_kept", [])
    monkeypatch.setattr(drag, "solve_flow", lambda *args: solved.append(1) or solve_flow(*args))
    for step in range(4):
        study = parse(Study, moved_to(data, 5, 342_400 + 70 * step, 3_122_100 + 90 * step))
        found, whole = perform("energy.drag", study, atlas), run("energy", study, atlas)
        assert found["gross_aep_kwh"] == pytest.approx(whole["gross_aep_kwh"], rel=1e-12)
        assert found["net_aep_kwh"] == pytest.approx(whole["net_aep_kwh"], rel=1e-4 if step else 1e-12)
    assert len(solved) == 1


@pytest.mark.parametrize(
    "change",
    [
        {"energy": {"method": "turbopark"}},
        {"energy": {"wake_decay": 0.04}},
        {"energy": {"air_density_kg_m3": 1.0}},
        {"energy": {"method": "canary"}},
        {"models": {"small": MODELS["small"] | {"rotor_diameter_m": 90}}},
        {"neighbours": NEIGHBOURS},
        {"climate": {"frequency": [1] * 11 + [20]}},
        {"turbines": farm_on_the_atlas()["turbines"][:-1]},
    ],
)
def test_nothing_is_kept_from_another_study(atlas, change):
    in_rows = {"turbines": [farm_on_the_atlas()["turbines"][n : n + 4] for n in (0, 4, 8)]}
    perform("energy.drag", parse(Study, farm_on_the_atlas(**in_rows)), atlas)
    study = parse(Study, farm_on_the_atlas(**in_rows | change))
    found, whole = perform("energy.drag", study, atlas), run("energy", study, atlas)
    assert found == pytest.approx({key: whole[key] for key in found}, rel=1e-9)
