// Interactions with uploads, on a host whose clock drifts, and from a server that the bot is not in.
import { Readable } from 'node:stream';
import { test } from 'node:test';
import { AttachmentBuilder, PermissionFlagsBits, SnowflakeUtil } from 'discord.js';
import { testBot } from '#testing';
import { serve } from '../playground/discord/api/serve';
import { assert, botWith } from './support/bots';

const HOUR = 3_600_000;

/** A bot, and the way to let hours pass while its own clock gains or loses. Discord's answers carry their time. */
async function driftingBot(t) {
  const guide = { data: { name: 'guide', description: 'Runs' }, execute: (interaction) => interaction.reply('ran') };
  const commands = [{ commands: 'hi', slash: true, callback: () => 'ran' }, guide];
  const bot = await testBot({ root: __dirname, commands });
  const requests = [];
  bot.wire.intercept = async (request) => {
    requests.push(request.path.endsWith('/callback') ? request.body.type : request.method);
    const response = await serve(bot.discord, request);
    response.headers.set('date', new Date().toUTCString());
    return response;
  };
  const now = performance.now.bind(performance);
  let passed = 0;
  t.mock.method(performance, 'now', () => now() + passed);
  return {
    bot,
    async pass(milliseconds, gain) {
      await bot.wait(milliseconds);
      passed += milliseconds + gain;
    },
    /** What came of it, and the requests that it took: 4 is an answer, and 5 a defer. */
    use: async (line) => [await bot.say(line), ...requests.splice(0)],
  };
}

test('a clock that runs fast or slow makes no fresh interaction look late, however long the bot is up', async (t) => {
  const { pass, use } = await driftingBot(t);
  for (const gain of [200, -200]) {
    for (let hour = 0; hour < 30; hour++) {
      await pass(HOUR, gain);
      assert.deepEqual(await use(hour % 2 ? '/hi' : '/guide'), ['ran', 4], `hour ${hour}`);
    }
  }
});

test('after quiet days, Discord is asked the time before an interaction counts as late', async (t) => {
  const { bot, pass, use } = await driftingBot(t);
  for (const line of ['/hi', '/guide']) {
    await pass(72 * HOUR, 20_000);
    assert.deepEqual(await use(line), ['ran', 'GET', 4]);
    assert.deepEqual(await use(line), ['ran', 4]);
  }

  await pass(72 * HOUR, 20_000);
  bot.discord.prependListener('dispatch', (_event, data) => {
    const interaction = bot.discord.interactions.get(data.id);
    data.id = String(SnowflakeUtil.generate({ timestamp: Date.now() - 10_000 }));
    bot.discord.interactions.set(data.id, Object.assign(interaction, { id: data.id, startedAt: -HOUR }));
  });
  assert.deepEqual(await use('/hi'), ['', 'GET', 5]);
  assert.match(bot.logs.join(), /too late/);
});

test('a user-installed command is registered as its data says', async () => {
  const data = { name: 'flip', description: 'Flips a coin', integration_types: [0, 1], contexts: [0, 1, 2] };
  const bot = await testBot({
    root: __dirname,
    commands: [{ data, execute: (interaction) => interaction.reply('ran') }],
  });
  const [{ integration_types, contexts }] = bot.discord.commands.get('global');
  assert.deepEqual([integration_types, contexts, await bot.say('/flip')], [[0, 1], [0, 1, 2], 'ran']);
});

test('botPermissions is judged for a user-installed command in a server that the bot is not in', async () => {
  const needing = (name, botPermissions) => ({
    data: { name, description: 'Runs', integration_types: [1] },
    botPermissions,
    execute: (interaction) => interaction.reply('ran'),
  });
  const commands = [needing('embed', 'EmbedLinks'), needing('ban', 'BanMembers')];
  const bot = await testBot({ root: __dirname, commands });
  bot.discord.prependListener('dispatch', (event, data) => {
    if (event !== 'INTERACTION_CREATE') return;
    const [guild_id, id] = ['900000000000000001', '900000000000000002'];
    const app_permissions = String(PermissionFlagsBits.EmbedLinks);
    Object.assign(data, { guild_id, channel_id: id, channel: { id, guild_id, type: 0 }, app_permissions });
  });
  assert.equal(await bot.say('/embed'), 'ran');
  assert.equal(await bot.say('/ban'), 'I need the Ban Members permission here to do that.');
  assert.deepEqual(bot.logs, []);
});

test('an answer with small files is not deferred, so its mention notifies', async () => {
  const bytes = (kibibytes) => ({ name: 'a.bin', attachment: Buffer.alloc(kibibytes * 1024) });
  let files = [];
  const bot = await botWith({ hug: { slash: true, callback: ({ author }) => ({ content: `${author}`, files }) } });
  for (const [given, notified] of [
    [[bytes(200)], 1],
    [[__filename, new AttachmentBuilder(__filename)], 1],
    [[bytes(200), bytes(200)], 0],
    [[Readable.from(['of any length'])], 0],
  ]) {
    files = given;
    assert.equal((await bot.send('/hug'))[0].pings.length, notified);
  }
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});
