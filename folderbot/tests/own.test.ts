// The clone is the author's: what they add to it, and what they are told of their mistakes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { asShipped } from './shipped.cjs';
import { assert, botWith, converse } from './support/bots';
import { commandFile, projectCopy, ROOT, STARTER, write } from './support/folders';
import { launch, typeErrors } from './support/processes';

const typed = (options) =>
  `import { defineCommand } from '#command-base';\nexport default defineCommand({ callback: () => 'ran', ${options} });`;

test('a guard key is one row in command-base.ts', async (t) => {
  const row =
    "nameAtLeast: (length: number, message) => message.author.username.length >= length || 'Too short.', shutTight: () => false,";
  const folder = projectCopy(t, {
    'commands/command-base.ts': readFileSync(join(STARTER, 'commands/command-base.ts'), 'utf8').replace(
      'export const guards = {',
      `$&${row}`,
    ),
    'commands/a/_defaults.ts':
      "import { defineDefaults } from '#command-base';\nexport default defineDefaults({ nameAtLeast: 4 });",
    'commands/a/loose.ts': typed("commands: 'loose', nameAtLeast: 1, shutTight: false"),
    'commands/shut.ts': typed("commands: 'shut', shutTight: true"),
    'commands/top.ts': typed("commands: 'top', subcommands: [{ commands: 'in', shutTight: true, callback: () => 1 }]"),
  });
  assert.equal(typeErrors(folder), '');
  const run = launch(t, folder, { input: '!loose\n!shut\n:as bob\n!loose\n' });
  await run.exited;
  assert.match(run.output, /: ran\n.*\n.*cannot use this command[\s\S]*Too short\./);
  assert.doesNotMatch(run.output, /Warning/);

  write(folder, {
    'commands/b.ts': typed("commands: 'b', nameAtLeast: 'four'"),
    'commands/c.js': commandFile('c', 'nameAtLaest: 4, shutTight: undefined'),
  });
  assert.match(typeErrors(folder), /b\.ts.*'string' is not assignable to type 'number'/);
  const broken = launch(t, folder, { input: '\n' });
  assert.equal(await broken.exited, 1);
  assert.match(broken.output, /Did you mean "nameAtLeast"[\s\S]*"shutTight" is undefined/);
});

test('the starter of 0.2, which bots keep, type-checks and runs', async (t) => {
  const kept = join(__dirname, 'fixtures', 'starter-0.2');
  const paths = readdirSync(kept, { recursive: true }).filter((path) => /\.[jt]s$/.test(path));
  const folder = projectCopy(t, {
    ...Object.fromEntries(paths.map((path) => [path, readFileSync(join(kept, path))])),
    'commands/open.ts': typed("commands: 'open', permissions: ''"),
    'commands/own.ts': typed("commands: 'own', ownerOnly: true"),
  });
  assert.equal(typeErrors(folder), '');
  const run = launch(t, folder, { input: '!open\n!own\n:as owner\n!own\n' });
  await run.exited;
  assert.match(run.output, /: ran\n.*Only the bot's owner.*: ran\n/s);
});

const OWN_TEST = 'tests/example.test.ts';

test(
  "the bot's own test fails for each check that is broken, and for no rewording",
  asShipped([OWN_TEST]),
  async (t) => {
    const source = readFileSync(join(STARTER, 'commands/command-base.ts'), 'utf8');
    const folder = projectCopy(t, {
      [OWN_TEST]: readFileSync(join(ROOT, OWN_TEST)),
      'config.json': '{ "prefix": "?" }',
      'src/messages.ts':
        "export const messages = { permissions: '', ownerOnly: 'No.', role: () => 'No.', syntax: () => 'No.' };",
    });
    // Each of these is noticed by a test of its own, so one run can try several.
    const failures = async (...pieces) => {
      write(folder, {
        'commands/command-base.ts': pieces.reduce((text, piece) => text.replace(piece, 'false && $&'), source),
      });
      const run = launch(t, folder, { script: 'test-mine' });
      await run.exited;
      return run.output.match(/^ℹ fail (\d+)/m)[1];
    };
    assert.equal(await failures(), '0');
    const checks = ['!hasPermission(', '!hasRole(', '!(await ownerIds', '!message.member', 'call.wordCount <'];
    assert.equal(await failures(...checks), '6');
    assert.equal(await failures('call.wordCount >', /(?<=guard\(.*\s+if \()refusal/), '3');
  },
);

test('a slip in command-base.ts is named by its line, in short', async (t) => {
  const folder = projectCopy(t, {
    'commands/command-base.ts': 'export const guards = {\n  a: () => true\n  b: 1,\n};',
  });
  const run = launch(t, folder, { input: '\n' });
  assert.equal(await run.exited, 1);
  assert.match(run.output, /^Syntax error at commands.command-base\.ts:3: .*comma missing.*\n$/);
});

test('an unknown key says where to add it, or what it is called here', async () => {
  await assert.rejects(botWith({ a: { fullMoonOnly: true } }), /would guard nothing.*\n.*commands\/command-base\.ts/);
  const bot = await botWith({
    a: { zebra: 1, aliases: ['b'], usage: '<c>', args: { n: { required: false, choices: ['a'], minValue: 1 } } },
  });
  for (const pattern of [
    /"zebra".*\n.*command-base\.ts/,
    /"aliases".*"commands"/,
    /"usage".*"expectedArgs"/,
    /"required".*optional: true/,
    /"choices".*as its type/,
    /"minValue".*range/,
  ])
    assert.match(bot.logs.join(), pattern);
});

test('check gets the command, by its full name', async () => {
  const check = (_message, _bot, { name }) => name !== 'top slots' || 'Switched off.';
  const child = (commands) => ({ commands, callback: () => 'ran' });
  const bot = await botWith({ top: { check, subcommands: [child(['slots', 'spin']), child('dice')] } });
  await converse(bot, ['!top spin', 'Switched off.'], ['!top dice', 'ran']);
});

test('in the playground, a slip in a callback is named with its file', async (t) => {
  const BUTTON = "require('#command-base').button('a', 'b')";
  const slips = {
    list: ["() => ['a', 'b']", /list\.js: the callback returned \[ 'a', 'b' \]/],
    key: ["() => ({ text: 'a' })", /key\.js: the callback returned \{ text: 'a' \}/],
    embed: ["() => ({ content: 'a', embed: {} })", /embed\.js: .*"embed", which is ignored\. Did you mean "embeds"/],
    row: [`() => ({ content: 'a', components: ${BUTTON} })`, /row\.js: .*no list\. Write components: rows\(/],
    bare: [`() => ${BUTTON}`, /bare\.js: .*by itself\. Return \{ components: rows/],
    returned: [
      "() => 'You have ' + Promise.resolve(1)",
      /returned\.js: a message says \[object Promise\]\.\s+Put await/,
    ],
    sent: [
      '(m) => m.channel.send({ embeds: [{ title: String(Promise.resolve(1)) }] })',
      /sent\.js: a message says \[object Promise\]/,
    ],
    loose: ["(m) => { m.channel.send('') }", /loose\.js.*nothing awaited/],
  };
  const fine = [
    "(m) => m.reply('a')",
    "(m) => m.react('👍')",
    '() => setTimeout(() => {})',
    "(m) => Promise.all([m.reply('a')])",
    '() => false',
    '() => 5',
    "() => ({ content: 'a', components: undefined, tts: false })",
    "() => new (require('discord.js').EmbedBuilder)().setTitle('a')",
  ];
  const entries = [
    ...Object.entries(slips).map(([name, [code]]) => [name, code]),
    ...fine.map((code, i) => [`fine${i}`, code]),
  ];
  const folder = projectCopy(
    t,
    Object.fromEntries(entries.map(([name, code]) => [`commands/${name}.js`, commandFile(name, `callback: ${code}`)])),
  );
  const run = launch(t, folder, { input: entries.map(([name]) => `!${name}\n`).join('') });
  await run.exited;
  for (const [, pattern] of Object.values(slips)) assert.match(run.output.replaceAll('\n  ', ' '), pattern);
  assert.doesNotMatch(run.output, /fine\d\.js/);
});
