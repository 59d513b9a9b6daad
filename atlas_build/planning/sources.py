"""Features from vector files and rasters in any CRS, brought to the atlas's CRS and extent."""

import math
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import pyogrio.errors
import pyogrio.raw
import rasterio
import rasterio.features
import shapely
from affine import Affine
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.vrt import WarpedVRT

from atlas_build.config import patterns
from atlas_build.config.atlas import AtlasConfig
from atlas_build.config.planning import Overlay
from atlas_build.geo.grid import Bounds
from atlas_build.planning.geojson import checked_geojson
from calc.errors import FileError, listing, nearest
from calc.errors import Path as KeyPath

Geometries = NDArray[np.object_]

MAX_FEATURES = 1_000_000
RASTER_SUFFIXES = (".tif", ".tiff", ".asc", ".grd", ".img")
_SHAPEFILE_PARTS = {*patterns.SIDECAR_SUFFIXES, ".qpj"}
_MAX_RASTER_CELLS = 64_000_000
_STATE_CRS = "State it with `crs`, such as `crs: EPSG:25828`."


@dataclass(frozen=True)
class Features:
    """Geometries in the atlas's CRS, each with its attributes."""

    geometries: Geometries
    records: list[dict[str, Any]]
    footprint: Geometries = field(default_factory=lambda: np.empty(0, dtype=object))
    """The areas that rasters cover; vector files do not say."""


@dataclass(frozen=True)
class ClipExtent:
    """Where features are of use, and the finest detail that matters, in the atlas's CRS."""

    crs_wkt: str
    bounds: Bounds
    detail: float


def read_layer(config: AtlasConfig, key: KeyPath, source: Overlay, extent: ClipExtent) -> Features:
    """The features of the files at a key of atlas.yml that lie in the extent, cut to it."""
    folder = config.file.parent.absolute()
    matches = patterns.find(folder, source.path)
    files = [match.file for match in matches if match.file.suffix.lower() not in _SHAPEFILE_PARTS]
    if not files:
        raise config.error(
            key, "Name the .shp file." if matches else patterns.why_no_match(folder, source.path)
        )
    parts = [read_features(file, source, extent) for file in files]
    return Features(
        np.concatenate([part.geometries for part in parts]),
        [record for part in parts for record in part.records],
        np.concatenate([part.footprint for part in parts]),
    )


def read_features(file: Path, source: Overlay, extent: ClipExtent) -> Features:
    """The same for one file."""
    read = _read_raster if file.suffix.lower() in RASTER_SUFFIXES else _read_vector
    found = read(file, source, extent)
    geometries = shapely.force_2d(found.geometries)
    broken = ~shapely.is_valid(geometries)
    geometries[broken] = shapely.make_valid(geometries[broken], method="structure")
    box = shapely.box(*extent.bounds)
    crossing = ~shapely.covers(box, geometries)
    geometries[crossing] = shapely.intersection(geometries[crossing], box)
    kept = np.flatnonzero(~shapely.is_empty(geometries) & ~shapely.is_missing(geometries))
    return Features(geometries[kept], [found.records[index] for index in kept], found.footprint)


def _read_vector(file: Path, source: Overlay, extent: ClipExtent) -> Features:
    data = checked_geojson(file) or file
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL remarks on dates, measures and open rings, and copes
            layer = None if isinstance(data, bytes) else _layer(file, source.layer)
            info = pyogrio.read_info(data, layer=layer, force_total_bounds=True)
            crs = _source_crs(file, source, info["crs"], info["total_bounds"])
            meta, _, shapes, columns = pyogrio.raw.read(
                data,
                layer=layer,
                where=source.where,
                columns=_wanted_fields(file, source, list(info["fields"])),
                bbox=_search_box(extent, crs),
                max_features=MAX_FEATURES + 1,
                datetime_as_string=True,
            )
    except UnicodeError as error:
        raise FileError(
            file, "its text is not in the encoding that it declares. Save it as UTF-8."
        ) from error
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise FileError(file, _why_unreadable(file, error)) from error
    except FileError:
        raise
    except ValueError as error:
        raise FileError(
            file, f"cannot pick its features ({error}). Check `where` of “{source.id}”."
        ) from error
    if len(shapes) > MAX_FEATURES:
        raise FileError(
            file, f"has over {MAX_FEATURES:,} features here. Dissolve them, or pick some with `where`."
        )
    rows = zip(*(column.tolist() for column in columns), strict=True) if len(columns) else [()] * len(shapes)
    if meta["encoding"] == "ISO-8859-1":
        rows = [tuple(map(_as_utf8, row)) for row in rows]
    records = [dict(zip(meta["fields"], row, strict=True)) for row in rows]
    return Features(_reproject(shapely.from_wkb(shapes, on_invalid="fix"), crs, extent), records)


def _as_utf8(value: Any) -> Any:
    """A Shapefile with no .cpg counts as Latin-1, though many are UTF-8."""
    try:
        return value.encode("latin-1").decode() if isinstance(value, str) else value
    except UnicodeError:
        return value


def _why_unreadable(file: Path, error: Exception) -> str:
    if file.suffix.lower() == ".shp" and "shx" in str(error).lower():
        return "a Shapefile needs its .shx file, and usually its .dbf and .prj. Put them beside it."
    return "cannot be read as a Shapefile, GeoPackage or GeoJSON. Open it in a GIS and save it again."


def _layer(file: Path, wanted: str | None) -> str:
    names = [str(name) for name, shape in pyogrio.list_layers(file) if shape]
    if not names:
        raise FileError(file, "holds no geometries. Name a file with points, lines or polygons.")
    if wanted is None and len(names) == 1:
        return names[0]
    if wanted not in names:
        raise FileError(file, f"has the layers {listing(names)}. Name one of them with `layer`.")
    return str(wanted)


def _wanted_fields(file: Path, source: Overlay, fields: list[str]) -> list[str] | None:
    for key, names in (("attributes", source.attributes or ()), ("fields", vars(source.fields).values())):
        for name in names:
            if name and name not in fields:
                hint = f"Did you mean “{nearest(name, fields)}”?" if fields else "It has no fields."
                raise FileError(file, f"has no field “{name}”, which `{key}` of “{source.id}” lists. {hint}")
    # GDAL cannot filter on a field that it does not read.
    return None if source.attributes is None or source.where or source.role else list(source.attributes)


def _source_crs(file: Path, source: Overlay, declared: Any, bounds: Bounds | None) -> CRS:
    if not (source.crs or declared):
        raise FileError(file, f"does not say its CRS. {_STATE_CRS}")
    try:
        crs = CRS.from_user_input(source.crs or declared)
    except CRSError as error:
        raise FileError(file, f"the CRS “{source.crs or declared}” is unknown. {_STATE_CRS}") from error
    # GeoJSON counts as degrees unless it says otherwise, yet people save it in metres.
    if crs.is_geographic and bounds is not None and max(map(abs, bounds)) > 361:
        raise FileError(file, f"its CRS is in degrees, but its coordinates are not. {_STATE_CRS}")
    return crs


def _search_box(extent: ClipExtent, crs: CRS) -> Bounds | None:
    box = Transformer.from_crs(extent.crs_wkt, crs, always_xy=True).transform_bounds(*extent.bounds)
    return box if all(map(math.isfinite, box)) and box[0] < box[2] else None


def _reproject(geometries: Geometries, crs: CRS, extent: ClipExtent) -> Geometries:
    if crs == CRS.from_user_input(extent.crs_wkt):
        return geometries
    if box := _search_box(extent, crs):
        # Far parts of a feature may have no place in the atlas's CRS, and long sides bend in it.
        near = shapely.intersection(shapely.make_valid(geometries, method="structure"), shapely.box(*box))
        geometries = shapely.segmentize(near, (box[2] - box[0]) / 200)
    transformer = Transformer.from_crs(crs, extent.crs_wkt, always_xy=True)
    return np.asarray(shapely.transform(geometries, transformer.transform, interleaved=False))


def _read_raster(file: Path, source: Overlay, extent: ClipExtent) -> Features:
    """Each connected group of equal cells as a polygon with the attribute `value`."""
    west, south, east, north = extent.bounds
    cell = max(extent.detail, math.sqrt((east - west) * (north - south) / _MAX_RASTER_CELLS))
    transform = Affine(cell, 0, west, 0, -cell, north)
    size = {"width": math.ceil((east - west) / cell), "height": math.ceil((north - south) / cell)}
    try:
        with (
            warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning),
            rasterio.open(file) as raster,
        ):
            crs = _source_crs(file, source, raster.crs and raster.crs.to_wkt(), raster.bounds).to_wkt()
            with WarpedVRT(
                raster,
                src_crs=crs,
                crs=extent.crs_wkt,
                transform=transform,
                dtype="float32",
                nodata=np.nan,
                **size,
            ) as warped:
                values = warped.read(1)
            outline = shapely.segmentize(
                shapely.box(*raster.bounds), max(raster.res) * max(raster.shape) / 50
            )
    except RasterioError as error:
        raise FileError(file, "cannot be read as a raster. Save it as a GeoTIFF.") from error
    counts = (
        np.isin(values, np.array(source.values, np.float32))
        if source.values
        else np.isfinite(values) & (values != 0)
    )
    polygons, records = [], []
    for shape, value in rasterio.features.shapes(values, counts, transform=transform):
        polygons.append(shapely.geometry.shape(shape))
        records.append({"value": value})
        if len(polygons) > MAX_FEATURES:
            raise FileError(
                file, f"has over {MAX_FEATURES:,} separate areas. List the classes that count in `values`."
            )
    footprint = _reproject(np.array([outline]), CRS.from_user_input(crs), extent)
    return Features(np.array(polygons, dtype=object), records, footprint)
