// The two ways in which one command leads to another: a parent's list of subcommands, and `continueWith`.
import { messages } from '../../basics/messages';
import type { Call, Command } from '../../basics/types/bot';

const MOST_HANDOVERS = 10;

export async function listSubcommands({ message, bot, way, prefix, name }: Call, parent: Command): Promise<string> {
  const visible = await parent.subcommands.visibleTo(message, bot);
  const usages = visible
    .filter((child) => (way === 'chat' || way === 'slash') && TYPED[way](child))
    .map((child) => `${prefix}${name} ${child.nameFor(message).split(' ').at(-1)} ${child.usage}`.trimEnd());
  return usages.length > 0 ? messages.subcommands(usages) : messages.noSubcommands;
}

/** Turns the call to the command that `continueWith` named, and gives that one. Gives the problem if there is none. */
export function turnTo(next: { name: string; text: string }, call: Call): Command | string {
  const way = call.way === 'rightClick' ? 'click' : call.way;
  const found = call.bot.commands.find(`${next.name} ${next.text}`, way === 'click' ? undefined : TYPED[way]);
  // One of the guide's kind would read the options of another command, and has no guard but Discord's own.
  const isFit = found && !found.command.data && (way !== 'click' || found.command.ways.click);
  if (!isFit || found.name.length < next.name.length) {
    return `continueWith found no ${way === 'click' ? 'clickable' : way} command "${next.name}".`;
  }
  if (++call.handovers > MOST_HANDOVERS) return 'continueWith goes round in a circle.';
  Object.assign(call, { way, name: found.name, text: found.text, groups: undefined, values: undefined });
  return found.command;
}

/** What `commands.find` accepts in chat, and after a slash. */
export const TYPED = {
  chat: (command: Command): boolean => command.inChat,
  slash: (command: Command): boolean => command.inSlash,
};
