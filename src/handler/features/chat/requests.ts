// Works out what a message asks for.

import { messages } from '../../../messages';
import { nearest, words } from '../../basics/text';
import type { Bot, Command, Found, PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { matchOnce } from '../arguments/resolve-type';

export interface Request extends Found {
  prefix: string;
  /** Only a trigger has these. */
  groups?: string[];
}

const inChat = (command: Command): boolean => command.inChat;

/** The prefix as typed, with one space for any that followed it, and the text after that. */
function afterPrefix({ content }: ChatMessage, prefixes: PrefixSet): { prefix: string; text: string } | undefined {
  const prefix = prefixes.match(content);
  if (!prefix) return undefined;
  const text = content.slice(prefix.length).trimStart();
  return { prefix: prefix.length + text.length < content.length ? `${prefix.trimEnd()} ` : prefix, text };
}

/** The command that a message names after its prefix. */
export function named(message: ChatMessage, bot: Bot, prefixes: PrefixSet): Request | undefined {
  const typed = afterPrefix(message, prefixes);
  const found = typed && bot.commands.find(typed.text, inChat);
  return found && { prefix: typed.prefix, command: found.command, name: found.name, text: found.text };
}

/** The commands whose trigger fits a message. */
export async function triggered(message: ChatMessage, bot: Bot): Promise<Request[]> {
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

/** What to say to an unknown name that is close to that of a command which this person may run. */
export async function suggestion(message: ChatMessage, bot: Bot, prefixes: PrefixSet): Promise<string | undefined> {
  const typed = afterPrefix(message, prefixes);
  if (!typed?.text) return undefined;
  const listed = bot.commands.listed.filter(inChat);
  const name = nearest(
    words(typed.text)[0],
    listed.flatMap((command) => command.names),
  );
  const allowed = name && (await bot.commands.get(name)?.refusalFor(message, bot)) === undefined;
  return allowed ? messages.suggestion(typed.prefix + name) : undefined;
}
