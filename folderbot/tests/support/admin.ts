// What a server's admin does in its settings, and what else befalls a real server, for tests of examples and recipes.
import { InteractionType, PermissionsBitField } from 'discord.js';

const bitsOf = (names) => String(new PermissionsBitField(names).bitfield);

export const serverOf = (bot) => bot.discord.world.servers[0];
export const idOf = (bot, name) => bot.discord.world.user(name).id;

/** Gives a role these permissions and no others. */
export function setPermissions(bot, name, permissions) {
  const role = Object.assign(bot.discord.world.role(name), { permissions: bitsOf(permissions) });
  bot.discord.tell('GUILD_ROLE_UPDATE', { guild_id: serverOf(bot).id, role });
}

/** Sets what a channel allows or denies to a role, in place of all that it did before. */
export function setOverwrite(bot, channelName, roleName, { allow = [], deny = [] }) {
  const { world } = bot.discord;
  const overwrite = { id: world.role(roleName).id, type: 0, allow: bitsOf(allow), deny: bitsOf(deny) };
  bot.discord.tell('CHANNEL_UPDATE', Object.assign(world.channel(channelName), { permission_overwrites: [overwrite] }));
}

export function rename(bot, channelName, name) {
  const channel = Object.assign(bot.discord.world.channel(channelName), { name });
  bot.discord.tell(channel.thread_metadata ? 'THREAD_UPDATE' : 'CHANNEL_UPDATE', channel);
}

/** Someone new uses the newest button or menu before accepting the rules, as Discord's phone apps have allowed. */
export async function clickWhilePending(bot, name, values) {
  await bot.join(name, { pending: true });
  const { discord } = bot;
  const post = [...discord.posts.values()].findLast(({ components }) => components.length > 0);
  const { type, custom_id } = post.components[0].components[0];
  const data = { component_type: type, custom_id, values };
  const use = () =>
    discord.interact(discord.world.user(name), post.channel, InteractionType.MessageComponent, data, post);
  return (await bot.watch(use)).at(-1).text;
}

/** Discord answers 503 to these requests, or to all, until the function that this gives is called. */
export function outage(bot, isHit = (_request) => true) {
  bot.wire.intercept = (request) => (isHit(request) ? new Response('', { status: 503 }) : undefined);
  return () => {
    bot.wire.intercept = undefined;
  };
}
