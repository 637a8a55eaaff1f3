// What happens to a new chat message.

import { type Message, MessageType } from 'discord.js';
import { nextImmediate } from '../../basics/timers';
import type { PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { type Conversation, promptKey, promptsOf } from '../arguments/conversation';
import type { HandlerBot } from '../commands/listing';
import { runCommand } from '../commands/run-command';
import { ChatCall } from './chat-call';
import { hint, named, type Request, triggered } from './requests';

export function typedByPerson({ author, webhookId, type }: Message): boolean {
  return !author.bot && !webhookId && (type === MessageType.Default || type === MessageType.Reply);
}

/** Most messages are ordinary chat. They leave here at once, without so much as a promise. */
export function handleMessage(message: ChatMessage, bot: HandlerBot): Promise<void> | undefined {
  if (!typedByPerson(message)) return undefined;
  const prefixes = bot.prefixes.of(message.guildId);
  if (prefixes instanceof Promise) return prefixes.then(() => handleMessage(message, bot));
  const prompts = promptsOf(bot);
  const prompt = prompts.size > 0 && prompts.get(promptKey(message));
  return prompt ? offer(prompt, message, bot, prefixes) : respond(message, bot, prefixes);
}

/** Runs the command that the message names, or else those that it triggers. Once one has run, only editable ones may. */
export function respond(
  message: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
  again = false,
): Promise<void> | undefined {
  if (bot.stopping) return undefined;
  const prefix = prefixes.match(message.content);
  const request = prefix && named(message, bot, prefixes, prefix);
  if (request) return run(request, message, bot, again);
  return prefix || bot.commands.triggers.length > 0 ? respondToChat(message, bot, prefixes, again) : undefined;
}

function run(request: Request, message: ChatMessage, bot: HandlerBot, again: boolean): Promise<void> | undefined {
  const { command } = request;
  if (again && !command.editable) return undefined;
  return runCommand(command, new ChatCall(bot, message, request));
}

async function respondToChat(
  message: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
  again: boolean,
): Promise<void> {
  const call = new ChatCall(bot, message, { prefix: '', name: '', text: '' });
  const requests = await triggered(message, bot);
  for (const request of requests) await run(request, message, bot, again);
  if (requests.length === 0 && !again && prefixes.match(message.content)) {
    await call.refuse(await hint(message, bot, prefixes));
  }
}

async function offer(prompt: Conversation, message: ChatMessage, bot: HandlerBot, prefixes: PrefixSet): Promise<void> {
  if (await prompt.hear(message, named(message, bot, prefixes) !== undefined)) return;
  // The prompt has ended. Let its command free its lock before this message is looked at afresh.
  await nextImmediate();
  return handleMessage(message, bot);
}
