/** Neighbouring blocks of a raster as few byte ranges, since a request costs far more than a block does. */
import type { GeoTIFFImage } from "geotiff";
import { MAX_PIECE_BYTES } from "../offline/ranges";
import type { Block } from "./rasters";

interface Span {
  start: number;
  end: number;
  blocks: Block[];
}

/** Blocks at most this far apart share a range. More could reach past what a kept area has stored. */
const MAX_GAP_BYTES = 8;
/** Empty blocks shrink a hundredfold in the file, and a span is decoded whole. */
const MAX_DECODED_BYTES = 8_000_000;

export async function spansOf(image: GeoTIFFImage, blocks: readonly Block[]): Promise<Span[]> {
  const [offsets, sizes] = (await Promise.all([
    image.fileDirectory.loadValue("TileOffsets"),
    image.fileDirectory.loadValue("TileByteCounts"),
  ])) as ArrayLike<number>[];
  const across = Math.ceil(image.getWidth() / image.getTileWidth());
  const indexOf = ([x, y]: Block) => y * across + x;
  const mostBlocks =
    MAX_DECODED_BYTES / (image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel());
  const spans: Span[] = [];
  for (const block of blocks.toSorted((a, b) => indexOf(a) - indexOf(b))) {
    const start = offsets[indexOf(block)];
    const end = start + sizes[indexOf(block)];
    const last = spans.at(-1);
    const follows = last && start - last.end <= MAX_GAP_BYTES && last.blocks.length < mostBlocks;
    if (follows && end - last.start <= MAX_PIECE_BYTES) {
      last.end = end;
      last.blocks.push(block);
    } else spans.push({ start, end, blocks: [block] });
  }
  return spans;
}
