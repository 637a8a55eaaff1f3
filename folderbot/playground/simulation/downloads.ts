// Intercepts downloads of simulated attachments and avatars, so that they need no network. Other URLs pass through.
import { Agent, type ClientRequest } from 'node:http';
import { fieldsOf } from '../../handler/basics/rules';
import { note } from '../../handler/diagnostics/notes';
import { FILE_HOST, fileOf } from '../discord/files';
import { AVATAR_COLORS, drawAvatar } from '../discord/images';
import { AsyncContext } from './time/async-context';

/** The callbacks through which undici, discord.js's HTTP client, receives a response. */
interface DispatchHandler {
  onConnect(abort: () => void): void;
  onHeaders(status: number, headers: Buffer[], resume: () => void, statusText: string): void;
  onData(chunk: Buffer): void;
  onComplete(trailers: Buffer[]): void;
}

interface Dispatcher {
  dispatch(request: { origin?: unknown; path: string }, handler: DispatchHandler): boolean;
}

/** No simulated user has a custom avatar, so discord.js returns the URL of one of Discord's default avatars. */
const AVATAR = /^https:\/\/cdn\.discordapp\.com\/embed\/avatars\/([0-5])\.png(\?|$)/;
const isSimulated = (url: string) => url.startsWith(`${FILE_HOST}/attachments/`) || AVATAR.test(url);

const patched = new WeakSet<object>();
/** Each bot, by its timer group. */
const bots = new WeakMap<object, object>();

function responseFor(url: string) {
  if (!isSimulated(url)) return undefined;
  const color = AVATAR_COLORS[Number(url.match(AVATAR)?.[1])];
  const file = color ? { type: 'image/png', data: drawAvatar(color) } : fileOf(url.split('/')[4]);
  const { type = 'application/octet-stream', data = new Uint8Array() } = file ?? {};
  const headers = { 'content-type': type, 'content-length': String(data.length) };
  return { data, headers, status: file ? 200 : 404, statusText: file ? 'OK' : 'Not Found' };
}

/** Shows a development note when the bot requests a simulated URL through node:https, which is not intercepted. */
export function noteHttpsDownloads(bot: object, timerGroup: object): void {
  bots.set(timerGroup, bot);
  // Node calls `addRequest` as each request is made. Its diagnostics channels report one only once it has a socket.
  const agent = Agent.prototype as Agent & { addRequest(request: ClientRequest, ...rest: unknown[]): void };
  const { addRequest } = agent;
  if (patched.has(agent)) return;
  patched.add(agent);
  agent.addRequest = function (request, ...rest) {
    const requester = AsyncContext.current && bots.get(AsyncContext.current.group);
    if (requester && isSimulated(`https://${request.host}${request.path}`)) note(requester, 'ownDownload');
    addRequest.call(this, request, ...rest);
  };
}

/** Patches `fetch` and undici's global dispatcher. It is safe to call again, as after a test has replaced `fetch`. */
export function interceptDownloads(): void {
  const { fetch } = globalThis;
  if (!patched.has(fetch)) {
    globalThis.fetch = (input, options) => {
      const response = responseFor(String(fieldsOf(input).url ?? input));
      return response ? Promise.resolve(new Response(response.data, response)) : fetch(input, options);
    };
    patched.add(globalThis.fetch);
  }

  // An attachment in `files` is fetched by discord.js, which does not use the global `fetch`.
  const dispatcher: Dispatcher | undefined = Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1'));
  if (!dispatcher || patched.has(dispatcher)) return;
  patched.add(dispatcher);
  const dispatch = dispatcher.dispatch.bind(dispatcher);
  dispatcher.dispatch = (request, handler) => {
    const response = responseFor(`${String(request.origin).replace(/\/$/, '')}${request.path}`);
    if (!response) return dispatch(request, handler);
    const headers = Object.entries(response.headers).flatMap((pair) => pair.map((text) => Buffer.from(text)));
    handler.onConnect(() => {});
    handler.onHeaders(response.status, headers, () => {}, response.statusText);
    if (response.data.length > 0) handler.onData(Buffer.from(response.data));
    handler.onComplete([]);
    return true;
  };
}
