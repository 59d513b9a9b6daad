"""Reads a gettext catalogue as translators save it, with errors that name their line."""

import codecs
import re
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import PoFileError, read_po

from atlas_build.config.files import naming, read_bytes
from atlas_build.website.languages.checks import fault_of
from atlas_build.website.languages.sources import entries
from calc.errors import FileError, InputError, Notice
from calc.parsing.text import decode
from calc.translation import key_of

MAX_BYTES = 10_000_000

_LINE = re.compile(r'(#~\s*)?((msgctxt|msgid|msgid_plural|msgstr(\[\d\])?) \s*)?"([^"\\]|\\.)*"|#(?!~).*|#~|')
_SYNTAX = 'Each text stands between straight quotes after msgid or msgstr, with \\" for a quote inside it.'


def read_catalog(file: Path) -> Catalog:
    # Editors keep an earlier English on lines that start with "#|"; Babel would take them for comments.
    lines = ["" if line.startswith(("#|", "#~|")) else line.strip() for line in _text(file).split("\n")]
    for number, line in enumerate(lines, 1):
        # Babel would drop the last letter of a text that lacks its closing quote.
        if not _LINE.fullmatch(line):
            raise FileError(file, f"This is no line of a gettext catalogue (.po). {_SYNTAX}", number)
    try:
        catalog = read_po(lines, abort_invalid=True)
    except PoFileError as error:
        advice = "Each entry is a msgid and then a msgstr."
        raise FileError(file, f"The entry is not whole. {advice}", int(error.lineno) + 1) from None
    except (ValueError, LookupError) as error:
        raise FileError(
            file, f"The header cannot be read ({error}). Correct it, or take it out.", 1
        ) from None
    read = {message.lineno for message in catalog}
    starts = [number for number, line in enumerate(lines, 1) if line.startswith("msgid ")]
    for number in starts:
        is_header = number == starts[0] and lines[number - 1] == 'msgid ""'
        if number not in read and not is_header:
            raise FileError(file, "This msgid stands in the file already. Keep one of the two.", number)
    return catalog


def _text(file: Path) -> str:
    data = read_bytes(file, MAX_BYTES)
    try:
        return data.decode("utf-8-sig").replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        with naming(file):
            return decode(data, MAX_BYTES)
    declared = re.search(rb"charset=([\w-]+)", data)
    try:
        return data.decode(declared[1].decode() if declared else "utf-8").replace("\r\n", "\n")
    except (LookupError, UnicodeError):
        # A guess would garble every language but those of western Europe.
        raise FileError(file, "The text is not in UTF-8. Save the file with that encoding.", line) from None


def checked_texts(catalog: Catalog, file: Path) -> dict[str, str]:
    """The finished translations of today's texts, by `key_of`. Raises InputError with every fault."""
    texts: dict[str, str] = {}
    faults: list[Notice] = []
    for message in catalog:
        en, translation = message.id, message.string
        if not isinstance(en, str) or not isinstance(translation, str) or message.fuzzy:
            continue
        if translation.strip() and (sources := entries().get((en, message.context))):
            if fault := fault_of(translation, sources):
                faults += FileError(file, fault, message.lineno).notices
            texts[key_of(en, message.context)] = translation
    if faults:
        raise InputError(*faults, file=str(file))
    return texts
