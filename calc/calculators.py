"""The calculators by name. Each is imported when first used, which keeps start-up short in the browser."""

import importlib
from collections.abc import Callable

from calc.context import Context
from calc.errors import Message, nearest
from calc.results import Result, plain
from calc.study import Study

_MODULES = {
    "energy": "calc.energy.calculator",
    "uncertainty": "calc.finance.uncertainty",
    "finance": "calc.finance.calculator",
    "noise": "calc.noise.calculator",
    "layout": "calc.layout.calculator",
    "cables": "calc.cables.calculator",
    "reliability": "calc.reliability.calculator",
    "potential": "calc.potential.calculator",
}

UNKNOWN_CALCULATOR = Message(
    "unknown_calculator",
    en="There is no calculator “{kind}”. Did you mean “{nearest}”?",
    es="No existe la calculadora «{kind}». ¿Quiso decir «{nearest}»?",
)


def calculator(kind: str) -> Callable[[Study, Context], Result]:
    if kind not in _MODULES:
        raise UNKNOWN_CALCULATOR.error(kind=kind, nearest=nearest(kind, _MODULES))
    calculate: Callable[[Study, Context], Result] = importlib.import_module(_MODULES[kind]).calculate
    return calculate


def finish(result: Result, study: Study, context: Context, language: str = "en") -> Result:
    """A result as plain JSON values, saying which wind it used where the atlas has two."""
    if context.atlas and context.atlas.has_adjustment and study.climate is None:
        result = {"wind_data": study.energy.wind_data, **result}
    finished: Result = plain({**result, "warnings": result.get("warnings", ())}, language)
    return finished


def run(kind: str, study: Study, context: Context | None = None, language: str = "en") -> Result:
    """Run a calculator and return what `windatlas calc KIND --json` prints.

    `kind` is energy, uncertainty, finance, noise, layout, cables, reliability or potential.
    `language`, en or es, is that of the warnings. Raises InputError for input that the user can mend.
    """
    context = context or Context()
    return finish(calculator(kind)(study, context), study, context, language)
