// Matches a chat message to commands: by prefix and name, or by trigger.

import { messages } from '../../basics/messages';
import { closestMatch, splitWords, stripInvisible } from '../../basics/text';
import type { CommandMatch, PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { matchOnce } from '../arguments/resolve-type';
import type { HandlerBot, Listing } from '../commands/listing';
import { AVAILABLE_IN } from '../commands/redirect';

export interface ChatRequest extends CommandMatch<Listing> {
  prefix: string;
  /** A trigger's capture groups. Undefined for a prefixed command. */
  groups?: string[];
}

/** The command that a message names after its prefix. */
export function matchCommand(
  { content }: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
  prefix = prefixes.match(content),
): ChatRequest | undefined {
  if (!prefix) return undefined;
  const found = bot.commands.find(content.slice(prefix.length).trimStart(), AVAILABLE_IN.chat);
  return (
    found && { prefix: displayPrefix(prefix, content), command: found.command, name: found.name, text: found.text }
  );
}

/** The prefix as it was typed, with any whitespace after it collapsed to one space. */
function displayPrefix(prefix: string, content: string): string {
  return content[prefix.length].trim() ? prefix : `${prefix.trimEnd()} `;
}

export async function matchTriggers(message: ChatMessage, bot: HandlerBot): Promise<ChatRequest[]> {
  const requests: ChatRequest[] = [];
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

/** The reply to a prefix with no known command after it: nothing, unless it is a bare mention or a typo of a name. */
export async function hintFor(message: ChatMessage, bot: HandlerBot, prefixes: PrefixSet): Promise<string | undefined> {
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
  return allowed ? messages.suggestion(displayPrefix(prefix, content) + name) : undefined;
}
