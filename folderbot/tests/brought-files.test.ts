// Files that come from elsewhere, or from another editor: they run, or the message's advice makes them run.
import { spawnSync } from 'node:child_process';
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { Report } from '../handler/basics/report';
import { loadFiles } from '../handler/loading/load-file';
import { assert, converse, until } from './support/bots';
import { commandFile, projectCopy, tempFolder, write } from './support/folders';
import { cleanEnvironment, typeErrors } from './support/processes';

const load = (t, files) => testBot({ root: tempFolder(t, files) });
const refusal = (t, files) =>
  load(t, files).then(
    () => 'It loaded.',
    ({ message }) => message,
  );
const readJson = (folder, name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));

function play(folder, input = '') {
  const options = { cwd: folder, input, encoding: 'utf8', env: cleanEnvironment() };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['.', 'playground'], options);
  return { status, output: stdout + stderr };
}

test('named exports count as the options, in every kind of file', (t) => {
  for (const name of ['a.ts', 'b.js', 'c.mjs']) {
    const root = tempFolder(t, { [`commands/${name}`]: "export const data = 'd'; export async function execute() {}" });
    const [{ options }] = loadFiles([join(root, 'commands', name)], root, new Report(), '');
    assert.deepEqual(Object.keys(options), ['data', 'execute']);
  }
});

test('a function, or a list of events, is named as the mistake', async (t) => {
  for (const folder of ['commands', 'src/events', 'src/jobs']) {
    for (const start of ['module.exports =', 'export default']) {
      assert.match(await refusal(t, { [`${folder}/a.js`]: `${start} (client) => {}` }), /exports a function.*define/);
    }
  }
  const list = "module.exports = { event: ['messageCreate'], callback() {} }";
  assert.match(await refusal(t, { 'src/events/a.js': list }), /"event" must be one event's name/);
});

test('a file among another kind is told where it belongs', async (t) => {
  for (const [path, options, advice] of [
    ['commands/a.js', "event: 'guildCreate', callback() {}", 'listener. Move it to src/events/'],
    ['commands/events/a.js', "name: 'guildMemberAdd', execute() {}", 'listener. Move it to src/events/'],
    ['commands/a.js', "every: '1m', callback() {}", 'job. Move it to src/jobs/'],
    ['src/events/a.js', "at: '09:00', callback() {}", 'job. Move it to src/jobs/'],
    ['src/events/a.js', "commands: 'a', callback() {}", 'command. Move it to commands/'],
    ['src/events/a.js', 'data: {}, execute() {}', 'command. Move it to commands/'],
    ['src/jobs/a.js', "name: 'ready', execute() {}", 'listener. Move it to src/events/'],
  ])
    assert.equal(await refusal(t, { [path]: `module.exports = { ${options} }` }), `${path}\n  This is a ${advice}.`);
  assert.doesNotMatch(
    await refusal(t, { 'commands/a.js': "module.exports = { name: 'warn', execute() {} }" }),
    /listener/,
  );
  await converse(await load(t, { 'commands/a.js': commandFile('a', "event: 'party'") }), ['!a', 'ok']);
});

test('a folder or a file where the bot does not look is a warning, unless it is a helper', async (t) => {
  const bot = await load(t, {
    'events/a.js': '',
    'event/a.js': '',
    'jobs/a.js': '',
    'src/commands/fun/a.js': '',
    'src/listeners/a.js': '',
    'hello.ts':
      "import { defineCommand } from '#command-base';\n\nexport default defineCommand({\n  commands: 'hello',",
    'src/tick.js': "module.exports = { every: '1m' }",
    'tasks/list.js': '',
    'commands/todo.js': `require('../tasks/list');\n${commandFile('todo')}`,
    '_cmds/a.js': '',
    'comments/a.js': '',
    'other.config.js': 'module.exports = { commands: [] }',
  });
  const found = [...bot.logs.join().matchAll(/(\S+)\n {2}Warning: .* Use (\S+),/g)].map(
    ([, file, home]) => `${file} ${home}`,
  );
  assert.deepEqual(found.sort(), [
    'event src/events/',
    'hello.ts commands/',
    'jobs src/jobs/',
    'src/commands commands/',
    'src/listeners src/events/',
    'src/tick.js src/jobs/',
  ]);
});

test('an ending in capitals is a warning', async (t) => {
  const bot = await load(t, { 'commands/Hello.TS': '', 'commands/b.Js': '', 'src/events/c.TS.TXT': '' });
  assert.equal(bot.logs.join().match(/in \.ts or \.js, in small letters/g).length, 3);
  assert.match(await refusal(t, { 'commands/_defaults.TS': '' }), /Did you mean _defaults\.ts/);
});

test('a file or a helper in another encoding is refused, with its line', async (t) => {
  const text = `// Modéré\n${commandFile('a', "requiredRoles: 'Modérateur'")}`;
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const [bytes, expected] of [
    [utf16(`\ufeff${text}`), '1: It is saved as UTF-16'],
    [utf16(`\ufeff${text}`).swap16(), '1: It is saved as UTF-16'],
    [utf16(commandFile('a')), '1: It is saved as UTF-16'],
    [utf16(commandFile('a')).swap16(), '1: It is saved as UTF-16'],
    [Buffer.from(text, 'latin1'), '2: It is saved in an old encoding'],
  ]) {
    for (const name of ['a.ts', 'a.js', '_b.cjs', '_b.mjs', '_b.json']) {
      if (name.endsWith('.json') && expected.startsWith('2')) continue;
      const message = await refusal(t, {
        'commands/z.js': name[0] === '_' ? `require('./${name}')` : commandFile('z'),
        [`commands/${name}`]: bytes,
      });
      assert.ok(message.endsWith(`At commands/${name}:${expected}. Save the file as UTF-8.`), message);
    }
  }
  const bot = await load(t, {
    'commands/comment.js': Buffer.from(`// Modéré\n${commandFile('comment')}`, 'latin1'),
    'commands/mark.ts': `\ufeff${commandFile('mark', "callback: () => 'é \ufffd'")}`,
  });
  await converse(bot, ['!comment', 'ok'], ['!mark', 'é \ufffd']);
});

test('a package that cannot be imported at the top loads the way that the message says', async (t) => {
  const packageOf = (name, exports, code) => ({
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, type: 'module', exports }),
    [`node_modules/${name}/index.js`]: `${code}; export const word = 'modern'`,
  });
  const packages = {
    ...packageOf('only', { import: './index.js' }, ''),
    ...packageOf('@scope/only', { '.': { import: './index.js' } }, ''),
    ...packageOf('waits', './index.js', 'await 0'),
    ...packageOf('@scope/waits', './index.js', 'await 0'),
  };
  for (const name of ['only', '@scope/only', 'waits', '@scope/waits']) {
    const top = `import { word } from '${name}';\nexport default { commands: 'a', callback: () => word }`;
    const message = await refusal(t, { ...packages, 'commands/a.ts': top });
    const [advice] = message.match(/await import\('.*'\)/) ?? assert.fail(message);
    assert.equal(advice, `await import('${name}')`);
    const inside = `export default { commands: 'a', callback: async () => (${advice}).word }`;
    const bot = await load(t, { ...packages, 'commands/a.ts': inside });
    const said = [];
    bot.discord.on('activity', ({ post }) => said.push(post?.content));
    bot.type('!a', {});
    await until(() => said.includes('modern'));
  }
});

test("the tutorial's aliases work once the advice is followed", (t) => {
  const aliases = ['@root/words', '@util/words', '@features/words', '@mine/words'];
  const folder = projectCopy(t);
  renameSync(join(folder, 'tsconfig.json'), join(folder, 'base.json'));
  const setPaths = (paths) =>
    write(folder, { 'tsconfig.json': `{ "extends": "./base.json", "compilerOptions": { "paths": { ${paths} } } }` });
  setPaths('');
  for (const [index, alias] of aliases.entries()) {
    write(folder, {
      [`${alias.slice(1).replace('root/', '')}.js`]: `module.exports = 'word ${index}'`,
      [`commands/c${index}.js`]: `const word = require('${alias}');\n${commandFile(`c${index}`, 'callback: () => word')}`,
    });
  }
  const { status, output } = play(folder);
  assert.deepEqual([status, output.match(/npm/g).length], [1, 1], output);
  setPaths(output.match(/"@\w+\/\*": \[.*?\]/g));
  assert.match(play(folder, '!c0\n!c1\n!c2\n!c3\n').output, /word 0[\s\S]*word 1[\s\S]*word 2[\s\S]*word 3/);
  assert.equal(typeErrors(folder), '');
});

test('"type": "module" is refused, with the fix', (t) => {
  const folder = projectCopy(t);
  write(folder, { 'package.json': JSON.stringify({ ...readJson(folder, 'package.json'), type: 'module' }) });
  const { status, output } = play(folder);
  assert.equal(status, 1);
  assert.match(output, /^package\.json\n {2}Remove "type": "module"/);
});

test('a start before npm install says to run it', (t) => {
  const { status, output } = play(projectCopy(t, {}, tempFolder(t)));
  assert.equal(status, 1);
  assert.match(output, /^.*run: npm install\n$/);
});
