/** Starts the trimmed, precompiled Python that scripts/bundle makes. For use in a worker. */
import { loadPyodide, type PyodideAPI } from "pyodide";
import { download, eachChunk, hostError, isWebPage, NotStoredError } from "../offline/download";

const bytesOf = async (url: URL) => new Uint8Array(await download(url.href));

/**
 * Watches every download until `stop`, Pyodide's own too, since that reports neither progress nor a cause.
 * `onActivity` hears of each arrival, and whether more is to come. `failure` rejects with the first fault.
 */
function watchDownloads(onActivity: (downloading: boolean) => void) {
  const plainFetch = fetch;
  let pending = 0;
  let fail: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => {
    fail = reject;
  });
  function watch<T>(url: string, work: Promise<T>): Promise<T> {
    pending++;
    onActivity(true);
    work.then(
      () => onActivity(--pending > 0),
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
  return { watch, failure, stop };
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

/** Makes one of the libraries that load on demand importable. */
export async function addLibrary(pyodide: PyodideAPI, name: string): Promise<void> {
  const path = `/lib/${name}.zip`;
  if (pyodide.FS.analyzePath(path).exists) throw new Error(`${name} is installed, yet cannot be imported`);
  const archive = await bytesOf(new URL(`${PYTHON_FOLDER}${name}.zip`, import.meta.url));
  pyodide.FS.writeFile(path, archive, { canOwn: true });
  pyodide.runPython(`import sys; sys.path.append("${path}")`);
}

const IMPORT_FROM_ARCHIVES = `
import importlib.machinery, importlib.util, marshal, sitecustomize, sys, zipfile, zipimport

class Extensions:
    """Extension modules load only from real files, so each is unpacked when it is first imported."""

    archive = zipfile.ZipFile("/lib/packages.zip")

    @classmethod
    def find_spec(cls, name, path=None, target=None):
        member = name.replace(".", "/") + importlib.machinery.EXTENSION_SUFFIXES[0]
        if member in cls.archive.NameToInfo:
            return importlib.util.spec_from_file_location(name, cls.archive.extract(member, "/lib/packages"))

sys.meta_path.insert(0, Extensions)
sys.path += ["/lib/packages.zip", "/lib/calc.zip"]
sitecustomize.DATACLASS_CODE |= marshal.loads(zipimport.zipimporter("/lib/calc.zip").get_data("dataclasses.marshal"))
`;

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
  const [pyodide, packages, calc] = await Promise.all([
    Promise.race([downloads.failure, watchCompilation(), interpreter]),
    bytesOf(new URL("packages.zip", folder)),
    bytesOf(new URL(CALC_FILE, import.meta.url)),
  ]).finally(downloads.stop);
  pyodide.FS.writeFile("/lib/packages.zip", packages, { canOwn: true });
  pyodide.FS.writeFile("/lib/calc.zip", calc, { canOwn: true });
  pyodide.runPython(IMPORT_FROM_ARCHIVES);
  return pyodide;
}
