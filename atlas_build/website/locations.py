"""Where the site's sources and the bundled assets are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent

ASSETS = _PACKAGE / "_assets"

# A wheel carries mkdocs.yml and site/ among its assets; a checkout has them at its top.
_TOP = ASSETS if (ASSETS / "mkdocs.yml").exists() else _PACKAGE.parent
MKDOCS_FILE = _TOP / "mkdocs.yml"
SOURCES = _TOP / "site"
EXAMPLES = SOURCES / "examples"

# In a built site. The scripts find the site's root two folders above themselves.
PUBLISHED_ASSETS = "assets/windatlas"
