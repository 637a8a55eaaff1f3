// Authors edit command-base.ts, and an update never replaces it. These checks make a mistake there refuse a command,
// rather than run it unguarded.
import { type Messages, messages } from '../../basics/messages';
import { unknownName } from '../../basics/report';
import type { CommandMessage } from '../../basics/types/message';

export const COMMAND_BASE = 'commands/command-base.ts';

/** Thrown when the starter's `run` continues where it should have returned or awaited. Its message has the fix. */
export class CommandBaseError extends Error {}

/** The messages whose `run` has called `call.refuse`, until that `run` has ended. */
export const refused = new WeakSet<CommandMessage>();

export function assertNotRefused(message: CommandMessage): void {
  if (refused.has(message)) throw new CommandBaseError('It went on after a refusal. Put return before call.refuse(…).');
}

/** A copy of a command's options, whose callback cannot be reached after a refusal. */
export function withCallbackGate<Options extends { callback?: unknown }>(options: Options): Options {
  const { callback } = options;
  if (typeof callback !== 'function') return options;
  const gate = (message: CommandMessage, ...rest: unknown[]): unknown => {
    assertNotRefused(message);
    return callback.call(options, message, ...rest);
  };
  // The diagnostics read a callback's source.
  gate.toString = () => String(callback);
  return Object.create(Object.getPrototypeOf(options), {
    ...Object.getOwnPropertyDescriptors(options),
    callback: { value: gate, enumerable: true, writable: true, configurable: true },
  });
}

function role(name: string): string {
  const sentence = messages.role(name);
  if (sentence === undefined) throw new TypeError('The sentence "role" returns nothing. Put return before its text.');
  return sentence;
}

/**
 * The sentences, as the starter gets them. Its `refusalFor` returns them, and there undefined means "allowed". So a
 * misspelt key throws, and so does a reworded `role` that returns nothing.
 */
export const strictMessages: Readonly<Messages> = new Proxy(messages, {
  get(_, key) {
    if (key === 'role') return role;
    // Promises, JSON.stringify and inspect ask any object for some keys that it may not have.
    if (typeof key === 'symbol' || key in messages || key === 'then' || key === 'toJSON')
      return Reflect.get(messages, key);
    const advice = 'For a sentence of your own, use (await bot.messagesFor(message)).';
    throw new TypeError(unknownName('sentence', key, Object.keys(messages), advice));
  },
});
