// Holds docs/reference.md to the types: each table lists exactly the keys of its type, and each example compiles.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as helpers from '../helpers';
import { asShipped } from './shipped.cjs';
import { assert, botWith } from './support/bots';
import { projectCopy, ROOT } from './support/folders';
import { typeErrors } from './support/processes';

const PAGE = 'docs/reference.md';
const options = asShipped([PAGE]);

const inCommand = (example) => `defineCommand({ ...{ commands: 'a' }, ${example} })`;
const inArgument = (example) => inCommand(`args: { a: { ${example} } satisfies ArgumentOptions }`);
const asItIs = (example) => example;

/** For each heading: the type of its keys, and the code that an example stands in. */
const TABLES = {
  'A command': ['Exclude<keyof CommandDefinition, keyof Defaults>', inCommand],
  Guards: ['keyof Defaults', (example) => `defineDefaults({ ${example} })`],
  'An answer': ['keyof Payload', (example) => `({ ${example} }) satisfies Payload`],
  'An argument': ['keyof ArgumentOptions', inArgument],
  Types: ['TypeName'],
  Matches: ['Match', inArgument],
  'A prompt': ['keyof PromptOptions', (example) => inArgument(`prompt: { ${example} }`)],
  'A listener': ['keyof EventOptions', (example) => `({ ${example} }) satisfies Partial<EventOptions<'guildCreate'>>`],
  'A job': ['keyof JobOptions', (example) => `({ ${example} }) satisfies Partial<JobOptions>`],
  Helpers: ["Exclude<keyof typeof import('#command-base'), 'CommandBase' | 'guards' | 'validatePermissions'>", asItIs],
  'The bot': ['Exclude<keyof Bot, keyof Client>', asItIs],
  'The store': ["keyof Bot['store']", asItIs],
  Settings: ['keyof Config', (example) => `({ ${example} }) satisfies Partial<Config>`],
};

const IMPORTS = `import type { Client, Guild } from 'discord.js';
import type { Bot, CommandDefinition, CommandMessage, Defaults, EventOptions, JobOptions } from '#command-base';
import { defineCommand, defineDefaults, ${Object.keys(helpers)} } from '#command-base';
import type { Config } from '../folderbot/handler/basics/types/config';
import type { Payload } from '../folderbot/handler/basics/types/message';
import type { ArgumentOptions, Match, PromptOptions, TypeName } from '../folderbot/handler/features/arguments/argument-options';`;

/** Each heading with the rows of its table. */
function sections() {
  const [, ...parts] = readFileSync(join(ROOT, PAGE), 'utf8').split(/^## /m);
  return parts.map((part) => ({
    title: part.match(/.*/)[0],
    rows: [...part.matchAll(/^\| `(\w+)` \|.*\| (?:`(.*)`|.*) \|/gm)].map(([, key, example]) => ({ key, example })),
  }));
}

test('the reference has every key and helper, and its examples compile', options, (t) => {
  assert.deepEqual(
    sections().map(({ title }) => title),
    Object.keys(TABLES),
  );
  const lines = sections().flatMap(({ title, rows }) => {
    const [keys, around] = TABLES[title];
    const listed = `({ ${rows.map(({ key }) => `${key}: 1`)} }) satisfies Record<${keys}, 1>`;
    if (!around) return listed;
    for (const { key, example } of rows) assert.ok(example?.includes(key), `The example for ${key} does not use it.`);
    return [listed, ...rows.map(({ example }) => around(example))];
  });
  const file = `${IMPORTS}\nexport async function all(bot: Bot, message: CommandMessage, guild: Guild) {\n${lines.join(';\n')};\n}`;
  assert.equal(typeErrors(projectCopy(t, { 'src/reference.ts': file })), '');
});

test('each type of the reference takes what someone types there', options, async () => {
  const rows = sections()
    .find(({ title }) => title === 'Types')
    .rows.filter(({ example }) => example);
  const bot = await botWith({ help: {}, ...Object.fromEntries(rows.map(({ key }) => [key, { args: { it: key } }])) });
  for (const { key, example } of rows) assert.match(await bot.say(`!${key} ${example}`), /^=/, key);
});
