"""What casts the shadows: the rotors of a farm and of its neighbours, under one sky and on one ground."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.context import Context
from calc.errors import Message, Notice
from calc.farm.farm import Farm, farm_of
from calc.flicker.discs import Discs
from calc.flicker.horizon import HORIZON_M
from calc.flicker.sky import Sky, sky_at
from calc.geometry.frame import Frame
from calc.study import Study
from calc.study.flicker import Flicker
from calc.surroundings.ground import Ground, elevation_at, ground_around
from calc.surroundings.neighbours import neighbours_of

REACH_DIAMETERS = 15
"""A blade as deep as a 45th of the diameter covers a fifth of the sun from about this far."""

# Our own choice: the reach of a rotor of 200 m.
_NEIGHBOURS_REACH_M = 3_000.0

NO_LATITUDE = Message(
    "flicker_no_latitude",
    en="The sun's path needs the farm's place on Earth. Name a built atlas with --atlas, or give "
    "latitude_deg and longitude_deg under “flicker”.",
    es="La trayectoria del sol depende del lugar del parque. Indique un atlas con --atlas, o escriba "
    "latitude_deg y longitude_deg en «flicker».",
)
LATITUDE_UNUSED = Message(
    "flicker_latitude_unused",
    en="The atlas puts the farm at latitude {latitude:.2f}° and longitude {longitude:.2f}°, so the typed "
    "ones are not used.",
    es="El atlas sitúa el parque en la latitud {latitude:.2f}° y la longitud {longitude:.2f}°, así que no se "
    "usan las indicadas.",
)


@dataclass(frozen=True)
class Scene:
    """Arrays by rotor, those of the first of `farms` first. `foot_m` is the elevation, NaN where unknown."""

    farms: tuple[Farm, ...]
    codes: tuple[str, ...]
    places_m: Floats
    foot_m: Floats
    hub_height_m: Floats
    radius_m: Floats
    reach_m: Floats
    sky: Sky
    ground: Ground | None
    notices: tuple[Notice, ...]

    @property
    def farm(self) -> Farm:
        return self.farms[0]

    def discs(self, rotor: Ints, places_m: Floats, ground_m: Floats, height_m: Floats | float) -> Discs:
        """Each rotor from its place. Where either elevation is unknown, the two count as level."""
        rise_m = np.nan_to_num(self.foot_m[rotor] - ground_m) + self.hub_height_m[rotor] - height_m
        parts = (*(self.places_m[rotor] - places_m).T, rise_m, self.radius_m[rotor])
        return Discs(*(part.astype(np.float32) for part in parts))


def reach_of(flicker: Flicker, diameter_m: Floats) -> Floats:
    return np.full(len(diameter_m), flicker.max_distance_m or REACH_DIAMETERS * diameter_m)


def scene_of(study: Study, context: Context) -> Scene:
    farm = farm_of(study, context)
    reach_m = float(reach_of(study.flicker, farm.diameter_m).max())
    # From further away, a turbine shades no place that the farm does.
    radius_m = reach_m + (study.flicker.max_distance_m or _NEIGHBOURS_REACH_M)
    neighbours = neighbours_of(study, context, farm.x, farm.y, farm.frame, radius_m=radius_m)
    sky, notices = sky_over(study.flicker, context, farm.frame, farm.x.mean(), farm.y.mean())
    own_m, margin_m = farm.points_m, reach_m + HORIZON_M
    low_m, high_m = own_m.min(axis=0) - margin_m, own_m.max(axis=0) + margin_m
    ground = ground_around(context.atlas, farm.frame, low_m, high_m)
    farms = (farm, neighbours) if neighbours else (farm,)
    places_m = np.vstack([farm.points_m for farm in farms])
    diameter_m = np.concatenate([farm.diameter_m for farm in farms])
    return Scene(
        farms,
        tuple(code for farm in farms for code in farm.codes),
        places_m,
        elevation_at(ground, *places_m.T),
        np.concatenate([farm.hub_height_m for farm in farms]),
        diameter_m / 2,
        reach_of(study.flicker, diameter_m),
        sky,
        ground,
        (*(notice for farm in farms for notice in farm.notices), *notices),
    )


def sky_over(
    flicker: Flicker, context: Context, frame: Frame, x: float, y: float
) -> tuple[Sky, list[Notice]]:
    """Angles are rounded to 0.01°, so that a small move of a turbine finds its sky already made."""
    notices = []
    if found := context.atlas and context.atlas.lonlat(x, y):
        longitude, latitude = found
        if flicker.latitude_deg is not None and abs(flicker.latitude_deg - latitude) > 1:
            path = ("flicker", "latitude_deg")
            notices.append(LATITUDE_UNUSED.notice(path, latitude=latitude, longitude=longitude))
    elif flicker.latitude_deg is None or flicker.longitude_deg is None:
        raise NO_LATITUDE.error(
            ("flicker", "latitude_deg" if flicker.latitude_deg is None else "longitude_deg")
        )
    else:
        longitude, latitude = flicker.longitude_deg, flicker.latitude_deg
    offset_h = round(longitude / 15) if flicker.utc_offset_h is None else flicker.utc_offset_h
    return sky_at(round(latitude, 2), round(longitude, 2), round(frame.true_north_deg, 2), offset_h), notices
