"""What each static host needs beside the site, and how much it takes."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from atlas_build.edition.parts import whole_name
from atlas_build.website.locations import PUBLISHED_ASSETS
from atlas_build.website.wording import file_size
from calc.errors import listing

HOST_FILES = ("web.config", "_headers")
"""A host reads these, and does not serve them."""


@dataclass(frozen=True)
class HostLimits:
    """As the host states them for its free plan."""

    name: str
    site_bytes: int | None = None
    file_bytes: int | None = None
    files: int | None = None


LIMITS = {
    "cloudflare_pages": HostLimits("Cloudflare Pages", file_bytes=25 * 2**20, files=20_000),
    "github_pages": HostLimits("GitHub Pages", site_bytes=10**9),
    "gitlab_pages": HostLimits("GitLab Pages", site_bytes=10**9, files=200_000),
}

_FOLDER_LINK = re.compile(r'(<a\b[^>]*?\bhref=")((?![\w+.-]+:|//)(?:[^"#?]*/|(?:[^"#?]*/)?\.\.?))(?=["#?])')


def adapt_to_host(folder: Path, host: str | None) -> None:
    """Complete a built site for its host."""
    if host == "iis":
        (folder / "web.config").write_bytes(_web_config(folder).encode())
    elif host == "cloudflare_pages":
        rule = f"/{PUBLISHED_ASSETS}/*\n  Cache-Control: public, max-age=31536000, immutable\n"
        (folder / "_headers").write_bytes(rule.encode())
    elif host == "github_pages":
        (folder / ".nojekyll").touch()  # Jekyll would drop files, and build pages of its own
    elif host == "s3":
        for page in folder.rglob("*.html"):
            page.write_bytes(with_index_links(page.read_bytes().decode()).encode())


def with_index_links(page: str) -> str:
    """The page with each link to a folder naming its index.html, and a mark for the scripts to do so too."""
    named = _FOLDER_LINK.sub(lambda link: f"{link[1]}{link[2].removesuffix('/')}/index.html", page)
    return named.replace("</head>", '<meta name="windatlas-index" content="index.html"></head>', 1)


def _web_config(folder: Path) -> str:
    """IIS serves only the extensions that it has a type for, and fails on one that is given twice."""
    from tiles.server.static import content_type  # loads the server

    suffixes = {file.suffix.lower() for file in folder.rglob("*") if file.is_file()}
    types = "".join(
        f'      <remove fileExtension="{suffix}"/>\n'
        f'      <mimeMap fileExtension="{suffix}" mimeType="{content_type("a" + suffix).split(";")[0]}"/>\n'
        for suffix in sorted(suffixes)
        if re.fullmatch(r"\.\w+", suffix) and suffix != ".config"
    )
    return f"""\
<?xml version="1.0" encoding="utf-8"?>
<!-- Written by each `windatlas build`. Put settings of your own in the folder above. -->
<configuration>
  <system.webServer>
    <staticContent>
{types}      <clientCache cacheControlMode="DisableCache"/>
    </staticContent>
  </system.webServer>
</configuration>
"""


def size_warnings(folder: Path, host: str | None) -> list[str]:
    """The limits of its host that a built atlas passes; with no host named, those of any."""
    if host is not None and host not in LIMITS:
        return []
    sizes = {}
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if name != ".git"]
        for file in (Path(parent, name) for name in files):
            sizes[file.relative_to(folder).as_posix()] = file.lstat().st_size
    if host is not None:
        return [f"{excess} {advice}" for excess, advice in _excesses(sizes, LIMITS[host])]
    found = [excess for limits in LIMITS.values() for excess, _ in _excesses(sizes, limits)]
    return [" ".join([*found, "If you publish elsewhere, put `host: other` in atlas.yml."])] if found else []


def _excesses(sizes: dict[str, int], limits: HostLimits) -> list[tuple[str, str]]:
    """Each limit that is passed, and what to do."""
    found = []
    smaller = "Publish fewer regions or heights, or choose another host."
    if limits.site_bytes and (total := sum(sizes.values())) > limits.site_bytes:
        size, limit = (file_size(each, language="en") for each in (total, limits.site_bytes))
        found.append((f"The site is {size}, and {limits.name} takes {limit}.", smaller))
    if limits.files and len(sizes) > limits.files:
        found.append(
            (f"The site has {len(sizes):,} files, and {limits.name} takes {limits.files:,}.", smaller)
        )
    if limits.file_bytes and (large := sorted(name for name in sizes if sizes[name] > limits.file_bytes)):
        names = listing(PurePosixPath(name).name for name in large)
        in_parts = {whole_name(name) for name in sizes if name.endswith(".bin")}.issuperset(large)
        leave_out = "Leave these out of the upload: the page reads their parts, and only their downloads go."
        found.append(
            (
                f"{limits.name} takes no file over {limits.file_bytes // 2**20} MiB, such as {names}.",
                leave_out if in_parts else "Make them smaller, or choose another host.",
            )
        )
    return found
