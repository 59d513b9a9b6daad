"""The files of `windatlas calc noise --out`."""

from pathlib import Path

from atlas_build.export.contours import contours_geojson
from atlas_build.export.documents import atomic_folder
from atlas_build.export.geotiff import create_geotiff, write_rows
from calc import Context, Study
from calc.noise.maps import noise_map
from calc.noise.table import receivers_csv, sound_power_basis
from calc.results import Result

_CELLS_A_SIDE = 600


def write_noise_files(folder: Path, study: Study, context: Context, result: Result) -> None:
    """noise.tif, excess.tif, contours.geojson and receivers.csv."""
    found = noise_map(study, context, _CELLS_A_SIDE)
    basis = sound_power_basis(result)
    contours = [
        ({"level_dba": one["level_dba"], "sound_power": basis}, one["lines"]) for one in found.contours()
    ]
    with atomic_folder(folder) as scratch:
        for name, values, title, unit in (
            ("noise", found.level_dba, "Sound level, LAeq", "dB(A)"),
            ("excess", found.excess_db, "Excess over the limit", "dB"),
        ):
            with create_geotiff(
                scratch / f"{name}.tif", found.grid, context.atlas, f"{title}; {basis} sound power", unit
            ) as tif:
                write_rows(tif, 0, values)
        (scratch / "contours.geojson").write_text(contours_geojson(contours, context.atlas), encoding="utf-8")
        (scratch / "receivers.csv").write_text(receivers_csv(result), encoding="utf-8", newline="")
