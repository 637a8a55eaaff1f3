// A form's fields follow their arguments' types.
import { test } from 'node:test';
import { ComponentType } from 'discord.js';
import { range, union, validate } from '#command-base';
import { FormDialog } from '../playground/simulation/form-dialog';
import { assert, botWith, converse, expect, requestsOf } from './support/bots';

const asking = (args) => ({
  slash: true,
  args: Object.fromEntries(Object.entries(args).map(([name, options]) => [name, { form: true, ...options }])),
});
const openForm = ({ discord }) => discord.forms.get(discord.world.user('alice').id);
const apply = {
  team: { type: ['red', ['grey', 'gray']] },
  friend: { type: 'member' },
  sure: { type: 'boolean' },
  why: { type: range('string', 2, 300), form: 'long' },
  proof: { type: 'attachment' },
};
const ANSWERS = { team: 'grey', friend: 'bob', sure: true, why: 'for fun', proof: 'cat.png' };

async function fill(bot, line, answers, expected) {
  await bot.say(line);
  expect(await bot.submit(answers), expected, JSON.stringify(answers));
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
}

test('the type picks the field', async () => {
  const several = { match: 'separate' };
  const choices = (count) => Array.from({ length: count }, (_, at) => `c${at}`);
  for (const [options, kind, fields] of [
    [{ type: choices(25) }, 'StringSelect', { min_values: 1, max_values: 1 }],
    [{ type: choices(3), ...several, optional: true }, 'StringSelect', { min_values: 0, max_values: 3 }],
    [{ type: choices(26) }, 'TextInput'],
    [{ type: 'user', ...several, limit: 4 }, 'UserSelect', { max_values: 4 }],
    [{ type: validate('member', () => true) }, 'UserSelect'],
    [{ type: 'role', ...several }, 'RoleSelect', { max_values: 25 }],
    [{ type: 'voiceChannel' }, 'ChannelSelect', { channel_types: [2, 13] }],
    [{ type: 'attachment', ...several }, 'FileUpload', { max_values: 10 }],
    [{ type: 'boolean' }, 'Checkbox', { default: false }],
    [{ type: 'boolean', default: true }, 'Checkbox', { default: true }],
    [{ type: 'boolean', optional: true }, 'Checkbox', { default: false }],
    [{ type: 'boolean', ...several }, 'TextInput'],
    [{ type: union('member', 'role') }, 'TextInput'],
    [{ type: range('integer', 10, 20) }, 'TextInput', { min_length: undefined, max_length: undefined }],
    [{ type: range('string', 2, 300) }, 'TextInput', { min_length: 2, max_length: 300 }],
    [{ type: range('string', 0, 5000) }, 'TextInput', { min_length: undefined, max_length: 4000 }],
    [{ type: range('string', 2, 3), ...several }, 'TextInput', { max_length: undefined }],
  ]) {
    const bot = await botWith({ ask: asking({ it: options }) });
    await converse(bot, ['/ask', '']);
    const { component } = openForm(bot).data.components[0];
    assert.deepEqual(component, { ...component, type: ComponentType[kind] });
    for (const [key, value] of Object.entries(fields ?? {})) assert.deepEqual(component[key], value, `${kind} ${key}`);
  }
});

test('picks, a tick and an upload reach the callback with no lookup, and chat reads the same arguments', async () => {
  const bot = await botWith({ apply: asking(apply) });
  const requests = requestsOf(bot);
  await fill(bot, '/apply', ANSWERS, ANSWERS);
  await fill(bot, '/apply', { ...ANSWERS, sure: false }, { ...ANSWERS, sure: false });
  assert.ok(requests.every((line) => line.startsWith('POST')));
  await converse(bot, ['!apply gray bob yes "for fun"', ANSWERS, { files: ['cat.png'] }]);
});

test("several picks keep their spaces, and a form's files come beside the slash command's", async () => {
  const several = (type) => ({ type, match: 'separate' });
  const command = asking({
    food: several(['ice cream', 'tea', 'pie']),
    roles: several('role'),
    where: { type: 'textChannel' },
    more: several('attachment'),
    first: { type: 'attachment', form: false },
  });
  const bot = await botWith({ ask: command });
  const answers = { food: ['ice cream', 'tea'], roles: ['Math', 'Admin'], where: 'bots', more: ['b.txt', 'c.txt'] };
  await fill(bot, '/ask first:a.txt', answers, { ...answers, first: 'a.txt' });
});

test('an optional field that is left alone is absent, and text is still taken for a checkbox', async () => {
  const optional = Object.fromEntries(Object.entries(apply).map(([name, it]) => [name, { ...it, optional: true }]));
  const bot = await botWith({
    apply: asking(optional),
    boxes: asking({
      on: { type: 'boolean', default: true },
      off: { type: 'boolean', default: false },
      asked: { type: 'boolean', default: () => 'default' },
    }),
  });
  await fill(bot, '/apply', {}, {});
  await fill(bot, '/apply', { sure: false }, {});
  await fill(bot, '/apply', { sure: 'no' }, { sure: false });
  await fill(bot, '/apply', { sure: true }, { sure: true });
  await fill(bot, '/boxes', {}, { on: true, off: false, asked: 'default' });
  await fill(bot, '/boxes', { on: 'no', off: 'yes', asked: 'no' }, { on: false, off: true, asked: false });
});

test('submit takes, for any field, whatever text its type does', async () => {
  const tags = { type: ['a', 'b'], match: 'separate' };
  const bot = await botWith({ ask: asking({ team: apply.team, friend: apply.friend, sure: apply.sure, tags }) });
  const carol = bot.discord.world.user('carol').id;
  const expected = { team: 'grey', friend: 'carol', sure: true, tags: ['a', 'b'] };
  for (const friend of ['Caz Lee', carol, `<@${carol}>`, '@carol']) {
    await fill(bot, '/ask', { team: 'GRAY', friend, sure: 'on', tags: 'a b' }, expected);
  }
  await fill(bot, '/ask', { ...expected, team: 'pink' }, /\*\*team\*\* should be red or grey, not `pink`/);
  await bot.say('/ask');
  await assert.rejects(bot.submit({ friend: 'bob', tags: 'a' }), /"team" is required/);
});

test('what was written and picked comes back by name when the callback is not reached', async () => {
  const bot = await botWith({ apply: asking(apply) });
  await bot.say('/apply');
  await bot.restart();
  const answer = (await bot.submit(ANSWERS)).replaceAll('`', '').replace(/\s+/g, ' ');
  assert.match(answer, /no longer open.* team grey friend bob sure yes why for fun proof cat\.png/);
});

test('the terminal asks for each field in its own way, and again after an answer that it does not offer', async () => {
  const bot = await botWith({ apply: asking({ ...apply, team: { ...apply.team, match: 'separate' } }) });
  await bot.say('/apply');
  const dialog = new FormDialog(openForm(bot), bot.discord);
  for (const [question, wrong, right] of [
    [/^\? team \(red \| grey; up to 2, with commas\)$/, 'pink', 'red, grey'],
    [/^\? friend \(alice \| bob/, 'nobody', 'bob'],
    [/^\? sure \(yes \| no; Enter keeps "no"\)$/, 'perhaps', ''],
    [/^\? why \(some text from 2 to 300/, 'x', 'for fun'],
    [/^\? proof \(a file's name\)$/, '', 'cat.png'],
  ]) {
    assert.throws(() => dialog.take(wrong));
    assert.match(dialog.question, question);
    dialog.take(right);
  }
  const [{ text }] = await bot.watch(() => bot.person({}).fillIn(dialog.answers));
  expect(text, { ...ANSWERS, team: ['red', 'grey'], sure: false });
});
