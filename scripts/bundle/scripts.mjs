// Usage: scripts.mjs OUT PYTHON_FOLDER CALC_FILE
// Bundles the TypeScript into OUT under content-hashed names, and prints what each entry point loads.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { inOneChunk, onlyDeflate, onlyWoff2 } from "./plugins.mjs";

const [outdir, pythonFolder, calcFile] = process.argv.slice(2);
const lock = JSON.parse(readFileSync("node_modules/pyodide/pyodide-lock.json"));
const constants = { PYTHON_FOLDER: pythonFolder, PYODIDE_INFO: lock.info, CALC_FILE: calcFile };

/** The oldest browsers that the map runs in. site/theme/map.html and docs/map-page.md name the same. */
const BROWSERS = ["chrome112", "edge112", "firefox121", "safari16.4", "ios16.4"];

const MAP = "site/app/main.tsx";
const PAGES = { page: "site/app/page/main.ts", math: "site/app/page/math.ts" };
/** The panel that the map opens with. */
const FIRST_PANEL = "site/app/panels/wind/index.tsx";

/** The folders of the npm packages that have code in the output, for their notices. */
const packages = new Set();

function run(entryPoints, { plugins = [], ...options }) {
  return build({
    entryPoints,
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    format: "esm",
    target: ["es2022", ...BROWSERS],
    entryNames: "[name]-[hash]",
    chunkNames: "[name]-[hash]",
    loader: { ".woff2": "file", ".svg": "dataurl", ".yml": "text" },
    external: ["node:*", "ws"],
    define: Object.fromEntries(Object.entries(constants).map(([key, value]) => [key, JSON.stringify(value)])),
    plugins: [onlyWoff2, onlyDeflate, ...plugins],
    logLevel: "warning",
    ...options,
  });
}

/** The modules that only the map imports on demand. */
async function lazyModulesOfMap() {
  const lazyModules = async (entryPoints) => {
    const { metafile } = await run(entryPoints, { splitting: true, write: false, minify: false });
    return Object.values(metafile.outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  };
  const [ofMap, ofPages] = await Promise.all([lazyModules([MAP]), lazyModules(PAGES)]);
  return ofMap.filter((path) => !ofPages.includes(path));
}

/** Bundles the entry points, and gives for each its script, its style sheet and its static imports. */
async function bundle(entryPoints, options) {
  const { outputs } = (await run(entryPoints, options)).metafile;
  for (const [path, { bytesInOutput }] of Object.values(outputs).flatMap((one) =>
    Object.entries(one.inputs),
  )) {
    const folder = path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
    if (folder && bytesInOutput) packages.add(folder);
  }
  const importsOf = (file) =>
    outputs[file].imports
      .filter(({ kind, external }) => kind === "import-statement" && !external)
      .flatMap(({ path }) => [path, ...importsOf(path)]);
  const describe = (source) => {
    const [file, { cssBundle }] = Object.entries(outputs).find(([, { entryPoint }]) => entryPoint === source);
    const imports = [...new Set(importsOf(file))].map((path) => basename(path));
    return { script: basename(file), style: cssBundle && basename(cssBundle), imports };
  };
  return Object.fromEntries(Object.entries(entryPoints).map(([name, source]) => [name, describe(source)]));
}

try {
  const { worker } = await bundle({ worker: "site/app/python/worker.ts" }, {});
  constants.WORKER_FILE = worker.script;
  const { firstPanel, ...modules } = await bundle(
    { map: MAP, ...PAGES, firstPanel: FIRST_PANEL },
    { splitting: true, plugins: [inOneChunk(MAP, [FIRST_PANEL], await lazyModulesOfMap())] },
  );
  modules.map.imports.push(firstPanel.script);
  const classics = await bundle(
    { palette: "site/app/page/palette.ts", service_worker: "site/app/offline/service-worker.ts" },
    { format: "iife" },
  );
  const forAnyBrowser = await bundle(
    { support: "site/app/page/support.ts" },
    { format: "iife", target: "es2015", supported: { arrow: false, "template-literal": false } },
  );
  process.stdout.write(
    JSON.stringify({ ...modules, ...classics, ...forAnyBrowser, packages: [...packages] }),
  );
} catch (error) {
  // esbuild has printed its own errors, with file and line.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
