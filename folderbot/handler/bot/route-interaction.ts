// What happens to an interaction: a slash command, a click, a right-click, or a form that one of them opened.

import type { Interaction, ModalComponentData } from 'discord.js';
import { withCurrentFile } from '../basics/dev-mode';
import { messages } from '../basics/messages';
import { withTimeout } from '../basics/timers';
import { componentRequest, contextMenuRequest } from '../features/clicks/click-requests';
import { submittedTexts } from '../features/clicks/form-fields';
import { formFor, isForm, takeOpener, withFormValues } from '../features/clicks/forms';
import type { HandlerBot, Listing } from '../features/commands/listing';
import { refuseCommand, runCommand } from '../features/commands/run-command';
import { ageOf, checkedAgeOf, DEFER_AFTER, noteAlive, RESPONSE_DEADLINE } from '../features/interactions/age';
import { InteractionCall, type InteractionRequest } from '../features/interactions/interaction-call';
import type { RepliableInteraction } from '../features/interactions/responder';
import { handleAutocomplete } from '../features/slash/autocomplete';
import { slashRequest } from '../features/slash/slash-request';

/** Gives nothing for an interaction that is not the handler's, so that collectors and listeners can have it. */
export function handleInteraction(interaction: Interaction, bot: HandlerBot): Promise<void> | undefined {
  if (interaction.isAutocomplete()) return handleAutocomplete(interaction, bot);
  if (!interaction.isModalSubmit()) {
    const order = orderIn(interaction, bot);
    return order && serve(order, interaction, interaction, bot);
  }
  if (!isForm(interaction.customId)) return undefined;
  // The order is worked out afresh, because a reload may have changed the command while its form was open.
  const opener = takeOpener(interaction);
  const order = (opener && orderIn(opener, bot)) ?? { refusal: messages.formGone };
  return serve(withFormValues(order, interaction), interaction, opener ?? interaction, bot);
}

function orderIn(interaction: RepliableInteraction, bot: HandlerBot): InteractionRequest | undefined {
  if (interaction.isChatInputCommand()) return slashRequest(interaction, bot);
  if (interaction.isContextMenuCommand()) return contextMenuRequest(interaction, bot);
  return interaction.isMessageComponent() ? componentRequest(interaction, bot) : undefined;
}

async function serve(
  order: InteractionRequest,
  interaction: RepliableInteraction,
  opener: RepliableInteraction,
  bot: HandlerBot,
): Promise<void> {
  const call = new InteractionCall(bot, order, interaction, opener);
  try {
    if (bot.stopping) await call.refuse(messages.stopping);
    else if (!order.command) await call.refuse(order.refusal);
    else if (!order.command.isDataExecute && (!interaction.channel || interaction.inRawGuild())) {
      await refuseCommand(order.command, call, messages.notHere);
    } else await withCurrentFile(order.command.file, () => carryOut(order.command, call, interaction));

    const texts = interaction.isModalSubmit() && !call.started ? submittedTexts(interaction, order.command) : [];
    if (texts.length > 0) await call.refuse(messages.formText(texts));
    if (!(order.command?.isDataExecute && call.started)) await call.responder.finish();
  } catch (error) {
    if (call.responder.isDead && !call.started) {
      return bot.log(`"${call.name}" did not run: it reached the bot too late to be answered.`);
    }
    bot.log(`${order.command?.file ?? 'The handler'}: could not answer "${call.name}".`, error);
    if (!call.started) await call.refuse(messages.failed);
  }
}

async function carryOut(command: Listing, call: InteractionCall, interaction: RepliableInteraction): Promise<void> {
  let age = ageOf(interaction);
  if (age >= DEFER_AFTER) age = await checkedAgeOf(interaction);
  const form = interaction.isModalSubmit() ? undefined : formFor(command, call.values, interaction);
  if (form) return offerForm(form, command, call, DEFER_AFTER - age);

  // The guide's commands make the first answer themselves, so they are never deferred.
  if (age < (command.isDataExecute ? RESPONSE_DEADLINE : DEFER_AFTER)) {
    if (!command.isDataExecute) call.responder.deferAfter(DEFER_AFTER - age);
    return runCommand(command, call);
  }
  // It was held up, at login or in an outage. Only Discord can tell whether it is alive: if not, this throws.
  await call.responder.defer();
  if (age > RESPONSE_DEADLINE) noteAlive(interaction);
  return command.isDataExecute ? refuseCommand(command, call, messages.tooLate) : runCommand(command, call);
}

/** A form cannot follow a defer, so a slow guard is not waited for. All of them run again when the form is sent. */
async function offerForm(form: () => ModalComponentData, command: Listing, call: InteractionCall, time: number) {
  const verdict = await withTimeout(Math.max(0, time), command.refusalFor(call.message, call.bot), () => undefined);
  const refusal = verdict ?? command.limits.refusalFor(call);
  await (refusal === undefined ? call.responder.openForm(form()) : refuseCommand(command, call, refusal));
}
