// Lets an attachment's address be fetched, with no network. Every other address is left alone.
import { FILE_HOST, fileOf } from '../discord/files';

/** What undici, the package that discord.js fetches with, calls back while a request is answered. */
interface Receiver {
  onConnect(abort: () => void): void;
  onHeaders(status: number, headers: Buffer[], resume: () => void, statusText: string): void;
  onData(chunk: Buffer): void;
  onComplete(trailers: Buffer[]): void;
}

interface Dispatcher {
  dispatch(request: { origin?: unknown; path: string }, receiver: Receiver): boolean;
}

const ours = new WeakSet<object>();

function answerTo(url: string) {
  if (!url.startsWith(`${FILE_HOST}/attachments/`)) return undefined;
  const file = fileOf(url.split('/')[4]);
  const { type = 'application/octet-stream', data = new Uint8Array() } = file ?? {};
  const headers = { 'content-type': type, 'content-length': String(data.length) };
  return { data, headers, status: file ? 200 : 404, statusText: file ? 'OK' : 'Not Found' };
}

/** It is safe to call again, as after a test has put a `fetch` of its own in place. */
export function serveDownloads(): void {
  const { fetch } = globalThis;
  if (!ours.has(fetch)) {
    globalThis.fetch = (input, options) => {
      const answer = answerTo(String(Object(input).url ?? input));
      return answer ? Promise.resolve(new Response(answer.data, answer)) : fetch(input, options);
    };
    ours.add(globalThis.fetch);
  }

  // An attachment in `files` is fetched by discord.js, which does not use the global `fetch`.
  const dispatcher: Dispatcher | undefined = Object(globalThis)[Symbol.for('undici.globalDispatcher.1')];
  if (!dispatcher || ours.has(dispatcher)) return;
  ours.add(dispatcher);
  const dispatch = dispatcher.dispatch.bind(dispatcher);
  dispatcher.dispatch = (request, receiver) => {
    const answer = answerTo(`${String(request.origin).replace(/\/$/, '')}${request.path}`);
    if (!answer) return dispatch(request, receiver);
    const headers = Object.entries(answer.headers).flatMap((pair) => pair.map((text) => Buffer.from(text)));
    receiver.onConnect(() => {});
    receiver.onHeaders(answer.status, headers, () => {}, answer.statusText);
    if (answer.data.length > 0) receiver.onData(Buffer.from(answer.data));
    receiver.onComplete([]);
    return true;
  };
}
