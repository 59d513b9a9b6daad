"""A layer as calc/surroundings/layers.py reads it: in small files that each cover one area."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely

from atlas_build.config.planning import Overlay
from atlas_build.edition.staging import StagedEdition
from atlas_build.geo.projection import Projection
from atlas_build.planning.distance import single_parts
from atlas_build.planning.role_fields import report_guesses, role_values
from atlas_build.planning.sources import Features, Geometries
from calc.arrays import Bools, Floats, Ints
from calc.surroundings.layers import AREA, LINE, POINT

# Our own choice: a file of about 400 kB, which the page parses in a few hundredths of a second.
_POINTS_A_FILE = 20_000
# A larger shape in a layer of turbines is a whole farm, not a tower's base.
_MAX_TOWER_BASE_M = 60
_SHAPES = {POINT: "points", LINE: "lines", AREA: "areas"}


def surroundings_entry(
    edition: StagedEdition,
    source: Overlay,
    title: Mapping[str, str],
    features: Features,
    projection: Projection,
) -> dict[str, Any]:
    """Write the layer's files, true to about a metre, and return its entry for the catalogue."""
    metre = 1 / projection.approximate_unit_m
    parts, feature = single_parts(features.geometries)
    parts = shapely.simplify(parts, metre)
    is_usable = _usable(source, parts, metre)
    for dimension in np.unique(shapely.get_dimensions(parts[~is_usable])):
        edition.warn(
            f"“{source.id}” has {_SHAPES[dimension]}, which cannot serve as {source.role}: left out."
        )
    values, origins = role_values(source, features.records)
    values = {key: [column[index] for index in feature] for key, column in values.items()}
    if source.role == "turbines" and is_usable.any():
        models = edition.turbines
        used = {key: [column[i] for i in np.flatnonzero(is_usable)] for key, column in values.items()}
        report_guesses(source.id, used, origins, int(is_usable.sum()), models, edition.warn)
    # What the role cannot use may still belong to an exclusion.
    values |= {} if is_usable.all() else {"unused": (~is_usable).tolist()}
    decimals = math.ceil(-math.log10(metre)) + 1
    boxes, files = shapely.bounds(parts), []
    groups = _groups(np.arange(len(parts)), boxes, shapely.get_num_coordinates(parts))
    for number, group in enumerate(groups):
        own = {key: [column[index] for index in group] for key, column in values.items()}
        content = json.dumps(_arrays(parts[group], decimals) | {"values": own}, separators=(",", ":"))
        path = edition.add_file(f"surroundings/{source.id}-{number}.json", content.encode())
        bounds = np.append(boxes[group, :2].min(axis=0), boxes[group, 2:].max(axis=0))
        files.append({"path": path, "bounds": bounds.round(decimals).tolist()})
    return {"id": source.id, "role": source.role, "title": dict(title), "files": files}


def _usable(source: Overlay, parts: Geometries, metre: float) -> Bools:
    if source.role == "turbines":
        return np.asarray(shapely.minimum_bounding_radius(parts) <= _MAX_TOWER_BASE_M / 2 * metre)
    if source.role == "roads":
        return np.asarray(shapely.get_dimensions(parts) != POINT)
    return np.ones(len(parts), dtype=bool)


def _groups(members: Ints, boxes: Floats, sizes: Ints) -> Iterator[Ints]:
    """Halve the features across their longer side until each group fits a file."""
    if len(members) == 1 or sizes[members].sum() <= _POINTS_A_FILE:
        yield members
        return
    centres = boxes[members, :2] + boxes[members, 2:]
    order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
    for half in np.array_split(members[order], 2):
        yield from _groups(half, boxes, sizes)


def _arrays(parts: Geometries, decimals: int) -> dict[str, Any]:
    dimensions = shapely.get_dimensions(parts)
    areas, others = np.flatnonzero(dimensions == AREA), np.flatnonzero(dimensions != AREA)
    rings, owner = shapely.get_rings(parts[areas], return_index=True)
    feature = np.concatenate([areas[owner], others])
    paths = np.concatenate([rings, parts[others]])[np.argsort(feature, kind="stable")]
    return {
        "xy": shapely.get_coordinates(paths).round(decimals).ravel().tolist(),
        "path_sizes": shapely.get_num_coordinates(paths).tolist(),
        "path_counts": np.bincount(feature).tolist(),
        "dimensions": dimensions.tolist(),
    }
