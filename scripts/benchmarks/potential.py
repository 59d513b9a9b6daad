"""A changed buffer on an island of 800,000 cells in Chromium, beside the usual way natively.

    python -m scripts.benchmarks.potential [--row first-view|buffer]

The peer buffers the vectors with shapely, burns them with rasterio and sums the cells with NumPy, from
arrays in memory. The page's time runs from the slider's event until its figures and map are current.
A step of n takes one cell in n × n. Needs Linux.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
import rasterio
import rasterio.features
import shapely

from scripts.benchmarks.island import build_island, opened
from scripts.benchmarks.rows import chosen_rows
from tests.browser.worker import ask

BUFFERS_M = (600, 700, 900, 1000, 1100, 1200, 1300)
INTERACTIVE_S, FIRST_VIEW_S = 0.5, 4
MAX_COARSE_ERROR_PCT = 1
STUDY = {"format_version": 2, "potential": {"region": "island"}}
OWN_POTENTIAL = {"region": "island", "rotor_height": 120}

# Reports its own peak memory, which a fork of this large process would otherwise hide.
COMMAND = """
import atexit, re, sys
from atlas_build.cli.main import main
def peak_kb():
    return re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]
atexit.register(lambda: print(peak_kb(), file=sys.stderr))
main()
"""
HAS_FIGURES = """() => document.querySelector(".panel")?.textContent.includes("GWh")"""
SINCE_NAVIGATION_S = "performance.now() / 1000"
SLIDE = """async ([slider, metres]) => {
    const started = performance.now(), frame = () => new Promise(requestAnimationFrame);
    slider.value = metres;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    do await frame(); while (document.querySelector(".panel [aria-busy=true]"));
    await frame();
    do await frame(); while (!document.querySelector(".stage > .map[data-drawn]"));
    return (performance.now() - started) / 1000;
}"""


def peer_s(folder: Path) -> float:
    with rasterio.open(folder / "v100.tif") as file:
        speed, transform = np.nan_to_num(file.read(1)), file.transform
    layers = [
        shapely.from_geojson(path.read_text("utf-8")) for path in sorted((folder / "planning").iterdir())
    ]

    def redo() -> None:
        excluded = [layer.buffer(800) for layer in layers]
        (speed * rasterio.features.geometry_mask(excluded, speed.shape, transform)).sum()

    return min(timeit.repeat(redo, number=1, repeat=3))


def first_view(_: Path, atlas: Path) -> bool:
    """From a cold start, Python's and all downloads included, to the coarse figures and the full ones.

    The build stores the first view of a new study. With any setting changed, it has to wait for Python.
    """
    first_s = {}
    for name, study in (("new study", STUDY), ("own hub height", STUDY | {"potential": OWN_POTENTIAL})):
        with opened(atlas, study, "potential") as app:
            app.page.wait_for_function(HAS_FIGURES, polling=50)
            first_s[name] = app.page.evaluate(SINCE_NAVIGATION_S)
            app.settle()
            full_s = app.page.evaluate(SINCE_NAVIGATION_S)
        print(f"{name}: first view {first_s[name]:.1f} s (at most {FIRST_VIEW_S}), every cell {full_s:.1f} s")
    return bool(max(first_s.values()) <= FIRST_VIEW_S)


def new_buffer(folder: Path, atlas: Path) -> bool:
    (folder / "study.yml").write_text(json.dumps(STUDY), encoding="utf-8")
    words = ["calc", "potential", folder / "study.yml", "--atlas", atlas, "--json", "--out", folder / "out"]
    started = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", COMMAND, *map(str, words)], capture_output=True, check=True)
    command_s, full = time.perf_counter() - started, json.loads(done.stdout)

    with opened(atlas, STUDY, "potential") as app:
        slider = app.page.get_by_label("Distance from Settlements, slider").element_handle()
        app.settle()
        app.drawn()
        redraw_s = statistics.median(app.page.evaluate(SLIDE, [slider, metres]) for metres in BUFFERS_M)
        python_s, page = ask(app, "potential.map", STUDY)
        levels = [
            page,
            *(ask(app, "potential.map", STUDY, max_cells=cells)[1] for cells in (600_000, 150_000)),
        ]

    print(f"{full['total_area_km2'] * 400:,.0f} cells, {len(full['rules'])} rules")
    print(
        f"command     {command_s:.1f} s with its GeoTIFFs, peak {int(done.stderr.split()[-1]) / 1000:.0f} MB"
    )
    print(f"new buffer  {redraw_s:.3f} s (at most {INTERACTIVE_S}), {python_s:.3f} s of it in Python")
    print(
        f"            {redraw_s / peer_s(folder):.1f} times what the peer takes natively for the total alone"
    )
    errors = []
    for level in levels:
        errors.append(100 * max(abs(level[key] / full[key] - 1) for key in ("area_km2", "energy_gwh")))
        print(f"step {level['cell_step']}      {errors[-1]:.3f}% off (at most {MAX_COARSE_ERROR_PCT})")
    return bool(redraw_s <= INTERACTIVE_S and max(errors) <= MAX_COARSE_ERROR_PCT)


def main() -> None:
    rows = chosen_rows({"first-view": first_view, "buffer": new_buffer}, __doc__)
    with tempfile.TemporaryDirectory() as scratch:
        atlas = build_island(Path(scratch), 50, with_rules=True)
        met = [row(Path(scratch), atlas) for row in rows]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
