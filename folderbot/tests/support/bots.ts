import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { testBot } from '#testing';

export { assert, sleep };
/** Milliseconds that a test waits for something before it fails. A busy machine must not use them up. */
export const PATIENCE = 120_000;
export const DENIED = 'You do not have permission to run this command.';
export const SORRY = 'Sorry, something went wrong while running that command.';

/** Discord's objects by name, so that values can be compared as JSON. */
function plain(value) {
  if (value?.client) return value.user?.username ?? value.username ?? value.name ?? value.content;
  if (value?.run || value?.contentType !== undefined) return value.name;
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return [...value].map(plain);
  return value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]))
    : value;
}

/** A callback that answers with its arguments. */
export const show = (_message, args) => `=${JSON.stringify(plain(args))}`;

/** A bot with these commands, by name, and none of the author's files or settings. The callback is `show` unless one is given. */
export function botWith(table, config = {}) {
  const commands = Object.entries(table).map(([name, options]) => ({
    commands: name,
    ...(!options.subcommands && { callback: show }),
    ...options,
  }));
  return testBot({ commands, config, root: __dirname });
}

/** A string is the exact answer, a RegExp must match a refusal, and anything else is what `show` must have received. */
export function expect(answer, expected, context = '') {
  const note = `${context} got: ${answer}`;
  if (typeof expected === 'string') return assert.equal(answer, expected, note);
  if (expected instanceof RegExp) {
    return assert.ok(expected.test(answer) && !answer.startsWith('='), `${note}\nexpected: ${expected}`);
  }
  assert.ok(answer.startsWith('='), note);
  assert.deepEqual(JSON.parse(answer.slice(1)), expected, note);
}

/** Plays [line, expected, where] turns in order. No request may be one that Discord would reject. */
export async function converse(bot, ...turns) {
  for (const [line, expected, where] of turns) expect(await bot.say(line, where), expected, line);
  assert.deepEqual(bot.rejections, []);
}

/** Sends the lines in one go, before the bot can react to any. */
export async function burst(bot, lines, where = {}) {
  const answers = await bot.watch(() => {
    for (const line of lines) bot.type(line, where);
  });
  return answers.map(({ text }) => text);
}

/** Records the bot's requests from now on. */
export function requestsOf(bot) {
  const requests = [];
  bot.wire.intercept = ({ method, path }) => void requests.push(`${method} ${path}`);
  return requests;
}

export async function until(holds, describe = () => String(holds)) {
  for (const end = performance.now() + PATIENCE; !(await holds()); await sleep(10)) {
    assert.ok(performance.now() < end, `Gave up waiting for ${describe()}`);
  }
}

/** A promise that the test resolves, to hold a command at a chosen point. */
export function gate() {
  const result = {};
  result.opened = new Promise((resolve) => {
    result.open = resolve;
  });
  return result;
}
