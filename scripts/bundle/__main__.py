"""`python -m scripts.bundle`: bundle the app and calc after an edit."""

import sys

from .assets import bundle
from .tools import BundleError

try:
    bundle()
except BundleError as error:
    sys.exit(str(error))
