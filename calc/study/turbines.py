"""The `turbines` and `models` sections."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.errors import fold_key
from calc.parsing.fields import setting
from calc.parsing.text import readings
from calc.turbine import ModelMetadata

_THOUSANDS_GROUPED = re.compile(r"-?\d{1,3}([.,])\d{3}(\1\d{3})+")


@dataclass(frozen=True, kw_only=True)
class Placed:
    """Something at a place, in the atlas's coordinates."""

    x: float = setting("X", "X", key="X", minimum=-1e9, maximum=1e9)
    y: float = setting("Y", "Y", key="Y", minimum=-1e9, maximum=1e9)

    @staticmethod
    def prepare(data: Any) -> Any:
        """Beside `Y: 3.184.450`, the point in `X: 601.350` marks thousands too."""
        if not isinstance(data, Mapping):
            return data
        typed = {k: v for k, v in data.items() if fold_key(str(k)) in ("x", "y") and isinstance(v, str)}
        separators = [found[1] for text in typed.values() if (found := _THOUSANDS_GROUPED.fullmatch(text))]
        grouped = {k: readings(text) for k, text in typed.items() if separators and separators[0] in text}
        return {**data, **{key: values[-1] for key, values in grouped.items() if values}}


@dataclass(frozen=True, kw_only=True)
class Turbine(Placed):
    model_id: str = setting("Model", "Modelo")
    rotor_height: float = setting("Hub height", "Altura de buje", unit="m", above=0, maximum=500)


@dataclass(frozen=True, kw_only=True)
class TableFile:
    """A file, and how to read it where its titles do not say or are misread."""

    file: str = setting("File", "Archivo", help=("Relative to the study.", "Ruta relativa al estudio."))
    sheet: str = setting("Sheet of the workbook", "Hoja del libro", default="")
    columns: dict[str, str] = setting(
        "Columns",
        "Columnas",
        default={},
        help=(
            "For a key, its column's title or number, or none.",
            "Para una clave, el título o el número de su columna, o none.",
        ),
    )
    units: dict[str, str] = setting(
        "Units",
        "Unidades",
        default={},
        help=("For a key, its column's unit.", "Para una clave, la unidad de su columna."),
    )


@dataclass(frozen=True, kw_only=True)
class PointsFile(TableFile):
    """Places in a table, a shapefile, GeoJSON or KML."""

    crs: str = setting(
        "Coordinate system",
        "Sistema de coordenadas",
        default="",
        help=("Such as EPSG:25830, if it is not the atlas's.", "Como EPSG:25830, si no es el del atlas."),
    )


@dataclass(frozen=True, kw_only=True)
class TurbinesFile(PointsFile):
    """Its model and hub height are for the turbines that the file gives none."""

    model_id: str = setting("Model", "Modelo", default="")
    rotor_height: float | None = setting(
        "Hub height", "Altura de buje", unit="m", default=None, above=0, maximum=500
    )


@dataclass(frozen=True, kw_only=True)
class ModelFile(TableFile, ModelMetadata):
    """A model whose curves are in a file. Keys given here go before the file's."""

    rated_power_kw: float | None = setting(
        "Rated power", "Potencia nominal", unit="kW", default=None, above=0, maximum=100_000
    )
    rotor_diameter_m: float | None = setting(
        "Rotor diameter", "Diámetro del rotor", unit="m", default=None, minimum=0.1, maximum=500
    )
