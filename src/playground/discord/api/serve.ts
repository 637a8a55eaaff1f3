import type { SimulatedDiscord, Upload } from '../discord';
import { notSimulated, Rejection } from '../rules';
import { interactionRoutes } from './interactions';
import { memberRoutes } from './members';
import { messageRoutes } from './messages';
import type { Request, Routes } from './route';

const application: Routes[string] = ({ world }) => ({
  id: world.bot.id,
  name: world.bot.username,
  flags: 0,
  owner: world.user('owner'),
});

const routes: Routes = {
  'GET /gateway/bot': () => ({
    url: 'wss://playground.invalid',
    shards: 1,
    session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 1 },
  }),
  'GET /applications/@me': application,
  'GET /oauth2/applications/@me': application,
  ...messageRoutes,
  ...memberRoutes,
  ...interactionRoutes,
};
const table = Object.entries(routes).map(([route, handle]) => ({
  pattern: new RegExp(`^${route.replaceAll('*', '([^/]+)')}$`),
  handle,
}));

/** Reads a request as discord.js makes it: JSON, or a form when there are files. */
export function toRequest(method: string, url: string, sent: unknown): Request {
  const { pathname, searchParams } = new URL(url);
  const files: Upload[] = [];
  if (sent instanceof FormData) {
    for (const [, part] of sent) if (typeof part !== 'string') files.push({ name: part.name, size: part.size });
  }
  const json = sent instanceof FormData ? sent.get('payload_json') : sent;
  const path = decodeURIComponent(pathname).replace(/^.*?\/v10/, '');
  return { method, path, query: searchParams, body: json ? JSON.parse(String(json)) : {}, files };
}

/** Discord's REST API, as far as commands commonly use it. */
export function serve(discord: SimulatedDiscord, request: Request): Response {
  const line = `${request.method} ${request.path}`;
  try {
    const route = table.find(({ pattern }) => pattern.test(line));
    if (!route) throw notSimulated(line.replace(/\d{17,}/g, '{id}'));
    const answer = route.handle(discord, request, ...(line.match(route.pattern)?.slice(1) ?? []));
    return answer === undefined ? new Response(null, { status: 204 }) : Response.json(answer);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    // Looking for something that is not there is no mistake.
    if (request.method !== 'GET' || error.status !== 404) {
      discord.emit('activity', {
        kind: 'rejected',
        text: error.code ? `Discord would reject this: ${error.message}` : error.message,
      });
    }
    return Response.json({ code: error.code, message: error.message }, { status: error.status });
  }
}
