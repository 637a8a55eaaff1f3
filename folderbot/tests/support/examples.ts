// The examples that come with the bot. The author may delete any, so a test names those that it needs.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { ROOT, tempFolder } from './folders';

const inFolder = (folder, names) => names.map((name) => [name, [`commands/${folder}/${name}.ts`]]);

/** Each example's files. */
export const EXAMPLES = {
  ...Object.fromEntries([
    ...inFolder('economy', ['daily', 'leaderboard', 'money', 'pay']),
    ...inFolder('fun', ['pick', 'roll']),
    ...inFolder('general', ['help', 'highestrole', 'ping', 'userinfo']),
    ...inFolder('math', ['add', 'average', 'convert']),
    ...inFolder('moderation', ['language', 'prefix', 'purge']),
  ]),
  time: ['time', '_zones'].map((name) => `commands/general/${name}.ts`),
  report: ['report', '_reports'].map((name) => `commands/moderation/${name}.ts`),
  role: ['role', '_roles', '_rank'].map((name) => `commands/moderation/${name}.ts`),
  rolepicker: ['rolepicker', '_rank'].map((name) => `commands/moderation/${name}.ts`),
  remind: ['commands/general/remind.ts', 'src/jobs/reminder.ts'],
  reminders: ['commands/general/reminders.ts'],
  greeting: ['src/events/guild-create.ts'],
};

/** The options for `test` that skip it if one of these examples is gone. */
export function needs(names) {
  const gone = names.find((name) => !EXAMPLES[name].every((path) => existsSync(join(ROOT, path))));
  return { skip: gone && `the ${gone} example has been deleted` };
}

/** A bot's folder whose files stand for these of the author's. */
export function folderWith(t, paths, files = {}) {
  const links = paths.map((path) => [path, `export { default } from ${JSON.stringify(join(ROOT, path))};`]);
  return tempFolder(t, { ...Object.fromEntries(links), ...files });
}

/** A test with a bot that has these examples and nothing else of the author's, unless `files` adds some. */
export function exampleTest(title, names, body, { config, files } = {}) {
  test(title, needs(names), async (t) => {
    const paths = names.flatMap((name) => EXAMPLES[name]).filter((path) => !path.includes('/_'));
    const bot = await testBot({ root: folderWith(t, paths, files), config });
    await body(bot, t);
    // A test may set the scene through the bot's client, with permissions that no example asks for.
    const notes = bot.notes.filter((note) => !note.startsWith('Note: your code: it used'));
    assert.deepEqual(notes, [], 'Right code gets no note.');
  });
}
