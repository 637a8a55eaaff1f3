// What the playground shows of the bot's log: its repeats, and its stack traces.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { shortenStacks } from '../playground/simulation/stack-traces';
import { projectCopy, STARTER } from './support/folders';
import { launch } from './support/processes';

async function piped(t, files, input) {
  const run = launch(t, projectCopy(t, files), { input });
  assert.equal(await run.exited, 0, run.output);
  return run.output.replaceAll('\\', '/');
}

test('a wait shows each line once and counts its repeats, and loses no other line', async (t) => {
  const file = `module.exports = { commands: 'go', callback({ client, channel }, args, text, bot) {
    let [hours, minutes] = [0, 0];
    setInterval(() => console.log('tick'), 60000);
    setInterval(() => bot.log('tock'), 120000);
    setInterval(() => client.user.setActivity(++minutes % 2 ? 'odd' : 'even'), 60000);
    setInterval(() => { console.log('hour', hours += 10); return channel.send('Bong') }, 36000000);
    console.log('twice');
    console.log('twice');
    return 'ok';
  } }`;
  const output = await piped(t, { 'commands/go.js': file }, '!go\n:wait 1d\n:wait 2m\n');
  const [start, day, minutes] = output.split(/^alice #general> .*\n/m).slice(1);
  const [odd, even] = ['odd', 'even'].map((name) => `set its status: online, Playing ${name}`);
  assert.equal(start, 'twice\ntwice\nFolderbot: ok\n');
  assert.deepEqual(day.trim().split('\n').sort(), [
    '* 1,439 more times: tick',
    '* 1d passed',
    `* 719 more times: ${even}`,
    `* 719 more times: ${odd}`,
    '* 719 more times: tock',
    `* Folderbot ${even}`,
    `* Folderbot ${odd}`,
    'Folderbot: Bong',
    'Folderbot: Bong',
    'hour 10',
    'hour 20',
    'tick',
    'tock',
  ]);
  assert.match(minutes, /^tick\n.*^\* Once more: tick\n/ms);
});

test("a stack trace keeps the author's own lines, however the error came out", async (t) => {
  const file = `const read = (thing) => thing.a.b;
const ways = {
  thrown: () => [{}].map(read),
  timer: () => void setTimeout(() => read({})),
  caught: async (message) => { try { await message.reply(' ') } catch (error) { console.error(error) } },
  returned: (message) => message.channel.send(' '),
  deep: () => require('deep')(20),
};
module.exports = { commands: 'fail', callback: (message, [way]) => ways[way](message) };`;
  const deep = 'module.exports = function dive(left) { if (left) dive(left - 1); else throw new Error("Deep") }';
  const files = { 'commands/fail.js': file, 'commands/node_modules/deep/index.js': deep };
  const ways = [
    ['thrown', /^(commands\/fail\.js:[139] ?){3}$/],
    ['timer', /^commands\/fail\.js:1 commands\/fail\.js:4$/],
    ['caught', /^commands\/fail\.js:5$/],
    ['returned', /^(\w:)?[^:]*TextBasedChannel\.js:\d+$/],
    ['deep', /^commands\/fail\.js:7 commands\/fail\.js:9$/],
  ];
  const screen = await piped(t, files, ways.map(([way]) => `!fail ${way}\n`).join(''));
  // Errors and answers come through two pipes, so their order says nothing.
  const stacks = screen
    .match(/(^ +at .*\n)+/gm)
    .map((stack) =>
      [...stack.matchAll(/^ +at (?:.*?\()?(.*?)(?::\d+)?\)?(?: \{)?$/gm)].map(([, place]) => place).join(' '),
    );
  const counts = ways.map(([, expected]) => stacks.filter((places) => expected.test(places)).length);
  assert.deepEqual([counts, stacks.length], [ways.map(() => 1), ways.length], screen);
});

test("a throw in the author's logIn shows their frames alone, also after it has waited for a timer", async (t) => {
  const bootstrap = readFileSync(join(STARTER, 'src/index.ts'), 'utf8');
  const throwing = "function open() { throw new Error('My database is down.'); } open();";
  const waiting = `await new Promise((done) => setTimeout(done, 300)); ${throwing}`;
  for (const body of [throwing, waiting]) {
    const files = { 'src/index.ts': bootstrap.replace('await bot.login(token);', body) };
    const run = launch(t, projectCopy(t, files), { script: 'playground', input: '' });
    assert.equal(await run.exited, 1);
    const frames = run.output.replaceAll('\\', '/').match(/(?<=^ +at ).*?(?=:\d)/gm);
    assert.deepEqual(frames, ['open (src/index.ts', 'Object.logIn (src/index.ts']);
  }
});

test('only frames are taken out of a text', () => {
  const root = join(__dirname, 'a bot (old)');
  const at = (path) => `    at run (${join(root, path)}:1:2)`;
  const [own, handler] = [at('commands/a.ts'), at('folderbot/handler/b.ts')];
  const text = [
    'Meet',
    '  at noon',
    'Error: a',
    own,
    own,
    `${handler} {`,
    '  code: 1',
    '}',
    'Caused by b',
    handler,
    handler,
  ];
  assert.deepEqual(shortenStacks(text.join('\n'), root).replaceAll('\\', '/').split('\n'), [
    'Meet',
    '  at noon',
    'Error: a',
    '    at run (commands/a.ts:1:2) {',
    '  code: 1',
    '}',
    'Caused by b',
    '    at run (folderbot/handler/b.ts:1:2)',
  ]);
});
