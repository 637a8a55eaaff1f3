import { RESTJSONErrorCodes as Code } from 'discord.js';
import { ApiError, assertFormBody, assertRequest, notSimulated, toRejectedActivity } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { MIB, type Upload } from '../files';
import { string } from '../validation/schema';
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

/** The first match wins, so `/messages/pins` must come before `/messages/*`. */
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

/** Parses a request from discord.js, whose body is JSON, or multipart form data when there are files. */
export function toRequest(
  method: string,
  url: string,
  rawBody: unknown,
  headers: Record<string, string> = {},
): Request {
  const { pathname, searchParams } = new URL(url);
  const json = rawBody instanceof FormData ? rawBody.get('payload_json') : rawBody;
  // An encoded slash stays encoded, so that it does not start a new path segment.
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

/** Serves one request to the simulated REST API, which covers the routes that ordinary bots use. */
export function serve(discord: SimulatedDiscord, request: Request): Response {
  const line = `${request.method} ${request.path}`;
  try {
    const route = table.find(({ pattern }) => pattern.test(line));
    // What follows a webhook's ID is its token, which is a secret.
    if (!route) throw notSimulated(line.replace(/(webhooks\/\d+)\/[^/]+/, '$1/{token}').replace(/\d{17,}/g, '{id}'));
    const size = request.files.reduce((sum, file) => sum + file.size, 0);
    assertRequest(
      size <= 25 * MIB,
      Code.RequestEntityTooLarge,
      'Request entity too large: a request takes 25 MiB at most.',
      413,
    );
    if (request.reason) string(1, 512)(request.reason, 'the reason');
    const { body } = request;
    assertFormBody(typeof body === 'object' && body, 'the body must be an object or a list.');
    const result = route.handle(discord, { ...request, body }, ...(line.match(route.pattern)?.slice(1) ?? []));
    return result === undefined ? new Response(null, { status: 204 }) : Response.json(result);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // A GET that finds nothing is normal, so it is not reported as a rejection.
    if (request.method !== 'GET' || error.status !== 404) discord.emit('activity', toRejectedActivity(error));
    return Response.json({ code: error.code, message: error.message }, { status: error.status });
  }
}
