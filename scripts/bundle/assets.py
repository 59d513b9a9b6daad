"""Brings atlas_build/_assets/ up to date with the sources. Several runs may overlap."""

import json
import tempfile
import time
from pathlib import Path
from typing import Any

from atlas_build.website import examples

from . import geography, notices, python_runtime, turbines, typescript
from .tools import ASSETS, digest, install_node_modules, run_node, write_whole

WEB = ASSETS / "web"
MANIFEST = ASSETS / "web.json"

# A site build that read the previous manifest may still be copying its files.
KEEP_REPLACED_S = 600


def bundle() -> list[Path]:
    """Make the assets and return their paths."""
    install_node_modules()
    data = {
        ASSETS / "turbines.json": json.dumps(turbines.catalogue(), separators=(",", ":")),
        ASSETS / "canary_islands.geojson": run_node("islands.mjs"),
        ASSETS / "app_texts.json": run_node("texts.mjs"),
    }
    for path, text in data.items():
        write_whole(path, text.encode())
    return [*data, geography.store(), *store_examples(), MANIFEST, *(WEB / name for name in bundle_web())]


def store_examples() -> list[Path]:
    """Run the worked examples of the methodology pages, unless today's calc and turbines already did."""
    inputs = [*python_runtime.calc_sources().values(), (ASSETS / "turbines.json").read_bytes()]
    stamp, wanted = ASSETS / "examples" / "inputs.txt", digest(inputs).encode()
    is_current = stamp.exists() and stamp.read_bytes() == wanted
    runs = {examples.stored_path(*run): run for run in examples.runs_in_pages()}
    for path, run in runs.items():
        if not (is_current and path.exists()):
            write_whole(path, json.dumps(examples.compute(*run)).encode())
    write_whole(stamp, wanted)
    return list(runs)


def bundle_web() -> list[str]:
    """Make the files that browsers load, and the manifest from which a site build copies them."""
    typescript.write_declared()
    runtime = python_runtime.runtime_folder()
    sources = python_runtime.calc_sources()
    calc_file = f"calc-{digest([runtime.name.encode(), *map(str.encode, sources), *sources.values()])}.zip"
    if not (WEB / calc_file).exists():
        libraries = runtime / "packages.zip", runtime / f"{python_runtime.NUMPY_ON_DEMAND}.zip"
        write_whole(WEB / calc_file, python_runtime.compiled(sources, runtime, *libraries))
    with tempfile.TemporaryDirectory() as folder:
        entries = json.loads(run_node("scripts.mjs", folder, f"{runtime.name}/", calc_file))
        listed = store_notices(entries.pop("packages"))
        # An entry point's style sheet already holds those of its lazy chunks.
        styles = {entry.get("style") for entry in entries.values()}
        scripts = [path for path in Path(folder).iterdir() if path.suffix != ".css" or path.name in styles]
        names = [calc_file, *publish(scripts, ""), *publish(list(runtime.glob("[!.]*")), f"{runtime.name}/")]
    names.append(listed["file"])
    remove_replaced(names)
    manifest = {"entries": entries, "files": sorted(names), "notices": listed}
    write_whole(MANIFEST, json.dumps(manifest, indent=1).encode())
    return names


def store_notices(npm_folders: list[str]) -> dict[str, Any]:
    """Write the licences into the web folder, and return what the notices page lists."""
    groups = notices.components(npm_folders)
    # The byte order mark stands in for the charset that many hosts do not send.
    text = notices.full_text(one for group in groups.values() for one in group).encode("utf-8-sig")
    file = f"notices-{digest([text])}.txt"
    write_whole(WEB / file, text)
    rows = {key: [[one.name, one.version, one.licence, one.url] for one in groups[key]] for key in groups}
    return {"file": file, "groups": rows}


def publish(paths: list[Path], prefix: str) -> list[str]:
    """Copy files into the web folder. Names hold a hash, so a file that is there is the right one."""
    for path in paths:
        if not (WEB / (prefix + path.name)).exists():
            write_whole(WEB / (prefix + path.name), path.read_bytes())
    return [prefix + path.name for path in paths]


def remove_replaced(current: list[str]) -> None:
    """Delete the files that no manifest has named for a while."""
    previous = json.loads(MANIFEST.read_bytes())["files"] if MANIFEST.exists() else []
    in_use = {WEB / name for name in (*previous, *current)}
    for path in WEB.rglob("[!.]*.*"):
        if path in in_use:
            path.touch()
        elif path.exists() and time.time() - path.stat().st_mtime > KEEP_REPLACED_S:
            path.unlink(missing_ok=True)
