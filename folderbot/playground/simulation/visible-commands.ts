// Which application commands a person sees. A `{ data, execute }` command relies on Discord to hide it from the wrong
// people, so the playground hides it too. Folderbot's own commands stay visible, so that the bot's refusal can be seen.
import { ApplicationCommandType, InteractionContextType, PermissionFlagsBits, PermissionsBitField } from 'discord.js';
import type { HandlerBot } from '../../handler/features/commands/listing';
import type { SimulatedDiscord } from '../discord/discord';
import { InputError } from '../discord/input-error';
import type { RegisteredCommand } from '../discord/interaction';
import { findByLocalizedName } from '../discord/locales';
import type { Channel, User } from '../discord/world';

/** The part of a Simulation that a Person needs. */
export interface SimulationView {
  client: HandlerBot;
  discord: SimulatedDiscord;
  /** The folder that attachments' paths are resolved from. If undefined, no file is read. */
  uploadFolder?: string;
}

interface Viewer {
  simulation: SimulationView;
  user: User;
  channel: Channel;
  locale: string;
}

const typeOf = ({ type }: { type?: number }) => type ?? ApplicationCommandType.ChatInput;

/** The slash commands that are registered for a channel, or else its right-click commands. */
export function registeredIn(discord: SimulatedDiscord, channel: Channel, rightClick = false): RegisteredCommand[] {
  return discord
    .commandsFor(channel)
    .filter((command) => rightClick === (typeOf(command) !== ApplicationCommandType.ChatInput));
}

export function visibleTo(viewer: Viewer, rightClick = false): RegisteredCommand[] {
  return registeredIn(viewer.simulation.discord, viewer.channel, rightClick).filter(
    (each) => !hiddenReason(each, viewer),
  );
}

export function refuseIfHidden(name: string, viewer: Viewer, rightClick = false): void {
  const command = findByLocalizedName(
    registeredIn(viewer.simulation.discord, viewer.channel, rightClick),
    name,
    viewer.locale,
  );
  const reason = command && hiddenReason(command, viewer);
  const title = rightClick ? `"${command?.name}"` : `/${name}`;
  if (reason) throw new InputError(`Discord would hide ${title} from ${viewer.user.username} here: ${reason}.`);
}

function hiddenReason(
  command: RegisteredCommand & { dm_permission?: boolean },
  { simulation, user, channel }: Viewer,
): string | undefined {
  const { commands } = simulation.client;
  const candidates = [commands.get(command.name), ...commands.contextMenus];
  const isDataExecute = candidates.some(
    (each) => each?.isDataExecute && each.data.name === command.name && typeOf(each.data) === typeOf(command),
  );
  if (!isDataExecute) return undefined;
  const { world } = simulation.discord;
  const { default_member_permissions: needed, contexts, dm_permission, nsfw } = command;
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
