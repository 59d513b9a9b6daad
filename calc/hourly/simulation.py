"""A study hour by hour: its output, its demand and its prices, and what to beware of in them."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.context import Context
from calc.energy.conditions import FarmConditions
from calc.energy.gross import HOURS_PER_YEAR
from calc.errors import Message, Notice, Text
from calc.hourly.dispatch import Dispatch, dispatch
from calc.hourly.loading import file_series, wind_series
from calc.hourly.matching import matched
from calc.hourly.mean_year import WIND_READINGS, MeanYear, results_offset_h
from calc.hourly.output import farm_power_kw
from calc.hourly.series import HourlySeries
from calc.study import Study
from calc.study.hourly import Hourly

NO_OUTPUT = Message(
    "hourly_no_output",
    en="The farm produces nothing in this wind, so there is no output to spread over the hours.",
    es="El parque no produce nada con este viento, así que no hay producción que repartir por horas.",
)
ASSUMED_CLOCK = Message(
    "series_assumed_clock",
    en="The file does not say which clock it uses, so it is joined to the other series as UTC. Give its "
    "clock (time_zone): UTC, or a zone such as Europe/Madrid.",
    es="El archivo no dice qué zona horaria usa, así que se une a las demás series como UTC. Indíquela "
    "(time_zone): UTC, o un nombre como Europe/Madrid.",
)
DAILY_CYCLE = Message(
    "hourly_daily_cycle",
    en="The figures with prices or a demand rest on the series' daily cycle, which a reanalysis follows "
    "poorly. If the series is a mast's, mark it as measured.",
    es="Las cifras con precios o demanda dependen del ciclo diario de la serie, que un reanálisis reproduce "
    "mal. Si la serie es de una torre, márquela como medida.",
)
NO_DIRECTIONS = Message(
    "hourly_no_direction",
    en="{pct:.0f}% of the hours have no direction, and take the mean wakes of the wind rose.",
    es="El {pct:.0f} % de las horas no tiene dirección, y toma las estelas medias de la rosa de los vientos.",
)
ABOVE_RATED = Message(
    "hourly_above_rated",
    en="Scaled to the yearly energy, the output peaks at {pct:.0f}% of the rated power. Check that the "
    "energy and the series' directions belong to this farm.",
    es="Ajustada a la energía anual, la producción llega al {pct:.0f} % de la potencia nominal. Compruebe "
    "que la energía y las direcciones de la serie corresponden a este parque.",
)
UNLIKELY_DEMAND = Message(
    "hourly_unlikely_demand",
    en="The mean demand is {demand:,.1f} kW, beside a mean output of {output:,.0f} kW. Check its unit.",
    es="La demanda media es de {demand:,.1f} kW, frente a una producción media de {output:,.0f} kW. "
    "Compruebe su unidad.",
)
UNLIKELY_PRICE = Message(
    "hourly_unlikely_price",
    en="The mean price comes to {price:,.2f} per MWh. Check its unit.",
    es="El precio medio resulta de {price:,.2f} por MWh. Compruebe su unidad.",
)
IDLE_BATTERY = Message(
    "hourly_idle_battery",
    en="The battery does nothing: it works against a demand or an export limit, and does not trade on "
    "prices.",
    es="La batería no hace nada: actúa frente a una demanda o un límite de evacuación, y no hace arbitraje "
    "de precios.",
)

# Our own thresholds for a warning.
_MAX_PEAK_SHARE = 1.02
_MAX_QUIET_UNDIRECTED_SHARE = 0.05
_LIKELY_DEMAND_SHARES = (0.02, 500)
_LIKELY_PRICES_PER_KWH = (0.002, 2)
_CURRENCIES_NEAR_THE_EURO = ("EUR", "USD", "GBP", "CHF", "CAD", "AUD", "NZD")


@dataclass(frozen=True)
class Simulation:
    """Arrays by hour of the wind series; a price or a demand is NaN where it is not known.

    `flows` has the hours `dispatched` only: those with a demand, or all if the study has none.
    """

    settings: Hourly
    wind: HourlySeries
    measured: bool
    year: MeanYear
    utc_offset_h: float
    annual_kwh: float
    output_kw: Floats
    price_per_kwh: Floats | None
    demand_kw: Floats | None
    dispatched: Ints
    flows: Dispatch
    readings: list[Text]
    notices: list[Notice]


def simulate(study: Study, context: Context, conditions: FarmConditions, annual_kwh: float) -> Simulation:
    """The output is scaled so that the mean year gives `annual_kwh`, which spreads the losses evenly."""
    settings, farm = study.hourly, conditions.farm
    x, y = float(farm.x.mean()), float(farm.y.mean())
    wind, measured = wind_series(settings, context, x, y)
    offset_h = results_offset_h(settings.time_zone, wind, context, x, y)
    year = MeanYear.of(wind.hour, offset_h)
    output_kw = farm_power_kw(conditions, study.energy, wind, year)
    if min(year.mean(output_kw), annual_kwh) <= 0:
        raise NO_OUTPUT.error(("turbines",))
    output_kw *= annual_kwh / HOURS_PER_YEAR / year.mean(output_kw)
    series, joined = {"wind": wind}, {}
    notices = [*wind.notices, *year.notices(("hourly", "wind"), WIND_READINGS)]
    for key in ("prices", "demand"):
        if file := getattr(settings, key):
            series[key] = file_series(file, key, context)
            joined[key], found = matched(wind, year, series[key], key)
            notices += [*series[key].notices, *found]
    demand_kw = joined.get("demand")
    hours = np.arange(len(output_kw)) if demand_kw is None else np.flatnonzero(np.isfinite(demand_kw))
    flows = dispatch(
        output_kw[hours],
        None if demand_kw is None else demand_kw[hours],
        settings.export_limit_kw,
        settings.battery,
    )
    notices += _output_notices(conditions, wind, output_kw) + _clock_notices(settings, series)
    notices += _unit_notices(series, annual_kwh / HOURS_PER_YEAR, context)
    if joined and not measured:
        notices.append(DAILY_CYCLE.notice())
    if settings.battery and settings.demand is None and settings.export_limit_kw is None:
        notices.append(IDLE_BATTERY.notice(("hourly", "battery")))
    return Simulation(
        settings=settings,
        wind=wind,
        measured=measured,
        year=year,
        utc_offset_h=offset_h,
        annual_kwh=annual_kwh,
        output_kw=output_kw,
        price_per_kwh=joined.get("prices"),
        demand_kw=demand_kw,
        dispatched=hours,
        flows=flows,
        readings=[one.about for one in series.values()],
        notices=notices,
    )


def _output_notices(conditions: FarmConditions, wind: HourlySeries, output_kw: Floats) -> list[Notice]:
    notices, undirected = [], float(np.isnan(wind.direction_deg).mean())
    if (len(conditions.farm) > 1 or conditions.neighbours) and undirected > _MAX_QUIET_UNDIRECTED_SHARE:
        notices.append(NO_DIRECTIONS.notice(("hourly", "wind"), pct=100 * undirected))
    if (peak := output_kw.max() / conditions.farm.rated_power_kw.sum()) > _MAX_PEAK_SHARE:
        notices.append(ABOVE_RATED.notice(pct=100 * peak))
    return notices


def _clock_notices(settings: Hourly, series: dict[str, HourlySeries]) -> list[Notice]:
    """Columns of one file stay together on any clock."""
    clocks = {(getattr(getattr(settings, key), "file", None), one.zone) for key, one in series.items()}
    assumed = [key for key, one in series.items() if one.zone is None and len(clocks) > 1]
    return [ASSUMED_CLOCK.notice(("hourly", key, "time_zone")) for key in assumed]


def _unit_notices(series: dict[str, HourlySeries], output_kw: float, context: Context) -> list[Notice]:
    notices = []
    if demand := series.get("demand"):
        (low, high), mean_kw = _LIKELY_DEMAND_SHARES, float(demand.values.mean())
        if not low <= mean_kw / output_kw <= high:
            notices.append(
                UNLIKELY_DEMAND.notice(("hourly", "demand", "unit"), demand=mean_kw, output=output_kw)
            )
    if prices := series.get("prices"):
        (low, high), mean = _LIKELY_PRICES_PER_KWH, float(np.abs(prices.values).mean())
        if mean < low or (mean > high and context.currency in _CURRENCIES_NEAR_THE_EURO):
            notices.append(UNLIKELY_PRICE.notice(("hourly", "prices", "unit"), price=1000 * mean))
    return notices
