"""All that the page shows for one place: its wind, curves to draw, and the yield of a turbine there."""

import numpy as np

from calc.arrays import floats, unique
from calc.atlas.atlas import Atlas
from calc.atlas.point import PointResult, describe, region_at, wind_at_point
from calc.atlas.rasters import Sample
from calc.atlas.wind import Wind
from calc.browser.results import PlaceEnergy, PlaceResult, ProfilePoint
from calc.context import Context
from calc.energy.gross import HOURS_PER_YEAR, capacity_factor_pct
from calc.errors import InputError, Message, Notice
from calc.farm.environment import air_at
from calc.farm.models import find_model
from calc.physics import weibull
from calc.study import Study
from calc.study.access import with_sections

ROTOR_IN_GROUND = Message(
    "rotor_in_ground",
    en="The blades would touch the ground. Raise the hub well above {radius} m, half the rotor's diameter.",
    es="Las palas tocarían el suelo. Suba el buje bastante por encima de {radius} m, el radio del rotor.",
)

_PROFILE_POINTS = 25


def place(
    study: Study, context: Context, x: float, y: float, height_m: float, model_id: str | None = None
) -> PlaceResult:
    """The atlas's wind, whatever climate the study has, with the study's models and energy settings."""
    if context.atlas is None:
        raise ValueError("a place needs an atlas")
    study = with_sections(study, climate=None)
    adjusted = study.energy.wind_data == "adjusted" and context.atlas.has_adjustment
    extrapolate = study.format_version > 1
    _read_every_height(context.atlas, x, y)
    wind = wind_at_point(context.atlas, x, y, height_m, adjusted, study.energy.shear_exponent, extrapolate)
    result = describe(context.atlas, x, y, height_m, wind)
    speeds = weibull.SPEEDS_M_S[1:]
    densities = weibull.density(speeds, wind.weibull_a_m_s, wind.weibull_k)
    profile = _profile(context.atlas, study, x, y, height_m, adjusted)
    notices = list(result["warnings"])
    energy = _energy(study, context, result, wind, model_id, notices) if model_id else None
    return {
        **result,
        "distribution": [
            {"wind_speed_m_s": speed, "time_pct_per_m_s": 100 * share}
            for speed, share in zip(speeds, densities, strict=True)
        ],
        "profile": profile,
        "energy": energy,
        "warnings": notices,
    }


def _read_every_height(atlas: Atlas, x: float, y: float) -> None:
    """The profile needs them all, and the page fetches together what one read asks for."""
    for region in atlas.regions:
        bands = (region.band("weibull_k", height_m) for height_m in region.heights_m)
        Sample(region.read, [found[0] for found in bands if found], floats([x]), floats([y]))


def _profile(
    atlas: Atlas, study: Study, x: float, y: float, height_m: float, adjusted: bool
) -> list[ProfilePoint]:
    stored = region_at(atlas, x, y).heights_m
    top = max(1.5 * stored[-1], height_m)
    levels = unique([*stored, height_m, *np.ceil(np.linspace(stored[0], top, _PROFILE_POINTS))])
    shear, extrapolate = study.energy.shear_exponent, study.format_version > 1
    try:
        wind = atlas.wind(
            x, y, levels, False, adjusted=adjusted, shear_exponent=shear, extrapolate=extrapolate
        )
    except InputError:
        # The atlas has one height, and no roughness or shear exponent to extrapolate with.
        levels, wind = stored, atlas.wind(x, y, stored, False, adjusted=adjusted)
    return [
        {"height_m": level, "wind_speed_m_s": speed, "stored": level in stored}
        for level, speed in zip(levels, wind.speed_m_s, strict=True)
        if np.isfinite(speed)
    ]


def _energy(
    study: Study, context: Context, at: PointResult, wind: Wind, model_id: str, notices: list[Notice]
) -> PlaceEnergy:
    model = find_model(study, context, model_id, ("model_id",), notices)
    air = air_at(study, context, floats([at["x"]]), floats([at["y"]]), at["height_m"])
    density = air.density_kg_m3[0]
    notices.extend(air.notices)
    power = model.power(weibull.SPEEDS_M_S, density, study.format_version)
    probability = weibull.bin_probabilities(wind.weibull_a_m_s[0], wind.weibull_k[0])
    if wind.sectors and study.format_version > 1:
        # As in a farm, so that a turbine yields the same in both steps.
        probability = wind.frequency[0] @ wind.sector_bins()[1][0]
    if at["height_m"] <= model.rotor_diameter_m / 2:
        notices.append(ROTOR_IN_GROUND.notice(radius=model.rotor_diameter_m / 2))
    hours = HOURS_PER_YEAR * probability
    gross = float((hours * power).sum())
    return {
        "model_id": model_id,
        "gross_aep_kwh": gross,
        "capacity_factor_pct": float(capacity_factor_pct(gross, model.rated_power_kw)),
        "full_load_hours": gross / model.rated_power_kw,
        "air_density_kg_m3": density,
        "bins": [
            {"wind_speed_m_s": speed, "hours": time, "power_kw": kw, "energy_kwh": time * kw}
            for speed, time, kw in zip(weibull.SPEEDS_M_S, hours, power, strict=True)
        ],
    }
