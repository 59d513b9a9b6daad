"""The page's first look at the potential of each large region, so that it shows before Python has loaded."""

import json
from contextlib import closing, suppress

from pyproj import Transformer

from atlas_build.edition.staging import StagedEdition
from calc import Context, InputError
from calc.atlas.atlas import Atlas
from calc.calculators import perform
from calc.results import plain
from calc.study.draft import read_draft
from calc.translation import language_of
from tiles.rasters import RasterPool

# The page counts a smaller region whole as soon as it could count it coarsely.
_MIN_CELLS = 100_000


def add_first_looks(edition: StagedEdition) -> None:
    """What the page would compute for a new study that names the region, in each language."""
    catalog = edition.catalog
    large = [
        region
        for region in catalog["regions"]
        if any(
            raster.get("cells_with_data") and _cells(raster["grid"]) > _MIN_CELLS
            for raster in region["rasters"]
        )
    ]
    if not large:
        return
    defaults = {key: section for key, section in catalog["study_defaults"].items() if key != "turbine"}
    project = Transformer.from_crs("EPSG:4326", catalog["crs"]["wkt"], always_xy=True).transform

    def read_file(path: str) -> bytes:
        return (edition.data / path).read_bytes()

    with closing(RasterPool(edition.data)) as rasters:
        atlas = Atlas(catalog, rasters.read, read_file, project)
        context = Context(atlas=atlas, catalogue=edition.turbines, project=project)
        for region in large:
            potential = {"region": region["id"], **defaults.get("potential", {})}
            study, _ = read_draft({"format_version": 2, **defaults, "potential": potential})
            # The page asks again, and says why there is no result.
            with suppress(InputError):
                result = perform("potential.map", study, context, coarse=True)
                region["first_look"] = {
                    code: edition.add_file(
                        f"{region['id']}/potential_{code}.json",
                        _as_json(plain(result, language_of(code, catalog, read_file))),
                    )
                    for code in catalog["languages"]
                }


def _cells(grid: dict[str, int]) -> int:
    return grid["width"] * grid["height"]


def _as_json(result: object) -> bytes:
    """To nine digits. The last ones depend on the number of cores, and would make a new edition."""
    rounded = json.loads(json.dumps(result), parse_float=lambda text: float(f"{float(text):.9g}"))
    return json.dumps(rounded, separators=(",", ":")).encode()
