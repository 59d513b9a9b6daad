"""From a calculator's result, with its arrays and notices, to plain JSON values."""

import base64
import dataclasses
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from calc.errors import Notice, Text

Result = dict[str, Any]


def plain(value: Any, language: str = "en") -> Any:
    """NaN becomes None, bytes become base64, and `warnings` become texts with `notices` beside them."""
    if isinstance(value, float | np.floating):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, np.ndarray | np.generic):
        sound = value.dtype.kind in "biu" or (value.dtype.kind == "f" and np.isfinite(value).all())
        return value.tolist() if sound else plain(value.tolist(), language)
    if isinstance(value, Mapping):
        return _plain_mapping(value, language)
    if isinstance(value, Text):
        return value.in_language(language)
    if isinstance(value, Notice):
        return {
            "code": value.code,
            "path": plain(value.path),
            "text": value.text(language),
            "line": value.line,
        }
    if isinstance(value, bytes | bytearray):
        return base64.b64encode(value).decode("ascii")
    if dataclasses.is_dataclass(value):
        return {
            field.name: plain(getattr(value, field.name), language) for field in dataclasses.fields(value)
        }
    return [plain(item, language) for item in value]


def _plain_mapping(mapping: Mapping[Any, Any], language: str) -> Result:
    found = {str(key): plain(item, language) for key, item in mapping.items() if key != "warnings"}
    if "warnings" in mapping:
        notices = distinct(mapping["warnings"])
        found |= {
            "warnings": [notice.text(language) for notice in notices],
            "notices": plain(notices, language),
        }
    return found


def distinct(notices: Iterable[Notice]) -> list[Notice]:
    """Each warning once, as calculators that build on each other repeat them."""
    return list({(notice.path, notice.text()): notice for notice in notices}.values())
