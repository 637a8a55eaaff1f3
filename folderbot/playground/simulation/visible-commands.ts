// A command from the discord.js guide leaves it to Discord to hide it from the wrong people, so the playground does too.
// The handler's own commands stay in sight, which shows the bot's own refusal.
import { ApplicationCommandType, InteractionContextType, PermissionFlagsBits, PermissionsBitField } from 'discord.js';
import type { HandlerBot } from '../../handler/features/commands/listing';
import type { SimulatedDiscord } from '../discord/discord';
import { InputError } from '../discord/input-error';
import type { Command } from '../discord/interaction';
import { findByName } from '../discord/locales';
import type { Channel, User } from '../discord/world';

export interface Stage {
  client: HandlerBot;
  discord: SimulatedDiscord;
  /** Where the files that people name are looked for, if anywhere. */
  uploadFolder?: string;
}

interface Viewer {
  stage: Stage;
  user: User;
  channel: Channel;
  locale: string;
}

const typeOf = ({ type }: { type?: number }) => type ?? ApplicationCommandType.ChatInput;

/** The slash commands that are registered for a channel, or else its right-click commands. */
export function registeredIn(discord: SimulatedDiscord, channel: Channel, rightClick = false): Command[] {
  return discord
    .commandsFor(channel)
    .filter((command) => rightClick === (typeOf(command) !== ApplicationCommandType.ChatInput));
}

export function visibleTo(viewer: Viewer, rightClick = false): Command[] {
  return registeredIn(viewer.stage.discord, viewer.channel, rightClick).filter((each) => !whyHidden(each, viewer));
}

export function refuseIfHidden(name: string, viewer: Viewer, rightClick = false): void {
  const command = findByName(registeredIn(viewer.stage.discord, viewer.channel, rightClick), name, viewer.locale);
  const reason = command && whyHidden(command, viewer);
  const title = rightClick ? `"${command?.name}"` : `/${name}`;
  if (reason) throw new InputError(`Discord would hide ${title} from ${viewer.user.username} here: ${reason}.`);
}

function whyHidden(command: Command, { stage, user, channel }: Viewer): string | undefined {
  const { commands } = stage.client;
  const candidates = [commands.get(command.name), ...commands.contextMenus];
  const isFromGuide = candidates.some(
    (each) => each?.isDataExecute && each.data.name === command.name && typeOf(each.data) === typeOf(command),
  );
  if (!isFromGuide) return undefined;
  const { world } = stage.discord;
  const { default_member_permissions: needed, contexts, dm_permission, nsfw } = Object(command);
  const server = world.serverOf(channel);
  if (!server) {
    const allowed = contexts ? contexts.includes(InteractionContextType.BotDM) : dm_permission !== false;
    return allowed ? undefined : 'it is not for DMs';
  }
  if (contexts && !contexts.includes(InteractionContextType.Guild)) return 'it is not for servers';

  if (nsfw && !world.homeOf(channel)?.nsfw) return 'it is for age-restricted channels, such as #adults';
  if (needed == null) return undefined;
  // To Discord, "0" means administrators only.
  const bits = BigInt(needed) || PermissionFlagsBits.Administrator;
  const missing = new PermissionsBitField(world.permissions(server, user, channel)).missing(bits);
  return missing.length > 0 ? `it needs ${missing.join(', ')}` : undefined;
}
