"""What a folder's vector layers and land cover may serve as, by their names in English or Spanish."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from atlas_build.geo.projection import Projection, stated_projection
from atlas_build.readers.names import folded
from calc.arrays import Floats
from calc.errors import FileError


@dataclass(frozen=True)
class Kind:
    """`buffer_m` is None for what is only shown. The distances are starting points, and no one's law."""

    id: str
    title: tuple[str, str]
    words: str
    shapes: str
    buffer_m: float | None = None
    role: str | None = None


_SETTLEMENTS = Kind(
    "settlements",
    ("Settlements", "Núcleos de población"),
    r"settlements?|urban\w*|residential|built up|nucleos?|poblacion(es)?|siedlung\w*",
    "Polygon",
    500,
    "dwellings",
)
_KINDS = (
    Kind("natura", ("Natura 2000", "Red Natura 2000"), r"natura|rn ?2000|zepas?|zec|lics?|ffh", "Polygon", 0),
    Kind(
        "protected",
        ("Protected areas", "Espacios protegidos"),
        r"protect\w+|protegid\w+|cdda|wdpa|enp|eennpp|ramsar|iba|reserv[ae]s?|"
        r"(national|natural|nature) parks?|parques? (nacional|natural)\w*|\w*schutz\w*",
        "Polygon",
        0,
    ),
    Kind(
        "turbines",
        ("Wind turbines", "Aerogeneradores"),
        r"(wind ?)?turbines?|aerogenerador(es)?|wtgs?|wind ?farms?|parques? eolicos?|uswtdb|wea",
        "Point",
        role="turbines",
    ),
    Kind(
        "power_lines",
        ("Power lines", "Líneas eléctricas"),
        r"power ?lines?|transmission|electric\w*|tendidos?|alta tension|high voltage|\w*leitung\w*",
        "Line",
        150,
        "power_lines",
    ),
    Kind("railways", ("Railways", "Ferrocarriles"), r"rail\w*|ferrocarril\w*|ffcc", "Line", 150),
    Kind(
        "roads",
        ("Roads", "Carreteras"),
        r"roads?|highways?|motorways?|streets?|carreteras?|viari[ao]s?|viales|autopistas?|strassen?",
        "Line",
        100,
        "roads",
    ),
    Kind(
        "dwellings",
        ("Dwellings", "Viviendas"),
        r"dwellings?|houses?|homes|buildings?|receptors?|receptores|viviendas?|casas|edifici\w+|edificacion\w*",
        "Point|Polygon",
        500,
        "dwellings",
    ),
    _SETTLEMENTS,
    Kind("airports", ("Airports", "Aeropuertos"), r"airports?|airfields?|aerodrom\w+|aeropuertos?", "", 3000),
    Kind(
        "water",
        ("Water", "Aguas"),
        r"water(ways?|bodies)?|lakes?|rivers?|wetlands?|reservoirs?|rios?|lagos?|embalses?|humedal(es)?",
        "Line|Polygon",
        50,
    ),
    Kind(
        "excluded",
        ("Excluded areas", "Zonas excluidas"),
        r"exclu\w+|no go|military|militar(es)?",
        "Polygon",
        0,
    ),
)
_LAND_COVER = re.compile(r"(?<![a-z])(clc|corine|world ?cover|land ?cover|land ?use|siose)(?![a-z])")
# Continuous and discontinuous urban fabric, in CORINE's two numberings; built-up land in ESA WorldCover.
_CORINE_URBAN, _CORINE_URBAN_CODES, _WORLDCOVER_BUILT = (1, 2), (111, 112), (50,)
_CORINE_LAST_CLASS = 48


@dataclass(frozen=True)
class PlanningLayer:
    """`kind` is None where the name says nothing. `values` are the classes of a raster that count."""

    path: str
    name: str
    kind: Kind | None
    projection: Projection | None
    bounds: tuple[float, float, float, float] | None = None
    layer: str | None = None
    values: tuple[int, ...] = ()
    may_be_a_grid: bool = False


def vector_layers(file: Path, path: str) -> list[PlanningLayer]:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with warnings.catch_warnings(action="ignore"):
            layers = [str(name) for name, shape in pyogrio.list_layers(file) if shape]
            infos = [pyogrio.read_info(file, layer=name, force_total_bounds=True) for name in layers]
    except (DataLayerError, DataSourceError, UnicodeError) as error:
        advice = " A shapefile needs its .shx file beside it." * (file.suffix.lower() == ".shp")
        raise FileError(file, f"it cannot be read as a vector layer.{advice}") from error
    found = []
    for name, info in zip(layers, infos, strict=True):
        if info["features"] and info["total_bounds"]:
            title, shape = name if layers[1:] else file.stem, str(info["geometry_type"])
            kind = _kind(title, shape) or _kind(PurePosixPath(path).parent.name, shape)
            layer = PlanningLayer(
                path, title, kind, stated_projection(file, info["crs"]), info["total_bounds"]
            )
            may_be_a_grid = not layers[1:] and (
                shape.startswith("Point") or (shape == "Polygon" and not kind)
            )
            found.append(replace(layer, layer=name if layers[1:] else None, may_be_a_grid=may_be_a_grid))
    if not found:
        raise FileError(file, "it holds no points, lines or polygons.")
    return found


def is_land_cover(path: str) -> bool:
    name = _words(PurePosixPath(path).stem)
    return bool(_LAND_COVER.search(name)) and not re.search("rough|rugos|z 0", name)


def land_cover_layer(path: str, projection: Projection | None, sample: Floats) -> PlanningLayer:
    """The built-up classes of CORINE or WorldCover."""
    name = _words(PurePosixPath(path).stem)
    if re.search("world ?cover", name):
        values: tuple[int, ...] = _WORLDCOVER_BUILT
    elif re.search("clc|corine", name) and len(sample):
        is_numbered = (sample <= _CORINE_LAST_CLASS).any() and not (sample > 255).any()
        values = _CORINE_URBAN if is_numbered else _CORINE_URBAN_CODES
    else:
        raise FileError(
            path, "it is land cover of unknown classes. List it under `exclusions` with its `values`."
        )
    return PlanningLayer(path, "settlements", _SETTLEMENTS, projection, values=values)


def _words(name: str) -> str:
    """Such as "aachen roads 2020" for aachenRoads2020."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)", " ", name)
    return " ".join(re.findall(r"[a-z\d]+", folded(spaced)))


def _kind(name: str, shape: str) -> Kind | None:
    fitting = (
        kind for kind in _KINDS if re.search(kind.shapes, shape) or shape in ("Unknown", "GeometryCollection")
    )
    return next((kind for kind in fitting if re.search(rf"\b({kind.words})\b", _words(name))), None)
