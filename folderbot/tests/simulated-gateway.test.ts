import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROUTES } from '../playground/discord/api/serve';
import { isUnsimulated } from '../playground/discord/api-errors';
import { newId } from '../playground/discord/ids';
import { INTENTS } from '../playground/discord/intents';
import { memberOf } from '../playground/discord/permissions';
import { SEED_ROLES } from '../playground/discord/seed-data';
import { World } from '../playground/discord/world';
import { assert, button, cannot, connect, poll, row } from './support/simulated';

test('the people, roles and channels keep their IDs', () => {
  const world = new World();
  const things = [
    world.user('alice'),
    world.bot,
    world.role('Admin'),
    world.channel('lounge'),
    world.channel('elsewhere'),
    world.addUser('next'),
  ];
  assert.deepEqual(
    things.map(({ id }) => id),
    [
      '1191168914227204097',
      '1191168914227204103',
      '1191168914227204108',
      '1191168914227204116',
      '1191168914227204123',
      '1191168914227204124',
    ],
  );
});

test('people are found by ID after a test has changed the lists', () => {
  const world = new World();
  const [server] = world.servers;
  const [bob, owner] = [world.user('bob'), world.user('owner')];
  assert.equal(memberOf(server, bob.id).user, bob);
  server.members.splice(1, 1);
  const { user } = world.addMember(server, world.addUser('dave'));
  assert.deepEqual(
    [bob, owner, user].map(({ id }) => memberOf(server, id)?.user),
    [undefined, owner, user],
  );
  server.members.length = 0;
  assert.equal(memberOf(server, owner.id), undefined);
});

test('an event goes out only with its intent, while every change shows', async (t) => {
  for (const [intent, expected] of [
    ['GuildInvites', []],
    ['GuildMessages', ['MESSAGE_CREATE']],
    ['DirectMessages', ['MESSAGE_CREATE']],
    ['GuildMessageReactions', ['MESSAGE_REACTION_ADD']],
    ['DirectMessageReactions', ['MESSAGE_REACTION_ADD']],
    ['GuildMessagePolls', ['MESSAGE_POLL_VOTE_ADD']],
    ['GuildMembers', ['GUILD_MEMBER_ADD', 'GUILD_MEMBER_REMOVE']],
    ['GuildModeration', ['GUILD_BAN_ADD']],
  ]) {
    const { people, world, server, guild, general, bob, events, discord, postOf } = await connect(t, {
      intents: ['Guilds', intent],
    });
    let [changes, last] = [0, undefined];
    discord.on('change', () => changes++);
    for (const act of [
      async () => postOf(await general.send({ poll: poll() })),
      () => people.vote(bob, last, [1]),
      () => people.react(bob, last, '👍'),
      () => people.send(bob, world.dmWith(bob), 'hi'),
      () => people.react(bob, last, '👍'),
      () => people.join('dave', server),
      () => guild.bans.create(bob.id),
    ]) {
      const before = changes;
      last = (await act()) ?? last;
      assert.ok(changes > before, String(act));
    }
    assert.deepEqual(events, expected, intent);
  }
});

test('a bot that connects later is told how things stand', async (t) => {
  const old = await connect(t);
  const { discord, people, bob, server } = old;
  const role = await old.guild.roles.create({ name: 'New' });
  const channel = await old.guild.channels.create({ name: 'new' });
  await channel.threads.create({ name: 'open' });
  await old.channel('thread').setArchived();
  await old.channel('quiet').delete();
  const message = await channel.send({ components: [row(button('go'))] });
  await old.client.destroy();
  assert.equal(discord.presence.status, 'offline');
  people.join('dave', server);

  const { guild, heard, interaction, postOf, controlOf } = await connect(t, { discord });
  const has = (name) => guild.channels.cache.some((each) => each.name === name);
  assert.deepEqual(['new', 'open', 'thread', 'quiet'].map(has), [true, true, false, false]);
  assert.deepEqual(
    [guild.roles.cache.get(role.id).position, guild.memberCount, discord.presence.status],
    [1, 8, 'online'],
  );
  const [reaction] = await heard('messageReactionAdd', () => people.react(bob, postOf(message), '👍'));
  assert.deepEqual([reaction.partial, (await reaction.fetch()).count], [true, 1]);
  await (await interaction(() => people.click(bob, postOf(message), controlOf(message)))).update('works');
  assert.equal(old.guild.memberCount, 7);
});

test('what is not simulated says so once, and quotes no secret', async (t) => {
  const { general, guild, client, refused, rejections, bob } = await connect(t);
  await refused(() => general.createInvite(), 0, /POST \/channels\/\{id\}\/invites/);
  await refused(() => guild.members.edit(bob.id, { flags: 4 }), 0, /flags/);
  await refused(() => client.fetchWebhook('123456789012345678', 'hush'), 0, /\{id\}\/\{token\}\./);
  const [unsimulated, wrong] = await Promise.all(
    [guild.fetchAuditLogs(), general.send(' ')].map((it) => it.catch((error) => error)),
  );
  assert.deepEqual([unsimulated, new Error('a', { cause: unsimulated }), wrong].map(isUnsimulated), [
    true,
    true,
    false,
  ]);
  guild.shard.send({ op: 4, d: {} });
  await new Promise(setImmediate);
  assert.match(rejections.at(-1), /does not simulate the bot itself in a voice channel/);
});

test("the maintainers' notes list the routes, the events and the permissions that there are", () => {
  const page = readFileSync(join(__dirname, '..', 'notes', 'simulation.md'), 'utf8');
  const routes = [...page.matchAll(/^\| ([A-Z, ]+?) +\| `(\/\S+)` +\|/gm)].flatMap(([, methods, path]) =>
    methods.split(', ').map((method) => `${method} ${path}`),
  );
  assert.deepEqual(routes.sort(), Object.keys(ROUTES).sort());
  const events = page.match(/(?<=`)(MESSAGE|CHANNEL|THREAD|GUILD|VOICE)_[A-Z_]+(?=`)/g);
  assert.deepEqual([...new Set(events)].sort(), Object.keys(INTENTS).sort());
  for (const name of [...Object.keys(SEED_ROLES), ...Object.values(SEED_ROLES).flat()])
    assert.ok(page.includes(name), name);
});

// This test must be last: IDs are monotonic, so any made after it would have a future timestamp.
test('what Discord dates follows Date, and IDs rise whatever it does', async (t) => {
  const { general, guild, world, people, alice, bob, said, refused, interaction, events, postOf } = await connect(t);
  t.mock.timers.enable({ apis: ['Date', 'setTimeout'], now: Date.now() });
  const pass = (seconds) => t.mock.timers.tick(seconds * 1000);
  const place = world.channel('general');
  const old = [await said(alice, 'a'), await said(alice, 'b')];
  const vote = await general.send({ poll: poll({ duration: 768 }) });
  const command = await interaction(() => people.command(alice, place, { type: 1, name: 'go' }));
  await guild.members.edit(bob.id, { communicationDisabledUntil: Date.now() + 60_000 });
  const once = async () => (await general.send({ content: 'a', nonce: 'n', enforceNonce: true })).id;
  const first = await once();

  await guild.members.fetch();
  pass(29);
  await command.deferReply();
  await assert.rejects(guild.members.fetch(), { name: 'GatewayRateLimitError' });
  cannot(() => people.send(bob, place, 'hi'), /timed out/);
  pass(31);
  await guild.members.fetch();
  people.send(bob, place, 'hi');
  assert.equal(await once(), first);

  pass(839);
  await command.editReply('in time');
  assert.notEqual(await once(), first);
  pass(1);
  await refused(() => command.editReply('late'), 50027, /15 minutes/);
  pass(14 * 86_400);
  await refused(() => general.bulkDelete(old), 50034);

  pass(17 * 86_400);
  people.vote(bob, postOf(vote), [1]);
  pass(86_400);
  assert.equal(events.at(-1), 'MESSAGE_UPDATE');
  cannot(() => people.vote(bob, postOf(vote), [2]), /ended/);

  const before = newId();
  t.mock.timers.setTime(0);
  assert.ok(BigInt(newId()) > BigInt(before));
});
