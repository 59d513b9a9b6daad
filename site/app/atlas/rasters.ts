/** Pixels of the atlas's cloud-optimized GeoTIFFs. For use in the page and in workers. */
import { GeoTIFF, type GeoTIFFImage, getDecoder, type TypedArray } from "geotiff";
import { LruCache } from "../kit/lru-cache";
import { fetchRange } from "../offline/ranges";

/** The directories of a raster and of its overviews fit in this much, and come in one request. */
const HEAD_BYTES = 4096;

const files = new LruCache<Promise<GeoTIFF>>(200);

/** Ranges in memory, for as long as their blocks are being decoded. */
const prefetched = new Set<{ url: string; start: number; bytes: ArrayBuffer }>();

function bytesAt(url: string, offset: number, length: number): ArrayBuffer | Promise<ArrayBuffer> {
  for (const range of prefetched) {
    const from = offset - range.start;
    if (range.url === url && from >= 0 && from + length <= range.bytes.byteLength)
      return range.bytes.slice(from, from + length);
  }
  return fetchRange(url, offset, length);
}

/** Fetches a range once, and answers the reads of `work` from it. */
export async function withRange(url: string, start: number, end: number, work: () => Promise<void>) {
  // Offline, its blocks may still be stored one by one; their own reads say if they are not.
  const bytes = await fetchRange(url, start, end - start).catch(() => new ArrayBuffer(0));
  const range = { url, start, bytes };
  prefetched.add(range);
  await work().finally(() => prefetched.delete(range));
}

async function open(url: string): Promise<GeoTIFF> {
  const head = await fetchRange(url, 0, HEAD_BYTES);
  const slice = async ({ offset, length }: { offset: number; length: number }) =>
    offset + length <= HEAD_BYTES || head.byteLength < HEAD_BYTES
      ? head.slice(offset, offset + length)
      : bytesAt(url, offset, length);
  return GeoTIFF.fromSource({
    fetch: (slices) => Promise.all(slices.map(slice)),
    fetchSlice: async (part) => ({ ...part, data: await slice(part) }),
    fileSize: null,
    close: async () => undefined,
  });
}

const fileOf = (url: string) => files.obtain(url, () => open(url));

/** Level 0 is the raster itself; each further level is an overview of half the size. */
export const imageOf = async (url: string, level = 0): Promise<GeoTIFFImage> =>
  (await fileOf(url)).getImage(level);

export const levelCount = async (url: string): Promise<number> => (await fileOf(url)).getImageCount();

interface Window {
  col: number;
  row: number;
  width: number;
  height: number;
}

/** The stored values of some cells, row by row, with the bands of each cell side by side. */
export function readWindow(image: GeoTIFFImage, { col, row, width, height }: Window): Promise<TypedArray> {
  return image.readRasters({ window: [col, row, col + width, row + height], interleave: true });
}

/** A block's column and row, counted in blocks. */
export type Block = [x: number, y: number];

/** The stored bytes of whole blocks, one after another. This is several times quicker than `readWindow`. */
export async function readBlocks(image: GeoTIFFImage, blocks: readonly Block[]): Promise<Uint8Array> {
  const [tileWidth, tileHeight, tags] = [image.getTileWidth(), image.getTileHeight(), image.fileDirectory];
  const decoder = await getDecoder(tags.getValue("Compression") ?? 1, {
    tileWidth,
    tileHeight,
    planarConfiguration: 1,
    bitsPerSample: (await tags.loadValue("BitsPerSample")) ?? [],
    predictor: (await tags.loadValue("Predictor")) ?? 1,
  });
  const size = tileWidth * tileHeight * image.getBytesPerPixel();
  const bytes = new Uint8Array(size * blocks.length);
  for (const [index, [x, y]] of blocks.entries()) {
    const { data } = await image.getTileOrStrip(x, y, 0, decoder);
    bytes.set(new Uint8Array(data, 0, size), index * size);
  }
  return bytes;
}
