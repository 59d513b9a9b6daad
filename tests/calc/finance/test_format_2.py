"""Format 2's one loss table, uncertainty and cost defaults. Expected values are worked out on paper."""

import math
from types import SimpleNamespace

import pytest

from calc import Context
from calc.finance import losses
from calc.finance.cost_notices import currency_notices
from calc.noise.curtailment import kept_loss
from tests.support.studies import ROSE, codes, refusal, result_of, row, study_of

PAIR = row((0, 0), (400, 0))
STATED = {"aep_kwh": 1e7, "capex": 5e6, "rated_power_kw": 3000}
OTHERS = 0.99 * 0.98 * 0.997 * 0.98 * 0.985


def run(kind="finance", **sections):
    return result_of(kind, format_version=2, **sections)


def table(result):
    return {loss["name"]: loss["loss_pct"] for loss in result["uncertainty"]["losses"]}


@pytest.mark.parametrize(
    ("flat", "section", "share", "unused"),
    [
        ({}, None, 0.97 * OTHERS, 0),
        ({"availability_pct": 95}, None, 0.95 * OTHERS, 0),
        ({"losses_pct": 10}, {"years": 1}, 0.97 * 0.9, 0),
        ({"availability_pct": 100, "losses_pct": 0}, None, 1, 0),
        ({"availability_pct": 90, "losses_pct": 5}, {"losses_pct": {"a": 10, "b": 20}}, 0.72, 2),
    ],
)
@pytest.mark.parametrize("stated", [{}, STATED])
def test_both_calculators_have_one_p50(flat, section, share, unused, stated):
    study = {"turbines": PAIR, "finance": flat | stated, "uncertainty": section}
    finance, alone = run(**study), run("uncertainty", **study)
    net_kwh = stated.get("aep_kwh") or run("energy", turbines=PAIR)["net_aep_kwh"]
    assert finance["delivered_kwh"] == alone["exceedance_kwh"]["P50"] == pytest.approx(share * net_kwh)
    assert finance["npv"] == alone["npv"]["P50"]
    assert codes(finance).count("flat_losses_unused") == codes(alone).count("flat_losses_unused") == unused
    assert ("stated_energy" in codes(alone)) == bool(stated)


def test_losses_have_categories():
    steps = run("uncertainty", turbines=PAIR)["losses"]
    assert [step["category"] for step in steps] == [
        "turbine_interaction",
        *["availability"] * 2,
        *["electrical"] * 2,
        "turbine_performance",
        "environmental",
    ]
    assert [losses.category_of(name) for name in ("Icing", "bats", "service")] == [
        "environmental",
        "curtailment",
        "other",
    ]


def test_of_two_stated_energies_the_unused_one_is_named():
    result = run("uncertainty", finance=STATED, uncertainty={"aep_kwh": 2e7})
    assert (result["gross_aep_kwh"], "second_energy" in codes(result)) == (1e7, True)


def test_network_losses_leave_the_turbines_availability():
    network = {"substation": [-500, 0], "lines": [{"from": 0, "to": 1}, {"from": 1, "to": 2}]}
    study = {"turbines": PAIR, "network": network, "uncertainty": {"use_network_losses": True}}
    computed, result = run("reliability", **study)["losses_pct"], run(**study, finance={"losses_pct": 5})
    assert table(result)["turbine_availability"] == 3
    assert all(table(result)[name] == computed[name] for name in ("grid_availability", "electrical"))
    assert "other" not in table(result)
    assert "flat_losses_unused" in codes(result)


def test_kept_quiet_modes_count_once():
    quiet = {"turbines": PAIR, "noise": {"curtailment": {"night_modes": ["generic_2db", "normal"]}}}
    for version in (1, 2):
        loss_pct, _ = kept_loss(study_of(format_version=version, **quiet), Context())
        plain = result_of("finance", format_version=version, turbines=PAIR)["delivered_kwh"]
        curtailed = result_of("finance", format_version=version, **quiet)["delivered_kwh"]
        assert plain > curtailed == pytest.approx((1 - loss_pct / 100) * plain)
    typed = run(**quiet, uncertainty={"losses_pct": {"Noise": 9, "Ruido": 2, "birds": 1}})
    assert list(table(typed)) == ["wake", "birds", "noise_curtailment"]
    assert "curtailment_replaced" in codes(typed)


@pytest.mark.parametrize("stated", [{}, STATED])
@pytest.mark.parametrize("version", [1, 2])
def test_no_result_without_the_warning_for_rotors_that_collide(version, stated):
    turbines = row((0, 0), (90, 0), rotor_height=45)
    study = {"turbines": turbines, "energy": {"method": "jensen"}, "climate": ROSE | {"height_m": 45}}
    result = result_of("finance", format_version=version, finance=stated, **study)
    assert {"rotors_overlap", "rotor_in_ground"} <= set(codes(result))


def test_extrapolation_and_wakes_add_uncertainty():
    study = {"turbines": PAIR, "climate": ROSE | {"height_m": 20, "shear_exponent": 0.1}}
    result = run("uncertainty", **study)
    assert result["speed_pct"]["vertical_extrapolation"] == pytest.approx(4 * math.log(4), abs=0.005)
    assert result["energy_pct"]["wake"] == pytest.approx(
        run("energy", **study)["wake_loss_pct"] / 4, abs=0.005
    )
    assert run("uncertainty", **study, uncertainty={"energy_pct": {"a": 1}})["energy_pct"] == {"a": 1}


def test_a_stated_energy_alone_runs_and_says_what_was_assumed():
    result = run(finance={"aep_kwh": 3_066_000, "capex": 1.5e6})
    assert result["rated_power_kw"] == pytest.approx(1000)
    assert codes(result) == ["losses_from_stated_energy", "assumed_rated_power"]


def test_a_stated_cost_per_kw_needs_the_size():
    error = refusal(run, finance={"aep_kwh": 1e7, "capex": 5e6, "opex_per_kw_year": 40})
    assert (error.code, error.path) == ("no_rated_power", ("finance", "rated_power_kw"))


@pytest.mark.parametrize(
    ("sections", "code"),
    [
        ({"finance": STATED | {"rated_power_kw": 3}}, "unlikely_rated_power"),
        ({"turbines": PAIR, "finance": {"rated_power_kw": 3000}}, "rated_power_unused"),
        ({"turbines": PAIR, "finance": {"opex_per_kwh": 0.028}}, "opex_twice"),
        ({"turbines": PAIR, "climate": ROSE | {"roughness_m": 0.0002}}, "land_costs_at_sea"),
    ],
)
def test_costs_that_do_not_fit_warn(sections, code):
    assert code in codes(run(**sections))
    assert code not in codes(run(turbines=PAIR))


def test_own_costs_at_sea_do_not_warn():
    study = {"turbines": PAIR, "climate": ROSE | {"roughness_m": 0.0002}}
    assert "land_costs_at_sea" not in codes(run(**study, finance={"capex": 2e7, "opex_per_kw_year": 125}))


def test_an_atlas_in_another_currency_names_the_defaults_in_use():
    def keys(**finance):
        context = Context(atlas=SimpleNamespace(catalog={"currency": "CLP"}))
        return [
            n.values["keys"] for n in currency_notices(study_of(format_version=2, finance=finance), context)
        ]

    assert keys() == ["finance.sale_price_per_kwh, finance.opex_per_kw_year, layout.costs"]
    assert keys(capex=1e9, sale_price_per_kwh=60) == ["finance.opex_per_kw_year"]
    assert keys(capex=1e9, sale_price_per_kwh=60, opex_per_kw_year=4e4) == []
