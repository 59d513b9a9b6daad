"""What the potential's actions return."""

from typing import Annotated, Any, TypedDict

from calc.arrays import Floats, Ints
from calc.atlas.rasters import Grid
from calc.errors import Text
from calc.results import PlainAs, PointArray, Warnings
from calc.study.potential import Exclusions


class LandFigures(TypedDict):
    area_km2: Annotated[float, "The land that the rules leave open"]
    capacity_mw: Annotated[float, "What fits on that land at the given spacing"]
    energy_gwh: Annotated[float, "Its yearly energy, after the losses"]
    capacity_factor_pct: Annotated[float | None, "After the losses; null with no open land"]
    lcoe_per_kwh: Annotated[float | None, "The levelised cost of energy of all that land together"]


class PriorityLand(LandFigures):
    count: Annotated[int, "How many connected areas have room for a turbine"]


class RegionPotential(LandFigures):
    id: str
    title: Text
    total_area_km2: float
    priority: LandFigures


class PriorityAreaFigures(LandFigures):
    number: int
    region: str
    X: float
    Y: float
    bounds: Annotated[tuple[float, float, float, float], "West, south, east and north"]


class RuleEffect(TypedDict):
    id: str
    title: Text
    value: float
    unit: str
    removed_km2: Annotated[float, "What the rule would remove alone"]
    regained_km2: Annotated[float, "What lifting it would free"]


class SupplyPoint(TypedDict):
    lcoe_per_kwh: float
    area_km2: float
    capacity_mw: float
    energy_gwh: float


class PotentialSensitivity(TypedDict):
    input: str
    title: Text
    lcoe_per_kwh: Annotated[
        list[float], PlainAs(tuple[float | None, float | None]), "With the input 10% lower and 10% higher"
    ]
    priority_energy_gwh: Annotated[list[float], PlainAs(tuple[float, float]), "In the same two cases"]


class PotentialInputs(TypedDict):
    model_id: str
    model_name: str
    rotor_height: float
    spacing_diameters: tuple[float, float]
    capacity_mw_km2: float
    capex_per_kw: float
    losses_pct: Annotated[float, "All losses of the open land, wakes included"]
    wake_loss_pct: Annotated[float | None, "The computed wakes among them; null where losses are stated"]
    include_sea: bool
    max_lcoe_per_kwh: float
    exclusions: Annotated[dict[str, Any], PlainAs(Exclusions)]


class PotentialSummary(LandFigures):
    total_area_km2: Annotated[float, "All the land studied"]
    priority: Annotated[PriorityLand, "The same figures for the open land under the cost ceiling"]
    regions: Annotated[list[RegionPotential], "The same figures by region"]
    rules: Annotated[list[RuleEffect], "The area that each rule removes, and that lifting it frees"]
    priority_areas: Annotated[list[PriorityAreaFigures], "The connected areas that yield most, up to 20"]
    supply_curve: Annotated[list[SupplyPoint], "The open land that costs no more than each LCOE"]
    sensitivity: Annotated[list[PotentialSensitivity], "The effect of each input, 10% lower and higher"]
    inputs: Annotated[PotentialInputs, "The turbine, costs and rules, with every default filled in"]


class AssessedPotential(PotentialSummary):
    cell_step: Annotated[int, "One cell in this many, each way, was counted; 1 on the command line"]
    warnings: Warnings


class AreaSpeedBin(TypedDict):
    from_m_s: float
    to_m_s: float
    area_pct: float


class AreaSector(TypedDict):
    direction_deg: float
    frequency: float
    wind_speed_m_s: float | None
    energy_share: float


class AreaWindFigures(TypedDict):
    height_m: float
    area_km2: float
    wind_speed_m_s: float
    windiest_10_pct_m_s: Annotated[float, "The mean speed over the windiest tenth of the area"]
    power_density_w_m2: float
    distribution: Annotated[list[AreaSpeedBin], "The land by its mean speed"]
    sectors: list[AreaSector]
    sector_step: Annotated[int, "The sectors are from one cell in this many, each way"]


class PotentialResult(AssessedPotential):
    wind: Annotated[AreaWindFigures, "The whole area's mean speed, its distribution, and the roses"]


class PotentialWindResult(AreaWindFigures):
    cell_step: int


class PotentialPicture(TypedDict):
    grid: Grid
    bytes: Annotated[bytes, "A byte for each cell: a shade from `shades.first` up; below that, no open land"]


class PotentialShades(TypedDict):
    first: int
    lcoe_per_kwh: Floats
    energy_gwh_km2: Floats
    usual: Annotated[Ints, "The first and last shade of the middle 96% of the land"]


class PotentialMapResult(AssessedPotential):
    pictures: list[PotentialPicture]
    has_sea: bool
    shades: Annotated[PotentialShades, "Each shade's cost and yield"]
    default_buffers_m: Annotated[dict[str, float], "For each constraint layer of the atlas"]


class SiteOutline(TypedDict):
    boundary: PointArray
    forbidden: Annotated[list[PointArray], "The excluded land within the boundary"]
    warnings: Warnings


class PotentialSiteResult(SiteOutline):
    model_id: str
    rotor_height: float


class PotentialProgress(TypedDict):
    fraction: Annotated[float, "The share of the area's strips that has been read"]
