"""The `exclusions` and `overlays` of a first atlas.yml or model file."""

import re
from collections.abc import Collection

from atlas_build.config.planning import MAX_LAYERS
from atlas_build.geo.grid import GridGeometry, box_grid
from atlas_build.geo.projection import CUSTOM_ID, Projection
from atlas_build.readers.names import folded
from atlas_build.scaffold.planning_layers import PlanningLayer
from atlas_build.scaffold.yaml_lines import YamlLines, inline_mapping


def add_planning(
    out: YamlLines, layers: list[PlanningLayer], boxes: Collection[GridGeometry], crs: Projection | None
) -> None:
    """Write the layers that lie near the boxes of the wind."""
    entries: dict[str, list[str]] = {"exclusions": [], "overlays": []}
    ids: list[str] = []
    for layer in layers:
        kind, own_crs = layer.kind, layer.projection or crs
        section = entries["exclusions" if kind and kind.buffer_m is not None else "overlays"]
        box = own_crs.box_in(layer.bounds, crs) if crs and own_crs and layer.bounds else None
        label = layer.path + f", layer {layer.layer}" * bool(layer.layer)
        is_local = box and box[2] - box[0] < 100 * max(one.dx for one in boxes)  # a vast box is unreliable
        if box and is_local and not any(box_grid(box).overlaps(one) for one in boxes):
            out.unused.append(
                (label, "it lies away from the wind." + " It states no CRS." * (not layer.projection))
            )
        elif len(section) == MAX_LAYERS:
            out.unused.append((label, f"an atlas takes {MAX_LAYERS} such layers."))
        else:
            section.append(f"- {inline_mapping(_layer_keys(layer, crs, ids))}")
    for key, lines in entries.items():
        if lines:
            out.add("")
            if key == "exclusions":
                out.add_todo(
                    "The exclusions go by the files' names: check them, and set `buffer_m` by your rules."
                )
            out.add(f"{key}:", *lines)


def _layer_keys(layer: PlanningLayer, crs: Projection | None, ids: list[str]) -> dict[str, object]:
    kind = layer.kind
    stem = (
        kind.id
        if kind
        else re.sub(r"[^a-z0-9]+", "_", folded(layer.name)).strip("_0123456789")[:34] or "layer"
    )
    own_id = f"{stem}_{len(ids) + 1}" if stem in ids or stem == "null" else stem
    ids.append(own_id)
    name = layer.name.replace("_", " ")
    suffix = f" ({name})" * (own_id != stem)
    return {
        "id": own_id,
        "title": {"es": kind.title[1] + suffix, "en": kind.title[0] + suffix} if kind else name,
        "path": layer.path,
        "layer": layer.layer,
        "crs": crs.id if crs and not layer.projection and crs.id != CUSTOM_ID else None,
        "values": layer.values or None,
        "buffer_m": (kind and kind.buffer_m) or None,
        "role": kind and kind.role,
    }
