// Crowds, and requests that come late or get lost.
import { test } from 'node:test';
import { SnowflakeUtil } from 'discord.js';
import { button } from '#command-base';
import { testBot } from '#testing';
import { serve } from '../playground/discord/api/serve';
import { assert, botWith, burst, converse, DENIED, gate, sleep } from './support/bots';
import { panel, seen } from './support/clicks';

const crowdOf = ({ discord: { world } }, size) =>
  Array.from({ length: size }, (_, i) => world.addMember(world.servers[0], world.addUser(`u${i}`)).user);

test('everyone in a crowd stays cached while their command runs, and no newcomer causes a scan', async (t) => {
  const { opened, open } = gate();
  let members = 0;
  const callback = async (message) => {
    await opened;
    if (message.member) members++;
  };
  const bot = await botWith({ hold: { callback } });
  await bot.say('hello');
  const asked = t.mock.method(bot.client.inFlight, 'findBy');
  const general = bot.discord.world.channel('general');
  for (const user of crowdOf(bot, 3000)) await bot.discord.type(user, general, '!hold');
  assert.ok(asked.mock.callCount() < 3000 * 12, `${asked.mock.callCount()} questions`);
  await bot.watch(open);
  assert.equal(members, 3000);
  for (const user of crowdOf(bot, 400)) await bot.discord.type(user, general, 'hello');
  assert.ok(bot.client.guilds.cache.first().members.cache.size <= 550);
});

/** Someone whom only the bot's caches hear of, which is quicker than a member of the simulated server. */
function stranger(number) {
  const user = { id: String(10n ** 17n + BigInt(number)), username: `stranger${number}` };
  return { user, roles: [], joined_at: '2024-01-01T00:00:00.000Z' };
}

/** Caches these many strangers, as their messages would. */
async function cacheStrangers(guild, first, count) {
  for (let number = first; number < first + count; number++) await guild.members._add(stranger(number));
}

test('thousands in voice stay cached, crowd nobody out, and are forgotten after they leave', async () => {
  const { client, discord } = await botWith({}, { intents: ['GuildVoiceStates'] });
  const lounge = client.channels.cache.get(discord.world.channel('lounge').id);
  const { guild } = lounge;
  const moveAll = async (channel_id) => {
    for (let number = 0; number < 3000; number++) {
      const member = stranger(number);
      const state = { guild_id: guild.id, channel_id, user_id: member.user.id, member };
      await client.actions.VoiceStateUpdate.handle(state);
    }
  };
  await moveAll(lounge.id);
  await cacheStrangers(guild, 3000, 15_000);
  assert.equal(lounge.members.size, 3000);
  assert.ok(lounge.members.every(({ id, user }) => client.users.cache.get(id) === user));
  assert.ok(guild.members.cache.has(stranger(17_500).user.id));
  assert.ok(guild.members.cache.size < 4000 && client.users.cache.size < 14_500);

  await moveAll(null);
  await cacheStrangers(guild, 18_000, 2000);
  assert.ok(guild.members.cache.size <= 555 && client.users.cache.size <= 11_010);
});

test('an intent that brings the list of members keeps all of them', async () => {
  for (const intent of ['GuildMembers', 'GuildPresences']) {
    const { client } = await botWith({}, { intents: [intent] });
    const guild = client.guilds.cache.first();
    await cacheStrangers(guild, 0, 12_000);
    assert.ok(guild.members.cache.size > 12_000 && client.users.cache.size > 12_000, intent);
  }
});

test('DM channels are bounded, and one with a command running stays', async () => {
  const bot = await botWith({ ask: { args: { a: { prompt: { start: 'a?' } } } } });
  const { discord, client } = bot;
  const inServers = client.channels.cache.size;
  await converse(bot, ['!ask', 'a?', { in: 'dm' }]);
  const people = crowdOf(bot, 1500);
  for (const user of people) await discord.type(user, discord.world.dmWith(user), 'hello');
  assert.equal(client.channels.cache.filter((channel) => !channel.isDMBased()).size, inServers);
  assert.ok(client.channels.cache.size <= inServers + 1100);
  assert.ok(client.channels.cache.has(discord.world.channel('dm', discord.world.user('alice')).id));
  await converse(bot, ['b', { a: 'b' }, { in: 'dm' }], ['!ask c', { a: 'c' }, { as: 'u0', in: 'dm' }]);
});

test('at most two refusals to one person wait in a channel', async () => {
  const bot = await botWith({ staff: { permissions: 'BanMembers' } });
  bot.wire.intercept = () => sleep(10);
  const answers = await seen(bot, () => {
    for (const where of [{}, { as: 'bob' }, { in: 'bots' }]) for (let i = 0; i < 30; i++) bot.type('!staff', where);
  });
  assert.deepEqual(answers, Array(6).fill(DENIED));
  await converse(bot, ['!staff', DENIED]);
});

test('a silent store holds up only the first message, and not for long', async (t) => {
  const bot = await botWith({ hi: {} });
  const { opened, open } = gate();
  const get = t.mock.method(bot.client.store, 'get', () => opened);
  await converse(bot, ['!hi', []], ['!hi', []]);
  open('?');
  await sleep(1);
  await converse(bot, ['!hi', ''], ['?hi', []]);
  assert.equal(get.mock.callCount(), 1);
});

test('a store that failed is asked again in the background', async (t) => {
  const bot = await botWith({ hi: {} });
  await bot.client.store.set(bot.discord.world.servers[0].id, 'prefix', '?');
  t.mock.method(bot.client.store, 'get', () => Promise.reject(new Error('Down.')), { times: 2 });
  await converse(bot, ['!hi', []]);
  await bot.wait('25s');
  await converse(bot, ['?hi', []]);
  assert.equal(bot.logs.length, 1);
});

/** From now on, interactions carry a time this far in the past. If `dead`, Discord agrees. */
function backdate(bot, milliseconds, dead) {
  const { discord } = bot;
  const shift = (event, data) => {
    if (event !== 'INTERACTION_CREATE') return;
    const interaction = discord.interactions.get(data.id);
    data.id = String(SnowflakeUtil.generate({ timestamp: Date.now() - milliseconds }));
    discord.interactions.set(data.id, Object.assign(interaction, { id: data.id }));
    if (dead) interaction.startedAt -= milliseconds;
  };
  discord.prependListener('dispatch', shift);
  return () => discord.off('dispatch', shift);
}

test('an interaction that arrives dead does not run', async () => {
  let paid = 0;
  const pay = () => `paid ${++paid}`;
  const bot = await botWith({
    pay: { slash: true, clickable: true, callback: pay },
    post: panel(() => [button('Pay', 'pay')]),
  });
  await bot.say('!post');
  const stop = backdate(bot, 15_000, true);
  assert.deepEqual([await bot.say('/pay'), await bot.say('/pay'), await bot.click('Pay'), paid], ['', '', '', 0]);
  assert.deepEqual(bot.logs, Array(3).fill('"pay" did not run: it reached the bot too late to be answered.'));
  stop();
  assert.equal(await bot.say('/pay'), 'paid 1');
});

test('a wrong clock on the host makes no live interaction look dead, and is corrected', async () => {
  for (const error of [600_000, -600_000]) {
    const bot = await botWith({ hi: { slash: true } });
    const types = [];
    bot.wire.intercept = ({ path, body }) => void (path.endsWith('/callback') && types.push(body.type));
    backdate(bot, error, false);
    assert.deepEqual([await bot.say('/hi'), await bot.say('/hi')], ['=[]', '=[]']);
    assert.deepEqual(types, [error > 0 ? 5 : 4, 4]);
  }
});

test('a request whose confirmation is lost counts once, and as a success', async () => {
  const file = { files: [{ name: 'a.txt', attachment: Buffer.from('a') }] };
  const bot = await botWith({
    hi: { slash: true, callback: () => 'hi' },
    own: { callback: (message) => message.channel.send('own') },
    late: { slash: true, callback: () => sleep(1600, { content: 'late', ephemeral: true }) },
    file: { slash: true, callback: () => file },
    form: { slash: true, args: { a: { form: true } } },
    post: panel(() => [button('Update', 'update'), button('Quiet', 'quiet')]),
    update: { clickable: true, callback: () => ({ content: 'new', update: true }) },
    quiet: { clickable: true, callback: () => {} },
  });
  const lost = new Set();
  bot.wire.intercept = (request) => {
    const key = `${request.method} ${request.path} ${request.body.nonce}`;
    // Discord takes no nonce on a follow-up, so nothing can tell its second try from a new one.
    if (lost.has(key) || request.method === 'PATCH' || (request.method === 'POST' && /webhooks/.test(key))) {
      return undefined;
    }
    lost.add(key);
    serve(bot.discord, request);
    return new Response(null, { status: 502 });
  };
  const said = [];
  for (const line of ['!hi', '!own', '/hi', '/late', '/file', '/form']) said.push(await bot.say(line));
  said.push(await bot.submit({ a: 'b' }));
  await bot.say('!post');
  said.push(await bot.click('Quiet'), await bot.click('Update'));
  assert.deepEqual(said, ['hi', 'own', 'hi', 'late', '[file: a.txt]', '', '={"a":"b"}', '', 'new']);
  assert.deepEqual(bot.logs, []);
});

test('one that is late but alive does not make the next, dead one look alive', async () => {
  let paid = 0;
  const bot = await botWith({ pay: { slash: true, callback: () => `paid ${++paid}` } });
  await bot.say('/pay');
  const stop = backdate(bot, 2200, false);
  await bot.say('/pay');
  stop();
  backdate(bot, 3500, true);
  assert.deepEqual([await bot.say('/pay'), paid], ['', 2]);
});

test('one that dies while its guards are asked does not run', async () => {
  let paid = 0;
  const pay = () => ++paid;
  const bot = await botWith({ pay: { slash: true, check: () => sleep(1700, true), callback: pay } });
  bot.wire.intercept = () => Response.json({ code: 10062, message: 'Unknown interaction' }, { status: 404 });
  const data = { name: 'pay', description: 'Pays' };
  const guide = await testBot({ root: __dirname, commands: [{ data, check: () => sleep(3100, true), execute: pay }] });
  await Promise.all([bot.say('/pay'), guide.say('/pay')]);
  const late = '"pay" did not run: it reached the bot too late to be answered.';
  assert.deepEqual([paid, bot.logs, guide.logs], [0, [late], [late]]);
});

test('a notice of a cooldown that had to be dropped does not count as given', async () => {
  const bot = await botWith({ rare: { cooldown: 60 }, staff: { permissions: 'BanMembers' } });
  await bot.say('!rare');
  assert.deepEqual(await burst(bot, ['!staff', '!staff', '!rare']), [DENIED, DENIED]);
  await converse(bot, ['!rare', /Please wait/]);
});
