"""The result of the `assumptions` actions."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, TypedDict

from calc.errors import Message, Text

EffectUnit = Literal["%", "currency", "dB", "currency/kWh"]


class Assumption(TypedDict):
    label: Text
    value: Annotated[Text, "What was used"]
    stated: Annotated[bool, "Whether the study states it; otherwise it is a default or the atlas's"]
    tried: Annotated[Text, "The change whose effect is given"]
    effect: Annotated[float | None, "How far that change moves the figure; null where it cannot be told"]


class AssumptionsResult(TypedDict):
    figure: Annotated[Text, "The headline figure that the effects are on"]
    unit: EffectUnit
    assumptions: Annotated[list[Assumption], "The one that matters most first"]


def worded(en: str, es: str | None = None, /, **values: Any) -> Text:
    """Two templates, filled in with numbers as each language writes them."""
    return Message("", en, es or en).notice(**values).as_text()


def assumption(
    label: Text, value: Text, tried: Text, effect: float | None, stated: bool = False
) -> Assumption:
    return {"label": label, "value": value, "stated": stated, "tried": tried, "effect": effect}


def ranked(figure: Text, unit: EffectUnit, found: Iterable[Assumption]) -> AssumptionsResult:
    return {
        "figure": figure,
        "unit": unit,
        "assumptions": sorted(found, key=lambda one: -abs(one["effect"] or 0)),
    }
