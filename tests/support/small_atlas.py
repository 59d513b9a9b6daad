"""A small synthetic atlas, as sources and built.

Two regions in UTM 28N, with cells of 100 m, heights of 40, 60, 80 and 100 m, and 12 sectors:

- `west` is a round island with a hill of 400 m; the corners of its grid are sea, without data.
  It has a roughness grid.
- `east` is a flat rectangle at 20 m, all of it with data.

Every stored value is a plain formula of the place, given by `climate`, so that a test can state what
it expects without reading the atlas.
"""

import math
from pathlib import Path

import numpy as np

CRS = "EPSG:32628"
CELL_M = 100
HEIGHTS_M = (40, 60, 80, 100)
SECTORS = 12
GRIDS = {"west": (340_000, 3_120_000, 70, 50), "east": (352_000, 3_121_000, 40, 36)}
"""X and Y of the south-west cell's centre, then columns and rows."""

WEST_PLACE = (342_500, 3_122_000)
EAST_PLACE = (354_000, 3_122_500)
SEA_PLACE = (340_000, 3_120_000)
"""Inside the grid of `west`, but without data."""

ROSE_PER_MILLE = (150, 330, 170, 50, 25, 20, 25, 35, 45, 50, 45, 55)

ATLAS_YML = f"""\
title: {{es: Atlas pequeño, en: Small atlas}}
attribution: Synthetic test data
synthetic: true
crs: {CRS}
regions:
  west:
    title: {{es: Isla Oeste, en: West Island}}
    wrg: [west_*.wrg]
    grids:
    - {{variable: roughness, path: west_z0.asc}}
  east:
    title: East Flats
    wrg: [east_*.wrg]
"""


def elevation(x, y):
    """Metres; NaN at sea."""
    if x > 350_000:
        return 20.0
    radius = math.hypot((x - 343_450) / 3300, (y - 3_122_450) / 2300)
    return round(2 + 400 * math.exp(-6 * radius**2), 1) if radius < 1 else math.nan


def climate(x, y, height_m):
    """A cell's row of the WRG: all-sector A and k, and each sector's frequency, A and k."""
    level = (7 + elevation(x, y) / 200 + (x % 12_000 - 4000) / 5000) * (height_m / 80) ** 0.14
    frequency = [share / 1000 for share in ROSE_PER_MILLE]
    sector_a = [round(level * (0.75 + share), 1) for share in frequency]
    sector_k = [round(1.8 + 2 * share + height_m / 1000, 2) for share in frequency]
    mean = sum(f * a * math.gamma(1 + 1 / k) for f, a, k in zip(frequency, sector_a, sector_k, strict=True))
    k = round(2.05 + height_m / 1000, 3)
    a = round(mean / math.gamma(1 + 1 / k), 2)
    return {"a": a, "k": k, "frequency": frequency, "sector_a": sector_a, "sector_k": sector_k}


def wrg_row(x, y, elevation_m, height_m, a, k, frequency, sector_a, sector_k, power=0.0, name="GridPoint"):
    """A row in the standard columns."""
    head = f"{name:<10}{x:10.1f}{y:10.1f}{elevation_m:8.1f}{height_m:5.1f}{a:5.2f}{k:6.3f}{power:15.4f}"
    sectors = zip(frequency, sector_a, sector_k, strict=True)
    tail = "".join(f"{f * 1000:4.0f}{a * 10:4.0f}{k * 100:5.0f}" for f, a, k in sectors)
    return f"{head}{len(frequency):3d}{tail}"


def write_asc(file, values, west, south, cell=CELL_M):
    """An ESRI grid of values [row from the north, column], with NaN for nodata; the origin is a corner."""
    values = np.nan_to_num(np.asarray(values, float), nan=-9999)
    header = f"ncols {values.shape[1]}\nnrows {len(values)}\nxllcorner {west}\nyllcorner {south}\n"
    np.savetxt(file, values, "%.7g", header=f"{header}cellsize {cell}\nNODATA_value -9999", comments="")


def write_sources(folder, extra_yml="", heights_m=HEIGHTS_M):
    """Write the grids and atlas.yml, with `extra_yml` at its end, and return the path of atlas.yml."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    for region, (west, south, columns, rows) in GRIDS.items():
        places = [(west + CELL_M * i, south + CELL_M * j) for j in range(rows) for i in range(columns)]
        land = [(x, y, z) for x, y in places if not math.isnan(z := elevation(x, y))]
        for height in heights_m:
            lines = [f"{columns} {rows} {west} {south} {CELL_M}"]
            lines += [wrg_row(x, y, z, height, **climate(x, y, height)) for x, y, z in land]
            (folder / f"{region}_{height}.wrg").write_text("\n".join(lines) + "\n")
        if region == "west":
            roughness = np.reshape([0.03 + elevation(x, y) / 1000 for x, y in places], (rows, columns))
            write_asc(folder / "west_z0.asc", roughness[::-1].round(3), west - CELL_M / 2, south - CELL_M / 2)
    (folder / "atlas.yml").write_text(ATLAS_YML + extra_yml, encoding="utf-8")
    return folder / "atlas.yml"


def build_small_atlas(folder, extra_yml="", site=False):
    """Write the sources to `folder`/sources and build them in `folder`/atlas, which is returned."""
    from atlas_build.pipeline import build

    out = Path(folder) / "atlas"
    build(write_sources(Path(folder) / "sources", extra_yml), out, jobs=1, site=site)
    return out
