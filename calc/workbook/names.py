"""Losses, their categories and the items of the investment, in words."""

from calc.errors import Text

_NAMES = {
    "wake": Text("Wakes", "Estelas"),
    "turbine_interaction": Text("Turbine interaction", "Interacción entre aerogeneradores"),
    "availability": Text("Availability", "Disponibilidad"),
    "turbine_availability": Text("Turbine availability", "Disponibilidad de los aerogeneradores"),
    "grid_availability": Text("Grid availability", "Disponibilidad de la red"),
    "electrical": Text("Electrical", "Eléctricas"),
    "own_consumption": Text("Own consumption", "Consumo propio"),
    "turbine_performance": Text("Turbine performance", "Rendimiento de los aerogeneradores"),
    "environment": Text("Environment", "Ambientales"),
    "environmental": Text("Environmental", "Ambientales"),
    "curtailment": Text("Curtailment", "Limitación de potencia"),
    "noise_curtailment": Text("Noise curtailment", "Limitación por ruido"),
    "flicker_curtailment": Text("Flicker stops", "Paradas por parpadeo"),
    "export_curtailment": Text("Export limit", "Vertidos"),
    "battery": Text("Battery", "Batería"),
    "other": Text("Other", "Otras"),
    "stated": Text("As stated", "Según lo indicado"),
    "turbines": Text("Turbines", "Aerogeneradores"),
    "towers": Text("Towers", "Torres"),
    "foundations": Text("Foundations", "Cimentaciones"),
    "delivery": Text("Delivery and erection", "Transporte y montaje"),
    "development": Text("Development and contingency", "Promoción e imprevistos"),
    "tracks": Text("Tracks", "Viales"),
    "cables": Text("Cables", "Cables"),
    "substations": Text("Substations", "Subestaciones"),
    "high_voltage": Text("High-voltage line", "Línea de alta tensión"),
}


def name_of(key: str) -> Text | str:
    """A user's own name stays as typed."""
    return _NAMES.get(key, key)
