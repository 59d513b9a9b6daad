"""The `network` section: cables on offer, prices, the substation and the lines.

The default prices and ratings are our own round figures for a farm on land, in euros, and no quotation.
"""

from dataclasses import dataclass, replace
from typing import Literal

from calc.errors import Message
from calc.geometry.plane import Point
from calc.parsing.fields import setting

Switches = Literal["none", "head", "tail", "both"]

MAX_LINES = 3_000
MAX_SUBSTATIONS = 6

NO_CABLES = Message(
    "no_cables",
    en="The table of cables is empty. Add a cable, or remove the key to use the default ones.",
    es="La tabla de cables está vacía. Añada un cable o quite la clave para usar los cables por defecto.",
)
REPEATED_SECTION = Message(
    "repeated_section",
    en="Two cables have the section {section} mm². Lines name their cable by section, so keep one.",
    es="Dos cables tienen la sección de {section} mm². Las líneas nombran su cable por ella: deje uno.",
)
SHORT_ROUTE = Message(
    "short_route",
    en="A route needs both its ends. Give two or more points, or none.",
    es="Un trazado necesita sus dos extremos. Indique dos o más puntos, o ninguno.",
)
NO_FIRST_SUBSTATION = Message(
    "no_first_substation",
    en="Further substations need a first one. Add “substation: [x, y]”.",
    es="Las demás subestaciones necesitan una primera. Añada «substation: [x, y]».",
)


@dataclass(frozen=True, kw_only=True)
class Cable:
    """A three-phase circuit; the price includes the trench."""

    section_mm2: float = setting("Section", "Sección", unit="mm²", above=0, maximum=100_000)
    max_current_a: float = setting("Current limit", "Intensidad admisible", unit="A", above=0, maximum=1e7)
    resistance_ohm_km: float = setting("Resistance", "Resistencia", unit="Ω/km", minimum=0, maximum=50)
    price_per_m: float = setting("Price, laid", "Precio instalado", unit="currency/m", minimum=0, maximum=1e9)


# Buried aluminium XLPE cable: section, current, resistance, price. The resistances are those of IEC 60228
# (direct current, 20 °C), to three decimals. The current limits and prices are our own round figures.
DEFAULT_CABLES = tuple(
    Cable(section_mm2=section, max_current_a=current, resistance_ohm_km=resistance, price_per_m=price)
    for section, current, resistance, price in (
        (95, 205, 0.32, 45),
        (150, 260, 0.206, 52),
        (240, 345, 0.125, 64),
        (400, 445, 0.078, 84),
        (630, 575, 0.047, 112),
    )
)
# Most of a year's loss comes near full load, when the conductor is warm. Aluminium's resistance rises by
# 0.4% a kelvin, so at 70 °C, our own choice, it is a fifth higher.
OPERATING_CABLES = tuple(
    replace(cable, resistance_ohm_km=round(1.2 * cable.resistance_ohm_km, 3)) for cable in DEFAULT_CABLES
)


@dataclass(frozen=True, kw_only=True)
class Line:
    """Node 0 is the substation and the rest are turbine numbers, in either direction."""

    start: int = setting("From", "Desde", key="from", minimum=0)
    end: int = setting("To", "Hasta", key="to", minimum=0)
    length_km: float | None = setting(
        "Length",
        "Longitud",
        unit="km",
        default=None,
        minimum=0,
        maximum=200,
        help=("Without it, the length on the map.", "Sin ella, la longitud en el mapa."),
    )
    section_mm2: float | None = setting(
        "Section",
        "Sección",
        unit="mm²",
        default=None,
        above=0,
        help=("Without it, the smallest that suffices.", "Sin ella, la menor que baste."),
    )
    switches: Switches = setting(
        "Switches",
        "Interruptores",
        default="none",
        help=("The head is the substation's side.", "La cabecera es el lado de la subestación."),
    )
    new_switches: Switches = setting(
        "New switches",
        "Interruptores nuevos",
        default="none",
        help=(
            "Bought with the reserve lines; the radial network does without.",
            "Se compran con las líneas de reserva; la red radial no los tiene.",
        ),
    )
    reserve: bool = setting("Reserve", "Reserva", default=False)
    installation_factor: float | None = setting(
        "Installation factor", "Factor de instalación", default=None, above=0, maximum=2, advanced=True
    )
    failures_per_km_year: float | None = setting(
        "Failures", "Averías", unit="/km/year", default=None, minimum=0, maximum=1_000, advanced=True
    )
    switching_h: float | None = setting(
        "Switching time",
        "Tiempo de maniobra",
        unit="h",
        default=None,
        minimum=0,
        maximum=8_760,
        advanced=True,
    )
    repair_h: float | None = setting(
        "Repair time", "Tiempo de reparación", unit="h", default=None, minimum=0, maximum=8_760, advanced=True
    )
    substation: int = setting(
        "Substation",
        "Subestación",
        default=1,
        minimum=1,
        maximum=MAX_SUBSTATIONS,
        advanced=True,
        help=("Which one node 0 means, if there are several.", "Cuál es el nudo 0, si hay varias."),
    )
    points: tuple[Point, ...] = setting(
        "Route",
        "Trazado",
        default=(),
        advanced=True,
        max_items=2_000,
        help=("The whole route, with both ends.", "El trazado entero, con sus dos extremos."),
    )

    def __post_init__(self) -> None:
        if len(self.points) == 1:
            raise SHORT_ROUTE.error(("points",))


@dataclass(frozen=True, kw_only=True)
class HighVoltage:
    """One circuit of the overhead line from a substation to the grid."""

    voltage_kv: float = setting("Voltage", "Tensión", unit="kV", default=66.0, minimum=1, maximum=1_200)
    max_current_a: float = setting(
        "Current limit", "Intensidad admisible", unit="A", default=700.0, minimum=1, maximum=1e7
    )
    resistance_ohm_km: float = setting(
        "Resistance", "Resistencia", unit="Ω/km", default=0.1, minimum=0, maximum=50
    )
    price_per_m: float = setting("Price", "Precio", unit="currency/m", default=180.0, minimum=0, maximum=1e9)


@dataclass(frozen=True, kw_only=True)
class Network:
    voltage_kv: float = setting(
        "Voltage", "Tensión", unit="kV", default=20.0, format_2=30.0, minimum=0.1, maximum=400
    )
    substation: Point | None = setting(
        "Substation",
        "Subestación",
        default=None,
        help=("Without it, the design chooses the place.", "Sin ella, el diseño elige el lugar."),
    )
    more_substations: tuple[Point, ...] = setting(
        "Further substations", "Más subestaciones", default=(), advanced=True, max_items=MAX_SUBSTATIONS - 1
    )
    move_substation: bool = setting(
        "A new design may move the substation", "Un nuevo diseño puede mover la subestación", default=False
    )
    installation_factor: float = setting(
        "Installation factor",
        "Factor de instalación",
        default=1.0,
        above=0,
        maximum=2,
        help=(
            "Multiplies each current limit, for soil, depth and shared trenches.",
            "Multiplica cada intensidad admisible, por terreno, profundidad y zanjas compartidas.",
        ),
    )
    substation_fixed_cost: float = setting(
        "Substation, fixed cost",
        "Subestación, coste fijo",
        unit="currency",
        default=900_000.0,
        minimum=0,
        maximum=1e15,
        advanced=True,
    )
    substation_full_size_mw: float = setting(
        "Substation, full size",
        "Subestación, potencia de referencia",
        unit="MW",
        default=10.0,
        minimum=0,
        maximum=10_000,
        advanced=True,
        help=(
            "Below this power the fixed cost shrinks in proportion.",
            "Por debajo de esta potencia el coste fijo baja en proporción.",
        ),
    )
    substation_cost_per_mw: float = setting(
        "Substation, cost by power",
        "Subestación, coste por potencia",
        unit="currency/MW",
        default=25_000.0,
        minimum=0,
        maximum=1e15,
        advanced=True,
    )
    high_voltage: HighVoltage = setting(
        "High-voltage line", "Línea de alta tensión", default=HighVoltage(), advanced=True
    )
    time_limit_s: float | None = setting(
        "Time limit",
        "Tiempo límite",
        unit="s",
        default=None,
        above=0,
        maximum=3_600,
        advanced=True,
        help=(
            "Without it, the same seed always gives the same result.",
            "Sin él, la misma semilla da siempre el mismo resultado.",
        ),
    )
    seed: int = setting("Seed", "Semilla", default=0, minimum=0, advanced=True)
    cables: tuple[Cable, ...] = setting(
        "Cables", "Cables", default=DEFAULT_CABLES, format_2=OPERATING_CABLES, max_items=50
    )
    lines: tuple[Line, ...] = setting("Lines", "Líneas", default=(), max_items=MAX_LINES)

    def __post_init__(self) -> None:
        if not self.cables:
            raise NO_CABLES.error(("cables",))
        sections = [cable.section_mm2 for cable in self.cables]
        for index, section in enumerate(sections):
            if section in sections[:index]:
                raise REPEATED_SECTION.error(("cables", index, "section_mm2"), section=section)
        if self.more_substations and self.substation is None:
            raise NO_FIRST_SUBSTATION.error(("more_substations",))

    @property
    def substations(self) -> tuple[Point, ...]:
        return () if self.substation is None else (self.substation, *self.more_substations)
