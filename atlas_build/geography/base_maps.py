"""The base maps that a site offers."""

import shutil
import struct
from typing import Any
from urllib.parse import urlsplit

from atlas_build.config.geography import BaseMap
from atlas_build.config.planning import titles
from atlas_build.edition.staging import StagedEdition
from atlas_build.jobs.digests import file_digest, hashed_name
from calc.errors import FileError
from calc.errors import Path as KeyPath

_IGN_TILES = (
    "https://www.ign.es/wmts/{service}?service=WMTS&request=GetTile&version=1.0.0&layer={layer}&style=default"
    "&format=image/jpeg&tilematrixset=GoogleMapsCompatible&tilematrix={{z}}&tilerow={{y}}&tilecol={{x}}"
)

PRESETS = {
    "osm": BaseMap(
        url="https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        title="OpenStreetMap",
        attribution="© OpenStreetMap contributors",
    ),
    "ign_map": BaseMap(
        url=_IGN_TILES.format(service="ign-base", layer="IGNBaseTodo"),
        title={"en": "IGN map", "es": "Mapa del IGN"},
        attribution="© Instituto Geográfico Nacional (CC BY 4.0)",
        max_zoom=17,
    ),
    "ign_orthophoto": BaseMap(
        url=_IGN_TILES.format(service="pnoa-ma", layer="OI.OrthoimageCoverage"),
        title={"en": "IGN orthophoto", "es": "Ortofoto del IGN"},
        attribution="PNOA © Instituto Geográfico Nacional (CC BY 4.0)",
        has_names=False,
    ),
}

# Of version 3 of the PMTiles specification: its mark and version; where the tiles start and their length;
# their compression and type; and the bounds in ten-millionths of a degree.
_HEADER = struct.Struct("<8s48xQQ26xBB2x4i9x")
_MARK = b"PMTiles\x03"
_READABLE_COMPRESSIONS = (0, 1, 2)  # unknown, none and gzip
_VECTOR_TYPE = 1
_READABLE_TYPES = (_VECTOR_TYPE, 2, 3, 4, 5)  # then PNG, JPEG, WebP and AVIF


def add_base_maps(edition: StagedEdition) -> None:
    config = edition.config
    chosen: list[tuple[KeyPath, str | BaseMap]] = (
        [(("base_map",), config.base_map)] if config.base_map else []
    )
    chosen += [(("base_maps", index), each) for index, each in enumerate(config.base_maps)]
    entries = [_entry(edition, key, PRESETS[each] if isinstance(each, str) else each) for key, each in chosen]
    edition.catalog["base_maps"] = entries
    # What the catalogue said when there could be only one.
    remote = [
        {key: entry[key] for key in ("url", "layers", "attribution")} for entry in entries if entry["url"]
    ]
    edition.catalog["base_map"] = next(iter(remote), None)


def _entry(edition: StagedEdition, key: KeyPath, base_map: BaseMap) -> dict[str, Any]:
    host = urlsplit(base_map.url or "").netloc
    path, is_vector = _add_pmtiles(edition, key, base_map.path) if base_map.path else (None, False)
    return {
        "title": titles(base_map.title or host or {"en": "Street map", "es": "Callejero"}),
        "url": base_map.url,
        "layers": base_map.layers,
        "path": path,
        "attribution": base_map.attribution,
        "max_zoom": base_map.max_zoom,
        "has_names": base_map.has_names and not is_vector,  # the page draws no text of vector tiles
    }


def _add_pmtiles(edition: StagedEdition, key: KeyPath, path: str) -> tuple[str, bool]:
    """The file's path in the site, and whether it holds vector tiles."""
    file = edition.folder / path
    if not file.is_file():
        raise edition.config.error((*key, "path"), f"There is no file {path}. Check the path.")
    with file.open("rb") as stream:
        header = stream.read(_HEADER.size).ljust(_HEADER.size, b"\0")
    mark, start, length, compression, tile_type, *bounds = _HEADER.unpack(header)
    if mark != _MARK:
        raise FileError(file, "is not a PMTiles file of version 3. Make one with `pmtiles convert`.")
    if start + length > file.stat().st_size:
        raise FileError(file, "is cut short. Copy or download it again.")
    if compression not in _READABLE_COMPRESSIONS or tile_type not in _READABLE_TYPES:
        raise FileError(file, "has tiles that browsers cannot read. Use images, or vector tiles with gzip.")
    west, south, east, north = edition.catalog["bounds_lonlat"]
    if bounds[0] > east * 1e7 or bounds[2] < west * 1e7 or bounds[1] > north * 1e7 or bounds[3] < south * 1e7:
        edition.warn(f"The base map {path} covers no part of the atlas.")
    # A copy, since a link would change with the maintainer's file.
    name = hashed_name("base_maps/tiles.pmtiles", file_digest(file))
    (edition.data / name).parent.mkdir(exist_ok=True)
    shutil.copyfile(file, edition.data / name)
    return name, tile_type == _VECTOR_TYPE
