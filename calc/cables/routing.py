"""Sequential routing: each cable takes the shortest path that crosses no zone and no earlier cable.

The clearances and limits are our own choices. They keep routes apart on the map, and are no building rule.
"""

import math
from collections import defaultdict

import numpy as np

from calc.arrays import Bools, Floats
from calc.geometry.plane import nearest_on_segments
from calc.geometry.segments import intersects, norm, passes_near, route_length_m, segments_of
from calc.geometry.visibility_graph import VisibilityGraph

TURBINE_CLEARANCE_M = 2.0
_TURBINE_OFFSETS_M = (12.0, 5.0)
"""How far from a turbine a cable may bend to pass it."""
_CABLE_GAP_M = 0.5
_BEND_CLEARANCE_M = 0.01
_MIN_DETOUR_TO_RETRY_M = 50.0
_UNROUTABLE_M = 1e9
_DETOUR_LIMITS = (0.004, 0.02, 0.08, 0.3, 1.0, 4.0, 1_000.0)
"""A path is sought within ever wider ellipses, each this share longer than the direct route."""


class CableRouter:
    """The obstacles so far: zones, nodes (turbines and substations) and the cables already routed."""

    def __init__(self, nodes: Floats, graph: VisibilityGraph) -> None:
        self._graph = graph
        self._nodes = {(x, y) for x, y in nodes.tolist()}
        self._obstacles = graph.edges
        self._keep_out_points = nodes
        self._clearance_m = np.full(len(nodes), TURBINE_CLEARANCE_M)
        self._bearings: dict[tuple[float, float], list[float]] = defaultdict(
            list, {n: [] for n in self._nodes}
        )
        self._waypoints_at: dict[tuple[float, float], list[tuple[float, float]]] = {}

    def is_clear(self, route: Floats) -> bool:
        bends = route[1:-1]
        if len(bends) and not self._is_off_obstacles(bends, self._obstacles).all():
            return False
        return not any(
            intersects(start, end[None], self._obstacles).any()
            or passes_near(start, end[None], self._keep_out_points, self._clearance_m).any()
            for start, end in segments_of([route])
        )

    def add_route(self, route: Floats) -> None:
        segments = segments_of([route])
        self._obstacles = np.concatenate([self._obstacles, segments])
        self._keep_out_points = np.concatenate([self._keep_out_points, route[1:-1]])
        self._clearance_m = np.append(self._clearance_m, [_BEND_CLEARANCE_M] * (len(route) - 2))
        for (x1, y1), (x2, y2) in segments.tolist():
            self._bearings[x1, y1].append(math.atan2(y2 - y1, x2 - x1))
            self._bearings[x2, y2].append(math.atan2(y1 - y2, x1 - x2))
            self._waypoints_at.pop((x1, y1), None)
            self._waypoints_at.pop((x2, y2), None)

    def find_route(self, direct: Floats, max_detour: float = math.inf) -> Floats | None:
        """The shortest clear route between the ends of a direct one, if at most this share longer."""
        if self.is_clear(direct):
            return direct
        start, end = direct[0], direct[-1]
        waypoints = self._waypoints()
        via_waypoint_m = norm(waypoints - start) + norm(waypoints - end)
        for detour in (detour for detour in _DETOUR_LIMITS if detour <= max_detour):
            max_length_m = route_length_m(direct) * (1 + detour) + 2 * _TURBINE_OFFSETS_M[0]
            route = self._a_star(start, end, waypoints[via_waypoint_m <= max_length_m], max_length_m)
            if route is not None:
                return route
        return None

    def _a_star(self, start: Floats, end: Floats, waypoints: Floats, max_length_m: float) -> Floats | None:
        """The A* search of Hart and others (1968) over the waypoints, within the ellipse of this length.

        The heuristic is the straight distance, which never overestimates.
        """
        via_obstacle_m = (norm(self._obstacles - start) + norm(self._obstacles - end)).sum(axis=1) / 2
        obstacle_m = norm(self._obstacles[:, 1] - self._obstacles[:, 0])
        obstacles = self._obstacles[via_obstacle_m - obstacle_m <= max_length_m]
        near = (
            norm(self._keep_out_points - start) + norm(self._keep_out_points - end)
            <= max_length_m + 2 * TURBINE_CLEARANCE_M
        )
        keep_out_points, clearance_m = self._keep_out_points[near], self._clearance_m[near]
        points = np.vstack([start, waypoints[self._is_off_obstacles(waypoints, obstacles)], end])
        heuristic_m, cost_m = norm(points - end), np.full(len(points), np.inf)
        predecessor, is_open = np.zeros(len(points), dtype=np.intp), np.zeros(len(points), dtype=bool)
        cost_m[0], is_open[0] = 0, True
        while is_open.any():
            current = int(np.where(is_open, cost_m + heuristic_m, np.inf).argmin())
            if current == len(points) - 1:
                return _trace_back(points, predecessor.tolist())
            is_open[current] = False
            # Each bend counts a little.
            tentative_m = cost_m[current] + norm(points - points[current]) + _CABLE_GAP_M
            candidates = np.flatnonzero(
                (tentative_m < cost_m) & (tentative_m + heuristic_m <= min(max_length_m, cost_m[-1]))
            )
            candidates = candidates[~intersects(points[current], points[candidates], obstacles).any(axis=1)]
            candidates = candidates[
                ~passes_near(points[current], points[candidates], keep_out_points, clearance_m).any(axis=1)
            ]
            cost_m[candidates] = tentative_m[candidates]
            predecessor[candidates], is_open[candidates] = current, True
        return None

    def _waypoints(self) -> Floats:
        for point, bearings in self._bearings.items():
            if point not in self._waypoints_at:
                self._waypoints_at[point] = _waypoints_around(point, bearings, is_node=point in self._nodes)
        beside = [waypoint for point in sorted(self._waypoints_at) for waypoint in self._waypoints_at[point]]
        return np.vstack([np.reshape(beside, (-1, 2)), self._graph.corners])

    @staticmethod
    def _is_off_obstacles(points: Floats, obstacles: Floats) -> Bools:
        if not len(obstacles) or not len(points):
            return np.ones(len(points), dtype=bool)
        return nearest_on_segments(obstacles[:, 0], obstacles[:, 1], points)[1] > _CABLE_GAP_M / 2


def _waypoints_around(
    point: tuple[float, float], bearings: list[float], is_node: bool
) -> list[tuple[float, float]]:
    """Where a later cable may turn: in the wide angles between a node's cables, and beside a bend."""
    ordered = sorted(bearings) or [0.0]
    angles = []
    for first, second in zip(ordered, [*ordered[1:], ordered[0] + 2 * math.pi], strict=True):
        width = second - first
        if width > 1.5 * math.pi:
            angles += [first + width / 3, first + 2 * width / 3]
        elif width > 0.9 * math.pi or not is_node:
            angles.append(first + width / 2)
    radii_m = _TURBINE_OFFSETS_M if is_node else (_CABLE_GAP_M,)
    return [
        (point[0] + r * math.cos(angle), point[1] + r * math.sin(angle)) for angle in angles for r in radii_m
    ]


def _trace_back(points: Floats, predecessor: list[int]) -> Floats:
    backwards = [len(points) - 1]
    while backwards[-1]:
        backwards.append(predecessor[backwards[-1]])
    return points[backwards[::-1]]


def route_all(
    nodes: Floats, direct: list[Floats], graph: VisibilityGraph, first_movable: int, retries: int
) -> tuple[list[Floats], list[int]]:
    """Clear routes in place of the direct ones, and the indices of those for which there was none.

    An early cable may close the gap that a later one needed. So, by rip-up and reroute, the cable with the
    longest detour moves up to the index `first_movable` and all are routed again. The shortest try is kept.
    """
    order = list(range(len(direct)))
    routes, detour_m = _route_in_order(nodes, direct, order, graph)
    best = routes, detour_m
    promoted: set[int] = set()
    for _ in range(retries):
        detoured = [
            index for index in order if detour_m[index] > _MIN_DETOUR_TO_RETRY_M and index not in promoted
        ]
        if not detoured:
            break
        worst = max(detoured, key=detour_m.__getitem__)
        promoted.add(worst)
        front = min(first_movable, order.index(worst))
        order.remove(worst)
        order.insert(front, worst)
        routes, detour_m = _route_in_order(nodes, direct, order, graph)
        if sum(detour_m) < sum(best[1]):
            best = routes, detour_m
    return best[0], [index for index, extra in enumerate(best[1]) if extra == _UNROUTABLE_M]


def _route_in_order(
    nodes: Floats, direct: list[Floats], order: list[int], graph: VisibilityGraph
) -> tuple[list[Floats], list[float]]:
    router = CableRouter(nodes, graph)
    routes, detour_m = direct.copy(), [_UNROUTABLE_M] * len(direct)
    for index in order:
        route = router.find_route(direct[index])
        if route is not None:
            routes[index], detour_m[index] = route, route_length_m(route) - route_length_m(direct[index])
        router.add_route(routes[index])
    return routes, detour_m
