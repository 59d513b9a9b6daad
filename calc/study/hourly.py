"""The `hourly` section."""

from dataclasses import dataclass
from typing import Literal

from calc.parsing.fields import setting

SpeedUnit = Literal["m/s", "km/h", "knots", "mph", "0.1 m/s", "cm/s", "ft/s"]
PriceUnit = Literal["per MWh", "per kWh", "cents per kWh"]
DemandUnit = Literal["kW", "MW", "GW", "W", "kWh", "MWh", "GWh", "Wh"]


@dataclass(frozen=True, kw_only=True)
class SeriesFile:
    """What is left out is taken from the file."""

    file: str = setting("File", "Archivo")
    time: tuple[str, ...] = setting("Columns of the time", "Columnas de la fecha", default=(), max_items=6)
    time_zone: str | None = setting(
        "The file's clock",
        "Zona horaria del archivo",
        default=None,
        help=(
            "UTC, an offset such as UTC+01:00, or with summer time a name such as Europe/Madrid.",
            "UTC, un desfase como UTC+01:00 o, con horario de verano, un nombre como Europe/Madrid.",
        ),
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = setting(
        "Order of the date", "Orden de la fecha", default=None, advanced=True
    )
    stamps: Literal["start", "end"] | None = setting(
        "Each time marks", "La hora de cada fila marca", default=None, advanced=True
    )


@dataclass(frozen=True, kw_only=True)
class WindFile(SeriesFile):
    speed: str | tuple[str, str] | None = setting(
        "Column of the speed",
        "Columna de la velocidad",
        default=None,
        help=("Or those of its east and north components.", "O las de sus componentes este y norte."),
    )
    direction: str | None = setting(
        "Column of the direction",
        "Columna de la dirección",
        default=None,
        help=("From true north; none leaves it out.", "Desde el norte geográfico; con «none» se omite."),
    )
    speed_unit: SpeedUnit | None = setting("Unit of the speed", "Unidad de la velocidad", default=None)
    direction_unit: Literal["degrees", "tens_of_degrees", "radians"] | None = setting(
        "Unit of the direction", "Unidad de la dirección", default=None, advanced=True
    )
    measured: bool = setting("Measured on a mast", "Medida en una torre", default=False)


@dataclass(frozen=True, kw_only=True)
class PricesFile(SeriesFile):
    column: str | None = setting("Column of the price", "Columna del precio", default=None)
    unit: PriceUnit | None = setting("Unit of the price", "Unidad del precio", default=None)


@dataclass(frozen=True, kw_only=True)
class DemandFile(SeriesFile):
    column: str | None = setting("Column of the demand", "Columna de la demanda", default=None)
    unit: DemandUnit | None = setting("Unit of the demand", "Unidad de la demanda", default=None)


@dataclass(frozen=True, kw_only=True)
class Battery:
    """The round trip is our own round figure."""

    power_kw: float = setting("Battery power", "Potencia de la batería", unit="kW", minimum=0, maximum=1e9)
    energy_kwh: float = setting(
        "Battery capacity", "Capacidad de la batería", unit="kWh", minimum=0, maximum=1e11
    )
    round_trip_pct: float = setting(
        "Round-trip efficiency", "Rendimiento del ciclo", unit="%", default=85.0, minimum=10, maximum=100
    )


@dataclass(frozen=True, kw_only=True)
class Hourly:
    wind: WindFile | None = setting(
        "Wind series",
        "Serie de viento",
        default=None,
        help=("Without it, the atlas's nearest.", "Si falta, la más próxima del atlas."),
    )
    prices: PricesFile | None = setting("Prices", "Precios", default=None)
    demand: DemandFile | None = setting("Demand", "Demanda", default=None)
    export_limit_kw: float | None = setting(
        "Export limit",
        "Límite de evacuación",
        unit="kW",
        default=None,
        minimum=0,
        maximum=1e9,
        help=(
            "The most that the grid takes; 0 for none.",
            "Lo máximo que admite la red; 0 si no admite nada.",
        ),
    )
    battery: Battery | None = setting("Battery", "Batería", default=None)
    time_zone: str | None = setting(
        "Clock of the results",
        "Zona horaria de los resultados",
        default=None,
        advanced=True,
        help=(
            "Such as Atlantic/Canary or UTC-03:00. Each file has its own clock.",
            "Como Atlantic/Canary o UTC-03:00. Cada archivo tiene su propia zona horaria.",
        ),
    )
    use_in_finance: bool | None = setting(
        "Use these figures in the cash flow",
        "Usar estas cifras en el flujo de caja",
        default=None,
        help=(
            "The capture price, the self-consumed share and the curtailment.",
            "El precio capturado, el autoconsumo y los vertidos.",
        ),
    )
