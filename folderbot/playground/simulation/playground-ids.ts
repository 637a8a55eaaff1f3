// The "playgroundIds" setting: it gives the simulation's people, channels, roles and first server the IDs of real ones.
import { ChannelType } from 'discord.js';
import { type Report, unknownName } from '../../handler/basics/report';
import type { Config } from '../../handler/basics/types/config';
import type { SimulatedDiscord } from '../discord/discord';
import { newId } from '../discord/ids';
import { replaceIds } from '../discord/replace-ids';
import { SEED_USERS } from '../discord/seed-data';
import { isFixedId, newRole, type World } from '../discord/world';

/** As in the controls, keys are case-insensitive, and "bot" is an alias for the bot's name. */
export const normalizeKey = (key: string): string => key.toLowerCase().replace(/^bot$/, 'folderbot');

/** Reports what only the simulation can know. config.ts has checked the IDs' form. */
export function checkPlaygroundIds({ playgroundIds = {} }: Config, report: Report): void {
  const here = report.in('config.json').at('In "playgroundIds"');
  const keys = Object.keys(playgroundIds);
  for (const [key, id] of Object.entries(playgroundIds)) {
    const first = keys.find((other) => normalizeKey(other) === normalizeKey(key));
    const problem = first === key ? problemWithKey(key) : `"${first}" and "${key}" are the same. Remove one.`;
    if (problem) here.error(problem);
    if (isFixedId(id))
      here.error(`"${key}" has an ID that the playground uses already. Copy one from your own server.`);
  }
}

function problemWithKey(key: string): string | undefined {
  const target = normalizeKey(key);
  if (target === '@everyone') return '"@everyone" has the ID of its server. Write "server" in its place.';
  if (target === '#dm') return '"#dm" cannot be a channel here, where dm means a direct message. Choose another name.';
  if (key.startsWith('#')) {
    return /^#[^\s#@]{1,100}$/.test(key)
      ? undefined
      : `"${key}" is no channel's name. Write one word, like "#welcome".`;
  }
  if (key.startsWith('@')) {
    return /^@[^\s@](.{0,98}\S)?$/.test(key) ? undefined : `"${key}" is no role's name. Write it like "@Moderator".`;
  }
  const names = [...Object.keys(SEED_USERS), 'server'];
  if (names.some((name) => normalizeKey(name) === target)) return undefined;
  return unknownName(
    'person',
    key,
    names,
    `Use one of: ${names.join(', ')}. A channel starts with #, and a role with @.`,
  );
}

export class PlaygroundIds {
  /** The entries that are in effect, each with the ID that it replaced. */
  private readonly applied = new Map<string, { id: string; replaced: string }>();

  constructor(
    private readonly discord: SimulatedDiscord,
    private readonly store: object,
  ) {}

  /** Call it while no bot is connected. Each changed ID is replaced in the messages and the store too, so a restart loses nothing. */
  apply({ playgroundIds = {} }: Config): void {
    const outdated = [...this.applied].filter(([key, { id }]) => playgroundIds[key] !== id);
    for (const [key] of outdated) this.applied.delete(key);
    this.replace(outdated.map(([, { id, replaced }]) => [id, replaced]));

    const added = Object.entries(playgroundIds)
      .filter(([key]) => !this.applied.has(key))
      .map(([key, id]) => ({ key, id, replaced: findOrCreate(this.discord.world, key).id }));
    for (const entry of added) this.applied.set(entry.key, entry);
    this.replace(added.map(({ id, replaced }) => [replaced, id]));
  }

  private replace(pairs: [from: string, to: string][]): void {
    const { world, posts, interactions, forms, commands } = this.discord;
    replaceIds([world, posts, interactions, forms, commands, this.store], new Map(pairs));
  }
}

function findOrCreate(world: World, key: string): { id: string } {
  const [server, second] = world.servers;
  const target = normalizeKey(key);
  if (target === 'server') return server;
  if (key.startsWith('#')) {
    const channel = [...server.channels, ...second.channels].find(({ name }) => normalizeKey(`#${name}`) === target);
    const plain = { name: target.slice(1), type: ChannelType.GuildText, permission_overwrites: [] };
    return channel ?? world.addChannel(server, { id: newId(), ...plain });
  }
  if (!key.startsWith('@')) return world.user(target);

  const found = server.roles.find(({ name }) => normalizeKey(`@${name}`) === target);
  if (found) return found;
  // As on Discord, a new role is the lowest, so the bot can give it.
  const role = { ...newRole(newId(), key.slice(1), 1, '0'), mentionable: true };
  server.roles = server.roles.toSpliced(1, 0, role).map((each, position) => Object.assign(each, { position }));
  return role;
}
