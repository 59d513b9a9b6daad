"""The series of a study: from the files that it names, or from the atlas."""

import re
from dataclasses import replace
from functools import lru_cache

from calc.context import Context
from calc.errors import InputError, Message, Text
from calc.files.named import file_notice, read_named_file
from calc.files.uploads import KEPT_MARK
from calc.hourly.published import nearest_entry, published_series
from calc.hourly.reading import SeriesChoices, read_amounts, read_wind
from calc.hourly.series import HourlySeries
from calc.hourly.sources import NetcdfSource, SeriesSource, TableSource
from calc.parsing.text import MAX_SERIES_BYTES, TOO_LARGE
from calc.study.hourly import DemandFile, Hourly, PricesFile, WindFile

AnyFile = WindFile | PricesFile | DemandFile

NO_SERIES = Message(
    "no_series",
    en="There is no wind by the hour for this place. Load a reanalysis or a mast's record; in a study, name "
    "it as hourly: {{wind: {{file: …}}}}.",
    es="No hay datos horarios de viento para este lugar. Cargue un reanálisis o el registro de una torre; en "
    "un estudio, indíquelo como hourly: {{wind: {{file: …}}}}.",
)
NO_NETCDF = Message(
    "netcdf_not_read",
    en="This is a NetCDF file, which the page cannot read. Download the series as CSV, or name the file in a "
    "study and run “windatlas calc hourly”, which reads it.",
    es="Es un archivo NetCDF, que la página no puede leer. Descargue la serie en CSV, o indique el archivo "
    "en un estudio y ejecute «windatlas calc hourly», que sí lo lee.",
)


def is_netcdf(data: bytes) -> bool:
    return data[:4] in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def wind_series(settings: Hourly, context: Context, x: float, y: float) -> tuple[HourlySeries, bool]:
    """The study's own or the atlas's nearest, and whether it was measured."""
    if settings.wind:
        lonlat = context.atlas.lonlat(x, y) if context.atlas else None
        return file_series(settings.wind, "wind", context, lonlat), settings.wind.measured
    if not context.atlas or (entry := nearest_entry(context.atlas, x, y)) is None:
        raise NO_SERIES.error(("hourly", "wind"))
    return published_series(context.atlas, entry, x, y), entry["measured"]


def file_series(
    settings: AnyFile,
    key: str,
    context: Context,
    lonlat: tuple[float, float] | None = None,
    choices: SeriesChoices | None = None,
) -> HourlySeries:
    """The series that `hourly.KEY` names. `choices` is filled with what was taken from the file."""
    path, choices = ("hourly", key, "file"), choices or SeriesChoices()

    def read(data: bytes) -> HourlySeries:
        if is_netcdf(data):
            if context.read_netcdf is None:
                raise NO_NETCDF.error()
            return _read(NetcdfSource(*context.read_netcdf(settings.file, lonlat)), settings, choices)
        if len(data) > MAX_SERIES_BYTES:
            raise TOO_LARGE.error(most=MAX_SERIES_BYTES / 1e6)
        found, made = _read_table(data, replace(settings, file=""))
        vars(choices).update(vars(made))
        if isinstance(found, InputError):
            raise InputError(*found.notices)
        return found

    series, name = read_named_file(settings.file, context, path, read), re.sub(KEPT_MARK, "", settings.file)
    return replace(
        series,
        about=Text(*(f"{name}: {text}" for text in series.about)),
        notices=tuple(file_notice(notice, settings.file, path) for notice in series.notices),
    )


@lru_cache(maxsize=6)
def _read_table(data: bytes, settings: AnyFile) -> tuple[HourlySeries | InputError, SeriesChoices]:
    """Remembered, since the page asks again after each edit of the study."""
    choices = SeriesChoices()
    try:
        return _read(TableSource(data, settings), settings, choices), choices
    except InputError as error:
        return InputError(*error.notices), choices


def _read(source: SeriesSource, settings: AnyFile, choices: SeriesChoices) -> HourlySeries:
    if isinstance(settings, WindFile):
        return read_wind(source, settings, choices)
    return read_amounts(source, settings, choices)
