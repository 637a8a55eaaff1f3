// Works out what a message asks for.

import { messages } from '../../basics/messages';
import { closestMatch, splitWords, stripInvisible } from '../../basics/text';
import type { CommandMatch, PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { matchOnce } from '../arguments/resolve-type';
import type { HandlerBot, Listing } from '../commands/listing';
import { AVAILABLE_IN } from '../commands/redirect';

export interface Request extends CommandMatch<Listing> {
  prefix: string;
  /** Only a trigger has these. */
  groups?: string[];
}

/** The command that a message names after its prefix. */
export function named(
  { content }: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
  prefix = prefixes.match(content),
): Request | undefined {
  if (!prefix) return undefined;
  const found = bot.commands.find(content.slice(prefix.length).trimStart(), AVAILABLE_IN.chat);
  return found && { prefix: asTyped(prefix, content), command: found.command, name: found.name, text: found.text };
}

/** The prefix, with one space for any that followed it. */
function asTyped(prefix: string, content: string): string {
  return content[prefix.length].trim() ? prefix : `${prefix.trimEnd()} `;
}

/** The commands whose trigger fits a message. */
export async function triggered(message: ChatMessage, bot: HandlerBot): Promise<Request[]> {
  const requests: Request[] = [];
  for (const command of bot.commands.triggers) {
    const { trigger, name, file } = command;
    try {
      const match = trigger instanceof RegExp ? matchOnce(trigger, message.content) : (await trigger?.(message)) && [];
      const groups = match ? match.slice(1).map((group) => group ?? '') : undefined;
      if (groups) requests.push({ prefix: '', command, name, text: message.content.trim(), groups });
    } catch (error) {
      bot.log(`${file}: the trigger of "${name}" failed.`, error);
    }
  }
  return requests;
}

/** What to say to a prefix with no command after it: nothing, unless it is a bare mention or a near miss. */
export async function hint(message: ChatMessage, bot: HandlerBot, prefixes: PrefixSet): Promise<string | undefined> {
  const { content, guildId } = message;
  const prefix = prefixes.match(content) ?? '';
  const [typed] = splitWords(stripInvisible(content.slice(prefix.length)));
  if (!typed) {
    if (!/<@[!&]?\d+>/.test(prefix)) return undefined;
    return bot.config.messageContent || !guildId ? messages.prefix(prefixes.list) : messages.mentionOnly;
  }
  if (!bot.config.suggestions) return undefined;
  const names = bot.commands.listed.filter(AVAILABLE_IN.chat).flatMap((command) => command.names);
  const name = closestMatch(typed, names);
  const allowed = name && (await bot.commands.get(name)?.refusalFor(message, bot)) === undefined;
  return allowed ? messages.suggestion(asTyped(prefix, content) + name) : undefined;
}
