"""The ground under hubs and receivers, and the corrections for what lies between them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calc.arrays import Bools, Floats, floats
from calc.atlas.surface import surface_elevation
from calc.context import Context
from calc.geometry.frame import Frame
from calc.noise.propagation import ElevatedPoints
from calc.surroundings.ground import Ground, Profiles, fan_profiles, profiles

SCREENED_DB = -2.0
VALLEY_DB = 3.0
MAX_DISTANCE_M = 10_000.0
"""Our own choice: from further away a turbine is inaudible, and gets no correction."""

# Our own choices: the points of a profile up to a distance, and the least mean depth that makes a valley.
_SAMPLES = ((3_000.0, 100), (MAX_DISTANCE_M, 30))
_MIN_DEPTH_M = 1.0


def ground_at(context: Context, x: Floats, y: Floats) -> Floats:
    """The surface's elevation in metres, at places in the atlas's coordinates; NaN where it is unknown."""
    if context.atlas is None:
        return np.full(np.shape(x), np.nan)
    return surface_elevation(context.atlas, x, y)


def receivers_at(context: Context, frame: Frame, points_m: Floats, height_m: ArrayLike) -> ElevatedPoints:
    """Receivers above points [n, 2] of a frame."""
    x_m, y_m = points_m.T
    ground_m = ground_at(context, *frame.from_metres(x_m, y_m))
    return ElevatedPoints(x_m, y_m, ground_m, np.broadcast_to(floats(height_m), x_m.shape))


def _correction_db(found: Profiles, hub_m: ArrayLike, receiver_m: ArrayLike) -> Floats:
    """The terrain corrections of the IOA's guide of 2013, from profiles to the blade's tip.

    −2 dB where the ground hides the tip. Else +3 dB where the mean height of the hub's line of sight above
    the ground is at least 1.5 |h_s − h_r| / 2. Level ground meets that test for a hub under five times the
    receiver's height, so the ground must also be concave.
    """
    hub, receiver = floats(hub_m), floats(receiver_m)
    mean_height_m = (hub + receiver) / 2 - found.mean_rise_m
    is_valley = (mean_height_m >= 0.75 * np.abs(hub - receiver)) & (found.mean_rise_m <= -_MIN_DEPTH_M)
    return np.where(found.is_hidden, SCREENED_DB, np.where(is_valley, VALLEY_DB, 0.0))


def pair_corrections_db(
    ground: Ground, hubs: ElevatedPoints, tip_m: Floats, receivers: ElevatedPoints, coarseness: int = 1
) -> tuple[Floats, Bools]:
    """The correction [hub, receiver], and whether the ground is known between them."""
    feet, places = hubs.places_m, receivers.places_m
    distance_m = np.hypot(feet[:, :1] - places[:, 0], feet[:, 1:] - places[:, 1])
    corrections, is_known = np.zeros(distance_m.shape), np.ones(distance_m.shape, bool)
    nearest_m = -1.0
    for furthest_m, samples in _SAMPLES:
        hub, receiver = np.nonzero((distance_m > nearest_m) & (distance_m <= furthest_m))
        height_m = receivers.height_m[receiver]
        found = profiles(ground, feet[hub], places[receiver], tip_m[hub], height_m, samples // coarseness)
        corrections[hub, receiver] = _correction_db(found, hubs.height_m[hub], height_m)
        is_known[hub, receiver], nearest_m = found.is_known, furthest_m
    return corrections, is_known


def map_corrections(
    ground: Ground, hub: ElevatedPoints, tip_m: float, receivers: ElevatedPoints, cells: int
) -> NDArray[np.int8]:
    """The correction of one hub in whole dB, at the cells of a map of `cells` a side."""
    (centre_m,), receiver_m = hub.places_m, float(receivers.height_m[0])
    east = (receivers.x_m - centre_m[0]).astype(np.float32)
    north = (receivers.y_m - centre_m[1]).astype(np.float32)
    # Radii grow as squares: close together near the turbine, where its sound counts most.
    root = np.sqrt(np.sqrt(east * east + north * north))
    rays, steps = int(1.2 * cells), cells // 2
    reach = min(float(root.max()), MAX_DISTANCE_M**0.5)
    found = fan_profiles(ground, centre_m, tip_m, receiver_m, np.linspace(0, reach, steps + 1) ** 2, rays)
    corrections = _correction_db(found, hub.height_m[0], receiver_m).astype(np.int8)
    ray = ((np.arctan2(north, east) + np.pi) * (rays / (2 * np.pi))).astype(np.intp).clip(0, rays - 1)
    step = (root * (steps / reach) + 0.5).astype(np.intp).clip(0, steps)
    return np.asarray(corrections.take(ray * (steps + 1) + step))
