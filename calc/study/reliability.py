"""The `reliability` section: failure rates, repair times, and the prices of reserve lines and switches.

The inputs are those of RECOENERGY. The defaults are our own choices, and give only an order of magnitude.
"""

from dataclasses import dataclass
from itertools import pairwise

from calc.errors import Message
from calc.parsing.fields import setting

RATIO_COUNT = Message(
    "ratio_count",
    en="There are {found} ratios for {wanted} wind speeds. Give one ratio, or one for each speed.",
    es="Hay {found} relaciones para {wanted} velocidades. Indique una sola, o una por cada velocidad.",
)
SPEED_ORDER = Message(
    "correlation_speed_order",
    en="Give one or more wind speeds, each higher than the one before.",
    es="Indique una o más velocidades, cada una mayor que la anterior.",
)
REPEATED_TURBINE = Message(
    "repeated_turbine_row",
    en="Turbine {turbine} has two rows in this table. Keep one.",
    es="El aerogenerador {turbine} tiene dos filas en esta tabla. Deje una.",
)


@dataclass(frozen=True, kw_only=True)
class TurbineRates:
    turbine: int = setting("Turbine", "Aerogenerador", minimum=1)
    failures_per_year: float | None = setting(
        "Failures", "Averías", unit="/year", default=None, minimum=0, maximum=1_000
    )
    repair_h: float | None = setting(
        "Repair time", "Tiempo de reparación", unit="h", default=None, minimum=0, maximum=8_760
    )


@dataclass(frozen=True, kw_only=True)
class SpeedRatios:
    """A row of the correlation matrix: a turbine's wind speed over that at the reference place."""

    turbine: int = setting("Turbine", "Aerogenerador", minimum=1)
    ratios: tuple[float, ...] = setting(
        "Speed ratios", "Relaciones de velocidad", minimum=0, maximum=5, max_items=200
    )


@dataclass(frozen=True, kw_only=True)
class Reliability:
    line_failures_per_km_year: float = setting(
        "Line failures", "Averías de línea", unit="/km/year", default=0.03, minimum=0, maximum=1_000
    )
    line_repair_h: float = setting(
        "Line repair time", "Reparación de una línea", unit="h", default=160.0, minimum=0, maximum=8_760
    )
    switching_h: float = setting(
        "Switching time",
        "Tiempo de maniobra",
        unit="h",
        default=3.0,
        minimum=0,
        maximum=8_760,
        help=("To find a fault and isolate it.", "Para localizar una avería y aislarla."),
    )
    turbine_failures_per_year: float = setting(
        "Turbine failures",
        "Averías de aerogenerador",
        unit="/year",
        default=0.1,
        format_2=3.65,
        minimum=0,
        maximum=1_000,
        help=(
            "Stops of any kind. 3.65 a year, of 72 h each, give an availability of 97%.",
            "Paradas de todo tipo. 3,65 al año, de 72 h cada una, equivalen a una disponibilidad del 97 %.",
        ),
    )
    turbine_repair_h: float = setting(
        "Turbine repair time",
        "Reparación de un aerogenerador",
        unit="h",
        default=72.0,
        minimum=0,
        maximum=8_760,
    )
    reserve_fixed_cost: float = setting(
        "Reserve line, fixed cost",
        "Línea de reserva, coste fijo",
        unit="currency",
        default=9_000.0,
        minimum=0,
        maximum=1e15,
        help=("It includes the line's own switches.", "Incluye los interruptores de la propia línea."),
    )
    reserve_cost_per_km: float = setting(
        "Reserve line, cost by length",
        "Línea de reserva, coste por longitud",
        unit="currency/km",
        default=45_000.0,
        minimum=0,
        maximum=1e15,
    )
    switch_cost: float = setting(
        "New switch", "Interruptor nuevo", unit="currency", default=4_000.0, minimum=0, maximum=1e15
    )
    project_payback_years: int = setting(
        "The project's payback year",
        "Año de retorno del proyecto",
        unit="years",
        default=10,
        minimum=1,
        maximum=100,
        advanced=True,
    )
    co2_kg_per_kwh: float = setting(
        "CO₂ of the energy displaced",
        "CO₂ de la energía desplazada",
        unit="kg/kWh",
        default=0.4,
        minimum=0,
        maximum=2,
        advanced=True,
    )
    reference_turbine: int = setting(
        "Reference turbine",
        "Aerogenerador de referencia",
        default=1,
        minimum=1,
        advanced=True,
        help=(
            "Its hub is the reference place, unless the study has its own climate.",
            "Su buje es el lugar de referencia, salvo que el estudio tenga clima propio.",
        ),
    )
    turbines: tuple[TurbineRates, ...] = setting(
        "Turbines with their own figures", "Aerogeneradores con cifras propias", default=(), max_items=3_000
    )
    correlation_speeds_m_s: tuple[float, ...] = setting(
        "Speeds of the correlation matrix",
        "Velocidades de la matriz de correlación",
        unit="m/s",
        default=tuple(float(speed) for speed in range(1, 26)),
        minimum=0,
        maximum=100,
        max_items=200,
        advanced=True,
    )
    correlation: tuple[SpeedRatios, ...] = setting(
        "Wind correlation matrix", "Matriz de correlación del viento", default=(), max_items=3_000
    )

    def __post_init__(self) -> None:
        speeds = self.correlation_speeds_m_s
        if not speeds or any(low >= high for low, high in pairwise(speeds)):
            raise SPEED_ORDER.error(("correlation_speeds_m_s",))
        for index, row in enumerate(self.correlation):
            if len(row.ratios) not in (1, len(speeds)):
                path = ("correlation", index, "ratios")
                raise RATIO_COUNT.error(path, found=len(row.ratios), wanted=len(speeds))
        _refuse_repeats("turbines", [row.turbine for row in self.turbines])
        _refuse_repeats("correlation", [row.turbine for row in self.correlation])


def _refuse_repeats(key: str, turbines: list[int]) -> None:
    seen = set()
    for index, turbine in enumerate(turbines):
        if turbine in seen:
            raise REPEATED_TURBINE.error((key, index, "turbine"), turbine=turbine)
        seen.add(turbine)
