"""The command line of a benchmark whose peer, PyWake, may live in another Python."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path


def run_beside_peer(measure: Callable[[Path, str], bool], description: str | None) -> None:
    """Call `measure` with a scratch folder and the peer's Python. Exits with 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has py_wake")
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(not measure(Path(folder), parser.parse_args().peer_python))
