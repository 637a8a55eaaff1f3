import { statSync } from 'node:fs';
import { fieldsOf } from '../../basics/rules';
import { tryOrUndefined } from '../../basics/try-or-undefined';
import type { MessagePart } from '../answers/payload';

/** This much uploads in a second on a slow connection, and the deadline leaves a second and a half for the network. */
const MAX_FAST_BYTES = 256 * 1024;

/** Whether its files could take longer than Discord waits. A link or a stream may be of any size. */
export function isSlowToUpload({ files }: MessagePart): boolean {
  const sizes = (files ?? []).map((file) => {
    const source = fieldsOf(file).attachment ?? file;
    if (Buffer.isBuffer(source)) return source.length;
    return (typeof source === 'string' ? tryOrUndefined(() => statSync(source).size) : undefined) ?? Infinity;
  });
  return sizes.reduce((sum, size) => sum + size, 0) > MAX_FAST_BYTES;
}
