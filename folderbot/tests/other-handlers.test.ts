// Files that were written for other handlers: each is told all that must change, and runs once that is done.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { asShipped } from './shipped.cjs';
import { assert, converse, DENIED } from './support/bots';
import { commandFile, ROOT, tempFolder, write } from './support/folders';

const load = (t, files) => testBot({ root: tempFolder(t, files) });
const refusal = (t, files) =>
  load(t, files).then(
    () => assert.fail('It loaded.'),
    ({ message }) => message,
  );

/** A file is written as its keys, each with its code. A function is a list: its parameters, then its statements. */
function toCode(value) {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return `async function ${value[0]} { ${value.slice(1).join('\n')} }`;
  return `{ ${Object.entries(value).map(([key, code]) => `${key}: ${toCode(code)}`)} }`;
}
const toFiles = (keys) => ({
  'commands/hit.js': `module.exports = ${toCode(keys)}`,
  'node_modules/discord.js/index.js': `module.exports = require(${JSON.stringify(require.resolve('discord.js'))})`,
});

/** Does what each line says, to the letter, and fails at one that it does not know. */
function follow(advice, original) {
  const keys = structuredClone(original);
  const take = (list) =>
    Object.fromEntries(
      [...list.matchAll(/"(\w+)"/g)].map(([, key]) => {
        const code = keys[key] ?? assert.fail(`There is no "${key}".`);
        delete keys[key];
        return [key, code];
      }),
    );
  const ways = [
    [/^Replace (".*") with (\w+): (.*)/, (old, key, code) => take(old) && Object.assign(keys, { [key]: code })],
    [/^Add (\w+): (.*)/, (key, code) => Object.assign(keys, { [key]: code })],
    [/^Remove (".*")\.$/, take],
    [/^Rename (".*") to "(\w+)"\.$/, (old, key) => Object.assign(keys, { [key]: Object.values(take(old))[0] })],
    [/^Move the keys of ("\w+") out/, (group) => Object.assign(keys, ...Object.values(take(group)))],
    [/^Move (".*") into data/, (list) => Object.assign(keys, { data: take(list) })],
    [/^In "data", add (\w+): (.*)/, (key, code) => Object.assign(keys.data, { [key]: code })],
    [/^If "expectedArgs" starts/, () => Object.assign(keys, { expectedArgs: keys.expectedArgs.replace(/!?hit /, '') })],
    [
      /^Write "options" as Discord/,
      () => Object.assign(keys, { options: keys.options.replace("'INTEGER'", 4).replace('minValue', 'min_value') }),
    ],
    [/^Write the parameters of "(\w+)" as (.*)/, (key, list) => keys[key].splice(0, 1, list)],
  ];
  for (const line of advice.split('\n').slice(2)) {
    const step = line.replace(/^ {2}(- )?/, '');
    const [pattern, act] = ways.find(([pattern]) => pattern.test(step)) ?? assert.fail(`${line}\nin ${advice}`);
    act(...step.match(pattern).slice(1));
  }
  return keys;
}

const SAY = 'message.reply(client.user.username + " " + args.join("+"));';
const OPTION = 'await interaction.reply(client.user.username + " " + interaction.options.get("n").value);';
const N = (more) => `[{ name: 'n', description: 'A number', required: true, ${more} }]`;
const MOD = { as: 'mod' };

const SHAPES = {
  'run(client, message, args)': [
    {
      name: "'hit'",
      aliases: "['h', '']",
      category: "'fun'",
      usage: "'hit <a> [b]'",
      args: 'true',
      cooldown: '3',
      userPerms: "['BAN_MEMBERS']",
      botPerms: '[]',
      devOnly: 'false',
      run: ['(client, message, args)', SAY],
    },
    ['!hit a', DENIED],
    ['!h', 'Incorrect syntax! Use !h <a> [b]', MOD],
    ['!h a b', 'Folderbot a+b', MOD],
    ['!h a b', /wait 3 seconds/, MOD],
  ],
  'a usage with no brackets': [
    { name: "'hit'", usage: "'!hit @user [reason]'", args: 'true', run: ['(client, message, args)', SAY] },
    ['!hit', 'Incorrect syntax! Use !hit @user [reason]'],
  ],
  'execute(message, args), with a name': [
    {
      name: "'hit'",
      guildOnly: 'true',
      permission: "'BanMembers'",
      execute: ['(message, args)', 'message.reply(args[0]);'],
    },
    ['!hit a', DENIED],
    ['!hit a', 'a', MOD],
  ],
  'execute(message, args, cmd, client, Discord), with a text of its own': [
    {
      name: "'hit'",
      execute: [
        '(message, args, cmd, client, Discord)',
        'const text = client.user.username + args; message.reply(text);',
      ],
    },
    ['!hit a', 'Folderbota'],
  ],
  'run(bot, msg, args, prefix), with help and conf': [
    {
      run: ['(bot, msg, args, prefix)', 'msg.reply(bot.user.username + args);'],
      conf: { enabled: 'true', aliases: "['h']" },
      help: { name: "'hit'" },
    },
    ['!h a', 'Folderbota'],
  ],
  'run(c, m, a)': [{ name: "'hit'", run: ['(c, m, a)', 'm.reply(c.user.username);'] }, ['!hit a', 'Folderbot']],
  'run() alone': [{ run: ['(client, message, args)', SAY] }, ['!hit a b', 'Folderbot a+b']],
  'callback({ message }), named by its file': [
    {
      category: "'Fun'",
      slash: "'both'",
      callback: [
        '({ message: m, text, client, instance })',
        'return [m.channel.name, text, client.user.username].join();',
      ],
    },
    ['!hit a  b', 'general,a  b,Folderbot'],
    ['/hit input:a', 'general,a,Folderbot'],
  ],
  'run(client, interaction), with options': [
    {
      name: "'hit'",
      description: "'Hits'",
      type: '1',
      options: N("type: 'INTEGER', minValue: 2"),
      defaultMemberPermissions: "'BanMembers'",
      run: ['(client, interaction)', OPTION],
    },
    ['/hit n:4', DENIED],
    ['/hit n:4', 'Folderbot 4', MOD],
  ],
  'callback(client, interaction)': [
    {
      name: "'hit'",
      options: N('type: 4'),
      devOnly: 'true',
      callback: ['(client, interaction)', OPTION],
    },
    ['/hit n:4', /owner/],
  ],
  'data and run({ interaction })': [
    {
      data: { description: "'Hits'", options: N('type: 4') },
      options: { userPermissions: "['BanMembers']" },
      run: ['({ interaction, client, handler })', OPTION],
    },
    ['/hit n:4', DENIED],
    ['/hit n:4', 'Folderbot 4', MOD],
  ],
};

for (const [shape, [keys, ...turns]] of Object.entries(SHAPES)) {
  test(`${shape} runs once the advice is followed`, async (t) => {
    const bot = await load(t, toFiles(follow(await refusal(t, toFiles(keys)), keys)));
    await converse(bot, ...turns);
    assert.deepEqual([bot.logs, bot.notes], [[], []]);
  });
}

test('so does a right-click command', async (t) => {
  const keys = {
    name: "'Hit'",
    type: "'USER'",
    run: ['(client, interaction)', 'interaction.reply(interaction.targetUser.username);'],
  };
  const bot = await load(t, toFiles(follow(await refusal(t, toFiles(keys)), keys)));
  assert.equal(await bot.rightClick('Hit', { on: 'bob' }), 'bob');
});

test('one that loads, with its parameters in another order, gets the same advice as a note', async (t) => {
  for (const [keys, line] of [
    [{ commands: "'hit'", callback: ['(client, message, args)', SAY] }, '!hit 4'],
    [{ commands: "'hit'", callback: ['(message, args, client)', SAY] }, '!hit 4'],
    [{ commands: "'hit'", callback: ['({ args, client, message })', SAY] }, '!hit 4'],
    [
      {
        data: { name: "'hit'", description: "'a'", options: N('type: 4') },
        execute: ['(client, interaction)', OPTION],
      },
      '/hit n:4',
    ],
  ]) {
    const { notes, logs } = await load(t, toFiles(keys));
    assert.deepEqual([notes.length, logs], [1, []]);
    const bot = await load(t, toFiles(follow(`\n${notes[0]}`, keys)));
    await converse(bot, [line, 'Folderbot 4']);
    assert.deepEqual(bot.notes, []);
  }
});

test('a guard that might mean something else is never advised away, and other mistakes are told at once', async (t) => {
  const keys = {
    name: "'hit'",
    enabled: 'false',
    nsfw: 'true',
    permLevel: '3',
    allowDms: 'false',
    blockedRoles: "['a']",
    permissions: "'BAN'",
    run: ['(client, message, args, db)', 'db.get()'],
  };
  const message = await refusal(t, toFiles(keys));
  for (const key of ['enabled', 'nsfw', 'permLevel', 'allowDms', 'blockedRoles'])
    assert.match(message, RegExp(`"${key}" looks like a guard`));
  assert.match(message, /Nothing else is passed[\s\S]*Unknown permission node "BAN"/);
  assert.doesNotMatch(message, /Remove/);
});

test('where the right code is not certain, none is written', async (t) => {
  for (const [keys, expected, never] of [
    [{ run: ['(client, message, profile)', 'profile.save()'] }, /fit \(message, args, text, bot\)/, /profile/],
    [{ run: ['(client, message, ...args)', SAY] }, /fit \(message, args, text, bot\)/, /\.\.\./],
    [{ run: ['(client, message, args, prefix)', 'message.reply(prefix)'] }, /Nothing else is passed/, /const/],
    [{ run: "(client, interaction) => interaction.editReply('a')" }, /reply\(\) or deferReply\(\)/, /await/],
    [{ ephemeral: 'true', run: "(interaction) => 'a'" }, /flags: 'Ephemeral'[\s\S]*reply\(\)/, /await/],
    [{ cooldown: '18000', run: '(message) => {}' }, /Rename "run"/, /cooldown/],
    [{ cooldown: "'5s'", run: '(message) => {}' }, /"cooldown" must be a number of seconds/, /Remove/],
    [{ args: "[{ id: 'a' }]", deleted: 'true', run: '(message) => {}' }, /"args" must/, /Remove/],
  ]) {
    const message = await refusal(t, toFiles({ name: "'hit'", ...keys }));
    assert.match(message, expected);
    assert.doesNotMatch(message, never);
  }
});

test('a command that is named after its file keeps that name', async (t) => {
  const message = await refusal(t, { 'commands/userInfo.js': 'exports.run = (client, message) => {}' });
  assert.match(message, /commands: 'userinfo'/);
});

test("one of our own that lacks a key is not taken for another handler's", async (t) => {
  assert.match(await refusal(t, toFiles({ callback: '(message) => 1' })), /^\S+\n {2}It has no name\./);
  assert.match(await refusal(t, { 'commands/a.js': "require('wokcommands')" }), /another command handler.*Remove/);
  const named = "export const name = 'a'; export async function run(client, message) {}";
  assert.match(await refusal(t, { 'commands/a.ts': named }), /Rename "run" to "callback"/);
});

test('a function or a class for a command is given its new export', async (t) => {
  for (const [code, body, line] of [
    [`(client, message, args) => { ${SAY} }`, SAY, '!hit a'],
    [`class { constructor(client) {} async run(message, args, client) { ${SAY} } }`, SAY, '!hit a'],
    ['({ client, interaction }) => {}', "await interaction.reply(client.user.username + ' a')", '/hit'],
  ]) {
    const advice = await refusal(t, toFiles(code));
    assert.equal(advice.includes('does without "this"'), code.startsWith('class'), advice);
    const [object] = advice.match(/\{ .*… \}/);
    const [, list] = advice.match(/Write the parameters of "\w+" as (.*)/);
    const file = `module.exports = ${object.replace('…', `async ${list} => { ${body} }`)}`;
    await converse(await load(t, { 'commands/hit.js': file }), [line, 'Folderbot a']);
  }
});

test('a listener is told to run once only if it did', async (t) => {
  for (const [text, expected] of [
    ["client.once('ready', (c) => {})", "{ event: 'clientReady', once: true, async callback(bot) { … } }"],
    [
      "client.on('guildMemberAdd', () => collector.once('end', f))",
      "{ event: 'guildMemberAdd', async callback(member, bot)",
    ],
  ]) {
    const advice = await refusal(t, { 'src/events/a.js': text });
    assert.ok(advice.includes(expected), advice);
  }
});

test("another handler's listener is given its new export, in either folder", async (t) => {
  const body = "if (!message.author.bot) message.reply(client.user.username + ' heard');";
  for (const [name, text] of [
    ['a.js', `module.exports = { name: 'messageCreate', run: async (client, message) => { ${body} } }`],
    ['a.js', `module.exports = { event: 'message', execute(message, client) { ${body} } }`],
    ['messageCreate.js', `module.exports = (client, message) => { ${body} }`],
    ['messageCreate/a.ts', `export default async function (message: any, client: any) { ${body} }`],
    ['a.js', `const client = require('../index');\nclient.on('messageCreate', async message => { ${body} })`],
    ['a.js', `client.on(Events.MessageCreate, (message) => { ${body} })`],
  ]) {
    const bystander = await load(t, { [`events/${name}`]: text });
    assert.deepEqual(bystander.logs, []);
    for (const advice of [await refusal(t, { [`src/events/${name}`]: text }), bystander.notes.join()]) {
      const [code] = advice.match(/(module\.exports =|export default) \{ event.*/) ?? assert.fail(`${text}\n${advice}`);
      const bot = await load(t, { [`events/${name}`]: code.replace('…', body).replace('bot)', 'client)') });
      await converse(bot, ['hi', 'Folderbot heard']);
      assert.deepEqual([bot.logs, bot.notes], [[], []]);
    }
  }
});

const STARTS = {
  'index.js': "throw new Error('The bot was started');\nrequire('#folderbot/start').run(__dirname);",
  'src/index.ts': "import { start } from '#folderbot';\nstart({});",
};

test('an import of the index never starts the bot, and is told where the client is', async (t) => {
  for (const line of [
    "const client = require('../index');",
    "const { client } = require('..');",
    "const { bot: client } = require('../src/index');",
    "import client from '../index.js';",
    "const client = require('../main');",
  ]) {
    const message = await refusal(t, { ...STARTS, 'commands/a.js': `${line}\n${commandFile('a')}` });
    assert.match(message, /^commands\/a\.js\n {2}Line 1: Remove the import.*message\.client.*$/);
  }
  const computed = await refusal(t, { ...STARTS, 'commands/a.js': "require(__dirname + '/../ind' + 'ex')" });
  assert.match(computed, /only starts the bot/);
  const helper = { 'lib/db.js': "const { client, queue } = require('../index')" };
  const both = { 'commands/a.js': "require('../lib/db')", 'commands/b.js': "require('../lib/db')" };
  assert.match(await refusal(t, { ...STARTS, ...helper, ...both }), /^lib\/db\.js\n {2}Line 1: Remove the import.*$/);
});

test('a reload does not let such an import through the second time', async (t) => {
  const root = tempFolder(t, STARTS);
  const bot = await testBot({ root });
  write(root, { 'commands/a.js': commandFile('a', "callback: () => require('../index').user") });
  assert.deepEqual([bot.client.reload(), bot.client.reload()], [false, false]);
});

test("an index of the author's own is imported like any helper", async (t) => {
  const bot = await load(t, {
    'lib/index.js': "exports.client = 'mine'",
    'commands/a.js': `const { client } = require('../lib/index');\n// require('../index')\n${commandFile('a', 'callback: () => client')}`,
  });
  await converse(bot, ['!a', 'mine']);
});

test("so is an import of the tutorial's loader, or of its cache of prefixes", async (t) => {
  for (const code of [
    "const loadCommands = require('../load-commands')",
    "const loadCommands = require('@root/commands/load-commands')",
    "const base = require('../command-base'); base.updateCache(1)",
    "const base = require('@root/commands/command-base')",
  ]) {
    const message = await refusal(t, { 'commands/misc/a.js': `${code}\n${commandFile('a')}` });
    assert.match(message, /^\S+\n {2}Line 1: Remove the import.*from-worn-off-keys\.md.*$/);
  }
  assert.match(await refusal(t, { 'commands/load-commands.js': 'module.exports = (client) => {}' }), /Delete the file/);
});

const PAGE = 'docs/from-worn-off-keys.md';

test('what the manual gives in place of those imports runs', asShipped([PAGE]), async (t) => {
  const page = readFileSync(join(ROOT, PAGE), 'utf8');
  const codeFor = (old) => page.match(RegExp(`^\\| .*${old}.* \\| \`(.*?)\``, 'm'))[1];
  const bot = await load(t, {
    'commands/a.js': commandFile(
      'list',
      `callback: (message) => ${codeFor('loadCommands')}.map((each) => each.commands).join()`,
    ),
    'commands/b.js': commandFile(
      'set',
      `async callback(message, [prefix]) { ${codeFor('updateCache')}; return 'set' }`,
    ),
  });
  await converse(bot, ['!list', 'list,set'], ['!set ?', 'set'], ['!set ?', ''], ['?set ?', 'set']);
});
