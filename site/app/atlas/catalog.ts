/** The atlas's catalogue. Modules that import it run once it has arrived. */
import { texts } from "../kit/texts";
import { base, dataUrl, root } from "./site";
import type { Catalog } from "./types";

const t = texts({
  failed: [
    "The atlas's data could not be loaded. Check the connection and reload the page.",
    "No se han podido cargar los datos del atlas. Compruebe la conexión y recargue la página.",
  ],
});

async function load(): Promise<{ content: Catalog; served: boolean }> {
  try {
    const reply = await fetch(dataUrl("catalog.json"));
    if (!reply.ok) throw new Error(`The catalogue gave status ${reply.status}`);
    return { content: await reply.json(), served: reply.headers.has("Windatlas-Edition") };
  } catch (error) {
    root.append(
      Object.assign(document.createElement("p"), {
        role: "alert",
        className: "failed",
        textContent: t.failed,
      }),
    );
    throw error;
  }
}

const { content, served } = await load();

export const catalog = content;

/** The address above `tiles/`, or null where the page has to draw the rasters itself. */
export const tileServer = served ? base.href : (catalog.tile_server?.replace(/\/*$/, "/") ?? null);
