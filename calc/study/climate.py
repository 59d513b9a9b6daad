"""The `climate` section."""

from dataclasses import dataclass
from typing import Literal

from calc.errors import Message
from calc.parsing.fields import setting

MAX_SECTORS = 360
_FREQUENCY_HELP = (
    "Clockwise from north; scaled to sum to 1.",
    "En sentido horario desde el norte; se normalizan para que sumen 1.",
)

ONE_SPEED = Message(
    "climate_speed",
    en="Give exactly one of weibull_a_m_s, wind_speed_m_s and steady_speed_m_s.",
    es="Indique exactamente una de estas claves: weibull_a_m_s, wind_speed_m_s o steady_speed_m_s.",
)
SECTOR_COUNT = Message(
    "sector_count",
    en="There are {found} values but {wanted} frequencies. "
    "Give one value, or one for each sector's frequency.",
    es="Hay {found} valores pero {wanted} frecuencias. "
    "Indique un valor, o uno por cada frecuencia de sector.",
)
NO_FREQUENCY = Message(
    "no_frequency",
    en="All frequencies are zero. Give the share of the time in each sector.",
    es="Todas las frecuencias son cero. Indique la fracción de tiempo de cada sector.",
)
NO_WIND = Message(
    "no_wind",
    en="The wind never blows. Give a speed above 0.",
    es="El viento es nulo. Indique una velocidad mayor que 0.",
)
TWO_PROFILES = Message(
    "two_profiles",
    en="Give roughness_m or shear_exponent, not both.",
    es="Indique roughness_m o shear_exponent, no ambos.",
)


@dataclass(frozen=True, kw_only=True)
class Profile:
    """How the speed changes with height."""

    roughness_m: float | None = setting(
        "Roughness length", "Longitud de rugosidad", unit="m", default=None, above=0, maximum=5
    )
    shear_exponent: float | None = setting(
        "Shear exponent", "Exponente de cizalladura", default=None, minimum=-0.5, maximum=1
    )

    def __post_init__(self) -> None:
        if self.roughness_m is not None and self.shear_exponent is not None:
            raise TWO_PROFILES.error(("shear_exponent",))


@dataclass(frozen=True, kw_only=True)
class Rose:
    """Directions for the atlas's speeds."""

    frequency: tuple[float, ...] = setting(
        "Sector frequencies", "Frecuencias por sector", minimum=0, max_items=MAX_SECTORS, help=_FREQUENCY_HELP
    )

    def __post_init__(self) -> None:
        if not any(self.frequency):
            raise NO_FREQUENCY.error(("frequency",))


@dataclass(frozen=True, kw_only=True)
class Climate(Profile):
    height_m: float = setting("Height", "Altura", unit="m", above=0, maximum=1_000)
    frequency: tuple[float, ...] = setting(
        "Sector frequencies",
        "Frecuencias por sector",
        default=(),
        minimum=0,
        max_items=MAX_SECTORS,
        help=_FREQUENCY_HELP,
    )
    weibull_a_m_s: float | tuple[float, ...] | None = setting(
        "Weibull A", "A de Weibull", unit="m/s", default=None, minimum=0, maximum=60
    )
    weibull_k: float | tuple[float, ...] | None = setting(
        "Weibull k",
        "k de Weibull",
        default=None,
        minimum=0.3,
        maximum=50,
        help=("Without it, 2 is assumed.", "Si falta, se supone 2."),
    )
    wind_speed_m_s: float | tuple[float, ...] | None = setting(
        "Mean speed", "Velocidad media", unit="m/s", default=None, minimum=0, maximum=60
    )
    steady_speed_m_s: float | None = setting(
        "Steady speed", "Velocidad constante", unit="m/s", default=None, above=0, maximum=60
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        speeds = [
            s for s in (self.weibull_a_m_s, self.wind_speed_m_s, self.steady_speed_m_s) if s is not None
        ]
        if len(speeds) != 1:
            raise ONE_SPEED.error()
        if not (any(speeds[0]) if isinstance(speeds[0], tuple) else speeds[0]):
            raise NO_WIND.error()
        if self.frequency and not any(self.frequency):
            raise NO_FREQUENCY.error(("frequency",))
        for key in ("weibull_a_m_s", "weibull_k", "wind_speed_m_s"):
            values = getattr(self, key)
            if isinstance(values, tuple) and (not values or len(values) not in (1, len(self.frequency))):
                raise SECTOR_COUNT.error((key,), found=len(values), wanted=len(self.frequency))


@dataclass(frozen=True, kw_only=True)
class ClimateFile(Profile):
    file: str = setting(
        "File",
        "Archivo",
        help=(
            "A WAsP .tab or .lib, relative to the study.",
            "Un .tab o .lib de WAsP, con su ruta relativa al estudio.",
        ),
    )
    height_m: float | None = setting("Height", "Altura", unit="m", default=None, above=0, maximum=1_000)
    use: Literal["climate", "rose"] = setting(
        "Take from the file",
        "Tomar del archivo",
        default="climate",
        help=(
            "With rose, only its directions; the speeds are the atlas's.",
            "Con «rose», solo sus direcciones; las velocidades son las del atlas.",
        ),
    )


ClimateEntry = Climate | ClimateFile | Rose


def own_climate(entry: ClimateEntry | None) -> Climate | ClimateFile | None:
    """The section if it gives speeds; None if those are the atlas's."""
    if isinstance(entry, Rose) or (isinstance(entry, ClimateFile) and entry.use == "rose"):
        return None
    return entry
