"""The search's surrogates against the ordinary calculators, and their gradients against differences."""

import numpy as np
import pytest

from calc import Context, Study, run
from calc.geometry.complex_points import normal_steps
from calc.layout.penalties import Penalties
from calc.layout.problem_setup import problem_of, setup_of
from calc.parsing.fields import parse
from tests.support.layouts import box, context_of, study_data
from tests.support.small_atlas import WEST_PLACE, build_small_atlas
from tiles import BuiltAtlas

MIXED = {"models": ["small", "large"], "rotor_heights_m": [70, 100], "count": 9}
SITE = {
    "roads": [[[0, 300], [2000, -200]]],
    "soil": [box(0, 0, 700, 700)],
    "grid_lines": [{"points": [[-400, 0], [-300, 2000]], "capacity_mw": 10}, [[2500, 0], [2600, 2000]]],
}
LATTICE = 400 + 400j + 550 * np.add.outer(np.arange(3), 1j * np.arange(3)).ravel()
POSITIONS = LATTICE + 60 * normal_steps(np.random.default_rng(0), 9)
CHOICE = np.arange(9) % 4


def set_up(data, context=None):
    setup = setup_of(parse(Study, data), context or Context())
    return setup, problem_of(setup, context or Context())


@pytest.mark.parametrize(
    "energy",
    [
        {"method": "frandsen"},
        {"method": "park2"},
        {"method": "niayifar"},
        {"method": "turbopark"},
        {"method": "jensen", "air_density_kg_m3": 1.0},
        {"method": "gaussian", "direction_step_deg": 30},
        {"method": "iea37", "direction_step_deg": 7},
    ],
)
def test_wake_losses_are_the_energy_calculators_within_a_twentieth(energy):
    setup, problem = set_up(study_data(layout=MIXED, energy=energy))
    exact = run("energy", setup.study_with(POSITIONS, CHOICE))
    loss_kwh = exact["gross_aep_kwh"] - exact["net_aep_kwh"]
    assert exact["wake_loss_pct"] > 2
    assert problem.score(POSITIONS, CHOICE).energy_kwh == pytest.approx(
        exact["net_aep_kwh"], abs=loss_kwh / 20
    )


def test_a_wind_from_30_degrees_wakes_the_turbine_to_the_south_south_west():
    climate = {"height_m": 80, "steady_speed_m_s": 9}
    _, problem = set_up(study_data(climate=climate, energy={"predominant_direction_deg": 30}))
    positions = 1000 + 1000j + np.array([0, -250 - 433j, 250 - 433j])
    free, waked, mirrored = problem.aep_tables.net_kwh(positions, np.zeros(3, dtype=int))
    assert free == mirrored == pytest.approx(1250 * 8760)
    assert waked < 0.8 * free


def test_each_real_cell_gives_the_calculators_gross_energy(tmp_path):
    x, y = WEST_PLACE
    positions = x + 1j * y + POSITIONS / 2
    with BuiltAtlas(build_small_atlas(tmp_path)) as built:
        context = context_of(built)
        site = {"boundary": box(x - 37, y + 11, x + 1000, y + 1000)}
        setup, problem = set_up(study_data(site, MIXED, climate=None), context)
        exact = run("energy", setup.study_with(positions, CHOICE), context)
    gross_kwh = problem.aep_tables.directional_yield(positions, CHOICE).kwh.sum(axis=1)
    assert sorted(gross_kwh) == pytest.approx(sorted(t["gross_aep_kwh"] for t in exact["turbines"]), rel=5e-4)
    assert problem.score(positions, CHOICE).energy_kwh == pytest.approx(exact["net_aep_kwh"], rel=0.01)


@pytest.mark.parametrize("sections", [{}, {"uncertainty": {}, "finance": {"exceedance": "P90"}}])
def test_investment_and_npv_are_near_the_finance_calculators(sections):
    setup, problem = set_up(study_data(SITE, MIXED, **sections))
    exact, layout = run("finance", setup.study_with(POSITIONS, CHOICE)), problem.score(POSITIONS, CHOICE)
    assert layout.investment == pytest.approx(exact["capex"], rel=0.01)
    assert layout.value == pytest.approx(exact["npv"], abs=0.02 * exact["capex"])


def test_adding_one_turbine_scores_as_the_whole_farm_does():
    _, problem = set_up(study_data(SITE, MIXED))
    farm, trials = (POSITIONS[:3], CHOICE[:3]), (POSITIONS[3:], CHOICE[3:])
    whole = [
        problem.score(np.append(farm[0], p), np.append(farm[1], c)) for p, c in zip(*trials, strict=True)
    ]
    assert problem.aep_tables.with_turbine_added(*farm, *trials) == pytest.approx(
        [one.energy_kwh for one in whole]
    )
    assert problem.cost_model.with_turbine_added(*farm, *trials) == pytest.approx(
        [one.investment for one in whole]
    )


def test_gradients_are_those_of_central_differences():
    noise = {"receivers": [{"X": 1000, "Y": 1900, "limit_dba": 35}]}
    layout = {**MIXED, "min_spacing_diameters": 5, "road_setback_m": 300, "max_investment": 3e7}
    _, problem = set_up(study_data({**SITE, "forbidden": [box(800, 800, 1200, 1200)]}, layout, noise=noise))
    directional_yield, tree_lengths = (
        problem.aep_tables.directional_yield(POSITIONS, CHOICE),
        problem.cost_model.tree_lengths(POSITIONS, CHOICE),
    )

    def energy(positions):
        net_kwh, gradient = problem.aep_tables.with_gradient(
            positions, CHOICE, directional_yield, wake_expansion=1.3
        )
        return net_kwh.sum(), gradient

    step = 1e-4 * normal_steps(np.random.default_rng(1), 9)
    for function in (
        energy,
        tree_lengths.cost,
        Penalties(problem, POSITIONS, CHOICE, None, in_cells=False).value_and_gradient,
    ):
        difference = (function(POSITIONS + step)[0] - function(POSITIONS - step)[0]) / 2
        assert difference != 0
        assert np.vdot(function(POSITIONS)[1], step).real == pytest.approx(difference, rel=1e-3)
