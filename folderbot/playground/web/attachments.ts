// Serves message attachments from the simulation's in-memory cache.
import { fileOf } from '../discord/files';
import type { RequestHandlers } from './server';

/** Excludes SVG, which can contain scripts. */
export function isImage(type = ''): boolean {
  return /^image\/(png|jpeg|gif|webp|avif)$/.test(type);
}

export function attachmentPath(attachmentId: string): string {
  return `/attachments/${attachmentId}`;
}

/** Anything but an image is served as a download, so that attached HTML cannot run on the playground's origin. */
export function findAttachment(path: string): ReturnType<RequestHandlers['findAsset']> {
  const [, id = ''] = path.match(/^\/attachments\/(\d+)$/) ?? [];
  const { type = '', data } = fileOf(id) ?? {};
  return data && (isImage(type) ? { type, data } : { type: 'application/octet-stream', data, download: true });
}
