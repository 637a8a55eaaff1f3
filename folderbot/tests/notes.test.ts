// Development notes: who gets them, how often, and for what.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { EmbedBuilder } from 'discord.js';
import { testBot } from '#testing';
import { eventSignature } from '../handler/diagnostics/parameters';
import { World } from '../playground/discord/world';
import { explainSilence } from '../playground/simulation/hints';
import { assert, botWith, converse } from './support/bots';
import { commandFile, tempFolder } from './support/folders';

const load = (t, files) => testBot({ root: tempFolder(t, files) });
const listener = (event, callback) => `module.exports = { event: '${event}', callback: ${callback} }`;
const job = (callback) => `module.exports = { every: '1m', callback: ${callback} }`;

/** Each case is a file's text, and what its one note must match. Without that, it must get none. */
async function expectNotes(t, folder, cases, act = () => {}) {
  const bot = await load(
    t,
    Object.fromEntries(cases.map(([text], index) => [`${folder}/f${index}.ts`, text.replaceAll('NAME', `f${index}`)])),
  );
  await act(bot);
  for (const [index, [text, expected]] of cases.entries()) {
    const notes = bot.notes.filter((note) => note.includes(`/f${index}.ts:`));
    assert.equal(notes.length, expected ? 1 : 0, `${text}\n${notes}`);
    if (expected) assert.ok(expected.test?.(notes[0]) ?? notes[0].includes(expected), `${text}\n${notes[0]}`);
  }
  assert.deepEqual(bot.logs, []);
}

const asCommands = (cases) => cases.map(([options, expected]) => [commandFile('NAME', options), expected]);
async function sayAll(bot, cases) {
  for (const index of cases.keys()) await bot.say(`!f${index} word`);
}

test('a note comes once for each bot, file and subject, and stays out of the log', async () => {
  let key = 'embed';
  const callback = () => ({ content: 'Hi', [key]: 1 });
  const commands = ['one', 'two'].map((name) => ({ commands: name, callback }));
  const [bot, other] = [await testBot({ commands, root: __dirname }), await testBot({ commands, root: __dirname })];
  for (const line of ['!one', '!one', '!two']) await bot.say(line);
  key = 'file';
  await bot.say('!one');
  assert.deepEqual(
    bot.notes.map((text) => text.match(/commands\[\d\]|"\w+"/g).join(' ')),
    ['commands[0] "embed" "embeds"', 'commands[1] "embed" "embeds"', 'commands[0] "file" "files"'],
  );
  assert.deepEqual([bot.logs, other.notes], [[], []]);
  await other.say('!one');
  assert.equal(other.notes.length, 1);
});

test('bot in the wrong place among the parameters of a command', (t) => {
  const command = (options) => commandFile('NAME', options);
  return expectNotes(t, 'commands', [
    [command('callback: (m, args, bot) => 1'), 'as (message, args, text, bot)'],
    [command('callback: (m, args, bot) => m.id'), 'fit (message, args, text, bot)'],
    [command('async callback(message: any, bot: any) {}'), 'as (message, args, text, bot)'],
    [command('callback: async bot => 1'), 'as (message, args, text, bot)'],
    [command('callback: (message, { a, b = [1, 2] }, bot) => 1'), 'fit (message, args, text, bot)'],
    [command('callback: (args, message) => 1'), 'as (message, args)'],
    [command("subcommands: [{ commands: 'a', callback: (message, client) => 1 }]"), 'text, client)'],
    [command('check: (message, args, text, bot) => true'), '"check" as (message, bot)'],
    [command('callback: (message, args, text, bot) => 1')],
    [command('callback: (_m, _a, msg, client, tries = 0) => 1')],
    [command('callback: ({ author, client }, [bot]) => 1')],
    [command("args: { bot: 'user' }, callback: (message, { bot }, text, { store }) => 1")],
    [command('callback: (interaction, ...rest) => 1, check: (_message, _bot, { name }) => true')],
    [command('callback: String, check: Boolean.bind(null)')],
  ]);
});

test('and of a listener or a job', async (t) => {
  await expectNotes(t, 'src/events', [
    [listener('messageCreate', '(bot, message) => {}'), 'as (message, bot)'],
    [listener('messageCreate', '(message, args, text, bot) => {}'), 'as (message, bot)'],
    [listener('messageUpdate', '(message, bot) => {}'), 'as (before, after, bot)'],
    [listener('guildCreate', '(client, Discord, server) => server.id'), 'fit (guild, bot)'],
    [listener('messageReactionAdd', '(reaction, user, bot) => {}'), 'as (reaction, user, details, bot)'],
    ["module.exports = { name: 'guildCreate', execute(client, guild) {} }", '"execute" as (guild, client)'],
    [listener('messageReactionAdd', '({ message }, user, _details, bot) => {}')],
    [listener('clientReady', '(client) => {}')],
    [listener('clientReady', '(client, bot) => {}')],
    [listener('commandFinished', '({ message, text }, bot) => {}')],
  ]);
  await expectNotes(t, 'src/jobs', [
    [job('(data, bot) => {}'), 'as (bot, data)'],
    [job('(data) => {}'), 'as (bot, data)'],
    [job('({ text }, bot) => {}'), 'fit (bot, data)'],
    [job('(message, bot) => message.reply(1)'), 'fit (bot, data)'],
    [job('(client, { text }) => {}')],
    [job('({ store }, message) => {}')],
  ]);
});

test('each event brings as many values as discord.js declares', () => {
  const typings = readFileSync(join(require.resolve('discord.js'), '../../typings/index.d.ts'), 'utf8');
  const events = [
    ...typings.match(/^export interface ClientEvents \{[\s\S]*?^\}/m)[0].matchAll(/(\w+): \[([\s\S]*?)\];/g),
  ];
  const known = events.filter(([, name]) => eventSignature(name));
  assert.ok(known.length > 80);
  for (const [, name, values] of known)
    assert.equal(eventSignature(name).length - 1, values.split(/\w\??: /).length - 1, name);
});

test('an answer that a listener or a job returns', async (t) => {
  const onMessage = (callback) => listener('messageCreate', callback);
  const cases = [
    [onMessage("(message) => { if (message.content === 'hi') return 'Hello' }"), 'the listener returned an answer'],
    [onMessage("async () => ({ content: 'Hello' })"), 'message.reply('],
    [onMessage("(message) => message.author.bot || message.reply('Hello')")],
    [onMessage("(message, bot) => bot.store.update('global', 'a', () => 'text')")],
    [onMessage("(message, bot) => bot.store.update('global', 'b', () => ({ content: 'text' }))")],
    [onMessage('(message) => [].push(message)')],
    [`let last; ${onMessage("(message) => (last = message.content ? 'a' : 'b')")}`],
  ];
  await expectNotes(t, 'src/events', cases, (bot) => bot.say('hi'));
  await expectNotes(t, 'src/jobs', [[job("() => 'Good morning'"), 'the job returned'], [job('() => 1')]], (bot) =>
    bot.wait('1m'),
  );

  const data = { name: 'a', description: 'a' };
  const bot = await testBot({ commands: [{ data, execute: () => new EmbedBuilder().setTitle('a') }], root: __dirname });
  await bot.say('/a');
  assert.match(bot.notes.join(), /interaction\.reply\(/);
});

test('a second command in one file', async (t) => {
  const [first, second] = ['NAME', 'NAMEb'].map((name) => `{ commands: '${name}', callback: () => 1 }`);
  await expectNotes(t, 'commands', [
    [`export default ${first};\nexport const other = ${second};`, '"other" is never loaded'],
    [`module.exports = ${first};\nmodule.exports = ${second};`, 'never loaded'],
    [
      `const defineCommand = Object;\nexport default defineCommand(${first});\ndefineCommand(${second});`,
      'never loaded',
    ],
    [`export const same = ${first};\nexport default same;`],
    [`export const child = ${second};\nexport default { commands: 'NAME', subcommands: [{ ...child }] };`],
    [`export const lent = ${second};\nexport default ${first};`],
    ["import { lent } from './f5';\nexport default lent;"],
    [`export const helper = { callback() {} };\nexport default ${first};\n/*\nexport default ${second} */`],
  ]);
  for (const text of [
    `export default [${first}, ${second}]`,
    `module.exports = { a: ${first}, b: ${second} }`,
    `export const a = ${first}, b = ${second}`,
    `export default ${first};\nexport default ${second}`,
  ])
    await assert.rejects(load(t, { 'commands/a.ts': text }), /^[^\n]*\n[^\n]*a file of its own[^\n]*$/);
});

test('a role or a channel in the wrong case', async () => {
  const bot = await botWith({
    sums: { requiredRoles: 'math' },
    top: { requiredChannel: ['#Bots', 'elsewhere'], subcommands: [{ commands: 'in', callback: () => 1 }] },
    at: { requiredRoles: '@Math' },
    right: { requiredRoles: ['Math', 'Only on my server'], requiredChannel: '#bots' },
  });
  await converse(bot, ['!right', /must have/], ['!sums', /must have/], ['!top in', /#Bots/], ['!at', /must have/]);
  assert.deepEqual(
    bot.notes.map((text) => text.match(/commands\[\d\]|"[^"]+"|'\w+'/g).join(' ')),
    [
      `commands[0] "math" 'Math' "requiredRoles"`,
      `commands[1] "#Bots" 'bots' "requiredChannel"`,
      `commands[2] "@Math" 'Math' "requiredRoles"`,
    ],
  );
});

test('a file with no ending', async (t) => {
  const text = commandFile('a');
  const bot = await load(t, {
    'commands/hello': text,
    'commands/b.txt': text,
    'src/jobs/c.tss': text,
    'commands/LICENSE': 'All rights reserved',
    'commands/README.md': text,
    'commands/d.js.bak': text,
  });
  assert.deepEqual(
    bot.notes.map((note) => note.match(/(\S+): it is skipped/)[1]),
    ['commands/b.txt', 'commands/hello', 'src/jobs/c.tss'],
  );
  assert.deepEqual(bot.logs, []);
});

test('a callback that looks for its input in the wrong place, or counts on what it was not given', (t) => {
  const cases = [
    ['callback: (message, { a, b = 1 }) => a', "(message, [a, b]), or add args: { a: 'string', b: 'string' }"],
    ["args: { n: 'string' }, callback: (message, args) => args[0]", '(message, { n })'],
    ["args: { n: 'string' }, callback: (message, { amount }) => amount", '(message, { n })'],
    ["args: { a: 'string', b: 'string' }, callback: (message, a, b) => b", '(message, { a, b })'],
    ['callback: (message, text) => text.toUpperCase()', 'The whole text is the third'],
    ['callback: (message, words) => words[1].toUpperCase()', 'minArgs: 2'],
    ['callback: () => bot.user.id', '(message, args, text, bot)'],
    ['callback: (message) => message.user.id', 'message.author'],
    ["callback: async (interaction) => interaction.options.getString('a')", 'the second parameter'],
    ["callback: message => message.send('a')", 'message.reply('],
    ["callback(m, a, t, bot) { const n = bot.store.get('global', 'n'); return n ? 'a' : 'b' }", '"n" holds a Promise'],
    ["commands: 'NAMEa,NAMEb'", /commands: \['f\d+a', 'f\d+b'\]/],
    ["async callback(m, a, t, bot) { const n = bot.store.get('global', 'n'); await Promise.all([n]); return 'a' }"],
    ["args: { n: 'string' }, callback: (message, { n: name, ...rest }, text) => name"],
    ["args: { n: 'string' }, callback: (message, args) => args.n[0]"],
    ["callback: (message, { length, 0: first }) => 'a'.repeat(length)"],
    ["callback: (message, args) => JSON.parse('{')"],
  ];
  const withoutLogs = (bot) => sayAll(bot, cases).then(() => bot.logs.splice(0));
  return expectNotes(t, 'commands', asCommands(cases), withoutLogs);
});

test('an answer with a hole in it, unless it was typed or written so', async (t) => {
  const cases = [
    ["callback: (message) => 'Hello ' + message.author.name", '"undefined"'],
    ['callback: (message, args) => ({ embeds: [{ title: String(args[0] * 2) }] })', '"NaN"'],
    ["callback: () => 'Rolled ' + Math.random", 'Call it'],
    [`callback: (message) => 'Hello \${message.author}'`, 'backticks'],
    [`callback: (message) => 'Write \${member} for the name'`],
    ["callback: () => 'Division by zero is undefined'"],
  ];
  await expectNotes(t, 'commands', asCommands(cases), (bot) => sayAll(bot, cases));
  const bot = await botWith({ echo: { slash: true, callback: (_message, _args, text) => text } });
  for (const line of ['!echo undefined', '/echo input:NaN', `!echo \${text}`]) await bot.say(line);
  assert.deepEqual(bot.notes, []);
});

test('a guard that cannot do what was meant', (t) => {
  const { id } = new World().role('Math');
  const cases = [
    ['check: (message) => { message.author.bot === false }', 'Put return'],
    ['check: (message) => message.member.roles.highest', 'Boolean('],
    ["requiredRoles: 'math, Moderator'", "['Math', 'Moderator']"],
    [`requiredRoles: '<@&${id}>'`, `Write '${id}'`],
    ["requiredRoles: 'BanMembers'", "permissions: 'BanMembers'"],
    ['cooldown: 5000', 'three zeros: 5.'],
    ['cooldown: { seconds: 18000 }'],
    ["requiredRoles: 'Administrator', cooldown: 0"],
    ["check: ({ member }) => member.nickname?.startsWith('a')"],
    ["check(message) { return 'No.' }"],
  ];
  return expectNotes(t, 'commands', asCommands(cases), (bot) => sayAll(bot, cases));
});

test("a file's name, typed for its command's", async (t) => {
  const bot = await load(t, { 'commands/greet.js': commandFile('hello') });
  const post = bot.type('!greet');
  await bot.settle();
  assert.match(await explainSilence(post, bot), /commands\/greet\.js is !hello$/);
});
