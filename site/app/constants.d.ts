/** Set by scripts/bundle. File and folder names are relative to the running script. */
declare const WORKER_FILE: string;
declare const PYTHON_FOLDER: string;
declare const CALC_FILE: string;
declare const PYODIDE_INFO: import("pyodide").Lockfile["info"];

declare module "*.css";
