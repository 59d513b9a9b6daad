"""The constraint layers and overlays of atlas.yml: read, checked, and published for the map."""

import math
from dataclasses import dataclass
from typing import Any

import shapely

from atlas_build.config.planning import Exclusion, Overlay, titles
from atlas_build.edition.staging import StagedEdition
from atlas_build.geo.grid import Bounds
from atlas_build.geo.projection import Projection
from atlas_build.jobs.job import Job
from atlas_build.planning.constraints import Constraint, build_distances
from atlas_build.planning.coverage import coverage_warnings
from atlas_build.planning.distance import geometry_kind
from atlas_build.planning.overlays import publish_overlay
from atlas_build.planning.sources import ClipExtent, Features, read_layer
from atlas_build.planning.stored import StoredRaster
from atlas_build.planning.surroundings import surroundings_entry

_COLOURS = ("#2e9e4f", "#d1495b", "#8d6e63", "#9c4dcc", "#1565c0", "#ef6c00", "#00838f", "#c2185b")
_MAX_ATTRIBUTES = 30
_OVERLAY_MARGIN_M = 10_000
_POWER_LINE_MARGIN_M = 25_000


@dataclass(frozen=True)
class FeatureLayer:
    """An entry of `exclusions` or `overlays` with its features."""

    source: Overlay
    features: Features
    colour: str

    @property
    def title(self) -> dict[str, str]:
        return titles(self.source.title or self.source.id.replace("_", " ").capitalize())


def add_feature_layers(
    edition: StagedEdition, projection: Projection, winds: dict[str, StoredRaster]
) -> list[Job]:
    """Publish the overlays and list the exclusions; return the jobs that measure the distances to them.

    Args:
        winds: For each region, a raster of its wind, whose cells get the distances.
    """
    layers = _read_layers(edition, projection, min(wind.grid.dx for wind in winds.values()))
    exclusions = [(layer, layer.source) for layer in layers if isinstance(layer.source, Exclusion)]
    edition.catalog["exclusions"] += [_exclusion_entry(*pair) for pair in exclusions]
    for layer in (layer for layer in layers if layer.features.records):
        is_shown = getattr(layer.source, "overlay", True)
        if is_shown:
            edition.catalog["overlays"].append(_overlay_entry(edition, layer, projection))
        if layer.source.role or (is_shown and isinstance(layer.source, Exclusion)):
            entry = surroundings_entry(edition, layer.source, layer.title, layer.features, projection)
            edition.catalog.setdefault("surroundings", []).append(entry)
    pairs = [(source, layer.features) for layer, source in exclusions]
    for warning in coverage_warnings(pairs, list(winds.values()), projection):
        edition.warn(warning)
    jobs = []
    for region in edition.catalog["regions"] if exclusions else ():
        name, geodesic = region["id"], projection.geographic or "area_scales" in region
        near = [_constraint(*pair, winds[name], projection) for pair in exclusions]
        jobs.append(
            Job(f"{name}: distances", build_distances, (name, winds[name], near, projection, geodesic))
        )
    return jobs


def _constraint(
    layer: FeatureLayer, source: Exclusion, wind: StoredRaster, projection: Projection
) -> Constraint:
    """The features that can matter to a region."""
    margin_m = source.max_distance_m + wind.grid.dx * projection.approximate_unit_m
    box = shapely.box(*_buffered_bounds(wind.grid.bounds, margin_m, projection))
    near = layer.features.geometries[shapely.intersects(box, layer.features.geometries)]
    return Constraint(
        source.id, shapely.to_wkb(shapely.GeometryCollection(list(near))), source.max_distance_m
    )


def _read_layers(edition: StagedEdition, projection: Projection, cell: float) -> list[FeatureLayer]:
    """The exclusions, then the overlays. `cell` is the atlas's smallest, in its CRS's units."""
    layers: list[FeatureLayer] = []
    for key, sources in (("exclusions", edition.config.exclusions), ("overlays", edition.config.overlays)):
        for index, source in enumerate(sources):
            if any(layer.source.id == source.id for layer in layers):
                raise edition.config.error(
                    (key, index, "id"), f"Another layer is called “{source.id}”. Rename one."
                )
            margin_m = max(_OVERLAY_MARGIN_M, source.max_distance_m if isinstance(source, Exclusion) else 0)
            if source.role == "power_lines":
                margin_m = max(margin_m, _POWER_LINE_MARGIN_M)
            extent = ClipExtent(
                projection.wkt, _buffered_bounds(edition.catalog["bounds"], margin_m, projection), cell / 2
            )
            features = read_layer(edition.config, (key, index, "path"), source, extent)
            if not features.records:
                advice = "Check its CRS, `where` and `values`."
                edition.warn(f"“{source.id}” has no features in or near the atlas. {advice}")
            layers.append(
                FeatureLayer(source, features, source.colour or _COLOURS[len(layers) % len(_COLOURS)])
            )
    return layers


def _buffered_bounds(bounds: Bounds, margin_m: float, projection: Projection) -> Bounds:
    """A box with at least this margin on the ground."""
    west, south, east, north = bounds
    # Twice the margin allows for projections that stretch the ground.
    dy = 2 * margin_m / projection.approximate_unit_m
    dx = dy / max(math.cos(math.radians(max(abs(south), abs(north)))), 0.05) if projection.geographic else dy
    return west - dx, south - dy, east + dx, north + dy


def _overlay_entry(edition: StagedEdition, layer: FeatureLayer, projection: Projection) -> dict[str, Any]:
    """Write the layer for the map, true to about a metre."""
    source, features = layer.source, layer.features
    metre = 1 / projection.approximate_unit_m
    decimals = math.ceil(-math.log10(metre))
    shapes = shapely.transform(shapely.simplify(features.geometries, metre), lambda xy: xy.round(decimals))
    fields = source.attributes
    if fields is None:
        fields = tuple(dict.fromkeys(key for record in features.records for key in record))[:_MAX_ATTRIBUTES]
    return publish_overlay(
        edition.data,
        source.id,
        layer.title,
        shapes,
        features.records,
        crs=edition.catalog["crs"],
        attributes=[
            {"key": key, "title": fields[key] if isinstance(fields, dict) else key} for key in fields
        ],
        colour=layer.colour,
        visible=source.visible,
        synthetic=source.synthetic,
        attribution=source.attribution,
    )


def _exclusion_entry(layer: FeatureLayer, source: Exclusion) -> dict[str, Any]:
    """The layer as the catalogue's `exclusions` list it."""
    return {
        "id": source.id,
        "title": layer.title,
        "shape": geometry_kind(layer.features.geometries),
        "colour": layer.colour,
        "buffer_m": source.buffer_m,
        "buffer_hub_heights": source.buffer_hub_heights,
        "max_buffer_m": source.max_distance_m,
        "enabled": source.enabled,
        "synthetic": source.synthetic,
    }
