"""The `finance` section.

Format 1's defaults, with the 97% and the 2% below, follow the worked example of ITC (2016), in euros of that
time. They differ in that there is no toll, and prices grow only with inflation.

Format 2's are for a farm on land, in euros of `COST_YEAR`:
- The price is the mean award of Bundesnetzagentur (2024), which is not indexed.
- OPEX is the 43 dollars (40 euros) a kW and year of Stehly and others (2024). Of that, the 1.5 euros a MWh
  of the Danish Energy Agency's Technology Data follow the energy, and the rest is fixed.
- Degradation is the 0.17% a year that Hamilton and others (2020) found in newer farms, rounded.
- Tax, depreciation and the carrying forward of losses follow Spain's Ley 27/2014.
"""

from dataclasses import dataclass
from typing import Any, Literal

from calc.errors import Message
from calc.parsing.fields import setting

Level = Literal["P50", "P75", "P90", "P95", "P99"]

COST_YEAR = 2024
"""When the sources of format 2's price and costs were published."""
FORMAT_1_COST_YEAR = 2016
DEFAULT_AVAILABILITY_PCT = 97.0
DEFAULT_LOSSES_PCT = 2.0

NOTHING_DELIVERED = Message(
    "nothing_delivered",
    en="Losses of {losses}% leave nothing of an availability of {availability}%. "
    "Both run from 0 to 100: write 97, "
    "not 0.97.",
    es="Unas pérdidas del {losses} % no dejan nada de una disponibilidad del {availability} %. "
    "Ambas van de 0 a "
    "100: escriba 97, no 0,97.",
)
SHARE_OR_COVER = Message(
    "debt_size",
    en="Size the debt one way: give either share_pct, such as 70, or target_dscr, such as 1.3.",
    es="Dimensione la deuda de una sola forma: indique share_pct, por ejemplo 70, o bien target_dscr, "
    "por ejemplo 1,3.",
)
DEBT_OUTLIVES = Message(
    "debt_outlives_project",
    en="The debt runs for {years} years, but the project only for {lifetime}. Shorten the debt's term.",
    es="La deuda dura {years} años, y el proyecto solo {lifetime}. Acorte el plazo de la deuda.",
)


def _percentage(en: str, es: str, default: float | None, **options: Any) -> Any:
    return setting(en, es, unit="%", default=default, minimum=0, maximum=100, **options)


def _rate(en: str, es: str, default: float, **options: Any) -> Any:
    return setting(en, es, unit="%", default=default, minimum=-50, maximum=100, **options)


def _price(en: str, es: str, default: float | None, **options: Any) -> Any:
    return setting(en, es, unit="currency/kWh", default=default, minimum=0, maximum=1e6, **options)


@dataclass(frozen=True, kw_only=True)
class Contract:
    price_per_kwh: float = setting(
        "Contract price", "Precio del contrato", unit="currency/kWh", minimum=0, maximum=1e6
    )
    years: int = setting("Years of contract", "Años de contrato", minimum=1, maximum=100)
    growth_pct: float = _rate(
        "Yearly growth of the contract price", "Subida anual del precio del contrato", 0.0
    )


@dataclass(frozen=True, kw_only=True)
class Debt:
    """The interest and the term are our own round figures."""

    share_pct: float | None = _percentage(
        "Share of the investment",
        "Porcentaje de la inversión",
        None,
        help=("Repaid in equal yearly payments.", "Se devuelve en cuotas anuales constantes."),
    )
    target_dscr: float | None = setting(
        "Target cover ratio (DSCR)",
        "Ratio de cobertura objetivo (RCSD)",
        default=None,
        minimum=1,
        maximum=10,
        help=(
            "Each year's payment is its operating cash over this.",
            "La cuota de cada año es su flujo de explotación dividido por este valor.",
        ),
    )
    interest_pct: float = _percentage("Interest", "Tipo de interés", 5.0)
    years: int = setting("Term in years", "Plazo en años", default=15, minimum=1, maximum=100)
    sized_at: Level = setting(
        "Sized at",
        "Dimensionada con",
        default="P50",
        help=(
            "The level of energy at which the target cover ratio is met.",
            "El nivel de energía con el que se cumple el ratio objetivo.",
        ),
    )

    def __post_init__(self) -> None:
        if (self.share_pct is None) == (self.target_dscr is None):
            raise SHARE_OR_COVER.error(("share_pct",))


@dataclass(frozen=True, kw_only=True)
class Finance:
    aep_kwh: float | None = setting(
        "Yearly energy",
        "Energía anual",
        unit="kWh",
        default=None,
        above=0,
        advanced=True,
        help=(
            "After wakes, before the other losses. Without it, the farm's.",
            "Tras las estelas y antes de las demás pérdidas. Si falta, la del parque.",
        ),
    )
    rated_power_kw: float | None = setting(
        "Rated power",
        "Potencia nominal",
        unit="kW",
        default=None,
        above=0,
        maximum=1e9,
        advanced=True,
        help=(
            "With a stated energy, the size that the costs per kW apply to.",
            "Con una energía indicada, la potencia a la que se aplican los costes por kW.",
        ),
    )
    exceedance: Level = setting(
        "Energy level",
        "Nivel de energía",
        default="P50",
        advanced=True,
        help=(
            "The exceedance level that the cash flow uses.",
            "El nivel de excedencia que usa el flujo de caja.",
        ),
    )
    availability_pct: float | None = _percentage(
        "Availability",
        "Disponibilidad",
        None,
        help=(
            "Of the turbines. Without it, 97%. Unused beside the study's own loss table.",
            "De los aerogeneradores. Si falta, 97 %. No se usa si el estudio tiene su tabla de pérdidas.",
        ),
    )
    losses_pct: float | None = _percentage(
        "Losses",
        "Pérdidas",
        None,
        help=(
            "All but wakes and availability. Without it, the default table's; in format 1, 2%. "
            "Unused beside the study's own loss table.",
            "Todas salvo estelas y disponibilidad. Si falta, las de la tabla por defecto; en el formato 1, "
            "2 %. No se usa si el estudio tiene su tabla de pérdidas.",
        ),
    )
    sale_price_per_kwh: float = _price("Sale price", "Precio de venta", 0.086, format_2=0.0715)
    generation_toll_per_kwh: float = _price("Generation toll", "Peaje de generación", 0.0, advanced=True)
    self_consumption_pct: float = _percentage("Self-consumption", "Autoconsumo", 0.0, advanced=True)
    purchase_price_per_kwh: float | None = _price(
        "Purchase price",
        "Precio de compra",
        None,
        advanced=True,
        help=("Without it, the sale price.", "Si falta, el precio de venta."),
    )
    self_consumption_toll_per_kwh: float = _price(
        "Self-consumption toll", "Peaje de autoconsumo", 0.0, advanced=True
    )
    capex: float | None = setting(
        "Investment (CAPEX)",
        "Inversión (CAPEX)",
        unit="currency",
        default=None,
        minimum=0,
        help=("Without it, the farm's itemised investment.", "Si falta, la inversión desglosada del parque."),
    )
    residual_value_pct: float = _percentage(
        "Residual value", "Valor residual", 10.0, format_2=0.0, advanced=True
    )
    depreciation_years: int = setting(
        "Depreciation years",
        "Años de amortización",
        default=14,
        format_2=15,
        minimum=1,
        maximum=100,
        advanced=True,
    )
    lifetime_years: int = setting(
        "Lifetime in years", "Vida útil en años", default=25, minimum=1, maximum=100
    )
    opex_per_kw_year: float = setting(
        "Fixed OPEX",
        "OPEX fijo",
        unit="currency/kW/year",
        default=0.0,
        format_2=35.0,
        minimum=0,
        maximum=1e9,
        advanced=True,
    )
    opex_per_kwh: float = _price(
        "Running cost (OPEX)",
        "Coste de operación (OPEX)",
        0.028,
        format_2=0.0015,
        advanced=True,
        help=("The part that follows the energy.", "La parte que depende de la energía."),
    )
    price_growth_pct: float = _rate("Yearly price growth", "Subida anual del precio", 1.5, format_2=0.0)
    inflation_pct: float = _rate("Inflation of OPEX", "Inflación del OPEX", 1.5, format_2=2.0, advanced=True)
    discount_rate_pct: float = _rate("Discount rate", "Tasa de descuento", 7.0)
    tax_pct: float = _percentage("Tax", "Impuesto de sociedades", 30.0, format_2=25.0, advanced=True)
    carry_losses_forward: bool = setting(
        "Carry tax losses forward",
        "Compensar bases imponibles negativas",
        default=False,
        format_2=True,
        advanced=True,
    )
    revenue_tax_pct: float = _percentage(
        "Tax on revenue",
        "Impuesto sobre los ingresos",
        0.0,
        advanced=True,
        help=("Such as Spain's 7% on generation.", "Como el 7 % sobre la producción en España (IVPEE)."),
    )
    degradation_pct_per_year: float = setting(
        "Degradation",
        "Degradación",
        unit="%/year",
        default=0.0,
        format_2=0.2,
        minimum=0,
        maximum=20,
        advanced=True,
    )
    decommissioning_per_kw: float = setting(
        "Decommissioning",
        "Desmantelamiento",
        unit="currency/kW",
        default=0.0,
        minimum=0,
        maximum=1e9,
        advanced=True,
        help=("At today's prices; paid in the last year.", "A precios de hoy; se paga el último año."),
    )
    contract: Contract | None = setting(
        "Price contract",
        "Contrato de venta",
        default=None,
        advanced=True,
        help=("Its price comes first, then the sale price.", "Primero rige su precio; después, el de venta."),
    )
    debt: Debt | None = setting("Debt", "Deuda", default=None, advanced=True)

    def __post_init__(self) -> None:
        availability, losses = self.flat_losses_pct()
        if availability <= losses:
            raise NOTHING_DELIVERED.error(("availability_pct",), availability=availability, losses=losses)
        if self.debt and self.debt.years > self.lifetime_years:
            raise DEBT_OUTLIVES.error(("debt", "years"), years=self.debt.years, lifetime=self.lifetime_years)

    def flat_losses_pct(self) -> tuple[float, float]:
        """Availability and losses, with their defaults."""
        return (
            DEFAULT_AVAILABILITY_PCT if self.availability_pct is None else self.availability_pct,
            DEFAULT_LOSSES_PCT if self.losses_pct is None else self.losses_pct,
        )
