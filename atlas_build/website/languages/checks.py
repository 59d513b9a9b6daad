"""What a translation may hold. It is a user's file, and its texts go into templates and pages."""

import re
from collections import Counter
from collections.abc import Sequence

from atlas_build.website.languages.markdown import PIECE
from atlas_build.website.languages.source import Source
from calc.errors import excerpt
from calc.translation import FIELD

MAX_CHARACTERS = 10_000

# A “<” before a blank or a figure opens no tag, whatever follows the text.
_MARKUP = re.compile(r"<(?![\s=\d])|\]\(|[\[`{}]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff\U000f0000-\U0010ffff]")
_COMPASS = ("N NNE NE ", "north north-east east ")


def fault_of(translation: str, sources: Sequence[Source]) -> str | None:
    """What is wrong with the translation of a text that stands in these places, and how to correct it."""
    en = sources[0].en
    if len(translation) > MAX_CHARACTERS:
        return f"The translation is longer than {MAX_CHARACTERS} characters. Shorten it."
    if mark := _UNPRINTABLE.search(translation):
        return f"The translation holds the unprintable character U+{ord(mark[0]):04X}. Take it out."
    if en.startswith(_COMPASS) and len(translation.split(" ")) != len(en.split(" ")):
        return (
            f"Give the {len(en.split())} points of the compass, with one blank between them and none inside."
        )
    if translation.startswith("=") and not en.startswith("="):
        return "A spreadsheet would take a text that starts with “=” for a formula. Start it otherwise."
    for is_document in {source.place == "document" for source in sources}:
        if fault := _fault_in_pieces(translation, en, PIECE if is_document else FIELD):
            return fault
    return None


def _fault_in_pieces(translation: str, en: str, piece: re.Pattern[str]) -> str | None:
    wanted, given = Counter(piece.findall(en)), Counter(piece.findall(translation))
    if extra := next(iter(given - wanted), None):
        if extra in wanted:
            return f"“{excerpt(extra)}” stands more often than in the English. Take one out."
        advice = f"Copy {', '.join(map(excerpt, wanted))} unchanged." if wanted else "Take it out."
        return f"“{excerpt(extra)}” is not in the English. {advice}"
    if missing := next(iter(wanted - given), None):
        return f"The translation lacks “{excerpt(missing)}”. Copy it from the English, unchanged."
    allowed = set(_MARKUP.findall(piece.sub("\0", en)))
    for mark in _MARKUP.findall(piece.sub("\0", translation)):
        if mark not in allowed:
            advice = "Put a blank after it, or take it out." if mark == "<" else "Take it out."
            return f"“{mark}” would be read as markup or as a placeholder. {advice}"
    return None
