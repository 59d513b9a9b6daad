"""Where a turbine may stand: inside the boundary, outside forbidden zones, back from the roads."""

from collections.abc import Iterator, Sequence

import numpy as np

from calc.arrays import Floats, Ints
from calc.layout.places import Places
from calc.layout.shapes import Circle, Lines, Polygon

# Kept from every border and added to the spacing, so that rounding to centimetres breaks no limit.
CLEARANCE_M = 0.02


class Ground:
    """The limits that depend on one turbine's place alone."""

    def __init__(
        self,
        boundary: Polygon | Circle,
        forbidden: Sequence[Polygon] = (),
        roads: Lines | None = None,
        road_setback_m: float = 0.0,
    ) -> None:
        self.boundary = boundary
        self.forbidden = forbidden
        self.roads = roads
        self.road_setback_m = road_setback_m
        self._low = np.array([zone.low for zone in forbidden], dtype=complex)
        self._high = np.array([zone.high for zone in forbidden], dtype=complex)

    def trespass(self, places: Places, margin_m: float = CLEARANCE_M) -> Floats:
        """How many metres each place is beyond the limits; 0 where it is allowed."""
        total = np.zeros(len(places))
        for which, beyond_m, _ in self.breaches(places, margin_m):
            total[which] += beyond_m
        return total

    def pull_in(self, places: Places, margin_m: float = 2 * CLEARANCE_M) -> Places:
        """Each place moved across the borders that it is beyond. Some may still trespass."""
        places = places.copy()
        for _ in range(3):
            for which, beyond_m, way_out in self.breaches(places, margin_m):
                places[which] += beyond_m * way_out
        return places

    def breaches(self, places: Places, margin_m: float) -> Iterator[tuple[Ints, Floats, Places]]:
        """For each border: the places beyond it, by how many metres, and the unit step back."""
        everything = np.arange(len(places))
        depth_m, inward = self.boundary.depth(places)
        yield everything, np.maximum(margin_m - depth_m, 0.0), inward
        for zone, near in self._zones_near(places, margin_m):
            depth_m, inward = zone.depth(places[near])
            yield near, np.maximum(margin_m + depth_m, 0.0), -inward
        if self.roads is not None and self.road_setback_m > 0:
            offset = self.roads.offset(places)
            distance_m = np.abs(offset)
            beyond_m = np.maximum(self.road_setback_m + margin_m - distance_m, 0.0)
            yield everything, beyond_m, -offset / np.maximum(distance_m, 1e-12)

    def _zones_near(self, places: Places, margin_m: float) -> Iterator[tuple[Polygon, Ints]]:
        if not self.forbidden:
            return
        above, below = places - self._low[:, None], self._high[:, None] - places
        room = np.minimum(np.minimum(above.real, above.imag), np.minimum(below.real, below.imag))
        in_box = room > -margin_m
        for zone in np.flatnonzero(in_box.any(axis=1)):
            yield self.forbidden[zone], np.flatnonzero(in_box[zone])
