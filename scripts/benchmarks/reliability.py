"""How the reliability calculator's time grows from 100 turbines to 1,000, and its speed in the browser.

    python -m scripts.benchmarks.reliability [--no-browser]

The farms are feeders of ten turbines with a switch at every line's head, joined in pairs by reserves.
In the browser, the time runs from an edit of the repair time until the new NPV is on the screen.
"""

import argparse
import math
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from calc import Study, run
from calc.parsing.fields import parse
from tests.support.networks import document, line
from tests.support.small_atlas import WEST_PLACE, build_small_atlas

FEEDER = 10
MAX_EXPONENT = 2.0
MAX_BROWSER_S = 0.5
EDIT = """async value => {
    const npv = () => document.querySelector('.result[data-state=current] .figure b')?.textContent;
    const label = [...document.querySelectorAll('label')].find(l => l.innerText.startsWith('Line repair'));
    const [before, input, started] = [npv(), label.control, performance.now()];
    input.focus();
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true }));
    await new Promise(done => setTimeout(done));
    input.blur();
    while (!npv() || npv() === before) await new Promise(requestAnimationFrame);
    return (performance.now() - started) / 1000;
}"""


def farm(turbines: int) -> dict[str, Any]:
    west, south = WEST_PLACE
    places = [(west + 400 * (n % FEEDER), south + 400 * (n // FEEDER)) for n in range(turbines)]
    lines = [line(n if n % FEEDER else 0, n + 1, 0.4, switches="head") for n in range(turbines)]
    lines += [line(n, n + FEEDER, 0.4, reserve=True) for n in range(FEEDER, turbines, 2 * FEEDER)]
    rates = {"turbine_failures_per_year": 0.05}
    study: dict[str, Any] = document(places, network={"lines": lines}, reliability=rates)
    return study


def native_s(turbines: int) -> float:
    study, times = parse(Study, farm(turbines)), []
    for _ in range(5):
        started = time.process_time()
        run("reliability", study)
        times.append(time.process_time() - started)
    return min(times)


def browser_s(turbines: int) -> float:
    from playwright.sync_api import sync_playwright

    from scripts.bundle.assets import bundle_web
    from tests.browser.app import App, chromium_path
    from tests.browser.hosts import static_host

    bundle_web()
    with (
        tempfile.TemporaryDirectory() as folder,
        static_host(build_small_atlas(Path(folder), site=True)) as url,
        sync_playwright() as driver,
        driver.chromium.launch(executable_path=chromium_path()) as browser,
    ):
        app = App(browser.new_context(service_workers="block").new_page(), url)
        app.open(farm(turbines), step="reliability").figure("NPV")
        app.panel.get_by_text("Failure rates, times and costs", exact=True).click()
        times: list[float] = [app.page.evaluate(EDIT, str(hours)) for hours in range(60, 150, 10)]
    return statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--no-browser", action="store_true")
    options = parser.parse_args()
    small_s, large_s = native_s(100), native_s(1000)
    exponent = math.log10(large_s / small_s)
    print(f"Natively: {small_s:.3f} s for 100 turbines, {large_s:.3f} s for 1,000")
    print(f"Time grows as the power {exponent:.2f} of the turbines (target: at most {MAX_EXPONENT:g})")
    page_s = 0.0 if options.no_browser else browser_s(100)
    if page_s:
        ratio = f"{page_s / small_s:.1f} times the native calculation"
        print(f"In the browser: {page_s:.2f} s for 100 turbines (target: at most {MAX_BROWSER_S} s), {ratio}")
    sys.exit(exponent > MAX_EXPONENT or page_s > MAX_BROWSER_S)


if __name__ == "__main__":
    main()
