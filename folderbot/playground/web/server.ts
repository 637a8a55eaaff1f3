// The HTTP side: who may ask, and the few things that there are to ask for. No path here ever names a file on disk.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import type { Asset } from './bundle';

const LOOPBACK = '127.0.0.1';
/** The same on each run, so that an open tab finds the bot again after a restart. */
const USUAL_PORTS = [4280, 4281, 4282, 4283, 4284];
/** Room for the 25 MiB that Discord takes in one request, in base64. */
const LARGEST_REQUEST = 36 * 2 ** 20;

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' http: https:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface Site {
  /** What a GET of this path gives. */
  find(path: string): (Asset & { download?: boolean }) | undefined;
  /** Takes over the response to /events, to send each new view down it. */
  follow(response: ServerResponse): void;
  /** Does what a POST asks for. Gives `undefined` if that is no action. */
  act(name: string, input: unknown): Promise<object | undefined>;
  failed(error: unknown): void;
}

/** Listens on the first usual port that is free, or else on any. */
export async function serve(site: Site): Promise<{ server: Server; address: string }> {
  const server = createServer((request, response) => {
    respond(site, request, response).catch((error) => {
      if (request.readableAborted) return;
      site.failed(error);
      refuse(response, 500, 'The playground failed at that. Its panel says why.');
    });
  });
  for (const port of [...USUAL_PORTS, 0]) {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      break;
    } catch (error) {
      if (port === 0) throw error;
    }
  }
  return { server, address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}

async function respond(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  if (!isOwn(request)) {
    const address = `http://${LOOPBACK}:${request.socket.localPort}/`;
    return refuse(response, 403, `The playground answers only its own page. Type ${address} into the address bar.`);
  }

  const [path] = (request.url ?? '').split('?');
  if (request.method === 'POST') return act(site, path, request, response);
  if (request.method !== 'GET') return refuse(response, 405, 'The playground takes GET and POST.');
  if (path === '/events') return site.follow(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));

  const asset = site.find(path);
  if (!asset) return refuse(response, 404, 'There is nothing here.');
  if (asset.download) response.setHeader('Content-Disposition', 'attachment');
  response.writeHead(200, { 'Content-Type': asset.type }).end(asset.data);
}

/**
 * Any site that is open in the browser can send requests to loopback, or point a name of its own at it. The browser
 * says in these headers when it does. The port may differ from ours, since editors forward it from a container.
 */
function isOwn({ method, headers }: IncomingMessage): boolean {
  const { host = '', origin, 'sec-fetch-site': from = 'none' } = headers;
  return (
    /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) &&
    (from === 'none' || from === 'same-origin') &&
    (origin === `http://${host}` || (origin === undefined && method !== 'POST'))
  );
}

async function act(site: Site, path: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!(Number(request.headers['content-length']) <= LARGEST_REQUEST)) {
    return refuse(response, 413, 'That is too much to send at once: 25 MiB at most.');
  }
  const body = Buffer.concat(await request.toArray()).toString();
  const input: unknown = tryOrUndefined(() => JSON.parse(body));
  const outcome = await site.act(path.slice(1), input);
  if (!outcome) return refuse(response, 400, 'The playground does not know that request. Refresh the page.');
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(outcome));
}

function refuse(response: ServerResponse, status: number, text: string): void {
  if (!response.headersSent) response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' });
  response.end(text);
}
