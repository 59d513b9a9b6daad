"""Reads a maintainer's settings files, and makes the errors that point at their keys."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from calc.errors import FileError, InputError, Message
from calc.errors import Path as KeyPath
from calc.parsing import yaml_text
from calc.parsing.fields import parse

T = TypeVar("T")

_SETTING_ERROR = Message("setting", en="{text}", es="{text}")


def setting_error(path: KeyPath, text: str) -> InputError:
    """An error at a key of atlas.yml or of a masts file."""
    return _SETTING_ERROR.error(path, text=text)


@contextmanager
def naming(file: Path) -> Iterator[None]:
    """Faults that calc finds in some content become those of its file."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        raise FileError(file, error.notices[0].text(), error.notices[0].line) from None


def load_settings(kind: type[T], file: Path) -> tuple[T, dict[KeyPath, int]]:
    """The settings of a YAML file, and the line of each key."""
    try:
        document = yaml_text.load(read_bytes(file, yaml_text.MAX_BYTES))
    except InputError as error:
        raise error.in_file(file) from None
    try:
        return parse(kind, document.data), document.lines
    except InputError as error:
        raise error.in_file(file, document.lines) from None


def read_bytes(file: Path, max_bytes: int) -> bytes:
    """A file's content; one beyond the limit is refused unread."""
    try:
        if not file.is_file():
            raise FileError(file, "there is no such file. Check the path.")
        if file.stat().st_size > max_bytes:
            raise FileError(file, f"is larger than the limit of {max_bytes / 1e6:.0f} MB. Split it.")
        return file.read_bytes()
    except OSError as error:
        raise FileError(file, f"cannot be read ({error.strerror}).") from None
