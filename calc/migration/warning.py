"""The warning of a format 1 result that format 2's defaults would change much."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from calc.context import Context
from calc.errors import InputError, Message, Notice, Text
from calc.migration.headlines import HEADLINES, Headline
from calc.parsing.fields import parse
from calc.study import Study
from calc.study.document import in_format_2

Figures = Mapping[str, Any]
_Calculate = Callable[[str, Study], Figures]

OLD_DEFAULTS = Message(
    "format_1_defaults",
    en="This study has format 1, whose defaults for {causes} are far off here. Format 2 gives: {figures}. To "
    "move it, write format_version: 2, run windatlas convert, or choose “Compare with format 2” in the "
    "page.",
    es="Este estudio tiene el formato 1, cuyos valores por defecto de {causes} se desvían mucho aquí. El "
    "formato 2 da: {figures}. Para pasarlo, escriba format_version: 2, ejecute windatlas convert o pulse "
    "«Comparar con el formato 2» en la página.",
)
_CHANGE = Message("", en="{label} {after} in place of {before}", es="{label} {after} en vez de {before}")

_CAUSES = {
    "uncertainty": Text("wakes, air density and losses", "estelas, densidad del aire y pérdidas"),
    "finance": Text("wakes, air density, losses and costs", "estelas, densidad del aire, pérdidas y costes"),
    "hourly": Text("wakes, air density and losses", "estelas, densidad del aire y pérdidas"),
    "potential": Text("wakes, air density, losses and sea", "estelas, densidad del aire, pérdidas y mar"),
}
_WAKES, _DENSITY = Text("wakes", "estelas"), Text("air density", "densidad del aire")
_OTHER = Text("heights, directions and neighbours", "alturas, direcciones y parques vecinos")


def old_defaults_warnings(
    kind: str, study: Study, context: Context, result: Figures, calculate: _Calculate
) -> list[Notice]:
    """For the result of a format 1 study. `calculate(kind, study)` runs a calculator."""
    if kind == "layout":
        return _of_found_layout(study, context, result, calculate)
    if kind not in HEADLINES or (kind == "energy" and _states_its_flow(study, context)):
        return []
    try:
        twin = calculate(kind, in_format_2(study))
    except InputError:
        return []  # Format 2 asks for something that this study lacks.
    changes = [
        _CHANGE.notice(label=line.label, before=_figure(line, result), after=_figure(line, twin))
        for line in HEADLINES[kind]
        if line.is_far_off(line.of(result), line.of(twin))
    ]
    if not changes:
        return []
    figures = Text(*("; ".join(change.text(language) for change in changes) for language in Text._fields))
    causes = _CAUSES.get(kind) or _energy_causes(result, twin)
    return [OLD_DEFAULTS.notice(("format_version",), causes=causes, figures=figures)]


def _of_found_layout(study: Study, context: Context, result: Figures, calculate: _Calculate) -> list[Notice]:
    """A second search would take long and find another farm, so the one that was found is judged."""
    found = parse(Study, result["study"])
    found = replace(found, energy=replace(found.energy, method=study.energy.method), stated=study.stated)
    kind = "finance" if study.layout.objective == "npv" else "energy"
    return old_defaults_warnings(
        kind, found, context, calculate(kind, parse(Study, result["study"])), calculate
    )


def _states_its_flow(study: Study, context: Context) -> bool:
    """Whether no default is left that could differ, which spares a large farm its second run."""
    has_rose = bool(getattr(study.climate, "frequency", ()))
    is_standard_air = study.energy.air_density_kg_m3 is None
    return context.atlas is None and study.energy.method is not None and has_rose and is_standard_air


def _figure(line: Headline, result: Figures) -> Text:
    template = {"%": "{value:.1f} %", "kWh": "{value:,.0f} kWh", "GWh": "{value:,.1f} GWh"}.get(
        line.unit, "{value:,.0f}"
    )
    return Message("", template.replace(" %", "%"), template).notice(value=line.of(result)).as_text()


def _energy_causes(result: Figures, twin: Figures) -> Text:
    densities = [
        np.mean([turbine["air_density_kg_m3"] for turbine in each["turbines"]]) for each in (result, twin)
    ]
    causes = [_WAKES] * (abs(result["wake_loss_pct"] - twin["wake_loss_pct"]) > 0.5)
    causes += [_DENSITY] * bool(abs(densities[1] / densities[0] - 1) > 0.005)
    causes = causes or [_OTHER]
    return Text(" and ".join(cause.en for cause in causes), " y ".join(cause.es for cause in causes))
