"""GeoJSON, with its coordinates left as they are."""

import json
from collections.abc import Iterator
from typing import Any

from calc.errors import Message
from calc.files.feature import Feature, Kind, ring_of
from calc.turbine import model_id

BAD_JSON = Message(
    "bad_json",
    en="The GeoJSON is broken or cut short ({problem}). Export the file again.",
    es="El GeoJSON está dañado o incompleto ({problem}). Exporte de nuevo el archivo.",
)

_KINDS: dict[str, Kind] = {"point": "point", "linestring": "line", "polygon": "polygon"}


def read(text: str) -> list[Feature]:
    try:
        root = json.loads(text, strict=False)
        members = _list(root.get("features")) or [root]
        return [
            feature for number, member in enumerate(members, 1) for feature in _features(member, {}, number)
        ]
    except json.JSONDecodeError as error:
        raise BAD_JSON.at_line(error.lineno, problem=error.msg) from None
    except RecursionError:
        raise BAD_JSON.error(problem="nested too deeply") from None


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _features(node: Any, properties: dict[str, str], number: int) -> Iterator[Feature]:
    if not isinstance(node, dict):
        return
    if isinstance(node.get("properties"), dict):
        pairs = node["properties"].items()
        properties = {model_id(key): str(value).strip() for key, value in pairs if value is not None}
    for inner in (node.get("geometry"), *_list(node.get("geometries"))):
        yield from _features(inner, properties, number)
    name = str(node.get("type")).lower()
    if kind := _KINDS.get(name.removeprefix("multi")):
        coordinates = node.get("coordinates")
        for part in _list(coordinates) if name.startswith("multi") else [coordinates]:
            rings = (_list(part) or [part]) if kind == "polygon" else [part if kind == "line" else [part]]
            outline, *holes = (ring_of(ring, kind, number) for ring in rings)
            yield Feature(kind, outline, tuple(holes), properties)
