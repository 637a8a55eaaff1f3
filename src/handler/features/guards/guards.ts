import type { Awaitable } from 'discord.js';
import { messages } from '../../../messages';
import { Stop } from '../../basics/stop';
import { isText } from '../../basics/text';
import type { Bot, Call } from '../../basics/types/bot';
import type { CommandMessage } from '../../basics/types/message';
import type { GuardOptions } from './guard-options';
import { bitsOf, missingNames, permissionsOf } from './permissions';

/** Gives the refusal, or undefined to let the person through. */
type Guard = (message: CommandMessage, bot: Bot) => Awaitable<string | undefined>;

/** The guards of a command, added up from its folders, its parents and itself, so that none can loosen another. */
export class Guards {
  readonly guildOnly: boolean;
  readonly permissions: bigint;
  readonly botPermissions: bigint;
  private readonly all: Guard[] = [];

  constructor(
    layers: GuardOptions[],
    private readonly file: string,
  ) {
    const roles = layers.flatMap((layer) => layer.requiredRoles ?? []);
    const channels = layers.flatMap(({ requiredChannel }) => (requiredChannel ? [[requiredChannel].flat()] : []));
    const error = layers.findLast((layer) => layer.permissionError)?.permissionError ?? messages.permissions;
    this.permissions = sum(layers.flatMap((layer) => layer.permissions ?? []));
    this.botPermissions = sum(layers.flatMap((layer) => layer.botPermissions ?? []));
    this.guildOnly =
      layers.some((layer) => layer.guildOnly) || this.permissions > 0n || roles.length > 0 || channels.length > 0;

    if (layers.some((layer) => layer.ownerOnly)) this.all.push(isOwner);
    if (this.guildOnly) this.all.push(inServer);
    if (this.permissions) this.all.push(hasPermissions(this.permissions, error));
    this.all.push(...roles.map(hasRole), ...channels.map(inChannel));
    if (this.botPermissions) this.all.push(botHasPermissions(this.botPermissions));
    for (const { check } of layers) if (check) this.all.push(passes(check));
  }

  /** Throws a Stop if a guard refuses. */
  async enforce({ message, bot }: Call): Promise<void> {
    const refusal = this.all.length > 0 ? await this.refusalFor(message, bot) : undefined;
    if (refusal !== undefined) throw new Stop(refusal);
  }

  async refusalFor(message: CommandMessage, bot: Bot): Promise<string | undefined> {
    try {
      for (const guard of this.all) {
        const refusal = await guard(message, bot);
        if (refusal !== undefined) return refusal;
      }
      return undefined;
    } catch (error) {
      bot.log(`${this.file}: a guard failed, so the command was refused.`, error);
      return messages.check;
    }
  }
}

const sum = (nodes: unknown[]): bigint => nodes.reduce<bigint>((bits, node) => bits | (bitsOf(node) ?? 0n), 0n);

const isOwner: Guard = async ({ author }, bot) => {
  if (!bot.isOwner(author) && !bot.application.owner) await bot.application.fetch();
  return bot.isOwner(author) ? undefined : messages.ownerOnly;
};

const inServer: Guard = ({ guild, member }) => (guild && member ? undefined : messages.guildOnly);

function hasPermissions(needed: bigint, error: string): Guard {
  return (message) => (needed & ~permissionsOf('person', message) ? error : undefined);
}

function botHasPermissions(needed: bigint): Guard {
  return (message) => {
    const missing = missingNames(needed, permissionsOf('bot', message));
    return missing.length > 0 ? messages.botPermissions(missing) : undefined;
  };
}

/** An ID only ever matches an ID, so that nobody gets in by naming a role or a channel after one. */
function isCalled({ id, name }: { id: string; name: string }, wanted: string): boolean {
  return /^\d{17,20}$/.test(wanted) ? id === wanted : name.normalize() === wanted.normalize();
}

function hasRole(wanted: string): Guard {
  return ({ guild, member }) =>
    member?.roles.cache.some((role) => isCalled(role, wanted))
      ? undefined
      : messages.role(guild?.roles.cache.get(wanted)?.name ?? wanted);
}

function inChannel(channels: string[]): Guard {
  const wanted = channels.map((name) => name.replace(/^#/, ''));
  return ({ guild, channel }) => {
    const place = channel.isThread() ? channel.parent : channel;
    if (wanted.includes(channel.id)) return undefined;
    if (place && !place.isDMBased() && wanted.some((name) => isCalled(place, name))) return undefined;
    return messages.channel(wanted.map((name) => String(guild?.channels.cache.get(name) ?? `#${name}`)));
  };
}

function passes(check: NonNullable<GuardOptions['check']>): Guard {
  return async (message, bot) => {
    const verdict = await check(message, bot);
    if (verdict === true) return undefined;
    return isText(verdict) ? verdict : messages.check;
  };
}
