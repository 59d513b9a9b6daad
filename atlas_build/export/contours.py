"""Contour lines as GeoJSON."""

import json
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from pyproj import Transformer

from calc.arrays import Floats
from calc.atlas.atlas import Atlas


def contours_geojson(
    contours: Iterable[tuple[Mapping[str, object], Sequence[Floats]]], atlas: Atlas | None
) -> str:
    """From the properties and lines of each. In degrees, as GeoJSON asks, unless there is no atlas."""
    to_degrees = atlas and Transformer.from_crs(atlas.catalog["crs"]["wkt"], "EPSG:4326", always_xy=True)
    features = []
    for properties, lines in contours:
        if to_degrees:
            lines = [np.column_stack(to_degrees.transform(*line.T)).round(7) for line in lines]
        geometry = {"type": "MultiLineString", "coordinates": [line.tolist() for line in lines]}
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})
