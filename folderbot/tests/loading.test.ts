import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { assert, botWith, converse, DENIED, requestsOf } from './support/bots';
import { commandFile, link, needsLinks, tempFolder, write } from './support/folders';

const load = (t, files) => testBot({ root: tempFolder(t, files) });
const NEVER = "throw new Error('This file must not be loaded')";

test('loads every style of file, at any depth, and skips the rest', async (t) => {
  const skipped = [
    '_helper.js',
    '_lib/a.js',
    '.hidden.js',
    'a.d.ts',
    '_defaults.d.ts',
    '._defaults.ts',
    '_defaults.ts~',
    'a.test.ts',
    'command-base.js',
    'notes.md',
    'a.js.map',
    'twin.js',
  ];
  const bot = await load(t, {
    ...Object.fromEntries(skipped.map((name) => [`commands/${name}`, NEVER])),
    'commands/twin.ts': "export default { commands: 'twin', callback: (): string => 'ts' }",
    'commands/mes thèmes/a/b/é.mjs': "export default { commands: 'deep', callback: () => 'esm' }",
    'commands/old/add.js':
      "module.exports = { commands: ['add'], permissions: [], requiredRoles: [], maxArgs: null, callback: (message, arguments, text) => { message.reply('' + (+arguments[0] + +arguments[1])) } }",
  });
  await converse(bot, ['!twin', 'ts'], ['!deep', 'esm'], ['!add 1 2', '3']);
  assert.deepEqual(
    [...bot.client.commands.values()].map(({ category }) => category),
    ['mes thèmes', 'old', ''],
  );
  assert.match(bot.logs.join(), /twin\.js\n.*twin\.ts is beside it/);
});

test('copes with empty folders and links that loop, and no link dodges a guard', needsLinks(), async (t) => {
  const root = tempFolder(t, {
    'commands/staff/_defaults.js': "module.exports = { permissions: 'BanMembers' }",
    'commands/staff/deep/ban.js': commandFile('ban'),
  });
  mkdirSync(join(root, 'commands/empty'));
  link(join(root, 'commands'), join(root, 'commands/staff/loop'));
  link(root, join(root, 'commands/up'));
  link(join(root, 'commands/staff/deep'), join(root, 'commands/a-shortcut'));
  link(join(root, 'nowhere'), join(root, 'commands/broken'));
  link(tempFolder(t, { 'far.js': commandFile('far') }), join(root, 'commands/outside'));
  const bot = await testBot({ root });
  await converse(bot, ['!ban', DENIED], ['!ban', 'ok', { as: 'mod' }], ['!far', 'ok']);
  assert.equal((await load(t, {})).client.commands.size, 0);
});

test('every broken file is reported at once, with its fix and no stack trace', async (t) => {
  const files = {
    'node.js': [
      commandFile('node', "permissions: 'BAN_MEMBER'"),
      /Unknown permission node "BAN_MEMBER"\. Did you mean "BanMembers"\?/,
    ],
    'one.js': [commandFile('twin', 'minArgs: -1'), /minArgs/],
    'two.js': [commandFile('TWIN'), /"twin" is already used by commands\/one\.js/],
    'syntax.ts': ['\n\nexport default { commands: }', /Syntax error at commands\/syntax\.ts:3/],
    'sloppy.js': ['\nmodule.exports = { commands: }', /sloppy\.js:2/],
    'throws.ts': ['\nmissing();\nexport default {}', /At commands\/throws\.ts:2: missing is not defined/],
    'await.ts': ['await 1;\nexport default {}', /async function/],
    'helper.ts': ['export const helper = 1', /no default export[\s\S]*start its name with _/],
    'package.js': ["require('no-such-package')", /"no-such-package", which is not installed/],
    'path.js': ["require('./nowhere')", /"\.\/nowhere", which does not exist/],
    'comma.ts': ["export default {\n commands: 'a'\n callback() {} }", /comma\.ts:3.*comma missing/],
    'curly.ts': ['export default { commands: “a” }', /curly\.ts:1.*straight quotes/],
    'import.ts': ['export default defineCommand({})', /import \{ defineCommand \} from '#command-base'/],
    'hash.ts': ["import { defineCommand } from 'command-base';\ndefineCommand()", /from '#command-base'/],
    'notepad.ts.txt': ['', /Warning.*End its name in \.ts/],
    'prefixed.js': [
      commandFile('!a', 'prompt: true'),
      /"prompt" is ignored here.*inside an argument[\s\S]*include a prefix/,
    ],
    'both.js': [
      commandFile('both', "permissions: 'x', slash: true, description: 'x'.repeat(101)"),
      /permission node[\s\S]*101 characters/,
    ],
    'embed.js': [
      `new (require(${JSON.stringify(require.resolve('discord.js'))}).EmbedBuilder)().setTitle('')`,
      /embed\.js:1: Invalid string length/,
    ],
    'list.js': ['module.exports = [1]', /must be an object/],
  };
  const root = tempFolder(
    t,
    Object.fromEntries(Object.entries(files).map(([name, [text]]) => [`commands/${name}`, text])),
  );
  const { message } = await testBot({ root }).catch((error) => error);
  for (const [name, [, pattern]] of Object.entries(files)) {
    assert.match(message.split('\n\n').find((part) => part.startsWith(`commands/${name}\n`)) ?? `no ${name}`, pattern);
  }
  assert.doesNotMatch(message, /^\s+at /m);
});

test('a mistake in the options is an error that names the fix', async () => {
  const argument = (options) => ({ args: { n: options } });
  const cases = [
    [{ permission: 'BanMembers' }, /Did you mean "permissions"/],
    [{ requiredPermissions: 'x' }, /Use "permissions"/],
    [{ roles: 'x' }, /"requiredRoles"/],
    [{ clientPermissions: 'x' }, /"botPermissions"/],
    [{ devOnly: true }, /"ownerOnly"/],
    [{ nsfw: true }, /"check"/],
    [{ GuildOnly: true }, /"guildOnly"/],
    ...['permissions', 'requiredRoles', 'check', 'ownerOnly', 'cooldown'].map((key) => [
      { [key]: undefined },
      new RegExp(`"${key}" is undefined`),
    ]),
    [{ permissions: [undefined] }, /permission node/],
    [{ permissions: 0n }, /permission node/],
    [{ permissions: null }, /permission node/],
    [{ requiredRoles: 1e17 }, /quotes/],
    [{ requiredRoles: '' }, /not empty/],
    [{ requiredChannel: [] }, /empty list/],
    [{ ownerOnly: 'yes' }, /true or false/],
    [{ cooldown: '5s' }, /seconds/],
    [{ cooldown: { uses: 2 } }, /needs its "seconds"/],
    [{ cooldown: { seconds: 1, per: 'usr' } }, /"user"/],
    [{ lock: 'server' }, /user, channel, guild/],
    [{ commands: 'two words' }, /no spaces/],
    [{ commands: undefined }, /no name/],
    [{ callback: undefined }, /does nothing/],
    [{ minArgs: 2, maxArgs: 1 }, /more than/],
    [{ args: {}, maxArgs: 0 }, /Remove "minArgs"/],
    [{ args: ['string'] }, /must be an object/],
    [{ flags: '--x' }, /"args" function/],
    [{ slash: 'only', trigger: /a/ }, /chat form/],
    [argument('numbr'), /Argument "n": Unknown type "numbr"\. Did you mean "number"/],
    [{ args: { n: 'number', prompt: true } }, /inside an argument/],
    [argument({ check() {} }), /"check" on the command/],
    [argument({ match: 'flag', autocomplete() {} }), /Remove "autocomplete"/],
    [argument(undefined), /Unknown type/],
    [argument({ match: 'rset' }), /"rest"/],
    [argument({ optinal: true }), /"optional"/],
    [argument([]), /choices/],
    [argument(['a', 'A']), /two of the choices/],
    [argument({ flag: '--n' }), /need match/],
    [argument({ limit: 2 }), /range/],
    [argument({ match: 'none' }), /reads nothing/],
    [argument({ match: 'flag', type: 'integer' }), /only there or not/],
    [argument({ prompt: { retrys: 1 } }), /"retries"|"retry"/],
    [argument({ prompt: { timeout: 5000 } }), /go in "time"/],
    [argument({ prompt: { time: 2 ** 31 } }), /24 days/],
    [{ args: { a: { match: 'flag', flag: '-x' }, b: { match: 'flag', flag: '-X' } } }, /already has the flag/],
    [{ subcommands: [{ commands: 'a', callback() {}, permision: 'x' }] }, /Subcommand "a": Unknown key/],
    [
      {
        subcommands: [
          { commands: 'a', callback() {} },
          { commands: 'A', callback() {} },
        ],
      },
      /another subcommand/,
    ],
  ];
  for (const [options, pattern] of cases) await assert.rejects(botWith({ x: options }), pattern, String(pattern));
});

test('any other unknown key is a warning', async () => {
  const bot = await botWith({ x: { category: 'fun', args: { n: { example: 1, prompt: { colorful: true } } } } });
  assert.equal(bot.logs.join().match(/Warning:.*is ignored/g).length, 3);
  await converse(bot, ['!x a', { n: 'a' }]);
});

test('folders add guards up, and for the rest the nearest wins', async (t) => {
  const bot = await load(t, {
    'commands/_defaults.js':
      "module.exports = { check: (m) => m.author.username !== 'admin' || 'Blocked.', permissionError: 'far', argumentDefaults: { prompt: { start: 'far?', cancel: 'far bye' } } }",
    'commands/A/_defaults.js':
      "module.exports = { permissions: 'BanMembers', permissionError: 'near', argumentDefaults: { prompt: { start: 'near?' } } }",
    'commands/A/B/ban.js': commandFile(
      'ban',
      'permissions: [], check: () => true, guildOnly: false, args: { a: { prompt: true } }',
    ),
    'commands/AB/free.js': commandFile('free'),
  });
  await converse(
    bot,
    ['!ban', 'near'],
    ['!ban', 'Blocked.', { as: 'admin' }],
    ['!ban', 'near?', { as: 'mod' }],
    ['cancel', 'far bye', { as: 'mod' }],
    ['!free', 'ok'],
  );
});

test('a broken or misnamed _defaults file never leaves its folder open', async (t) => {
  const good = "module.exports = { permissions: 'BanMembers' }";
  for (const [name, text] of [
    ['_defaults.js', "module.exports = { permission: 'BanMembers' }"],
    ['_defaults.ts', 'export default {'],
    ['_defaults.ts', "const forgotten = { permissions: 'BanMembers' }"],
    ['_defaults.ts', 'export const defaults = {}'],
    ['_defaults.js', 'module.exports = { staff: {} }'],
    ['_default.js', good],
    ['_defaults.js.js', good],
    ['_defaults', good],
    ['.defaults.js', good],
    ['_defaults.js', 'module.exports = Promise.resolve({})'],
    ['_Defaults.js', good],
    ['_defualts.js', good],
    ['_defaults.ts.txt', good],
  ]) {
    await assert.rejects(
      load(t, { [`commands/staff/${name}`]: text, 'commands/staff/ban.js': commandFile('ban') }),
      new RegExp(`staff/${name}`),
    );
  }
});

test('two _defaults files of one name are an error', (t) =>
  assert.rejects(
    load(t, {
      'commands/_defaults.ts': 'export default {}',
      'commands/_defaults.js': 'module.exports = { ownerOnly: true }',
    }),
    /Keep one/,
  ));

test('reload picks up files and their helpers, and keeps the last good version', async (t) => {
  const root = tempFolder(t, {
    'lib/word.js': "module.exports = 'one'",
    'commands/a.js': commandFile('a', "slash: true, callback: () => require('../lib/word')"),
    'commands/rare.js': commandFile('rare', 'cooldown: 60'),
  });
  const bot = await testBot({ root });
  const requests = requestsOf(bot);
  const reload = async (files) => {
    write(root, files);
    const worked = bot.client.reload();
    await bot.settle();
    return worked;
  };
  await converse(bot, ['!a', 'one'], ['!rare', 'ok']);
  assert.ok(await reload({ 'lib/word.js': "module.exports = 'two'", 'commands/new/b.js': commandFile('b') }));
  await converse(bot, ['!a', 'two'], ['!b', 'ok'], ['!rare', /wait/]);

  assert.ok(!(await reload({ 'commands/new/_defaults.js': 'module.exports = {' })));
  assert.match(bot.logs.join(), /_defaults\.js[\s\S]*last good version/);
  await converse(bot, ['!b', 'ok']);
  assert.ok(!requests.some((line) => line.endsWith('/commands')));

  rmSync(join(root, 'commands/a.js'));
  renameSync(join(root, 'commands/rare.js'), join(root, 'commands/new/rare.js'));
  assert.ok(await reload({ 'commands/new/_defaults.js': 'module.exports = { ownerOnly: true }' }));
  await converse(bot, ['!a', ''], ['!rare', /owner/]);
  assert.deepEqual([bot.discord.commands.get('global'), bot.client.listenerCount('messageCreate')], [[], 1]);
});

test('event files get the event and the bot, and harm no other', async (t) => {
  const event = (callback, more = '') => `module.exports = { event: 'messageCreate', callback: ${callback}, ${more} }`;
  const bot = await load(t, {
    'src/events/a.js': event("() => { throw new Error('at once') }"),
    'src/events/b.js': event("async () => { throw new Error('later') }"),
    'src/events/c.js': event('(message, bot) => message.reply(String(bot === message.client))', 'once: true'),
    'commands/hi.js': commandFile('hi'),
  });
  await converse(bot, ['hello', 'true']);
  assert.ok(bot.client.reload());
  await converse(bot, ['!hi', 'ok']);
  assert.match(bot.logs.join(), /events\/a\.js failed[\s\S]*events\/b\.js failed/);
  await assert.rejects(
    load(t, {
      'src/events/a.js': event('() => {}', "event: 'guildCreat'"),
      'src/events/b.js': "module.exports = { event: 'ready' }",
    }),
    /"guildCreate"[\s\S]*callback[\s\S]*clientReady/,
  );
});
