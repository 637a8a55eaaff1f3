// The bot as a process, over a real WebSocket and HTTP on loopback.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { assert, botWith, converse, until } from './support/bots';
import { commandFile, projectCopy, write } from './support/folders';
import { launch, loopbackDiscord, NO_SIGNALS, TOKEN } from './support/processes';

const manifestWith = (scripts) => JSON.stringify({ ...require('./fixtures/clone/package.json'), scripts });

async function fails(run, pattern) {
  assert.equal(await run.exited, 1, run.output);
  assert.match(run.output, pattern);
  assert.doesNotMatch(run.output, /^\s+at /m);
  assert.ok(!run.output.includes(TOKEN));
}

describe('as a process', { concurrency: 2 }, () => {
  test('npm start connects with the token in .env, and survives what commands leave behind', async (t) => {
    const server = await loopbackDiscord(t);
    const folder = projectCopy(t, {
      '.env': Object.entries(server.env)
        .map((pair) => pair.join('='))
        .join('\n'),
      'commands/save.js': commandFile(
        'save',
        "slash: true, callback: (m, _a, _t, bot) => bot.store.update(m.guild.id, 'n', () => 100)",
      ),
      'commands/messy.js': commandFile(
        'messy',
        "callback() { Promise.reject(new Error(process.env.DISCORD_TOKEN)); setTimeout(() => { throw new Error('timer') }); return Object.keys(require.cache).some((path) => /src.playground.simulation/.test(path)) ? 'loaded' : 'ok' }",
      ),
    });
    const run = launch(t, folder, { npm: true, env: { DISCORD_API_URL: server.env.DISCORD_API_URL } });
    await run.prints(/Folderbot is online, with \d+ command.*\nInvite.* https:\/\/discord\.com\/.*client_id=\d+/);
    assert.equal(await server.say('!messy'), 'ok');
    await run.prints(/\[hidden\][\s\S]*timer/);
    assert.match(await server.say('!save'), /100/);
    assert.ok(existsSync(join(folder, 'data', `${server.discord.world.servers[0].id}.json`)));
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
    await fails(launch(t, projectCopy(t), { env }), /Developer Portal[\s\S]*Message Content Intent[\s\S]*review/);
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

  test('a misnamed token, with no terminal and no input', async (t) => {
    const run = launch(t, projectCopy(t), { env: { TOKEN } });
    await fails(run, /TOKEN is not read\. Did you mean DISCORD_TOKEN\?\n.*DISCORD_TOKEN is not set/);
    assert.doesNotMatch(run.output, /simulated/);
  });

  test('with no token, input that is open but silent still gets the playground', async (t) => {
    const run = launch(t, projectCopy(t, { 'commands/a.js': commandFile('a') }), { input: null });
    await run.prints(/playground/);
    run.child.stdin.end('!a\n');
    assert.equal(await run.exited, 0, run.output);
    assert.match(run.output, /: ok/);
  });

  test('an unknown mode', (t) =>
    fails(
      launch(t, projectCopy(t, { 'package.json': manifestWith({ start: 'node . playgrond' }) })),
      /Unknown mode "playgrond"\. Did you mean "playground"/,
    ));

  test('a rate limit at login is explained, and sat out', async (t) => {
    const { env } = await loopbackDiscord(t, { limitedFor: [1] });
    const run = launch(t, projectCopy(t), { env });
    await run.prints(/rate-limited.*\n.*in 1 second[\s\S]*is online/);
    assert.doesNotMatch(run.output, /network/);
  });

  test("the day's logins are used up", async (t) => {
    const { env } = await loopbackDiscord(t, { logins: { remaining: 0, reset_after: 3_600_000 } });
    await fails(launch(t, projectCopy(t), { env }), /^The bot has used up the logins.* in 60 minutes/);
  });

  test('SIGTERM to npm alone stops the bot cleanly', { skip: NO_SIGNALS }, async (t) => {
    const server = await loopbackDiscord(t);
    const folder = projectCopy(t, { 'commands/ask.js': commandFile('ask', 'args: { a: { prompt: true } }') });
    const run = launch(t, folder, { npm: true, env: server.env });
    await run.prints(/is online/);
    await server.say('!ask');
    run.child.kill('SIGTERM');
    await until(() => run.child.stdout.closed);
    assert.match(server.said[1], /shutting down/);
  });

  test('under npm run dev, what a listener or a job leaves to fail names its file', async (t) => {
    const { env } = await loopbackDiscord(t);
    const callback = "callback() { Promise.reject(new Error('stray')) }";
    const folder = projectCopy(t, {
      'src/events/up.js': `module.exports = { event: 'clientReady', ${callback} }`,
      'src/jobs/tick.js': `module.exports = { every: '1s', ${callback} }`,
    });
    await launch(t, folder, { script: 'dev', env }).prints(/events\/up\.js: A promise[\s\S]*jobs\/tick\.js: A promise/);
    await launch(t, folder, { env }).prints(/^A promise failed, and nothing awaited it\.\nError: stray/m);
  });

  test('bad settings and bad files are reported together, without connecting', async (t) => {
    const { env, identifies } = await loopbackDiscord(t);
    const folder = projectCopy(t, { 'config.json': '{ "intents": "Nope" }', 'commands/a.ts': 'export default {' });
    await fails(
      launch(t, folder, { env: { ...env, SHARDS: 'x', SHARD_COUNT: 'y' } }),
      /config\.json[\s\S]*SHARD_COUNT[\s\S]*a\.ts:1/,
    );
    assert.deepEqual(identifies, []);
  });

  test('the check refuses a STORE_URL that the bot would not start with', async (t) => {
    const folder = projectCopy(t, { 'package.json': manifestWith({ start: 'node . check' }) });
    assert.equal(await launch(t, folder).exited, 0);
    await fails(launch(t, folder, { env: { STORE_URL: 'mysql://127.0.0.1/bot' } }), /STORE_URL must start with/);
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

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    test(`${signal} lets running commands and writes finish`, {
      skip: NO_SIGNALS,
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
      assert.match(readFileSync(join(folder, 'data', `${server.discord.world.servers[0].id}.json`), 'utf8'), /kept/);
    });
  }

  test('with no token, piped input is answered in the playground, which saves nothing', async (t) => {
    const folder = projectCopy(t, {
      'commands/slow.js': commandFile(
        'slow',
        "callback: () => new Promise((done) => setTimeout(done, 200, 'slow answer'))",
      ),
      'commands/save.js': commandFile(
        'save',
        "callback: (m, _a, _t, bot) => bot.store.update(m.guild.id, 'n', () => 100)",
      ),
      'commands/ask.js': commandFile(
        'ask',
        "args: { who: { prompt: true } }, callback: (_m, { who }) => 'hello ' + who",
      ),
      'commands/floats.js': commandFile('floats', "callback(m) { setTimeout(() => m.reply('late answer'), 1300) }"),
    });
    const run = launch(t, folder, {
      input: '!slow\r\n!save\n!ask\nmod\n!floats\n!ask',
      env: { STORE_URL: 'nonsense' },
    });
    assert.equal(await run.exited, 0, run.output);
    assert.match(run.output, /DISCORD_TOKEN[\s\S]*slow answer\n.*!save\n.*100[\s\S]*hello mod[\s\S]*late answer/);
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
  for (let i = 0; i < 600; i++) {
    bot.discord.type(world.addMember(server, world.addUser(`u${i}`)).user, world.channel('general'), 'hi');
  }
  await converse(bot, ['a', 'alice']);
  // The newest 500, and beside them alice and the bot.
  assert.equal(bot.client.guilds.cache.get(server.id).members.cache.size, 502);
});
