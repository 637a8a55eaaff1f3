// Which command a button, a menu or a right-click asks for, and with what. All of it is input from a stranger.

import type {
  AnySelectMenuInteraction,
  APIButtonComponent,
  APISelectMenuComponent,
  ContextMenuCommandInteraction,
  MessageComponentInteraction,
} from 'discord.js';
import { messages } from '../../basics/messages';
import { shorten } from '../../basics/text';
import type { Argument } from '../arguments/argument';
import { type Carried, ClickValues, isSame, phraseOf, SIGN, textIf } from '../arguments/serialize';
import type { HandlerBot } from '../commands/listing';
import type { InteractionRequest } from '../interactions/interaction-call';
import { targetOf } from './context-menus';
import { isOurs, looksLikeNumber, readCustomId } from './custom-id';

/** A click that opened a form is read again when that is sent, and by then its message may have changed. */
const accepted = new WeakSet<object>();

export function componentRequest(
  interaction: MessageComponentInteraction,
  bot: HandlerBot,
): InteractionRequest | undefined {
  if (!isOurs(interaction.customId)) return undefined;
  const refusal = accepted.has(interaction) ? undefined : refusalByMessage(interaction);
  if (refusal !== undefined) return { refusal };
  accepted.add(interaction);

  const outdated = (advice: string): InteractionRequest => {
    bot.log(`A button or a menu did nothing. ${advice}`);
    return { refusal: messages.outdated };
  };
  const address = readCustomId(interaction.customId);
  if (!address) return outdated('Its custom ID is damaged, or from a newer version of this bot.');
  const found = bot.commands.find(address.command);
  if (!found || found.text) {
    return outdated(
      `There is no command "${shorten(address.command, 40)}". Correct the name, or keep the old one as an alias.`,
    );
  }
  const { command } = found;
  if (!command.ways.click) return outdated(`To let it run "${command.name}", add clickable: true in ${command.file}.`);

  const names = command.arguments.length > 0 ? command.arguments.map(({ name }) => name) : ['input'];
  const stray = address.values.find(([name]) => !names.includes(name));
  if (stray) {
    return outdated(`"${command.name}" in ${command.file} has no argument "${stray[0]}". Use ${names.join(' or ')}.`);
  }
  const values = new ClickValues();
  for (const [name, carried] of address.values) {
    const argument = command.arguments.find((each) => each.name === name);
    addValue(values, name, carried, argument);
  }
  if (!interaction.isAnySelectMenu()) return { command, source: 'click', values };

  const open = names.find((name) => !values.has(name));
  if (!open) return outdated(`"${command.name}" in ${command.file} has no argument left for the pick. Add one.`);
  const signOf = (pick: string) => (address.picksNumbers && looksLikeNumber(pick) ? SIGN.number : SIGN.text);
  values.carried.set(
    open,
    interaction.values.map((pick) => ({ serialized: signOf(pick) + pick })),
  );
  return { command, source: 'click', values: values.set(open, interaction.values) };
}

/** An argument that takes many gets each item of a list, or each phrase of a text. */
function addValue(values: ClickValues, name: string, { serialized, exact }: Carried, argument?: Argument): void {
  const many = argument?.many;
  const text = exact ? phraseOf(serialized) : phraseOf(serialized).trim();
  // As one of many, a default that is no list would come back inside one.
  if (exact ? many && !Array.isArray(serialized) && isSame(argument.options.default, serialized) : !text) return;
  if (many && !exact && textIf(SIGN.text, serialized) !== undefined) return void values.set(name, text);
  const items = many && Array.isArray(serialized) ? serialized : [serialized];
  values.set(name, items === serialized ? items.map(phraseOf) : [text]);
  values.carried.set(
    name,
    items.map((item) => ({ serialized: item, exact })),
  );
}

/** A changed app can send any click. The message, which comes from Discord, says what there was to click. */
function refusalByMessage(interaction: MessageComponentInteraction): string | undefined {
  const control: APIButtonComponent | APISelectMenuComponent | undefined = Object(interaction.component).data;
  if (control?.type !== interaction.componentType || control.disabled) return messages.outdated;
  const isAllowed = !interaction.isAnySelectMenu() || allows(control as APISelectMenuComponent, interaction);
  return isAllowed ? undefined : messages.notOffered;
}

function allows(menu: APISelectMenuComponent, interaction: AnySelectMenuInteraction): boolean {
  const { values } = interaction;
  const { min_values: min = 1, max_values: max = 1 } = menu;
  // With a picker, Discord sends along whatever the picks stand for.
  const { users, roles, channels } = Object(interaction);
  const kinds: number[] = Object(menu).channel_types ?? [];
  const isOffered = (pick: string) => {
    if ('options' in menu) return menu.options.some(({ value }) => value === pick);
    const picked = users?.get(pick) ?? roles?.get(pick) ?? channels?.get(pick);
    return picked && (kinds.length === 0 || kinds.includes(picked.type));
  };
  const { size } = new Set(values);
  return size === values.length && size >= min && size <= max && values.every(isOffered);
}

/** While no command has `contextMenu`, the author's own listener may be looking after those. */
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
