"""From a study to the search's problem, and from a layout back to a study."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.cables.problem_setup import design_basis_of
from calc.cables.surroundings import grid_lines_for, with_atlas_roads
from calc.context import Context
from calc.errors import Message, Notice
from calc.farm.farm import Farm, farm_of
from calc.flicker.layout_constraint import flicker_constraint
from calc.geometry.complex_points import Positions, in_atlas, in_frame
from calc.geometry.frame import Frame
from calc.investment.cost_model import CostModel, TreeCost
from calc.investment.itemised import estimated_network_prices, unit_costs
from calc.investment.site_shapes import soil_of
from calc.layout.cells import SiteGrid
from calc.layout.choices import Choice, choices_of
from calc.layout.feasible_region import FeasibleRegion
from calc.layout.flicker import FlickerShares
from calc.layout.neighbours import neighbour_setbacks
from calc.layout.npv_factors import npv_factors_of
from calc.layout.problem import Layout, LayoutProblem
from calc.layout.results import SitingRuleShare
from calc.layout.site_shapes import boundary_around, corners_of, feasible_region_of
from calc.layout.siting_border import SitingRules, siting_border, siting_rules_of
from calc.layout.wind_tables import aep_tables_of
from calc.noise.layout_constraint import NoiseConstraint, noise_constraint
from calc.noise.terrain import ground_at
from calc.study import Study
from calc.study.turbines import Turbine
from calc.surroundings.neighbours import neighbours_of

NOT_CANARY = Message(
    "layout_needs_wakes",
    en="The canary method is for rows placed by hand, so the search and its result use {method}.",
    es="El método canario es para filas colocadas a mano, así que la búsqueda y su resultado usan {method}.",
)
STATED_DROPPED = Message(
    "stated_figure_dropped",
    en="The stated {key} belongs to another farm, so the result does without it.",
    es="El valor indicado de {key} corresponde a otro parque, así que el resultado prescinde de él.",
)

SITE_AROUND_FARM = Message(
    "site_around_farm",
    en="The study has no site, so the search took one around its farm. Give a boundary for the real land.",
    es="El estudio no tiene emplazamiento, así que la búsqueda ha tomado uno en torno a su parque. Indique "
    "el perímetro del terreno real.",
)

# In degrees, or in Mercator's projection, the local planes of two points differ in scale by
# tan(latitude) / (Earth's radius) for each kilometre between them. This covers up to 62°.
_SCALE_ERROR_PER_KM = 3e-4
_FARM_FIGURES = ("aep_kwh", "capex", "rated_power_kw")


@dataclass(frozen=True)
class LayoutNoiseConstraint:
    """The study's noise limits by position and choice. `safety_factor` multiplies every share."""

    constraint: NoiseConstraint
    choices: Sequence[Choice]
    cells: SiteGrid
    ground_m: Floats
    safety_factor: float = 1.0

    @cached_property
    def points(self) -> Positions:
        return np.concatenate(
            [checks.receivers.x_m + 1j * checks.receivers.y_m for checks in self.constraint.checks]
        )

    def shares(self, positions: Positions, choice: Ints) -> Floats:
        ground_m = self.ground_m[self.cells.index(positions)]
        shares = np.empty((len(positions), len(self.points)))
        for index in set(choice.tolist()):
            kind, these = self.choices[index], choice == index
            shares[these] = self.constraint.shares(
                positions.real[these], positions.imag[these], ground_m[these], kind.height_m, kind.model
            )
        return shares * self.safety_factor


@dataclass(frozen=True)
class ProblemSetup:
    """`study` is the user's with a wake method, and without figures stated for its former turbines."""

    study: Study
    frame: Frame
    choices: Sequence[Choice]
    notices: Sequence[Notice]
    feasible_region: FeasibleRegion
    siting: SitingRules
    siting_shares: Sequence[SitingRuleShare]
    neighbours: Farm | None

    def study_with(self, positions: Positions, choice: Ints) -> Study:
        """The study with these turbines, as one row from north to south, with no cables or quiet modes."""
        order = np.lexsort((positions.real, -positions.imag))
        turbines = tuple(
            Turbine(
                x=x, y=y, model_id=self.choices[index].model_id, rotor_height=self.choices[index].height_m
            )
            for (x, y), index in zip(
                in_atlas(positions[order], self.frame).tolist(), choice[order], strict=True
            )
        )
        network = replace(self.study.network, lines=())
        if network.move_substation:
            network = replace(network, substation=None, more_substations=(), move_substation=False)
        noise = replace(self.study.noise, curtailment=None)
        return replace(self.study, turbines=(turbines,), network=network, noise=noise)

    def own_layout(self, problem: LayoutProblem) -> Layout | None:
        """The study's turbines that stand in or near the site, each as the choice most like it."""
        turbines = [turbine for row in self.study.turbines for turbine in row]
        positions = in_frame([(turbine.x, turbine.y) for turbine in turbines], self.frame)
        near = np.flatnonzero(
            problem.feasible_region.boundary.signed_distance(positions)[0] > -3 * problem.diameter_m
        )
        near = near[: 2 * problem.max_count]
        choice = np.array([self._nearest_choice(turbines[index]) for index in near], dtype=np.intp)
        return problem.score(positions[near], choice) if len(near) else None

    def _nearest_choice(self, turbine: Turbine) -> int:
        differences = [
            (c.model_id != turbine.model_id, abs(c.height_m - turbine.rotor_height)) for c in self.choices
        ]
        return differences.index(min(differences))


def setup_of(study: Study, context: Context) -> ProblemSetup:
    notices: list[Notice] = []
    if study.site.boundary is None and study.format_version > 1 and any(study.turbines):
        study = replace(study, site=replace(study.site, boundary=boundary_around(farm_of(study, context))))
        notices.append(SITE_AROUND_FARM.notice(("site", "boundary")))
    frame = context.frame(*corners_of(study.site).T)
    choices = choices_of(study, context, notices)
    study = _for_another_farm(study, notices)
    x, y = _outline_of(study, frame)
    region = feasible_region_of(with_atlas_roads(study, context, x, y), frame)
    siting = siting_rules_of(study, context, frame, region.boundary)
    if border := siting_border(siting, region.boundary, max(choice.height_m for choice in choices)):
        region = region.within(border)
    neighbours = neighbours_of(study, context, x, y, frame, replaces=False)
    if neighbours is not None:
        diameter_m = max(choice.model.rotor_diameter_m for choice in choices)
        spacing = study.layout.min_spacing_diameters
        region = region.within(*neighbour_setbacks(neighbours, region.boundary, diameter_m, spacing))
    shares = border.rules if border else ()
    return ProblemSetup(study, frame, choices, notices, region, siting, shares, neighbours)


def _outline_of(study: Study, frame: Frame) -> tuple[Floats, Floats]:
    """Places round the site and amid it, in the atlas's coordinates, by which to ask for what is near."""
    boundary = feasible_region_of(study, frame).boundary
    places = np.append(boundary.perimeter_points(np.arange(32) / 32), (boundary.low + boundary.high) / 2)
    return frame.from_metres(places.real, places.imag)


def _for_another_farm(study: Study, notices: list[Notice]) -> Study:
    method: Literal["frandsen", "park2"] = "frandsen" if study.format_version == 1 else "park2"
    if study.energy.method == "canary":
        notices.append(NOT_CANARY.notice(("energy", "method"), method=method))
    if study.energy.method in (None, "canary"):
        study = replace(study, energy=replace(study.energy, method=method))
    stated = [("finance", key) for key in _FARM_FIGURES if getattr(study.finance, key) is not None]
    study = replace(study, finance=replace(study.finance, aep_kwh=None, capex=None, rated_power_kw=None))
    if study.uncertainty and study.uncertainty.aep_kwh is not None:
        stated.append(("uncertainty", "aep_kwh"))
        study = replace(study, uncertainty=replace(study.uncertainty, aep_kwh=None))
    notices += [STATED_DROPPED.notice(path, key=".".join(path)) for path in stated]
    return study


def problem_of(setup: ProblemSetup, context: Context) -> LayoutProblem:
    """Reads every pixel that the search needs, and refuses errors in the other sections at once."""
    study, frame, choices, settings = setup.study, setup.frame, setup.choices, setup.study.layout
    feasible_region = setup.feasible_region
    aep_tables = aep_tables_of(study, context, feasible_region, frame, choices, setup.neighbours)
    centres = aep_tables.cells.centres()
    ground_m = ground_at(context, *frame.from_metres(centres.real, centres.imag))
    constraint = noise_constraint(study, context, frame)
    is_local = bool(frame.x0 or frame.y0)
    diagonal_m = abs(feasible_region.boundary.high - feasible_region.boundary.low)
    scale_error = _SCALE_ERROR_PER_KM * diagonal_m / 1000 if is_local else 0
    lines = grid_lines_for(study, context, *_outline_of(study, frame))
    capacity_mw = sum(line.capacity_mw or np.inf for line in lines) if lines else np.inf
    problem = LayoutProblem(
        aep_tables,
        feasible_region,
        floats([choice.model.rotor_diameter_m for choice in choices]),
        floats([choice.model.rated_power_kw for choice in choices]),
        *settings.count_range,
        spacing_diameters=settings.min_spacing_diameters * (1 + scale_error),
        noise=LayoutNoiseConstraint(constraint, choices, aep_tables.cells, ground_m) if constraint else None,
        flicker=_flicker_shares_of(setup, context) if settings.keep_flicker_limit else None,
        max_investment=settings.max_investment or np.inf,
        max_power_kw=1000 * capacity_mw * (1 + 1e-12),
    )
    windiest = np.unravel_index([aep_tables.unwaked_kwh.argmax()], aep_tables.unwaked_kwh.shape)
    sample = setup.study_with(centres[windiest[1]], windiest[0])
    sample = replace(sample, flicker=replace(sample.flicker, stops=False))
    npv_factors, running_cost_per_kw = npv_factors_of(sample, context)
    if settings.objective == "aep" and settings.max_investment is None:
        return problem
    sample = replace(sample, site=replace(sample.site, grid_lines=lines))
    cost_model = _cost_model_of(setup, problem, sample, context)
    return replace(
        problem,
        cost_model=cost_model,
        npv_factors=npv_factors if settings.objective == "npv" else None,
        running_cost_per_kw=running_cost_per_kw,
    )


def _flicker_shares_of(setup: ProblemSetup, context: Context) -> FlickerShares | None:
    boundary = setup.feasible_region.boundary
    site_m = floats([(corner.real, corner.imag) for corner in (boundary.low, boundary.high)])
    diameter_m = max(choice.model.rotor_diameter_m for choice in setup.choices)
    constraint = flicker_constraint(setup.study, context, setup.frame, site_m, diameter_m, setup.neighbours)
    return FlickerShares(constraint, setup.choices) if constraint else None


def _cost_model_of(setup: ProblemSetup, problem: LayoutProblem, sample: Study, context: Context) -> CostModel:
    study, costs = setup.study, setup.study.layout.costs
    unit_cost = [
        [sum(unit_costs(choice.model, choice.height_m, piles, costs).values()) for piles in (False, True)]
        for choice in setup.choices
    ]
    basis = design_basis_of(sample, context, replace(farm_of(sample, context), frame=setup.frame))
    power_kw = min(problem.max_count * float(problem.rated_kw.mean()), problem.max_power_kw)
    cables, grid_connection = estimated_network_prices(basis, power_kw)
    tree_costs = [TreeCost(costs.track_per_m, problem.feasible_region.roads), cables]
    return CostModel(
        floats(unit_cost), problem.rated_kw, soil_of(study.site, setup.frame), tree_costs, grid_connection
    )
