// The examples that come with the bot. The author may change or delete any, so a test names those that it needs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { asShipped } from '../shipped.cjs';
import { nearbyFolder, ROOT } from './folders';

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

export const pathsOf = (names) => names.flatMap((name) => EXAMPLES[name]);
export const readExamples = (paths) => Object.fromEntries(paths.map((path) => [path, readFileSync(join(ROOT, path))]));

/** The options for `test` that skip it if one of these examples is not as it was shipped. */
export const needs = (names) => asShipped(pathsOf(names));

/** A bot's folder with copies of these files. There, '#command-base' is the fixture's and not the author's. */
export const folderWith = (t, paths, files = {}) => nearbyFolder(t, { ...readExamples(paths), ...files });

/** A test with a bot that has these examples and nothing else of the author's, unless `files` adds some. */
export function exampleTest(title, names, body, { config, files } = {}) {
  test(title, needs(names), async (t) => {
    const bot = await testBot({ root: folderWith(t, pathsOf(names), files), config });
    await body(bot, t);
    // A test may set the scene through the bot's client, with permissions that no example asks for.
    const notes = bot.notes.filter((note) => !note.startsWith('Note: your code: it used'));
    assert.deepEqual(notes, [], 'Right code gets no note.');
  });
}
