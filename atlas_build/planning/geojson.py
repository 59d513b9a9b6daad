"""Checks a GeoJSON layer for errors that GDAL would silently ignore."""

import json
import math
from pathlib import Path
from typing import Any

from calc.errors import FileError, InputError
from calc.parsing.text import MAX_BYTES, decode


def checked_geojson(file: Path) -> bytes | None:
    """A GeoJSON file of ordinary size as UTF-8. GDAL reads no other encoding, and skips invalid features."""
    if file.suffix.lower() not in (".geojson", ".json") or file.stat().st_size > MAX_BYTES:
        return None
    try:
        text = decode(file.read_bytes())
        content = json.loads(text, strict=False)
    except InputError as error:
        raise error.in_file(file) from None
    except json.JSONDecodeError as error:
        raise FileError(
            file, f"cannot be read as JSON ({error.msg}). Export it again.", error.lineno
        ) from None
    except RecursionError:
        raise FileError(file, "is nested too deeply to be GeoJSON. Export it again.") from None
    match content:
        case {"type": "FeatureCollection", "features": list(features)}:
            for number, feature in enumerate(features, start=1):
                if not isinstance(feature, dict) or feature.get("type") != "Feature":
                    raise FileError(file, f'feature {number} lacks "type": "Feature". Add it, spelt just so.')
                if not _has_only_numbers(feature.get("geometry")):
                    raise FileError(
                        file, f"feature {number} has a coordinate that is not a number. Correct or remove it."
                    )
    return text.encode()


def _has_only_numbers(geometry: Any) -> bool:
    """Whether each X and Y is finite. A feature may have no geometry, and a height is never read."""
    pending: list[Any] = [geometry] if isinstance(geometry, dict) else []
    while pending:
        match pending.pop():
            case dict(shape):
                pending.append(shape.get("coordinates") or shape.get("geometries") or [])
            case [int(x) | float(x), int(y) | float(y), *_] if abs(x) < math.inf and abs(y) < math.inf:
                pass
            case list(parts):
                pending.extend(parts)
            case _:
                return False
    return True
