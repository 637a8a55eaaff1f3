// Reads the dimensions of uploaded images, and draws placeholder avatars.
import { crc32, deflateSync } from 'node:zlib';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';

type Size = [width: number, height: number];

const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

/** Reads the header of a PNG, JPEG, GIF or WebP. Returns undefined for any other file, or a damaged header. */
export function imageSize(data: Uint8Array = new Uint8Array()): { width: number; height: number } | undefined {
  // Reading past the end of a Buffer throws.
  const [width, height] = tryOrUndefined(() => readSize(Buffer.from(data.buffer, data.byteOffset, data.length))) ?? [];
  return width && height ? { width, height } : undefined;
}

function readSize(bytes: Buffer): Size | undefined {
  const has = (text: string, at = 0) => bytes.toString('latin1', at, at + text.length) === text;
  if (has(PNG_SIGNATURE) && has('IHDR', 12)) return [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (has('GIF87a') || has('GIF89a')) return [bytes.readUInt16LE(6), bytes.readUInt16LE(8)];
  if (has('\xff\xd8')) return readJpegSize(bytes);
  if (!has('RIFF')) return undefined;
  // WebP is lossy, lossless or extended.
  if (has('WEBPVP8 ', 8)) return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
  if (has('WEBPVP8L', 8)) return [(bytes.readUInt32LE(21) & 0x3fff) + 1, ((bytes.readUInt32LE(21) >> 14) & 0x3fff) + 1];
  return has('WEBPVP8X', 8) ? [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1] : undefined;
}

/**
 * Walks the segments instead of searching for a marker, since an earlier segment may hold a thumbnail with its own
 * size.
 */
function readJpegSize(bytes: Buffer): Size | undefined {
  for (let at = 2; bytes[at] === 0xff; ) {
    const marker = bytes[at + 1];
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return undefined;
}

const AVATAR_SIZE = 256;
export const AVATAR_COLORS = ['5865f2', '757e8a', '3ba55c', 'faa61a', 'ed4245', 'eb459f'];

/** A PNG of a white head and shoulders on that colour. */
export function drawAvatar(color: string): Buffer {
  const isFigure = (x: number, y: number) => Math.hypot(x - 128, y - 100) < 46 || Math.hypot(x - 128, y - 250) < 90;
  const coordinates = [...Array(AVATAR_SIZE).keys()];
  // A row starts with its filter, which is none. A pixel is an index into the palette.
  const rows = coordinates.flatMap((y) => [0, ...coordinates.map((x) => Number(isFigure(x, y)))]);
  const [bitsPerPixel, withPalette] = [8, 3];
  return Buffer.concat([
    Buffer.from(PNG_SIGNATURE, 'latin1'),
    chunk('IHDR', uint32(AVATAR_SIZE), uint32(AVATAR_SIZE), Buffer.of(bitsPerPixel, withPalette, 0, 0, 0)),
    chunk('PLTE', Buffer.from(`${color}ffffff`, 'hex')),
    chunk('IDAT', deflateSync(Buffer.from(rows))),
    chunk('IEND'),
  ]);
}

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
