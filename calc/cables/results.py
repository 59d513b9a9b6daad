"""The types of the results of `cables` and its actions. Points are in the atlas's coordinates."""

from typing import Annotated, Any, Literal, TypedDict

from calc.geometry.plane import Point
from calc.results import PlainAs, Warnings
from calc.study.network import Cable, Line, Network, Switches
from calc.study.reliability import SpeedRatios, TurbineRates

NetworkSection = Annotated[dict[str, Any], PlainAs(Network), "The `network` section, as a study takes it"]
BillItemKind = Literal["cable", "substation", "high_voltage", "meshing"]

LineEnds = TypedDict("LineEnds", {"from": int, "to": int})
"""Node 0 is the substation, and the rest are turbine numbers."""


class RoutedLine(LineEnds):
    """It runs from the substation's side, and has no points where an end has no position."""

    length_km: float
    section_mm2: float
    switches: Switches
    new_switches: Switches
    reserve: bool
    substation: int
    points: tuple[Point, ...]


class LineLoad(TypedDict):
    power_kw: float
    current_a: float
    loading_pct: float
    joule_loss_kwh: float


class HighVoltageRoute(TypedDict):
    """`substation` and `grid_line` count from 1; the atlas's lines do so from the nearest."""

    substation: int
    grid_line: int
    grid_line_name: str
    from_atlas: bool
    power_mw: float
    circuits: int
    length_km: float
    points: tuple[Point, ...]


class BillItem(TypedDict):
    """`size` is a cable's section in mm², a substation's power in MW or the line's voltage in kV."""

    item: BillItemKind
    size: float | None
    quantity: float
    unit_price: float
    cost: float


class NetworkCostBreakdown(TypedDict):
    cables: float
    substations: float
    high_voltage: float
    joule_losses: float


class CablesResult(TypedDict):
    length_m: Annotated[float, "Medium-voltage cable, without reserve lines"]
    cost: Annotated[float, "The investment: `costs.cables`, `costs.substations` and `costs.high_voltage`"]
    costs: Annotated[
        NetworkCostBreakdown,
        "The parts of `cost`, and `joule_losses`, which is a present value and not part of it",
    ]
    substation: Annotated[Point | None, "The first substation's position"]
    substations: Annotated[tuple[Point, ...], "The position of each substation"]
    feeders: Annotated[int, "How many cables leave the substations"]
    joule_loss_kwh: Annotated[
        float, "The yearly loss in cables and high-voltage lines, without wakes or faults"
    ]
    joule_loss_pct: Annotated[float, "That loss as a share of the gross energy, which is also without them"]
    lines: Annotated[list[RoutedLine], "Each line with its length, section, switches and route"]
    loads: Annotated[
        list[LineLoad], "For each of `lines`: power, current and loading at rated power, and the yearly loss"
    ]
    high_voltage_lines: Annotated[list[HighVoltageRoute], "The routes from the substations to the grid"]
    bill: Annotated[list[BillItem], "The bill of materials: quantities and prices"]
    network: NetworkSection
    warnings: Warnings


class PastedNetworkTable(TypedDict, total=False):
    """The keys of `network` or `reliability` that the table sets. None removes a key."""

    lines: Annotated[list[Any], PlainAs(list[Line])]
    cables: Annotated[list[Any], PlainAs(list[Cable])]
    turbines: Annotated[list[Any], PlainAs(list[TurbineRates])]
    correlation: Annotated[list[Any], PlainAs(list[SpeedRatios])]
    correlation_speeds_m_s: list[float] | None
