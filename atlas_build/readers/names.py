"""What the name of a grid's file, column or variable says of its content, in English or Spanish."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import PurePosixPath

from atlas_build.readers.source import GridField

SPEEDS = ("wind_speed", "weibull_a")
SURFACES = ("elevation", "roughness", "rix")

DENSITY = "density"
"""Of the air or of power: only the values tell."""
SOME_WIND = "wind"
"""A name such as gwa100, which says wind but not which variable."""

_WORDS = {
    "frequency": r"(wd)?freq\w*|frec\w*|prob|probabili\w+|f",
    "air_density": r"airdensity|rho",
    "power_density": r"power\w*|potencia|w?pd|pwr|wm",
    "weibull_k": r"(weibull|weib|wb)?k|shape|forma",
    "weibull_a": r"(weibull|weib|wb)?[ac]|scale|escala",
    "roughness": r"rough\w*|rugos\w*|rgh|zo|znt",
    "elevation": r"elev\w*|altitud\w*|orogra\w*|topo\w*|terrain|terreno|cota|hgt|bathymetry|"
    r"(cop|eu|nasa|astg|aster|fab)?dem|dtm|dgm|mdt|mde|mnt|srtm\w*|gebco",
    "direction": r"dir|direc\w*|winddir\w*|wdir|wd|ang",
    "wind_speed": r"(wind|mean|meanwind)?speed|vel|veloc\w*|v(med\w*|mean|avg|ave|m)|w?spd|wsp|m?ws|v|u|"
    r"\w*geschwindigkeit|vitesse",
    DENSITY: r"dens|density|densidad",
}
_AIR_DENSITY = re.compile(
    r"dens\w*?[ _-]*(of|del?)?[ _-]*aire?(?![a-z])|(?<![a-z])air[ _-]*dens[a-z]*|kg.?m.?3"
)
_SOME_WIND = re.compile(r"(?<![a-z])(gwa|newa|wind|viento|vent|vento)(?![a-z])")
# Names that hold one of the words above, and yet are not the long-term mean of it.
_OTHER_GRIDS = {
    "a maximum or minimum": r"(v|ws|wspd|speed)?(max|min)(im[a-z]+)?|gusts?|rachas?|extrem[a-z]*|vref",
    "a spread or an error": r"(v|ws)?(std|sd)|stdd?ev|sigma|devia\w+|desv[a-z]*|variance|error|rmse|bias|"
    r"uncertainty|incertidumbre|anomal[a-z]+|diff[a-z]*|diferencia|percentile?|p(05|10|25|75|90|95|99)(?!\d)",
    "a part of the year or of the day": r"january|february|march|april|june|july|august|september|october|"
    r"november|december|enero|febrero|marzo|abril|mayo|junio|julio|agosto|septiembre|octubre|noviembre|"
    r"diciembre|jan|feb|apr|jun|jul|aug|oct|dec|winter|spring|summer|autumn|invierno|primavera|verano|otono|"
    r"djf|mam|jja|month(ly)?|mensual|night(time)?|daytime",
    "a component of the wind": r"component[a-z]*|eastward|northward|vertical",
    "a turbine's yield": r"capacity.?factor|cf|aep|production|produccion|yield",
    "another result of a flow model": r"speed\W?up|speed.?change|speedups?|turn[a-z]*|turbul[a-z]*|ti|tke|"
    r"[a-z]*inclin[a-z]*|d?rix|(z0)?meso|cld|shear|cizalladura|orographic.(speed|direction)|roughness.speed",
    "derived from the terrain": r"slope|aspect|hillshade|pendientes?|sombreado",
}
_WEATHER = re.compile(r"(?<![a-z])(temp|temperat[a-z]+|pressure|presion|humi?[de][a-z]*)(?![a-z])")
_SECTOR = re.compile(r"(?<![a-z])(?:sector|sect|sec|s)[ _-]*(\d{1,3})(?!\d)")
_NUMBER = r"(?<![\d.])(\d{1,3}(?:\.\d+)?)(?!\d)"
_HEIGHTS = (
    re.compile(rf"(?<![a-z])(?:height|altura|hub|h)[ _-]*{_NUMBER}"),
    re.compile(rf"{_NUMBER} ?m(?![a-z])"),
    re.compile(rf"(?!(?<=gwa)\d(?!\d)){_NUMBER}"),  # gwa3 is a version
)
_MIN_HEIGHT_M = 2


@dataclass(frozen=True)
class NameGuess:
    """`pattern` is the path with {height} and {sector} in place of those numbers.

    `other` says what the grid is, where its name shows that an atlas has no use for it.
    """

    variable: str | None
    height_m: float | None
    sector: int | None
    pattern: str
    other: str | None = None


def guess(path: str) -> NameGuess:
    """Read a path from its last part backwards, as folders may be named after heights or variables."""
    text = folded(path.removesuffix(PurePosixPath(path).suffix))
    parts = [match.span() for match in re.finditer(r"[^/]+", text) if match[0] != ".."][::-1][:3]
    return _guess(path, text, parts)


def guess_field(field: GridField) -> NameGuess:
    """Read the title of a column, or a NetCDF variable's name and then its description."""
    title = re.sub(r"\(.*?\)|\[.*?\]", lambda unit: " " * len(unit[0]), field.name.replace("/", " "))
    found = _guess(field.name, folded(title), [(0, len(title))])
    description = folded(field.description)
    other = found.other or _other(description.replace("mesoscale", ""))
    if _WEATHER.search(f"{folded(field.name)} {description}"):
        other = "another quantity of the weather"
    variable = found.variable
    if variable in (None, DENSITY, SOME_WIND):
        # Here a lone letter is an article or a unit, such as K.
        texts = (description, folded(f"{field.name} {field.unit}"))
        variable = next(filter(None, (_variable(text, lone_letters=False) for text in texts)), variable)
    described = _HEIGHTS[1].findall(description)
    height_m = field.height_m or found.height_m or (float(described[0]) if len(described) == 1 else None)
    height_m = None if variable in SURFACES else height_m
    return NameGuess(None if other else variable, height_m, field.sector or found.sector, field.name, other)


def _guess(name: str, text: str, parts: list[tuple[int, int]]) -> NameGuess:
    variable, other = None, None
    for start, end in parts:
        variable, other = _variable(text[start:end]), _other(text[start:end])
        if variable or other:
            break
    if not variable and parts and _SOME_WIND.search(text, *parts[0]):
        variable = SOME_WIND
    sector = next(filter(None, (_SECTOR.search(text, *part) for part in parts)), None)
    height = None if variable in SURFACES and not other else _height(text, parts, sector)
    pattern = name
    fields = [(found.span(1), key) for found, key in ((height, "{height}"), (sector, "{sector}")) if found]
    for (start, end), key in sorted(fields, reverse=True):
        pattern = pattern[:start] + key + pattern[end:]
    height_m, number = float(height[1]) if height else None, int(sector[1]) if sector else None
    return NameGuess(None if other else variable, height_m, number, pattern, other)


def place_words(name: str) -> list[str]:
    """The words of a file's name that may name a place."""
    usual = "wrg rsf wind mean weibull sector height resource grid custom all air combined gwa like viento"
    words = re.findall(r"[a-z]{2,}", folded(name))
    return [word for word in words if word not in usual.split() and _variable(word) is None]


def folded(text: str) -> str:
    """Lower case without accents, letter for letter."""
    return "".join(unicodedata.normalize("NFD", letter.lower())[0] for letter in text)


def _other(name: str) -> str | None:
    name = name.replace("_", " ")
    found = (
        what for what, words in _OTHER_GRIDS.items() if re.search(rf"(?<![a-z])({words})(?![a-z])", name)
    )
    return next(found, None)


def _variable(name: str, lone_letters: bool = True) -> str | None:
    name = _AIR_DENSITY.sub(" rho ", re.sub(r"(?<![a-z])z0(?!\d)", "zo", name))
    name = re.sub(
        r"weibull[ _-]+([ack])(?![a-z])", r"weibull\1", re.sub(r"(?<![a-z])w[ /_]m.?2", " wm ", name)
    )
    words = re.findall(r"[a-z]+", name)
    # A whole word outweighs a single letter, which may be an article or the name of a site.
    for candidates in ([word for word in words if len(word) > 1], words * lone_letters):
        for variable, expression in _WORDS.items():
            if any(re.fullmatch(expression, word) for word in candidates):
                return variable
    return None


def _height(text: str, parts: list[tuple[int, int]], sector: re.Match[str] | None) -> re.Match[str] | None:
    for part in parts:
        for expression in _HEIGHTS:
            found = [
                match
                for match in expression.finditer(text, *part)
                if float(match[1]) >= _MIN_HEIGHT_M and not (sector and match.span(1) == sector.span(1))
            ]
            if found:  # of two numbers, either may be the cell size
                return found[0] if len(found) == 1 else None
    return None
