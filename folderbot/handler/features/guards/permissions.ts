import {
  PermissionFlagsBits as Bits,
  ChannelFlags,
  ChannelType,
  type GuildBasedChannel,
  type GuildMember,
  PermissionsBitField,
  type PermissionsString,
} from 'discord.js';
import { messages } from '../../basics/messages';
import { unknownName } from '../../basics/report';
import type { CommandMessage } from '../../basics/types/message';

/** `'BanMembers'`, the older `'BAN_MEMBERS'`, or `PermissionFlagsBits.BanMembers`. `permissions: ''` means none. */
export type Permission = PermissionsString | LegacyName | bigint | '';

// BanMembers becomes BAN_MEMBERS, one letter at a time.
type Snake<Name> = Name extends `${infer First}${infer Rest}`
  ? `${Uppercase<First>}${Rest extends Uncapitalize<Rest> ? '' : '_'}${Snake<Rest>}`
  : '';
type LegacyName = Snake<Exclude<PermissionsString, 'UseVAD' | 'SendTTSMessages'>> | keyof typeof RENAMED;

/** Old names that differ from the new ones by more than their capitals. */
const RENAMED = {
  SEND_TTS_MESSAGES: Bits.SendTTSMessages,
  USE_VAD: Bits.UseVAD,
  MANAGE_EMOJIS: Bits.ManageGuildExpressions,
  USE_PUBLIC_THREADS: Bits.CreatePublicThreads,
  USE_PRIVATE_THREADS: Bits.CreatePrivateThreads,
  START_EMBEDDED_ACTIVITIES: Bits.UseEmbeddedActivities,
};

const normalizeName = (name: string): string => name.replaceAll('_', '').toLowerCase();
const NODES = new Map(Object.entries({ ...Bits, ...RENAMED }).map(([name, bit]) => [normalizeName(name), bit]));

/** The bits of a permission node, or undefined if there is no such node. */
function bitsOf(node: unknown): bigint | undefined {
  if (typeof node === 'bigint') return node > 0n && (node & ~PermissionsBitField.All) === 0n ? node : undefined;
  return typeof node === 'string' ? NODES.get(normalizeName(node)) : undefined;
}

export const isPermission = (node: unknown): boolean => bitsOf(node) !== undefined;

export function unknownPermission(node: unknown): string {
  const advice = 'Use a name from PermissionFlagsBits, such as "ManageMessages".';
  return unknownName('permission node', node, Object.keys(Bits), advice);
}

export function toBitfield(nodes: readonly unknown[]): bigint {
  return nodes.reduce<bigint>((bits, node) => bits | (bitsOf(node) ?? 0n), 0n);
}

/** Whether the person has it in that channel. Outside a server nobody has any. It throws for an unknown node. */
export function hasPermission(message: CommandMessage, node: Permission): boolean {
  const bits = bitsOf(node);
  if (Array.isArray(node)) throw new TypeError('hasPermission() takes one permission node. Call it once for each.');
  if (bits === undefined) throw new TypeError(unknownPermission(node));
  const interaction = message.click ?? message.slash;
  const inServer = interaction ? interaction.inGuild() : !message.channel.isDMBased();
  return inServer && (bits & ~permissionsOf('person', message)) === 0n;
}

/** The names of the needed permissions that are not held, as in "Embed Links". */
export function missingNames(needed: bigint, held: bigint): string[] {
  // discord.js gives ManageGuildExpressions under its older name too.
  const names = new PermissionsBitField(needed & ~held).toArray().filter((name) => name !== 'ManageEmojisAndStickers');
  return names.map((name) => messages.permissionNames[name] ?? name);
}

const DEPEND_ON_SEND_MESSAGES =
  Bits.SendMessages | Bits.EmbedLinks | Bits.AttachFiles | Bits.MentionEveryone | Bits.SendTTSMessages | Bits.SendPolls;

/**
 * What a member can really do in a channel; nothing if that cannot be told. discord.js applies roles and overwrites,
 * but not timeouts, threads, or the permissions that depend on others. `SendMessages` here means "may post".
 */
export function permissionsIn(channel: GuildBasedChannel, member: GuildMember | null): bigint {
  const granted = member && channel.permissionsFor(member)?.bitfield;
  if (!granted) return 0n;
  if (granted & Bits.Administrator) return PermissionsBitField.All;
  if (!(granted & Bits.ViewChannel)) return 0n;
  if (member.isCommunicationDisabled()) return granted & (Bits.ViewChannel | Bits.ReadMessageHistory);

  const mayPost = channel.isThread()
    ? granted & Bits.SendMessagesInThreads && (!channel.locked || granted & Bits.ManageThreads)
    : granted & Bits.SendMessages;
  return mayPost ? granted | Bits.SendMessages : granted & ~DEPEND_ON_SEND_MESSAGES;
}

/**
 * Whether the bot cannot view the channel. Discord sends such a channel flagged, and named ___hidden___. An interaction
 * that selects it may reveal its name and clear the flag, so its permissions are checked too.
 */
export function isHidden(channel: GuildBasedChannel): boolean {
  if (channel.flags?.has(ChannelFlags.ChannelObfuscated)) return true;
  const { me } = channel.guild.members;
  // A category shows as soon as anything in it does.
  return (
    channel.type !== ChannelType.GuildCategory &&
    me !== null &&
    channel.permissionsFor(me)?.has(Bits.ViewChannel) === false
  );
}

export const isObfuscated = (channel: GuildBasedChannel): boolean =>
  channel.name === '___hidden___' && isHidden(channel);

/** What the person, or the bot, can do where a command was used. A DM restricts nothing. */
export function permissionsOf(who: 'person' | 'bot', message: CommandMessage): bigint {
  const { channel, guild } = message;
  const interaction = message.click ?? message.slash;
  if (!interaction) {
    if (channel.isDMBased()) return PermissionsBitField.All;
    return permissionsIn(channel, who === 'person' ? message.member : (guild?.members.me ?? null));
  }
  // Use the interaction's own permissions: a user-installed command can run in a server that the bot is not in.
  if (!interaction.guildId) return PermissionsBitField.All;
  const sent = (who === 'person' ? interaction.memberPermissions : interaction.appPermissions)?.bitfield ?? 0n;
  return sent & Bits.Administrator ? PermissionsBitField.All : sent;
}
