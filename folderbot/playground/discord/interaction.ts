import {
  ApplicationCommandOptionType,
  PermissionFlagsBits as Bits,
  InteractionContextType,
  type InteractionType,
} from 'discord.js';
import type { SlashDefinition } from '../../handler/features/slash/definitions';
import { LARGEST_FILE } from './files';
import type { Translated } from './locales';
import { memberOf } from './permissions';
import type { Post } from './post';
import { toChannel } from './server-payloads';
import type { Channel, User, World } from './world';

const FIRST_ANSWER_WITHIN = 3000;
export const TOKEN_LIFE = 15 * 60_000;

/** A registered slash command, or an entry of the right-click menu. */
export type Command = SlashDefinition & Translated & { nsfw?: boolean };

/** One use of a command, a button, a menu or a form, or one request for suggestions. Its ID is also its token. */
export interface Interaction {
  id: string;
  type: InteractionType;
  /** The command, with its group and subcommand. */
  name?: string;
  commandType?: number;
  user: User;
  channel: Channel;
  /** The language of that person's app. */
  locale: string;
  /** By `performance.now()`: the three seconds for a first answer are real ones. */
  startedAt: number;
  /** By `Date.now()`. */
  tokenExpiresAt: number;
  acknowledged?: boolean;
  /** The message that `@original` stands for. */
  original?: Post;
  /** The message that was clicked. */
  source?: Post;
  choices?: { name: string; value: string | number }[];
}

/** Whether the time for a first answer is over. */
export const isLate = ({ startedAt }: Interaction): boolean => performance.now() - startedAt > FIRST_ANSWER_WITHIN;

export interface InteractionData {
  type?: number;
  name?: string;
  options?: InteractionData[];
}

export function fullName({ name, options }: InteractionData): string | undefined {
  const inner = options?.find(({ type = 0 }) => type <= ApplicationCommandOptionType.SubcommandGroup);
  return inner ? `${name} ${fullName(inner)}` : name;
}

const IN_A_DM = Bits.AttachFiles | Bits.EmbedLinks | Bits.MentionEveryone | Bits.UseExternalEmojis;

/** What the gateway says of an interaction, but for its data and its message. */
export function toInteraction(world: World, { id, type, user, channel, locale }: Interaction): object {
  const server = world.serverOf(channel);
  const permissions = (who: User) => String(server ? world.permissions(server, who, channel) : IN_A_DM);
  return {
    id,
    token: id,
    type,
    version: 1,
    application_id: world.bot.id,
    channel: toChannel(world, channel),
    channel_id: channel.id,
    locale,
    app_permissions: permissions(world.bot),
    attachment_size_limit: LARGEST_FILE,
    entitlements: [],
    authorizing_integration_owners: { 0: server?.id ?? '0' },
    context: server ? InteractionContextType.Guild : InteractionContextType.BotDM,
    ...(server
      ? {
          guild_id: server.id,
          guild_locale: 'en-US',
          member: { ...memberOf(server, user.id), permissions: permissions(user) },
        }
      : { user }),
  };
}
