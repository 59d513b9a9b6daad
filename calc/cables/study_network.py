"""The network that a study stands for: its own lines, or else a design."""

from dataclasses import replace

from calc.cables.circuit import Circuit, circuit_of, network_of
from calc.cables.design import design
from calc.cables.design_basis import DesignBasis
from calc.cables.problem_setup import design_basis_of
from calc.context import Context
from calc.errors import Message, listing
from calc.farm.farm import Farm
from calc.study import Study

CROSSING = Message(
    "cables_cross",
    en="No clear route was found for these lines, so they cross a cable or a zone: {lines}. "
    "Leave more room between the forbidden zones, or move the substation.",
    es="No se halló un trazado libre para estas líneas, que cruzan un cable o una zona: {lines}. "
    "Deje más espacio entre las zonas prohibidas o mueva la subestación.",
)

_cache: list[tuple[object, Circuit]] = []
"""The last design, with what it depends on: several calculators in a row ask for the same one."""


def designed_circuit(study: Study, context: Context, farm: Farm, basis: DesignBasis) -> Circuit:
    """A new design, whatever lines the study has."""
    network, xy, rated_kw = study.network, farm.points_m, farm.rated_power_kw
    loss_valuation = (basis.loss_hours, basis.value_per_yearly_kwh)
    grid_lines = [(line.points.tolist(), line.capacity_kw) for line in basis.grid_lines]
    cache_key = (xy.tolist(), rated_kw.tolist(), farm.frame, network, study.site, grid_lines, loss_valuation)
    for cached_key, circuit in _cache:
        if cached_key == cache_key:
            return circuit
    best = design(
        xy,
        rated_kw,
        basis,
        time_limit_s=network.time_limit_s,
        seed=network.seed,
        progress=lambda done: context.progress({"done": done}),
    )
    circuit = circuit_of(network_of(best, network, farm.frame), xy, rated_kw, farm.frame)
    if crossing := [
        f"{best.branches[index].upstream}–{best.branches[index].downstream}" for index in best.crossing
    ]:
        circuit = replace(circuit, notices=(CROSSING.notice(("network",), lines=listing(crossing)),))
    _cache[:] = [(cache_key, circuit)]
    return circuit


def current_circuit(study: Study, context: Context, farm: Farm) -> Circuit:
    """The study's lines, checked against its turbines; a design where it has none."""
    if study.network.lines:
        return circuit_of(study.network, farm.points_m, farm.rated_power_kw, farm.frame)
    return designed_circuit(study, context, farm, design_basis_of(study, context, farm))
