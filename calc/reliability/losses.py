"""The network's computed losses, for the loss table."""

from calc.cables.brief import terms_of
from calc.cables.costs import priced
from calc.cables.source import current_circuit
from calc.context import Context
from calc.farm import Farm, farm_of
from calc.reliability.assessment import Assessor, Period
from calc.reliability.model import assessor_of
from calc.study import Study


def computed_losses_pct(study: Study, context: Context) -> dict[str, float]:
    """`turbine_availability`, `grid_availability` and `electrical`, with the study's reserves at work."""
    farm = farm_of(study, context)
    assessor, _ = assessor_of(study, context, farm, current_circuit(study, context, farm))
    line_faults = assessor.outcome(assessor.meshed).line_faults
    return losses_pct(assessor, line_faults, high_voltage_loss_kwh(study, context, farm, assessor))


def high_voltage_loss_kwh(study: Study, context: Context, farm: Farm, assessor: Assessor) -> float:
    if not study.site.grid_lines:
        return 0.0
    circuit = assessor.circuit
    return priced(
        circuit.normal_spans, circuit.substations, terms_of(study, context, farm)
    ).high_voltage_loss_kwh


def losses_pct(assessor: Assessor, line_faults: Period, high_voltage_kwh: float) -> dict[str, float]:
    """Shares of a faultless year's production. Each kWh lost is in exactly one, so they add."""
    turbine_faults, mean_kw = assessor.turbine_faults(), assessor.flow.normal.produced_kw
    joule_kwh = assessor.normal_running().joule_kwh + turbine_faults.joule_kwh + line_faults.joule_kwh
    lost_kwh = {
        "turbine_availability": turbine_faults.hours * mean_kw - turbine_faults.produced_kwh,
        "grid_availability": line_faults.hours * mean_kw - line_faults.produced_kwh,
        "electrical": joule_kwh + high_voltage_kwh,
    }
    whole_kwh = assessor.faultless_kwh
    return {name: 100 * max(kwh, 0) / whole_kwh if whole_kwh > 0 else 0.0 for name, kwh in lost_kwh.items()}
