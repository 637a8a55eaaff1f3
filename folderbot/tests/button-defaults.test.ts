// An argument's default need not be of its type, and still comes back the same through a button or a menu.
import { test } from 'node:test';
import { button, compose, menu, range, rows } from '#command-base';
import { assert, botWith } from './support/bots';

/** A command that offers its own `args` again, and answers a click with what it was given. */
const again = (args, control = (values) => button('Again', 'go', values), change = (_values) => {}) => ({
  go: {
    clickable: true,
    args,
    callback(message, values) {
      const content = JSON.stringify(values);
      const components = message.clicked ? [] : rows(control(values));
      change(values);
      return { content, components };
    },
  },
});

test('a default that is a list comes back whole', async () => {
  for (const [type, list] of [
    [range('integer', 1, 9), [0]],
    [compose('integer', (_message, count) => count * 60), [60]],
    ['duration', ['10m']],
  ]) {
    const bot = await botWith(again({ it: { type, match: 'separate', default: list } }));
    await bot.say('!go');
    assert.equal(await bot.click('Again'), JSON.stringify({ it: list }));
  }
});

test('a callback that changes the list does not change the default', async () => {
  const it = { type: (_message, phrase) => phrase.split(','), default: ['a'] };
  const bot = await botWith(again({ it }, undefined, (values) => values.it.push('b')));
  await bot.say('!go');
  await bot.click('Again');
  assert.match(await bot.say('!go'), /{"it":\["a"\]}/);
});

test("a menu's pick does not go to an argument that was given its default", async () => {
  const args = { tags: { match: 'separate', default: 'all' }, order: { match: 'option', optional: true } };
  const bot = await botWith(again(args, (values) => menu('Order', 'go', ['new', 'old'], values)));
  await bot.say('!go');
  assert.equal(await bot.choose('old'), JSON.stringify({ tags: 'all', order: 'old' }));
});

test("a slash option's number keeps its decimal point beside a form, and a field's is read as typed", async () => {
  const args = { n: 'number', m: { type: 'number', form: true } };
  const ask = { slash: true, args, callback: (_message, values) => JSON.stringify(values) };
  const bot = await botWith({ ask }, { languages: ['de'] });
  await bot.say('/ask n:2.125');
  assert.equal(await bot.submit({ m: '1,5' }), '{"n":2.125,"m":1.5}');
  await bot.say('/ask n:2.125');
  assert.match(await bot.submit({ m: '1.500' }), /`1\.500`.*nicht eindeutig/);
});
