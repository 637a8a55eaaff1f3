import { RESTJSONErrorCodes as Code } from 'discord.js';
import type { SimulatedDiscord } from '../discord';
import { MIB, type Upload } from '../files';
import { text } from '../limits/shape';
import { demand, notSimulated, Rejection, refuseUnless, toActivity } from '../rules';
import { banRoutes } from './bans';
import { channelRoutes } from './channels';
import { commandRoutes } from './commands';
import { interactionRoutes } from './interactions';
import { lookupRoutes } from './lookups';
import { memberRoutes } from './members';
import { messageRoutes } from './messages';
import { overwriteRoutes } from './overwrites';
import { pinRoutes } from './pins';
import { pollRoutes } from './polls';
import { reactionRoutes } from './reactions';
import { roleRoutes } from './roles';
import type { Request, Routes } from './route';
import { sendRoutes } from './send';
import { threadMemberRoutes } from './thread-members';
import { threadRoutes } from './threads';
import { voiceRoutes } from './voice';

/** The first that fits is taken, so `/messages/pins` comes before `/messages/*`. */
export const ROUTES: Routes = {
  ...pinRoutes,
  ...sendRoutes,
  ...messageRoutes,
  ...interactionRoutes,
  ...reactionRoutes,
  ...pollRoutes,
  ...memberRoutes,
  ...voiceRoutes,
  ...banRoutes,
  ...roleRoutes,
  ...channelRoutes,
  ...overwriteRoutes,
  ...threadRoutes,
  ...threadMemberRoutes,
  ...commandRoutes,
  ...lookupRoutes,
};
const table = Object.entries(ROUTES).map(([route, handle]) => ({
  pattern: new RegExp(`^${route.replaceAll('*', '([^/]+)')}$`),
  handle,
}));

/** Reads a request as discord.js makes it: JSON, or a form when there are files. */
export function toRequest(method: string, url: string, sent: unknown, headers: Record<string, string> = {}): Request {
  const { pathname, searchParams } = new URL(url);
  const json = sent instanceof FormData ? sent.get('payload_json') : sent;
  // A slash inside a part of the path stays encoded, so that it starts no new part.
  const path = decodeURIComponent(pathname.replace(/%2F/gi, '%252F')).replace(/^.*?\/v10/, '');
  const reason = headers['X-Audit-Log-Reason'] && decodeURIComponent(headers['X-Audit-Log-Reason']);
  return { method, path, query: searchParams, body: json ? JSON.parse(String(json)) : {}, files: [], reason };
}

export function readFiles(form: FormData): Promise<Upload[]> {
  const files = [...form.values()].filter((part) => typeof part !== 'string');
  return Promise.all(
    files.map(async (file) => {
      const { name, size, type } = file;
      return { name, size, type, data: new Uint8Array(await file.arrayBuffer()) };
    }),
  );
}

/** Discord's REST API, as far as ordinary bots use it. */
export function serve(discord: SimulatedDiscord, request: Request): Response {
  const line = `${request.method} ${request.path}`;
  try {
    const route = table.find(({ pattern }) => pattern.test(line));
    // What follows a webhook's ID is its token, which is a secret.
    if (!route) throw notSimulated(line.replace(/(webhooks\/\d+)\/[^/]+/, '$1/{token}').replace(/\d{17,}/g, '{id}'));
    const size = request.files.reduce((sum, file) => sum + file.size, 0);
    refuseUnless(
      size <= 25 * MIB,
      Code.RequestEntityTooLarge,
      'Request entity too large: a request takes 25 MiB at most.',
      413,
    );
    if (request.reason) text(1, 512)(request.reason, 'the reason');
    demand(typeof request.body === 'object' && request.body, 'the body must be an object or a list.');
    const answer = route.handle(discord, request, ...(line.match(route.pattern)?.slice(1) ?? []));
    return answer === undefined ? new Response(null, { status: 204 }) : Response.json(answer);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    // Looking for something that is not there is no mistake.
    if (request.method !== 'GET' || error.status !== 404) discord.emit('activity', toActivity(error));
    return Response.json({ code: error.code, message: error.message }, { status: error.status });
  }
}
