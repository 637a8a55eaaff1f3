import { extname } from 'node:path';
import { newId } from './ids';
import { imageSize } from './images';

export interface Upload {
  name: string;
  size: number;
  data?: Uint8Array;
  /** The MIME type, used when the extension is unknown. */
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
export const MAX_FILE_SIZE = 20 * MIB;
const MAX_CACHED_BYTES = 64 * MIB;
const MAX_CACHED_FILES = 2000;

const MIME_TYPES: Record<string, string> = {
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

function mimeTypeOf(name: string, declared?: string): string | undefined {
  return MIME_TYPES[extname(name).toLowerCase()] ?? (declared === 'application/octet-stream' ? undefined : declared);
}

export function toAttachment({ name, size, type, data }: Upload): Attachment {
  const id = newId();
  const url = `${FILE_HOST}/attachments/${id}/${encodeURIComponent(name)}`;
  const mimeType = mimeTypeOf(name, type);
  return {
    id,
    filename: name,
    size,
    url,
    proxy_url: url,
    ...(mimeType && { content_type: mimeType }),
    ...imageSize(data),
  };
}

/** The most recent uploads, by attachment ID. All simulations share this cache, as they would share Discord's CDN. */
const cache = new Map<string, StoredFile>();
let cachedBytes = 0;

export const fileOf = (attachmentId: string): StoredFile | undefined => cache.get(attachmentId);

/** Caches a file, evicting the oldest beyond the limits. A placeholder upload has no data, and is cached as empty. */
export function cacheFile({ id, filename, content_type }: Attachment, data: Uint8Array = new Uint8Array()): void {
  cache.set(id, { name: filename, type: content_type, data });
  cachedBytes += data.length;
  for (const [oldest, file] of cache) {
    if (cachedBytes <= MAX_CACHED_BYTES && cache.size <= MAX_CACHED_FILES) break;
    cache.delete(oldest);
    cachedBytes -= file.data.length;
  }
}

/** Whether a file matches an option's `file_types`: image, video, audio, or an extension such as .pdf. */
export function matchesFileTypes({ name, type }: Upload, fileTypes: string[]): boolean {
  const matches = (fileType: string) =>
    fileType.startsWith('.')
      ? name.toLowerCase().endsWith(fileType.toLowerCase())
      : mimeTypeOf(name, type)?.startsWith(`${fileType}/`);
  return fileTypes.length === 0 || fileTypes.some(matches);
}
