"""What a first visit downloads and waits for, how soon Python is ready, and whether memory leaks.

    python -m scripts.benchmarks.page [BUILT_DEMO] [--row sizes|start|slow-link|heap]

It builds the demo, or takes one that `windatlas demo --cell 50` built. Sizes are those that `windatlas serve`
sends, compressed. Python's start is the CPU time of its thread on a second visit, beside stock Pyodide with
NumPy. The slow link is timed by the clock, and needs a quiet machine. The page's heap is counted without
compiled code, which grows with no leak, as the browser compiles what runs often.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, CDPSession, Request, Worker, sync_playwright

from scripts.benchmarks.browser_cpu import busiest_thread_s
from scripts.benchmarks.rows import row_parser
from scripts.benchmarks.slow_link import SlowLink, slow_link
from scripts.bundle.assets import bundle_web
from scripts.bundle.python_runtime import PYODIDE, numpy_wheel
from tests.browser.app import App, chromium_path
from tests.browser.hosts import static_host
from tests.support.server import WINDATLAS, serving

PLACES = [(351_000, 3_116_000), (455_000, 3_082_000), (600_000, 3_150_000)]
"""Inland in Tenerife, Gran Canaria and Fuerteventura."""

ROUNDS = 3
RECALCULATIONS = 200

STOCK_WORKER = """
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ indexURL: new URL(".", import.meta.url).href, packages: ["numpy"] });
pyodide.runPython("import numpy");
postMessage({ ready: true });
"""

START_WORKER = """([script, setup]) => new Promise((done, fail) => {
    const worker = window.worker = new Worker(script, { type: "module" });
    worker.onmessage = ({ data }) => data.ready ? done() : data.failed && fail(data.detail);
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

# Notes how many pixels of a small copy of the map have the strong colours of the wind, 20 times a second.
WATCH_COLOUR = """
window.coloured = [];
window.colourTimer = setInterval(() => {
    const copy = new OffscreenCanvas(96, 64).getContext("2d", { willReadFrequently: true });
    for (const canvas of document.querySelectorAll(".stage .ol-layer canvas"))
        if (canvas.width) copy.drawImage(canvas, 0, 0, 96, 64);
    const { data } = copy.getImageData(0, 0, 96, 64);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
        const colour = data.subarray(at, at + 3);
        count += data[at + 3] > 128 && Math.max(...colour) - Math.min(...colour) > 60;
    }
    coloured.push([performance.now() / 1000, count]);
}, 50);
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
    """Median CPU times to a ready worker on later visits, ours and the stock one, in alternating rounds."""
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
        with cold(browser, url) as app:
            for _ in range(1 + ROUNDS):
                for script, taken in times.items():
                    app.page.goto(url)
                    taken.append(busiest_thread_s(partial(app.page.evaluate, START_WORKER, [script, setup])))
    ours_ms, stock_ms = (1000 * statistics.median(taken[1:]) for taken in times.values())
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


def heaps(app: App, worker: Worker) -> tuple[int, int]:
    """Bytes in use in Python, and in the page's script less its compiled code."""
    session = app.page.context.new_cdp_session(app.page)
    session.send("HeapProfiler.collectGarbage")
    code = compiled_bytes(session)
    used = session.send("Runtime.getHeapUsage")["usedSize"]
    return worker.evaluate("heapInUse()"), used - code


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


def sizes(browser: Browser, _: Path, url: str) -> list[bool]:
    met = [show("Script and style for the map", map_bytes(browser, url) / 1e3, 500, "kB")]
    clicks, pythons = zip(*(click_and_python_bytes(browser, url, place) for place in PLACES), strict=True)
    met.append(show(f"Pixels of a first click, worst of {len(PLACES)}", max(clicks) / 1e3, 400, "kB"))
    return [*met, show("Python, NumPy and calc", max(pythons) / 1e6, 10, "MB", 2)]


def start(browser: Browser, site: Path, _: str) -> list[bool]:
    with tempfile.TemporaryDirectory() as scratch:
        ours_ms, stock_ms = start_up_ms(browser, site, Path(scratch))
    return [show(f"Start-up, {ours_ms:.0f} ms to stock {stock_ms:.0f} ms", ours_ms / stock_ms, 0.35, "×", 2)]


def first_visit(browser: Browser, _: Path, url: str) -> list[bool]:
    """At 10 Mbit/s and 100 ms. One visitor only looks, and another clicks as soon as there is colour."""

    @contextmanager
    def visit() -> Iterator[tuple[App, SlowLink]]:
        with slow_link(url, 10e6, 0.1) as link, cold(browser, link.url) as app:
            app.catalog = app.page.request.get(f"{url}data/catalog.json").json()
            app.page.add_init_script(WATCH_COLOUR)
            app.page.goto(
                link.url + ("" if app.catalog["languages"][0] == "en" else "en/"), wait_until="commit"
            )
            yield app, link

    with visit() as (app, link):
        app.page.locator(".stage > .map[data-drawn]").wait_for()
        whole_s, coloured = app.page.evaluate("[performance.now() / 1000, coloured]")
        pixel, whole_mb = app.pixel(*PLACES[0]), link.sent_bytes / 1e6
    print(f"Slow link: the map with relief, coast and towns, {whole_mb:.2f} MB, in {whole_s:.1f} s")
    map_s = next(seconds for seconds, count in coloured if count >= 0.8 * coloured[-1][1] > 0)
    with visit() as (app, link):
        app.page.wait_for_function("() => coloured.at(-1)?.[1] > 20 && !clearInterval(colourTimer)")
        app.page.mouse.click(*pixel)
        app.page.locator(".figure", has_text="Gross energy").first.wait_for()
        yield_s, yield_mb = app.page.evaluate("performance.now() / 1000"), link.sent_bytes / 1e6
    return [
        show("Slow link: coloured map", map_s, 2, "s", 1),
        show(f"Slow link: a turbine's yield, {yield_mb:.2f} MB", yield_s, 12, "s", 1),
    ]


def heap(browser: Browser, _: Path, url: str) -> list[bool]:
    return [
        show(f"{name} of {before / 1e6:.1f} MB, {RECALCULATIONS} results later", after / before, 1.05, "×", 3)
        for name, (before, after) in zip(("Python heap", "Page heap"), heap_growth(browser, url), strict=True)
    ]


ROWS = {"sizes": sizes, "start": start, "slow-link": first_visit, "heap": heap}


def main() -> None:
    parser = row_parser(ROWS, __doc__)
    parser.add_argument("built_demo", nargs="?", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        site = args.built_demo or Path(folder, "demo")
        if not args.built_demo:
            bundle_web()
            subprocess.run([*WINDATLAS, "demo", "--out", site, "--no-serve"], check=True, capture_output=True)
        with (
            serving(site) as url,
            sync_playwright() as driver,
            driver.chromium.launch(executable_path=chromium_path()) as browser,
        ):
            met = [each for name in args.rows or ROWS for each in ROWS[name](browser, site, url)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
