import { getByName, InputError } from '../discord/input-error';
import { memberOf } from '../discord/permissions';
import type { Channel, Role, Server, User, World } from '../discord/world';

/** Who acts, and where. */
export interface Where {
  /** alice (the default), bob, carol, mod, admin, owner, or someone who has joined. */
  as?: string;
  /** A channel's name (general by default) or ID, or 'dm'. */
  in?: string;
  /** Files to attach: paths from the bot's folder, or names for made-up, empty ones. */
  files?: string[];
  /** The language of this person's Discord app, such as 'es' or 'pt-BR'. Only an interaction tells it to the bot. */
  language?: string;
}

export function peopleOf(world: World): User[] {
  return world.users.filter(({ bot }) => !bot);
}

export function findPerson(world: World, name = 'alice'): User {
  return getByName('person', name, peopleOf(world), ({ username }) => username);
}

/** A person, or the bot, for which "bot" is an alias. */
export function findUser(world: World, name: string): User {
  const isBot = /^@?bot$/i.test(name) && !world.users.some(({ username }) => username === 'bot');
  return isBot ? world.bot : world.user(name);
}

/** Resolves `where.in`, without checking that the person has access. */
export function findChannel(world: World, where: Where): Channel {
  const { in: place = 'general' } = where;
  return world.channels.get(place) ?? world.channel(place, findPerson(world, where.as));
}

export function locate(world: World, where: Where): { user: User; channel: Channel } {
  const user = findPerson(world, where.as);
  const channel = findChannel(world, where);
  const server = world.serverOf(channel);
  if (server && !memberOf(server, user.id)) throw new InputError(`${user.username} is no longer in this server.`);
  if (!world.canView(user, channel)) throw new InputError(`${user.username} cannot see ${placeName(channel)}.`);
  return { user, channel };
}

/** The roles that the owner could give to this member, or with `give` false, take away. */
export function rolesToChange(server: Server, user: User, give: boolean): Role[] {
  const held = memberOf(server, user.id)?.roles ?? [];
  return server.roles.slice(1).filter(({ id, managed }) => held.includes(id) !== give && (!managed || user.bot));
}

export function placeName({ name, recipients }: Channel): string {
  return recipients ? `DM with ${recipients[0].username}` : `#${name}`;
}
