"""The lines of a first atlas.yml, with what is left to the maintainer."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass
class YamlLines:
    """`todos` is what the maintainer has to decide; `unused` gives the reason for each file left out."""

    lines: list[str] = field(default_factory=list)
    todos: list[str] = field(default_factory=list)
    unused: list[tuple[str, str]] = field(default_factory=list)

    def add(self, *lines: str) -> None:
        self.lines += lines

    def add_todo(self, text: str, indent: str = "") -> None:
        self.todos.append(text)
        self.add(f"{indent}# TODO {one_line(text)}")


def one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quoted(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z][\w./-]*( [\w./-]+)*", text) and text.lower() != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def inline_mapping(keys: Mapping[str, object]) -> str:
    """A mapping on one line, without the keys that are None."""
    return f"{{{', '.join(f'{key}: {_value(value)}' for key, value in keys.items() if value is not None)}}}"


def _value(value: object) -> str:
    if isinstance(value, Mapping):
        return inline_mapping(value)
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str):
        return value if value == "?" else quoted(value)
    return f"{value:.10g}"
