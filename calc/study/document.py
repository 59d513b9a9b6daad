"""The whole study, and its file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calc.errors import InputError, Message, Path, fold_key
from calc.parsing.fields import TOO_MANY, dump, parse, setting
from calc.parsing.formats import with_format_2_defaults
from calc.study.climate import Climate, ClimateFile, Rose
from calc.study.energy import Energy
from calc.study.finance import Finance
from calc.study.flicker import Flicker
from calc.study.hourly import Hourly
from calc.study.layout import LayoutSettings
from calc.study.network import Network
from calc.study.noise import Noise
from calc.study.potential import Potential
from calc.study.reliability import Reliability
from calc.study.site import Site
from calc.study.surroundings import Surroundings
from calc.study.turbines import ModelFile, Turbine, TurbinesFile
from calc.study.uncertainty import Uncertainty
from calc.study.visibility import Visibility
from calc.turbine import TurbineModel

FORMAT_VERSION = 2
"""The latest format. A study that states none has format 1."""
MAX_TURBINES = 2_000

NEWER_FORMAT = Message(
    "newer_format",
    en="The study has format version {found}; this release reads up to {known}. Update windatlas.",
    es="El estudio tiene la versión de formato {found}; esta versión lee hasta la {known}. "
    "Actualice windatlas.",
)
NOT_A_STUDY = Message(
    "not_a_study",
    en="The file holds no study. A study is YAML with keys such as “name” and “turbines”.",
    es="El archivo no contiene un estudio. Un estudio es YAML con claves como «name» y «turbines».",
)


@dataclass(frozen=True, kw_only=True)
class Study:
    """Every section is optional; a calculator asks for what it needs."""

    format_version: int = setting(
        "Format version", "Versión del formato", default=1, minimum=1, maximum=FORMAT_VERSION
    )
    name: str = setting("Name", "Nombre", default="")
    turbines: tuple[tuple[Turbine, ...], ...] = setting(
        "Turbines",
        "Aerogeneradores",
        default=(),
        file=TurbinesFile,
        help=(
            "A list of rows; a flat list is one row.",
            "Una lista de filas; una lista simple es una sola fila.",
        ),
    )
    neighbours: tuple[Turbine, ...] = setting(
        "Neighbouring turbines",
        "Aerogeneradores vecinos",
        default=(),
        max_items=MAX_TURBINES,
        file=TurbinesFile,
        help=(
            "Other farms' turbines. They cast wakes and make noise, but earn nothing.",
            "Los de otros parques. Producen estelas y ruido, pero no ingresos.",
        ),
    )
    surroundings: bool | Surroundings = setting(
        "Use the atlas's surroundings",
        "Usar el entorno del atlas",
        default=False,
        format_2=True,
        help=(
            "Its dwellings, roads, power lines, built turbines and exclusions.",
            "Sus viviendas, carreteras, líneas eléctricas, aerogeneradores construidos y exclusiones.",
        ),
    )
    models: dict[str, TurbineModel | ModelFile] = setting("Own models", "Modelos propios", default={})
    climate: Climate | ClimateFile | Rose | None = setting(
        "Climate",
        "Clima",
        default=None,
        help=(
            "One climate everywhere, instead of the atlas.",
            "Un mismo clima en todas partes, en vez del atlas.",
        ),
    )
    energy: Energy = setting("Energy", "Energía", default=Energy())
    uncertainty: Uncertainty | None = setting(
        "Losses and uncertainty", "Pérdidas e incertidumbre", default=None
    )
    finance: Finance = setting("Finance", "Finanzas", default=Finance())
    hourly: Hourly = setting("By the hour", "Por horas", default=Hourly())
    noise: Noise = setting("Noise", "Ruido", default=Noise())
    flicker: Flicker = setting("Shadow flicker", "Parpadeo de sombras", default=Flicker())
    visibility: Visibility = setting("Visibility", "Visibilidad", default=Visibility())
    site: Site = setting("Site", "Emplazamiento", default=Site())
    layout: LayoutSettings = setting("Layout search", "Búsqueda de la implantación", default=LayoutSettings())
    network: Network = setting("Network", "Red", default=Network())
    reliability: Reliability = setting("Reliability", "Fiabilidad", default=Reliability())
    potential: Potential = setting("Potential", "Potencial", default=Potential())
    stated: frozenset[Path] = field(default=frozenset(), compare=False, repr=False)
    """The keys that its file states, which tells a value that equals a default from one left out."""

    @staticmethod
    def prepare(data: Any) -> Any:
        """Refuse a later format before its unknown keys, and put a flat list of turbines in a row."""
        if not isinstance(data, Mapping):
            raise NOT_A_STUDY.error()
        prepared = dict(data)
        for key, value in data.items():
            if fold_key(key) == "format_version" and str(value).isdecimal() and float(value) > FORMAT_VERSION:
                raise NEWER_FORMAT.error((key,), found=value, known=FORMAT_VERSION)
            if fold_key(key) == "turbines":
                prepared[key] = _in_rows(value)
        return prepared


def _is_flat(turbines: Any) -> bool:
    return isinstance(turbines, list) and bool(turbines) and not any(isinstance(t, list) for t in turbines)


def _in_rows(turbines: Any) -> Any:
    if not isinstance(turbines, list):
        return turbines
    rows = [turbines] if _is_flat(turbines) else [row if isinstance(row, list) else [row] for row in turbines]
    rows = [[turbine for turbine in row if turbine is not None] for row in rows]
    if (count := sum(map(len, rows))) > MAX_TURBINES:
        raise TOO_MANY.error(("turbines",), found=count, most=MAX_TURBINES)
    return [row for row in rows if row]


def read_study(text: str | bytes, file: str = "study") -> tuple[Study, dict[Path, int]]:
    """The study in a file's text, and the line of each key, for `InputError.in_file`."""
    from calc.parsing import yaml_text  # the page seldom needs YAML, and starts sooner without it

    lines: dict[Path, int] = {}
    try:
        document = yaml_text.load(text)
        lines = _lines_by_row(document.data, document.lines)
        return parse(Study, document.data or ""), lines
    except InputError as error:
        raise error.in_file(file, lines) from None


def _lines_by_row(data: Any, lines: dict[Path, int]) -> dict[Path, int]:
    sections = data.items() if isinstance(data, Mapping) else ()
    if not any(fold_key(key) == "turbines" and _is_flat(value) for key, value in sections):
        return lines
    return {
        (("turbines", 0, *path[1:]) if path[:1] == ("turbines",) and path[1:] else path): line
        for path, line in lines.items()
    }


def load_study(text: str | bytes, file: str = "study") -> Study:
    """Read a study from YAML or JSON. `file` is the name that errors give it."""
    return read_study(text, file)[0]


def study_data(study: Study) -> dict[str, Any]:
    """The study as plain data, in its own format."""
    return {"format_version": study.format_version, **dump(study)}


def dump_study(study: Study) -> str:
    """The study as YAML that `load_study` reads back."""
    from calc.parsing import yaml_text

    return yaml_text.dump(study_data(study))


def in_format_2(study: Study) -> Study:
    """The study with format 2's defaults for all that it does not state."""
    if study.format_version == 2:
        return study
    return with_format_2_defaults(type(study)(**vars(study) | {"format_version": 2}), study.stated)
