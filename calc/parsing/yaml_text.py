"""YAML without its surprises.

Every scalar stays text (or None), for the field's type to interpret: `030` is never octal and `no` is
never false by accident. Repeated keys are refused, and nesting and aliases are bounded.
"""

import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import yaml

from calc.errors import InputError, Message, Path, excerpt, fold_key
from calc.parsing.fields import REPEATED_KEY
from calc.parsing.text import decode

MAX_BYTES = 5_000_000
MAX_DEPTH = 20
MAX_VALUES = 500_000

SYNTAX = Message(
    "yaml_syntax",
    en="This is not valid YAML ({problem}). Check the indentation, the brackets, and the blank after each "
    "colon.",
    es="No es YAML válido ({problem}). Revise la sangría, los corchetes y el espacio tras los dos puntos.",
)
TOO_COMPLEX = Message(
    "yaml_too_complex",
    en="The file nests deeper than {depth} levels or holds more than {values} values. Simplify it.",
    es="El archivo anida más de {depth} niveles o contiene más de {values} valores. Simplifíquelo.",
)
COMMA_IN_LIST = Message(
    "comma_in_list",
    en="In a list, “{whole},{part}” may be one number or two. Write “{whole}.{part}” or “{whole}, {part}”.",
    es="En una lista, «{whole},{part}» puede ser un número o dos. "
    "Escriba «{whole}.{part}» o «{whole}, {part}».",
)

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = {"", "~", "null", "Null", "NULL"}
_WHOLE = re.compile(r"[+-]?\d[\d.,]*")
_PART = re.compile(r"\d+(\.\d+)?([eE][+-]?\d+)? ?%?")


@dataclass(frozen=True)
class YamlDocument:
    """Nested dicts, lists and strings, and the line of each by its path (for `InputError.in_file`)."""

    data: Any
    lines: dict[Path, int]


def load(text: str | bytes, decimal_commas: bool = True) -> YamlDocument:
    """In another program's format there are no `decimal_commas`, and `[0,0, 1]` is plainly three numbers."""
    text = re.sub(r"(?m)^```\w*$", "", decode(text, MAX_BYTES))  # as copied from a web page
    # How wide the editor showed a tab is told by which width makes sense of the file.
    for tab_width in (2, 4, 8) if "\t" in text else ():
        with suppress(InputError):
            return _parse(_plain_blanks(text, tab_width), decimal_commas)
    return _parse(_plain_blanks(text, 2), decimal_commas)


def _parse(text: str, decimal_commas: bool) -> YamlDocument:
    builder = _Builder(yaml.parse(text, Loader=_LOADER), decimal_commas)
    try:
        return YamlDocument(builder.document(), builder.lines)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise SYNTAX.at_line(mark.line + 1 if mark else None, problem=error.problem) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise SYNTAX.at_line(None, problem=str(error).splitlines()[0]) from None


def dump(data: Any) -> str:
    """Block YAML with the innermost lists and mappings on one line."""
    return yaml.dump(
        data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110
    )


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _plain_blanks(text: str, tab_width: int) -> str:
    """YAML forbids the tabs and no-break spaces that editors put in."""
    text = re.sub(
        r"(?m)^[\t \u00a0]+", lambda indent: indent[0].expandtabs(tab_width).replace("\u00a0", " "), text
    )
    return re.sub(r"(?<=[:,-])\u00a0|\t", " ", text)


def _touch(left: Any, right: Any) -> bool:
    """Whether only a comma stands between two numbers, as in `601350,5`."""
    return (
        all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (left, right))
        and right.start_mark.line == left.end_mark.line
        and right.start_mark.column == left.end_mark.column + 1
        and bool(_WHOLE.fullmatch(left.value) and _PART.fullmatch(right.value))
    )


class _Builder:
    def __init__(self, events: Iterator[Any], decimal_commas: bool) -> None:
        self.events = events
        self.decimal_commas = decimal_commas
        self.lines: dict[Path, int] = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                value = self.node(event, ())
                if data is not None and value is not None:
                    raise SYNTAX.at_line(_line(event), problem="a second document follows “---”")
                data = data if value is None else value
        return data

    def node(self, event: Any, path: Path) -> Any:
        self.lines.setdefault(path, _line(event))
        before = self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise SYNTAX.at_line(_line(event), problem=f"*{event.anchor} is not defined; quote the text")
            value, size = self.anchors[event.anchor]
            self.spend(size, event, path)
            return value
        self.spend(1, event, path)
        if isinstance(event, yaml.MappingStartEvent):
            value = self.mapping(path)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(path)
        else:
            value = None if not event.style and event.value in _NULLS else event.value
        if event.anchor:
            self.anchors[event.anchor] = (value, self.count - before)
        return value

    def spend(self, values: int, event: Any, path: Path) -> None:
        self.count += values
        if self.count > MAX_VALUES or len(path) > MAX_DEPTH:
            raise TOO_COMPLEX.at_line(_line(event), depth=MAX_DEPTH, values=MAX_VALUES)

    def mapping(self, path: Path) -> dict[str, Any]:
        found: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        last_key, last_value = "", None
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise SYNTAX.at_line(_line(key), problem="a key must be a plain word")
            start = next(self.events)
            if _touch(last_value, key) and getattr(start, "value", None) == "":
                # In {X: 601350,5} the decimals arrive as a key with no value.
                found[last_key] += f",{key.value}"
                last_value = key
                continue
            if key.value in found:
                raise REPEATED_KEY.at_line(_line(key), key=excerpt(key.value))
            inner = (*path, fold_key(key.value))
            self.lines[inner] = _line(key)
            value = self.node(start, inner)
            if key.value == "<<" and isinstance(value, dict):
                merged |= value
            else:
                found[key.value] = value
                last_key, last_value = key.value, start
        return merged | found

    def sequence(self, path: Path) -> list[Any]:
        items: list[Any] = []
        events = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.node(event, (*path, len(items))))
            events.append(event)
        if self.decimal_commas:
            _refuse_decimal_commas(events)
        return items


def _refuse_decimal_commas(events: list[Any]) -> None:
    """`[3,4,5]` is three numbers; `[3, 3,5, 4]` mixes two habits and may hold a decimal comma."""
    pairs = [pair for pair in itertools.pairwise(events) if _line(pair[0]) == _line(pair[1])]
    tight = [pair for pair in pairs if _touch(*pair)]
    if not tight or len(tight) == len(pairs):
        return
    in_a_run = {id(left) for left, _ in tight} & {id(right) for _, right in tight}
    if not in_a_run and all("." not in left.value + right.value for left, right in tight):
        left, right = tight[0]
        raise COMMA_IN_LIST.at_line(_line(left), whole=left.value, part=right.value)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
