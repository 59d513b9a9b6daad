"""Formats that are not read, told by their contents so that each is refused by its name."""

import re
from collections.abc import Collection

from calc.errors import InputError, Message, Text
from calc.parsing.text import decode

UNREAD_FORMAT = Message(
    "not_text",
    en="This is {format}, which is not read here. {advice}",
    es="Es {format}, un formato que no se admite aquí. {advice}",
)

_AS_TABLE = Text("Save it as .xlsx or CSV.", "Guárdelo como .xlsx o CSV.")
_AS_SHAPES = Text("Export it as a shapefile, GeoJSON or KML.", "Expórtelo como shapefile, GeoJSON o KML.")
_COPY = Text("Copy its figures into a spreadsheet.", "Copie sus cifras en una hoja de cálculo.")
_UNPACK = Text("Unpack it first.", "Descomprímalo primero.")
_FOR_BUILD = Text("It can go into an atlas's build.", "Puede usarse al construir un atlas.")
_OTHER_FILE = Text("Choose another file.", "Elija otro archivo.")

_SIGNATURES = (
    (
        rb"\xd0\xcf\x11\xe0",
        Text(
            "an older Office file (.xls, .doc) or a workbook with a password",
            "un archivo antiguo de Office (.xls, .doc) o un libro con contraseña",
        ),
        _AS_TABLE,
    ),
    (rb"%PDF-", Text("a PDF", "un PDF"), _COPY),
    (rb"\{\\rtf", Text("an RTF document", "un documento RTF"), _COPY),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", Text("a picture", "una imagen"), _COPY),
    (
        rb"SQLite format 3",
        Text("a GeoPackage or SQLite database", "un GeoPackage o una base SQLite"),
        _AS_SHAPES,
    ),
    (rb"AC10\d\d\x00", Text("an AutoCAD drawing (DWG)", "un dibujo de AutoCAD (DWG)"), _AS_SHAPES),
    (
        rb"AutoCAD Binary DXF|\s*(999\s+[^\n]*\s+)?0\s*\nSECTION\s",
        Text("an AutoCAD drawing (DXF)", "un dibujo de AutoCAD (DXF)"),
        _AS_SHAPES,
    ),
    (rb"fgb\x03", Text("a FlatGeobuf file", "un archivo FlatGeobuf"), _AS_SHAPES),
    (rb"(?i:version \d+\s+charset )", Text("a MapInfo file", "un archivo de MapInfo"), _AS_SHAPES),
    (rb"\x00\x00\x27\x0a", Text("a shapefile", "un shapefile"), _OTHER_FILE),
    (rb"II[*+]\x00|MM\x00[*+]", Text("a TIFF raster", "un ráster TIFF"), _FOR_BUILD),
    (rb"CDF[\x01\x02\x05]|\x89HDF", Text("a NetCDF or HDF5 file", "un archivo NetCDF o HDF5"), _FOR_BUILD),
    (rb"PAR1\x15", Text("a Parquet file", "un archivo Parquet"), _AS_TABLE),
    (rb"MATLAB \d", Text("a MATLAB file", "un archivo de MATLAB"), _AS_TABLE),
    (rb"Rar!\x1a", Text("a RAR archive", "un archivo RAR"), _UNPACK),
    (rb"7z\xbc\xaf", Text("a 7-Zip archive", "un archivo 7-Zip"), _UNPACK),
    (rb"\x1f\x8b", Text("a gzip archive", "un archivo gzip"), _UNPACK),
    (rb"PK\x03\x04", Text("a ZIP archive", "un archivo ZIP"), _UNPACK),
    (
        rb"[\x03\x30\x83].[\x01-\x0c][\x01-\x1f]...\x00",
        Text("a dBASE table (.dbf)", "una tabla dBASE (.dbf)"),
        _AS_TABLE,
    ),
)
_BY_MEMBER = {
    "xl/workbook.bin": (
        Text("a binary Excel workbook (.xlsb)", "un libro binario de Excel (.xlsb)"),
        _AS_TABLE,
    ),
    "word/document.xml": (Text("a Word document", "un documento de Word"), _COPY),
    "ppt/presentation.xml": (Text("a PowerPoint presentation", "una presentación de PowerPoint"), _COPY),
    "META-INF/manifest.xml": (
        Text("an OpenDocument file (.ods)", "un archivo OpenDocument (.ods)"),
        _AS_TABLE,
    ),
    "Index/Document.iwa": (Text("an Apple Numbers file", "un archivo de Apple Numbers"), _AS_TABLE),
}
_BY_ROOT = {
    "gpx": (Text("a GPX file", "un archivo GPX"), _AS_SHAPES),
    "featurecollection": (Text("a GML file", "un archivo GML"), _AS_SHAPES),
    "osm": (Text("an OpenStreetMap file", "un archivo de OpenStreetMap"), _AS_SHAPES),
    "qgis": (Text("a QGIS project", "un proyecto de QGIS"), _AS_SHAPES),
    "html": (Text("a web page", "una página web"), _COPY),
    "workbook": (Text("an Excel 2003 XML workbook", "un libro XML de Excel 2003"), _AS_TABLE),
    "kml": (Text("a KML file of places", "un archivo KML de lugares"), _OTHER_FILE),
    "windturbinegenerator": (Text("a turbine's power curve", "la curva de un aerogenerador"), _OTHER_FILE),
}


def unread(name: Text, advice: Text) -> InputError:
    return UNREAD_FORMAT.error(format=name, advice=advice)


def text_of(data: str | bytes) -> str:
    """The text of a file, unless it is in one of the formats above."""
    head = data[:200] if isinstance(data, bytes) else b""
    for signature, name, advice in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            raise unread(name, advice)
    return decode(data)


def refuse_by_members(names: Collection[str]) -> None:
    """Several formats are ZIP archives with a member of a fixed name."""
    for member, (name, advice) in _BY_MEMBER.items():
        if member in names:
            raise unread(name, advice)


def refuse_by_root(tag: str, wanted: str) -> None:
    """XML of a known kind other than the one wanted."""
    if tag != wanted and tag in _BY_ROOT:
        raise unread(*_BY_ROOT[tag])
