"""The land, lakes and borders of an atlas: one file for the calculators, and one for the map."""

from typing import Any

import numpy as np
import shapely

from atlas_build.config.geography import VectorFile
from atlas_build.edition.staging import StagedEdition
from atlas_build.geo.grid import widened
from atlas_build.geography import cells, packaged
from atlas_build.geography.area import Area, to_mercator
from atlas_build.geography.own_files import own_land
from atlas_build.geography.packaged import polygons_of
from atlas_build.jobs.disk import compact_json

# Our own choices: the step of the stored coordinates, and the detail of a maintainer's coast that is kept.
_UNIT_M = 1
_OWN_TOLERANCE_M = 5
_OWN_REACH_M = 3000
# Past the 20 km to which a farm is seen, and within the 30 km of `Area.near` however the CRS is turned.
_KNOWN_M = 21_000


def add_coast(edition: StagedEdition, area: Area, own: VectorFile | None) -> dict[str, Any]:
    """Write both files, and return what the catalogue says of them."""
    unit_m = area.projection.approximate_unit_m
    world, lakes, borders = shapely.MultiPolygon(), shapely.MultiPolygon(), np.empty(0, object)
    if edition.config.geography:
        world = packaged.area_within("coast", area.whole, area.detail)
        lakes = polygons_of(packaged.area_within("lakes", area.whole, area.detail) & world)
        world = polygons_of(world - lakes)
        borders = packaged.borders_within(area.whole, area.detail)
    land, lakes = (area.to_atlas(polygons_of(part & shapely.box(*area.near))) for part in (world, lakes))
    if own is None:
        changes = _corrections(edition, land, lakes, unit_m)
    else:
        outline = shapely.simplify(own_land(edition, own, area), _OWN_TOLERANCE_M / unit_m)
        changes = [_with_neighbours(outline, land, _OWN_REACH_M / unit_m)]
    for zone, own_part in changes:
        land = polygons_of(polygons_of(land - zone) | own_part)
        # The two parts overlap a little, or rounding would leave a crack between them.
        inner = area.to_degrees(zone.buffer(-_UNIT_M / unit_m, join_style="mitre"))
        world = polygons_of(polygons_of(world - inner) | area.to_degrees(own_part))
    unit = _UNIT_M / unit_m
    for_calc = {
        "unit": unit,
        "bounds": _known_bounds(edition, area),
        "land": _steps(_rings(land), unit),
        "lakes": _steps(_rings(lakes), unit),
    }
    for_map = {
        "land": _steps(shapely.transform(_rings(world), to_mercator), _UNIT_M),
        "borders": _steps(shapely.transform(borders, to_mercator), _UNIT_M),
    }
    winds = _sources(edition, "wind_speed")
    return {
        "coast": edition.add_file("geography/coast.json", compact_json(for_calc)),
        "own_coast": own is not None,
        "map": edition.add_file("geography/map.json", compact_json(for_map)),
        "land_only": [
            key for key, wind in winds.items() if cells.ends_at_coast(land, edition.data, wind, unit_m)
        ],
    }


def _sources(edition: StagedEdition, variable: str) -> dict[str, cells.Source]:
    """By region, one file of a variable."""
    layers = [layer for layer in edition.catalog["layers"] if layer["variable"] == variable]
    return {source["region"]: source for layer in reversed(layers) for source in layer["sources"]}


def _corrections(
    edition: StagedEdition, land: shapely.Geometry, lakes: shapely.Geometry, unit_m: float
) -> list[tuple[shapely.Geometry, shapely.Geometry]]:
    """The first region's come last, so that they hold where regions overlap."""
    surfaces = {name: _sources(edition, name) for name in ("elevation", "roughness")}
    changes = []
    for region in reversed(edition.catalog["regions"]):
        sources = {name: found[region["id"]] for name, found in surfaces.items() if region["id"] in found}
        if sources and (change := cells.corrected_land(land, lakes, edition.data, sources, unit_m)):
            changes.append(change)
    return changes


def _with_neighbours(
    outline: shapely.Geometry, land: shapely.Geometry, reach: float
) -> tuple[shapely.Geometry, shapely.Geometry]:
    """The zone round a maintainer's outline and its land, where the outline may also end at a border.

    Packaged land that leads away from the outline is a neighbour's, and stays. Strips along it are the
    packaged coast's error, and go.
    """
    rough = shapely.simplify(outline, reach / 10)
    rest = polygons_of(land - outline)
    # An opening parts the strips from the neighbours that they touch.
    wide = shapely.get_parts(rest.buffer(-reach / 6, quad_segs=2))
    away = shapely.union_all(wide[~shapely.covers(rough.buffer(reach / 2, quad_segs=2), wide)])
    neighbours = polygons_of(away.buffer(reach / 3, quad_segs=2) & land)
    zone = rough.buffer(reach, quad_segs=2)
    return zone, polygons_of((outline | neighbours) & zone)


def _known_bounds(edition: StagedEdition, area: Area) -> list[float]:
    """A box in the atlas's coordinates, round its data, all of which lies in `area.near`."""
    return list(widened(edition.catalog["bounds"], _KNOWN_M / area.projection.approximate_unit_m))


def _rings(area: shapely.Geometry) -> Any:
    return shapely.get_rings(shapely.get_parts(shapely.orient_polygons(polygons_of(area))))


def _steps(lines: Any, unit: float) -> list[list[int]]:
    """Each line as x, y, x, y… in whole units: its first point, then the step to each next one."""
    whole = (np.rint(shapely.get_coordinates(line) / unit).astype(np.int64) for line in lines)
    return [np.diff(points, axis=0, prepend=0).ravel().tolist() for points in whole]
