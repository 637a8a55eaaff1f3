import { extname } from 'node:path';
import { newId } from './ids';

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
}

export interface StoredFile {
  name: string;
  type?: string;
  data: Uint8Array;
}

export const MIB = 2 ** 20;
export const LARGEST_FILE = 10 * MIB;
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

export function toAttachment({ name, size, type }: Upload): Attachment {
  const id = newId();
  const url = `https://playground.invalid/attachments/${id}/${encodeURIComponent(name)}`;
  const known = TYPES[extname(name).toLowerCase()] ?? (type === 'application/octet-stream' ? undefined : type);
  return { id, filename: name, size, url, proxy_url: url, ...(known && { content_type: known }) };
}

/** The bytes of the newest uploads, by the ID of their attachment. */
export class Files {
  private readonly files = new Map<string, StoredFile>();
  private bytes = 0;

  get(id: string): StoredFile | undefined {
    return this.files.get(id);
  }

  keep({ id, filename, content_type }: Attachment, data: Uint8Array | undefined): void {
    if (!data) return;
    this.files.set(id, { name: filename, type: content_type, data });
    this.bytes += data.length;
    for (const [oldest, file] of this.files) {
      if (this.bytes <= KEPT_BYTES && this.files.size <= KEPT_FILES) break;
      this.files.delete(oldest);
      this.bytes -= file.data.length;
    }
  }
}
