"""The names of receivers and zones, and the checks on where they lie."""

from collections.abc import Iterable, Sequence

import numpy as np

from calc.arrays import Floats, floats
from calc.context import Context
from calc.errors import Message, Notice, Path, Text, excerpt
from calc.farm.farm import Farm
from calc.files.coordinates import other_readings
from calc.study.noise import Noise, Receptor, Zone

MAX_PLAUSIBLE_DISTANCE_M = 50_000
"""Our own choice: a place further from the farm probably has wrong coordinates."""

NamedPoints = tuple[Path, str, Sequence[tuple[float, float]]]

MISPLACED = Message(
    "listener_misplaced",
    en="“{name}” is {distance:.0f} km from the farm, but near it when its coordinates are read {how}. "
    "If so, X {x} and Y {y} should be X {new_x} and Y {new_y}.",
    es="«{name}» está a {distance:.0f} km del parque, pero cerca si sus coordenadas se leen {how}. "
    "En tal caso, X {x} e Y {y} deberían ser X {new_x} e Y {new_y}.",
)
FAR_AWAY = Message(
    "listener_far_away",
    en="“{name}” is {distance:.0f} km from the farm. Check its coordinates.",
    es="«{name}» está a {distance:.0f} km del parque. Revise sus coordenadas.",
)


def name_of(receptor: Receptor, index: int) -> str:
    """Its name, else R1, R2… for receivers and Z1, Z2… for zones."""
    return receptor.name or f"{'Z' if isinstance(receptor, Zone) else 'R'}{index + 1}"


def check_places(noise: Noise, context: Context, farm: Farm) -> list[Notice]:
    """Refuse coordinates that were evidently mistyped, as a place so far away would pass any limit."""
    places: list[NamedPoints] = [
        *(
            (("noise", "receivers", i, "X"), name_of(r, i), [(r.x, r.y)])
            for i, r in enumerate(noise.receivers)
        ),
        *((("noise", "zones", i, "polygon"), name_of(z, i), z.polygon) for i, z in enumerate(noise.zones)),
    ]
    return check_distances(places, context, farm)


def check_distances(places: Iterable[NamedPoints], context: Context, farm: Farm) -> list[Notice]:
    notices = []
    for path, name, listed in places:
        points = floats(listed)
        if (distance_m := _distance_m(points, farm)) > MAX_PLAUSIBLE_DISTANCE_M:
            facts = {"name": excerpt(name), "distance": distance_m / 1000}
            if found := _nearer_reading(points, context, farm):
                (x, y), ((new_x, new_y), how) = points[0], found
                raise MISPLACED.error(path, **facts, how=how, x=x, y=y, new_x=new_x, new_y=new_y)
            notices.append(FAR_AWAY.notice(path, **facts))
    return notices


def _nearer_reading(points: Floats, context: Context, farm: Farm) -> tuple[Floats, Text] | None:
    grouped = np.where(np.abs(points) < 10_000, np.round(points * 1000), points)
    for reading, how in other_readings(points, grouped, context):
        if _distance_m(reading, farm) <= MAX_PLAUSIBLE_DISTANCE_M:
            return reading[0].round(1 if farm.frame.metres_per_y < 1000 else 6), how
    return None


def _distance_m(points: Floats, farm: Farm) -> float:
    """Between the boxes round the points and round the farm."""
    points_m, positions = farm.frame.points_to_metres(points), farm.points_m
    gap = np.maximum(
        points_m.min(axis=0) - positions.max(axis=0), positions.min(axis=0) - points_m.max(axis=0)
    )
    return float(np.hypot(*np.maximum(gap, 0)))
