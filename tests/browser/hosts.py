"""A plain static host on a free port of the loopback interface."""

import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

SUB_PATH = "/maps/wind/"


class WholeFiles(SimpleHTTPRequestHandler):
    """Ignores Range, as `python -m http.server` does, and has nothing outside the sub-path."""

    def translate_path(self, path):
        return super().translate_path(path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "/-")

    def log_message(self, *_):
        pass


class Ranges(WholeFiles):
    def do_GET(self):
        wanted = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        file = Path(self.translate_path(self.path))
        if not (wanted and file.is_file()):
            super().do_GET()
            return
        start = int(wanted[1])
        with file.open("rb") as stream:
            stream.seek(start)
            content = stream.read(int(wanted[2]) + 1 - start)
        self.send_response(206)
        self.send_header("Content-Range", f"bytes {start}-{start + len(content) - 1}/{file.stat().st_size}")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)


class Host(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *_):
        """A page that closes drops its requests."""


@contextmanager
def static_host(folder, ranges=True, port=0):
    """Yield the address of `folder`, under a sub-path."""
    handler = partial(Ranges if ranges else WholeFiles, directory=str(folder))
    with Host(("127.0.0.1", port), handler) as host:
        threading.Thread(target=host.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{host.server_port}{SUB_PATH}"
        finally:
            host.shutdown()
