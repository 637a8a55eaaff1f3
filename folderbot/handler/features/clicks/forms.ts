// Pop-up forms. All that is kept of an open one is the interaction that opened it.

import type { ModalComponentData, ModalSubmitInteraction } from 'discord.js';
import { currentLanguage } from '../../basics/messages';
import { perBot } from '../../basics/per-bot';
import { shorten } from '../../basics/text';
import type { Values } from '../../basics/types/bot';
import type { Argument } from '../arguments/argument';
import type { Listing } from '../commands/listing';
import type { InteractionRequest } from '../interactions/interaction-call';
import type { RepliableInteraction } from '../interactions/responder';
import { answersOf, isLeftAlone, toField } from './form-fields';

const MARK = 'fbform1:';
/** Closing a form tells the bot nothing, so the oldest make room. Each person has their own few, and displaces nobody's. */
const MOST_PEOPLE = 10_000;
const MOST_EACH = 3;
const LONGEST_WAIT = 60 * 60_000;
export const openersOf = perBot(() => new Map<string, RepliableInteraction[]>());

function fieldsOf(command: Listing, values: Values): Argument[] {
  return command.arguments.filter(({ name, options }) => options.form && !values.get(name)?.length);
}

/** If the command needs a form, gives the function that makes it, and from then on expects it back. */
export function formFor(
  command: Listing,
  values: Values,
  opener: RepliableInteraction,
): (() => ModalComponentData) | undefined {
  const fields = fieldsOf(command, values);
  if (fields.length === 0) return undefined;
  return () => {
    const openers = openersOf(opener.client);
    const own = [...(openers.get(opener.user.id) ?? []), opener].slice(-MOST_EACH);
    openers.delete(opener.user.id);
    openers.set(opener.user.id, own);
    for (const [person, theirs] of openers) {
      const isRecent = theirs.some(({ createdTimestamp }) => opener.createdTimestamp - createdTimestamp < LONGEST_WAIT);
      if (isRecent && openers.size <= MOST_PEOPLE) break;
      openers.delete(person);
    }

    const title = titleOf(command);
    return { customId: MARK + opener.id, title: shorten(title, 45), components: fields.map(toField) };
  };
}

function titleOf(command: Listing): string {
  const { contextMenu = command.contextMenu } = command.translation;
  return contextMenu ?? (command.description.trim() || command.nameIn(currentLanguage().code));
}

export function isForm(customId: string): boolean {
  return customId.startsWith(MARK);
}

/** A form is sent once, by the person who opened it, in the place where they did. */
export function takeOpener({
  client,
  user,
  customId,
  channelId,
}: ModalSubmitInteraction): RepliableInteraction | undefined {
  const own = openersOf(client).get(user.id) ?? [];
  const at = own.findIndex((opener) => MARK + opener.id === customId && opener.channelId === channelId);
  const [opener] = at < 0 ? [] : own.splice(at, 1);
  if (own.length === 0) openersOf(client).delete(user.id);
  return opener;
}

/** Only fields that the form had count, so that no made-up one overrules a button's value or a right-click's target. */
export function withFormValues(order: InteractionRequest, form: ModalSubmitInteraction): InteractionRequest {
  if (!order.command) return order;
  const asked = fieldsOf(order.command, order.values).filter((field) => !isLeftAlone(field, form));
  const answers = [...answersOf(form)].filter(([name]) => asked.some((field) => field.name === name));
  for (const [name, answer] of answers) order.values.set(name, answer);
  return order;
}
