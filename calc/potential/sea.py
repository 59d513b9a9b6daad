"""What the potential says about the sea in its area."""

from collections.abc import Iterator

from calc.atlas.surface import knows_sea
from calc.context import Context
from calc.errors import Message, Notice, Text
from calc.finance.cost_notices import OFFSHORE_CAPEX_PER_KW, OFFSHORE_OPEX_PER_KW_YEAR
from calc.potential.capex import stated_capex_per_kw
from calc.potential.rules import SEA, Rule
from calc.potential.totals import Totals
from calc.study import Study

SEA_RULE = Rule(SEA, Text("Sea", "Mar"), SEA, "share")
"""For an area with no land. Elsewhere the sea is no part of the area at all."""
_NOTABLE_SEA_SHARE = 0.02

NO_LAND = Message(
    "potential_no_land",
    en="The area is all sea, and only land counts. For an offshore potential, count the sea too "
    "(include_sea).",
    es="Toda el área es mar, y solo cuenta la tierra. Para el potencial marino, cuente también el mar "
    "(include_sea).",
)
COUNTS_SEA = Message(
    "potential_counts_sea",
    en="{sea:,.1f} of these {area:,.1f} km² are sea. For land alone, turn off “include_sea”, or move the "
    "study to format 2.",
    es="De estos {area:,.1f} km², {sea:,.1f} son mar. Para contar solo la tierra, desactive «include_sea» o "
    "pase el estudio al formato 2.",
)
SEA_UNKNOWN = Message(
    "potential_sea_unknown",
    en="This atlas has neither a coast nor a roughness layer, so any sea in the area counts as land. Draw "
    "the area round the land.",
    es="Este atlas no tiene costa ni capa de rugosidad, así que el mar que haya en el área cuenta como "
    "tierra. Dibuje el área en torno a la tierra.",
)
LAND_COSTS = Message(
    "land_costs_at_sea",
    en="The sea is priced as land, so its LCOE is far too low. Study it apart, with your own costs: on fixed "
    "foundations, about {capex} €/kW of investment and {opex} €/kW a year of OPEX, in 2024.",
    es="El mar se valora como la tierra, así que su LCOE sale muy bajo. Estúdielo aparte, con sus propios "
    "costes: con cimentación fija, unos {capex} €/kW de inversión y {opex} €/kW al año de OPEX, en 2024.",
)


def has_notable_sea(totals: Totals) -> bool:
    """Whether counting the sea, which was left out, would make a difference."""
    total = totals.total()
    return bool(total.left_out_sea_km2 > _NOTABLE_SEA_SHARE * total.total_km2)


def sea_notices(study: Study, context: Context, totals: Totals) -> Iterator[Notice]:
    total, path = totals.total(), ("potential", "include_sea")
    if not study.potential.include_sea and context.atlas and not knows_sea(context.atlas):
        yield SEA_UNKNOWN.notice(path)
    if total.open_sea_km2 <= _NOTABLE_SEA_SHARE * total.open_km2:
        return
    if study.format_version == 1 and path not in study.stated:
        yield COUNTS_SEA.notice(path, sea=total.open_sea_km2, area=total.open_km2)
    elif study.potential.include_sea and stated_capex_per_kw(study, context) is None:
        costs = {"capex": OFFSHORE_CAPEX_PER_KW, "opex": OFFSHORE_OPEX_PER_KW_YEAR}
        yield LAND_COSTS.notice(("potential", "capex_per_kw"), **costs)
