// What happens to an interaction: a slash command, a click, a right-click, or a form that one of them opened.
import type { Interaction, ModalComponentData } from 'discord.js';
import { within } from '../../basics/deadline';
import { inFile } from '../../basics/developing';
import { messages } from '../../basics/messages';
import type { Bot, Command } from '../../basics/types/bot';
import { clickOrder, rightClickOrder } from '../clicks/click-orders';
import { writtenIn } from '../clicks/form-fields';
import { fillIn, formFor, isForm, takeOpener } from '../clicks/forms';
import type { Listing } from '../commands/listing';
import { runCommand, turnAway } from '../commands/run-command';
import { handleAutocomplete } from '../slash/autocomplete';
import { slashOrder } from '../slash/slash-order';
import { ANSWER_BY, ageOf, checkedAgeOf, DEAD_AFTER, noteAlive } from './age';
import { InteractionCall, type Order } from './interaction-call';
import type { Answerable } from './responder';

/** Gives nothing for an interaction that is not the handler's, so that collectors and listeners can have it. */
export function handleInteraction(interaction: Interaction, bot: Bot): Promise<void> | undefined {
  if (interaction.isAutocomplete()) return handleAutocomplete(interaction, bot);
  if (!interaction.isModalSubmit()) {
    const order = orderIn(interaction, bot);
    return order && serve(order, interaction, interaction, bot);
  }
  if (!isForm(interaction.customId)) return undefined;
  // The order is worked out afresh, because a reload may have changed the command while its form was open.
  const opener = takeOpener(interaction);
  const order = (opener && orderIn(opener, bot)) ?? { refusal: messages.formGone };
  return serve(fillIn(order, interaction), interaction, opener ?? interaction, bot);
}

function orderIn(interaction: Answerable, bot: Bot): Order | undefined {
  if (interaction.isChatInputCommand()) return slashOrder(interaction, bot);
  if (interaction.isContextMenuCommand()) return rightClickOrder(interaction, bot);
  return interaction.isMessageComponent() ? clickOrder(interaction, bot) : undefined;
}

async function serve(order: Order, interaction: Answerable, opener: Answerable, bot: Bot): Promise<void> {
  const call = new InteractionCall(bot, order, interaction, opener);
  try {
    if (bot.stopping) await call.refuse(messages.stopping);
    else if (!order.command) await call.refuse(order.refusal);
    else if (!order.command.data && (!interaction.channel || interaction.inRawGuild())) {
      await turnAway(order.command, call, messages.notHere);
    } else await inFile(order.command.file, () => carryOut(order.command, call, interaction));

    const texts = interaction.isModalSubmit() && !call.started ? writtenIn(interaction, order.command) : [];
    if (texts.length > 0) await call.refuse(messages.formText(texts));
    if (!(order.command?.data && call.started)) await call.responder.finish();
  } catch (error) {
    if (call.responder.isDead && !call.started) {
      return bot.log(`"${call.name}" did not run: it reached the bot too late to be answered.`);
    }
    bot.log(`${order.command?.file ?? 'The handler'}: could not answer "${call.name}".`, error);
    if (!call.started) await call.refuse(messages.failed);
  }
}

async function carryOut(command: Command, call: InteractionCall, interaction: Answerable): Promise<void> {
  let age = ageOf(interaction);
  if (age >= ANSWER_BY) age = await checkedAgeOf(interaction);
  const form = interaction.isModalSubmit() ? undefined : formFor(command, call.values, interaction);
  if (form) return offerForm(form, command, call, ANSWER_BY - age);

  // The guide's commands make the first answer themselves, so they are never deferred.
  if (age < (command.data ? DEAD_AFTER : ANSWER_BY)) {
    if (!command.data) call.responder.deferAfter(ANSWER_BY - age);
    return runCommand(command, call);
  }
  // It was held up, at login or in an outage. Only Discord can tell whether it is alive: if not, this throws.
  await call.responder.defer();
  if (age > DEAD_AFTER) noteAlive(interaction);
  return command.data ? turnAway(command, call, messages.tooLate) : runCommand(command, call);
}

/** A form cannot follow a defer, so a slow guard is not waited for. All of them run again when the form is sent. */
async function offerForm(form: () => ModalComponentData, command: Command, call: InteractionCall, time: number) {
  const verdict = await within(Math.max(0, time), command.refusalFor(call.message, call.bot), () => undefined);
  const refusal = verdict ?? (command as Listing).limits.refusalFor(call);
  await (refusal === undefined ? call.responder.openForm(form()) : turnAway(command, call, refusal));
}
