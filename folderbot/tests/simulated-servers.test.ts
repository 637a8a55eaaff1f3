import { test } from 'node:test';
import { ActivityType, ChannelType } from 'discord.js';
import { assert, cannot, connect } from './support/simulated';

test('people join and leave, and come back with no roles', async (t) => {
  const { people, server, guild, heard, alice, world } = await connect(t);
  const [dave] = await heard('guildMemberAdd', () => people.join('Dave', server));
  assert.deepEqual([dave.user.username, guild.memberCount, dave.joinedTimestamp > Date.UTC(2025)], ['dave', 8, true]);
  await guild.members.fetch(alice.id);
  await heard('guildMemberRemove', () => people.leave(alice, server));
  cannot(() => people.send(alice, world.channel('general'), 'hi'), /no longer/);
  cannot(() => people.leave(alice, server), /not in/);
  const [back] = await heard('guildMemberAdd', () => people.join('alice', server));
  assert.deepEqual([back.id, back.roles.cache.size], [alice.id, 1]);
  cannot(() => people.join('dave', server), /already/);
  cannot(() => people.leave(world.user('owner'), server), /owns/);
  for (const name of ['', 'a', 'two words', 'everyone', 'a..b']) cannot(() => people.join(name, server), /username/);
});

test('members: roles, nicknames, timeouts and kicks go by permission and rank', async (t) => {
  const { guild, world, people, bob, admin, heard, refused, revoke, did } = await connect(t);
  const [member, boss] = [await guild.members.fetch(bob.id), await guild.members.fetch(admin.id)];
  const [math, top, own] = ['Math', 'Admin', 'Bot'].map((name) => world.role(name).id);
  await heard('guildMemberUpdate', () => member.roles.add(math));
  await heard('guildMemberUpdate', () => member.roles.remove(math));
  await refused(() => member.roles.add(top), 50013, /highest role/);
  await refused(() => member.roles.add(own), 50013);
  await refused(() => member.roles.add('1'.repeat(18)), 10011);
  await refused(() => member.edit({ nick: 'half', roles: [math, top] }), 50013);
  assert.deepEqual([(await member.fetch()).nickname, member.roles.cache.size], [null, 1]);

  await heard('guildMemberUpdate', () => member.edit({ nick: 'Rob', roles: [math] }));
  await refused(() => member.setNickname('x'.repeat(33)), 50035);
  await refused(() => boss.setNickname('a'), 50013);
  assert.equal((await guild.members.editMe({ nick: 'Me' })).nickname, 'Me');
  await refused(() => member.timeout(29 * 86_400_000), 50035, /28 days/);
  await member.timeout(60_000);
  cannot(() => people.send(bob, world.channel('general'), 'hi'), /timed out/);
  await member.timeout(null);
  people.send(bob, world.channel('general'), 'hi');
  world.role('Math').permissions = '8';
  await refused(() => member.timeout(60_000), 50013, /administrator/);

  await refused(() => boss.kick(), 50013);
  await heard('guildMemberRemove', () => member.kick());
  await refused(() => member.kick(), 10007);
  assert.equal(did.at(-1), 'kicked bob');
  const alice = await guild.members.fetch(world.user('alice').id);
  revoke('KickMembers', 'ManageRoles', 'ManageNicknames', 'ModerateMembers');
  for (const act of [
    () => alice.kick(),
    () => alice.roles.remove(math),
    () => alice.setNickname('a'),
    () => alice.timeout(1),
  ]) {
    await refused(act, 50013, /the bot needs/);
  }
});

test('members are searched, listed with the intent, and come in chunks', async (t) => {
  const { guild, world, server, events } = await connect(t);
  for (let i = 0; i < 1500; i++) world.addMember(server, world.addUser(`u${i}`));
  assert.deepEqual(
    (await guild.members.search({ query: 'caz' })).map(({ user }) => user.username),
    ['carol'],
  );
  assert.equal((await guild.members.list({ limit: 3, after: world.user('u1497').id })).size, 2);
  assert.equal((await guild.members.fetch({ query: 'u' })).size, 100);
  assert.equal((await guild.members.fetch()).size, 1507);
  assert.equal(events.length, 3);
  const deaf = await connect(t, { intents: ['Guilds'] });
  await deaf.refused(() => deaf.guild.members.list(), 50001, /GuildMembers/);
});

test('bans', async (t) => {
  const { guild, people, server, bob, alice, admin, said, heard, refused, revoke, discord, events } = await connect(t);
  await said(bob, 'spam');
  await said(bob, 'spam');
  await said(bob, 'another server', 'elsewhere');
  await said(alice, 'fine');
  await refused(() => guild.bans.create(bob.id, { deleteMessageSeconds: 604_801 }), 50035, /604800/);
  await refused(() => guild.bans.create(bob.id, { reason: 'x'.repeat(513) }), 50035, /reason/);
  await refused(() => guild.bans.create(admin.id), 50013);
  await heard('guildBanAdd', () =>
    guild.bans.create(bob.id, { reason: 'Spam, é 100%', deleteMessageSeconds: 604_800 }),
  );
  assert.deepEqual(events.slice(-3), ['GUILD_BAN_ADD', 'GUILD_MEMBER_REMOVE', 'MESSAGE_DELETE_BULK']);
  assert.deepEqual(
    [...discord.posts.values()].map(({ content }) => content),
    ['another server', 'fine'],
  );
  cannot(() => people.join('bob', server), /banned/);

  await guild.bans.create(alice.id);
  assert.deepEqual(
    (await guild.bans.fetch()).map(({ user, reason }) => [user.username, reason]),
    [
      ['alice', null],
      ['bob', 'Spam, é 100%'],
    ],
  );
  assert.equal((await guild.bans.fetch({ user: bob.id, force: true })).user.id, bob.id);
  await heard('guildBanRemove', () => guild.bans.remove(bob.id));
  await refused(() => guild.bans.remove(bob.id), 10026);
  people.join('bob', server);
  revoke('BanMembers');
  for (const act of [() => guild.bans.fetch(), () => guild.bans.create(bob.id), () => guild.bans.remove(alice.id)]) {
    await refused(act, 50013, /BanMembers/);
  }
});

test('roles', async (t) => {
  const { guild, world, general, bob, heard, refused, revoke, client } = await connect(t);
  const order = () =>
    [...guild.roles.cache.values()]
      .sort((a, b) => a.position - b.position)
      .map(({ name }) => name)
      .join();
  assert.equal(guild.members.me.roles.botRole.tags.botId, client.user.id);
  const [role] = await heard('roleCreate', () =>
    guild.roles.create({ name: 'Red', colors: { primaryColor: 0xff0000 } }),
  );
  assert.deepEqual([role.hexColor, order()], ['#ff0000', '@everyone,Red,Math,Moderator,Bot,Admin']);
  await heard('roleUpdate', () => role.edit({ name: 'Rose', permissions: ['KickMembers'] }));
  await role.setPosition(3);
  assert.equal(order(), '@everyone,Math,Moderator,Rose,Bot,Admin');
  await refused(() => role.setPosition(4), 50013, /highest role/);
  await refused(() => role.setPermissions(['ManageGuild']), 50013, /ManageGuild/);
  await refused(() => guild.roles.create({ permissions: ['Administrator'] }), 50013, /Administrator/);
  await refused(() => role.setName('x'.repeat(101)), 50035);
  await refused(() => role.setUnicodeEmoji('🌹'), 50101);
  await refused(() => guild.roles.edit(world.role('Admin').id, { name: 'a' }), 50013);
  await refused(() => guild.roles.delete(world.role('Admin').id), 50013);
  await refused(() => guild.roles.everyone.delete(), 50028);

  await guild.members.addRole({ user: bob.id, role });
  await general.permissionOverwrites.create(role, { SendMessages: false });
  assert.equal((await guild.roles.fetchMemberCounts()).get(role.id), 1);
  assert.equal((await guild.roles.fetch(role.id, { force: true })).name, 'Rose');
  await heard('roleDelete', () => role.delete());
  assert.deepEqual([(await guild.roles.fetch()).size, general.permissionOverwrites.cache.size], [5, 0]);
  assert.ok(world.can(bob, world.channel('general'), 'SendMessages'));
  revoke('ManageRoles');
  await refused(() => guild.roles.create(), 50013, /ManageRoles/);
});

test('a ticket channel is seen only by those whom its overwrites let in', async (t) => {
  const { guild, world, people, client, alice, bob, mod, admin, heard, refused, events } = await connect(t);
  const hidden = { id: guild.id, deny: ['ViewChannel'] };
  await guild.members.fetch();
  const letIn = (id) => ({ id, allow: ['ViewChannel'] });
  const permissionOverwrites = [hidden, letIn(bob.id), letIn(client.user.id), letIn(world.role('Moderator').id)];
  const [ticket] = await heard('channelCreate', () =>
    guild.channels.create({ name: 'Ticket Bob', permissionOverwrites }),
  );
  const place = world.channel('ticket-bob');
  const seen = () => [alice, bob, mod, admin].map((user) => world.canView(user, place));
  assert.deepEqual(seen(), [false, true, true, true]);
  cannot(() => people.send(alice, place, 'hi'), /cannot see #ticket-bob/);

  await heard('channelUpdate', () => ticket.permissionOverwrites.edit(mod.id, { ViewChannel: false }));
  await heard('channelUpdate', () => ticket.permissionOverwrites.delete(bob.id));
  assert.deepEqual(seen(), [false, false, false, true]);
  for (const user of [alice, bob, mod, admin])
    assert.equal(ticket.permissionsFor(user.id).has('ViewChannel'), world.canView(user, place));
  await refused(() => ticket.permissionOverwrites.edit(bob.id, { ManageWebhooks: true }), 50013, /ManageWebhooks/);
  await refused(() => ticket.permissionOverwrites.edit(bob.id, { ManageRoles: true }), 50013, /administrator/);

  // The usual mistake: the bot shuts itself out.
  const lost = await guild.channels.create({ name: 'lost', permissionOverwrites: [hidden] });
  await refused(() => lost.send('hi'), 50001, /ViewChannel/);
  await refused(() => lost.delete(), 50001);
  people.send(admin, world.channel('lost'), 'hello?');
  assert.notEqual(events.at(-1), 'MESSAGE_CREATE');
});

test('channels and categories', async (t) => {
  const { guild, general, channel, world, discord, people, bob, heard, refused, revoke, did } = await connect(t);
  const permissionOverwrites = [{ id: world.role('Math').id, deny: ['SendMessages'] }];
  const category = await guild.channels.create({
    name: 'My Stuff',
    type: ChannelType.GuildCategory,
    permissionOverwrites,
  });
  const inner = await category.children.create({ name: 'inner', topic: 'Things', nsfw: true });
  assert.deepEqual(
    [inner.parent.name, inner.topic, inner.nsfw, inner.permissionsLocked],
    ['My Stuff', 'Things', true, true],
  );
  await refused(() => inner.setParent(general, { lockPermissions: false }), 50035, /category/);
  await refused(() => inner.setTopic('x'.repeat(1025)), 50035);
  await refused(() => guild.channels.create({}), 50035, /name/);
  await refused(() => guild.channels.create({ name: 'a', type: ChannelType.GuildForum }), 0);
  await heard('channelUpdate', () => inner.edit({ name: 'Slow Lane', rateLimitPerUser: 600 }));
  assert.equal(did.at(-1), 'renamed #inner to #slow-lane');
  people.send(bob, world.channel('slow-lane'), 'one');
  cannot(() => people.send(bob, world.channel('slow-lane'), 'two'), /Slowmode/);
  await channel('archive').setPosition(0);
  assert.deepEqual([channel('archive').position, general.position], [0, 1]);

  await heard('channelDelete', () => category.delete());
  assert.equal((await inner.fetch()).parentId, null);
  await inner.delete();
  await refused(() => inner.send('a'), 10003);
  const thread = channel('thread');
  await channel('bots').delete();
  assert.deepEqual(
    [discord.posts.size, world.channels.has(thread.id), (await guild.channels.fetch()).size],
    [0, false, 6],
  );
  revoke('ManageChannels', 'ManageRoles');
  for (const act of [
    () => guild.channels.create({ name: 'a' }),
    () => general.setName('a'),
    () => general.setPosition(0),
    () => general.delete(),
    () => general.permissionOverwrites.create(guild.id, {}),
    () => general.permissionOverwrites.delete(guild.id),
  ]) {
    await refused(act, 50013, /the bot needs Manage/);
  }
});

test('threads', async (t) => {
  const { general, guild, channel, world, people, alice, bob, said, heard, refused, revoke, postOf } = await connect(t);
  const question = await said(alice, 'Why?');
  const [thread, isNew] = await heard('threadCreate', () => question.startThread({ name: 'Why' }));
  assert.deepEqual([thread.id, isNew, question.hasThread, thread.joined], [question.id, true, true, true]);
  await refused(
    () => guild.client.rest.post(`/channels/${general.id}/messages/${question.id}/threads`, { body: { name: 'a' } }),
    160004,
  );
  await refused(() => general.threads.create({ name: 'a', autoArchiveDuration: 5 }), 50035);
  await refused(() => guild.client.rest.post(`/channels/${thread.id}/threads`, { body: { name: 'a' } }), 50024);

  const answer = await thread.send('Because.');
  await heard('threadUpdate', () => thread.setArchived());
  for (const act of [
    () => answer.edit('a'),
    () => answer.react('👍'),
    () => thread.setName('a'),
    () => thread.leave(),
  ]) {
    await refused(act, 50083);
  }
  cannot(() => people.react(bob, postOf(answer), '👍'), /archived/);
  assert.deepEqual([...(await general.threads.fetchArchived()).threads.keys()], [thread.id]);
  assert.deepEqual([...(await guild.channels.fetchActiveThreads()).threads.keys()], [channel('thread').id]);
  await said(bob, 'More', 'Why');
  assert.deepEqual([thread.archived, (await thread.members.fetch()).size], [false, 2]);
  await thread.setLocked();
  cannot(() => people.send(bob, world.channel('Why'), 'a'), /locked/);

  const secret = await general.threads.create({ name: 'secret', type: ChannelType.PrivateThread });
  const seen = () => [alice, bob].map((user) => world.canView(user, world.channel('secret')));
  await heard('threadMembersUpdate', () => secret.members.add(bob.id));
  assert.deepEqual([seen(), (await secret.members.fetch({ member: bob.id, force: true })).id], [[false, true], bob.id]);
  await secret.send(`<@${alice.id}>`);
  await secret.members.remove(bob.id);
  assert.deepEqual(seen(), [true, false]);
  await heard('threadDelete', () => secret.delete());

  revoke('ManageThreads', 'CreatePublicThreads');
  await refused(() => thread.send('a'), 160005);
  await refused(() => answer.edit('a'), 160005);
  await refused(() => thread.delete(), 50013, /ManageThreads/);
  await refused(() => channel('thread').setName('a'), 50013, /ManageThreads/);
  await refused(() => general.threads.create({ name: 'a' }), 50013, /CreatePublicThreads/);
});

test("a server has its ordinary fields, and the bot's presence is kept", async (t) => {
  const { guild, client, channel, discord, did } = await connect(t, { presence: { status: 'dnd' } });
  const { preferredLocale, premiumTier, verificationLevel, description, systemChannel } = guild;
  assert.deepEqual(
    [preferredLocale, premiumTier, verificationLevel, description, systemChannel.name],
    ['en-US', 0, 0, null, 'general'],
  );
  assert.deepEqual([channel('adults').nsfw, channel('general').nsfw], [true, false]);
  assert.deepEqual([(await guild.fetch()).approximateMemberCount, (await client.guilds.fetch()).size], [7, 2]);
  const emoji = (await guild.emojis.fetch()).first();
  assert.deepEqual(
    [(await guild.emojis.fetch(emoji.id, { force: true })).name, (await guild.stickers.fetch()).size],
    ['folder', 1],
  );

  assert.ok(client.guilds.cache.every(({ available }) => available));
  assert.equal(discord.presence.status, 'dnd');
  client.user.setActivity('chess', { type: ActivityType.Watching });
  await new Promise(setImmediate);
  assert.deepEqual(did, ['set its status: dnd, Watching chess']);
});
