"""Turbines from a file of positions."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from calc.context import Context
from calc.errors import Message, Notice, Text, excerpt, listing
from calc.files.feature import Feature
from calc.files.features import read_features
from calc.files.quantities import ALTITUDE, HEIGHT_UNITS, PLAIN_HEIGHT, heights_m
from calc.files.reading import Reading, Role, words_of
from calc.parsing.fields import TOO_MANY
from calc.study.document import MAX_TURBINES
from calc.study.turbines import Turbine
from calc.turbine import model_id

# Our own bound: the tallest towers built reach about 200 m.
_MAX_LIKELY_HUB_M = 250

NO_POINTS = Message(
    "no_points",
    en="The file has lines or polygons but no points. Give one point for each turbine or receiver.",
    es="El archivo tiene líneas o polígonos, pero no puntos. Indique un punto por aerogenerador o receptor.",
)
MODELS_REPLACED = Message(
    "models_replaced",
    en="These models are not known, so their turbines got {default}: {names}.",
    es="Estos modelos no se conocen, y a sus aerogeneradores se les ha asignado {default}: {names}.",
)
NOT_GIVEN = Message(
    "missing",
    en="The file gives no {what} for {count} of its turbines. Add “{key}” beside the file's name, or name "
    "the column with “columns: {{{key}: TITLE}}”. Columns left out: {left}.",
    es="El archivo no indica {what} para {count} de sus aerogeneradores. Añada «{key}» junto al nombre del "
    "archivo, o indique la columna con «columns: {{{key}: TÍTULO}}». Columnas sin usar: {left}.",
)

MODEL = Role(
    "model_id",
    Text("Model", "Modelo"),
    (
        r"\bmodel(o|l|e|s|id|name)?\b|(turbine?|wtg|wea|anlagen) ?(typ|model)"
        r"|\b(tipo|type) (d[eo]? )?(aero|turbin|eolien|maquina|machine)",
        r"^(type|tipo|typ|typenbezeichnung)$",
    ),
    never="terrain|wake|estela",
)
HUB_HEIGHT = Role(
    "rotor_height",
    Text("Hub height", "Altura de buje"),
    (
        r"\bhub(?! diam)|\b(hh|nh)\b|buj|\bnaben|moyeu|\bcubo\b|rotor ?height"
        r"|(altura|hauteur) (d[eou]l? )?(rotor|eje|eixo|nacelle)",
        r"tower ?height|turmhoe?he|(altura|hauteur) (d[aeu] )?(la )?(torre|mat)\b",
        PLAIN_HEIGHT,
    ),
    never=rf"{ALTITUDE}|total|gesamt|\btip\b|punta|speed|velocidad|vitesse|geschw|\bm s\b|densi|diam",
    units=HEIGHT_UNITS,
)
ROW = Role(
    "row", Text("Row", "Fila"), (r"^(row|fila|alineacion|reihe|rangee|fileira)( (no|nr|number|id))?$",)
)


@dataclass(frozen=True)
class _Position:
    """What the file says of one turbine. `model` is a known id, or else the file's own word."""

    feature: Feature
    model: str | None
    rotor_height: float | None
    row: str


def _read_positions(
    data: str | bytes, context: Context, known_models: Collection[str], reading: Reading
) -> tuple[list[_Position], list[Notice]]:
    features, notices = read_features(data, context, reading, (MODEL, HUB_HEIGHT, ROW))
    points = [index for index, feature in enumerate(features) if feature.kind == "point"]
    if not points:
        raise NO_POINTS.error()
    if len(points) > MAX_TURBINES:
        raise TOO_MANY.error(found=len(points), most=MAX_TURBINES)
    if others := len(features) - len(points):
        reading.note(
            f"{others} lines or polygons were left out.", f"Se han omitido {others} líneas o polígonos."
        )
    reading.keep_rows(points)
    known = {_bare_name(name): name for name in known_models}
    _find_model_column(reading, known)
    reading.find(HUB_HEIGHT)
    reading.find(ROW)
    heights = heights_m(reading, HUB_HEIGHT, _MAX_LIKELY_HUB_M, notices)
    found = {name: _known_model(name, known) or name or None for name in set(reading.cells(MODEL))}
    cells = zip(points, reading.cells(MODEL), heights, reading.cells(ROW), strict=True)
    return [_Position(features[i], found[name], height, row) for i, name, height, row in cells], notices


def _bare_name(name: str) -> str:
    return model_id(name).replace("_", "")


def _known_model(name: str, known: Mapping[str, str]) -> str | None:
    """Whatever its blanks and signs, and without its maker where only one model is so called."""
    key = _bare_name(name)
    ending = (
        [model for other, model in known.items() if other.endswith(key)]
        if re.match(r"[a-z]+\d{3}", key)
        else []
    )
    return known.get(key) or (ending[0] if len(ending) == 1 else None)


def _find_model_column(reading: Reading, known: Mapping[str, str]) -> None:
    """The column that names known models, whatever its title; else one whose title says so."""
    if reading.table and reading.is_open(MODEL):
        rows, columns = reading.table.rows[:20], reading.unused()
        naming = [c for c in columns if all(_known_model(row.cell(c), known) for row in rows)]
        titled = MODEL.candidates(columns)
        is_id = [c for c in naming if re.fullmatch("id|name|nombre", words_of(columns[c]))]
        if len(naming) == 1 and not (titled and is_id):
            reading.columns[MODEL.key] = naming[0]
    reading.find(MODEL)


def read_turbines(
    data: str | bytes,
    context: Context,
    known_models: Collection[str],
    model: str,
    height_m: float | None,
    reading: Reading,
) -> tuple[list[tuple[Turbine, ...]], list[Notice]]:
    """Rows of turbines. `model` and `height_m`, if given, fill what the file leaves open.

    `model` also stands in for those that are not known. Without it they keep the file's word.
    """
    positions, notices = _read_positions(data, context, known_models, reading)
    _report_missing(sum(not each.model for each in positions), MODEL, model, reading)
    _report_missing(
        sum(each.rotor_height is None for each in positions),
        HUB_HEIGHT,
        f"{height_m:g} m" if height_m else "",
        reading,
    )
    unknown = dict.fromkeys(p.model for p in positions if model and p.model and p.model not in known_models)
    if unknown:
        notices.append(MODELS_REPLACED.notice(default=model, names=listing(map(excerpt, unknown))))
    rows: dict[str, list[Turbine]] = {}
    for each in positions:
        values = {
            "model_id": model if each.model in unknown else each.model or model,
            "rotor_height": height_m if each.rotor_height is None else each.rotor_height,
        }
        rows.setdefault(each.row, []).append(each.feature.as_record(Turbine, values))
    return [tuple(row) for row in rows.values()], notices


def _report_missing(count: int, role: Role, default: str, reading: Reading) -> None:
    """Say that so many turbines get the default, or refuse where there is none."""
    what = Text(role.label.en.lower(), role.label.es.lower())
    if count and not default:
        left = listing(map(reading.table.title, reading.unused())) if reading.table else ""
        raise NOT_GIVEN.error(what=what, count=count, key=role.key, left=left or "–")
    if count:
        reading.note(
            f"{count} without a {what.en} got {default}.", f"A {count} sin {what.es} se les asigna {default}."
        )
