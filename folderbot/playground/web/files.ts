// The files attached to messages, which the simulation holds in memory.
import { fileOf } from '../discord/files';
import type { Site } from './server';

/** SVG is not among them: it can hold scripts. */
export function isImage(type = ''): boolean {
  return /^image\/(png|jpeg|gif|webp|avif)$/.test(type);
}

export function pathOf(attachmentId: string): string {
  return `/attachments/${attachmentId}`;
}

/** Anything but a picture is only ever a download, so that an attached page cannot run as ours. */
export function findFile(path: string): ReturnType<Site['find']> {
  const [, id = ''] = path.match(/^\/attachments\/(\d+)$/) ?? [];
  const { type = '', data } = fileOf(id) ?? {};
  return data && (isImage(type) ? { type, data } : { type: 'application/octet-stream', data, download: true });
}
