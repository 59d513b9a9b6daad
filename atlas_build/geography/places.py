"""The place names of an atlas: the maintainer's own, and the packaged towns."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from atlas_build.config.geography import PlacesFile
from atlas_build.edition.staging import StagedEdition
from atlas_build.geography.area import Area
from atlas_build.geography.own_files import read_own
from atlas_build.geography.packaged import Town, towns_within
from atlas_build.jobs.disk import compact_json
from calc.errors import listing

MAX_OWN_PLACES = 200_000
MAX_NAME_LENGTH = 100

# Field titles, best first. A title that only starts like one, as "NOMBRE_MUN" does, comes after them all.
_NAME_FIELDS = ("name", "nombre", "toponimo", "etiqueta", "texto", "label", "nom", "nome", "naam", "navn")
_POPULATION_FIELDS = ("population", "poblacion", "habitantes", "inhabitants", "einwohner", "pop")

# Our own choices. An own place of unknown size ranks as a small town. Beyond the atlas, only the largest
# town of each square of a coarse grid is kept.
_ASSUMED_POPULATION = 5000
_SAME_PLACE_DEG = 0.1
_FAR_SQUARES_PER_SIDE = 40


def add_places(edition: StagedEdition, area: Area, own: PlacesFile | None) -> str | None:
    """Write the file, with the most important places first, and return its path; None if there is none."""
    towns = _thinned(towns_within(area.whole), area) if edition.config.geography else []
    if own is not None:
        towns = _merged(_own_places(edition, own, area), towns)
    lon, lat = np.reshape([(town.lon, town.lat) for town in towns], (-1, 2)).T
    x, y = np.array(area.transformer.transform(lon, lat))
    north_x, north_y = np.array(area.transformer.transform(lon, lat + 1e-4))
    kept = np.flatnonzero(np.isfinite(x + y + north_x + north_y))
    if not len(kept):
        return None
    towns = [towns[index] for index in kept]
    decimals = math.ceil(math.log10(area.projection.approximate_unit_m))
    content = {
        "name": [town.name for town in towns],
        "population": [town.population for town in towns],
        "other_names": {index: others for index, town in enumerate(towns) if (others := _other_names(town))},
        "lon": lon[kept].round(5).tolist(),
        "lat": lat[kept].round(5).tolist(),
        "x": x[kept].round(decimals).tolist(),
        "y": y[kept].round(decimals).tolist(),
        "north_deg": np.degrees(np.arctan2(north_x[kept] - x[kept], north_y[kept] - y[kept]))
        .round(1)
        .tolist(),
    }
    return edition.add_file("geography/places.json", compact_json(content))


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _other_names(town: Town) -> list[str]:
    """Of spellings that a search cannot tell apart, the last, which has the accents."""
    own = _folded(town.name) if town.other_names else ""
    return [name for key, name in {_folded(name): name for name in town.other_names}.items() if key != own]


def _thinned(towns: Iterable[Town], area: Area) -> list[Town]:
    west, south, east, north = area.near
    side = (area.whole[2] - area.whole[0]) / _FAR_SQUARES_PER_SIDE
    kept, taken = [], set()
    for town in towns:
        square = town.lon // side, town.lat // side
        if west <= town.lon <= east and south <= town.lat <= north:
            kept.append(town)
        elif square not in taken:
            kept.append(replace(town, other_names=()))
        taken.add(square)
    return kept


def _merged(own: Sequence[Town], packaged: Sequence[Town]) -> list[Town]:
    """An own place replaces a packaged one of the same name nearby, and takes its size if it has none."""
    by_name: dict[str, list[Town]] = {}
    for town in packaged:
        for name in {_folded(name) for name in (town.name, *town.other_names)}:
            by_name.setdefault(name, []).append(town)
    places, replaced = [], set()
    for place in own:
        for twin in by_name.get(_folded(place.name), ()):
            if math.dist((place.lon, place.lat), (twin.lon, twin.lat)) < _SAME_PLACE_DEG:
                replaced.add(twin)
                others = (twin.name, *twin.other_names)
                place = replace(place, population=place.population or twin.population, other_names=others)
        places.append(replace(place, population=place.population or _ASSUMED_POPULATION))
    return sorted([*places, *(t for t in packaged if t not in replaced)], key=lambda town: -town.population)


def _own_places(edition: StagedEdition, source: PlacesFile, area: Area) -> list[Town]:
    features = read_own(edition, "places", source, area)
    if len(features.records) > MAX_OWN_PLACES:
        text = f"{source.path} has over {MAX_OWN_PLACES:,} places here. Pick some with `where`."
        raise edition.config.error(("places",), text)
    fields = list(dict.fromkeys(field for record in features.records for field in record))
    name = _field(fields, [source.name] if source.name else _NAME_FIELDS, exact=bool(source.name))
    population = _field(fields, [source.population] if source.population else _POPULATION_FIELDS, exact=True)
    for key, missing in (("name", name is None), ("population", source.population and population is None)):
        if missing:
            has = f"the fields {listing(fields)}" if fields else "no fields"
            text = f"{source.path} has {has}. Say which holds the {key}, as in {{path: …, {key}: FIELD}}."
            raise edition.config.error(("places",), text)
    x, y = shapely.get_coordinates(shapely.point_on_surface(features.geometries)).T
    lon, lat = area.transformer.transform(x, y, direction="INVERSE")
    places = [
        Town(text, float(lon[index]), float(lat[index]), _count(record.get(population or "")))
        for index, record in enumerate(features.records)
        if (text := _text(record.get(name or "")))
    ]
    if not places:
        text = f"The field “{name}” of {source.path} is empty. Name another, as in {{path: …, name: FIELD}}."
        raise edition.config.error(("places",), text)
    return places


def _field(fields: Sequence[str], titles: Sequence[str], exact: bool) -> str | None:
    equal = [field for title in titles for field in fields if _folded(field) == _folded(title)]
    alike = [field for title in titles for field in fields if _folded(field).startswith(title)]
    return next(iter(equal if exact else equal + alike), None)


def _text(value: Any) -> str:
    is_blank = value is None or (isinstance(value, float) and math.isnan(value))
    return "" if is_blank else " ".join(str(value).split())[:MAX_NAME_LENGTH]


def _count(value: Any) -> int:
    """A population, which as text may have separators of thousands; 0 if unknown."""
    if isinstance(value, int | float):
        return max(int(value), 0) if math.isfinite(value) else 0
    return int(re.sub(r"[.,]\d{1,2}$|\D", "", _text(value)) or 0)
