// The HTTP server: the origin check and the routing. No request path is ever mapped to a file on disk.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import type { Asset } from './bundle';

const LOOPBACK = '127.0.0.1';
/** The same on each run, so that an open tab finds the bot again after a restart. */
const DEFAULT_PORTS = [4280, 4281, 4282, 4283, 4284];
/** Room for the 25 MiB that Discord takes in one request, in base64. */
const MAX_BODY_SIZE = 36 * 2 ** 20;

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' http: https:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface RequestHandlers {
  /** Returns the response to a GET of this path. */
  findAsset(path: string): (Asset & { download?: boolean }) | undefined;
  /** Takes over the response to /events, to stream views through it. */
  subscribe(response: ServerResponse): void;
  /** Performs a posted action. Returns undefined if the action is invalid. */
  performAction(name: string, input: unknown): Promise<object | undefined>;
  onError(error: unknown): void;
}

/** Listens on the first default port that is free, or else on any port. */
export async function startServer(handlers: RequestHandlers): Promise<{ server: Server; address: string }> {
  const server = createServer((request, response) => {
    respond(handlers, request, response).catch((error) => {
      if (request.readableAborted) return;
      handlers.onError(error);
      sendError(response, 500, 'The playground failed at that. Its panel says why.');
    });
  });
  for (const port of [...DEFAULT_PORTS, 0]) {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      break;
    } catch (error) {
      if (port === 0) throw error;
    }
  }
  return { server, address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}

async function respond(handlers: RequestHandlers, request: IncomingMessage, response: ServerResponse): Promise<void> {
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  if (!isSameOrigin(request)) {
    const address = `http://${LOOPBACK}:${request.socket.localPort}/`;
    return sendError(response, 403, `The playground answers only its own page. Type ${address} into the address bar.`);
  }

  const [path] = (request.url ?? '').split('?');
  if (request.method === 'POST') return handlePost(handlers, path, request, response);
  if (request.method !== 'GET') return sendError(response, 405, 'The playground takes GET and POST.');
  if (path === '/events') return handlers.subscribe(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));

  const asset = handlers.findAsset(path);
  if (!asset) return sendError(response, 404, 'There is nothing here.');
  if (asset.download) response.setHeader('Content-Disposition', 'attachment');
  response.writeHead(200, { 'Content-Type': asset.type }).end(asset.data);
}

/**
 * Guards against CSRF and DNS rebinding: any site that is open in the browser can send requests to loopback, or point
 * its own hostname at it, and these headers reveal both. The port may differ from ours, since editors forward it from a
 * container.
 */
function isSameOrigin({ method, headers }: IncomingMessage): boolean {
  const { host = '', origin, 'sec-fetch-site': fetchSite = 'none' } = headers;
  return (
    /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) &&
    (fetchSite === 'none' || fetchSite === 'same-origin') &&
    (origin === `http://${host}` || (origin === undefined && method !== 'POST'))
  );
}

async function handlePost(
  handlers: RequestHandlers,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!(Number(request.headers['content-length']) <= MAX_BODY_SIZE)) {
    return sendError(response, 413, 'That is too much to send at once: 25 MiB at most.');
  }
  const body = Buffer.concat(await request.toArray()).toString();
  const input: unknown = tryOrUndefined(() => JSON.parse(body));
  const result = await handlers.performAction(path.slice(1), input);
  if (!result) return sendError(response, 400, 'The playground does not know that request. Refresh the page.');
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(result));
}

function sendError(response: ServerResponse, status: number, text: string): void {
  if (!response.headersSent) response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' });
  response.end(text);
}
