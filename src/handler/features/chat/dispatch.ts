// What happens to a chat message, new or edited.
import { setImmediate } from 'node:timers/promises';
import { type Message, MessageType } from 'discord.js';
import type { Bot, PrefixSet } from '../../basics/types/bot';
import type { ChatMessage } from '../../basics/types/message';
import { type Conversation, promptKey, promptsOf } from '../arguments/conversation';
import { ChatCall } from './chat-call';
import { type Attempt, attemptsOf } from './edits';
import { named, suggestion, triggered } from './requests';

function typedByPerson({ author, webhookId, type }: Message): boolean {
  return !author.bot && !webhookId && (type === MessageType.Default || type === MessageType.Reply);
}

/** Most messages are ordinary chat. They leave here at once, without so much as a promise. */
export function handleMessage(message: ChatMessage, bot: Bot): Promise<void> | undefined {
  if (!typedByPerson(message)) return undefined;
  const prefixes = bot.prefixes.of(message.guildId);
  if (prefixes instanceof Promise) return prefixes.then(() => handleMessage(message, bot));
  const prompt = promptsOf(bot).size > 0 && promptsOf(bot).get(promptKey(message));
  if (prompt) return offer(prompt, message, bot, prefixes);
  const mayBeCommand = prefixes.match(message.content) || bot.commands.triggers.length > 0;
  return mayBeCommand ? attempt(message, bot, prefixes) : undefined;
}

async function offer(prompt: Conversation, message: ChatMessage, bot: Bot, prefixes: PrefixSet): Promise<void> {
  if (await prompt.hear(message, named(message, bot, prefixes) !== undefined)) return;
  // The prompt has ended. Let its command free its lock before this message is looked at afresh.
  await setImmediate();
  return handleMessage(message, bot);
}

export async function handleEdit(before: ChatMessage, message: ChatMessage, bot: Bot): Promise<void> {
  // Link previews and pins arrive as updates too, with the text unchanged.
  if (before.content === message.content || !message.editedTimestamp || !typedByPerson(message)) return;
  const prefixes = await bot.prefixes.of(message.guildId);
  // A command of which nothing is known, fetched from history, may well have run.
  const unknown = !attemptsOf(bot).has(message);
  if (unknown && (named(before, bot, prefixes) || (await triggered(before, bot)).length > 0)) {
    attemptsOf(bot).set(message, { ran: { editable: false }, answerIds: [], answered: 0 });
  }

  const prompt = promptsOf(bot).get(promptKey(message));
  if (prompt?.call.message === message) prompt.close();
  return attempt(message, bot, prefixes);
}

/**
 * The versions of one message take turns, so that an edit knows whether the callback ran. The record is kept with
 * discord.js's Message, and so goes when that leaves the cache.
 */
function attempt(message: ChatMessage, bot: Bot, prefixes: PrefixSet): Promise<void> {
  const record = attemptsOf(bot).get(message) ?? { answerIds: [], answered: 0 };
  attemptsOf(bot).set(message, record);
  record.done = record.done
    ? record.done.then(() => run(message, bot, prefixes, record))
    : run(message, bot, prefixes, record);
  return record.done;
}

async function run(message: ChatMessage, bot: Bot, prefixes: PrefixSet, record: Attempt): Promise<void> {
  const { content, ran } = record;
  if (bot.stopping || content === message.content || ran?.editable === false) return;
  record.content = message.content;
  record.answered = 0;

  const request = named(message, bot, prefixes);
  const requests = request ? [request] : await triggered(message, bot);
  if (requests.length === 0 && !ran && bot.config.suggestions) {
    await new ChatCall(bot, message, record).refuse(await suggestion(message, bot, prefixes));
  }

  let started = false;
  for (const { command, prefix, name, text, groups } of requests) {
    if (ran && !command.editable) continue;
    const call = new ChatCall(bot, message, record, prefix, name, text, groups);
    await command.run(call);
    if (!call.started) continue;
    started = true;
    if (record.ran?.editable !== false) record.ran = call.started;
  }

  if (!started && record.answered === 0) return;
  // Earlier answers that were not rewritten are out of date now. If one is gone already, so much the better.
  while (record.answerIds.length > record.answered) {
    await message.channel.messages.delete(record.answerIds.pop() as string).catch(() => {});
  }
}
