"""Coordinates as people give them: in degrees, swapped, or with a thousands point."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from calc.arrays import Floats, floats
from calc.context import Context
from calc.errors import Message, Notice, Text, excerpt
from calc.files.reading import Reading

REINTERPRETED = Message(
    "coordinates_reinterpreted",
    en="To fall inside the atlas, the coordinates were read {how}.",
    es="Para que caigan dentro del atlas, las coordenadas se han leído {how}.",
)
NO_PROJECTION = Message(
    "no_projection",
    en="The positions are in degrees, and without an atlas there is no CRS to convert them to. "
    "Give them in metres.",
    es="Las posiciones están en grados y, sin atlas, no hay un SRC al que convertirlas. "
    "Indíquelas en metros.",
)
NOT_DEGREES = Message(
    "not_degrees",
    en="The positions should be longitude and latitude in degrees near the atlas, and are not. Check them.",
    es="Las posiciones deberían ser longitud y latitud en grados cerca del atlas, y no lo son. Revíselas.",
)
UNKNOWN_CRS = Message(
    "unknown_crs",
    en="The positions cannot be converted here from “{crs}”. Check that it is their coordinate system, or "
    "export them in the atlas's or in WGS 84.",
    es="Aquí no se pueden convertir las posiciones desde «{crs}». Compruebe que es su sistema de "
    "coordenadas, o expórtelas en el del atlas o en WGS 84.",
)

_SWAPPED = Text("with X and Y swapped", "con X e Y intercambiadas")
_DEGREES = Text("as longitude and latitude", "como longitud y latitud")
_DEGREES_SWAPPED = Text("as latitude and longitude", "como latitud y longitud")
_THOUSANDS = Text("with the separator as a thousands mark", "con el separador como marca de miles")
_ZONE = Text("without the UTM zone before X", "sin el huso UTM delante de X")
AS_DEGREES = (_DEGREES, _DEGREES_SWAPPED)
# EPSG's usual codes of systems in degrees. Some projected ones lie among them, as the Canaries' 4083 does.
_GEOGRAPHIC_CODES = {4023, 4046, 4075, 4081, *range(4120, 4327), *range(4600, 4766)}
_GEOGRAPHIC_CODES -= {4217, 4647, *range(4652, 4657)}


def could_be_degrees(points: Floats) -> bool:
    return bool((np.abs(points) <= (180, 90)).all())


def _from_degrees(points: Floats, context: Context) -> Floats:
    if context.project is None:
        raise NO_PROJECTION.error()
    if not could_be_degrees(points):
        raise NOT_DEGREES.error()
    projected = floats([context.project(lon, lat) for lon, lat in points.tolist()])
    if not np.isfinite(projected).all():
        raise NOT_DEGREES.error()
    return projected


def other_readings(points: Floats, grouped: Floats, context: Context) -> Iterator[tuple[Floats, Text]]:
    """What else points (n, 2) may mean. `grouped` is their reading with separators as thousands marks."""
    yield grouped, _THOUSANDS
    yield points[:, ::-1], _SWAPPED
    yield grouped[:, ::-1], _SWAPPED
    # German registers write 32350200 for 350200 in zone 32.
    if ((points[:, 0] > 1e7) & (points[:, 0] < 6.1e7)).all():
        yield np.column_stack([points[:, 0] % 1e6, points[:, 1]]), _ZONE
    for degrees, how in ((points, _DEGREES), (points[:, ::-1], _DEGREES_SWAPPED)):
        if context.project and could_be_degrees(degrees):
            yield floats([context.project(lon, lat) for lon, lat in degrees.tolist()]), how


def _fitted_to_atlas(points: Floats, grouped: Floats, context: Context) -> tuple[Floats, list[Notice]]:
    """The points as they are, unless they miss the atlas and another reading falls in it."""
    atlas = context.atlas
    if atlas is None or atlas.in_bounds(*points.T).any():
        return points, []
    for reading, how in other_readings(points, grouped, context):
        if atlas.in_bounds(*reading.T).any():
            return reading, [REINTERPRETED.notice(how=how)]
    return points, []


def in_atlas_coordinates(
    points: Floats, grouped: Floats, in_degrees: bool | None, crs: str, context: Context, reading: Reading
) -> tuple[Floats, list[Notice]]:
    """A file's points, from the `crs` that it states if any. With `in_degrees` None, their size tells."""
    notices: list[Notice] = []
    if crs and not in_degrees and context.reproject is None and not _is_geographic(crs):
        # With no atlas, any plane in metres will do.
        units = re.findall(r'UNIT\["[^"]*",\s*(\d+\.?\d*)', crs)
        points = points * float(units[-1] if units else 1)
        reading.note(f"Coordinates in {_name(crs)}, as metres.", f"Coordenadas en {_name(crs)}, como metros.")
    elif crs and context.reproject and (not in_degrees or _is_geographic(crs)):
        points = _reprojected(points, crs, context.reproject)
        reading.note(f"Coordinates taken from {_name(crs)}.", f"Coordenadas tomadas de {_name(crs)}.")
    elif in_degrees or (in_degrees is None and could_be_degrees(points)) or _is_geographic(crs):
        points, notices = _from_degrees_or_fitted(points, grouped, context)
        reading.note("Degrees were taken as WGS 84.", "Los grados se han tomado como WGS 84.")
    else:
        points, notices = _fitted_to_atlas(points, grouped, context)
    if context.atlas and (outside := int((~context.atlas.in_bounds(*points.T)).sum())):
        reading.note(
            f"{outside} of {len(points)} points lie outside the atlas: check their coordinate system.",
            f"{outside} de {len(points)} puntos quedan fuera del atlas: revise su sistema de coordenadas.",
        )
    return points, notices


def _is_geographic(crs: str) -> bool:
    code = re.fullmatch(r"(?:EPSG:)?(\d{4})", crs.upper())
    return int(code[1]) in _GEOGRAPHIC_CODES if code else crs.upper().startswith(("GEOG", "GEOD"))


def _name(crs: str) -> str:
    found = re.match(r'\w+\["([^"]+)"', crs)
    return excerpt(found[1].replace("_", " ") if found else crs)


def _reprojected(points: Floats, crs: str, reproject: Callable[[str, Floats], Floats]) -> Floats:
    try:
        moved = reproject(f"EPSG:{crs}" if crs.isdecimal() else crs, points)
    except ValueError:
        raise UNKNOWN_CRS.error(crs=_name(crs)) from None
    if not (np.abs(moved) < 1e9).all():
        raise UNKNOWN_CRS.error(crs=_name(crs))
    # To the millimetre, or as fine in degrees, so that the atlas's own CRS changes nothing.
    return moved.round(8 if could_be_degrees(moved) else 3)


def _from_degrees_or_fitted(points: Floats, grouped: Floats, context: Context) -> tuple[Floats, list[Notice]]:
    projected = _from_degrees(points, context)
    if context.atlas and not context.atlas.in_bounds(*projected.T).any():
        reinterpreted, notices = _fitted_to_atlas(points, grouped, context)
        if context.atlas.in_bounds(*reinterpreted.T).any():
            return reinterpreted, notices
    return projected, []
