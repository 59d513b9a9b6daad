"""The places at which noise is judged: the study's receivers and zones, and the atlas's dwellings."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, floats
from calc.context import Context
from calc.errors import Path
from calc.geometry.frame import Frame
from calc.noise import zones
from calc.noise.limits import NoiseLimits, allowed_at
from calc.noise.methods import Propagation, propagation_at
from calc.noise.propagation import ElevatedPoints
from calc.noise.receivers import name_of
from calc.noise.terrain import receivers_at
from calc.study.noise import Noise, Receptor
from calc.surroundings.dwellings import Dwelling, unlisted_dwellings


@dataclass(frozen=True)
class Place:
    """It is judged at the worst of its `points`. A zone has an `outline` in metres."""

    name: str
    path: Path
    points: ElevatedPoints
    limits: NoiseLimits
    propagation: Propagation
    outline: Floats | None = None
    atlas_id: str | None = None

    @property
    def is_zone(self) -> bool:
        return self.outline is not None


@dataclass(frozen=True)
class _Unplaced:
    receptor: Receptor
    name: str
    path: Path
    points_m: Floats
    outline: Floats | None = None
    atlas_id: str | None = None


def places_of(
    noise: Noise, dwellings: list[Dwelling], context: Context, frame: Frame, hubs_m: Floats | None = None
) -> list[Place]:
    """Receivers, then dwellings, then zones. A zone also has its nearest point to each of `hubs_m`."""
    if not (listed := list(_listed(noise, dwellings, frame, hubs_m))):
        return []
    # The ground under all of them is read at once.
    points = receivers_at(context, frame, np.vstack([one.points_m for one in listed]), 0)
    places, first = [], 0
    for one in listed:
        propagation = propagation_at(one.receptor, noise)
        height_m = noise.receiver_height_m if one.receptor.height_m is None else one.receptor.height_m
        own, first = points[first : first + len(one.points_m)], first + len(one.points_m)
        heights_m = np.full(len(own), max(height_m, propagation.min_height_m))
        raised = ElevatedPoints(own.x_m, own.y_m, own.ground_m, heights_m)
        limits = allowed_at(one.receptor, noise, one.path)
        places.append(Place(one.name, one.path, raised, limits, propagation, one.outline, one.atlas_id))
    return places


def _listed(
    noise: Noise, dwellings: list[Dwelling], frame: Frame, hubs_m: Floats | None
) -> Iterator[_Unplaced]:
    typed_m = frame.points_to_metres(floats([(one.x, one.y) for one in noise.receivers]).reshape(-1, 2))
    for index, receiver in enumerate(noise.receivers):
        path = ("noise", "receivers", index)
        yield _Unplaced(receiver, name_of(receiver, index), path, typed_m[index : index + 1])
    for atlas_id, name, points_m in unlisted_dwellings(dwellings, typed_m, frame):
        yield _Unplaced(Receptor(), name, ("surroundings",), points_m, atlas_id=atlas_id)
    for index, zone in enumerate(noise.zones):
        outline = frame.points_to_metres(zone.polygon)
        points_m = zones.check_points(outline)
        if hubs_m is not None:
            points_m = np.vstack([points_m, zones.nearest_points(outline, *hubs_m.T)])
        yield _Unplaced(zone, name_of(zone, index), ("noise", "zones", index), points_m, outline)
