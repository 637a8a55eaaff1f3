// The two ways in which one command leads to another: a parent's list of subcommands, and `continueWith`.

import { messages } from '../../basics/messages';
import type { HandlerCall, Listing } from './listing';

const MOST_HANDOVERS = 10;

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

/** Turns the call to the command that `continueWith` named, and gives that one. Gives the problem if there is none. */
export function redirectCall(next: { name: string; text: string }, call: HandlerCall): Listing | string {
  const source = call.source === 'rightClick' ? 'click' : call.source;
  const found = call.bot.commands.find(
    `${next.name} ${next.text}`,
    source === 'click' ? undefined : AVAILABLE_IN[source],
  );
  // One of the guide's kind would read the options of another command, and has no guard but Discord's own.
  const isFit = found && !found.command.isDataExecute && (source !== 'click' || found.command.ways.click);
  if (!isFit || found.name.length < next.name.length) {
    return `continueWith found no ${source === 'click' ? 'clickable' : source} command "${next.name}".`;
  }
  if (++call.redirects > MOST_HANDOVERS) return 'continueWith goes round in a circle.';
  Object.assign(call, { source, name: found.name, text: found.text, groups: undefined, values: undefined });
  return found.command;
}

/** What `commands.find` accepts in chat, and after a slash. */
export const AVAILABLE_IN = {
  chat: (command: Listing): boolean => command.inChat,
  slash: (command: Listing): boolean => command.inSlash,
};
