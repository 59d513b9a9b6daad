/** Runs calc under Pyodide, and fetches the pixels that it asks for. One request at a time. */
import { converterOf } from "../atlas/projection";
import { type Block, imageOf, readBlocks, withRange } from "../atlas/rasters";
import { spansOf } from "../atlas/spans";
import type { Catalog } from "../atlas/types";
import { download, faultOf, NotStoredError } from "../offline/download";
import { expectFilesOf } from "../offline/integrity";
import { keptFile } from "./kept-files";
import type { FromWorker, ToWorker } from "./protocol";
import { reprojected } from "./reproject";
import { addLibrary, startPython } from "./runtime";

/** Only text and bytes cross to Python, so no call leaves a proxy behind. */
interface Bridge {
  call(request: string): string;
  supply(need: string, pixels: Uint8Array): void;
  install(library: string): Promise<void>;
}

const GLUE = `
import json
from calc.browser.bridge import Bridge

lambda catalog, turbines, project, progress, reproject: Bridge(
    catalog, turbines, lambda lon, lat: json.loads(project(lon, lat)), progress, reproject
)
`;

const PARALLEL_READS = 8;

/** From this many blocks on, it pays to fetch a file's whole table of them. */
const MANY_BLOCKS = 8;

const post = (message: FromWorker) => postMessage(message);

let dataUrl: string;
let connection: Promise<Bridge>;
/** Set when the page has moved on from the request in hand, which is then worth no more pixels. */
let unwanted = false;

/** The page need not hear of each packet. */
const ACTIVITY_PAUSE_MS = 1000;
let lastActivity = { downloading: false, at: 0 };

function onActivity(downloading: boolean): void {
  if (downloading === lastActivity.downloading && Date.now() - lastActivity.at < ACTIVITY_PAUSE_MS) return;
  lastActivity = { downloading, at: Date.now() };
  post({ downloading });
}

async function connect(catalog: Catalog): Promise<Bridge> {
  expectFilesOf(catalog);
  const [python, turbines] = await Promise.all([
    startPython(onActivity),
    download(dataUrl + catalog.turbines).then((bytes) => new TextDecoder().decode(bytes)),
  ]);
  const converter = converterOf(catalog.crs);
  const project = (lon: number, lat: number) => JSON.stringify(converter.forward([lon, lat]));
  const progress = (state: string) => post({ progress: state });
  const reproject = (crs: string, points: string) =>
    JSON.stringify(reprojected(crs, catalog.crs, JSON.parse(points)));
  const { call, supply } = python.runPython(GLUE)(
    JSON.stringify(catalog),
    turbines,
    project,
    progress,
    reproject,
  );
  post({ ready: true });
  return { call: call.copy(), supply: supply.copy(), install: (library) => addLibrary(python, library) };
}

/** `#n` after the path names an overview. */
interface BlockRequest {
  path: string;
  blocks: Block[];
}

/** One read for each block of a file or, where they are many, for each run of them. */
async function readsOf(bridge: Bridge, { path, blocks }: BlockRequest): Promise<(() => Promise<void>)[]> {
  const [file, level = 0] = path.split("#");
  const url = dataUrl + file;
  const image = await imageOf(url, Number(level));
  const supply = async (some: Block[]) =>
    bridge.supply(JSON.stringify({ path, blocks: some }), await readBlocks(image, some));
  // Offline, the table may be missing though the blocks are stored.
  const spans = blocks.length >= MANY_BLOCKS && (await spansOf(image, blocks).catch(() => undefined));
  if (!spans) return blocks.map((block) => () => supply([block]));
  return spans.map((span) => () => withRange(url, span.start, span.end, () => supply(span.blocks)));
}

async function supplyAll(bridge: Bridge, needs: BlockRequest[]): Promise<void> {
  const waiting = (await Promise.all(needs.map((need) => readsOf(bridge, need)))).flat().values();
  const drainQueue = async () => {
    for (const read of waiting) await read();
  };
  // Every read ends before a failure is reported, so that none outlives its request.
  const outcomes = await Promise.allSettled(Array.from({ length: PARALLEL_READS }, drainQueue));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}

async function supplyFile(bridge: Bridge, file: string): Promise<void> {
  bridge.supply(JSON.stringify({ file }), new Uint8Array(await download(dataUrl + file)));
}

async function answer(request: string): Promise<string> {
  unwanted = false;
  const bridge = await connection;
  while (!unwanted) {
    const reply = bridge.call(request);
    if (!reply.startsWith('{"needs"')) return reply;
    const { needs } = JSON.parse(reply);
    const [{ file, kept, library }] = needs;
    if (library) await bridge.install(library);
    else if (kept) bridge.supply(JSON.stringify({ kept }), await keptFile(dataUrl, kept));
    else await (file ? supplyFile(bridge, file) : supplyAll(bridge, needs));
  }
  return '{"errors": []}';
}

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  try {
    if ("setup" in data) {
      dataUrl = data.setup.dataUrl;
      connection = connect(data.setup.catalog);
      await connection;
    } else if ("unwanted" in data) {
      unwanted = true;
    } else {
      post({ reply: await answer(data.request) });
    }
  } catch (error) {
    const [notFetched, other] =
      "setup" in data ? (["start", "unsupported"] as const) : (["not_stored", "crash"] as const);
    const failed = error instanceof NotStoredError ? notFetched : other;
    post({ failed, detail: String(error), fault: faultOf(error) });
  }
});
