import { PermissionFlagsBits as Bits, OAuth2Routes } from 'discord.js';
import type { Bot } from './bot';

/** What it takes to read a command and to answer it. */
const BASE_PERMISSIONS =
  Bits.ViewChannel |
  Bits.SendMessages |
  Bits.SendMessagesInThreads |
  Bits.ReadMessageHistory |
  Bits.EmbedLinks |
  Bits.AttachFiles |
  Bits.SendPolls |
  Bits.AddReactions;

/** What the invite link asks for: the basics, and what the commands, listeners and jobs that are loaded need. */
export function invitePermissions({ commands, events, jobs }: Bot): bigint {
  const files = [...commands.all, ...events.all, ...jobs.byName.values()];
  return files.reduce((bits, { botPermissions }) => bits | botPermissions, BASE_PERMISSIONS);
}

/** discord.js's generateInvite() would point at DISCORD_API_URL. */
export function inviteLink(bot: Bot): string {
  const permissions = String(invitePermissions(bot));
  const query = new URLSearchParams({ client_id: bot.application.id, scope: 'bot applications.commands', permissions });
  return `${OAuth2Routes.authorizationURL}?${query}`;
}
