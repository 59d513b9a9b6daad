"""What an area's energy rests on."""

from dataclasses import replace
from typing import Any

from calc.assumptions.results import AssumptionsResult, assumption, ranked, worded
from calc.context import Context
from calc.energy.gross import gross_energy
from calc.errors import Text
from calc.farm.models import find_model
from calc.finance.sources import ATLAS_RMSE_M_S
from calc.physics import weibull
from calc.potential.actions import area_wind, map_pictures
from calc.study import Study
from calc.study.access import with_sections
from calc.study.potential import Exclusions

_MORE_LOSSES_PCT = 3
_TYPICAL_K = 2


def assumptions(study: Study, context: Context) -> AssumptionsResult:
    """Through the page's own actions, which keep the area's cells."""
    result, wind = map_pictures(study, context), area_wind(study, context)
    inputs, settings = result["inputs"], study.potential

    def effect(**changes: Any) -> float | None:
        changed = map_pictures(with_sections(study, potential=replace(settings, **changes)), context)
        return 100 * (changed["energy_gwh"] / result["energy_gwh"] - 1) if result["energy_gwh"] else None

    model, speed = find_model(study, context, inputs["model_id"], ()), wind["wind_speed_m_s"]
    usual, lower = (
        float(gross_energy(model, weibull.scale(max(mean, 0.1), _TYPICAL_K), _TYPICAL_K))
        for mean in (speed, speed - ATLAS_RMSE_M_S)
    )
    along, across = inputs["spacing_diameters"]
    found = [
        assumption(
            Text("Mean wind", "Viento medio"),
            worded("{v:.1f} m/s at {h:.0f} m", "{v:.1f} m/s a {h:.0f} m", v=speed, h=wind["height_m"]),
            worded(
                "{v} m/s less, an atlas's usual error",
                "{v} m/s menos, el error habitual de un atlas",
                v=ATLAS_RMSE_M_S,
            ),
            100 * (lower / usual - 1) if usual else None,
        ),
        assumption(
            Text("Spacing", "Separación"),
            worded(
                "{along} by {across} diameters of the {model}, on all open land",
                "{along} por {across} diámetros del {model}, en todo el terreno libre",
                along=along,
                across=across,
                model=inputs["model_name"],
            ),
            Text("One diameter more each way", "Un diámetro más en cada sentido"),
            effect(spacing_diameters=(along + 1, across + 1)),
            ("potential", "spacing_diameters") in study.stated,
        ),
        assumption(
            Text("Losses", "Pérdidas"),
            worded("{loss:.1f}%", "{loss:.1f} %", loss=inputs["losses_pct"]),
            worded("{more} points more", "{more} puntos más", more=_MORE_LOSSES_PCT),
            -100 * _MORE_LOSSES_PCT / (100 - inputs["losses_pct"]),
            settings.losses_pct is not None,
        ),
    ]
    if result["rules"]:
        open_land = worded(
            "{open:,.0f} of {total:,.0f} km² stay open",
            "quedan libres {open:,.0f} de {total:,.0f} km²",
            open=result["area_km2"],
            total=result["total_area_km2"],
        )
        tried = Text("With no rule", "Sin ninguna restricción")
        stated = settings.exclusions is not None
        found.append(
            assumption(
                Text("Exclusions", "Exclusiones"), open_land, tried, effect(exclusions=Exclusions()), stated
            )
        )
    return ranked(Text("the area's energy", "la energía del área"), "%", found)
