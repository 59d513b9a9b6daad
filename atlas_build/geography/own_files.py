"""Reads the maintainer's `coast` and `places`."""

import shapely

from atlas_build.config.geography import VectorFile
from atlas_build.config.planning import Overlay
from atlas_build.edition.staging import StagedEdition
from atlas_build.geo.grid import Bounds
from atlas_build.geography.area import Area
from atlas_build.geography.packaged import polygons_of
from atlas_build.planning.sources import ClipExtent, Features, read_layer

_RASTER_CELLS_PER_SIDE = 4000


def read_own(edition: StagedEdition, key: str, source: VectorFile, area: Area) -> Features:
    """The features near the atlas, in its coordinates; there is at least one."""
    bounds: Bounds = area.transformer.transform_bounds(*area.near)
    extent = ClipExtent(area.projection.wkt, bounds, (bounds[2] - bounds[0]) / _RASTER_CELLS_PER_SIDE)
    overlay = Overlay(id=key, path=source.path, layer=source.layer, where=source.where, crs=source.crs)
    features = read_layer(edition.config, (key,), overlay, extent)
    if not features.records:
        raise edition.config.error(
            (key,), f"{source.path} has nothing in or near the atlas. Check its CRS, `layer` and `where`."
        )
    return features


def own_land(edition: StagedEdition, source: VectorFile, area: Area) -> shapely.MultiPolygon:
    """The polygons of a file and what its lines enclose, in the atlas's coordinates."""
    parts = shapely.get_parts(read_own(edition, "coast", source, area).geometries)
    lines = shapely.union_all(parts[shapely.get_dimensions(parts) == 1])
    land = polygons_of(
        shapely.union_all([*parts[shapely.get_dimensions(parts) == 2], shapely.build_area(lines)])
    )
    # A mainland's coast does not close, and which side of it is land cannot be told.
    if land.is_empty or lines.length > 2 * land.length:
        raise edition.config.error(
            ("coast",), f"{source.path} does not enclose the land. Give polygons, or lines that close."
        )
    return land
