"""The table of files on the downloads page."""

from collections import defaultdict
from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import quote

from atlas_build.website.wording import file_size, in_language, number
from calc.errors import Text

_HEADINGS = (Text("Layer", "Capa"), Text("Height", "Altura"), Text("File", "Archivo"))
_BY_SECTOR = Text("By sector", "Por sector")
_BANDS = Text("Bands", "Bandas")


def layer_table(catalog: Mapping[str, Any], region: Mapping[str, Any], root: str, *, language: str) -> str:
    """HTML with a row for each variable and height: its GeoTIFF, and one link for each sector's."""
    groups: dict[tuple[str, float | None], list[tuple[int | None, Any]]] = defaultdict(list)
    for layer in catalog["layers"]:
        for source in layer["sources"]:
            if source["region"] == region["id"]:
                groups[layer["variable"], layer.get("height_m")].append((layer.get("sector"), source))
    rows = []
    for (variable, height_m), sources in groups.items():
        whole = [_file_link(source, root, language) for sector, source in sources if not sector]
        sectors = " ".join(_link(source, root, f"{sector:02}") for sector, source in sources if sector)
        by_sector = [f"{_BY_SECTOR.in_language(language)}: {sectors}"] if sectors else []
        cells = (
            _title(catalog, variable, language),
            _height(height_m, language),
            "<br>".join(whole + by_sector),
        )
        rows.append(cells)
    return _table([heading.in_language(language) for heading in _HEADINGS], rows)


def raster_table(region: Mapping[str, Any], root: str, *, language: str) -> str:
    """HTML with a row for each file that the calculators read."""
    rows = [
        (_bands(raster), _height(raster.get("height_m"), language), _file_link(raster, root, language))
        for raster in region["rasters"]
    ]
    return _table([heading.in_language(language) for heading in (_BANDS, *_HEADINGS[1:])], rows)


def _title(catalog: Mapping[str, Any], variable: str, language: str) -> str:
    about = catalog["variables"].get(variable, {})
    title = in_language(about.get("title"), language) or variable
    return escape(f"{title} ({about['unit']})" if about.get("unit") else title)


def _bands(raster: Mapping[str, Any]) -> str:
    variables = [band["variable"] for band in raster["bands"]]
    counts = {variable: variables.count(variable) for variable in variables}
    return ", ".join(f"<code>{escape(name)}</code>{f' × {n}' if n > 1 else ''}" for name, n in counts.items())


def _height(height_m: float | None, language: str) -> str:
    return "" if height_m is None else f"{number(height_m, language=language)}\u00a0m"


def _file_link(entry: Mapping[str, Any], root: str, language: str) -> str:
    return _link(entry, root, f"GeoTIFF, {file_size(entry['bytes'], language=language)}")


def _link(entry: Mapping[str, Any], root: str, text: str) -> str:
    return f'<a href="{root}data/{quote(entry["path"])}" download>{text}</a>'


def _table(headings: list[str], rows: list[tuple[str, str, str]]) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
