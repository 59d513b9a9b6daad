"""The build's geography step."""

from typing import Any

from atlas_build.config.geography import PlacesFile, VectorFile
from atlas_build.edition.staging import StagedEdition
from atlas_build.geography.area import Area
from atlas_build.geography.base_maps import add_base_maps
from atlas_build.geography.coast import add_coast
from atlas_build.geography.packaged import coast_points
from atlas_build.geography.places import add_places

MAX_COAST_POINTS = 600_000
"""Our own choice. Europe has 320,000, Canada 530,000 and the world 1.7 million."""
CREDITS = ("© OpenStreetMap contributors (ODbL)", "GeoNames (CC BY 4.0)")


def add_geography(edition: StagedEdition) -> None:
    """Add it to an atlas whose regions are built."""
    add_base_maps(edition)
    config, catalog = edition.config, edition.catalog
    coast = VectorFile(path=config.coast) if isinstance(config.coast, str) else config.coast
    places = PlacesFile(path=config.places) if isinstance(config.places, str) else config.places
    catalog["geography"] = None
    if not (config.geography or coast or places):
        return
    area = Area(edition.projection, tuple(catalog["bounds_lonlat"]))
    if not area.is_mappable:
        edition.warn(
            "The atlas crosses the 180th meridian or lies at a pole, so it gets no coast and no place names. "
            "Only its elevation and roughness tell land from sea."
        )
        return
    if config.geography and coast_points(area.near) > MAX_COAST_POINTS:
        edition.warn(
            "The atlas has more coast than a page can load, so it gets no coast and no place names. To have "
            "them, take a part of the grids with `bounds: [west, south, east, north]` in its region."
        )
        return
    own_credits = [source.attribution for source in (coast, places) if source and source.attribution]
    entry: dict[str, Any] = {
        "bounds_lonlat": list(area.whole),
        "credits": [*own_credits, *(CREDITS if config.geography else ())],
        "places": add_places(edition, area, places),
    }
    if config.geography or coast:
        entry |= add_coast(edition, area, coast)
    catalog["geography"] = entry
