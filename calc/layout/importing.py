"""The parts of a site from a shapefile, GeoJSON, KML or a table of points."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from calc.context import Context
from calc.errors import Message, Text, listing
from calc.files.feature import Feature
from calc.files.features import read_features
from calc.files.uploads import chosen
from calc.geometry import plane
from calc.layout.results import SiteImportResult
from calc.parsing.fields import dump, parse
from calc.study.site import Site
from calc.turbine import model_id

# The words, without accents, by which a feature's name or type tells its part. The first match holds.
_KEYWORDS = {
    "polygon": {
        "soil": r"soil|piles?|footing|suelo|pilotes?|zapata",
        "forbidden": r"forbidden|exclu\w*|prohibid[ao]s?|protected|protegid[ao]s?|no go|constraints?",
        "boundary": r"boundary|site|limite|emplazamiento|perimet(er|ro)|poligonal|contorno",
    },
    "line": {
        "grid_lines": r"grid|power|electric\w*|red|tension|\d* ?kv",
        "roads": r"roads?|highway|carreteras?|via|autopista|autovia",
        "boundary": r"boundary|limite|perimet(er|ro)|poligonal|contorno",
    },
    "point": {"grid_lines": r"grid|substation|subestacion|connection|conexion"},
}
_LABEL_KEYS = ("part", "type", "kind", "class", "layer", "tipo", "clase", "capa", "name", "nombre")
_CAPACITY_KEYS = ("capacity_mw", "capacidad_mw", "capacity", "capacidad", "mw")
_KINDS = {
    "boundary": "polygon",
    "forbidden": "polygon",
    "soil": "polygon",
    "roads": "line",
    "grid_lines": "line",
}
_NAMES = {
    "boundary": Text("the boundary", "el perímetro"),
    "forbidden": Text("forbidden zones", "zonas prohibidas"),
    "roads": Text("main roads", "carreteras"),
}

ASSUMED = Message(
    "site_part_assumed",
    en="{count} shape(s) did not say what they are, and were taken as {part}. If that is wrong, undo, and "
    "choose the part before loading.",
    es="{count} forma(s) no indicaban qué son y se han tomado como {part}. Si no es así, deshaga la carga y "
    "elija antes cómo leerlas.",
)
SKIPPED = Message(
    "site_shapes_skipped",
    en="{count} shape(s) were left out, as they do not fit: zones are polygons, roads are lines, and a "
    "site has one boundary, the largest.",
    es="Se han omitido {count} forma(s) que no encajan: las zonas son polígonos, las carreteras son líneas "
    "y el emplazamiento tiene un solo perímetro, el mayor.",
)
HOLES_FILLED = Message(
    "site_holes_filled",
    en="A zone has no holes, so the holes of the file's zones count as part of them.",
    es="Una zona no tiene huecos, así que los de las zonas del archivo cuentan como parte de ellas.",
)
NOTHING_FITS = Message(
    "site_nothing_fits",
    en="The file has only {kinds}. A boundary and zones are polygons; roads and grid lines are lines.",
    es="El archivo solo contiene {kinds}. El perímetro y las zonas son polígonos; las carreteras y la red, "
    "líneas.",
)
_PLURALS = {
    "point": Text("points", "puntos"),
    "line": Text("lines", "líneas"),
    "polygon": Text("polygons", "polígonos"),
}


def read_site(
    data: str | bytes, context: Context, part: str | None = None, has_boundary: bool = False, **choices: Any
) -> SiteImportResult:
    """A file's shapes as a `site` section: all as one `part`, or each by what its name or type says."""
    features, notices = read_features(data, context, chosen(choices))
    features = _joined(features, part)
    parts = [part or _labelled_part(feature) for feature in features]
    assumed = _assumed_parts(features, parts, has_boundary)
    notices += [
        ASSUMED.notice(count=count, part=_NAMES[name]) for name, count in Counter(assumed.values()).items()
    ]
    found: dict[str, list[Feature]] = {name: [] for name in _KINDS}
    for index, feature in enumerate(features):
        if (name := parts[index] or assumed.get(index)) and (converted := _converted(feature, name)):
            found[name].append(converted)
    found["boundary"] = sorted(found["boundary"], key=lambda feature: plane.area(feature.points))[-1:]
    used = sum(map(len, found.values()))
    if not used:
        plurals = [_PLURALS[kind] for kind in dict.fromkeys(feature.kind for feature in features)]
        raise NOTHING_FITS.error(kinds=Text(listing(p.en for p in plurals), listing(p.es for p in plurals)))
    if used < len(features):
        notices.append(SKIPPED.notice(count=len(features) - used))
    if any(feature.holes for feature in (*found["forbidden"], *found["soil"])):
        notices.append(HOLES_FILLED.notice())
    return {"site": dump(parse(Site, dict(_section(found)))), "warnings": notices}


def _joined(features: list[Feature], part: str | None) -> list[Feature]:
    """The rows of a table are the corners of one shape."""
    if len(features) < 2 or any(feature.kind != "point" or feature.line is None for feature in features):
        return features
    line = Feature("line", np.vstack([feature.points for feature in features]))
    return [line if part else _converted(line, "boundary") or line]


def _words_of(feature: Feature, *keys: str) -> Iterator[str]:
    return (model_id(value).replace("_", " ") for key in keys if (value := feature.get(key)))


def _labelled_part(feature: Feature) -> str | None:
    if feature.kind != "polygon" and feature.get(*_CAPACITY_KEYS, "voltage", "power"):
        return "grid_lines"
    if feature.kind == "polygon" and feature.get("foundation", "cimentacion"):
        return "soil"
    for words in _words_of(feature, *_LABEL_KEYS):
        for name, pattern in _KEYWORDS[feature.kind].items():
            if re.search(rf"\b({pattern})\b", words):
                return name
    return None


def _assumed_parts(
    features: Sequence[Feature], parts: Sequence[str | None], has_boundary: bool
) -> dict[int, str]:
    """Nameless lines are roads and polygons forbidden, but for the largest where a boundary is wanted."""
    default = {"line": "roads", "polygon": "forbidden"}
    assumed = {i: default[f.kind] for i, f in enumerate(features) if parts[i] is None and f.kind in default}
    polygons = [index for index, name in assumed.items() if name == "forbidden"]
    if polygons and not has_boundary and "boundary" not in parts:
        assumed[max(polygons, key=lambda index: plane.area(features[index].points))] = "boundary"
    return assumed


def _converted(feature: Feature, part: str) -> Feature | None:
    """The feature as the part needs it. CAD programs write an outline as a line."""
    if feature.kind == _KINDS[part] or (feature.kind, part) == ("point", "grid_lines"):
        return feature
    if feature.kind == "line" and len(feature.points) > 2:
        closed = (feature.points[0] == feature.points[-1]).all()
        return replace(feature, kind="polygon", points=feature.points[:-1] if closed else feature.points)
    return None


def _section(found: dict[str, list[Feature]]) -> Iterator[tuple[str, Any]]:
    holes = [hole for boundary in found["boundary"] for hole in boundary.holes]
    for boundary in found["boundary"]:
        yield "boundary", boundary.points.tolist()
    yield "forbidden", [ring.tolist() for ring in (*holes, *(zone.points for zone in found["forbidden"]))]
    yield "roads", [road.points.tolist() for road in found["roads"]]
    yield "grid_lines", [_grid_line(line) for line in found["grid_lines"]]
    yield (
        "soil",
        [{"polygon": zone.points.tolist(), "foundation": _foundation(zone)} for zone in found["soil"]],
    )


def _grid_line(line: Feature) -> dict[str, Any]:
    capacity = next((line.properties[key] for key in _CAPACITY_KEYS if line.properties.get(key)), None)
    return {"name": line.get("name", "nombre"), "points": line.points.tolist(), "capacity_mw": capacity}


def _foundation(zone: Feature) -> str:
    words = " ".join(_words_of(zone, "foundation", "cimentacion", *_LABEL_KEYS))
    return "footing" if re.search(r"\b(footing|zapata)\b", words) else "piles"
