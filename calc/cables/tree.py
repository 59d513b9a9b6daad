"""Checks that a study's lines are a tree of all its turbines, and walks it from the substation.

A notice's value `marked` lists the nodes that the page marks on the map.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from calc.errors import InputError, Message, Notice, listing
from calc.study.network import Line

MAX_ERRORS = 50

UNKNOWN_NODE = Message(
    "unknown_node",
    en="Line {start}–{end} goes to node {node}, which does not exist: 0 is the substation and the turbines "
    "are 1 to {count}. Correct the line or, if a turbine was removed, design the network again.",
    es="La línea {start}–{end} va al nudo {node}, que no existe: 0 es la subestación y los aerogeneradores "
    "van del 1 al {count}. Corrija la línea o, si quitó un aerogenerador, vuelva a diseñar la red.",
)
SAME_NODE = Message(
    "line_to_itself",
    en="The line goes from node {node} to itself. Give two different nodes.",
    es="La línea va del nudo {node} a sí mismo. Indique dos nudos distintos.",
)
LOOP = Message(
    "loop_of_lines",
    en="Line {start}–{end} closes a loop of normal lines through nodes {nodes}. "
    "Make one of them a reserve (reserve: true), or remove it.",
    es="La línea {start}–{end} cierra un bucle de líneas normales por los nudos {nodes}. "
    "Convierta una de ellas en línea de reserva (reserve: true) o quítela.",
)
NOT_CONNECTED = Message(
    "turbine_not_connected",
    en="No normal line connects these turbines to the substation: {turbines}. "
    "Add lines or, if the turbines are new, design the network again.",
    es="Ninguna línea normal conecta con la subestación estos aerogeneradores: {turbines}. "
    "Añada líneas o, si son nuevos, vuelva a diseñar la red.",
)


@dataclass(frozen=True)
class NetworkTree:
    """Lists by node; node 0 is the substation. The nodes at or below `n` are `order[first[n] : last[n]]`."""

    parent: list[int]
    feeding_line: list[int]
    """The index of the line upstream of each turbine."""
    order: list[int]
    first: list[int]
    last: list[int]

    def subtree_contains(self, root: int, node: int) -> bool:
        """Whether a node is `root` or lies below it."""
        return self.first[root] <= self.first[node] < self.last[root]

    def subtree(self, root: int) -> list[int]:
        return self.order[self.first[root] : self.last[root]]

    def path(self, one: int, other: int) -> list[int]:
        """The downstream nodes of the lines on the path from one node to another."""
        path_nodes = []
        for node, goal in ((one, other), (other, one)):
            while not self.subtree_contains(node, goal):
                path_nodes.append(node)
                node = self.parent[node]
        return path_nodes


def tree_of(lines: Sequence[Line], turbines: int) -> NetworkTree:
    """Raises an InputError that lists the errors, of the first kind found."""
    if errors := _node_errors(lines, turbines):
        raise InputError(*errors[:MAX_ERRORS])
    adjacency: list[list[tuple[int, int]]] = [[] for _ in range(turbines + 1)]
    for index, line in enumerate(lines):
        if not line.reserve:
            adjacency[line.start].append((line.end, index))
            adjacency[line.end].append((line.start, index))
    tree = _depth_first(adjacency)
    if len(tree.order) <= turbines:
        cut_off = sorted(set(range(turbines + 1)) - set(tree.order))
        errors.append(NOT_CONNECTED.notice(("network", "lines"), turbines=listing(cut_off), marked=cut_off))
    if errors := _loop_errors(lines, tree) + errors:
        raise InputError(*errors[:MAX_ERRORS])
    return tree


def _node_errors(lines: Sequence[Line], turbines: int) -> list[Notice]:
    errors = []
    for index, line in enumerate(lines):
        for key, node in (("from", line.start), ("to", line.end)):
            if node > turbines:
                path = ("network", "lines", index, key)
                ends = {"start": line.start, "end": line.end, "marked": [line.start + line.end - node]}
                errors.append(UNKNOWN_NODE.notice(path, node=node, count=turbines, **ends))
        if line.start == line.end:
            errors.append(SAME_NODE.notice(("network", "lines", index), node=line.start))
    return errors


def _depth_first(adjacency: list[list[tuple[int, int]]]) -> NetworkTree:
    """Depth first from the substation, without recursion: a feeder may be a thousand turbines long."""
    parent, feeding_line, first = [-1] * len(adjacency), [-1] * len(adjacency), [-1] * len(adjacency)
    order: list[int] = []
    stack = [0]
    while stack:
        node = stack.pop()
        first[node] = len(order)
        order.append(node)
        for child, index in adjacency[node]:
            if child and parent[child] < 0:
                parent[child], feeding_line[child] = node, index
                stack.append(child)
    last = [position + 1 for position in first]
    for node in order[:0:-1]:
        last[parent[node]] = max(last[parent[node]], last[node])
    return NetworkTree(parent, feeding_line, order, first, last)


def _loop_errors(lines: Sequence[Line], tree: NetworkTree) -> list[Notice]:
    """Each loop is blamed on its last line, which is likeliest to be the mistake."""
    used = set(tree.feeding_line)
    errors = []
    for index, chord in enumerate(lines):
        if not chord.reserve and index not in used and tree.first[chord.start] >= 0:
            path_nodes = tree.path(chord.start, chord.end)
            nodes = sorted({*path_nodes, *(tree.parent[node] for node in path_nodes)})
            last = max(index, *(tree.feeding_line[node] for node in path_nodes))
            ends = {"start": lines[last].start, "end": lines[last].end}
            errors.append(LOOP.notice(("network", "lines", last), nodes=listing(nodes), marked=nodes, **ends))
    return errors
