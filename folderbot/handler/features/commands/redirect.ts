// The two ways in which one command leads to another: a parent's list of subcommands, and `continueWith`.

import { messages } from '../../basics/messages';
import type { HandlerCall, Listing } from './listing';

const MAX_REDIRECTS = 10;

export async function listSubcommands(
  { message, bot, source, prefix, name }: HandlerCall,
  parent: Listing,
): Promise<string> {
  const visible = await parent.subcommands.visibleTo(message, bot);
  const usages = visible
    .filter((child) => (source === 'chat' || source === 'slash') && AVAILABLE_IN[source](child))
    .map((child) => `${prefix}${name} ${child.nameFor(message).split(' ').at(-1)} ${child.usage}`.trimEnd());
  return usages.length > 0 ? messages.subcommands(usages) : messages.noSubcommands;
}

/** Points the call at the command that `continueWith` named. Returns that command, or else an error message. */
export function redirectCall(next: { name: string; text: string }, call: HandlerCall): Listing | string {
  const source = call.source === 'rightClick' ? 'click' : call.source;
  const found = call.bot.commands.find(
    `${next.name} ${next.text}`,
    source === 'click' ? undefined : AVAILABLE_IN[source],
  );
  // A `{ data, execute }` command would read another command's options, and has no guard but Discord's own.
  const isValidTarget = found && !found.command.isDataExecute && (source !== 'click' || found.command.ways.click);
  if (!isValidTarget || found.name.length < next.name.length) {
    return `continueWith found no ${source === 'click' ? 'clickable' : source} command "${next.name}".`;
  }
  if (++call.redirects > MAX_REDIRECTS) return 'continueWith goes round in a circle.';
  Object.assign(call, { source, name: found.name, text: found.text, groups: undefined, values: undefined });
  return found.command;
}

/** Filters for `commands.find`, by input source. */
export const AVAILABLE_IN = {
  chat: (command: Listing): boolean => command.inChat,
  slash: (command: Listing): boolean => command.inSlash,
};
