"""The final check: a study goes through the ordinary energy, noise and finance calculators."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from calc.cables.circuit import network_of
from calc.cables.design import design
from calc.cables.problem_setup import design_basis_of
from calc.cables.surroundings import with_atlas_roads
from calc.context import Context
from calc.energy import calculator as energy_calculator
from calc.energy.results import EnergyResult
from calc.errors import InputError, Message, Notice
from calc.farm.farm import farm_of
from calc.finance import calculator as finance_calculator
from calc.finance.results import FinanceResult
from calc.flicker import calculator as flicker_calculator
from calc.flicker.layout_constraint import failed_places
from calc.flicker.places import receivers_of
from calc.flicker.results import FlickerResult
from calc.investment.itemised import track_routes
from calc.layout.results import LayoutFigures, LayoutRoutes, LayoutTurbine
from calc.noise import calculator as noise_calculator
from calc.noise.results import NoiseResult
from calc.reliability.network_cost import current_network
from calc.study import Study
from calc.surroundings.layers import layers_in_use

FLICKER_UNCHECKED = Message(
    "layout_flicker_exceeded",
    en="This layout is over the shadow flicker limit at {count} place(s). Stops can keep it, or the search "
    "can, with “Keep the shadow flicker limits” (keep_flicker_limit).",
    es="Esta implantación supera el límite de parpadeo de sombras en {count} lugar(es). Puede cumplirse con "
    "paradas, o en la búsqueda, con «Respetar los límites de parpadeo de sombras» (keep_flicker_limit).",
)


@dataclass(frozen=True)
class FinalCheck:
    """The calculators' own results. `noise` is None with no receiver, zone or dwelling."""

    study: Study
    energy: EnergyResult
    finance: FinanceResult
    noise: NoiseResult | None
    notices: Sequence[Notice] = ()
    flicker: FlickerResult | None = None
    """With no stops, and only where the search keeps its limits."""

    @property
    def value(self) -> float:
        by_npv = self.study.layout.objective == "npv"
        return float(self.finance["npv"] if by_npv else self.energy["net_aep_kwh"])

    @property
    def investment(self) -> float:
        return float(self.finance["capex"])

    @property
    def noise_excess_db(self) -> float | None:
        """The level over the limit at the worst place, negative for a margin; None with no limits."""
        assessed = [*self.noise["receivers"], *self.noise["zones"]] if self.noise else []
        return max((place["excess_db"] for place in assessed if place["excess_db"] is not None), default=None)

    @property
    def exceeds_noise_limit(self) -> bool:
        return self.noise is not None and not self.noise["complies"]

    @property
    def exceeds_flicker_limit(self) -> bool:
        return self.flicker is not None and bool(failed_places(self.flicker))

    @property
    def exceeds_budget(self) -> bool:
        return self.investment > (self.study.layout.max_investment or self.investment)

    @property
    def turbines(self) -> list[LayoutTurbine]:
        return [
            {
                "code": turbine["code"],
                "X": turbine["X"],
                "Y": turbine["Y"],
                "model_id": turbine["model_id"],
                "rotor_height": turbine["rotor_height"],
                "wind_speed_m_s": turbine["wind_speed_m_s"],
                "net_aep_kwh": turbine["net_aep_kwh"],
                "wake_loss_pct": turbine["wake_loss_pct"],
            }
            for turbine in self.energy["turbines"]
        ]

    @property
    def warnings(self) -> list[Notice]:
        of_noise = self.noise["warnings"] if self.noise else ()
        of_flicker = self.flicker["warnings"] if self.flicker else ()
        return [*self.notices, *self.energy["warnings"], *self.finance["warnings"], *of_noise, *of_flicker]

    def unchecked_flicker(self, context: Context) -> list[Notice]:
        """A warning for a layout that breaks a flicker limit which neither the search nor stops keep."""
        study = self.study
        has_receivers = receivers_of(study) or layers_in_use(study, context, "dwellings")
        if study.format_version > 1 and has_receivers and not (self.flicker or study.flicker.stops):
            with suppress(InputError):  # with no latitude there is nothing to say
                if failed := failed_places(flicker_calculator.calculate(study, context)):
                    return [FLICKER_UNCHECKED.notice(count=len(failed))]
        return []

    def figures(self) -> LayoutFigures:
        return {
            "count": len(self.energy["turbines"]),
            "rated_power_kw": self.energy["rated_power_kw"],
            "net_aep_kwh": self.energy["net_aep_kwh"],
            "wake_loss_pct": self.energy["wake_loss_pct"],
            "npv": self.finance["npv"],
            "irr_pct": self.finance["irr_pct"],
            "lcoe_per_kwh": self.finance["lcoe_per_kwh"],
            "investment": self.finance["investment"],
            "total_investment": self.investment,
            "noise_excess_db": self.noise_excess_db,
        }

    def routes(self, context: Context) -> LayoutRoutes:
        """Tracks, cables, high-voltage lines and substations, in the atlas's coordinates."""
        network: Mapping[str, Any] = current_network(self.study, context) if self.study.network.lines else {}
        farm = farm_of(self.study, context)
        return {
            **track_routes(with_atlas_roads(self.study, context, farm.x, farm.y), farm),
            "cables": [line["points"] for line in network.get("lines", ())],
            "high_voltage_lines": [line["points"] for line in network.get("high_voltage_lines", ())],
            "substations": network.get("substations", []),
        }


def final_check(study: Study, context: Context, notices: Sequence[Notice] = ()) -> FinalCheck:
    energy = energy_calculator.calculate(study, context)
    has_receivers = study.noise.receivers or study.noise.zones or layers_in_use(study, context, "dwellings")
    noise = noise_calculator.calculate(study, context) if has_receivers else None
    flicker = None
    if study.layout.keep_flicker_limit:
        flicker = flicker_calculator.calculate(
            replace(study, flicker=replace(study.flicker, stops=False)), context
        )
    return FinalCheck(study, energy, finance_calculator.calculate(study, context), noise, notices, flicker)


def final_check_with_network(
    study: Study, context: Context, effort: float, time_limit_s: float | None
) -> FinalCheck:
    """Design the network first. Where that fails, the reason is a warning and its cost an estimate."""
    farm = farm_of(study, context)
    basis, seed = design_basis_of(study, context, farm), study.network.seed
    try:
        found = design(
            farm.points_m,
            farm.rated_power_kw,
            basis,
            effort=effort,
            time_limit_s=time_limit_s,
            seed=seed,
        )
    except InputError as error:
        return final_check(study, context, error.notices)
    return final_check(replace(study, network=network_of(found, study.network, farm.frame)), context)
