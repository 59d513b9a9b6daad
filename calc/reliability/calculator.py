"""The `reliability` calculator: a year of the network, radial and meshed, and whether meshing pays."""

from calc.cables import electric
from calc.cables.report import line_rows
from calc.cables.study_network import current_circuit
from calc.context import Context
from calc.errors import Message, Notice, listing
from calc.farm.farm import farm_of
from calc.parsing.fields import dump
from calc.reliability.economics import meshing_economics
from calc.reliability.losses import losses_pct
from calc.reliability.model import MeshingScheme, ReliabilityModel, SchemeEvaluation, StateTotals
from calc.reliability.outages import outages
from calc.reliability.problem_setup import counts_wakes, reliability_model_of
from calc.reliability.results import CableUpgrade, LineFault, OperatingPeriod, ReliabilityResult
from calc.study import Study

_MIN_LIKELY_DOWNTIME_PCT = 0.5
"""Our own threshold, well below the usual 2 to 3%."""

NO_SECTION = Message(
    "no_section_suffices",
    en="No section carries the worst current of these lines: {lines}. The figures assume that they hold and "
    "put no price on it. Add a larger cable, or change the reserves or the switches.",
    es="Ninguna sección admite la intensidad máxima de estas líneas: {lines}. Las cifras suponen que la "
    "soportan y no incluyen el coste de reforzarlas. Añada un cable mayor, o cambie las reservas o los "
    "interruptores.",
)
IDLE_RESERVES = Message(
    "idle_reserves",
    en="No fault closes these reserve lines: {lines}. A reserve only helps where switches can cut the fault "
    "off from its ends.",
    es="Estas líneas de reserva no se cierran con ninguna avería: {lines}. Una reserva solo sirve si hay "
    "interruptores que separen la avería de sus extremos.",
)
LITTLE_DOWNTIME = Message(
    "little_turbine_downtime",
    en="The loss table takes a turbine downtime of {share:.2f}%, from the failures given here alone. "
    "With maintenance and minor stops it is usually 2 to 3%: raise the rate or the time, or add an entry.",
    es="La tabla de pérdidas toma una indisponibilidad de los aerogeneradores del {share:.2f} %, solo por "
    "las averías indicadas aquí. Con mantenimiento y paradas menores suele ser del 2 al 3 %: suba la tasa "
    "o el tiempo, o añada una partida.",
)


def calculate(study: Study, context: Context) -> ReliabilityResult:
    """With no lines in the study, it assesses the network that `cables` designs."""
    farm = farm_of(study, context)
    circuit = current_circuit(study, context, farm)
    model, notices = reliability_model_of(study, context, farm, circuit)
    scheme, rates = model.meshed, study.reliability
    radial, meshed = model.evaluate(model.radial), model.evaluate(scheme)
    normal, turbine_faults = model.normal_operation(), model.turbine_faults()
    common_kwh = normal.energy_kwh + turbine_faults.energy_kwh
    recovered_kwh = meshed.line_faults.energy_kwh - radial.line_faults.energy_kwh
    faults, upgrades = _fault_rows(model, scheme), _upgrade_rows(model, meshed)
    losses = losses_pct(study, context, farm, model, meshed.line_faults)
    notices += _network_notices(model, faults, upgrades)
    downtime_pct = losses["turbine_availability"]
    in_loss_table = study.format_version == 1 and study.uncertainty and study.uncertainty.use_network_losses
    if in_loss_table and downtime_pct < _MIN_LIKELY_DOWNTIME_PCT:
        notices.append(
            LITTLE_DOWNTIME.notice(("reliability", "turbine_failures_per_year"), share=downtime_pct)
        )
    return {
        "radial_kwh": common_kwh + radial.line_faults.energy_kwh,
        "meshed_kwh": common_kwh + meshed.line_faults.energy_kwh,
        "recovered_kwh": recovered_kwh,
        "after_wakes": counts_wakes(study, circuit),
        "co2_avoided_t": recovered_kwh * rates.co2_kg_per_kwh / 1000,
        **meshing_economics(recovered_kwh, meshed.investment, study.finance, rates.project_payback_years),
        "costs": {
            "reserves": meshed.reserves_cost,
            "switches": meshed.switches_cost,
            "upgrades": meshed.upgrades_cost,
        },
        "periods": {
            "normal": _period_row(normal, model),
            "turbine_faults": _period_row(turbine_faults, model),
            "line_faults_radial": _period_row(radial.line_faults, model),
            "line_faults_meshed": _period_row(meshed.line_faults, model),
        },
        "losses_pct": losses,
        "faults": faults,
        "ranking": sorted(range(len(faults)), key=lambda index: -faults[index]["radial_loss_kwh"]),
        "upgrades": upgrades,
        "lines": line_rows(circuit, farm.frame),
        "substations": circuit.network.substations,
        "network": dump(circuit.network, study.format_version),
        "warnings": notices,
    }


def _period_row(period: StateTotals, model: ReliabilityModel) -> OperatingPeriod:
    return {
        "hours": period.hours,
        "energy_kwh": period.energy_kwh,
        "joule_loss_kwh": period.joule_kwh,
        "unproduced_kwh": max(period.hours * model.fault_free.produced_kw - period.produced_kwh, 0),
    }


def _reserve_lines(model: ReliabilityModel) -> list[int]:
    return [index for index, line in enumerate(model.circuit.network.lines) if line.reserve]


def _fault_rows(model: ReliabilityModel, scheme: MeshingScheme) -> list[LineFault]:
    """One for each normal line, in the study's order. `line` counts from 1, and the losses are a year's."""
    tree, hours, normal_kw = model.tree, model.hours, model.flow.normal.delivered_kw
    before, after = outages(tree, model.radial.switches)[1:], outages(tree, scheme.switches)[1:]
    radial, switching = model.states(before), model.states(after)
    repairing, reserve_lines = model.states(after, scheme.reserves), _reserve_lines(model)
    line_h = hours.line_h
    rows: list[LineFault] = []
    for node in sorted(tree.order[1:], key=tree.feeding_line.__getitem__):
        outage, at = after[node - 1], node - 1
        closed = model.restorations(outage, scheme.reserves)
        lost = set(tree.subtree(outage.top)) - {0}
        healthy = {turbine for island in outage.islands for turbine in tree.subtree(island)}
        rows.append(
            {
                "line": tree.feeding_line[node] + 1,
                "from": tree.parent[node],
                "to": node,
                "lost": sorted(lost),
                "recovered": sorted(
                    turbine for restoration in closed for turbine in tree.subtree(restoration.island)
                ),
                "faulted_zone": sorted(lost - healthy),
                "rescues": [
                    {
                        "line": reserve_lines[restoration.reserve] + 1,
                        "from": restoration.source,
                        "to": restoration.entry,
                        "turbines": sorted(tree.subtree(restoration.island)),
                    }
                    for restoration in closed
                ],
                "failures_per_year": hours.line_failures[node],
                "hours": line_h[node],
                "radial_loss_kwh": line_h[node] * (normal_kw - radial[at].delivered_kw),
                "meshed_loss_kwh": hours.switching_h[node] * (normal_kw - switching[at].delivered_kw)
                + hours.repair_h[node] * (normal_kw - repairing[at].delivered_kw),
            }
        )
    return rows


def _upgrade_rows(model: ReliabilityModel, evaluation: SchemeEvaluation) -> list[CableUpgrade]:
    circuit, reserve_lines = model.circuit, _reserve_lines(model)
    rows: list[CableUpgrade] = []
    for upgrade in evaluation.upgrades:
        index = (reserve_lines if upgrade.is_reserve else model.tree.feeding_line)[upgrade.number]
        branch = circuit.branches[index]
        rows.append(
            {
                "line": index + 1,
                "from": branch.upstream,
                "to": branch.downstream,
                "current_a": electric.current_a(upgrade.peak_kw, circuit.network.voltage_kv),
                "limit_a": branch.cable.max_current_a * circuit.installation_factor(index),
                "section_mm2": branch.cable.section_mm2,
                "new_section_mm2": upgrade.cable.section_mm2 if upgrade.cable else None,
                "cost": upgrade.cost,
            }
        )
    return sorted(rows, key=lambda row: row["line"])


def _network_notices(
    model: ReliabilityModel, faults: list[LineFault], upgrades: list[CableUpgrade]
) -> list[Notice]:
    notices, branches = [], model.circuit.branches
    if overloaded := [row for row in upgrades if row["new_section_mm2"] is None]:
        names = (f"{row['from']}–{row['to']} ({row['current_a']:.0f} A)" for row in overloaded)
        notices.append(NO_SECTION.notice(("network", "cables"), lines=listing(names)))
    used = {restoration["line"] - 1 for fault in faults for restoration in fault["rescues"]}
    if idle := [branches[index] for index in _reserve_lines(model) if index not in used]:
        names = (f"{branch.upstream}–{branch.downstream}" for branch in idle)
        notices.append(IDLE_RESERVES.notice(("network", "lines"), lines=listing(names)))
    return notices
