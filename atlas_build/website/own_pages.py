"""The maintainer's own Markdown pages, with the pictures and files that they link to."""

import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from atlas_build.config.checks import LANGUAGES
from atlas_build.config.patterns import find, why_no_match
from atlas_build.config.website import WebsiteConfig
from calc.errors import FileError, InputError
from calc.parsing.text import decode
from calc.turbine import model_id as plain_name

FOLDER = "pages"
MAX_PAGE_BYTES = 1_000_000

_SUFFIXES = (".md", ".markdown", ".txt")
# Code comes first, so that what looks like a link inside it is passed over.
_LINK = re.compile(
    r"^(?P<fence>```|~~~)(?s:.*?)^(?P=fence)|`[^`\n]*`"
    r"|(?P<opening>\]\([ \t]*|^\[[^\]^\n]+\]:[ \t]+)(?P<target><[^>\n]+>|[^)\n\"']*[^)\s\"'])",
    re.MULTILINE,
)


@dataclass
class OwnPages:
    """`names` are in the order of the navigation; `files` are by path under the site's sources."""

    names: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)


def read_own_pages(config: WebsiteConfig, languages: list[str]) -> OwnPages:
    """`about.es.md` is the Spanish of the page `about`. A page in one language is shown in all."""
    sources: dict[str, dict[str, Path]] = {}
    for path in _matching_files(config):
        name, language = _name_and_language(path, [*LANGUAGES, *languages])
        other = sources.setdefault(name, {}).setdefault(language, path)
        if other != path:
            raise FileError(config.file, f"pages: {other} and {path} would have one address. Rename one.")
    pages = OwnPages(list(sources))
    published = {path.resolve(): name for name, paths in sources.items() for path in paths.values()}
    for name, paths in sources.items():
        for language in languages:
            path = paths.get(language) or paths.get("") or paths.get("en") or next(iter(paths.values()))
            pages.files[f"{FOLDER}/{name}.{language}.md"] = _relinked(path, published, pages.files).encode()
    return pages


def _matching_files(config: WebsiteConfig) -> list[Path]:
    folder, found = config.file.parent, []
    for pattern in config.pages:
        files = [match.file for match in find(folder, pattern)]
        if not files:
            raise FileError(config.file, f"pages: {why_no_match(folder, pattern)}")
        pages = [file for file in files if file.suffix.lower() in _SUFFIXES]
        if not pages:
            raise FileError(config.file, f"pages: “{pattern}” is not Markdown. Save the page as a .md file.")
        found += pages
    return found


def _name_and_language(path: Path, languages: list[str]) -> tuple[str, str]:
    stem, _, suffix = path.stem.lower().rpartition(".")
    language = next((code for code in languages if code.lower() == suffix), "")
    if not language:
        stem = path.stem
    return plain_name(stem).replace("_", "-") or "page", language


def _relinked(page: Path, published: dict[Path, str], files: dict[str, bytes]) -> str:
    """The page's text with its links pointing into the site. Linked files are added to `files`."""
    try:
        text = decode(page.read_bytes(), MAX_PAGE_BYTES)
    except InputError as error:
        raise error.in_file(page) from None
    if not text.strip():
        raise FileError(page, "The page is empty. Write it, or take it out of `pages`.")

    def relink(match: re.Match[str]) -> str:
        typed = (match["target"] or "").strip("<>")
        if not typed or re.match(r"[a-zA-Z][\w+.-]+:|[/#?]", typed):
            return match[0]
        address = urlsplit(typed.replace("\\", "/"))
        target = (page.parent / unquote(address.path)).resolve()
        anchor = f"#{address.fragment}" if address.fragment else ""
        if target in published:
            return f"{match['opening']}{published[target]}.md{anchor}"
        if target.suffix.lower() in ("", ".md"):
            return match[0]  # A page of the site itself, such as ../methods/data.md.
        if not target.is_file():
            line = text.count("\n", 0, match.start()) + 1
            raise FileError(page, f"“{typed}” does not exist. Correct the link, or put the file there.", line)
        content = target.read_bytes()
        name = f"files/{plain_name(target.stem)}-{hashlib.sha256(content).hexdigest()[:12]}{target.suffix}"
        files[f"{FOLDER}/{name}"] = content
        return match["opening"] + name + anchor

    return _LINK.sub(relink, text)
