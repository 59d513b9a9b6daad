"""A farm's access tracks: the minimum spanning tree from the main roads, round the forbidden zones."""

from collections.abc import Sequence

import numpy as np

from calc.arrays import Floats
from calc.cables.connection import extend_to_ends
from calc.geometry.complex_points import pairs_of, positions_of
from calc.geometry.segments import route_length_m
from calc.geometry.shapes import Polylines
from calc.geometry.spanning_tree import ROOT, minimum_spanning_tree
from calc.geometry.visibility_graph import VisibilityGraph

_MIN_LENGTH_M = 0.5


def tracks(xy: Floats, roads: Polylines | None, graph: VisibilityGraph) -> Sequence[Floats]:
    """A route for each track, all in metres. Where zones leave no way round, a track goes straight."""
    positions, exits = positions_of(xy), graph.nearest_free_points(xy)
    between_m = graph.lengths(exits, exits)
    straight_m = np.abs(positions[:, None] - positions)
    between_m = np.where(np.isfinite(between_m), between_m, straight_m.max() + straight_m)
    to_road = [] if roads is None else [_to_road(point, roads, graph) for point in xy]
    tree = minimum_spanning_tree(
        between_m, np.array([route_length_m(route) for route in to_road]) if to_road else None
    )
    routes = []
    for turbine, parent in enumerate(tree.parent):
        if parent != ROOT:
            routes.append(extend_to_ends(graph.route(exits[turbine], exits[parent]), xy[turbine], xy[parent]))
        elif to_road:
            routes.append(to_road[turbine])
    return [route for route in routes if route_length_m(route) > _MIN_LENGTH_M]


def _to_road(point: Floats, roads: Polylines, graph: VisibilityGraph) -> Floats:
    """The shortest path ends at the road's point that is nearest to the path's last turn."""
    route = _route(point, _nearest(point, roads), graph)
    if len(route) > 2:
        return min(
            [route, *(_route(point, _nearest(turn, roads), graph) for turn in route[1:-1])],
            key=route_length_m,
        )
    return route


def _nearest(point: Floats, roads: Polylines) -> Floats:
    return np.asarray(point + pairs_of(roads.offset(positions_of(point)))[0])


def _route(start: Floats, end: Floats, graph: VisibilityGraph) -> Floats:
    return extend_to_ends(graph.route(*graph.nearest_free_points(np.array([start, end]))), start, end)
