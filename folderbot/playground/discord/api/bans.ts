import { RESTJSONErrorCodes as Code } from 'discord.js';
import { orNotFound } from '../api-errors';
import { ageOf } from '../ids';
import { removeMember } from '../membership';
import { highestRolePosition, memberOf } from '../permissions';
import { integer, object } from '../validation/schema';
import { assertBelowBot, getServer, getUser, paginate, parseLimit, type Routes } from './route';
import { deleteMessages } from './write';

const DAY = 86_400;

interface BanBody {
  delete_message_seconds?: number | null;
  delete_message_days?: number | null;
}

const banSchema = object({ delete_message_seconds: integer(0, 7 * DAY), delete_message_days: integer(0, 7) });

export const banRoutes: Routes = {
  'GET /guilds/*/bans'(discord, { query }, id) {
    const { bans } = getServer(discord, id, 'BanMembers');
    return paginate([...bans.values()], ({ user }) => user.id, query, parseLimit(query, 1000, 1000));
  },

  'GET /guilds/*/bans/*': (discord, _, serverId, id) =>
    orNotFound(getServer(discord, serverId, 'BanMembers').bans.get(id), Code.UnknownBan, 'Ban'),

  'PUT /guilds/*/bans/*'(discord, { body, reason = null }, serverId, id) {
    const server = getServer(discord, serverId, 'BanMembers');
    const user = getUser(discord, id);
    banSchema(body, '');
    assertBelowBot(discord, server, highestRolePosition(server, id));
    if (server.bans.has(id)) return;

    server.bans.set(id, { user, reason });
    discord.did(`banned ${user.username}`);
    discord.tell('GUILD_BAN_ADD', { guild_id: serverId, user });
    const member = memberOf(server, id);
    if (member) removeMember(discord, server, member);
    const { delete_message_seconds, delete_message_days }: BanBody = body;
    const span = (delete_message_seconds ?? (delete_message_days ?? 0) * DAY) * 1000;
    for (const channel of span > 0 ? server.channels : []) {
      deleteMessages(
        discord,
        ...discord.postsIn(channel).filter((post) => post.author === user && ageOf(post.id) < span),
      );
    }
  },

  'DELETE /guilds/*/bans/*'(discord, _, serverId, id) {
    const { bans } = getServer(discord, serverId, 'BanMembers');
    const { user } = orNotFound(bans.get(id), Code.UnknownBan, 'Ban');
    bans.delete(id);
    discord.did(`unbanned ${user.username}`);
    discord.tell('GUILD_BAN_REMOVE', { guild_id: serverId, user });
  },
};
