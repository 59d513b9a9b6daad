"""What a first visit downloads, how soon Python is ready beside stock Pyodide, and whether memory leaks.

    python -m scripts.benchmarks.page [BUILT_DEMO]

It builds the demo, or takes one that `windatlas demo --cell 50` built. Every measurement has a new
browser profile, so a cold cache. Sizes are those that `windatlas serve` sends, compressed.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, CDPSession, Request, Worker, sync_playwright

from scripts.bundle.assets import bundle_web
from scripts.bundle.python_runtime import PYODIDE, numpy_wheel
from tests.browser.app import App, chromium_path
from tests.browser.hosts import static_host
from tests.support.server import WINDATLAS, serving

PLACES = [(351_000, 3_116_000), (455_000, 3_082_000), (600_000, 3_150_000)]
"""Inland in Tenerife, Gran Canaria and Fuerteventura."""

ROUNDS = 5
RECALCULATIONS = 200

STOCK_WORKER = """
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ indexURL: new URL(".", import.meta.url).href, packages: ["numpy"] });
pyodide.runPython("import numpy");
postMessage({ ready: true });
"""

TIME_WORKER = """([script, setup]) => new Promise((done, fail) => {
    const started = performance.now(), worker = new Worker(script, { type: "module" });
    worker.onmessage = ({ data }) => data.ready ? done(performance.now() - started) : fail(data.detail);
    worker.onerror = ({ message }) => fail(message);
    worker.postMessage({ setup });
})"""

# Goes in front of the worker's script. The C allocator says how much of Python's heap is in use.
WATCH_HEAP = """
const instantiate = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = async (source, imports) => {
    const made = await instantiate(source, imports), { exports } = made.instance;
    self.heapInUse = () => {
        const report = exports.malloc(40);
        exports.mallinfo(report);
        const used = new DataView((exports.memory ?? imports.env.memory).buffer).getUint32(report + 28, true);
        exports.free(report);
        return used;
    };
    return made;
};
"""


@contextmanager
def cold(browser: Browser, url: str) -> Iterator[App]:
    """With no service worker, whose downloads in the background are no part of what the visitor waits for."""
    with browser.new_context(service_workers="block", reduced_motion="reduce") as context:
        yield App(context.new_page(), url)


def finished_requests(app: App) -> list[Request]:
    requests: list[Request] = []
    app.page.context.on("requestfinished", lambda request: requests.append(request))
    return requests


def received(requests: list[Request], *endings: str) -> int:
    return sum(request.sizes()["responseBodySize"] for request in requests if request.url.endswith(endings))


def map_bytes(browser: Browser, url: str) -> int:
    """Script and style until the map is drawn and its panel shown, while Python never arrives."""
    with cold(browser, url) as app:
        requests = finished_requests(app)
        app.without_python().open().drawn()
        app.page.wait_for_load_state("networkidle")
        return received(requests, ".js", ".css")


def click_and_python_bytes(browser: Browser, url: str, place: tuple[int, int]) -> tuple[int, int]:
    """The pixels of a first click, up to its profile and energy; and all that Python is made of."""
    with cold(browser, url) as app:
        requests = finished_requests(app)
        app.open().drawn()
        app.page.wait_for_load_state("networkidle")
        before = len(requests)
        app.click_map(*place)
        app.figure("Gross energy")
        python = [each for each in requests if "/python-" in each.url or "/worker-" in each.url]
        calc = [each for each in requests if "/calc-" in each.url]
        return received(requests[before:], ".tif"), received(python + calc, "")


def start_up_ms(browser: Browser, site: Path, scratch: Path) -> tuple[float, float]:
    """Median times to a ready worker, ours and the stock one, from one plain host in alternating rounds."""
    (scratch / "site").symlink_to(site.resolve())
    for file in (*PYODIDE.iterdir(), numpy_wheel()):
        (scratch / file.name).symlink_to(file)
    (scratch / "stock.js").write_text(STOCK_WORKER)
    (scratch / "index.html").write_text("<!doctype html>")
    ours = max(site.glob("assets/windatlas/worker-*.js"), key=lambda file: file.stat().st_mtime)
    times: dict[str, list[float]] = {f"site/{ours.relative_to(site).as_posix()}": [], "stock.js": []}
    with static_host(scratch) as url:
        setup = {
            "catalog": json.loads((site / "data/catalog.json").read_bytes()),
            "dataUrl": f"{url}site/data/",
        }
        for _ in range(ROUNDS):
            for script, taken in times.items():
                with cold(browser, url) as app:
                    app.page.goto(url)
                    taken.append(app.page.evaluate(TIME_WORKER, [script, setup]))
    ours_ms, stock_ms = map(statistics.median, times.values())
    return ours_ms, stock_ms


def compiled_bytes(session: CDPSession) -> int:
    """The part of the page's heap that is code, which grows as the browser compiles what runs often."""
    chunks: list[str] = []
    session.on("HeapProfiler.addHeapSnapshotChunk", lambda event: chunks.append(event["chunk"]))
    session.send("HeapProfiler.takeHeapSnapshot")
    heap = json.loads("".join(chunks))
    fields, kinds = heap["snapshot"]["meta"]["node_fields"], heap["snapshot"]["meta"]["node_types"][0]
    kind, size = (heap["nodes"][fields.index(name) :: len(fields)] for name in ("type", "self_size"))
    return sum(taken for index, taken in zip(kind, size, strict=True) if kinds[index] == "code")


def heaps(app: App, worker: Worker) -> tuple[int, int, int]:
    """Bytes in use in Python, in the page's script, and in that script less its compiled code."""
    session = app.page.context.new_cdp_session(app.page)
    session.send("HeapProfiler.collectGarbage")
    code = compiled_bytes(session)
    used = session.send("Runtime.getHeapUsage")["usedSize"]
    return worker.evaluate("heapInUse()"), used, used - code


def heap_growth(browser: Browser, url: str) -> list[tuple[int, int]]:
    """Each heap before and after many edits of the hub height, each of which recalculates and redraws."""

    def with_watch(route: Any) -> None:
        reply = route.fetch()
        route.fulfill(response=reply, body=WATCH_HEAP + reply.text())

    def recalculate(app: App, first: int, count: int) -> None:
        for step in range(first, first + count):
            app.fill("Hub height", 50 + step / 4)
            app.settle()

    with cold(browser, url) as app:
        app.page.context.route("**/worker-*.js", with_watch)
        app.open(place=PLACES[0]).figure("Gross energy")
        recalculate(app, 0, 50)
        before = heaps(app, app.page.workers[0])
        recalculate(app, 50, RECALCULATIONS)
        return list(zip(before, heaps(app, app.page.workers[0]), strict=True))


def show(name: str, value: float, most: float, unit: str, decimals: int = 0) -> bool:
    verdict = "met" if value <= most else "MISSED"
    print(f"{name:<46}{value:8.{decimals}f} {unit:<3} target {most:g} at most: {verdict}", flush=True)
    return value <= most


def measure(browser: Browser, site: Path, url: str, scratch: Path) -> list[bool]:
    met = [show("Script and style for the map", map_bytes(browser, url) / 1e3, 500, "kB")]
    clicks, pythons = zip(*(click_and_python_bytes(browser, url, place) for place in PLACES), strict=True)
    met.append(show(f"Pixels of a first click, worst of {len(PLACES)}", max(clicks) / 1e3, 400, "kB"))
    met.append(show("Python, NumPy and calc", max(pythons) / 1e6, 11, "MB", 2))
    ours_ms, stock_ms = start_up_ms(browser, site, scratch)
    met.append(
        show(f"Start-up, {ours_ms:.0f} ms to stock {stock_ms:.0f} ms", ours_ms / stock_ms, 0.75, "×", 2)
    )
    names = ("Python heap", "Page heap", "Less its code")
    for name, (before, after) in zip(names, heap_growth(browser, url), strict=True):
        title = f"{name} of {before / 1e6:.1f} MB, {RECALCULATIONS} results later"
        met.append(show(title, after / before, 1.05, "×", 3))
    return met


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site, scratch = Path(sys.argv[1] if sys.argv[1:] else f"{folder}/demo"), Path(folder, "hosted")
        scratch.mkdir()
        if not sys.argv[1:]:
            bundle_web()
            subprocess.run([*WINDATLAS, "demo", "--out", site, "--no-serve"], check=True, capture_output=True)
        with (
            serving(site) as url,
            sync_playwright() as driver,
            driver.chromium.launch(executable_path=chromium_path()) as browser,
        ):
            sys.exit(not all(measure(browser, site, url, scratch)))


if __name__ == "__main__":
    main()
