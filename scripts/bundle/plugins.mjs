// What esbuild changes in the sources as it reads them.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";

const rewriting = (name, filter, rewrite) => ({
  name,
  setup(bundler) {
    bundler.onLoad({ filter }, ({ path }) => {
      const contents = rewrite(readFileSync(path, "utf8"), relative(".", path).replaceAll("\\", "/"));
      return contents && { contents, loader: "default" };
    });
  },
});

/** KaTeX lists each font three times; every browser that can run the page reads WOFF2. */
export const onlyWoff2 = rewriting("only-woff2", /katex\.min\.css$/, (css) =>
  css.replace(/,url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, ""),
);

/** Every raster of an atlas is deflated. geotiff.js would fetch that decoder only when a block has arrived. */
export const onlyDeflate = rewriting("only-deflate", /geotiff.dist-module.compression.index\.js$/, (code) =>
  `import Deflate from "./deflate.js";${code}`
    .replace("import('./deflate.js')", "Promise.resolve({ default: Deflate })")
    .replace(/import\('\.\/\w+\.js'\)(?=[.\s])/g, 'Promise.reject(new Error("The raster is not deflated"))'),
);

/**
 * Makes each of the `lazy` modules import `main`, and `main` the modules of its `firstView`.
 * esbuild gives every set of users its own chunk, which would cut the first view into sixty files.
 */
export const inOneChunk = (main, firstView, lazy) =>
  rewriting("in-one-chunk", /\.tsx?$/, (code, path) => {
    const added = path === main ? firstView : lazy.includes(path) ? [main] : [];
    return added.length
      ? code + added.map((one) => `import ${JSON.stringify(resolve(one))};`).join("")
      : undefined;
  });
