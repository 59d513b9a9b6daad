"""One family of errors and warnings, each with a code, a field's path and a text in two languages."""

from __future__ import annotations

import os
import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from calc.translation import Translated

Path = tuple[str | int, ...]

MAX_NOTICES_SHOWN = 20


class Text(NamedTuple):
    """A text in both languages. As a value of a message, it follows the message's language."""

    en: str
    es: str

    def in_language(self, language: str) -> str:
        if isinstance(language, Translated):
            return language.text(self.en, self.es)
        return self.es if language == "es" else self.en


_LINE = Text("line {}", "línea {}")


class _Formatter(string.Formatter):
    def __init__(self, language: str) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Text):
            return value.in_language(self.language)
        if isinstance(value, int | float):
            text = format(value, format_spec or ".10g")
            if isinstance(self.language, Translated):
                return self.language.number(text)
            return text.translate(str.maketrans(".,", ",.")) if self.language == "es" else text
        return format(value, format_spec)


@dataclass(frozen=True)
class Message:
    """A template for one kind of fault, kept beside the code that finds it."""

    code: str
    en: str
    es: str

    def notice(self, path: Path = (), /, **values: Any) -> Notice:
        return Notice(self, tuple(path), values)

    def error(self, path: Path = (), /, **values: Any) -> InputError:
        return InputError(self.notice(path, **values))

    def at_line(self, line: int | None, /, **values: Any) -> InputError:
        """The error for a line of a file that has no keys."""
        return InputError(Notice(self, (), values, line))


@dataclass(frozen=True)
class Notice:
    """One fault or warning. Indexes in `path` count from 0."""

    message: Message
    path: Path = ()
    values: Mapping[str, Any] = field(default_factory=dict)
    line: int | None = None

    @property
    def code(self) -> str:
        return self.message.code

    def text(self, language: str = "en") -> str:
        template = self.message.es if language == "es" else self.message.en
        if isinstance(language, Translated):
            template = language.exact(template, self.message.es) or template
        return _Formatter(language).format(template, **self.values)

    def as_text(self) -> Text:
        return Text(self.text("en"), self.text("es"))

    def describe(self, language: str = "en", file: str | None = None) -> str:
        """The text behind its file, line and key."""
        line = _LINE.in_language(language).format(self.line) if self.line else None
        place = ", ".join(part for part in (file, line, path_text(self.path)) if part)
        return f"{place}: {self.text(language)}" if place else self.text(language)


class InputError(ValueError):
    """Input that the user can mend. `notices` holds every fault found, the first of them foremost."""

    def __init__(self, *notices: Notice, file: str | None = None) -> None:
        super().__init__(*notices)
        self.notices = notices
        self.file = file

    @property
    def code(self) -> str:
        return self.notices[0].code

    @property
    def path(self) -> Path:
        return self.notices[0].path

    @property
    def values(self) -> Mapping[str, Any]:
        return self.notices[0].values

    def under(self, *prefix: str | int) -> InputError:
        """The same faults, as part of an outer field."""
        return InputError(*(replace(n, path=(*prefix, *n.path)) for n in self.notices), file=self.file)

    def in_file(self, file: str | os.PathLike[str], lines: Mapping[Path, int] | None = None) -> InputError:
        """The same faults, with the file and the lines that they stand on."""
        if self.file:
            return self
        located = (replace(n, line=n.line or _line_of(n.path, lines or {})) for n in self.notices)
        return InputError(*located, file=os.fspath(file))

    def describe(self, language: str = "en") -> str:
        lines = [notice.describe(language, self.file) for notice in self.notices[:MAX_NOTICES_SHOWN]]
        if hidden := len(self.notices) - len(lines):
            lines.append(f"… (+{hidden})")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.describe()


_PLAIN = Message("file", en="{text}", es="{text}")


class FileError(InputError):
    """A fault in a maintainer's file; the build side speaks English only."""

    def __init__(self, file: str | os.PathLike[str], text: str, line: int | None = None) -> None:
        super().__init__(Notice(_PLAIN, (), {"text": text}, line), file=os.fspath(file))
        # Worker processes rebuild an exception from its args.
        self.args = (self.file, text, line)


def path_text(path: Path) -> str:
    """A path as people count, from 1: `turbines.2.3.X` belongs to turbine 2.3."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in path)


def fold_key(key: str) -> str:
    """A key whatever its letter case, and with blanks or hyphens for underscores."""
    return key.strip().lower().replace(" ", "_").replace("-", "_")


def _line_of(path: Path, lines: Mapping[Path, int]) -> int | None:
    folded = tuple(fold_key(part) if isinstance(part, str) else part for part in path)
    return next((lines[folded[:n]] for n in range(len(folded), 0, -1) if folded[:n] in lines), None)


def nearest(word: str, known: Iterable[str]) -> str:
    """The known word most like this one."""
    import difflib

    by_folded = {name.lower(): name for name in known}
    matches = difflib.get_close_matches(word.lower()[:100], by_folded, n=1, cutoff=0)
    return by_folded[matches[0]] if matches else ""


def excerpt(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return text if len(text) <= 60 else text[:57] + "…"


def listing(names: Iterable[object], most: int = 12) -> str:
    """Names for a message, cut where there are many."""
    items = [str(name) for name in names]
    return ", ".join(items[:most]) + (f" … (+{len(items) - most})" if len(items) > most else "")
