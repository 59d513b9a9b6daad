"""The parts of a network's result: its lines, its bill of materials and its warnings."""

from collections import defaultdict

import numpy as np

from calc.cables import electric
from calc.cables.circuit import Circuit, stored_points
from calc.cables.costs import NetworkDesign
from calc.cables.design_basis import DesignBasis
from calc.cables.results import BillItem, BillItemKind, HighVoltageRoute, LineLoad, RoutedLine
from calc.errors import Message, Notice, listing
from calc.farm.farm import Farm
from calc.geometry.frame import Frame
from calc.geometry.segments import intersects, route_length_m, segments_of

NO_GRID = Message(
    "no_grid_connection",
    en="The high-voltage line is left out: the study has no grid line, or no place for the substation.",
    es="No se incluye la línea de alta tensión: el estudio no tiene línea de la red, o falta situar la "
    "subestación.",
)
OVERLOADED = Message(
    "line_overloaded",
    en="At rated power these lines exceed their current limit: {lines}. "
    "Give them a larger section, or design the network again.",
    es="A potencia nominal estas líneas superan su intensidad admisible: {lines}. "
    "Deles más sección o vuelva a diseñar la red.",
)
IN_ZONE = Message(
    "node_in_forbidden_zone",
    en="These nodes stand in a forbidden zone, which their cables must enter: {nodes}. Node 0 is the "
    "substation.",
    es="Estos nudos están en una zona prohibida, en la que sus cables han de entrar: {nodes}. El 0 es la "
    "subestación.",
)
THROUGH_ZONE = Message(
    "line_through_forbidden_zone",
    en="These lines run through a forbidden zone: {lines}. Design the network again to go round it.",
    es="Estas líneas atraviesan una zona prohibida: {lines}. Vuelva a diseñar la red para rodearla.",
)


def line_rows(circuit: Circuit, frame: Frame) -> list[RoutedLine]:
    """The lines as a study takes them, each from the substation's side and with its whole route."""
    return [
        {
            "from": branch.upstream,
            "to": branch.downstream,
            "length_km": round(branch.length_m / 1000, 4),
            "section_mm2": branch.cable.section_mm2,
            "switches": line.switches,
            "new_switches": line.new_switches,
            "reserve": line.reserve,
            "substation": line.substation,
            "points": () if branch.route is None else stored_points(branch.route, frame),
        }
        for branch, line in zip(circuit.branches, circuit.network.lines, strict=True)
    ]


def load_rows(circuit: Circuit, basis: DesignBasis) -> list[LineLoad]:
    """For each line: its power and current at rated power, and its yearly loss."""
    rows: list[LineLoad] = []
    for index, branch in enumerate(circuit.branches):
        current_a = electric.current_a(branch.load_kw, circuit.network.voltage_kv)
        limit_a = branch.cable.max_current_a * circuit.installation_factor(index)
        rows.append(
            {
                "power_kw": branch.load_kw,
                "current_a": current_a,
                "loading_pct": 100 * current_a / limit_a,
                "joule_loss_kwh": branch.length_m * basis.loss_kwh_m(branch.cable, branch.load_kw),
            }
        )
    return rows


def connection_rows(design: NetworkDesign, basis: DesignBasis, frame: Frame) -> list[HighVoltageRoute]:
    return [
        {
            "substation": connection.substation + 1,
            "grid_line": connection.grid_line + 1,
            "grid_line_name": basis.grid_lines[connection.grid_line].name,
            "from_atlas": basis.grid_lines[connection.grid_line].from_atlas,
            "power_mw": connection.load_kw / 1000,
            "circuits": basis.high_voltage_circuits(connection.load_kw),
            "length_km": route_length_m(connection.route) / 1000,
            "points": stored_points(connection.route, frame),
        }
        for connection in design.connections
    ]


def bill_of_materials(design: NetworkDesign, basis: DesignBasis) -> list[BillItem]:
    lengths_m: dict[tuple[float, float], float] = defaultdict(float)
    for branch in design.branches:
        lengths_m[branch.cable.section_mm2, branch.cable.price_per_m] += branch.length_m
    bill = [
        bill_row("cable", section, length_m, price)
        for (section, price), length_m in sorted(lengths_m.items())
    ]
    for load_kw in filter(None, design.substation_loads_kw):
        bill.append(bill_row("substation", load_kw / 1000, 1, basis.substation_cost(load_kw)))
    line = basis.network.high_voltage
    for connection in design.connections:
        length_m = route_length_m(connection.route) * basis.high_voltage_circuits(connection.load_kw)
        if length_m:
            bill.append(bill_row("high_voltage", line.voltage_kv, length_m, line.price_per_m))
    return bill


def bill_row(item: BillItemKind, size: float | None, quantity: float, unit_price: float) -> BillItem:
    return {
        "item": item,
        "size": size,
        "quantity": quantity,
        "unit_price": unit_price,
        "cost": quantity * unit_price,
    }


def network_notices(circuit: Circuit, loads: list[LineLoad], basis: DesignBasis, farm: Farm) -> list[Notice]:
    notices = []
    names = [f"{branch.upstream}–{branch.downstream}" for branch in circuit.branches]
    if over := [name for name, load in zip(names, loads, strict=True) if load["loading_pct"] > 100 + 1e-6]:
        notices.append(OVERLOADED.notice(("network", "lines"), lines=listing(over)))
    if not (basis.grid_lines and len(circuit.substations)):
        notices.append(NO_GRID.notice(("site", "grid_lines")))
    if (graph := basis.visibility_graph).zones:
        inside = [0] if graph.is_forbidden(circuit.substations).any() else []
        inside += (np.flatnonzero(graph.is_forbidden(farm.points_m)) + 1).tolist()
        if inside:
            notices.append(IN_ZONE.notice(("site", "forbidden"), nodes=listing(inside)))
        through = [
            name
            for name, branch in zip(names, circuit.branches, strict=True)
            if branch.route is not None
            and not {branch.upstream, branch.downstream} & set(inside)
            and any(
                intersects(start, end[None], graph.edges).any() for start, end in segments_of([branch.route])
            )
        ]
        if through:
            notices.append(THROUGH_ZONE.notice(("network", "lines"), lines=listing(through)))
    return notices
