import { extname } from 'node:path';
import { newId } from './ids';
import { sizeOfPicture } from './pictures';

export interface Upload {
  name: string;
  size: number;
  data?: Uint8Array;
  /** The media type, where the name does not tell. */
  type?: string;
}

export interface Attachment {
  id: string;
  filename: string;
  size: number;
  url: string;
  proxy_url: string;
  content_type?: string;
  description?: string;
  width?: number;
  height?: number;
}

export interface StoredFile {
  name: string;
  type?: string;
  data: Uint8Array;
}

export const FILE_HOST = 'https://playground.invalid';
export const MIB = 2 ** 20;
export const LARGEST_FILE = 20 * MIB;
const KEPT_BYTES = 64 * MIB;
const KEPT_FILES = 2000;

const TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.svg': 'image/svg+xml',
  '.mp3': 'audio/mpeg',
  '.ogg': 'audio/ogg',
  '.wav': 'audio/wav',
  '.mp4': 'video/mp4',
  '.mov': 'video/quicktime',
  '.webm': 'video/webm',
  '.txt': 'text/plain; charset=utf-8',
  '.md': 'text/markdown; charset=utf-8',
  '.csv': 'text/csv; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.pdf': 'application/pdf',
  '.zip': 'application/zip',
};

function typeOf(name: string, given?: string): string | undefined {
  return TYPES[extname(name).toLowerCase()] ?? (given === 'application/octet-stream' ? undefined : given);
}

export function toAttachment({ name, size, type, data }: Upload): Attachment {
  const id = newId();
  const url = `${FILE_HOST}/attachments/${id}/${encodeURIComponent(name)}`;
  const known = typeOf(name, type);
  return {
    id,
    filename: name,
    size,
    url,
    proxy_url: url,
    ...(known && { content_type: known }),
    ...sizeOfPicture(data),
  };
}

/** The newest uploads, by the ID of their attachment. As one host has them on Discord, all simulations share these. */
const kept = new Map<string, StoredFile>();
let keptBytes = 0;

export const fileOf = (attachmentId: string): StoredFile | undefined => kept.get(attachmentId);

/** A made-up file has no data, and is empty. */
export function keepFile({ id, filename, content_type }: Attachment, data: Uint8Array = new Uint8Array()): void {
  kept.set(id, { name: filename, type: content_type, data });
  keptBytes += data.length;
  for (const [oldest, file] of kept) {
    if (keptBytes <= KEPT_BYTES && kept.size <= KEPT_FILES) break;
    kept.delete(oldest);
    keptBytes -= file.data.length;
  }
}

/** Whether a file is one of an option's `file_types`: image, video, audio, or an ending such as .pdf. */
export function isOfType({ name, type }: Upload, fileTypes: string[]): boolean {
  const fits = (wanted: string) =>
    wanted.startsWith('.')
      ? name.toLowerCase().endsWith(wanted.toLowerCase())
      : typeOf(name, type)?.startsWith(`${wanted}/`);
  return fileTypes.length === 0 || fileTypes.some(fits);
}
