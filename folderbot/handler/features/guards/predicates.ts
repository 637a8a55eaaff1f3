// The owner, role and channel tests behind the guards.
import { Team, type User } from 'discord.js';
import { messages } from '../../basics/messages';
import type { Bot } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import { isObfuscated, missingNames, type Permission, permissionsOf, toBitfield } from './permissions';

/**
 * The IDs of the `owners` in config.json, and of the application's owner. Unlike a promise of a boolean, a promise of a
 * list cannot pass for a yes when its `await` is lost.
 */
export async function ownerIds(bot: Bot): Promise<string[]> {
  if (!bot.application.owner) {
    await bot.application.fetch().catch((error) => bot.log('Could not ask Discord who owns the bot.', error));
  }
  return knownOwnerIds(bot);
}

/** Like `ownerIds`, but it asks Discord nothing, so the application's owner is missing until that has been fetched. */
export function knownOwnerIds(bot: Bot): string[] {
  const owner = bot.application?.owner;
  return [...bot.config.owners, owner instanceof Team ? owner.ownerId : owner?.id].filter((id) => id != null);
}

/** Kept for the starter of 0.2. Later starters use `ownerIds`. */
export async function isOwner(author: User, bot: Bot): Promise<boolean> {
  if (!bot.isOwner(author) && !bot.application.owner) await bot.application.fetch();
  return bot.isOwner(author);
}

const isId = (text: string): boolean => /^\d{17,20}$/.test(text);

/** An ID only ever matches an ID, so that nobody gets in by naming a role or a channel after one. */
function matchesNameOrId({ id, name }: { id: string; name: string }, wanted: string): boolean {
  return isId(wanted) ? id === wanted : name.normalize() === wanted.normalize();
}

export function hasRole({ member }: CommandMessage, nameOrId: string): boolean {
  return member?.roles.cache.some((role) => matchesNameOrId(role, nameOrId)) ?? false;
}

export function checkChannel({ guild, channel }: CommandMessage, channels: string[]): true | string {
  const wanted = channels.map((name) => name.replace(/^#/, ''));
  const place = channel.isThread() ? channel.parent : channel;
  if (wanted.includes(channel.id)) return true;
  if (place && !place.isDMBased()) {
    if (wanted.some((name) => matchesNameOrId(place, name))) return true;
    // This may be the required channel, but Discord hides its name from the bot.
    if (isObfuscated(place) && !wanted.every(isId)) return messages.problems.hiddenChannel;
  }
  return messages.channel(wanted.map((name) => String(guild?.channels.cache.get(name) ?? `#${name}`)));
}

export function checkBotPermissions(message: CommandMessage, nodes: Permission[]): true | string {
  const missing = missingNames(toBitfield(nodes), permissionsOf('bot', message));
  return missing.length === 0 || messages.botPermissions(missing);
}
