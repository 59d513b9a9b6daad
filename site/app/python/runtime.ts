/** Starts the trimmed, precompiled Python that scripts/bundle makes. For use in a worker. */
import { loadPyodide, type PyodideAPI } from "pyodide";
import { download, eachChunk, hostError, isWebPage, NotStoredError } from "../offline/download";

const bytesOf = async (url: URL) => new Uint8Array(await download(url.href));

/**
 * Watches every download until `stop`, Pyodide's own too, since that reports neither progress nor a cause.
 * `onActivity` hears of each arrival, and whether more is to come. `failure` rejects with the first fault,
 * and `idle` resolves when the line first falls free.
 */
function watchDownloads(onActivity: (downloading: boolean) => void) {
  const plainFetch = fetch;
  let pending = 0;
  let fail: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => {
    fail = reject;
  });
  let free: () => void;
  const idle = new Promise<void>((resolve) => {
    free = resolve;
  });
  function watch<T>(url: string, work: Promise<T>): Promise<T> {
    pending++;
    onActivity(true);
    work.then(
      () => {
        onActivity(--pending > 0);
        if (!pending) free();
      },
      (cause) => fail(cause instanceof NotStoredError ? cause : new NotStoredError(url, { cause })),
    );
    return work;
  }
  async function inspect(url: string, reply: Response): Promise<void> {
    if (!reply.ok) throw hostError(url, reply.status);
    let isFirst = true;
    await eachChunk(reply, (chunk) => {
      if (isFirst && isWebPage(chunk.slice(0, 200).buffer)) throw hostError(url, reply.status);
      isFirst = false;
      onActivity(true);
    });
  }
  self.fetch = (url, init) => {
    const replied = plainFetch(url, init);
    void watch(
      String(url),
      replied.then((reply) => inspect(String(url), reply.clone())),
    );
    return replied;
  };
  const stop = () => {
    self.fetch = plainFetch;
  };
  return { watch, failure, idle, stop };
}

/** A failed import tells nothing, so the file is asked for again to learn the cause. */
const importScript = (url: string) =>
  import(url).catch((error) => download(url).then(() => Promise.reject(error)));

/**
 * Lets the interpreter compile whatever type the host gives .wasm files.
 * The promise rejects if that fails, where Pyodide would log a warning and wait for ever.
 */
function watchCompilation(): Promise<never> {
  const instantiate = WebAssembly.instantiateStreaming;
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (source, imports) => {
      WebAssembly.instantiateStreaming = instantiate;
      const headers = { "Content-Type": "application/wasm" };
      // The browser keeps the compiled code for the next visit only with the reply that it fetched.
      const typed = Promise.resolve(source).then((reply) =>
        reply.headers.get("Content-Type") === headers["Content-Type"]
          ? reply
          : new Response(reply.body, { status: reply.status, headers }),
      );
      const instance = instantiate(typed, imports);
      instance.catch(reject);
      return instance;
    };
  });
}

/** Makes an archive of the bundle importable. */
function addArchive(pyodide: PyodideAPI, name: string, archive: Uint8Array): void {
  const path = `/lib/${name}.zip`;
  if (pyodide.FS.analyzePath(path).exists) throw new Error(`${name} is installed, yet cannot be imported`);
  pyodide.FS.writeFile(path, archive, { canOwn: true });
  pyodide.runPython(`import sitecustomize; sitecustomize.add_archive("${path}")`);
}

const archiveOf = (name: string) => bytesOf(new URL(`${PYTHON_FOLDER}${name}.zip`, import.meta.url));

/** For the libraries that load on demand. */
export async function addLibrary(pyodide: PyodideAPI, name: string): Promise<void> {
  addArchive(pyodide, name, await archiveOf(name));
}

/** Resolves to an interpreter in which numpy, yaml, numpy_financial and calc can be imported. */
export async function startPython(onActivity: (downloading: boolean) => void): Promise<PyodideAPI> {
  const downloads = watchDownloads(onActivity);
  const folder = new URL(PYTHON_FOLDER, import.meta.url);
  const script = `${folder.href}pyodide.asm.js`;
  const interpreter = loadPyodide({
    indexURL: folder.href,
    lockFileContents: { info: PYODIDE_INFO, packages: {} },
    packageBaseUrl: folder.href,
    createPyodideModule: async (settings) =>
      (await downloads.watch(script, importScript(script))).default(settings),
  });
  // One after another, so that on a slow line each arrives while the one before it starts.
  const packages = downloads.idle.then(() => archiveOf("packages"));
  const calc = packages.then(() => bytesOf(new URL(CALC_FILE, import.meta.url)));
  const started = Promise.all([interpreter, packages]).then(([pyodide, archive]) => {
    addArchive(pyodide, "packages", archive);
    pyodide.runPython("import numpy");
    return pyodide;
  });
  const [pyodide, archive] = await Promise.race([
    downloads.failure,
    watchCompilation(),
    Promise.all([started, calc]),
  ]).finally(downloads.stop);
  addArchive(pyodide, "calc", archive);
  return pyodide;
}
