// How buttons and menus are laid out, which clicks count, and the custom IDs on old messages.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ChannelType, MessageFlags } from 'discord.js';
import { button, menu, rows } from '#command-base';
import { assert, botWith } from './support/bots';
import { forge, panel, seen } from './support/clicks';

const GONE = ['private: That button or menu no longer works.'];
const NOT_OFFERED = ['private: That was not one of the choices.'];
const take = { clickable: 'only', args: { it: { match: 'separate', optional: true } } };

test('the buttons and menus that version 0.1.0 posted do what they did then', async () => {
  // That version wrote this file: never edit or format it.
  const fixture = readFileSync(join(__dirname, 'fixtures/custom-ids-fb1.json.txt'), 'utf8');
  const { components, answers } = JSON.parse(fixture);
  const types = { count: 'integer', note: 'string', big: 'bigint', ratio: 'number', sure: 'boolean', who: 'user' };
  const args = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type, optional: true }]));
  const inner = { commands: 'inner', clickable: true, args: { count: 'integer' } };
  const bot = await botWith({
    post: { callback: () => ({ components }) },
    take: { clickable: true, args: { ...args, loud: { match: 'flag' } } },
    words: { clickable: true },
    top: { subcommands: [{ ...inner, callback: (_message, given) => `=${JSON.stringify(given)}` }] },
  });
  await bot.say('!post');
  const today = {};
  for (const { label } of components.flatMap((row) => row.components)) {
    today[label ?? 'menu'] = await (label ? bot.click(label) : bot.choose('Apple pie'));
  }
  assert.deepEqual(today, answers);
});

test('a click counts only if its control is on the message, and enabled', async () => {
  const [on, off] = [button('On', 'take', { it: 5 }), button('Off', 'take', { it: 9 }).setDisabled()];
  const [list, shut] = [menu('List', 'take', ['a']), menu('Shut', 'take', ['a'], { it: ' ' }).setDisabled()];
  const bot = await botWith({ take, post: panel(() => [on, off, list, shut]) });
  await bot.say('!post');
  const send = ({ data }, changes) =>
    seen(bot, () => forge(bot, { custom_id: data.custom_id, component_type: data.type, values: ['a'], ...changes }));
  assert.deepEqual([await send(on), await send(list)], [['={"it":["5"]}'], ['={"it":["a"]}']]);
  for (const [control, changes] of [
    [off],
    [shut],
    [on, { custom_id: `${on.data.custom_id}000` }],
    [on, { custom_id: 'fb1:nosuch' }],
    [on, { component_type: 3 }],
    [list, { component_type: 2 }],
    [list, { component_type: 6 }],
  ]) {
    assert.deepEqual(await send(control, changes), GONE);
  }
  assert.deepEqual(bot.logs, []);
});

test('a button counts at any depth of a Components V2 message', async () => {
  const accessory = button('Deep', 'take', { it: 1 }).toJSON();
  const section = { type: 9, components: [{ type: 10, content: 'card' }], accessory };
  const card = { flags: MessageFlags.IsComponentsV2, components: [{ type: 17, components: [section] }] };
  const bot = await botWith({ take, post: { callback: () => card } });
  await bot.say('!post');
  assert.equal(await bot.click('Deep'), '={"it":["1"]}');
});

test('a pick counts only if its menu allows it', async () => {
  const list = menu('List', 'take', ['a', 'b', 'c', 'd']).setMinValues(2).setMaxValues(3);
  const voice = menu('Voice', 'take', 'channel').setChannelTypes(ChannelType.GuildVoice);
  const bot = await botWith({ take, list: panel(() => [list]), voice: panel(() => [voice]) });
  const pick = ({ data }, values, resolved) =>
    seen(bot, () => forge(bot, { custom_id: data.custom_id, component_type: data.type, values, resolved }));
  await bot.say('!list');
  assert.deepEqual(await pick(list, ['a', 'b']), ['={"it":["a","b"]}']);
  for (const values of ['', 'a', 'aa', 'ax', 'abcd']) assert.deepEqual(await pick(list, [...values]), NOT_OFFERED);

  await bot.say('!voice');
  const { id } = bot.discord.world.channel('bots');
  assert.match(await bot.choose('lounge'), /^={"it":\["\d+"\]}$/);
  assert.deepEqual(await pick(voice, [id], { channels: { [id]: { id, type: ChannelType.GuildText } } }), NOT_OFFERED);
  assert.deepEqual(await pick(voice, ['lounge']), NOT_OFFERED);
});

test("a menu's choice keeps its description and its emoji, and may have a label", () => {
  const party = { id: '123456789012345678', name: 'party', animated: false };
  const choices = [
    { name: 'Apple', value: 'a', description: 'x'.repeat(200), emoji: '🍎' },
    { label: 'Pear', value: 'p', description: '', emoji: { ...party, guild: {} } },
    { value: 'f', emoji: `<:party:${party.id}>` },
  ];
  assert.deepEqual(JSON.parse(JSON.stringify(menu('Buy', 'take', choices))).options, [
    { label: 'Apple', value: 'a', description: `${'x'.repeat(99)}…`, emoji: { name: '🍎', animated: false } },
    { label: 'Pear', value: 'p', emoji: party },
    { label: 'f', value: 'f', emoji: party },
  ]);
});

test('an array is a row of its own, and a long one wraps', () => {
  const b = button('b', 'take');
  const m = menu('m', 'take', 'user');
  const sizes = (...items) => rows(...items).map(({ components }) => components.length);
  const three = [b, b, b];
  assert.deepEqual(sizes(three, three, three), [3, 3, 3]);
  assert.deepEqual(sizes([three, three]), [3, 3]);
  assert.deepEqual(sizes(b, [b, false, b], [], b, b), [1, 2, 2]);
  assert.deepEqual(sizes(Array(7).fill(b), b), [5, 2, 1]);
  assert.deepEqual(sizes([b, m, b, b]), [1, 1, 2]);
  const ids = rows(...Array(5).fill(Array(5).fill(b))).flatMap((row) => row.toJSON().components);
  assert.equal(new Set(ids.map(({ custom_id }) => custom_id)).size, 25);
  assert.throws(() => rows(...Array(6).fill([b])), /6 rows/);
  assert.throws(() => rows(['Yes']), /takes buttons and menus, not 'Yes'/);
});

test("message.id as a button's value gets a note where there is none, and an absent value gets none", async () => {
  const post = (values) => ({ slash: true, ...panel((message) => [button('Go', 'take', values(message))]) });
  const bot = await botWith({
    take,
    wrong: post((message) => ({ it: message.id })),
    absent: post(() => ({ it: undefined })),
    right: post((message) => ({ it: 'id' in message ? message.id : message.slash.id })),
  });
  for (const line of ['!wrong', '/absent', '/right']) await bot.say(line);
  assert.deepEqual(bot.notes, []);
  for (const line of ['/wrong', '/wrong']) await bot.say(line);
  assert.equal(bot.notes.length, 1);
  assert.match(bot.notes[0], /commands\[1\]: the value "it" .* no message\.id\.\n {2}Use crypto/);
});

test('an update that an inherited ephemeral turns into a new message gets a note', async () => {
  const child = (commands, more) => ({
    commands,
    clickable: true,
    callback: () => ({ content: 'new', update: true, ...more }),
  });
  const names = ['meant', 'mended', 'slip'];
  const buttons = panel(() => names.map((name) => button(name, `top ${name}`)));
  const bot = await botWith({
    post: { slash: true, ephemeral: true, ...buttons },
    top: {
      ephemeral: true,
      subcommands: [child('meant', { ephemeral: true }), child('mended', { ephemeral: false }), child('slip')],
    },
  });
  const click = async (line, label) => (await bot.say(line)) && seen(bot, () => bot.click(label));
  assert.deepEqual(await click('/post', 'slip'), ['edited: private: new']);
  assert.deepEqual(await click('!post', 'meant'), ['private: new']);
  assert.deepEqual([await click('!post', 'mended'), bot.notes], [['edited: new'], []]);
  assert.deepEqual(await click('!post', 'slip'), ['private: new']);
  assert.match(bot.notes.join(), /commands\[1\]: update: true sent a new message.*ephemeral: false/s);
});
