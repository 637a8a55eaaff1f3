// Routes that look up the gateway, the application, users, DM channels, servers, emojis and stickers.
import { RESTJSONErrorCodes as Code } from 'discord.js';
import { orNotFound } from '../api-errors';
import { toRestGuild } from '../server-payloads';
import { getServer, getUser, type Routes } from './route';

const application: Routes[string] = ({ world }) => ({
  id: world.bot.id,
  name: world.bot.username,
  flags: 0,
  owner: world.user('owner'),
});

export const lookupRoutes: Routes = {
  'GET /gateway/bot': () => ({
    url: 'wss://playground.invalid',
    shards: 1,
    session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 1 },
  }),
  'GET /applications/@me': application,
  'GET /oauth2/applications/@me': application,
  'GET /users/*': (discord, _, id) => getUser(discord, id),
  'POST /users/@me/channels': (discord, { body }) =>
    discord.world.dmWith(getUser(discord, (body as { recipient_id: string }).recipient_id)),

  'GET /users/@me/guilds': ({ world }) =>
    world.servers.map((server) => {
      const permissions = String(world.permissions(server, world.bot));
      return { id: server.id, name: server.name, icon: null, owner: false, features: [], permissions };
    }),

  'GET /guilds/*'(discord, { query }, id) {
    const server = getServer(discord, id);
    const { length } = server.members;
    const counts = { approximate_member_count: length, approximate_presence_count: length };
    return { ...toRestGuild(server), ...(query.get('with_counts') === 'true' && counts) };
  },

  'GET /guilds/*/emojis': (discord, _, id) => toRestGuild(getServer(discord, id)).emojis,
  'GET /guilds/*/stickers': (discord, _, id) => toRestGuild(getServer(discord, id)).stickers,
  'GET /guilds/*/emojis/*': (discord, _, serverId, id) =>
    orNotFound(
      toRestGuild(getServer(discord, serverId)).emojis.find((emoji) => emoji.id === id),
      Code.UnknownEmoji,
      'Emoji',
    ),
};
