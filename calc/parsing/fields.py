"""Dataclass fields that carry label, unit, range and default, and the parser that holds data to them.

Validation, the page's forms, the JSON Schema and the reference page all come from these fields.
A class may check its fields against each other in `__post_init__`, with paths relative to itself, and may
reshape raw data first in a static method `prepare(data)`.
"""

from __future__ import annotations

import dataclasses
import functools
import types
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass
from typing import Any, Literal, TypeVar

from calc.errors import InputError, Message, Notice, Path, Text, excerpt, fold_key, nearest
from calc.parsing.formats import default_in, with_format_2_defaults
from calc.parsing.references import FromFile, names_file
from calc.parsing.scalars import Range, read_choice, read_flag, read_number, read_text, read_whole

T = TypeVar("T")

MAX_ITEMS = 100_000
_MAX_FAULTS = 50

UNKNOWN_KEY = Message(
    "unknown_key",
    en="Unknown key “{key}”. Did you mean “{nearest}”?",
    es="Clave desconocida «{key}». ¿Quiso decir «{nearest}»?",
)
REPEATED_KEY = Message(
    "repeated_key",
    en="The key “{key}” is given twice. Keep one.",
    es="La clave «{key}» aparece dos veces. Deje solo una.",
)
MISSING_KEY = Message("missing", en="{label} is missing. Add “{key}”.", es="Falta «{label}». Añada «{key}».")
WRONG_SHAPE = Message(
    "wrong_shape", en="Write {wanted} here, not “{value}”.", es="Escriba aquí {wanted}, no «{value}»."
)
WRONG_LENGTH = Message(
    "wrong_length",
    en="The list has {found} values. Give {wanted}.",
    es="La lista tiene {found} valores. Indique {wanted}.",
)
TOO_MANY = Message(
    "too_many",
    en="There are {found} entries; the limit is {most}.",
    es="Hay {found} elementos; el límite es {most}.",
)
_SHAPES = {
    "mapping": Text("keys with values (key: value)", "claves con valores (clave: valor)"),
    "list": Text("a list ([a, b])", "una lista ([a, b])"),
    "scalar": Text("a single value", "un solo valor"),
}


@dataclass(frozen=True)
class Setting:
    """What a field says of itself. The range holds for every number in it, also inside lists."""

    label: Text
    unit: str = ""
    range: Range = dataclasses.field(default_factory=Range)
    key: str | None = None
    advanced: bool = False
    help: Text | None = None
    max_items: int = MAX_ITEMS
    file: type | None = None


@dataclass(frozen=True)
class Field:
    """A field of a dataclass, resolved."""

    name: str
    key: str
    hint: Any
    default: Any
    setting: Setting
    format_2_default: Any

    @property
    def required(self) -> bool:
        return self.default is MISSING

    def is_default(self, value: Any, format_version: int | None) -> bool:
        in_1, in_2 = value == self.default, value == self.format_2_default
        return bool({1: in_1, 2: in_2, None: in_1 and in_2}[format_version] or value is None)


def setting(
    en: str,
    es: str = "",
    *,
    unit: str = "",
    default: Any = MISSING,
    format_2: Any = MISSING,
    minimum: float | None = None,
    maximum: float | None = None,
    above: float | None = None,
    key: str | None = None,
    advanced: bool = False,
    help: tuple[str, str] | None = None,
    max_items: int = MAX_ITEMS,
    file: type | None = None,
) -> Any:
    """Declare a field. `key` is its name in the file where that differs; with no default it is required.

    `format_2` is its default in a file of format 2, where that differs. A list with a `file` may be given
    as that record instead, `{file: …}`, and is read by `calc.files.named.with_files`.
    """
    about = Setting(
        Text(en, es or en),
        unit,
        Range(minimum, maximum, above),
        key,
        advanced,
        help and Text(*help),
        max_items,
        file,
    )
    metadata = {"setting": about} | ({} if format_2 is MISSING else {"format_2": format_2})
    if isinstance(default, dict):
        return dataclasses.field(default_factory=default.copy, metadata=metadata)
    return dataclasses.field(default=default, metadata=metadata)


def fields_of(cls: Any) -> tuple[Field, ...]:
    return _resolved_fields(cls)


@functools.cache
def _resolved_fields(cls: Any) -> tuple[Field, ...]:
    hints = typing.get_type_hints(cls)
    found = []
    for field in dataclasses.fields(cls):
        if field.init and field.compare:
            about = field.metadata.get("setting") or Setting(Text(field.name, field.name))
            key, hint = about.key or field.name, hints[field.name]
            found.append(Field(field.name, key, hint, default_in(field, 1), about, default_in(field, 2)))
    return tuple(found)


def parse(cls: type[T], data: Any, format_version: int = 1) -> T:
    """Build a dataclass from YAML or JSON data, or raise an InputError with every fault in it.

    A record's own `format_version` goes before the one given here.
    """
    record = typing.cast(T, read(cls, {} if data is None else data, Setting(Text("", ""))))
    return completed(record, data, format_version)


def completed(record: T, data: Any, format_version: int = 1) -> T:
    """A record that was read from `data`, with the defaults of its format.

    If it has a field `stated`, that gets the paths of what the data state.
    """
    is_format_1 = getattr(record, "format_version", format_version) == 1
    if is_format_1 and not hasattr(record, "stated"):
        return record
    stated = frozenset(_stated_paths(record, data, ()))
    if hasattr(record, "stated"):
        record = type(record)(**vars(record) | {"stated": stated})
    return record if is_format_1 else with_format_2_defaults(record, stated)


def _stated_paths(record: Any, data: Any, path: Path) -> Iterator[Path]:
    if dataclasses.is_dataclass(record) and isinstance(data, Mapping):
        given, _ = match_keys(type(record), data)
        for field in fields_of(type(record)):
            if given.get(field.key) is not None:
                yield (*path, field.name)
                yield from _stated_paths(vars(record)[field.name], given[field.key], (*path, field.name))


def dump(value: Any, format_version: int | None = None) -> Any:
    """Plain data that `parse` reads back. Fields at the default of that format are left out.

    A record's own `format_version` goes first. With none, a field is left out only if both formats agree.
    """
    if isinstance(value, FromFile):
        return dump(value.reference)
    if dataclasses.is_dataclass(value):
        version = getattr(value, "format_version", format_version)
        pairs = ((field, getattr(value, field.name)) for field in fields_of(type(value)))
        return {
            field.key: dump(item, version) for field, item in pairs if not field.is_default(item, version)
        }
    if isinstance(value, Mapping):
        return {key: dump(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [dump(item) for item in value]
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else float(value)
    return value


def options_of(hint: Any) -> tuple[Any, ...]:
    """The members of a union, without None; any other type alone."""
    if typing.get_origin(hint) in (typing.Union, types.UnionType):
        return tuple(option for option in typing.get_args(hint) if option is not type(None))
    return (hint,)


def shape_of_type(hint: Any) -> str:
    origin = typing.get_origin(hint)
    if dataclasses.is_dataclass(hint) or origin in (dict, Mapping):
        return "mapping"
    return "list" if origin is tuple else "scalar"


def _shape_of_value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "mapping"
    return "list" if isinstance(value, list | tuple) else "scalar"


def fitting_options(hint: Any, value: Any) -> list[Any]:
    """The members of a union that have the value's shape, the likeliest first."""
    fitting = [option for option in options_of(hint) if shape_of_type(option) == _shape_of_value(value)]
    if len(fitting) > 1 and isinstance(value, Mapping):
        keys = {fold_key(str(key)) for key in value}
        fitting.sort(key=lambda option: _misfit(option, keys))
    return fitting


def _misfit(option: Any, keys: set[str]) -> int:
    if not dataclasses.is_dataclass(option):
        return 0
    fields = fields_of(option)
    unknown = keys - {fold_key(field.key) for field in fields}
    return 10 * len(unknown) + sum(field.required and fold_key(field.key) not in keys for field in fields)


def read(hint: Any, value: Any, about: Setting) -> Any:
    """One value by its annotation. Paths in errors are relative to the value."""
    if hint in (float, str) and type(value) in (int, float, str):  # most of a large study
        return read_number(value, about.range, about.unit) if hint is float else read_text(value)
    if hint is Any or (value is None and type(None) in typing.get_args(hint)):
        return value
    if about.file and names_file(value) and shape_of_type(items := options_of(hint)[0]) == "list":
        return FromFile((), _read_record(about.file, value), typing.get_args(items)[0])
    if hasattr(hint, "prepare"):
        value = hint.prepare(value)
    fitting = fitting_options(hint, value)
    if not fitting:
        first = options_of(hint)[0]
        if _takes_one_for_a_list(first, value):
            return _read_list(first, [value], about)
        shown = "" if value is None else excerpt(value)
        raise WRONG_SHAPE.error(wanted=_SHAPES[shape_of_type(first)], value=shown)
    faults = []
    for option in fitting:
        try:
            return _read_as(option, value, about) if option is hint else read(option, value, about)
        except InputError as error:
            faults.append(error)
    raise faults[0]


def _takes_one_for_a_list(hint: Any, value: Any) -> bool:
    """People write `models: v90` for `models: [v90]`."""
    arguments = typing.get_args(hint)
    is_open_list = shape_of_type(hint) == "list" and arguments[-1] is Ellipsis
    return is_open_list and value is not None and bool(fitting_options(arguments[0], value))


def _read_as(hint: Any, value: Any, about: Setting) -> Any:
    if dataclasses.is_dataclass(hint):
        return _read_record(hint, value)
    if shape_of_type(hint) == "list":
        return _read_list(hint, value, about)
    if shape_of_type(hint) == "mapping":
        return _read_table(hint, value, about)
    if typing.get_origin(hint) is Literal:
        return read_choice(value, typing.get_args(hint))
    if hint is float:
        return read_number(value, about.range, about.unit)
    if hint is int:
        return read_whole(value, about.range, about.unit)
    return read_flag(value) if hint is bool else read_text(value)


def _gather(parts: Iterable[tuple[str | int, Callable[[], Any]]], faults: list[Notice]) -> list[Any]:
    """Read every part, so that the user learns of all faults at once."""
    values = []
    for key, reader in parts:
        try:
            values.append(reader())
        except InputError as error:
            faults.extend(error.under(key).notices)
            if len(faults) >= _MAX_FAULTS:
                break
    if faults:
        raise InputError(*faults)
    return values


def _read_list(hint: Any, items: Any, about: Setting) -> tuple[Any, ...]:
    hints = typing.get_args(hint)
    if len(items) > about.max_items:
        raise TOO_MANY.error(found=len(items), most=about.max_items)
    if hints[-1] is Ellipsis:
        hints = hints[:1] * len(items)
    if len(hints) != len(items):
        raise WRONG_LENGTH.error(found=len(items), wanted=len(hints))
    parts = ((i, functools.partial(read, hints[i], item, about)) for i, item in enumerate(items))
    return tuple(_gather(parts, []))


def _read_table(hint: Any, table: Any, about: Setting) -> dict[Any, Any]:
    key_hint, item_hint = typing.get_args(hint)
    if len(table) > about.max_items:
        raise TOO_MANY.error(found=len(table), most=about.max_items)

    def entry(key: Any) -> tuple[Any, Any]:
        return read(key_hint, key, Setting(about.label)), read(item_hint, table[key], about)

    return dict(_gather(((str(key), functools.partial(entry, key)) for key in table), []))


@functools.cache
def _keys_by_folded(cls: Any) -> dict[str, str]:
    return {fold_key(field.key): field.key for field in fields_of(cls)}


def match_keys(cls: Any, data: Mapping[Any, Any]) -> tuple[dict[str, Any], list[Notice]]:
    """The data under the keys' own spelling, and a fault for each key that is unknown or given twice."""
    known = _keys_by_folded(cls)
    matched: dict[str, Any] = {}
    faults: list[Notice] = []
    for typed, value in data.items():
        key = known.get(fold_key(str(typed)))
        if key is None:
            if len(faults) < _MAX_FAULTS:
                suggestion = nearest(str(typed), known.values())
                faults.append(UNKNOWN_KEY.notice((excerpt(typed),), key=excerpt(typed), nearest=suggestion))
        elif key in matched:
            faults.append(REPEATED_KEY.notice((key,), key=key))
        else:
            matched[key] = value
    return matched, faults


def _read_record(cls: Any, data: Mapping[Any, Any]) -> Any:
    matched, faults = match_keys(cls, data)
    misspelt = {fault.values.get("nearest") for fault in faults}
    given = [field for field in fields_of(cls) if matched.get(field.key) is not None]
    for field in fields_of(cls):
        if field.required and matched.get(field.key) is None and field.key not in misspelt:
            faults.append(MISSING_KEY.notice((field.key,), label=field.setting.label, key=field.key))
    parts = ((f.key, functools.partial(read, f.hint, matched[f.key], f.setting)) for f in given)
    return cls(**{field.name: value for field, value in zip(given, _gather(parts, faults), strict=True)})
