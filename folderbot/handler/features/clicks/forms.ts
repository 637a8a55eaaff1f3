// Forms, which Discord calls modals. The only state of an open form is its opener: the interaction that showed it.

import type { ModalComponentData, ModalSubmitInteraction } from 'discord.js';
import { currentLanguage } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import { shorten } from '../../basics/text';
import type { Values } from '../../basics/types/bot';
import type { Argument } from '../arguments/argument';
import type { Listing } from '../commands/listing';
import type { InteractionRequest } from '../interactions/interaction-call';
import type { RepliableInteraction } from '../interactions/responder';
import { isUntouchedCheckbox, submittedValues, toField } from './form-fields';

const ID_PREFIX = 'fbform1:';
/**
 * Discord sends no event when a form is dismissed, so the oldest are evicted. The limit per user keeps one from
 * evicting others.
 */
const MAX_USERS = 10_000;
const MAX_PER_USER = 3;
const TTL = 60 * 60_000;
export const openersOf = perBot(() => new Map<string, RepliableInteraction[]>());

function missingFields(command: Listing, values: Values): Argument[] {
  return command.arguments.filter(({ name, options }) => options.form && !values.get(name)?.length);
}

/** If the command needs a form, returns a function that builds the modal and records its opener. */
export function formFor(
  command: Listing,
  values: Values,
  opener: RepliableInteraction,
): (() => ModalComponentData) | undefined {
  const fields = missingFields(command, values);
  if (fields.length === 0) return undefined;
  return () => {
    const openers = openersOf(opener.client);
    const own = [...(openers.get(opener.user.id) ?? []), opener].slice(-MAX_PER_USER);
    openers.delete(opener.user.id);
    openers.set(opener.user.id, own);
    for (const [userId, userOpeners] of openers) {
      const isRecent = userOpeners.some(({ createdTimestamp }) => opener.createdTimestamp - createdTimestamp < TTL);
      if (isRecent && openers.size <= MAX_USERS) break;
      openers.delete(userId);
    }

    const title = titleOf(command);
    return { customId: ID_PREFIX + opener.id, title: shorten(title, 45), components: fields.map(toField) };
  };
}

function titleOf(command: Listing): string {
  const { contextMenu = command.contextMenu } = command.translation;
  return contextMenu ?? (command.description.trim() || command.nameIn(currentLanguage().code));
}

export function isForm(customId: string): boolean {
  return customId.startsWith(ID_PREFIX);
}

/** Removes and returns a form's opener. A form is accepted once, from the user who opened it, in the same channel. */
export function takeOpener({
  client,
  user,
  customId,
  channelId,
}: ModalSubmitInteraction): RepliableInteraction | undefined {
  const own = openersOf(client).get(user.id) ?? [];
  const at = own.findIndex((opener) => ID_PREFIX + opener.id === customId && opener.channelId === channelId);
  const [opener] = at < 0 ? [] : own.splice(at, 1);
  if (own.length === 0) openersOf(client).delete(user.id);
  return opener;
}

/**
 * Reads only the fields that the form had, so that a forged field cannot override a button's value or a context menu's
 * target.
 */
export function withFormValues(request: InteractionRequest, form: ModalSubmitInteraction): InteractionRequest {
  if (!request.command) return request;
  const asked = missingFields(request.command, request.values).filter((field) => !isUntouchedCheckbox(field, form));
  const answers = [...submittedValues(form)].filter(([name]) => asked.some((field) => field.name === name));
  for (const [name, answer] of answers) request.values.set(name, answer);
  return request;
}
