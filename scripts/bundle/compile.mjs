// Usage: compile.mjs STDLIB.zip SOURCES.zip TARGET.zip [LIBRARY.zip…]
// Bytecode belongs to one version of Python, so the pinned Pyodide compiles its own.
// With libraries, the sources are those of calc, and the methods of its dataclasses are compiled too.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const COMPILE = `
import importlib.util, marshal, zipfile

# Flag 1 marks a hash-based file that is never checked against a source.
HEADER = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)

with zipfile.ZipFile("sources.zip") as sources, zipfile.ZipFile("target.zip", "w") as target:
    for name in sources.namelist():
        content = sources.read(name)
        if name.endswith(".py"):
            # Libraries lose their docstrings, except Pyodide's, which reads its own.
            optimize = 0 if name.startswith(("calc/", "pyodide/", "_pyodide/")) else 2
            code = compile(content, name, "exec", dont_inherit=True, optimize=optimize)
            name, content = name + "c", HEADER + marshal.dumps(code)
        target.writestr(name, content)
`;

const COMPILE_DATACLASSES = `
import sitecustomize, sys

zipfile.ZipFile("target.zip").extractall("/lib/packages")
sys.path.append("/lib/packages")
with zipfile.ZipFile("sources.zip") as sources:
    # Importing all also shows that none needs a module that was left out.
    for name in sources.namelist():
        if name.endswith(".py") and b"\\nfrom openpyxl" not in sources.read(name):
            importlib.import_module(name.removesuffix(".py").removesuffix("/__init__").replace("/", "."))
with zipfile.ZipFile("target.zip", "a") as target:
    target.writestr("dataclasses.marshal", marshal.dumps(sitecustomize.DATACLASS_CODE))
`;

const [stdLibURL, sources, target, ...libraries] = process.argv.slice(2);
// Tracebacks keep their lines but lose their columns, which take a seventh of the bytecode.
const pyodide = await loadPyodide({ stdLibURL, env: { PYTHONNODEBUGRANGES: "1" } });
pyodide.FS.writeFile("sources.zip", readFileSync(sources));
try {
  pyodide.runPython(COMPILE);
  for (const library of libraries) {
    pyodide.FS.writeFile("library.zip", readFileSync(library));
    pyodide.runPython('zipfile.ZipFile("library.zip").extractall("/lib/packages")');
  }
  if (libraries.length) pyodide.runPython(COMPILE_DATACLASSES);
  writeFileSync(target, pyodide.FS.readFile("target.zip"));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
