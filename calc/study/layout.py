"""The `layout` section: what the search may choose, its constraints, and the prices of the investment."""

from dataclasses import dataclass
from typing import Literal

from calc.errors import Message
from calc.parsing.fields import setting

MAX_TURBINES = 300
MAX_MODELS = 6
MAX_HEIGHTS = 6
MODERN_MODEL = "nrel_reference_6_mw_170"
"""What format 2 takes where a study names no model."""

COUNT_ORDER = Message(
    "count_order",
    en="The least number of turbines, {least}, is above the most, {most}. Write [least, most].",
    es="El mínimo de aerogeneradores, {least}, supera el máximo, {most}. Escriba [mínimo, máximo].",
)

_MAX_UNIT_COST = 1e12


@dataclass(frozen=True, kw_only=True)
class UnitCosts:
    """The defaults are round figures, in euros, for a farm on land.

    Format 1's are set so that 2 MW turbines with 90 m rotors cost in all about the 1,450 €/kW of the worked
    example in ITC (2016). Format 2's are set so that a turbine with 5.2 m² of rotor a kW and its hub at 100 m
    costs, item by item, what Stehly and others (2024) give, at 1.08 dollars to the euro. The split between
    power and swept area, the piles and the tracks are our own.
    """

    turbine_per_kw: float = setting(
        "Turbine, by power",
        "Aerogenerador, por potencia",
        unit="currency/kW",
        default=600.0,
        format_2=440.0,
        minimum=0,
        maximum=_MAX_UNIT_COST,
        help=(
            "A model's own price replaces this and the next. The tower is always added.",
            "El precio propio de un modelo sustituye a este y al siguiente. La torre se suma siempre.",
        ),
    )
    rotor_per_m2: float = setting(
        "Turbine, by swept area",
        "Aerogenerador, por área barrida",
        unit="currency/m²",
        default=100.0,
        format_2=60.0,
        minimum=0,
        maximum=_MAX_UNIT_COST,
    )
    tower_per_m3: float = setting(
        "Tower",
        "Torre",
        unit="currency/m³",
        default=0.5,
        minimum=0,
        maximum=_MAX_UNIT_COST,
        help=(
            "Times swept area times hub height.",
            "Se multiplica por el área barrida y por la altura de buje.",
        ),
    )
    footing_per_m3: float = setting(
        "Foundation on a footing",
        "Cimentación con zapata",
        unit="currency/m³",
        default=0.35,
        format_2=0.21,
        minimum=0,
        maximum=_MAX_UNIT_COST,
        help=(
            "Times swept area times hub height.",
            "Se multiplica por el área barrida y por la altura de buje.",
        ),
    )
    piles_per_m3: float = setting(
        "Foundation on piles",
        "Cimentación con pilotes",
        unit="currency/m³",
        default=0.6,
        format_2=0.36,
        minimum=0,
        maximum=_MAX_UNIT_COST,
        help=(
            "Times swept area times hub height.",
            "Se multiplica por el área barrida y por la altura de buje.",
        ),
    )
    delivery_per_kw: float = setting(
        "Delivery and erection",
        "Transporte y montaje",
        unit="currency/kW",
        default=80.0,
        format_2=270.0,
        minimum=0,
        maximum=_MAX_UNIT_COST,
    )
    development_per_kw: float = setting(
        "Development and contingency",
        "Promoción e imprevistos",
        unit="currency/kW",
        default=0.0,
        format_2=320.0,
        minimum=0,
        maximum=_MAX_UNIT_COST,
        help=(
            "Permits, engineering, interest during construction and contingency.",
            "Permisos, ingeniería, intereses durante la construcción e imprevistos.",
        ),
    )
    track_per_m: float = setting(
        "Track", "Vial", unit="currency/m", default=120.0, minimum=0, maximum=_MAX_UNIT_COST
    )


@dataclass(frozen=True, kw_only=True)
class LayoutSettings:
    objective: Literal["npv", "aep"] = setting(
        "Objective",
        "Objetivo",
        default="npv",
        help=("Net present value, or net yearly energy.", "Valor actual neto o energía neta anual."),
    )
    models: tuple[str, ...] = setting(
        "Models",
        "Modelos",
        default=(),
        max_items=MAX_MODELS,
        help=("Without them, those of the study's turbines.", "Sin ellos, los del parque del estudio."),
    )
    rotor_heights_m: tuple[float, ...] = setting(
        "Hub heights",
        "Alturas de buje",
        unit="m",
        default=(),
        above=0,
        maximum=500,
        max_items=MAX_HEIGHTS,
        help=(
            "Without them, those of the study's turbines, or else those that each model offers.",
            "Sin ellas, las del parque del estudio o, si no, las que ofrece cada modelo.",
        ),
    )
    count: int | tuple[int, int] = setting(
        "Number of turbines",
        "Número de aerogeneradores",
        default=(1, 15),
        minimum=1,
        maximum=MAX_TURBINES,
        help=("A number, or [least, most].", "Un número, o [mínimo, máximo]."),
    )
    min_spacing_diameters: float = setting(
        "Least spacing",
        "Separación mínima",
        unit="D",
        default=3.0,
        minimum=1,
        maximum=50,
        help=("In diameters of the larger rotor of each pair.", "En diámetros del mayor rotor de cada par."),
    )
    road_setback_m: float = setting(
        "Least distance to a main road",
        "Distancia mínima a una carretera",
        unit="m",
        default=0.0,
        minimum=0,
        maximum=5_000,
    )
    max_investment: float | None = setting(
        "Greatest investment", "Inversión máxima", unit="currency", default=None, above=0, maximum=1e18
    )
    keep_flicker_limit: bool = setting(
        "Keep the shadow flicker limits",
        "Respetar los límites de parpadeo de sombras",
        default=False,
        help=(
            "At the receivers and the atlas's dwellings, with no stops.",
            "En los receptores y las viviendas del atlas, sin paradas.",
        ),
    )
    design_network: bool | None = setting(
        "Design the network too",
        "Diseñar también la red",
        default=None,
        advanced=True,
        help=(
            "By default yes for NPV and no for energy. Without a design, its cost is estimated.",
            "Por defecto, sí con el VAN y no con la energía. Sin diseño, su coste se estima.",
        ),
    )
    seed: int = setting("Seed", "Semilla", default=0, minimum=0, advanced=True)
    time_limit_s: float | None = setting(
        "Time limit",
        "Tiempo límite",
        unit="s",
        default=None,
        above=0,
        maximum=86_400,
        advanced=True,
        help=(
            "Without it, the same seed always gives the same result.",
            "Sin él, la misma semilla da siempre el mismo resultado.",
        ),
    )
    patience: int = setting(
        "Generations without gain",
        "Generaciones sin mejora",
        default=10,
        minimum=0,
        maximum=10_000,
        advanced=True,
        help=(
            "After so many the search ends or, while a time limit lasts, starts afresh.",
            "Tras ellas la búsqueda termina o, si no se ha agotado el tiempo límite, empieza de nuevo.",
        ),
    )
    costs: UnitCosts = setting("Costs", "Costes", default=UnitCosts(), advanced=True)

    def __post_init__(self) -> None:
        minimum, maximum = self.count_range
        if minimum > maximum:
            raise COUNT_ORDER.error(("count",), least=minimum, most=maximum)

    @property
    def count_range(self) -> tuple[int, int]:
        return self.count if isinstance(self.count, tuple) else (self.count, self.count)
