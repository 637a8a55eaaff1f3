// The bot as a process, over a real WebSocket and HTTP on loopback.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { assert, botWith, converse, until } from './support/bots';
import { commandFile, projectCopy, write } from './support/folders';
import { launch, loopbackDiscord, TOKEN } from './support/processes';

async function fails(run, pattern) {
  assert.equal(await run.exited, 1, run.output);
  assert.match(run.output, pattern);
  assert.doesNotMatch(run.output, /^\s+at /m);
  assert.ok(!run.output.includes(TOKEN));
}

describe('as a process', { concurrency: 2 }, () => {
  test('npm start connects with the token in .env, and survives what commands leave behind', async (t) => {
    const server = await loopbackDiscord(t);
    const folder = projectCopy(
      t,
      {
        '.env': Object.entries(server.env)
          .map((pair) => pair.join('='))
          .join('\n'),
        'commands/messy.js': commandFile(
          'messy',
          "callback() { Promise.reject(new Error(process.env.DISCORD_TOKEN)); setTimeout(() => { throw new Error('timer') }); return Object.keys(require.cache).some((path) => path.includes('playground')) ? 'loaded' : 'ok' }",
        ),
      },
      { examples: true },
    );
    const run = launch(t, folder, { npm: true, env: { DISCORD_API_URL: server.env.DISCORD_API_URL } });
    await run.prints(/Folderbot is online, with \d+ command.*\nInvite.* https:\/\/discord\.com\/.*client_id=\d+/);
    assert.equal(await server.say('!messy'), 'ok');
    await run.prints(/\[hidden\][\s\S]*timer/);
    assert.equal(await server.say('!add 5 10'), 'The sum is 15');
    assert.match(await server.say('!daily'), /100/);
    assert.deepEqual(readdirSync(join(folder, 'data')), [`${server.discord.world.servers[0].id}.json`]);
    await run.prints(/Registered \d+ slash/);
    server.close(4004);
    assert.equal(await run.exited, 1);
    assert.match(run.output, /has been reset/);
    assert.ok(!run.output.includes(TOKEN));
  });

  test('a wrong token', async (t) => {
    const { env } = await loopbackDiscord(t);
    await fails(
      launch(t, projectCopy(t), { env: { ...env, DISCORD_TOKEN: `${TOKEN}x` } }),
      /Reset Token[\s\S]*DISCORD_TOKEN/,
    );
  });

  test('the intent is switched off', async (t) => {
    const { env } = await loopbackDiscord(t, { closeWith: 4014 });
    await fails(launch(t, projectCopy(t), { env }), /Developer Portal[\s\S]*Message Content Intent/);
  });

  test('no network', async (t) => {
    const dead = createServer((socket) => socket.on('data', () => socket.destroy())).listen(0, '127.0.0.1');
    await once(dead, 'listening');
    t.after(() => dead.close());
    await fails(
      launch(t, projectCopy(t), {
        env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: `http://127.0.0.1:${dead.address().port}` },
      }),
      /Could not reach Discord/,
    );
  });

  test('no token in production', (t) =>
    fails(launch(t, projectCopy(t), { env: { NODE_ENV: 'production' } }), /DISCORD_TOKEN/));

  test('bad settings and bad files are reported together, without connecting', async (t) => {
    const { env, identifies } = await loopbackDiscord(t);
    const folder = projectCopy(t, { 'config.json': '{ "intents": "Nope" }', 'commands/a.ts': 'export default {' });
    await fails(
      launch(t, folder, { env: { ...env, SHARDS: 'x', SHARD_COUNT: 'y' } }),
      /config\.json[\s\S]*SHARD_COUNT[\s\S]*a\.ts:1/,
    );
    assert.deepEqual(identifies, []);
  });

  test('npm run dev follows saves without reconnecting', async (t) => {
    const server = await loopbackDiscord(t);
    const folder = projectCopy(t, {
      'src/word.ts': "export default 'one'",
      'commands/a.ts': "import word from '../src/word';\nexport default { commands: 'a', callback: () => word }",
    });
    const run = launch(t, folder, { script: 'dev', env: server.env });
    await run.prints(/is online/);
    write(folder, { 'src/word.ts': 'export default {' });
    await run.prints(/src\/word\.ts:1[\s\S]*last good version/);
    assert.equal(await server.say('!a'), 'one');
    write(folder, { 'src/word.ts': "export default 'two'", 'config.json': '{}' });
    await run.prints(/Reloaded/);
    await run.prints(/config\.json changed\. Restart/);
    assert.deepEqual([await server.say('!a'), server.identifies.length], ['two', 1]);
  });

  test("follows Discord's shard count, and only shard 0 registers", async (t) => {
    const server = await loopbackDiscord(t, { shards: 2 });
    const folder = projectCopy(t, { 'commands/a.js': commandFile('a', 'slash: true') });
    const other = launch(t, folder, { env: { ...server.env, SHARDS: '[2]', SHARD_COUNT: '3' } });
    await other.prints(/is online/);
    await launch(t, folder, { env: server.env }).prints(/Registered 1/);
    assert.deepEqual(server.identifies.map(({ shard }) => shard.join('/')).sort(), ['0/2', '1/2', '2/3']);
    assert.doesNotMatch(other.output, /Registered/);
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    test(`${signal} lets running commands and writes finish`, {
      skip: process.platform === 'win32' && 'Windows has no signals',
    }, async (t) => {
      const server = await loopbackDiscord(t);
      const folder = projectCopy(t, {
        'commands/ask.js': commandFile('ask', "args: { a: { prompt: { start: 'a?' } } }"),
        'commands/slow.js': commandFile(
          'slow',
          `async callback(m, _a, _t, bot) { setInterval(() => {}, 100); await m.reply('started');
          while (!require('fs').existsSync('go')) await new Promise((go) => setTimeout(go, 10)); bot.store.set(m.guildId, 'k', 'kept'); m.reply('finished') }`,
        ),
      });
      const run = launch(t, folder, { env: server.env });
      await run.prints(/is online/);
      await server.say('!slow');
      await server.say('!ask', 'bob');
      run.signal(signal);
      await until(() => server.said.length === 3);
      run.signal(signal);
      server.type('!ask a', 'carol');
      write(folder, { go: '' });
      assert.equal(await run.exited, 0, run.output);
      assert.match(server.said.join('|'), /^started\|a\?\|I am shutting down[^|]*\|finished$/);
      assert.match(readFileSync(join(folder, 'data', readdirSync(join(folder, 'data'))[0]), 'utf8'), /kept/);
    });
  }

  test('with no token, piped input is answered in the playground, which saves nothing', async (t) => {
    const folder = projectCopy(
      t,
      {
        'commands/slow.js': commandFile(
          'slow',
          "callback: () => new Promise((done) => setTimeout(done, 200, 'slow answer'))",
        ),
        'commands/floats.js': commandFile('floats', "callback(m) { setTimeout(() => m.reply('late answer'), 1300) }"),
      },
      { examples: true },
    );
    const run = launch(t, folder, {
      input: '!slow\r\n!daily\n!highestrole\nmod\n!floats\n!highestrole',
      env: { STORE_URL: 'nonsense' },
    });
    assert.equal(await run.exited, 0, run.output);
    assert.match(
      run.output,
      /DISCORD_TOKEN[\s\S]*slow answer\n.*!daily\n.*100[\s\S]*role is Moderator[\s\S]*late answer/,
    );
    assert.ok(!run.output.includes('\x1b') && !existsSync(join(folder, 'data')));
  });
});

test('a slash command during shutdown is told so', async () => {
  const bot = await botWith({ hi: { slash: true } });
  bot.client.stopping = true;
  await converse(bot, ['/hi', /shutting down/], ['!hi', '']);
});

test('the member cache is bounded, but keeps whoever has a command running', async () => {
  const bot = await botWith({
    ask: { guildOnly: true, args: { a: { prompt: true } }, callback: ({ member }) => member.displayName },
  });
  const { world } = bot.discord;
  const [server] = world.servers;
  await bot.say('!ask');
  for (let i = 0; i < 600; i++)
    bot.discord.type(world.addMember(server, world.addUser(`u${i}`)).user, world.channel('general'), 'hi');
  await converse(bot, ['a', 'alice']);
  assert.equal(bot.client.guilds.cache.get(server.id).members.cache.size, 500);
});
