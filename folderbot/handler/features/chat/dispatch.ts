// Step 2 of a message's path, after bot/serve-commands.ts: decides what a chat message is. In this order, it is ignored
// (a bot's or a system message), a reply to an open prompt, a command after a prefix, or a match for triggers. Each
// command that it runs gets a ChatCall, and goes on to commands/run-command.ts.

import { type Message, MessageType } from 'discord.js';
import { nextImmediate } from '../../basics/timers';
import type { PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { type Conversation, promptKey, promptsOf } from '../arguments/conversation';
import type { HandlerBot } from '../commands/listing';
import { runCommand } from '../commands/run-command';
import { ChatCall } from './chat-call';
import { type ChatRequest, hintFor, matchCommand, matchTriggers } from './requests';

export function isUserMessage({ author, webhookId, type }: Message): boolean {
  return !author.bot && !webhookId && (type === MessageType.Default || type === MessageType.Reply);
}

/** Returns undefined for ordinary chat, which is most messages, so that it does not even cost a promise. */
export function handleMessage(message: ChatMessage, bot: HandlerBot): Promise<void> | undefined {
  if (!isUserMessage(message)) return undefined;
  const prefixes = bot.prefixes.of(message.guildId);
  // Only a server's first messages wait for its prefixes to be read from the store.
  if (prefixes instanceof Promise) return prefixes.then(() => handleMessage(message, bot));
  const prompts = promptsOf(bot);
  const prompt = prompts.size > 0 && prompts.get(promptKey(message));
  return prompt ? routeToPrompt(prompt, message, bot, prefixes) : dispatch(message, bot, prefixes);
}

/**
 * Runs the command that the message names, or else the commands whose triggers match. `editableOnly` is for an edit of
 * a message that has already run a callback.
 */
export function dispatch(
  message: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
  editableOnly = false,
): Promise<void> | undefined {
  if (bot.stopping) return undefined;
  const prefix = prefixes.match(message.content);
  const request = prefix && matchCommand(message, bot, prefixes, prefix);
  if (request) return runRequest(request, message, bot, editableOnly);
  if (!prefix && bot.commands.triggers.length === 0) return undefined;
  return runTriggersOrHint(message, bot, prefixes, editableOnly);
}

function runRequest(
  request: ChatRequest,
  message: ChatMessage,
  bot: HandlerBot,
  editableOnly: boolean,
): Promise<void> | undefined {
  const { command } = request;
  if (editableOnly && !command.editable) return undefined;
  return runCommand(command, new ChatCall(bot, message, request));
}

async function runTriggersOrHint(
  message: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
  editableOnly: boolean,
): Promise<void> {
  const call = new ChatCall(bot, message, { prefix: '', name: '', text: '' });
  const requests = await matchTriggers(message, bot);
  for (const request of requests) await runRequest(request, message, bot, editableOnly);
  if (requests.length === 0 && !editableOnly && prefixes.match(message.content)) {
    await call.refuse(await hintFor(message, bot, prefixes));
  }
}

async function routeToPrompt(
  prompt: Conversation,
  message: ChatMessage,
  bot: HandlerBot,
  prefixes: PrefixSet,
): Promise<void> {
  if (await prompt.enqueue(message, matchCommand(message, bot, prefixes) !== undefined)) return;
  // The message ended the prompt without answering it. Let that command release its lock, then dispatch the message.
  await nextImmediate();
  return handleMessage(message, bot);
}
