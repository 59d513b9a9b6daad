"""The files of `windatlas calc flicker --out`."""

from pathlib import Path

from atlas_build.export.contours import contours_geojson
from atlas_build.export.documents import atomic_folder
from atlas_build.export.geotiff import create_geotiff, write_rows
from calc import Context, Study
from calc.files.named import with_files
from calc.flicker.maps import flicker_map
from calc.flicker.tables import calendar_csv, receivers_csv, stops_csv
from calc.results import Result

_CELLS_A_SIDE = 600


def write_flicker_files(
    folder: Path, study: Study, context: Context, result: Result, stops: Result | None
) -> None:
    """flicker.tif, limit.geojson, receivers.csv, calendar.csv and, with stops, stops.csv."""
    study = with_files(study, context)
    found, limit = flicker_map(study, context, _CELLS_A_SIDE), study.flicker.limit_hours_per_year
    texts = {
        "limit.geojson": contours_geojson([({"hours_per_year": limit}, found.lines(limit))], context.atlas),
        "receivers.csv": receivers_csv(result),
        "calendar.csv": calendar_csv(study, context, result),
    } | ({"stops.csv": stops_csv(stops)} if stops else {})
    title = "Shadow flicker, worst case with no stops"
    with atomic_folder(folder) as scratch:
        with create_geotiff(scratch / "flicker.tif", found.grid, context.atlas, title, "h/year") as tif:
            write_rows(tif, 0, found.hours)
        for name, text in texts.items():
            (scratch / name).write_text(text, encoding="utf-8", newline="")
