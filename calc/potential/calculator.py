"""The technical potential of an area, after the IRENA Global Atlas course on spatial planning for wind.

A screening method: turbines fill the open land at an even density.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from calc.arrays import Singles
from calc.context import Context
from calc.errors import Message, Notice, listing
from calc.geometry import plane
from calc.potential.area_wind import AreaWind
from calc.potential.assumptions import PotentialAssumptions, assumptions_of
from calc.potential.cell_energy import CellEnergyModel, StripEnergy
from calc.potential.priority import PriorityArea, priority_areas
from calc.potential.results import AssessedPotential, PotentialResult
from calc.potential.ruggedness import rugged_land_notices
from calc.potential.rules import FORBIDDEN, HUB_SPEED, SEA
from calc.potential.sea import NO_LAND, SEA_RULE, sea_notices
from calc.potential.strip_reader import StripReader
from calc.potential.strips import Strip
from calc.potential.summary import summary
from calc.potential.totals import Totals
from calc.potential.windows import RegionWindow, area_of
from calc.study import Study

StripCallback = Callable[[PotentialAssumptions, Strip, StripEnergy, Singles], None]
"""Is called with the assumptions and each strip, its yields and its open shares, as they are counted."""

NO_WIND = Message(
    "potential_outside_data",
    en="The area lies outside the atlas's data. Check its coordinates, or draw it on the wind map.",
    es="El área queda fuera de los datos del atlas. Revise sus coordenadas o dibújela sobre el mapa de "
    "viento.",
)
PARTLY_OUTSIDE = Message(
    "potential_partly_outside",
    en="The atlas has no wind for {share:.0f}% of the area, which is left out.",
    es="El atlas no tiene datos de viento en el {share:.0f} % del área, que queda fuera del cálculo.",
)
RULE_LACKS_DATA = Message(
    "rule_lacks_data",
    en="The rule “{rule}” removes nothing in {regions}, where the atlas has no data for it.",
    es="La restricción «{rule}» no excluye nada en {regions}, donde el atlas no tiene datos para ella.",
)
NOTHING_LEFT = Message(
    "potential_nothing_left",
    en="The rules leave no land. Lift one, or shorten its distance.",
    es="Las restricciones no dejan terreno libre. Desactive alguna o acorte su distancia.",
)
THINNED = Message(
    "potential_thinned",
    en="The area is large, so one cell in {step} × {step} stands for the rest. For full resolution, pick a "
    "smaller area or use the command line.",
    es="El área es grande, así que una celda de cada {step} × {step} representa a las demás. Para la "
    "resolución completa, elija un área menor o use la línea de comandos.",
)


@dataclass(frozen=True)
class AreaAssessment:
    totals: Totals
    areas: list[PriorityArea]
    result: AssessedPotential


def calculate(study: Study, context: Context, on_strip: StripCallback | None = None) -> PotentialResult:
    """Every cell at full resolution, a strip at a time. `area_km2` is what the rules leave."""
    area = area_of(study, context)
    assumptions = assumptions_of(study, context, area)
    wind = AreaWind(study, context, assumptions.height_m)

    def add_strip(
        assumptions: PotentialAssumptions, strip: Strip, strip_energy: StripEnergy, share: Singles
    ) -> None:
        wind.add(strip)
        if on_strip:
            on_strip(assumptions, strip, strip_energy, share)

    found = assess(
        study, context, assumptions, StripReader(study, context, area, assumptions.height_m), add_strip
    )
    return {**found.result, "wind": wind.result()}


def assess(
    study: Study,
    context: Context,
    assumptions: PotentialAssumptions,
    reader: StripReader,
    on_strip: StripCallback,
) -> AreaAssessment:
    energy_model = CellEnergyModel(
        study, context, assumptions.model, assumptions.height_m, assumptions.curves
    )
    if reader.lacks_land:
        assumptions = replace(assumptions, rules=(*assumptions.rules, SEA_RULE))
    min_gross_kwh = assumptions.costs.min_gross_kwh(assumptions.max_lcoe_per_kwh)
    totals, notices = Totals(), list(assumptions.notices)
    for strip in reader.strips():
        strip_energy = energy_model.of(strip)
        on_strip(
            assumptions,
            strip,
            strip_energy,
            totals.add(strip, strip_energy, assumptions.rules, min_gross_kwh),
        )
        notices += (*strip.notices, *strip_energy.notices)
    if not totals.total().total_km2:
        raise NO_WIND.error(reader.area.path)
    areas, count = priority_areas(totals, 1 / assumptions.turbines_per_km2)
    notices += (*_warnings(context, assumptions, reader, totals), *sea_notices(study, context, totals))
    return AreaAssessment(
        totals,
        areas,
        {**summary(study, assumptions, totals, areas, count), "cell_step": reader.step, "warnings": notices},
    )


def _warnings(
    context: Context, assumptions: PotentialAssumptions, reader: StripReader, totals: Totals
) -> Iterator[Notice]:
    total = totals.total()
    if reader.step > 1:
        yield THINNED.notice(step=reader.step)
    if (outline := reader.area.outline) is not None and not any(
        _is_stretched(window) for window in reader.windows
    ):
        drawn_km2 = plane.area(context.frame(*outline.T).points_to_metres(outline)) / 1e6
        if (known_km2 := total.total_km2 + total.left_out_sea_km2) < 0.98 * drawn_km2:
            yield PARTLY_OUTSIDE.notice(share=100 * (1 - known_km2 / drawn_km2))
    for rule in assumptions.rules:
        lacking = [s.id for s in reader.windows if not (s.region and s.region.band(rule.variable))]
        if lacking and rule.variable not in (HUB_SPEED, FORBIDDEN, SEA):
            yield RULE_LACKS_DATA.notice(rule=rule.title, regions=listing(lacking))
    yield from rugged_land_notices(total)
    if not total.open_km2:
        yield NO_LAND.notice(("potential", "include_sea")) if reader.lacks_land else NOTHING_LEFT.notice()


def _is_stretched(window: RegionWindow) -> bool:
    return window.region is not None and "area_scales" in window.region.entry
