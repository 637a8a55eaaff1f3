// Step 2 for an interaction, after serve-commands.ts: finds the command of a slash command, a component, a context menu
// or a submitted modal (a "form"). It opens the command's form, or defers in time for Discord's three-second deadline,
// and goes on to features/commands/run-command.ts.

import type { Interaction, ModalComponentData } from 'discord.js';
import { withCurrentFile } from '../basics/dev-mode';
import { messages } from '../basics/messages';
import { withTimeout } from '../basics/timers';
import { componentRequest, contextMenuRequest } from '../features/clicks/click-requests';
import { submittedTexts } from '../features/clicks/form-fields';
import { formFor, isForm, takeOpener, withFormValues } from '../features/clicks/forms';
import type { HandlerBot, Listing } from '../features/commands/listing';
import { refuseCommand, runCommand } from '../features/commands/run-command';
import { ageOf, checkedAgeOf, DEFER_AFTER, onResponseAccepted, RESPONSE_DEADLINE } from '../features/interactions/age';
import { InteractionCall, type InteractionRequest } from '../features/interactions/interaction-call';
import type { RepliableInteraction } from '../features/interactions/responder';
import { handleAutocomplete } from '../features/slash/autocomplete';
import { slashRequest } from '../features/slash/slash-request';

/** Returns undefined for an interaction that is not the handler's, which leaves it to collectors and listeners. */
export function handleInteraction(interaction: Interaction, bot: HandlerBot): Promise<void> | undefined {
  if (interaction.isAutocomplete()) return handleAutocomplete(interaction, bot);
  if (!interaction.isModalSubmit()) {
    const request = requestFor(interaction, bot);
    return request && handleRequest(request, interaction, interaction, bot);
  }
  if (!isForm(interaction.customId)) return undefined;
  // The request is built again, because a reload may have changed the command while its form was open.
  const opener = takeOpener(interaction);
  const request = (opener && requestFor(opener, bot)) ?? { refusal: messages.formGone };
  return handleRequest(withFormValues(request, interaction), interaction, opener ?? interaction, bot);
}

function requestFor(interaction: RepliableInteraction, bot: HandlerBot): InteractionRequest | undefined {
  if (interaction.isChatInputCommand()) return slashRequest(interaction, bot);
  if (interaction.isContextMenuCommand()) return contextMenuRequest(interaction, bot);
  return interaction.isMessageComponent() ? componentRequest(interaction, bot) : undefined;
}

async function handleRequest(
  request: InteractionRequest,
  interaction: RepliableInteraction,
  opener: RepliableInteraction,
  bot: HandlerBot,
): Promise<void> {
  const call = new InteractionCall(bot, request, interaction, opener);
  try {
    if (bot.stopping) await call.refuse(messages.stopping);
    else if (!request.command) await call.refuse(request.refusal);
    else if (!request.command.isDataExecute && (!interaction.channel || interaction.inRawGuild())) {
      await refuseCommand(request.command, call, messages.notHere);
    } else await withCurrentFile(request.command.file, () => runOrOpenForm(request.command, call, interaction));

    const texts = interaction.isModalSubmit() && !call.started ? submittedTexts(interaction, request.command) : [];
    if (texts.length > 0) await call.refuse(messages.formText(texts));
    if (!(request.command?.isDataExecute && call.started)) await call.responder.finish();
  } catch (error) {
    if (call.responder.isExpired && !call.started) {
      return bot.log(`"${call.name}" did not run: it reached the bot too late to be answered.`);
    }
    bot.log(`${request.command?.file ?? 'The handler'}: could not answer "${call.name}".`, error);
    if (!call.started) await call.refuse(messages.failed);
  }
}

async function runOrOpenForm(
  command: Listing,
  call: InteractionCall,
  interaction: RepliableInteraction,
): Promise<void> {
  let age = ageOf(interaction);
  if (age >= DEFER_AFTER) age = await checkedAgeOf(interaction);
  const form = interaction.isModalSubmit() ? undefined : formFor(command, call.values, interaction);
  if (form) return openFormIfAllowed(form, command, call, DEFER_AFTER - age);

  // A `{ data, execute }` command makes the initial response itself, so it is not deferred.
  if (age < (command.isDataExecute ? RESPONSE_DEADLINE : DEFER_AFTER)) {
    if (!command.isDataExecute) call.responder.deferAfter(DEFER_AFTER - age);
    return runCommand(command, call);
  }
  // It was delayed, at login or in an outage. Only Discord knows whether it has expired: if so, this throws.
  await call.responder.defer();
  if (age > RESPONSE_DEADLINE) onResponseAccepted(interaction);
  return command.isDataExecute ? refuseCommand(command, call, messages.tooLate) : runCommand(command, call);
}

/** A form cannot follow a defer, so a slow guard is not waited for. All of them run again when the form is sent. */
async function openFormIfAllowed(
  form: () => ModalComponentData,
  command: Listing,
  call: InteractionCall,
  timeLeft: number,
) {
  const verdict = await withTimeout(Math.max(0, timeLeft), command.refusalFor(call.message, call.bot), () => undefined);
  const refusal = verdict ?? command.limits.refusalFor(call);
  await (refusal === undefined ? call.responder.openForm(form()) : refuseCommand(command, call, refusal));
}
