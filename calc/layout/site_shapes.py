"""The shapes of a study's site, in metres."""

import numpy as np

from calc.arrays import Floats, floats
from calc.errors import Message
from calc.farm.farm import Farm
from calc.geometry.complex_points import in_atlas, in_frame, positions_of
from calc.geometry.frame import Frame
from calc.geometry.plane import Polygon
from calc.geometry.shapes import Circle, SimplePolygon
from calc.investment.site_shapes import roads_of
from calc.layout.feasible_region import FeasibleRegion
from calc.study import Study
from calc.study.site import Site

MAX_SITE_WIDTH_M = 200_000
_MARGIN_DIAMETERS = 5
"""Round the farm, in a site that the user has not drawn. Our own choice."""

NO_BOUNDARY = Message(
    "no_boundary",
    en="The search needs a site. Give its boundary: a polygon, or a centre and a radius.",
    es="La búsqueda necesita un emplazamiento. Indique su perímetro: un polígono, o un centro y un radio.",
)
TOO_WIDE = Message(
    "site_too_wide",
    en="The site is {width:.0f} km across; the limit is {most:.0f} km. Check its coordinates, or split it.",
    es="El emplazamiento mide {width:.0f} km de lado; el límite es {most:.0f} km. Revise sus coordenadas o "
    "divídalo.",
)


def corners_of(site: Site) -> Floats:
    """The boundary's corners, or its centre, in the atlas's coordinates."""
    if site.boundary is None:
        raise NO_BOUNDARY.error(("site", "boundary"))
    return floats(site.boundary if isinstance(site.boundary, tuple) else [site.boundary.centre])


def boundary_around(farm: Farm) -> Polygon:
    """An octagon that holds the farm with a margin, in the atlas's coordinates."""
    normals = np.exp(1j * np.pi / 4 * np.arange(8))
    margin_m = _MARGIN_DIAMETERS * farm.diameter_m.max()
    reach_m = (positions_of(farm.points_m)[:, None] * normals.conj()).real.max(axis=0) + margin_m
    # Each corner is where a side meets the next, 45° on.
    corners = normals * (reach_m + 1j * (np.sqrt(2) * np.roll(reach_m, -1) - reach_m))
    return tuple((x, y) for x, y in in_atlas(corners, farm.frame).tolist())


def feasible_region_of(study: Study, frame: Frame) -> FeasibleRegion:
    site = study.site
    if site.boundary is None:
        raise NO_BOUNDARY.error(("site", "boundary"))
    boundary = (
        SimplePolygon(in_frame(site.boundary, frame))
        if isinstance(site.boundary, tuple)
        else Circle(complex(in_frame(site.boundary.centre, frame)[0]), site.boundary.radius_m)
    )
    size = boundary.high - boundary.low
    if (width_m := max(size.real, size.imag)) > MAX_SITE_WIDTH_M:
        raise TOO_WIDE.error(("site", "boundary"), width=width_m / 1000, most=MAX_SITE_WIDTH_M / 1000)
    forbidden = [SimplePolygon(in_frame(zone, frame)) for zone in site.forbidden]
    return FeasibleRegion(boundary, forbidden, roads_of(site, frame), study.layout.road_setback_m)
