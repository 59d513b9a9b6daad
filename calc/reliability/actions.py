"""Actions beside the calculator: suggesting reserve lines and switches, and marking errors on the map."""

from dataclasses import replace

from calc.cables.circuit import circuit_of, stored_points
from calc.cables.present_value import value_per_yearly_kwh
from calc.cables.problem_setup import visibility_graph_of
from calc.cables.study_network import current_circuit
from calc.context import Context
from calc.errors import InputError, Message, Notice
from calc.farm.farm import farm_of
from calc.geometry.frame import Frame
from calc.reliability.calculator import calculate
from calc.reliability.candidates import ReserveRouter
from calc.reliability.model import ReliabilityModel
from calc.reliability.outage_hours import outage_hours_of
from calc.reliability.outages import SWITCH_BITS
from calc.reliability.problem_setup import reliability_model_of
from calc.reliability.results import ErrorMarks, SuggestionResult, SuggestionSummary
from calc.reliability.suggestion import MeshingSearch, ScoredScheme
from calc.study import Study
from calc.study.access import with_sections
from calc.study.network import Line

MAX_TURBINES = 300
_SWITCHES = {bits: name for name, bits in SWITCH_BITS.items()}

TOO_MANY_TURBINES = Message(
    "too_many_for_suggestion",
    en="The farm has {found} turbines; reserves are suggested for {most} at most. Take a few feeders at a "
    "time.",
    es="El parque tiene {found} aerogeneradores; se sugieren reservas para {most} como mucho. "
    "Estudie unos pocos circuitos cada vez.",
)


def error_marks(study: Study, context: Context) -> ErrorMarks:
    """The lines, by index, and the nodes that the errors in a study's network are about."""
    notices: tuple[Notice, ...] = ()
    try:
        farm = farm_of(study, context)
        outage_hours_of(
            circuit_of(study.network, farm.points_m, farm.rated_power_kw, farm.frame),
            study.reliability,
        )
    except InputError as error:
        notices = error.notices
    return {
        "lines": sorted(
            {int(n.path[2]) for n in notices if n.path[:2] == ("network", "lines") and n.path[2:]}
        ),
        "nodes": sorted({node for notice in notices for node in notice.values.get("marked", ())}),
    }


def suggest(study: Study, context: Context) -> SuggestionResult:
    """The calculator's result for the best scheme found, which takes the place of the study's own.

    `suggestion.pays` is false where nothing beats the radial network, and `network` is then that network.
    """
    farm = farm_of(study, context)
    if len(farm) > MAX_TURBINES:
        raise TOO_MANY_TURBINES.error(("turbines",), found=len(farm), most=MAX_TURBINES)
    model, _ = reliability_model_of(study, context, farm, current_circuit(study, context, farm))
    xy, graph = farm.points_m, visibility_graph_of(study, farm)
    search = MeshingSearch(model, value_per_yearly_kwh(study.finance))
    best = search.suggest(
        lambda: ReserveRouter(model, xy, graph), lambda done: context.progress({"done": done})
    )
    lines = _lines_of(best, model, ReserveRouter(model, xy, graph), farm.frame)
    suggestion: SuggestionSummary = {
        "pays": best.scheme != model.radial,
        "reserves": len(best.scheme.reserves),
        "switches": model.new_switches(best.scheme),
        "gain": best.gain,
    }
    network = replace(model.circuit.network, lines=lines)
    return {"suggestion": suggestion, **calculate(with_sections(study, network=network), context)}


def _lines_of(
    best: ScoredScheme, model: ReliabilityModel, router: ReserveRouter, frame: Frame
) -> tuple[Line, ...]:
    circuit, switches, lines = model.circuit, best.scheme.switches, []
    for branch, line in zip(circuit.branches, circuit.network.lines, strict=True):
        if not line.reserve:
            new = switches[branch.downstream] & ~SWITCH_BITS[line.switches]
            lines.append(replace(line, new_switches=_SWITCHES[new]))
    own = dict(
        zip(model.meshed.reserves, (line for line in circuit.network.lines if line.reserve), strict=True)
    )
    for reserve in best.scheme.reserves:
        lines.append(
            own.get(reserve)
            or Line(
                start=reserve.one,
                end=reserve.other,
                length_km=reserve.length_km,
                section_mm2=reserve.cable.section_mm2,
                reserve=True,
                substation=1 if reserve.one else router.nearest_substation(reserve.other) + 1,
                points=stored_points(best.routes[reserve], frame),
            )
        )
    return tuple(lines)
