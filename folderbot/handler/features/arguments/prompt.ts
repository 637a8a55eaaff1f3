import { messages } from '../../basics/messages';
import { Stop } from '../../basics/stop';
import type { Argument } from './argument';
import type { Mistake, PromptData } from './argument-options';
import { takesFile } from './built-in-types';
import { cast } from './combine';
import type { Conversation } from './conversation';
import { Failure, fail } from './failure';
import { describeMistake, renderText } from './render-text';
import { isPromptWord } from './vocabulary';

const MODIFIERS = {
  start: 'modifyStart',
  retry: 'modifyRetry',
  timeout: 'modifyTimeout',
  ended: 'modifyEnded',
  cancel: 'modifyCancel',
} as const;

/**
 * Asks until it has a value, or with `collect` a list of values. A timeout, a cancel or too many retries throw a Stop.
 */
export async function prompt(
  conversation: Conversation,
  argument: Argument,
  mistake: Mistake,
  collect: boolean,
): Promise<unknown[]> {
  const { label, type, prompt: options = {} } = argument;
  const { retries = 2, time = 30_000, breakout = true } = options;
  const { cancelWord = messages.prompt.cancelWord, stopWord = messages.prompt.stopWord } = options;
  const limit = collect ? Math.min(options.limit ?? 100, argument.options.limit ?? Infinity) : 1;
  const values: unknown[] = [];
  let data: PromptData = { ...mistake, retries: 0 };

  function textFor(stage: keyof typeof MODIFIERS): Promise<unknown> {
    const builtIn = {
      ...messages.prompt,
      start: messages.prompt[collect ? 'startList' : 'start'](label, type.expected, cancelWord, stopWord),
      retry: messages.prompt.retry(describeMistake(argument, data), cancelWord),
    };
    return renderText(conversation.call.message, data, options[stage] ?? builtIn[stage], options[MODIFIERS[stage]]);
  }

  await conversation.ask(await textFor(mistake.failure ? 'retry' : 'start'));
  while (values.length < limit) {
    const answer = await conversation.next(time, breakout);
    if (!answer) throw new Stop(await textFor('timeout'));
    // Without the Message Content intent, the bot can read an answer only if that mentions it.
    const { config, user } = conversation.call.bot;
    const text = (config.messageContent ? answer.content : answer.content.replace(`${user}`, '')).trim();
    if (isPromptWord(text, 'cancelWord', options.cancelWord)) throw new Stop(await textFor('cancel'));
    const stopped = collect && isPromptWord(text, 'stopWord', options.stopWord);
    if (stopped && values.length > 0) break;

    const phrase = stopped ? '' : takesFile(type) ? (answer.attachments.firstKey() ?? '') : text;
    const value = phrase ? await cast(type, answer, phrase) : fail();
    if (value instanceof Failure) {
      data = { phrase, failure: value, retries: data.retries + 1 };
      if (data.retries > retries) throw new Stop(await textFor('ended'));
      await conversation.ask(await textFor('retry'));
    } else {
      values.push(value);
      data = { phrase, retries: 0 };
    }
  }
  return values;
}
