// The `commandFinished` event: once for each use of a command, and never in its way.
import { test } from 'node:test';
import { testBot } from '#testing';
import { button, cancel, continueWith, menu, rows } from '../helpers';
import { assert, botWith, burst, DENIED, SORRY } from './support/bots';
import { commandFile, tempFolder } from './support/folders';

/** A bot with these commands. `heard()` gives each use since it was last asked, as `name|person|text|outcome|reason`. */
async function start(table) {
  const bot = await botWith(table);
  const uses = [];
  bot.client.on('commandFinished', ({ command, message, text, outcome, reason }) => {
    const why = reason instanceof Error ? `Error ${reason.message}` : reason;
    uses.push([command.name, message.author.username, text, outcome, ...(why === undefined ? [] : [why])].join('|'));
  });
  const heard = () => uses.splice(0);
  /** The one use that this brings is a refusal, whose reason is what the person was told. */
  async function refused(answering, use) {
    const answer = (await answering).replace(/^\(only you can see this\) /, '');
    assert.ok(answer && !answer.startsWith('='), answer);
    assert.deepEqual(heard(), [`${use}|refused|${answer}`]);
  }
  return { bot, heard, refused };
}

const bob = { as: 'bob' };

test('each way to a command counts once', async () => {
  const { bot, heard } = await start({
    echo: { slash: true, clickable: true, editable: true },
    panel: {
      callback: () => ({ components: rows(button('Go', 'echo', { input: 'a' }), menu('Pick', 'echo', ['b'])) }),
    },
    quote: { contextMenu: 'Quote', args: { of: 'message' } },
    role: { subcommands: [{ commands: ['add', 'give'], slash: true, callback: () => 'given' }] },
  });
  await bot.say('!ECHO  one two ');
  await bot.edit('!echo three');
  await bot.say('/echo input:four', bob);
  await bot.say('!panel');
  await bot.click('Go', bob);
  await bot.choose('b', bob);
  const target = [...bot.discord.posts.values()].at(-1);
  await bot.rightClick('Quote');
  await bot.say('!role give x');
  await bot.say('/role add');
  assert.deepEqual(heard(), [
    'echo|alice|one two|ran',
    'echo|alice|three|ran',
    'echo|bob|four|ran',
    'panel|alice||ran',
    'echo|bob|a|ran',
    'echo|bob|b|ran',
    `quote|alice|${target.id}|ran`,
    'role add|alice|x|ran',
    'role add|alice||ran',
  ]);
});

test('a refusal comes with its sentence', async () => {
  const { bot, refused } = await start({
    ban: { slash: true, permissions: 'BanMembers' },
    shy: { slash: true, check: () => 'Not you.' },
    pair: { minArgs: 2 },
    sum: { slash: true, args: { n: 'duration' } },
    quit: { args: () => cancel('Never mind.') },
    role: { subcommands: [{ commands: 'add', callback() {} }] },
  });
  await refused(bot.say('!ban'), 'ban|alice|');
  await refused(bot.say('/shy'), 'shy|alice|');
  await refused(bot.say('!pair a'), 'pair|alice|a');
  await refused(bot.say('!sum x'), 'sum|alice|x');
  await refused(bot.say('/sum n:x'), 'sum|alice|x');
  await refused(bot.say('!quit'), 'quit|alice|');
  await refused(bot.say('!role'), 'role|alice|');
});

test('a refusal that is not said in words still has a reason', async () => {
  const { bot, heard } = await start({
    nap: { cooldown: 60 },
    mute: { args: { n: { type: 'integer', otherwise: '' } } },
    card: { args: { n: { type: 'integer', otherwise: { embeds: [{ description: 'A number, please.' }] } } } },
  });
  await bot.say('!nap');
  const notice = await bot.say('!nap');
  assert.equal(await bot.say('!nap'), '');
  const [ran, told, silent] = heard();
  assert.deepEqual([ran, told], ['nap|alice||ran', `nap|alice||refused|${notice}`]);
  assert.match(silent, /^nap\|alice\|\|refused\|.*wait/i);

  assert.equal(await bot.say('!mute x'), '');
  await bot.say('!card x');
  assert.match(
    heard().join('\n'),
    /^mute\|alice\|x\|refused\|.*whole number.*\ncard\|alice\|x\|refused\|.*whole number.*$/,
  );
});

test('refusals that are too many to send all count', async () => {
  const { bot, heard } = await start({ ban: { permissions: 'BanMembers' } });
  assert.ok((await burst(bot, Array(6).fill('!ban'))).length < 6);
  assert.deepEqual(heard(), Array(6).fill(`ban|alice||refused|${DENIED}`));
});

test('a failure comes with its error', async () => {
  const bang = () => Promise.reject(new Error('bang'));
  const { bot, heard } = await start({
    boom: { slash: true, callback: bang },
    type: { args: { n: bang } },
    empty: { callback: () => ({ embeds: [{}] }) },
  });
  for (const line of ['!boom', '/boom', '!type x', '!empty']) assert.ok((await bot.say(line)).includes(SORRY), line);
  const uses = heard();
  assert.match(uses.pop(), /^empty\|alice\|\|failed\|Error /);
  assert.deepEqual(uses, [
    'boom|alice||failed|Error bang',
    'boom|alice||failed|Error bang',
    'type|alice|x|failed|Error bang',
  ]);
});

test('a prompt is one use, which ends when the prompt does', async () => {
  const { bot, heard, refused } = await start({
    ask: { lock: 'channel', args: { n: { type: 'integer', prompt: { retries: 0 } } } },
    ping: {},
  });
  await bot.say('!ask');
  assert.deepEqual(heard(), []);
  await refused(bot.say('!ask', bob), 'ask|bob|');
  await bot.say('5');
  assert.deepEqual(heard(), ['ask|alice||ran']);

  for (const end of [() => bot.say('cancel'), () => bot.say('x'), () => bot.wait('1m')]) {
    await bot.say('!ask');
    await refused(end(), 'ask|alice|');
  }
  await bot.say('!ask');
  await bot.say('!ping');
  assert.match(heard().join('\n'), /^ask\|alice\|\|refused\|\w.*\nping\|alice\|\|ran$/);
});

test('a trigger counts if it runs or fails, and not if it is refused', async () => {
  const { bot, heard } = await start({
    bug: { trigger: /bug (\w+)/, args: { id: 'integer' }, cooldown: 60 },
    staff: { trigger: (message) => message.content === 'staff', permissions: 'BanMembers' },
    boom: { trigger: /boom/, callback: () => Promise.reject(new Error('bang')) },
    onward: { trigger: /onward/, args: () => continueWith('staff') },
  });
  for (const line of ['bug x', 'a bug 4', 'bug 5', 'staff', 'boom', 'onward', 'hello', '!nothing']) await bot.say(line);
  assert.deepEqual(heard(), ['bug|alice|a bug 4|ran', 'boom|alice|boom|failed|Error bang', 'onward|alice|onward|ran']);
  await bot.say('!staff');
  assert.deepEqual(heard(), [`staff|alice||refused|${DENIED}`]);
});

test('a form counts when it is sent, or when it is refused', async () => {
  const { bot, heard, refused } = await start({
    apply: {
      slash: true,
      cooldown: 60,
      check: ({ author }) => author.username !== 'bob',
      args: { wait: { type: 'duration', form: true } },
    },
  });
  await refused(bot.say('/apply', bob), 'apply|bob|');
  await bot.say('/apply');
  assert.deepEqual(heard(), []);
  await bot.submit({ wait: 'x' });
  assert.match(heard().join('\n'), /^apply\|alice\|x\|refused\|.*wait[^|]*$/);
  await bot.say('/apply');
  await bot.submit({ wait: '1h' });
  assert.deepEqual(heard(), ['apply|alice|1h|ran']);
  await refused(bot.say('/apply'), 'apply|alice|');
});

test('each command of a continueWith counts, with its own text', async () => {
  const { bot, heard } = await start({
    go: { args: async (read) => continueWith(await read('string')) },
    open: {},
    shut: { permissions: 'BanMembers' },
  });
  for (const line of ['!go open a', '!go shut', '!go nowhere']) await bot.say(line);
  assert.deepEqual(heard(), [
    'go|alice|open a|ran',
    'open|alice|a|ran',
    'go|alice|shut|ran',
    `shut|alice||refused|${DENIED}`,
    'go|alice|nowhere|failed|Error continueWith found no chat command "nowhere".',
  ]);
});

test('asking the guards is no use of a command', async () => {
  const { bot, heard } = await start({
    shy: {
      slash: true,
      check: ({ author }) => author.username === 'bob',
      args: { word: { autocomplete: () => ['a'] } },
    },
    help: { callback: async (message, _a, _t, bot) => (await bot.commands.visibleTo(message, bot)).length },
  });
  assert.deepEqual(
    [(await bot.suggestions('/shy word:')).length, (await bot.suggestions('/shy word:', bob)).length],
    [0, 1],
  );
  assert.equal(await bot.say('!help'), '1');
  assert.deepEqual(heard(), ['help|alice||ran']);
});

const listener = (callback) => `module.exports = { event: 'commandFinished', callback: ${callback} }`;

test('a listener that throws or hangs holds up neither the command nor another listener', async (t) => {
  const root = tempFolder(t, {
    'commands/hi.js': commandFile('hi', "slash: true, lock: 'user'"),
    'src/events/a.js': listener("() => { throw 'sync' }"),
    'src/events/b.js': listener("async () => { throw 'async' }"),
    'src/events/c.js': listener('() => new Promise((go) => setTimeout(go, 3_600_000))'),
    'src/events/d.js': listener('({ outcome }, bot) => bot.log(outcome)'),
  });
  const bot = await testBot({ root });
  bot.client.on('commandFinished', () => assert.fail('direct'));
  for (const line of ['!hi', '/hi']) {
    assert.equal(await bot.say(line), 'ok');
    assert.deepEqual(
      bot.logs
        .splice(0)
        .map((entry) => entry.split('\n')[0])
        .sort(),
      ['A commandFinished listener failed.', 'ran', 'src/events/a.js failed.', 'src/events/b.js failed.'],
    );
  }
  assert.deepEqual(bot.rejections, []);
});

test('what a listener sends follows the answer, and is part of what the playground waits for', async (t) => {
  const root = tempFolder(t, {
    'commands/hi.js': commandFile('hi', 'slash: true'),
    'commands/eager.js': "module.exports = { commands: 'eager', slash: true, callback: (m) => void m.reply('ok') }",
    'commands/guide.js':
      "module.exports = { data: { name: 'guide', description: 'A' }, execute: (i) => i.reply('ok') }",
    'src/events/log.js': listener(`async ({ command, message }, bot) => {
      await bot.store.update('global', 'uses', (uses = 0) => uses + 1);
      await message.channel.send(message.author.username + ' used ' + command.name) }`),
  });
  const bot = await testBot({ root });
  for (const line of ['!hi', '/hi', '/eager', '/guide']) {
    assert.equal(await bot.say(line), `ok\nalice used ${line.slice(1)}`);
  }
  assert.deepEqual(
    [await bot.client.store.get('global', 'uses'), bot.logs, bot.rejections, bot.notes],
    [4, [], [], []],
  );
});
