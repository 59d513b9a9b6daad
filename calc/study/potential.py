"""The `potential` section of a study."""

from dataclasses import dataclass

from calc.geometry.plane import Polygon, check_polygon
from calc.parsing.fields import setting


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """Rules on the atlas's own data. One that is left out does not apply."""

    max_slope_pct: float | None = setting(
        "Steepest slope", "Pendiente máxima", unit="%", default=None, minimum=0, maximum=1_000
    )
    max_elevation_m: float | None = setting(
        "Highest ground", "Altitud máxima", unit="m", default=None, minimum=-500, maximum=9_000
    )
    min_wind_speed_m_s: float | None = setting(
        "Least mean speed at the hub",
        "Velocidad media mínima en el buje",
        unit="m/s",
        default=None,
        minimum=0,
        maximum=30,
    )


@dataclass(frozen=True, kw_only=True)
class Exclusions(Thresholds):
    """The rules that keep turbines off the land."""

    buffers_m: dict[str, float] = setting(
        "Distances to keep",
        "Distancias de protección",
        unit="m",
        default={},
        minimum=0,
        help=(
            "For the id of each of the atlas's constraint layers that applies, the distance to keep from it.",
            "Para el id de cada capa de restricción del atlas que se aplica, su distancia de protección.",
        ),
    )


@dataclass(frozen=True, kw_only=True)
class Potential:
    """The land studied is `area`, else `region`, else the site's boundary, else the whole atlas.

    The default spacing of 7 by 5 diameters is that of the IRENA Global Atlas course.
    """

    region: str = setting(
        "Region",
        "Región",
        default="",
        help=("A region's id, or “all”.", "El id de una región, o «all» para todas."),
    )
    area: Polygon | None = setting("Area", "Área", default=None)
    include_sea: bool = setting("Count the sea too", "Contar también el mar", default=True, format_2=False)
    model_id: str = setting(
        "Turbine",
        "Aerogenerador",
        default="",
        help=(
            "By default the farm's first, else a reference turbine.",
            "Por defecto, el primero del parque o, si no, uno de referencia.",
        ),
    )
    rotor_height: float | None = setting(
        "Hub height", "Altura de buje", unit="m", default=None, above=0, maximum=500
    )
    spacing_diameters: tuple[float, float] = setting(
        "Spacing along and across the wind",
        "Separación longitudinal y transversal al viento",
        unit="D",
        default=(7.0, 5.0),
        minimum=1,
        maximum=100,
    )
    exclusions: Exclusions | None = setting(
        "Exclusions",
        "Exclusiones",
        default=None,
        help=(
            "They replace the atlas's default rules.",
            "Sustituyen a las restricciones por defecto del atlas.",
        ),
    )
    capex_per_kw: float | None = setting(
        "Investment", "Inversión", unit="currency/kW", default=None, above=0, maximum=1e9
    )
    losses_pct: float | None = setting(
        "Losses",
        "Pérdidas",
        unit="%",
        default=None,
        minimum=0,
        maximum=99,
        help=(
            "Wakes included. By default, the wakes of this spacing and the loss table.",
            "Incluidas las estelas. Por defecto, las estelas de esta separación y la tabla de pérdidas.",
        ),
    )
    max_lcoe_per_kwh: float | None = setting(
        "Cost ceiling",
        "Coste máximo",
        unit="currency/kWh",
        default=None,
        above=0,
        help=(
            "Land whose LCOE is no higher has priority. By default, the sale price.",
            "Es prioritario el terreno cuyo LCOE no lo supera. Por defecto, el precio de venta.",
        ),
    )

    def __post_init__(self) -> None:
        if self.area is not None:
            check_polygon(self.area, ("area",))
