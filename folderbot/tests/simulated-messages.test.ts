import { test } from 'node:test';
import { MessageFlags, MessageType } from 'discord.js';
import { assert, button, cannot, connect, file, options, poll, row } from './support/simulated';

const V2 = MessageFlags.IsComponentsV2;
const MIB = 2 ** 20;
const text = (content) => ({ type: 10, content });
const menu = (more) => ({ type: 3, custom_id: 'm', options: options('a', 'b'), ...more });
const many = (count, make) => Array.from({ length: count }, (_, index) => make(String(index)));
const long = (length) => 'x'.repeat(length);

test("a message outside Discord's limits is refused, and the refusal names the place", async (t) => {
  const { general, refused, discord } = await connect(t);
  const embed = (fields) => ({ embeds: [{ title: 'T', ...fields }] });
  const rows = (...components) => ({ components });
  const v2 = (...components) => ({ flags: V2, components });
  for (const [message, pattern] of [
    [{ content: long(2001) }, /content .* 2000/],
    [embed({ title: long(257) }), /embeds\[0\]\.title .* 256/],
    [embed({ description: long(4097) }), /description/],
    [embed({ url: 'example.com' }), /url must be a URL/],
    [embed({ image: { url: 'cat.png' } }), /image\.url/],
    [embed({ color: 0x1000000 }), /color/],
    [embed({ timestamp: 'today' }), /timestamp/],
    [embed({ footer: { icon_url: 'https://example.com/a.png' } }), /footer\.text is required/],
    [embed({ author: { url: 'https://example.com' } }), /author\.name is required/],
    [embed({ fields: [{ name: 'n' }] }), /fields\[0\]\.value is required/],
    [embed({ fields: many(26, (name) => ({ name, value: 'v' })) }), /at most 25/],
    [{ embeds: [{ color: 1 }] }, /not be empty/],
    [{ embeds: many(11, (title) => ({ title })) }, /at most 10/],
    [{ embeds: many(2, () => ({ description: long(3001) })) }, /6000/],
    [rows(button('a')), /type ActionRow/],
    [rows(row()), /1 to 5/],
    [rows(row(...many(6, button))), /1 to 5/],
    [rows(...many(6, (id) => row(button(id)))), /at most 5/],
    [rows(row(button('a')), row(button('a'))), /twice/],
    [rows(row(button(long(101), { label: 'a' }))), /custom_id/],
    [rows(row(button('a', { label: long(81) }))), /label/],
    [rows(row(button('a', { label: undefined }))), /label or an emoji/],
    [rows(row(button('a', { style: undefined }))), /style is required/],
    [rows(row(button('a', { emoji: { name: 'smile' } }))), /one emoji/],
    [rows(row(button('a', { style: 5, url: 'https://example.com' }))), /never both/],
    [rows(row(button(undefined, { label: 'a' }))), /custom_id/],
    [rows(row(menu(), button('a'))), /buttons or one menu/],
    [rows(row(menu({ options: [] }))), /1 to 25/],
    [rows(row(menu({ options: options(...many(26, String)) }))), /1 to 25/],
    [rows(row(menu({ options: options('a', 'a') }))), /different values/],
    [rows(row(menu({ max_values: 3 }))), /as many options/],
    [rows(row(menu({ min_values: 2 }))), /min_values/],
    [rows(row(menu({ placeholder: long(151) }))), /placeholder/],
    [rows(row({ type: 4, style: 1, custom_id: 'a', label: 'a' })), /type Button/],
    [rows(text('a')), /IsComponentsV2/],
    [{ ...v2(text('a')), content: 'b' }, /no content/],
    [{ ...v2(text('a')), ...embed() }, /no content/],
    [v2(...many(41, text)), /40/],
    [v2({ type: 17, components: many(40, text) }), /40 components/],
    [v2(text(long(2001)), text(long(2000))), /4000/],
    [v2({ type: 9, components: [text('a')] }), /accessory is required/],
    [v2({ type: 17, components: [{ type: 17, components: [text('a')] }] }), /must be of the type/],
    [v2({ type: 13, file: { url: 'attachment://gone.txt' } }), /names no file/],
    [{ content: 'a', allowedMentions: { parse: ['users'], users: ['1'] } }, /both parse and list/],
    [{ content: 'a', nonce: long(26) }, /nonce/],
    [{ files: many(11, file) }, /at most 10/],
    [{ poll: poll({ duration: 769 }) }, /duration/],
    [{ poll: poll({ answers: [{ text: long(56) }] }) }, /55/],
  ]) {
    await refused(() => general.send(message), 50035, pattern);
  }
  await refused(() => general.send(' '), 50006);
  await refused(() => general.send({ files: [file('a', 20 * MIB + 1)] }), 40005, /20 MiB/);
  await refused(() => general.send({ files: many(3, (name) => file(name, 9 * MIB)) }), 40005, /25 MiB/);
  assert.equal(discord.posts.size, 0);

  await general.send({
    content: '😀'.repeat(2000),
    embeds: many(2, () => ({ description: long(3000) })),
    components: many(5, (i) => row(...many(5, (j) => button(i + j, { label: long(80), emoji: { name: '❤' } })))),
  });
  assert.equal(discord.posts.size, 1);
});

test('sending needs its permissions, and a channel that the bot can see', async (t) => {
  const { channel, general, refused, said, alice, revoke } = await connect(t);
  await refused(() => channel('quiet').send('a'), 50013, /SendMessages/);
  await refused(() => channel('quiet').sendTyping(), 50013);
  await refused(() => channel('plain').send({ embeds: [{ title: 'a' }] }), 50013, /EmbedLinks/);
  await refused(() => channel('plain').send({ files: [file('a')] }), 50013, /AttachFiles/);
  const question = await said(alice, 'hi', 'plain');
  await refused(() => question.reply('a'), 160002);
  revoke('SendPolls', 'SendTTSMessages', 'SendMessagesInThreads');
  await refused(() => general.send({ poll: poll() }), 50013, /SendPolls/);
  await refused(() => general.send({ content: 'a', tts: true }), 50013, /SendTTSMessages/);
  await refused(() => channel('thread').send('a'), 50013, /InThreads/);
  revoke('ViewChannel');
  await refused(() => general.send('a'), 50001);
});

test('a crowd is pinged only with the permission', async (t) => {
  const { channel, general, guild, postOf, bob, said } = await connect(t);
  const role = await guild.roles.create({ name: 'Quiet' });
  const content = `@everyone ${role} <@${bob.id}>`;
  assert.deepEqual(postOf(await general.send(content)).pings, ['everyone', role.id, bob.id]);
  assert.deepEqual(postOf(await channel('plain').send(content)).pings, [bob.id]);
  assert.deepEqual(postOf(await general.send({ content, allowedMentions: { parse: [] } })).pings, []);
  assert.deepEqual(postOf(await general.send({ flags: V2, components: [text(`<@${bob.id}>`)] })).pings, [bob.id]);
  assert.equal((await said(bob, '@everyone')).mentions.everyone, false);
});

test('replies carry their reference both ways', async (t) => {
  const { general, channel, people, world, alice, heard, postOf, refused } = await connect(t);
  const first = await general.send('first');
  const send = () => people.send(alice, world.channel('general'), 'second', { replyTo: postOf(first) });
  const [second] = await heard('messageCreate', send);
  assert.deepEqual([second.type, second.mentions.repliedUser.bot], [MessageType.Reply, true]);
  assert.equal((await second.fetchReference()).content, 'first');
  const third = await second.reply('third');
  assert.deepEqual([third.reference.messageId, postOf(third).pings], [second.id, [alice.id]]);

  await refused(() => channel('bots').send({ content: 'a', reply: { messageReference: first.id } }), 50035);
  const gone = postOf(first);
  await first.delete();
  await refused(() => first.reply('a'), 50035);
  assert.equal((await first.reply({ content: 'a', failIfNotExists: false })).reference, null);
  cannot(() => people.send(alice, gone.channel, 'a', { replyTo: gone }), /gone/);
});

test('a forward and a sticker are messages by themselves', async (t) => {
  const { said, alice, channel, general, guild, refused, people, postOf, client, world } = await connect(t);
  const original = await said(alice, 'as it was');
  const forward = await original.forward(channel('bots'));
  assert.deepEqual([forward.content, forward.messageSnapshots.first().content], ['', 'as it was']);
  people.edit(alice, postOf(original), 'changed');
  assert.equal(postOf(forward).forwarded.content, 'as it was');
  await refused(() => general.send({ content: 'a', forward: { message: original } }), 50035, /forward/);

  assert.equal((await general.send({ stickers: [guild.stickers.cache.first()] })).stickers.first().name, 'wave');
  const foreign = client.guilds.cache.get(world.servers[1].id).stickers.cache.first();
  await refused(() => general.send({ stickers: [foreign] }), 50081);
});

test('without MessageContent, text is hidden and cannot be forwarded', async (t) => {
  const { said, alice, general, refused, world } = await connect(t, { intents: ['Guilds', 'GuildMessages'] });
  const hidden = await said(alice, 'secret');
  assert.equal(hidden.content, '');
  assert.match((await said(alice, `<@${world.bot.id}> hi`)).content, /hi/);
  await refused(() => hidden.forward(general), 160014);
});

test('files have a type and bytes, stay through an edit, and can be shown in an embed', async (t) => {
  const { general, discord } = await connect(t);
  const names = ({ attachments }) => attachments.map(({ name }) => name);
  const sent = await general.send({ files: [file('a.png')], embeds: [{ image: { url: 'attachment://a.png' } }] });
  const picture = sent.attachments.first();
  assert.deepEqual([picture.contentType, sent.embeds[0].image.url], ['image/png', picture.url]);
  assert.deepEqual([...discord.fileOf(picture.id).data], [7, 7, 7]);

  assert.deepEqual(names(await sent.edit('text')), ['a.png']);
  assert.deepEqual(names(await sent.edit({ attachments: [picture], files: [file('b.txt')] })), ['a.png', 'b.txt']);
  assert.deepEqual(names(await sent.edit({ files: [file('c.txt')] })), ['c.txt']);
  assert.deepEqual(names(await sent.edit({ attachments: [] })), []);

  const big = [];
  for (let i = 0; i < 7; i++) big.push(discord.attach({ name: 'a', size: 10 * MIB, data: new Uint8Array(10 * MIB) }));
  assert.deepEqual([discord.fileOf(big[0].id), discord.fileOf(big[1].id).name], [undefined, 'a']);
});

test('Components V2 are numbered, find their files, and cannot be undone', async (t) => {
  const { general, refused, controlOf } = await connect(t);
  const section = { type: 9, components: [text('Hello')], accessory: button('go') };
  const components = [{ type: 17, components: [section, { type: 13, file: { url: 'attachment://a.txt' } }] }];
  const sent = await general.send({ flags: V2, components, files: [file('a.txt')] });
  assert.equal(sent.components[0].components[1].file.url, sent.attachments.first().url);
  assert.deepEqual([controlOf(sent).custom_id, controlOf(sent).id], ['go', 4]);
  await refused(() => sent.edit({ content: 'a', flags: 0 }), 50035, /IsComponentsV2/);

  const classic = await general.send('a');
  await refused(() => classic.edit({ flags: V2, components: [text('b')] }), 50035);
  assert.ok((await classic.edit({ content: null, flags: V2, components: [text('b')] })).flags.has(V2));
});

test("the bot edits only its own messages, but may hide anyone's embeds", async (t) => {
  const { general, said, alice, refused, heard, revoke } = await connect(t);
  const own = await general.send({ content: 'a', embeds: [{ title: 'e' }] });
  const [, edited] = await heard('messageUpdate', () => own.edit('b'));
  assert.deepEqual([edited.content, edited.embeds.length, edited.editedTimestamp > 0], ['b', 1, true]);
  assert.deepEqual((await own.suppressEmbeds()).embeds, []);
  assert.equal((await own.suppressEmbeds(false)).embeds.length, 1);

  const other = await said(alice, 'mine');
  await refused(() => other.edit('a'), 50005);
  assert.ok((await other.suppressEmbeds()).flags.has('SuppressEmbeds'));
  revoke('ManageMessages');
  await refused(() => other.suppressEmbeds(), 50013);
  await refused(() => other.delete(), 50013);
  await heard('messageDelete', () => own.delete());
  await refused(() => own.delete(), 10008);
});

test('history comes in pages, empty without the permission, and a voice chat needs Connect', async (t) => {
  const { general, channel, said, alice, refused, revoke } = await connect(t);
  const ids = [];
  for (let i = 0; i < 7; i++) ids.push((await said(alice, String(i))).id);
  const page = async (query) => (await general.messages.fetch(query)).map(({ content }) => content).join('');
  assert.equal(await page({ limit: 3 }), '654');
  assert.equal(await page({ limit: 3, before: ids[2] }), '10');
  assert.equal(await page({ limit: 3, after: ids[1] }), '432');
  assert.equal(await page({ limit: 3, after: ids[5] }), '6');
  assert.equal(await page({ limit: 3, around: ids[3] }), '432');
  await refused(() => page({ limit: 101 }), 50035);
  await refused(() => page({ before: 'soon' }), 50035);
  await refused(() => page({ before: ids[2], after: ids[0] }), 50035);

  const { id } = await said(alice, 'a', 'plain');
  assert.equal((await channel('plain').messages.fetch()).size, 0);
  await refused(() => channel('plain').messages.fetch({ message: id, force: true }), 50013);
  await said(alice, 'a', 'lounge');
  assert.equal((await channel('lounge').messages.fetch()).size, 1);
  revoke('Connect');
  await refused(() => channel('lounge').messages.fetch(), 50001, /Connect/);
});

test('a bulk delete is one event, and stays in its channel', async (t) => {
  const { general, said, alice, events, heard, discord, refused, revoke } = await connect(t);
  const messages = [await said(alice, 'a'), await said(alice, 'b'), await said(alice, 'c', 'bots')];
  const ids = messages.map(({ id }) => id);
  await refused(() => general.bulkDelete([ids[0], ids[0]]), 50035, /twice/);
  const [deleted] = await heard('messageDeleteBulk', () => general.bulkDelete(ids));
  assert.deepEqual([deleted.size, [...discord.posts.keys()], events.includes('MESSAGE_DELETE')], [2, [ids[2]], false]);
  revoke('ManageMessages');
  await refused(() => general.bulkDelete(ids), 50013);
});

test('a DM reaches only someone who shares a server', async (t) => {
  const { client, people, world, bob, said, refused, discord, postOf, alice } = await connect(t);
  const sent = await client.users.send(bob.id, 'hi');
  assert.deepEqual([discord.canSee(bob, postOf(sent)), discord.canSee(alice, postOf(sent))], [true, false]);
  const answer = await said(bob, 'hello', 'dm');
  await refused(() => answer.delete(), 50003);
  people.leave(bob, world.servers[0]);
  await client.users.send(bob.id, 'still in the second');
  people.leave(bob, world.servers[1]);
  await refused(() => client.users.send(bob.id, 'hi'), 50278);
  cannot(() => people.send(bob, world.dmWith(bob), 'hi'), /shares no server/);
});

test('an enforced nonce posts once, and a message ends the typing', async (t) => {
  const { general, discord } = await connect(t);
  await general.sendTyping();
  assert.equal(discord.typing.channel.id, general.id);
  const send = async (enforceNonce) => (await general.send({ content: 'a', nonce: 'n', enforceNonce })).id;
  assert.equal(await send(true), await send(true));
  assert.deepEqual([discord.posts.size, discord.typing], [1, undefined]);
  await send(false);
  assert.equal(discord.posts.size, 2);
});
