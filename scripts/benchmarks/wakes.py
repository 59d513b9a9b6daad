"""Horns Rev 1 beside PyWake, natively and in Chromium; 2,000 turbines; and a drag of one of 50 in the page.

    pip install py_wake==2.6.20 h5py
    python -m scripts.benchmarks.wakes [--peer-python PYTHON] [--row METHOD|large|drag]

Both take 360 directions and the 45 speeds from 3 to 25 m/s. The farm and its climate come from PyWake.
Ours is the whole calculator, with its result as JSON values. Times are CPU times, each the best of a few.
Only the drag is by the clock: the median time from a move of the pointer to the new figure.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path
from typing import Any

import calc
from scripts.benchmarks.browser_cpu import busiest_thread_s
from scripts.benchmarks.island import build_island, opened
from scripts.benchmarks.rows import row_parser
from tests.browser.app import App
from tests.browser.worker import ask

PYWAKE_MODELS = Path(__file__).with_name("pywake_models.py")
# Natively, and in the browser.
MIN_SPEEDUPS = {"jensen": (10, 5), "park2": (10, 5), "niayifar": (5, 2), "turbopark": (5, 2)}
MAX_LARGE_S, MAX_MEGABYTES, MAX_DRAG_MS = 20, 500, 100
# Inland on the synthetic island.
DRAG_ORIGIN = (336_000, 3_120_000)

LARGE_FARM_SCRIPT = """
import sys, time, calc
study, started = calc.load_study(sys.stdin.read()), time.process_time()
calc.run("energy", study)
seconds = time.process_time() - started
print(seconds, next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""

WATCH_FIGURE = """() => {
    const result = document.querySelector(".figure").closest(".result");
    addEventListener("pointermove", () => { window.moved = performance.now() }, true);
    window.delays = [];
    window.moved = 0;
    new MutationObserver(() => {
        if (result.dataset.state === "current" && moved) delays.push(performance.now() - moved);
        if (result.dataset.state === "current") moved = 0;
    }).observe(result, { attributeFilter: ["data-state"] });
}"""


def large_farm(study: dict[str, Any]) -> tuple[float, float]:
    """CPU seconds and peak megabytes of a process that computes 2,000 turbines, 7 diameters apart."""
    turbines = [study["turbines"][0] | {"X": 560 * (n % 50), "Y": 560 * (n // 50)} for n in range(2000)]
    text = json.dumps(study | {"turbines": turbines})
    output = subprocess.check_output([sys.executable, "-c", LARGE_FARM_SCRIPT], input=text, text=True)
    seconds, kilobytes = map(float, output.split())
    return seconds, kilobytes / 1024


def dragged_farm() -> dict[str, Any]:
    """50 of the page's first model, 4 by 7 diameters apart, each with the wind and air of its own cell."""
    model = {"model_id": "nrel_reference_6_mw_170", "rotor_height": 115}
    x, y = DRAG_ORIGIN
    rows = [[{"X": x + 680 * i, "Y": y + 1190 * j, **model} for i in range(10)] for j in range(5)]
    return {"format_version": 2, "turbines": rows, "energy": {"predominant_direction_deg": 0}}


def worker_cpu_s(app: App, study: dict[str, Any]) -> float:
    return busiest_thread_s(lambda: ask(app, "energy", study))


def drag_ms(app: App) -> float:
    x, y = app.pixel(*DRAG_ORIGIN)
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x - 10, y + 10)
    app.settle()
    app.page.evaluate(WATCH_FIGURE)
    for step in range(1, 16):
        app.page.mouse.move(x - 10 - 3 * step, y + 10)
        app.page.wait_for_function("count => delays.length >= count", arg=step)
        app.settle()
    app.page.mouse.up()
    return statistics.median(app.page.evaluate("delays"))


def method_row(app: App, data: dict[str, Any], peer_python: str) -> bool:
    task = json.dumps([{"study": data, "at_sea": True, "repeat": 1}])
    [(peer_kwh, peer_s)] = json.loads(
        subprocess.check_output([peer_python, PYWAKE_MODELS], input=task, text=True)
    )
    study, method = calc.load_study(json.dumps(data)), data["energy"]["method"]
    difference_pct = 100 * (calc.run("energy", study)["net_aep_kwh"] / sum(peer_kwh) - 1)
    times = {
        "native": min(timeit.repeat(lambda: calc.run("energy", study), timer=time.process_time, number=1)),
        "browser": min(worker_cpu_s(app, data) for _ in range(3)),
    }
    print(f"{method}: PyWake {peer_s:.2f} s; our net energy differs by {difference_pct:+.4f}%")
    met = []
    for (where, seconds), least in zip(times.items(), MIN_SPEEDUPS[method], strict=True):
        print(f"  {where:8}{seconds:.3f} s, {peer_s / seconds:.1f} times as fast (at least {least})")
        met.append(peer_s >= least * seconds)
    return all(met)


def large_row(horns_rev: dict[str, Any]) -> bool:
    seconds, megabytes = large_farm(horns_rev)
    print(
        f"2,000 turbines: {seconds:.1f} s (under {MAX_LARGE_S}), {megabytes:.0f} MB (under {MAX_MEGABYTES})"
    )
    return seconds < MAX_LARGE_S and megabytes < MAX_MEGABYTES


def drag_row(app: App) -> bool:
    whole_s, drag = min(worker_cpu_s(app, dragged_farm()) for _ in range(5)), drag_ms(app)
    print(f"A drag of one of 50 turbines: {drag:.0f} ms (under {MAX_DRAG_MS})")
    print(f"  Python takes {1000 * whole_s:.0f} ms for the whole farm")
    return drag < MAX_DRAG_MS


def main() -> None:
    known = dict.fromkeys([*MIN_SPEEDUPS, "large", "drag"])
    parser = row_parser(known, __doc__)
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has py_wake")
    args = parser.parse_args()
    rows, horns_rev = set(args.rows or known), {}
    if rows - {"drag"}:
        horns_rev = json.loads(subprocess.check_output([args.peer_python, PYWAKE_MODELS, "farms"]))[0]
    met = [large_row(horns_rev)] if "large" in rows else []
    if rows - {"large"}:
        with (
            tempfile.TemporaryDirectory() as folder,
            opened(build_island(Path(folder), 1000, with_rules=False), dragged_farm(), "farm") as app,
        ):
            app.figure("Net energy a year")
            for method in filter(rows.__contains__, MIN_SPEEDUPS):
                met.append(method_row(app, horns_rev | {"energy": {"method": method}}, args.peer_python))
            met += [drag_row(app)] if "drag" in rows else []
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
