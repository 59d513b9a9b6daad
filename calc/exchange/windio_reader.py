"""A windIO wind energy system, or its wind farm alone, as a study."""

import posixpath
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from calc.arrays import floats
from calc.context import Context
from calc.errors import InputError, Message, Notice, Path, excerpt
from calc.exchange.windio_wakes import wake_settings
from calc.exchange.windio_wind import climate_of_resource
from calc.files.curves import read_model
from calc.files.named import read_named_file
from calc.geometry.plane import area
from calc.parsing import yaml_text
from calc.parsing.fields import dump, parse
from calc.study import FORMAT_VERSION, Study
from calc.turbine import model_id

ReadNetcdf = Callable[[bytes], Mapping[str, Any]]
"""From a NetCDF file to its variables as windIO writes them in YAML."""

MALFORMED = Message(
    "windio_malformed",
    en="This part does not follow windIO 2 ({problem}). Check the file with windIO's validator.",
    es="Esta parte no cumple el formato windIO 2 ({problem}). Compruebe el archivo con el validador de "
    "windIO.",
)
TOO_MANY_INCLUDES = Message(
    "windio_includes",
    en="More than {most} files are included. Check that no file includes itself.",
    es="Se incluyen más de {most} archivos. Compruebe que ninguno se incluya a sí mismo.",
)
NETCDF_LEFT_OUT = Message(
    "windio_netcdf",
    en="The wind is in the NetCDF file “{file}”, which only `windatlas convert` reads. The study takes the "
    "atlas's wind.",
    es="El viento está en el archivo NetCDF «{file}», que solo lee `windatlas convert`. El estudio toma el "
    "viento del atlas.",
)
FIRST_LAYOUT = Message(
    "windio_layouts",
    en="The file has {count} layouts. The study takes the first.",
    es="El archivo tiene {count} implantaciones. El estudio toma la primera.",
)
LARGEST_PARCEL = Message(
    "windio_parcels",
    en="The site has {count} parcels, and a study has one boundary. It takes the largest.",
    es="El emplazamiento tiene {count} parcelas y un estudio tiene un solo perímetro. Se toma la mayor.",
)
OTHER_CRS = Message(
    "windio_crs",
    en="The file gives its CRS as “{crs}”. Its coordinates are kept as they are: check that this is the "
    "atlas's.",
    es="El archivo indica el SRC «{crs}». Sus coordenadas se dejan como están: compruebe que es el del "
    "atlas.",
)

MAX_INCLUDES = 100
_CIRCLE_CORNERS = 36


def windio_document(source: str | bytes) -> yaml_text.YamlDocument | None:
    """None unless this is a windIO system or farm."""
    with suppress(InputError):
        document = yaml_text.load(source, decimal_commas=False)
        if isinstance(document.data, Mapping) and document.data.keys() & {"wind_farm", "layouts"}:
            return document
    return None


def study_of_windio(
    data: Mapping[str, Any], context: Context, read_netcdf: ReadNetcdf | None = None
) -> tuple[Study, list[Notice]]:
    """`data` is the file's YAML. `context.read_file` gives the files that it includes."""
    reader = _SystemReader(context, read_netcdf)
    system = reader.resolved(data if "wind_farm" in data else {"wind_farm": data}, "", ())
    with _part("wind_farm"):
        sections = reader.farm(system["wind_farm"])
    with _part("attributes"):
        # The other attributes name files of results, which need not exist.
        analysis = (system.get("attributes") or {}).get("analysis") or {}
        energy = wake_settings(reader.resolved(analysis, "", ("attributes", "analysis")), reader.notices)
    if site := system.get("site"):
        with _part("site"):
            sections["site"] = reader.site(site)
        with _part("site", "energy_resource"):
            if resource := site["energy_resource"]["wind_resource"]:
                hub_height_m = float(np.median([turbine["rotor_height"] for turbine in sections["turbines"]]))
                sections["climate"], air = climate_of_resource(resource, hub_height_m, reader.notices)
                energy |= air
    name = system.get("name") or system["wind_farm"].get("name")
    return parse(
        Study, {"format_version": FORMAT_VERSION, "name": name, **sections, "energy": energy}
    ), reader.notices


@contextmanager
def _part(*path: str) -> Iterator[None]:
    """The schema is large, so its breaches are caught where they hurt, not looked for."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except KeyError as error:
        raise MALFORMED.error(path, problem=f"“{excerpt(error.args[0])}”?") from None
    except (AttributeError, IndexError, TypeError, ValueError, ArithmeticError) as error:
        raise MALFORMED.error(path, problem=excerpt(error)) from None


class _SystemReader:
    def __init__(self, context: Context, read_netcdf: ReadNetcdf | None) -> None:
        self.context, self.read_netcdf = context, read_netcdf
        self.notices: list[Notice] = []
        self.includes = 0

    def resolved(self, value: Any, folder: str, path: Path) -> Any:
        """With each `!include` read. The YAML parser drops the tag, and leaves the file's name."""
        if isinstance(value, Mapping):
            wanted = {
                key: item for key, item in value.items() if key not in ("simulation_output", "scada_data")
            }
            return {
                key: item if key in ("name", "attributes") else self.resolved(item, folder, (*path, key))
                for key, item in wanted.items()
            }
        if not (isinstance(value, str) and value.lower().endswith((".yaml", ".yml", ".nc"))):
            return value
        self.includes += 1
        if self.includes > MAX_INCLUDES:
            raise TOO_MANY_INCLUDES.error(path[:3], most=MAX_INCLUDES)
        file = posixpath.normpath(posixpath.join(folder, value))
        if not value.lower().endswith(".nc"):
            included = read_named_file(
                file, self.context, path, lambda data: yaml_text.load(data, decimal_commas=False).data
            )
            return self.resolved(included, posixpath.dirname(file), path)
        if self.read_netcdf is None:
            self.notices.append(NETCDF_LEFT_OUT.notice(file=excerpt(file)))
            return None
        return read_named_file(file, self.context, path, self.read_netcdf)

    def farm(self, farm: Mapping[str, Any]) -> dict[str, Any]:
        layouts = farm["layouts"] if isinstance(farm["layouts"], list) else [farm["layouts"]]
        if len(layouts) > 1:
            self.notices.append(FIRST_LAYOUT.notice(count=len(layouts)))
        points = _points(layouts[0]["coordinates"])
        crs, atlas = layouts[0]["coordinates"].get("crs"), self.context.atlas
        if crs and not (atlas and crs in atlas.catalog["crs"].values()):
            self.notices.append(OTHER_CRS.notice(crs=excerpt(crs)))
        types = farm.get("turbine_types") or {"0": farm["turbines"]}
        kinds = layouts[0].get("turbine_types") or [next(iter(types))] * len(points)
        models: dict[str, Any] = {}
        ids = {kind: self._add_model(types[kind], models) for kind in dict.fromkeys(kinds)}
        turbines = [
            {"X": x, "Y": y, "model_id": ids[kind], "rotor_height": float(types[kind]["hub_height"])}
            for (x, y), kind in zip(points, kinds, strict=True)
        ]
        return {"turbines": turbines, "models": models}

    def _add_model(self, turbine: Mapping[str, Any], models: dict[str, Any]) -> str:
        model, notices = read_model(yaml_text.dump(turbine), "turbine.yaml", {})
        self.notices += notices
        entry = {key: value for key, value in dump(model).items() if key != "hub_heights_m"}
        key = model_id(model.name) or "turbine"
        while models.setdefault(key, entry) != entry:
            key += "_other"
        return key

    def site(self, site: Mapping[str, Any]) -> dict[str, Any]:
        boundaries, exclusions = site["boundaries"], site.get("exclusions") or {}
        forbidden = [_points(polygon) for polygon in exclusions.get("polygons", ())]
        if circle := exclusions.get("circle"):
            angle = np.linspace(0, 2 * np.pi, _CIRCLE_CORNERS, endpoint=False)
            # The corners lie outside the circle, so that the sides do too.
            radius_m = float(circle["radius"]) / np.cos(np.pi / _CIRCLE_CORNERS)
            ring = floats(_points(circle["center"])) + radius_m * np.column_stack(
                [np.cos(angle), np.sin(angle)]
            )
            forbidden.append(ring.round(2).tolist())
        if circle := boundaries.get("circle"):
            boundary: Any = {"centre": _points(circle["center"])[0], "radius_m": circle["radius"]}
        else:
            parcels = [_points(polygon) for polygon in boundaries["polygons"]]
            self.notices += [LARGEST_PARCEL.notice(count=len(parcels))] * (len(parcels) > 1)
            boundary = max(parcels, key=area)
        return {"boundary": boundary, "forbidden": forbidden}


def _points(coordinates: Mapping[str, Any]) -> list[list[float]]:
    points: list[list[float]] = np.column_stack([floats(coordinates["x"]), floats(coordinates["y"])]).tolist()
    return points
