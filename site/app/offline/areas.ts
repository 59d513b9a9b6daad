/** Areas kept for use offline: downloading, resuming and removing them. */
import { faultOf } from "./download";
import { inParallel } from "./parallel";
import { bytesOf, type Piece } from "./plan";
import { isDiskFull } from "./protocol";
import { obtainRange } from "./ranges";
import { database, dropPieces, type KeptArea, type PieceKey, pieceKeys, sizeOf, storePiece } from "./store";

/** The id of the area that every visit keeps unasked: the whole map, at its coarsest. */
export const OVERVIEW = "overview";

/** A download leaves this much of the browser's room free, so that studies can still be saved. */
export const SPARE_BYTES = 2_000_000;

export type StoredArea = KeptArea & { storedBytes: number };

async function keysOf(id: string): Promise<PieceKey[]> {
  return (await pieceKeys()).filter(([, , , owner]) => owner === id);
}

export async function keptAreas(): Promise<StoredArea[]> {
  const [areas, keys] = await Promise.all([(await database()).getAll("areas"), pieceKeys()]);
  return areas.map((area) => ({ ...area, storedBytes: sizeOf(keys.filter((key) => key[3] === area.id)) }));
}

export async function removeArea(id: string): Promise<void> {
  await dropPieces(await keysOf(id));
  await (await database()).delete("areas", id);
}

export function isComplete(area: StoredArea, edition: string): boolean {
  return area.edition === edition && area.storedBytes >= area.bytes;
}

interface Download {
  signal?: AbortSignal;
  onProgress?(storedBytes: number): void;
}

/**
 * Stores those of the pieces that the area lacks, so that a second call resumes the first.
 * If the host refuses a file, it rejects once the others are stored.
 */
export async function keepArea(
  area: Omit<KeptArea, "bytes">,
  pieces: Piece[],
  { signal, onProgress }: Download = {},
): Promise<void> {
  const record = { ...area, bytes: bytesOf(pieces) };
  const storedKeys = new Set((await keysOf(area.id)).map((key) => key.slice(0, 3).join()));
  const missing = pieces.filter(({ url, start, end }) => !storedKeys.has([url, start, end].join()));
  let storedBytes = record.bytes - bytesOf(missing);
  const refused = new Map<string, unknown>();
  try {
    await (await database()).put("areas", record);
    onProgress?.(storedBytes);
    await inParallel(missing, async ({ url, start, end, endsFile }) => {
      signal?.throwIfAborted();
      if (refused.has(url)) return;
      try {
        const { bytes } = await obtainRange(url, start, end - start, signal);
        await storePiece(url, start, bytes, area.id, endsFile);
      } catch (error) {
        if (!faultOf(error)) throw error;
        refused.set(url, error);
        return;
      }
      storedBytes += end - start;
      onProgress?.(storedBytes);
    });
  } catch (error) {
    if (isDiskFull(error)) await freeSpareBytes(area.id);
    throw error;
  }
  if (refused.size) throw [...refused.values()][0];
}

async function freeSpareBytes(id: string): Promise<void> {
  const keys = await keysOf(id);
  const dropped: PieceKey[] = [];
  while (keys.length && sizeOf(dropped) < SPARE_BYTES) dropped.push(keys.pop() as PieceKey);
  await dropPieces(dropped);
}
