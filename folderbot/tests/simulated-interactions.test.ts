import { test } from 'node:test';
import { MessageFlags, MessageType } from 'discord.js';
import { modalFieldsOf } from '../playground/discord/modals';
import { choicesOf } from '../playground/discord/selections';
import { assert, button, cannot, connect, options, row } from './support/simulated';

const flags = MessageFlags.Ephemeral;
const input = (custom_id, more) => ({ type: 4, style: 1, custom_id, ...more });
const label = (component, more) => ({ type: 18, label: component.custom_id, component, ...more });
const form = (...components) => ({ custom_id: 'f', title: 'Form', components });

async function setup(t, settings) {
  const it = await connect(t, settings);
  const { people, world, interaction, alice } = it;
  const slash = (place = 'general', type = 2) =>
    interaction(() => people.command(alice, world.channel(place, alice), { id: '1', type: 1, name: 'go' }, type));
  const click = (user, message) => interaction(() => people.click(user, it.postOf(message), it.controlOf(message)));
  /** Bypasses discord.js's own validation, which would catch most mistakes first. */
  const answer = ({ id, token }, type, data) =>
    it.client.rest.post(`/interactions/${id}/${token}/callback`, { body: { type, data }, auth: false });
  return { ...it, slash, click, answer };
}

test('an interaction is answered once, in time, and in a way that fits it', async (t) => {
  const { slash, answer, refused, discord, postOf, alice } = await setup(t);
  const first = await slash();
  await refused(() => first.webhook.send('early'), 10015);
  for (const type of [6, 7, 8]) await refused(() => answer(first, type, { content: 'a' }), 50035);
  const { resource } = await first.reply({ content: '@everyone', withResponse: true });
  const { usedBy, pings } = postOf(resource.message);
  assert.deepEqual(
    [resource.message.type, usedBy.user, usedBy.name, pings],
    [MessageType.ChatInputCommand, alice, 'go', []],
  );
  await refused(() => answer(first, 4, { content: 'again' }), 40060);

  const late = await slash();
  discord.interactions.get(late.id).startedAt -= 3001;
  await refused(() => late.reply('a'), 10062, /3 seconds/);

  const typing = await slash('general', 4);
  await refused(() => answer(typing, 4, { content: 'a' }), 50035);
  await refused(() => typing.respond(Array(26).fill({ name: 'a', value: 'a' })), 50035, /25/);
  await typing.respond([{ name: 'a', value: 'b' }]);
  assert.deepEqual(discord.interactions.get(typing.id).choices, [{ name: 'a', value: 'b' }]);
});

test('a token reaches its own messages, and a deferred answer keeps its privacy', async (t) => {
  const { slash, general, refused, discord, postOf, alice, bob, events } = await setup(t);
  const interaction = await slash();
  await interaction.deferReply({ flags });
  const filled = await interaction.followUp('a');
  assert.deepEqual([discord.canSee(alice, postOf(filled)), discord.canSee(bob, postOf(filled))], [true, false]);
  assert.equal((await interaction.editReply('b')).content, 'b');
  assert.equal((await interaction.fetchReply()).id, filled.id);
  await refused(() => filled.edit('c'), 10008);
  await interaction.deleteReply();
  assert.deepEqual(events, ['INTERACTION_CREATE', 'MESSAGE_CREATE']);

  const [open, other] = [await interaction.followUp('public'), await general.send('not mine')];
  assert.equal((await interaction.editReply({ message: open, content: 'b' })).content, 'b');
  await refused(() => interaction.editReply({ message: other, content: 'b' }), 10008);
});

test('an interaction says what the bot may do, in a DM too', async (t) => {
  const { slash } = await setup(t);
  const has = async (place) => (await slash(place)).appPermissions.has(['EmbedLinks', 'AttachFiles']);
  assert.deepEqual([await has('general'), await has('plain'), await has('dm')], [true, false, true]);
  await (await slash('quiet')).reply('An answer needs no SendMessages.');
});

test('a click updates its message, at once or later', async (t) => {
  const { general, click, bob, discord, refused } = await setup(t);
  const message = await general.send({ content: 'a', components: [row(button('go'))] });
  const first = await click(bob, message);
  assert.deepEqual(
    [first.isButton(), first.customId, first.member.id, first.message.id],
    [true, 'go', bob.id, message.id],
  );
  await first.update('b');
  assert.deepEqual([message.content, message.components.length], ['b', 1]);

  const second = await click(bob, message);
  await second.deferUpdate();
  assert.equal(discord.posts.size, 1);
  await second.editReply('c');
  const note = await second.followUp({ content: 'psst', flags });
  assert.deepEqual([message.content, note.reference.messageId, note.flags.has(flags)], ['c', message.id, true]);

  const third = await click(bob, message);
  await message.delete();
  await refused(() => third.update('d'), 10008);
});

test('nobody clicks what the app would not let them', async (t) => {
  const { slash, general, guild, people, alice, bob, postOf, controlOf, click } = await setup(t);
  const link = { type: 2, style: 5, label: 'Docs', url: 'https://example.com' };
  const components = [row(button('go'), button('off', { disabled: true }), link)];
  const hidden = (await (await slash()).reply({ components, flags, withResponse: true })).resource.message;
  cannot(() => people.click(bob, postOf(hidden), controlOf(hidden)), /bob cannot see/);
  cannot(() => people.react(alice, postOf(hidden), '👍'), /private/);
  await (await click(alice, hidden)).update('still private');
  assert.equal(postOf(hidden).viewer, alice);

  const open = await general.send({ components });
  const [post, go] = [postOf(open), controlOf(open)];
  cannot(() => people.click(bob, post, controlOf(open, 1)), /disabled/);
  cannot(() => people.click(bob, post, controlOf(open, 2)), /link to https:\/\/example.com/);
  await guild.members.edit(bob.id, { communicationDisabledUntil: Date.now() + 600_000 });
  cannot(() => people.click(bob, post, go), /timed out/);
  await open.edit({ content: 'a', components: [] });
  cannot(() => people.click(alice, post, go), /no longer there/);
});

test('each kind of menu offers its own, and sends what the picks stand for', async (t) => {
  const { general, people, world, alice, bob, postOf, controlOf, interaction } = await setup(t);
  const menus = [
    { type: 3, options: options('a', 'b', 'c') },
    { type: 5 },
    { type: 6 },
    { type: 7 },
    { type: 8, channel_types: [2] },
  ];
  const message = await general.send({
    components: menus.map((menu, i) => row({ custom_id: `m${i}`, max_values: 2, ...menu })),
  });
  const choose = (index, ...values) => people.choose(alice, postOf(message), controlOf(message, index), values);
  const chosen = (...given) => interaction(() => choose(...given));
  const [math, lounge] = [world.role('Math'), world.channel('lounge')];

  assert.deepEqual((await chosen(0, 'c', 'a')).values, ['c', 'a']);
  assert.equal((await chosen(1, bob.id)).members.first().displayName, 'bob');
  assert.equal((await chosen(2, math.id)).roles.first().name, 'Math');
  const mixed = await chosen(3, bob.id, math.id);
  assert.deepEqual([mixed.users.size, mixed.roles.size], [1, 1]);
  assert.equal((await chosen(4, lounge.id)).channels.first().name, 'lounge');
  assert.deepEqual(choicesOf(world, alice, lounge, controlOf(message, 4)), [{ label: 'lounge', value: lounge.id }]);

  cannot(() => choose(0, 'a', 'b', 'c'), /at most 2, not 3/);
  cannot(() => choose(0), /at least 1/);
  cannot(() => choose(0, 'a', 'a'), /once/);
  cannot(() => choose(0, 'z'), /does not offer "z"/);
  cannot(() => choose(2, bob.id), /does not offer/);
  cannot(() => choose(4, general.id), /does not offer/);
});

test("a form keeps to Discord's limits, and is only ever a first answer", async (t) => {
  const { slash, answer, refused, people, alice, interaction } = await setup(t);
  const asked = await slash();
  const field = label(input('a'));
  for (const [data, pattern] of [
    [{ ...form(field), title: 'x'.repeat(46) }, /title/],
    [{ ...form(field), custom_id: undefined }, /custom_id is required/],
    [form(), /1 to 5/],
    [form(...[...'abcdef'].map((id) => label(input(id)))), /1 to 5/],
    [form(field, field), /twice/],
    [form(input('a')), /type Label/],
    [form(label(input('a'), { label: 'x'.repeat(46) })), /label/],
    [form(label(input('a', { label: 'a' }))), /label of its own/],
    [form(label(input('a', { max_length: 4001 }))), /max_length/],
    [form(label(input('a', { max_length: 1, value: 'ab' }))), /max_length/],
    [form(label(input('a', { placeholder: 'x'.repeat(101) }))), /placeholder/],
    [form(label(button('a'))), /must be of the type/],
    [form(row(input('a'))), /label is required/],
    [form(label({ type: 5, custom_id: 'a', disabled: true })), /disabled/],
    [form(label({ type: 5, custom_id: 'a', min_values: 0 })), /min_values/],
    [form(label({ type: 21, custom_id: 'a', options: options('a') })), /2 to 10/],
  ]) {
    await refused(() => answer(asked, 9, data), 50035, pattern);
    // Time spent on these attempts is not the point here.
    Object.assign(people.discord.interactions.get(asked.id), { startedAt: performance.now() });
  }
  await asked.showModal(form(field));
  const sent = await interaction(() => people.submit(alice, { a: 'text' }));
  await refused(() => answer(sent, 9, form(field)), 50035, /answer to a form/);
  await refused(() => answer(sent, 7, { content: 'a' }), 50035, /click/);
  const deferred = await slash();
  await deferred.deferReply();
  await refused(() => answer(deferred, 9, form(field)), 40060);
});

test('a form belongs to one person, checks each field, and may update the message that opened it', async (t) => {
  const { general, click, people, discord, alice, bob, interaction } = await setup(t);
  const message = await general.send({ components: [row(button('go'))] });
  const fields = [
    { type: 10, content: 'Tell us.' },
    label(input('name', { min_length: 2, max_length: 4 })),
    label(input('story', { style: 2, required: false })),
    row(input('old', { label: 'Old', value: 'kept' })),
  ];
  await (await click(alice, message)).showModal(form(...fields));
  const asked = modalFieldsOf(discord.forms.get(alice.id)).map(({ label, required }) => [label, required]);
  assert.deepEqual(asked, [
    ['name', true],
    ['story', false],
    ['Old', true],
  ]);
  cannot(() => people.submit(bob, { name: 'Bob' }), /bob has no form open/);
  for (const [name, pattern] of [
    ['', /required/],
    ['a', /at least 2/],
    ['abcde', /at most 4/],
    ['a\nb', /one line/],
    [true, /text/],
  ]) {
    cannot(() => people.submit(alice, { name }), pattern);
  }
  cannot(() => people.submit(alice, { name: 'Al', age: '3' }), /no field "age"/);

  const sent = await interaction(() => people.submit(alice, { name: 'Al' }));
  assert.deepEqual(
    ['name', 'story', 'old'].map((id) => sent.fields.getTextInputValue(id)),
    ['Al', '', 'kept'],
  );
  await sent.update('Thanks');
  assert.deepEqual([message.content, discord.forms.size], ['Thanks', 0]);
  await (await click(alice, message)).showModal(form(...fields));
  people.dismiss(alice);
  cannot(() => people.submit(alice, { name: 'Al' }), /no form open/);
});

test('a form takes menus, files, radio buttons and checkboxes', async (t) => {
  const { slash, people, alice, bob, interaction, discord } = await setup(t);
  const parts = [
    { type: 5, custom_id: 'who' },
    { type: 19, custom_id: 'proof' },
    { type: 21, custom_id: 'one', options: [...options('a'), { label: 'B', value: 'b', default: true }] },
    { type: 22, custom_id: 'some', options: options('a', 'b') },
    { type: 23, custom_id: 'sure' },
  ];
  await (await slash()).showModal(form(...parts.map((part) => label(part))));
  const values = {
    who: [bob.id],
    proof: [{ name: 'a.png', size: 1, data: Uint8Array.of(9) }],
    some: ['a', 'b'],
    sure: true,
  };
  cannot(() => people.submit(alice, { ...values, who: [] }), /"who" is required/);
  cannot(() => people.submit(alice, { ...values, one: ['a', 'b'] }), /exactly 1/);
  cannot(() => people.submit(alice, { ...values, proof: 'text' }), /takes files/);
  const { fields } = await interaction(() => people.submit(alice, values));
  assert.deepEqual(
    [
      fields.getSelectedUsers('who').first().id,
      fields.getRadioGroup('one'),
      fields.getCheckboxGroup('some'),
      fields.getCheckbox('sure'),
    ],
    [bob.id, 'b', ['a', 'b'], true],
  );
  assert.deepEqual([...discord.fileOf(fields.getUploadedFiles('proof').first().id).data], [9]);
});

test('a right-click brings its target whole, with no intent', async (t) => {
  const { client, people, world, alice, bob, interaction, postOf } = await setup(t, { intents: ['Guilds'] });
  await client.application.commands.set([
    { type: 3, name: 'Report message' },
    { type: 2, name: 'Profile' },
  ]);
  const general = world.channel('general');
  const post = people.send(bob, general, 'rude');
  const report = await interaction(() => people.rightClick(alice, general, 'report MESSAGE', post));
  assert.deepEqual([report.commandName, report.targetMessage.content], ['Report message', 'rude']);
  assert.equal((await interaction(() => people.rightClick(alice, general, 'Profile', bob))).targetMember.id, bob.id);
  cannot(() => people.rightClick(alice, general, 'Profile', post), /Choose from: Report message/);
  const { resource } = await report.reply({ content: 'Sent', withResponse: true });
  assert.deepEqual(
    [resource.message.type, postOf(resource.message).usedBy.name],
    [MessageType.ContextMenuCommand, 'Report message'],
  );
});

test("registered commands keep to Discord's limits", async (t) => {
  const { client, refused, discord } = await setup(t);
  const put = (body, scope = '') => client.rest.put(`/applications/${client.user.id}${scope}/commands`, { body });
  const slash = (name, more) => ({ name, description: 'd', ...more });
  const taking = (...options) => [slash('a', { options })];
  const option = (name, more) => slash(name, { type: 3, ...more });
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(`n${i}`));
  const menus = (count, type) => many(count, (name) => ({ type, name }));
  const choices = many(25, (name) => ({ name, value: 'x'.repeat(100) }));
  for (const [commands, pattern] of [
    [[slash('Upper')], /lowercase/],
    [[slash('two words')], /lowercase/],
    [[{ name: 'a' }], /description is required/],
    [[slash('a'), slash('a')], /same name/],
    [[{ type: 3, name: 'x'.repeat(33) }], /1 to 32/],
    [[slash('A', { type: 2 })], /no description/],
    [taking(...many(26, option)), /at most 25/],
    [taking(option('a'), option('a')), /different names/],
    [taking(option('a'), option('b', { required: true })), /required ones first/],
    [taking(option('a'), option('b', { type: 1 })), /not mix/],
    [taking(option('a', { type: 1, options: [option('b', { type: 1 })] })), /no deeper/],
    [taking(option('a', { choices, autocomplete: true })), /both/],
    [taking(option('a', { choices, type: 4 })), /own type/],
    [taking(...many(4, (name) => option(name, { choices }))), /8000/],
  ]) {
    await refused(() => put(commands), 50035, pattern);
  }
  for (const commands of [many(101, slash), menus(16, 2), menus(16, 3)]) await refused(() => put(commands), 30032);
  await refused(() => put([], '/guilds/123456789012345678'), 50001);
  await put([...many(100, slash), ...menus(15, 2), ...menus(15, 3)]);
  assert.equal(discord.commands.get('global').length, 130);
});

test('single commands are made, fetched, changed and deleted, globally and in a server', async (t) => {
  const { client, guild, refused, discord, world } = await setup(t);
  const names = (place) => discord.commandsOfferedIn(world.channel(place)).map(({ name }) => name);
  for (const commands of [client.application.commands, guild.commands]) {
    await commands.set([]);
    const { id } = await commands.create({ name: 'a', description: 'one' });
    assert.equal((await commands.create({ name: 'a', description: 'two' })).id, id);
    await commands.edit(id, { name: 'b', nsfw: true });
    assert.equal((await commands.fetch(id, { force: true })).name, 'b');
    assert.deepEqual([(await commands.fetch()).size, names('general'), names('adults')], [1, [], ['b']]);
    await commands.delete(id);
    await refused(() => commands.delete(id), 10063);
  }
});
