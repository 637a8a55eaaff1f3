import {
  ApplicationCommandOptionType,
  PermissionFlagsBits as Bits,
  InteractionContextType,
  type InteractionType,
} from 'discord.js';
import type { SlashDefinition } from '../../handler/features/slash/definitions';
import { MAX_FILE_SIZE } from './files';
import type { Localizable } from './locales';
import { memberOf } from './permissions';
import type { Post } from './post';
import { toChannel } from './server-payloads';
import type { Channel, User, World } from './world';

const INITIAL_RESPONSE_TIMEOUT = 3000;
export const TOKEN_TTL = 15 * 60_000;

/** A registered slash command or context menu command. */
export type RegisteredCommand = SlashDefinition & Localizable & { nsfw?: boolean };

/** The simulation's record of an interaction. Its ID is also its token. */
export interface Interaction {
  id: string;
  type: InteractionType;
  /** The command, with its group and subcommand. */
  name?: string;
  commandType?: number;
  user: User;
  channel: Channel;
  /** The locale of the user's app. */
  locale: string;
  /** A `performance.now()` time: the 3-second response deadline runs on the real clock. */
  startedAt: number;
  /** A `Date.now()` time, so it follows the simulated clock. */
  tokenExpiresAt: number;
  acknowledged?: boolean;
  /** The message that `@original` refers to. */
  original?: Post;
  /** The message that was clicked. */
  source?: Post;
  choices?: { name: string; value: string | number }[];
}

export const missedResponseDeadline = ({ startedAt }: Interaction): boolean =>
  performance.now() - startedAt > INITIAL_RESPONSE_TIMEOUT;

export interface InteractionData {
  type?: number;
  name?: string;
  options?: InteractionData[];
}

export function fullCommandName({ name, options }: InteractionData): string | undefined {
  const inner = options?.find(({ type = 0 }) => type <= ApplicationCommandOptionType.SubcommandGroup);
  return inner ? `${name} ${fullCommandName(inner)}` : name;
}

const DM_PERMISSIONS = Bits.AttachFiles | Bits.EmbedLinks | Bits.MentionEveryone | Bits.UseExternalEmojis;

/** The INTERACTION_CREATE payload, without `data` and `message`. */
export function toInteraction(world: World, { id, type, user, channel, locale }: Interaction): object {
  const server = world.serverOf(channel);
  const permissions = (who: User) => String(server ? world.permissions(server, who, channel) : DM_PERMISSIONS);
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
    attachment_size_limit: MAX_FILE_SIZE,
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
