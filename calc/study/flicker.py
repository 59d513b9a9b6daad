"""The `flicker` section of a study."""

from dataclasses import dataclass

from calc.errors import Message
from calc.parsing.fields import setting
from calc.study.noise import MAX_RECEIVERS
from calc.study.turbines import Placed, PointsFile

SUNSHINE_LENGTH = Message(
    "sunshine_length",
    en="Give the sunshine as one figure for the year, or as 12 from January. There are {found}.",
    es="Indique la insolación con una cifra para todo el año, o con 12 desde enero. Hay {found}.",
)
SUNSHINE_AS_SHARE = Message(
    "sunshine_as_share",
    en="The sunshine is in % of the daylight hours: write 60, not 0.6.",
    es="La insolación va en % de las horas de luz: escriba 60, no 0,6.",
)


@dataclass(frozen=True, kw_only=True)
class FlickerReceiver(Placed):
    """A window, a terrace, or any other place where the shadow matters."""

    name: str = setting("Name", "Nombre", default="")
    height_m: float | None = setting(
        "Height above the ground", "Altura sobre el suelo", unit="m", default=None, minimum=0, maximum=500
    )


@dataclass(frozen=True, kw_only=True)
class Flicker:
    """The defaults are those of the German guideline, LAI (2020)."""

    limit_hours_per_year: float = setting(
        "Limit a year", "Límite anual", unit="h", default=30.0, minimum=0, maximum=8760
    )
    limit_minutes_per_day: float = setting(
        "Limit a day", "Límite diario", unit="min", default=30.0, minimum=0, maximum=1440
    )
    sunshine_pct: float | tuple[float, ...] | None = setting(
        "Sunshine",
        "Insolación",
        unit="%",
        default=None,
        minimum=0,
        maximum=100,
        help=(
            "The share of the daylight hours with sun: one figure, or 12 from January. Without it: 60%.",
            "La parte de las horas de luz con sol: una cifra, o 12 desde enero. Si falta: el 60 %.",
        ),
    )
    expected_limit_hours_per_year: float = setting(
        "Limit of the expected case",
        "Límite del caso esperado",
        unit="h",
        default=8.0,
        minimum=0,
        maximum=8760,
        help=("It is checked once the sunshine is given.", "Se comprueba cuando se indica la insolación."),
    )
    stops: bool = setting(
        "Stop turbines to keep the limits",
        "Parar aerogeneradores para cumplir los límites",
        default=False,
        help=(
            "The stops follow each change of the farm, and their loss enters the loss table.",
            "Las paradas se ajustan a cada cambio del parque, y su pérdida entra en la tabla de pérdidas.",
        ),
    )
    max_distance_m: float | None = setting(
        "Reach of the shadow",
        "Alcance de la sombra",
        unit="m",
        default=None,
        minimum=10,
        maximum=10_000,
        advanced=True,
        help=(
            "Without it: 15 rotor diameters, about where a blade covers a fifth of the sun.",
            "Si falta: 15 diámetros de rotor, donde una pala tapa en torno a un quinto del sol.",
        ),
    )
    receiver_height_m: float = setting(
        "Height of the receivers",
        "Altura de los receptores",
        unit="m",
        default=2.0,
        minimum=0,
        maximum=500,
        advanced=True,
    )
    utc_offset_h: float | None = setting(
        "Time zone",
        "Zona horaria",
        unit="h",
        default=None,
        minimum=-12,
        maximum=14,
        advanced=True,
        help=(
            "Hours ahead of UTC, no summer time. Without it: by the longitude, so clocks may differ.",
            "Horas de adelanto respecto a UTC, sin horario de verano. Si falta: según la longitud, y puede "
            "no ser la oficial.",
        ),
    )
    latitude_deg: float | None = setting(
        "Latitude",
        "Latitud",
        unit="°",
        default=None,
        minimum=-90,
        maximum=90,
        advanced=True,
        help=("Only without an atlas. South is negative.", "Solo sin atlas. El sur es negativo."),
    )
    longitude_deg: float | None = setting(
        "Longitude",
        "Longitud",
        unit="°",
        default=None,
        minimum=-180,
        maximum=180,
        advanced=True,
        help=("Only without an atlas. West is negative.", "Solo sin atlas. El oeste es negativo."),
    )
    receivers: tuple[FlickerReceiver, ...] = setting(
        "Receivers",
        "Receptores",
        default=(),
        max_items=MAX_RECEIVERS,
        file=PointsFile,
        help=("Without them: those of the noise.", "Si faltan: los del ruido."),
    )

    def __post_init__(self) -> None:
        if (given := self.sunshine_pct) is not None:
            values = given if isinstance(given, tuple) else (given,)
            if len(values) not in (1, 12):
                raise SUNSHINE_LENGTH.error(("sunshine_pct",), found=len(values))
            if 0 < max(values) <= 1:
                raise SUNSHINE_AS_SHARE.error(("sunshine_pct",))
