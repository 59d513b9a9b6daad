"""The series of a NetCDF file at one of its nodes, for the readers of `calc.hourly`."""

from pathlib import Path

from atlas_build.readers import formats, netcdf
from atlas_build.readers.netcdf_series import nodes, read_series
from calc.arrays import Floats
from calc.hourly.columns import USUAL_HUB_M
from calc.series.dates import Times

LonLat = tuple[float, float]


def read_variables(file: Path, lonlat: LonLat | None) -> tuple[Times, dict[str, tuple[Floats, str]]]:
    """The times, and the values and unit of each variable that is one series at the node nearest a place."""
    formats.format_of(file)  # refuses the kinds of NetCDF that are not read, by name
    with netcdf.open_netcdf(file) as dataset:
        time, places = dataset.find(netcdf.TIME_NAMES, "time"), filter(None, dataset.lon_lat())
        known = {*(time.sizes if time else ()), *(name for one in places for name in one.sizes), "expver"}
        names = [
            name
            for name, one in dataset.variables.items()
            if time and one is not time and time.sizes.keys() <= one.sizes.keys()
            if all(
                d in known or size == 1 or d.lower() in netcdf.HEIGHT_NAMES for d, size in one.sizes.items()
            )
        ]
    series = read_series(file, {name: (name, USUAL_HUB_M) for name in names}, lonlat)
    return series.utc_s, {name: (one.values, one.unit) for name, one in series.readings.items()}


def node_places(file: Path) -> tuple[Floats, Floats] | None:
    """The longitude and latitude of each node, if the file gives them."""
    with netcdf.open_netcdf(file) as dataset:
        found = nodes(dataset)
    return found and found[:2]
