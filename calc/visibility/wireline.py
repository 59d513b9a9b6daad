"""The view from a place: the terrain and the turbines at their true angular size."""

import numpy as np

from calc.arrays import Bools, Floats, floats
from calc.atlas.surface import is_sea
from calc.context import Context
from calc.errors import Message, Notice, Text
from calc.farm.farm import Farm, farm_of
from calc.study import Study
from calc.surroundings.ground import Ground
from calc.visibility.panorama import PER_SLOPE, Panorama
from calc.visibility.results import WirelineResult, WirelineTurbine
from calc.visibility.sight import (
    NO_TERRAIN,
    TERRAIN_GAPS,
    azimuths_deg,
    ground_between,
    narrowest_arc,
    sight_lines,
    views_from,
)

HERE = Text("this place", "este lugar")
NEAR_GROUND = Message(
    "visibility_near_ground",
    en="Only the slope right beside this spot hides {count} of the turbines. The terrain has one height for "
    "every {cell:.0f} m, so they may show from here, or from an upper floor.",
    es="Solo la ladera inmediata a este punto oculta {count} de los aerogeneradores. El relieve tiene una "
    "cota cada {cell:.0f} m, así que podrían verse desde aquí o desde un piso alto.",
)

# Our own choices, for a picture that reads on a phone.
_MIN_WIDTH_DEG = 20.0
_WIDTH_IN_TURBINES = 14
_USUAL_WIDTH_DEG = 60.0
_MAX_Y = 150.0
_COLUMNS = 480
_BACKGROUND_M = 20_000.0
# The horizon in front of a turbine is taken at these offsets from its tower, in rotor radii.
_ACROSS_ROTOR = np.linspace(-1, 1, 7)


def wireline(
    study: Study, context: Context, x: float, y: float, height_m: float | None = None
) -> WirelineResult:
    """Towards the farm, and wide enough for all of it. Each rotor faces the viewer with one blade upright."""
    farm = farm_of(study, context)
    eye_m = study.visibility.eye_height_m if height_m is None else height_m
    place_m = farm.frame.points_to_metres([x, y])
    near = ground_between(context, farm, place_m[None])
    far = ground_between(context, farm, farm.points_m, _BACKGROUND_M)
    (view,) = views_from(near, farm, place_m[None], floats([eye_m]))
    distance_m = np.hypot(*(farm.points_m - place_m).T)
    half_width_deg = np.degrees(np.arctan2(farm.diameter_m / 2, distance_m))
    azimuth_deg, span_deg = narrowest_arc(azimuths_deg(place_m, farm), half_width_deg)
    turbines = _turbines(near, farm, place_m, eye_m, azimuth_deg)
    tallest = min(max(one["hub"] + one["radius"] - one["foot"] for one in turbines), _MAX_Y)
    fitting_deg = np.clip(_WIDTH_IN_TURBINES * tallest, _MIN_WIDTH_DEG, _USUAL_WIDTH_DEG)
    width_deg = float(min(5 * np.ceil(max(1.2 * span_deg, 1.5 * tallest, fitting_deg) / 5), 360))

    def at_sea(x_m: Floats, y_m: Floats) -> Bools:
        if context.atlas is None:
            return np.zeros(len(x_m), bool)
        return is_sea(context.atlas, *farm.frame.from_metres(x_m, y_m))

    columns = _COLUMNS * (2 if width_deg > 2 * _USUAL_WIDTH_DEG else 1)
    x_deg = np.linspace(-width_deg / 2, width_deg / 2, columns)
    panorama = Panorama([near, far], at_sea, place_m, eye_m, azimuth_deg, x_deg)
    top, bottom = _frame(turbines, panorama.skyline[:, 1], width_deg)
    rows = min(round(columns * (top - bottom) / width_deg), _COLUMNS)
    notices: list[Notice] = list(farm.notices)
    if not view["terrain_known"]:
        notices.append(NO_TERRAIN.notice() if near is None else TERRAIN_GAPS.notice(names=HERE))
    elif near is not None:
        (hidden_m,) = sight_lines(near, place_m[None], floats([eye_m]), farm.points_m).hidden_afar_m
        if count := int((hidden_m < farm.hub_height_m + farm.diameter_m / 2).sum()) - view["tips_visible"]:
            notices.append(NEAR_GROUND.notice(count=count, cell=near.cell_m))
    return {
        "view": view,
        "bearing_deg": (azimuth_deg - farm.frame.true_north_deg) % 360,
        "width_deg": width_deg,
        "top": top,
        "bottom": bottom,
        "eye_height_m": eye_m,
        "columns": columns,
        "pixels": panorama.pixels(top, bottom, rows).tobytes(),
        "skyline": panorama.skyline.round(3),
        "ridges": [line.round(3) for line in panorama.ridges()],
        "turbines": turbines,
        "warnings": notices,
    }


def _turbines(
    ground: Ground | None, farm: Farm, place_m: Floats, eye_m: float, middle_deg: float
) -> list[WirelineTurbine]:
    azimuth_deg, radius_m = azimuths_deg(place_m, farm), farm.diameter_m / 2
    rightward = np.column_stack([np.cos(np.radians(azimuth_deg)), -np.sin(np.radians(azimuth_deg))])
    across_m = farm.points_m[:, None] + (radius_m[:, None] * _ACROSS_ROTOR)[..., None] * rightward[:, None]
    lines = sight_lines(ground, place_m[None], floats([eye_m]), across_m.reshape(-1, 2))
    distance_m, foot_m, hidden_m = (
        values.reshape(len(farm), -1) for values in (lines.distance_m, lines.foot_m, lines.hidden_m)
    )
    horizon, tower = PER_SLOPE * (foot_m + hidden_m) / distance_m, len(_ACROSS_ROTOR) // 2
    distance_m, foot_m, hidden_m = distance_m[:, tower], foot_m[:, tower], hidden_m[:, tower]
    x, scale = (azimuth_deg - middle_deg + 180) % 360 - 180, PER_SLOPE / distance_m
    return [
        {
            "code": farm.codes[i],
            "bearing_deg": (azimuth_deg[i] - farm.frame.true_north_deg) % 360,
            "distance_m": distance_m[i],
            "x": x[i],
            "foot": scale[i] * foot_m[i],
            "hub": scale[i] * (foot_m[i] + farm.hub_height_m[i]),
            "radius": scale[i] * radius_m[i],
            "horizon": np.column_stack([x[i] + scale[i] * radius_m[i] * _ACROSS_ROTOR, horizon[i]]),
            "tip_visible": bool(hidden_m[i] < farm.hub_height_m[i] + radius_m[i]),
            "hub_visible": bool(hidden_m[i] < farm.hub_height_m[i]),
        }
        for i in np.argsort(-distance_m, kind="stable")
    ]


def _frame(turbines: list[WirelineTurbine], skyline: Floats, width_deg: float) -> tuple[float, float]:
    """The picture's top and bottom: every turbine, hidden or not, and the skyline where it is near them."""
    unit = min(width_deg, 2 * _USUAL_WIDTH_DEG)
    tips = max(one["hub"] + one["radius"] for one in turbines)
    feet = min(one["foot"] for one in turbines)
    seen_from = max(tips, float(np.median(skyline)))
    high = min(max(tips, min(float(skyline.max()), seen_from + 0.25 * unit)), _MAX_Y)
    low = float(np.clip(min(feet, float(skyline.min())), max(high - 1.2 * unit, -_MAX_Y), high))
    spare = max(0.5 * unit - (high - low), 0.2 * unit)
    return high + 0.6 * spare, low - 0.4 * spare
