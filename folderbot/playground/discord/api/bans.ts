import { RESTJSONErrorCodes as Code } from 'discord.js';
import { ageOf } from '../ids';
import { shape, whole } from '../limits/shape';
import { removeMember } from '../membership';
import { memberOf, rankOf } from '../permissions';
import { found } from '../rules';
import { limitOf, mustOutrank, pageOf, type Routes, serverOf, userOf } from './route';
import { erase } from './write';

const DAY = 86_400;
const banRule = shape({ delete_message_seconds: whole(0, 7 * DAY), delete_message_days: whole(0, 7) });

export const banRoutes: Routes = {
  'GET /guilds/*/bans'(discord, { query }, id) {
    const { bans } = serverOf(discord, id, 'BanMembers');
    return pageOf([...bans.values()], ({ user }) => user.id, query, limitOf(query, 1000, 1000));
  },

  'GET /guilds/*/bans/*': (discord, _, serverId, id) =>
    found(serverOf(discord, serverId, 'BanMembers').bans.get(id), Code.UnknownBan, 'Ban'),

  'PUT /guilds/*/bans/*'(discord, { body, reason = null }, serverId, id) {
    const server = serverOf(discord, serverId, 'BanMembers');
    const user = userOf(discord, id);
    banRule(body, '');
    mustOutrank(discord, server, rankOf(server, id));
    if (server.bans.has(id)) return;

    server.bans.set(id, { user, reason });
    discord.did(`banned ${user.username}`);
    discord.tell('GUILD_BAN_ADD', { guild_id: serverId, user });
    const member = memberOf(server, id);
    if (member) removeMember(discord, server, member);
    const { delete_message_seconds, delete_message_days } = Object(body);
    const span = (delete_message_seconds ?? (delete_message_days ?? 0) * DAY) * 1000;
    for (const channel of span > 0 ? server.channels : []) {
      erase(discord, ...discord.postsIn(channel).filter((post) => post.author === user && ageOf(post.id) < span));
    }
  },

  'DELETE /guilds/*/bans/*'(discord, _, serverId, id) {
    const { bans } = serverOf(discord, serverId, 'BanMembers');
    const { user } = found(bans.get(id), Code.UnknownBan, 'Ban');
    bans.delete(id);
    discord.did(`unbanned ${user.username}`);
    discord.tell('GUILD_BAN_REMOVE', { guild_id: serverId, user });
  },
};
