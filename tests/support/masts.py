"""Synthetic logger files whose long-term wind is known."""

import functools

import numpy as np
import yaml

HOURS = np.arange("2010-01-01", "2020-03-01", dtype="datetime64[h]")
EXPONENT = 0.14
LINEAR_METHODS = ["linear", "variance_ratio"]


@functools.cache
def weather():
    """Hourly speeds with a long-term mean of 1 and a windy last year, and directions about 30°."""
    random = np.random.default_rng(11)
    speed = np.repeat(random.weibull(2.2, len(HOURS) // 24), 24) * random.uniform(0.8, 1.2, len(HOURS))
    speed[-9000:] *= 1.1
    return speed / speed.mean(), random.normal(30, 35, len(HOURS)) % 360


def write_series(file, hours, **columns):
    cells = [
        np.datetime_as_string(HOURS[hours], unit="m"),
        *(one[hours].round(3) for one in columns.values()),
    ]
    rows = (",".join(map(str, row)) for row in zip(*(column.tolist() for column in cells), strict=True))
    file.write_text("\n".join([",".join(["time", *columns]), *rows]))


def reference(folder):
    speed, direction = weather()
    write_series(folder / "reference.csv", slice(None), ws=7 * speed, wd=direction)
    return {"name": "Reanalysis", "file": "reference.csv", "speeds": {50: "ws"}, "direction": "wd"}


def mast(folder, name, place, mean_80m, heights=(80, 40), days=370, **keys):
    """A certified mast of the last `days`, whose long-term mean at 80 m is `mean_80m`."""
    speed, direction = weather()
    columns = {f"ws{height}": mean_80m * speed * (height / 80) ** EXPONENT for height in heights}
    file = f"secret_logger_{len(list(folder.iterdir()))}.csv"
    write_series(folder / file, slice(-24 * days, None), wd=direction, **columns)
    station = {"name": name, "file": file, "X": place[0], "Y": place[1], "direction": "wd", "certified": True}
    return station | {"speeds": {height: f"ws{height}" for height in heights}} | keys


def write_masts(folder, stations, **keys):
    content = {"synthetic": True, "methods": LINEAR_METHODS, "stations": stations} | keys
    (folder / "masts.yml").write_text(yaml.safe_dump(content, sort_keys=False))
    return folder / "masts.yml"
