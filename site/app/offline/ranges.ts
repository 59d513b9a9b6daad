/** Byte ranges of the atlas's rasters, from the browser's store or else from the network. */

export class NotStoredError extends Error {
  override name = "NotStoredError";
}

export async function fetchRange(url: string, offset: number, length: number, signal?: AbortSignal): Promise<ArrayBuffer> {
  const reply = await fetch(url, { headers: { Range: `bytes=${offset}-${offset + length - 1}` }, signal });
  if (!reply.ok) throw new Error(`${url} gave status ${reply.status}`);
  const bytes = await reply.arrayBuffer();
  return reply.status === 206 ? bytes : bytes.slice(offset, offset + length);
}
