"""Shortest paths round forbidden zones, by the visibility graph of Lozano-Pérez and Wesley (1979).

It holds in the plane, with no slopes. Margins and tolerances are our own choices.
"""

import functools
from collections.abc import Sequence

import numpy as np

from calc.arrays import Bools, Floats, floats
from calc.errors import Message
from calc.geometry.contours import simplify
from calc.geometry.plane import cross, inside, nearest_on_segments
from calc.geometry.segments import intersects, norm, segments_of

MAX_CORNERS = 1_500
MARGIN_M = 10.0
"""How far outside a zone's corner a route turns."""
_CACHE_SIZE = 512
_SIMPLIFY_TOLERANCE_M = 3.0
_ON_THE_EDGE_M = 0.05

TOO_DETAILED = Message(
    "zones_too_detailed",
    en="Routes would have to consider {found} corners of forbidden zones; the limit is {most}. "
    "Simplify the zones, or remove those far from the farm.",
    es="Los trazados tendrían que considerar {found} vértices de zonas prohibidas; el límite es {most}. "
    "Simplifique las zonas o quite las alejadas del parque.",
)


class VisibilityGraph:
    """Routes among zones: polygons (n, 2) in metres, which may overlap. With no path, a length is inf."""

    def __init__(self, zones: Sequence[Floats] = ()) -> None:
        self.zones = list(zones)
        self._edges_by_zone = [segments_of([np.vstack([zone, zone[:1]])]) for zone in zones]
        self.edges = np.concatenate([np.empty((0, 2, 2)), *self._edges_by_zone])
        self._boxes = np.array([(zone.min(axis=0), zone.max(axis=0)) for zone in zones]).reshape(-1, 2, 2)
        self._centres = self._boxes.mean(axis=1)
        self._radii_m = floats([norm(zone - self._centres[i]).max() + 1 for i, zone in enumerate(zones)])
        # A design asks about the same turbines again and again.
        self._visible_from = functools.lru_cache(_CACHE_SIZE)(self._visible_corners_m)
        self._shortest_paths = functools.lru_cache(_CACHE_SIZE)(self._bellman_ford)

    def is_forbidden(self, points: Floats) -> Bools:
        """Which points lie in a zone."""
        found = np.zeros(len(points), dtype=bool)
        low, high = self._boxes[:, 0], self._boxes[:, 1]
        in_box = ((points[:, None] >= low) & (points[:, None] <= high)).all(axis=-1)
        for index in np.flatnonzero(in_box.any(axis=0)):
            found |= inside(self.zones[index], *points.T)
        return found

    def nearest_free_points(self, points: Floats) -> Floats:
        """The points themselves, or for one in a zone or on its edge a near point outside."""
        found = points.copy()
        if self.zones:
            compass = np.radians(np.arange(0, 360, 10))
            ring = np.column_stack([np.sin(compass), np.cos(compass)])
            for index in np.flatnonzero(~self._is_free(points)):
                radius_m = 0.5
                while not (free := self._is_free(points[index] + radius_m * ring)).any():
                    radius_m *= 1.2
                found[index] += radius_m * ring[free.argmax()]
        return found

    def lengths(self, starts: Floats, ends: Floats) -> Floats:
        """The length in metres from each start to each end."""
        if not self.zones:
            return norm(starts[:, None] - ends)
        length_m = np.array([self._visible_m(start, ends) for start in starts]).reshape(len(starts), -1)
        hidden = np.isinf(length_m)
        if hidden.any() and len(self.corners):
            hidden_ends = np.flatnonzero(hidden.any(axis=0))
            last_leg_m = np.array([self._visible_from(*ends[end]) for end in hidden_ends])
            for start in np.flatnonzero(hidden.any(axis=1)):
                via_corner_m = (self.to_corners_m(starts[start]) + last_leg_m).min(axis=1)
                length_m[start, hidden_ends] = np.minimum(length_m[start, hidden_ends], via_corner_m)
        return length_m

    def route(self, start: Floats, end: Floats) -> Floats:
        """The shortest route, with both ends; straight where there is no path."""
        if not self.zones or np.isfinite(self._visible_m(start, end[None])[0]) or not len(self.corners):
            return np.array([start, end])
        distance_m, predecessor = self._shortest_paths(*start)
        total_m = distance_m + self._visible_from(*end)
        corner = int(total_m.argmin()) if np.isfinite(total_m.min()) else -1
        backwards = [end]
        while corner >= 0:
            backwards.append(self.corners[corner])
            corner = predecessor[corner]
        return np.array([start, *reversed(backwards)])

    def to_corners_m(self, start: Floats) -> Floats:
        """The length of the shortest path to each of `corners`."""
        return self._shortest_paths(*start)[0]

    @property
    def corners(self) -> Floats:
        """Where routes may turn: just outside the zones' convex corners."""
        return self._vertices[:, :2]

    @functools.cached_property
    def _vertices(self) -> Floats:
        """For each corner: x, y, its outward angle, and the angle by which the zone's outline turns there."""
        found = np.concatenate([np.empty((0, 4)), *(_offset_corners(zone) for zone in self.zones)])
        found = found[~self.is_forbidden(found[:, :2])]
        if len(found) > MAX_CORNERS:
            raise TOO_DETAILED.error(("site", "forbidden"), found=len(found), most=MAX_CORNERS)
        return floats(found)

    @functools.cached_property
    def _adjacency_m(self) -> Floats:
        """A shortest path is tangent to the zones at its bends, so other edges are not even tested."""
        length_m = np.full((len(self.corners),) * 2, np.inf)
        outward, turn = self._vertices[:, 2:].T
        for index, corner in enumerate(self.corners[:-1]):
            others = np.arange(index + 1, len(self.corners))
            vectors = self.corners[others] - corner
            heading = np.arctan2(vectors[:, 1], vectors[:, 0])
            tolerance = 4 * MARGIN_M / np.maximum(norm(vectors), 1e-9)
            is_tangent = [
                abs(np.cos(heading - outward[end])) <= np.sin(turn[end] / 2) + tolerance
                for end in (index, others)
            ]
            others = others[is_tangent[0] & is_tangent[1]]
            length_m[index, others] = self._visible_m(corner, self.corners[others])
        return floats(np.minimum(length_m, length_m.T))

    def _visible_corners_m(self, x_m: float, y_m: float) -> Floats:
        return self._visible_m(np.array([x_m, y_m]), self.corners)

    def _bellman_ford(self, x_m: float, y_m: float) -> tuple[Floats, list[int]]:
        """The length to each corner and its predecessor (−1 for the start), after Bellman (1958)."""
        distance_m = self._visible_from(x_m, y_m).copy()
        predecessor = np.full(len(distance_m), -1)
        updated = np.flatnonzero(np.isfinite(distance_m))
        while updated.size:
            tentative_m = distance_m[updated, None] + self._adjacency_m[updated]
            improved = np.flatnonzero(tentative_m.min(axis=0) < distance_m - 1e-6)
            predecessor[improved] = updated[tentative_m[:, improved].argmin(axis=0)]
            distance_m[improved] = tentative_m[:, improved].min(axis=0)
            updated = improved
        return distance_m, predecessor.tolist()

    def _visible_m(self, start: Floats, ends: Floats) -> Floats:
        """Straight lengths, infinite where a zone is in between.

        Only segments that enter a zone's bounding circle can cut its edges. Near zones go first.
        """
        vectors, to_centres = ends - start, self._centres - start
        length_m = norm(vectors)
        share = np.clip(vectors @ to_centres.T / np.maximum(length_m, 1e-9)[:, None] ** 2, 0, 1)
        may_intersect = norm(share[..., None] * vectors[:, None] - to_centres) <= self._radii_m
        for zone in sorted(np.flatnonzero(may_intersect.any(axis=0)), key=norm(to_centres).__getitem__):
            tried = np.flatnonzero(may_intersect[:, zone] & np.isfinite(length_m))
            length_m[tried[intersects(start, ends[tried], self._edges_by_zone[zone]).any(axis=1)]] = np.inf
        return length_m

    def _is_free(self, points: Floats) -> Bools:
        gap_m = nearest_on_segments(self.edges[:, 0], self.edges[:, 1], points)[1]
        return (gap_m > _ON_THE_EDGE_M) & ~self.is_forbidden(points)


def _offset_corners(zone: Floats) -> Floats:
    """A row of `_vertices` for each convex corner of the simplified zone; two if it turns over 120°."""
    ring = _simplified(zone)
    if cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum() < 0:
        ring = ring[::-1]
    arriving = ring - np.roll(ring, 1, axis=0)
    leaving = np.roll(arriving, -1, axis=0)
    turns = np.arctan2(cross(arriving, leaving), (arriving * leaving).sum(axis=1))
    outwards = np.arctan2(arriving[:, 1], arriving[:, 0]) - np.pi / 2
    vertices: list[Floats] = []
    for corner, outward, turn in zip(ring, outwards, turns, strict=True):
        if turn > 1e-6:
            angles = outward + turn * np.array([0.25, 0.75] if turn > np.radians(120) else [0.5])
            offset = corner + MARGIN_M * np.column_stack([np.cos(angles), np.sin(angles)])
            vertices.extend(np.column_stack([offset, angles, np.full(len(angles), turn)]))
    return np.array(vertices).reshape(-1, 4)


def _simplified(zone: Floats) -> Floats:
    """The zone without corners that hardly show. The tolerance is well within the margin."""
    ring = simplify(np.vstack([zone, zone[:1]]), _SIMPLIFY_TOLERANCE_M)[:-1]
    ring = ring if len(ring) > 2 else zone
    return ring[norm(ring - np.roll(ring, 1, axis=0)) > 0]
