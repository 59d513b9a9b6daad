"""A real `windatlas serve` on a free port of the loopback interface."""

import subprocess
import sys
from contextlib import contextmanager

WINDATLAS = [sys.executable, "-c", "from atlas_build.cli.main import main; main()"]


@contextmanager
def server_process(folder, *options):
    """Yield the atlas's address, which ends in a slash, and the server's process."""
    command = [*WINDATLAS, "serve", str(folder), "--port", "0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            announcement = process.stdout.readline()
            if "http://" not in announcement:
                raise RuntimeError("windatlas serve did not start; see its standard error")
            yield announcement.split()[-1], process
        finally:
            process.terminate()


@contextmanager
def serving(folder, *options):
    """Yield the address of the atlas in `folder`."""
    with server_process(folder, *options) as (url, _):
        yield url
