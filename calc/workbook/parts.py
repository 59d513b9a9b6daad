"""The sheets of each calculator's result."""

import math

from calc.context import Context
from calc.energy import calculator as energy
from calc.errors import Text
from calc.finance import by_hour
from calc.finance import calculator as finance
from calc.finance.results import UncertaintyResult
from calc.noise import calculator as noise
from calc.study import Study
from calc.study.hourly import Hourly
from calc.workbook.cash_flow import cash_flow_part
from calc.workbook.names import name_of
from calc.workbook.sheet import Cell, Column, Part, Sheet, Unit, table

_X, _Y = Column(Text("X", "X")), Column(Text("Y", "Y"))
_GROSS, _NET = Text("Gross energy", "Energía bruta"), Text("Energy after wakes", "Energía tras estelas")
_WAKE = Text("Wake loss", "Pérdida por estelas")
_TURBINES = {
    "code": Column(Text("Turbine", "Aerogenerador")),
    "model_id": Column(Text("Model", "Modelo")),
    "X": _X,
    "Y": _Y,
    "rotor_height": Column(Text("Hub height", "Altura de buje"), "m"),
    "wind_speed_m_s": Column(Text("Mean speed", "Velocidad media"), "m/s", 2),
    "air_density_kg_m3": Column(Text("Air density", "Densidad del aire"), "kg/m³", 3),
    "gross_aep_kwh": Column(_GROSS, "kWh/year", 0),
    "net_aep_kwh": Column(_NET, "kWh/year", 0),
    "wake_loss_pct": Column(_WAKE, "%", 2),
    "capacity_factor_pct": Column(Text("Capacity factor", "Factor de capacidad"), "%", 1),
}
_LOSSES = (
    Column(Text("Loss", "Pérdida")),
    Column(Text("Category", "Categoría")),
    Column(Text("Loss", "Pérdida"), "%", 2),
    Column(Text("Lost", "Energía perdida"), "kWh/year", 0),
    Column(Text("Left", "Queda"), "kWh/year", 0),
)
_RECEIVERS = {
    "name": Column(Text("Receiver or zone", "Receptor o zona")),
    "X": _X,
    "Y": _Y,
    "height_m": Column(Text("Height", "Altura"), "m"),
    "level_dba": Column(Text("Level", "Nivel"), "dB(A)", 1),
    "limit_dba": Column(Text("Limit", "Límite"), "dB(A)", 1),
    "night_limit_dba": Column(Text("Night limit", "Límite nocturno"), "dB(A)", 1),
    "excess_db": Column(Text("Excess", "Exceso"), "dB", 1),
    "complies": Column(Text("Complies", "Cumple")),
}


def energy_part(study: Study, context: Context) -> Part:
    if not study.turbines:
        return Part()
    result = energy.calculate(study, context)
    figures: list[list[Cell | Unit]] = [
        [Text("Rated power", "Potencia nominal"), result["rated_power_kw"], Unit("kW")],
        [_GROSS, result["gross_aep_kwh"], Unit("kWh/year")],
        [_WAKE, round(result["wake_loss_pct"], 2), Unit("%")],
    ]
    sheet = table(Text("Turbines", "Aerogeneradores"), _TURBINES, result["turbines"])
    return Part([sheet], figures, result["warnings"])


def finance_part(study: Study, context: Context) -> Part:
    if not (study.turbines or study.finance.aep_kwh or study.uncertainty):
        return Part()
    result = finance.calculate(study, context)
    uncertainty, flow = result["uncertainty"], cash_flow_part(by_hour.terms_of(study, result), result)
    levels = uncertainty["exceedance_kwh"]
    investment = Sheet(
        Text("Investment", "Inversión"),
        [Column(Text("Item", "Partida")), Column(Text("Cost", "Coste"), "currency", 0)],
        [*([name_of(item), cost] for item, cost in result["investment"].items()), ["Total", result["capex"]]],
    )
    return Part(
        [_losses(uncertainty), _exceedance(uncertainty), investment, *flow.sheets],
        [["P50", levels["P50"], Unit("kWh/year")], ["P90", levels["P90"], Unit("kWh/year")], *flow.figures],
        result["warnings"],
    )


def hourly_part(study: Study, context: Context) -> Part:
    """Only for a study that has settings of its own for the hours."""
    if not study.turbines or study.hourly == Hourly():
        return Part()
    result = by_hour.calculate(study, context)
    columns = [
        Column(Text("Month", "Mes")),
        Column(Text("Energy", "Energía"), "kWh", 0),
        Column(Text("Share", "Peso"), "%", 2),
        *(Column(Text(name, name), "kW", 0) for name in _hour_names(result["utc_offset_h"])),
    ]
    rows: list[list[Cell]] = [
        [month["month"], *map(_known, (month["energy_kwh"], month["share_pct"], *day))]
        for month, day in zip(result["months"], result["month_hour_kw"].tolist(), strict=True)
    ]
    uses = (
        (Text("Capture price", "Precio capturado"), result["capture_price_per_kwh"], "currency/kWh"),
        (Text("Self-consumed", "Autoconsumo"), result["self_consumed_pct"], "%"),
        (Text("Demand covered", "Demanda cubierta"), result["demand_covered_pct"], "%"),
        (Text("Curtailed", "Vertidos"), result["curtailed_pct"] or None, "%"),
    )
    figures: list[list[Cell | Unit]] = [
        [title, round(value, 5), Unit(unit)] for title, value, unit in uses if value is not None
    ]
    return Part([Sheet(Text("By the hour", "Por horas"), columns, rows)], figures, result["warnings"])


def _hour_names(utc_offset_h: float) -> list[str]:
    return [f"{hour:02}:00 UTC{utc_offset_h:+g}" for hour in range(24)]


def _known(value: float | None) -> float | None:
    return None if value is None or math.isnan(value) else value


def noise_part(study: Study, context: Context) -> Part:
    if not study.turbines:
        return Part()
    result = noise.calculate(study, context)
    if not (places := [*result["receivers"], *result["zones"]]):
        return Part()
    sheet = table(Text("Receivers", "Receptores"), _RECEIVERS, places)
    return Part([sheet], [[Text("Noise", "Ruido"), result["verdict"]]], result["warnings"])


def _losses(result: UncertaintyResult) -> Sheet:
    rows: list[list[Cell]] = [
        [
            name_of(step["name"]),
            name_of(step["category"]),
            step["loss_pct"],
            step["loss_kwh"],
            step["remaining_kwh"],
        ]
        for step in result["losses"]
    ]
    gross: list[Cell] = [_GROSS, None, None, None, result["gross_aep_kwh"]]
    p50 = result["exceedance_kwh"]["P50"]
    total: list[Cell] = ["P50", None, result["total_loss_pct"], result["gross_aep_kwh"] - p50, p50]
    return Sheet(Text("Losses", "Pérdidas"), _LOSSES, [gross, *rows, total])


def _exceedance(result: UncertaintyResult) -> Sheet:
    columns = [
        Column(Text("Years averaged", "Años promediados")),
        Column(Text("Uncertainty", "Incertidumbre"), "%", 2),
        *(Column(Text(level, level), "kWh/year", 0) for level in result["exceedance_kwh"]),
    ]
    rows = [
        [p["years"], p["total_uncertainty_pct"], *p["exceedance_kwh"].values()] for p in result["periods"]
    ]
    return Sheet(Text("Exceedance", "Excedencia"), columns, rows)
