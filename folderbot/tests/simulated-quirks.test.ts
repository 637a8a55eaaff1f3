// What Discord does that a simpler simulation would not, and that a bot can trip over.
import { test } from 'node:test';
import { ChannelFlags, ChannelType, GatewayIntentBits, MessageFlags } from 'discord.js';
import { botWith } from './support/bots';
import { assert, cannot, connect, options, row } from './support/simulated';

test('picking what is picked already sends nothing, until the message changes', async (t) => {
  const { general, people, alice, bob, postOf, controlOf, interaction } = await connect(t);
  const menu = (more = []) => row({ type: 3, custom_id: 'm', options: [...options('a', 'b'), ...more] });
  const message = await general.send({ components: [menu([{ label: 'C', value: 'c', default: true }])] });
  const choose = (who, value) => people.choose(who, postOf(message), controlOf(message), [value]);
  assert.equal(choose(alice, 'c'), undefined);
  await (await interaction(() => choose(alice, 'a'))).reply('A new message');
  assert.equal(choose(alice, 'a'), undefined);
  await (await interaction(() => choose(bob, 'a'))).update({ components: [menu()] });
  assert.deepEqual((await interaction(() => choose(alice, 'a'))).values, ['a']);
});

test("only a message from the gateway brings its author's membership", async (t) => {
  const first = await connect(t);
  const { id, member } = await first.said(first.alice, `hello <@${first.bob.id}>`);
  assert.equal(member.displayName, 'alice');
  await first.client.destroy();

  const { client, general, people, world, mod, postOf, interaction, guild } = await connect(t, {
    discord: first.discord,
  });
  await client.application.commands.create({ type: 3, name: 'Who' });
  const { targetMessage } = await interaction(() =>
    people.rightClick(mod, world.channel('general'), 'Who', postOf({ id })),
  );
  const fetched = await general.messages.fetch({ message: id, force: true });
  assert.deepEqual([targetMessage.member, fetched.member, fetched.mentions.members.size], [null, null, 0]);
  assert.equal(fetched.guild, guild);
  assert.equal(fetched.author.flags.bitfield, 0);
});

test('a private answer comes back as a DM does', async (t) => {
  for (const [intents, expected] of [
    [['Guilds', 'DirectMessages'], [[MessageFlags.Ephemeral, false]]],
    [['Guilds', 'GuildMessages'], []],
  ]) {
    const { discord, people, world, alice, interaction } = await connect(t, { intents });
    const use = await interaction(() => people.command(alice, world.channel('general'), { type: 1, name: 'go' }));
    const heard = [];
    discord.on('dispatch', (_, { flags, guild_id }) => heard.push([flags, Boolean(guild_id)]));
    await use.reply({ content: 'psst', flags: MessageFlags.Ephemeral });
    await use.editReply('again');
    assert.deepEqual(heard, expected);
  }
});

test('a channel that the bot cannot view is hidden from it, until it can', async (t) => {
  const first = await connect(t);
  const permissionOverwrites = [{ id: first.guild.id, deny: 'ViewChannel' }];
  const parent = await first.guild.channels.create({
    name: 'Staff',
    type: ChannelType.GuildCategory,
    permissionOverwrites,
  });
  const { id } = await first.guild.channels.create({ name: 'secret', topic: 'plans', parent });
  await first.client.destroy();

  const { guild, people, world, server } = await connect(t, { discord: first.discord });
  const seen = () =>
    [id, parent.id].map((each) => guild.channels.cache.get(each)).map((it) => `${it.name} ${it.flags.bitfield}`);
  const hidden = Array(2).fill(`___hidden___ ${ChannelFlags.ChannelObfuscated}`);
  assert.deepEqual([seen(), guild.channels.cache.get(id).topic], [hidden, null]);
  assert.equal((await guild.channels.fetch()).has(id), false);
  people.setRole(world.bot, server, world.role('Admin'), true);
  assert.deepEqual(seen(), ['secret 0', 'Staff 0']);
  people.setRole(world.bot, server, world.role('Admin'), false);
  assert.deepEqual(seen(), hidden);
});

test('a reaction in a DM that is not cached is dropped by discord.js', async (t) => {
  const first = await connect(t);
  const message = await first.said(first.alice, 'hello', 'dm');
  await first.client.destroy();
  const intents = [GatewayIntentBits.Guilds, GatewayIntentBits.DirectMessageReactions];
  const { client, people, alice, postOf, events, heard } = await connect(t, { discord: first.discord, intents });
  let reactions = 0;
  client.on('messageReactionAdd', () => reactions++);
  people.react(alice, postOf(message), '👍');
  assert.deepEqual([events, reactions], [['MESSAGE_REACTION_ADD'], 0]);
  await client.users.createDM(alice.id);
  await heard('messageReactionAdd', () => people.react(alice, postOf(message), '👎'));
});

test('a whole number may come as text', async (t) => {
  const { general, refused } = await connect(t);
  assert.equal((await general.setRateLimitPerUser('5')).rateLimitPerUser, 5);
  for (const wrong of ['5s', '1.5', '', '99999', true, [5]])
    await refused(() => general.setRateLimitPerUser(wrong), 50035);
});

test('translations follow the rules of what they translate, and are listed only on request', async (t) => {
  const { client, refused } = await connect(t);
  const { commands } = client.application;
  const add = (more) => commands.create({ name: 'add', description: 'Adds', ...more });
  await add({ nameLocalizations: { 'es-ES': 'sumar' } });
  const listed = async (withLocalizations) => (await commands.fetch({ withLocalizations, cache: false })).first();
  commands.cache.clear();
  assert.deepEqual(
    [(await listed(false)).nameLocalizations, (await listed(true)).nameLocalizations],
    [null, { 'es-ES': 'sumar' }],
  );
  await refused(() => add({ nameLocalizations: { 'es-ES': 'Sumar' } }), 50035, /name_localizations.es-ES/);
  await refused(() => add({ nameLocalizations: { es: 'sumar' } }), 50035, /locales/);
  await refused(
    () => add({ descriptionLocalizations: { fr: 'x'.repeat(101) } }),
    50035,
    /description_localizations.fr/,
  );
  const twins = ['a', 'b'].map((name) => ({ type: 3, name, description: name, nameLocalizations: { de: 'zahl' } }));
  await refused(() => add({ options: twins }), 50035, /different names/);
});

test('an attachment option takes only its file_types', async () => {
  const bot = await botWith({});
  const option = { type: 11, name: 'file', description: 'A file', file_types: ['image', '.pdf'] };
  const body = [{ name: 'scan', description: 'Scans', options: [option] }];
  await bot.client.rest.put(`/applications/${bot.client.user.id}/commands`, { body });
  for (const name of ['a.png', 'b.PDF']) await bot.say(`/scan file:${name}`);
  cannot(() => bot.type('/scan file:c.txt'), /only these types of file: image, .pdf/);
  assert.equal(bot.discord.interactions.size, 2);
});
