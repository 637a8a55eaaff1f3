// Lets the address of an attachment or an avatar be fetched, with no network. Every other address is left alone.
import { Agent, type ClientRequest } from 'node:http';
import { note } from '../../handler/diagnostics/notes';
import { FILE_HOST, fileOf } from '../discord/files';
import { AVATAR_COLORS, drawAvatar } from '../discord/pictures';
import { Task } from './time/task';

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

/** Nobody here has an avatar of their own, so discord.js gives the address of one of Discord's stock ones. */
const AVATAR = /^https:\/\/cdn\.discordapp\.com\/embed\/avatars\/([0-5])\.png(\?|$)/;
const isSimulated = (url: string) => url.startsWith(`${FILE_HOST}/attachments/`) || AVATAR.test(url);

const ours = new WeakSet<object>();
/** Each bot, by the owner of its tasks. */
const bots = new WeakMap<object, object>();

function answerTo(url: string) {
  if (!isSimulated(url)) return undefined;
  const color = AVATAR_COLORS[Number(url.match(AVATAR)?.[1])];
  const file = color ? { type: 'image/png', data: drawAvatar(color) } : fileOf(url.split('/')[4]);
  const { type = 'application/octet-stream', data = new Uint8Array() } = file ?? {};
  const headers = { 'content-type': type, 'content-length': String(data.length) };
  return { data, headers, status: file ? 200 : 404, statusText: file ? 'OK' : 'Not Found' };
}

/** Gives the bot a note when its work asks for such an address through node:https, as many packages do. */
export function noteOwnDownloads(bot: object, taskOwner: object): void {
  bots.set(taskOwner, bot);
  // Node hands each request to this as it is made. Its diagnostics channels tell of one only once there is a socket.
  const agent = Agent.prototype as Agent & { addRequest(request: ClientRequest, ...rest: unknown[]): void };
  const { addRequest } = agent;
  if (ours.has(agent)) return;
  ours.add(agent);
  agent.addRequest = function (request, ...rest) {
    const asker = Task.current && bots.get(Task.current.owner);
    if (asker && isSimulated(`https://${request.host}${request.path}`)) note(asker, 'ownDownload');
    addRequest.call(this, request, ...rest);
  };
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
