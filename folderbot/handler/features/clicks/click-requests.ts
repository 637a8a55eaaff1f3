// Turns a component or context menu interaction into a request for a command. All of its data is untrusted input.

import type {
  AnySelectMenuInteraction,
  APISelectMenuComponent,
  ContextMenuCommandInteraction,
  MessageActionRowComponent,
  MessageComponentInteraction,
} from 'discord.js';
import { messages } from '../../basics/messages';
import { shorten } from '../../basics/text';
import { ClickValues } from '../arguments/round-trip';
import { SIGIL } from '../arguments/serialize';
import type { HandlerBot } from '../commands/listing';
import type { InteractionRequest } from '../interactions/interaction-call';
import { targetOf } from './context-menus';
import { isManaged, looksLikeNumber, readCustomId } from './custom-id';

/**
 * A click that opened a form is decoded again on submit. It is validated only once, since its message may have changed.
 */
const validated = new WeakSet<object>();

export function componentRequest(
  interaction: MessageComponentInteraction,
  bot: HandlerBot,
): InteractionRequest | undefined {
  if (!isManaged(interaction.customId)) return undefined;
  const refusal = validated.has(interaction) ? undefined : validateComponent(interaction);
  if (refusal !== undefined) return { refusal };
  validated.add(interaction);

  const outdated = (advice: string): InteractionRequest => {
    bot.log(`A button or a menu did nothing. ${advice}`);
    return { refusal: messages.outdated };
  };
  const decoded = readCustomId(interaction.customId);
  if (!decoded) return outdated('Its custom ID is damaged, or from a newer version of this bot.');
  const found = bot.commands.find(decoded.command);
  if (!found || found.text) {
    return outdated(
      `There is no command "${shorten(decoded.command, 40)}". Correct the name, or keep the old one as an alias.`,
    );
  }
  const { command } = found;
  if (!command.ways.click) return outdated(`To let it run "${command.name}", add clickable: true in ${command.file}.`);

  const names = command.arguments.length > 0 ? command.arguments.map(({ name }) => name) : ['input'];
  const unknown = decoded.values.find(([name]) => !names.includes(name));
  if (unknown) {
    return outdated(`"${command.name}" in ${command.file} has no argument "${unknown[0]}". Use ${names.join(' or ')}.`);
  }
  const values = new ClickValues();
  for (const [name, value] of decoded.values) {
    const argument = command.arguments.find((each) => each.name === name);
    values.add(name, value, argument);
  }
  if (!interaction.isAnySelectMenu()) return { command, source: 'click', values };

  const target = names.find((name) => !values.has(name));
  if (!target) return outdated(`"${command.name}" in ${command.file} has no argument left for the pick. Add one.`);
  const sigilOf = (selected: string) => (decoded.picksNumbers && looksLikeNumber(selected) ? SIGIL.number : SIGIL.text);
  values.buttonValues.set(
    target,
    interaction.values.map((selected) => ({ serialized: sigilOf(selected) + selected })),
  );
  return { command, source: 'click', values: values.set(target, interaction.values) };
}

/** A modified client can send any custom ID and values, so check them against the message, which comes from Discord. */
function validateComponent(interaction: MessageComponentInteraction): string | undefined {
  // discord.js wraps each component of a message in a class, and returns null if none has this custom ID.
  const component = (interaction.component as MessageActionRowComponent | null)?.data;
  if (component?.type !== interaction.componentType || component.disabled) return messages.outdated;
  const isAllowed =
    !interaction.isAnySelectMenu() || isValidSelection(component as APISelectMenuComponent, interaction);
  return isAllowed ? undefined : messages.notOffered;
}

function isValidSelection(menu: APISelectMenuComponent, interaction: AnySelectMenuInteraction): boolean {
  const { values } = interaction;
  const { min_values: min = 1, max_values: max = 1 } = menu;
  // For a user, role or channel menu, Discord resolves the selected IDs, and leaves out those that are not valid.
  const isOffered = (selected: string) => {
    if ('options' in menu) return menu.options.some(({ value }) => value === selected);
    if ('channels' in interaction) {
      const channel = interaction.channels.get(selected);
      const types = ('channel_types' in menu && menu.channel_types) || [];
      return channel && (types.length === 0 || types.includes(channel.type));
    }
    if ('users' in interaction && interaction.users.has(selected)) return true;
    return 'roles' in interaction && interaction.roles.has(selected);
  };
  const { size } = new Set(values);
  return size === values.length && size >= min && size <= max && values.every(isOffered);
}

/** While no command has `contextMenu`, these interactions are left to the author's own listeners. */
export function contextMenuRequest(
  interaction: ContextMenuCommandInteraction,
  bot: HandlerBot,
): InteractionRequest | undefined {
  const { contextMenus } = bot.commands;
  const command = contextMenus.find(
    (candidate) => candidate.contextMenu === interaction.commandName && targetOf(candidate) === interaction.commandType,
  );
  if (!command) return contextMenus.length > 0 ? { refusal: messages.removed } : undefined;
  return { command, source: 'rightClick', values: new Map([[command.arguments[0]?.name, interaction.targetId]]) };
}
