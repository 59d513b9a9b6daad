"""The places at which flicker is judged: the study's receivers, and the atlas's dwellings."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, floats
from calc.context import Context
from calc.errors import Message, Notice, excerpt
from calc.flicker.hours import hours_per_year
from calc.flicker.scene import Scene
from calc.geometry.frame import Frame
from calc.noise.receivers import MAX_PLAUSIBLE_DISTANCE_M, check_distances, name_of
from calc.noise.zones import check_points
from calc.study import Study
from calc.study.flicker import FlickerReceiver
from calc.surroundings.dwellings import Dwelling, dwellings_near, unlisted_dwellings

# Our own choices.
MAX_DWELLINGS = 500
_NOTABLE_HOURS = 10.0

SOME_DWELLINGS = Message(
    "flicker_dwellings_limited",
    en="Of the atlas's {count} dwellings within the shadows' reach, {checked} are checked: the most shaded, "
    "and others all round the farm. The map shows the rest.",
    es="De las {count} viviendas del atlas al alcance de las sombras se comprueban {checked}: las más "
    "afectadas y otras en torno al parque. El mapa muestra el resto.",
)

ZONE_SHADED = Message(
    "flicker_zone_shaded",
    en="The zone “{name}” gets up to {hours:.0f} h of flicker a year, but only receivers and dwellings are "
    "checked. Add its houses as receivers.",
    es="La zona «{name}» recibe hasta {hours:.0f} h de parpadeo al año, pero solo se comprueban receptores y "
    "viviendas. Añada sus casas como receptores.",
)


@dataclass(frozen=True)
class FlickerPlace:
    """It is judged at the worst of its points [n, 2]."""

    name: str
    points_m: Floats
    height_m: float
    atlas_id: str | None = None


def receivers_of(study: Study) -> tuple[FlickerReceiver, ...]:
    """The noise's receivers lend their places, but not the heights of their microphones."""
    lent = (FlickerReceiver(x=one.x, y=one.y, name=one.name) for one in study.noise.receivers)
    return study.flicker.receivers or tuple(lent)


def places_of(study: Study, frame: Frame, dwellings: list[Dwelling]) -> list[FlickerPlace]:
    receivers, height_m = receivers_of(study), study.flicker.receiver_height_m
    typed_m = frame.points_to_metres(floats([(one.x, one.y) for one in receivers]).reshape(-1, 2))
    places = [
        FlickerPlace(
            one.name or f"R{i + 1}", typed_m[i : i + 1], height_m if one.height_m is None else one.height_m
        )
        for i, one in enumerate(receivers)
    ]
    for atlas_id, name, points_m in unlisted_dwellings(dwellings, typed_m, frame):
        places.append(FlickerPlace(name, points_m, height_m, atlas_id))
    return places


def places_near(study: Study, context: Context, scene: Scene) -> tuple[list[FlickerPlace], list[Notice]]:
    farm = scene.farm

    def exposure(points: Floats) -> Floats:
        return hours_per_year(scene, farm.frame.points_to_metres(points), study.flicker.receiver_height_m)

    reach_m = float(scene.reach_m[: len(farm)].max())
    dwellings, count = dwellings_near(study, context, farm.x, farm.y, reach_m, MAX_DWELLINGS, exposure)
    notices = _coordinate_notices(study, context, scene)
    if count > len(dwellings):
        notices.append(SOME_DWELLINGS.notice(count=count, checked=len(dwellings)))
    for index, zone in enumerate(() if study.flicker.receivers else study.noise.zones):
        points_m = check_points(farm.frame.points_to_metres(zone.polygon))
        hours = hours_per_year(scene, points_m, study.flicker.receiver_height_m).max()
        if hours >= _NOTABLE_HOURS:
            notices.append(ZONE_SHADED.notice(name=excerpt(name_of(zone, index)), hours=hours))
    return places_of(study, farm.frame, dwellings), notices


def _coordinate_notices(study: Study, context: Context, scene: Scene) -> list[Notice]:
    """The noise's check for mistyped coordinates, as a place far away would pass any limit."""
    section = "flicker" if study.flicker.receivers else "noise"
    receivers, farm = receivers_of(study), scene.farm
    points_m = farm.frame.points_to_metres(floats([(one.x, one.y) for one in receivers]).reshape(-1, 2))
    if (np.hypot(*(points_m - scene.places_m[0]).T) <= MAX_PLAUSIBLE_DISTANCE_M).all():
        return []
    named = (
        ((section, "receivers", i, "X"), one.name or f"R{i + 1}", [(one.x, one.y)])
        for i, one in enumerate(receivers)
    )
    return check_distances(named, context, farm)
