"""The results of the `energy` calculator and of the farm editor's actions."""

from typing import Annotated, NotRequired, TypedDict

from calc.arrays import Floats, Ints
from calc.atlas.rasters import Grid
from calc.energy.spacing import Breach
from calc.errors import Notice, Text
from calc.results import PlainAs, PointArray, Warnings
from calc.study.energy import Method

_PointLists = Annotated[Floats, PlainAs(list[list[tuple[float, float]]])]


class ImportedTurbine(TypedDict):
    """An entry of the study's `turbines`."""

    X: float
    Y: float
    model_id: str
    rotor_height: float


class TurbineEnergy(TypedDict):
    code: str
    model_id: str
    X: float
    Y: float
    rotor_height: float
    wind_speed_m_s: float
    weibull_a_m_s: float | None
    weibull_k: float | None
    predominant_direction_deg: float | None
    air_density_kg_m3: float
    gross_aep_kwh: float
    net_aep_kwh: float
    wake_loss_pct: float
    capacity_factor_pct: float
    full_load_hours: float
    # With the canary method:
    row_offset_m: NotRequired[float]
    row_efficiency: NotRequired[float]
    neighbour_diameters: NotRequired[float | None]
    neighbour_coefficient: NotRequired[float]
    upwind_diameters: NotRequired[float | None]
    upwind_coefficient: NotRequired[float]
    angle_deg: NotRequired[float]
    angle_coefficient: NotRequired[float]
    # With a wake method:
    sector_wake_loss_pct: NotRequired[Floats]


class DirectionEnergy(TypedDict):
    direction_deg: float
    gross_aep_kwh: float
    net_aep_kwh: float
    wake_loss_pct: float


class OfficialFigures(TypedDict):
    """None where the layout is not admissible. `reason` says why, or why a row gets no energy."""

    net_aep_kwh: float | None
    ibee_kwh_m2: float | None
    wake_loss_pct: float | None
    sensitivity_area_m2: float | None
    reason: Text | None
    reason_code: str | None


class EnergyDetails(TypedDict):
    """What only some methods and formats report."""

    wake_decay: NotRequired[Annotated[float, "The wake decay constant used, by methods that have one"]]
    turbulence_intensity_pct: NotRequired[
        Annotated[float, "The ambient turbulence used, by niayifar and turbopark"]
    ]
    external_wake_loss_pct: NotRequired[
        Annotated[float, "The part of the wake loss that goes when the neighbours do"]
    ]
    neighbour_count: NotRequired[Annotated[int, "How many turbines of other farms cast wakes"]]
    directions: NotRequired[
        Annotated[list[DirectionEnergy], "The farm's energy for each wind direction; wake methods only"]
    ]
    official: NotRequired[
        Annotated[
            OfficialFigures,
            "In format 2: `net_aep_kwh` and `ibee_kwh_m2` by the Canary regulations, or the `reason` why not",
        ]
    ]


class EnergyTotals(TypedDict):
    rated_power_kw: Annotated[float, "The sum of the turbines' rated powers"]
    gross_aep_kwh: Annotated[float, "Annual energy production (AEP) without wakes"]
    net_aep_kwh: Annotated[float, "AEP after wakes, and before any other loss"]
    wake_loss_pct: Annotated[float, "The share of the gross energy that wakes take"]
    capacity_factor_pct: Annotated[float, "Net energy over that of a year at rated power"]
    full_load_hours: Annotated[float, "Net energy over rated power"]


class EnergyResult(EnergyTotals, EnergyDetails):
    method: Annotated[Method, "The method used"]
    ibee_kwh_m2: Annotated[float, "The Canary Islands' efficiency index: net energy over sensitivity area"]
    sensitivity_area_m2: Annotated[float, "The union of a rectangle of 16 by 4 diameters round each turbine"]
    predominant_direction_deg: Annotated[float | None, "Where the wind mostly comes from; null if unknown"]
    turbines: Annotated[list[TurbineEnergy], "Each turbine's wind and energy, in the study's order"]
    warnings: Warnings


class FarmGeometryResult(TypedDict):
    breaches: Annotated[list[Breach], "The pairs of turbines that stand too close"]
    ideal_rows: Annotated[list[PointArray], "Each row's turbines, projected on its best-fit line"]
    sensitivity_area: Annotated[_PointLists, "The corners of each turbine's rectangle"]


class MethodComparison(TypedDict):
    """One method's figures, or why it refuses the farm."""

    method: Method
    gross_aep_kwh: NotRequired[float]
    net_aep_kwh: NotRequired[float]
    wake_loss_pct: NotRequired[float]
    capacity_factor_pct: NotRequired[float]
    ibee_kwh_m2: NotRequired[float]
    refusal: NotRequired[Notice]


class MethodComparisonResult(TypedDict):
    methods: Annotated[list[MethodComparison], "Each method's figures, or why it refuses the farm"]


class FlowResult(TypedDict):
    grid: Annotated[Grid, "The map's cells, in the atlas's coordinates"]
    deficit_pct: Annotated[bytes, "The speed deficit of each cell, as little-endian float32; NaN under 1%"]
    free_m_s: Annotated[Floats, "Each turbine's free-stream speed"]
    waked_m_s: Annotated[Floats, "Each turbine's speed with wakes"]


class InferredRowsResult(TypedDict):
    rows: Annotated[list[Ints], "The indexes of each row's turbines"]


class DrawnRowResult(TypedDict):
    points: Annotated[PointArray, "The positions, evenly spaced"]


class ExampleFarmResult(TypedDict):
    rows: Annotated[_PointLists, "The positions in each row"]


class TurbineImportResult(TypedDict):
    rows: Annotated[list[list[ImportedTurbine]], "The study's `turbines`"]
    has_rows: Annotated[bool, "Whether the file puts them in several rows"]
    warnings: Warnings
