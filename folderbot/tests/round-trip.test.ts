// What a callback was given comes back the same through a button or a menu, or the click fails with an error.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { button, compose, menu, product, range, rows, tagged, union, validate, withInput } from '#command-base';
import { assert, botWith, converse, SORRY, show } from './support/bots';
import { panel } from './support/clicks';

const minutes = compose('integer', (_message, count) => count * 60);
const separate = (type) => ({ type, match: 'separate' });
const speak = (bot, code) => bot.client.store.set(bot.discord.world.servers[0].id, 'language', code);

/** A command that offers its own `args` again, and notes what each run was given. */
function again(args, given, pass = (values) => values) {
  return {
    clickable: true,
    args,
    callback(message, values, text) {
      given.push(values);
      const name = message.clicked ? '' : message.content.slice(1, message.content.length - text.length).trim();
      return message.clicked ? 'again' : { components: rows(button('Again', name, pass(values))) };
    },
  };
}

/** A member that is fetched again is another object. */
const byId = (value) =>
  value?.[0]?.client || value?.[0]?.[0]?.client
    ? value.map(byId)
    : value?.client
      ? [value.constructor, value.id]
      : value;

/** An argument, and what is typed for it in German. */
const CASES = [
  ['string', '" a|b "'],
  ['uppercase', 'straße'],
  ['number', '2,1250'],
  ['number', '1e21'],
  ['bigint', '12345678901234567890'],
  ['boolean', 'nein'],
  ['url', '<https://example.com/ä?a=|>'],
  ['date', '2030-12-31T18:00:00.5+01:00'],
  ['date', '<t:999999999999>'],
  ['duration', '1,5 Stunden'],
  ['color', '#0a0b0c'],
  ['color', '#000'],
  ['member', 'bob'],
  ['members', 'b'],
  ['role', 'Math'],
  ['voiceChannel', 'lounge'],
  ['emoji', '❤'],
  ['command', '"top inner"'],
  [/(\d)d(?<sides>\d)/g, 'x2d6'],
  [['red', ['Grey', 'gray']], 'GRAY'],
  [range('duration', 1000, 90_000), '90s'],
  [validate('color', () => true), '#0a0b0c'],
  [union('color', 'integer'), '#0a0b0c'],
  [union('boolean', 'integer'), '01'],
  [union('boolean', 'string'), 'sí'],
  [union(range('integer', 1, 9), 'duration'), '90s'],
  [union(tagged('count', 'integer'), tagged('time', 'duration')), '90s'],
  [union(withInput('integer'), tagged('time', 'duration')), '90s'],
  [withInput('duration'), '2Tage'],
  [withInput(minutes), '5'],
  [product('color', 'integer', 'string'), '123456'],
  [(_message, phrase) => phrase.toLowerCase(), 'BOB'],
  [separate('color'), '#0a0b0c #fff'],
  [separate('string'), '"a b" " c"'],
  [separate('members'), 'bob alice'],
  [{ ...separate('integer'), default: [] }, ''],
  [{ match: 'separate', default: 'all' }, ''],
  [{ type: 'duration', match: 'option', flag: '-t', multipleFlags: true }, '-t 1s -t 2m'],
  [{ match: 'flag', flag: '-v' }, '-v'],
  [{ match: 'flag', flag: '-v', multipleFlags: true }, '-v '.repeat(101)],
  [{ match: 'flag', flag: '-v', multipleFlags: true }, ''],
  [{ match: 'rest' }, 'a\n"b"  c'],
  [{ type: range('integer', 1, 9), default: 0 }, ''],
  [{ type: 'duration', default: '10m' }, ''],
  [{ type: minutes, default: 60 }, ''],
  [{ type: 'member', default: (message) => message.member }, ''],
  [{ type: 'integer', fallback: () => 'none' }, 'x'],
];

test('each type comes back the same, also for someone else and in another language', async () => {
  const given = [];
  const table = Object.fromEntries(CASES.map(([it], at) => [`c${at}`, again({ it }, given, (args) => ({ ...args }))]));
  const top = { subcommands: [{ commands: 'inner', callback: show }] };
  const bot = await botWith({ ...table, top }, { languages: ['de', 'es'] });
  for (const [at, [, typed]] of CASES.entries()) {
    await speak(bot, 'de');
    await bot.say(`!c${at} ${typed}`);
    await speak(bot, 'es');
    assert.equal(await bot.click('Again', { as: 'bob' }), 'again', `${at}: ${typed} ${bot.logs}`);
    const [before, after] = given.splice(0);
    assert.deepEqual(byId(after.it), byId(before.it), `${at}: ${typed}`);
  }
  assert.deepEqual([bot.logs, bot.rejections], [[], []]);
});

test('so do a message of another channel, the answers to an infinite prompt, and plain words', async () => {
  const given = [];
  const bot = await botWith({
    quote: again({ it: 'message' }, given),
    list: again({ it: { type: 'color', prompt: { infinite: true } } }, given),
    words: { ...again(undefined, given), separator: '|' },
  });
  await bot.say('hello', { in: 'bots' });
  const { id } = [...bot.discord.posts.values()].at(-1);
  for (const [lines, expected] of [
    [[`!quote ${bot.discord.world.channel('bots').id}-${id}`], { it: 'hello' }],
    [['!list', '#0a0b0c', '#001', 'stop'], { it: [0x0a0b0c, 0x11] }],
    [['!words a b | c'], ['a b', 'c']],
  ]) {
    for (const line of lines) await bot.say(line);
    await bot.click('Again');
    assert.deepEqual(
      given.splice(0).map((args) => show(0, args)),
      [show(0, expected), show(0, expected)],
    );
  }
});

test('a value that cannot come back is an error, and reaches no callback', async () => {
  const given = [];
  const bot = await botWith({
    own: again({ it: minutes }, given),
    spread: again({ it: minutes, page: 'integer' }, given, (args) => ({ ...args, page: 2 })),
    many: again({ it: separate(minutes) }, given, ({ it }) => ({ it })),
    list: again({ it: (_message, phrase) => phrase.split(',') }, given),
    lenient: again({ it: { type: 'integer', fallback: (_message, { phrase }) => `${phrase}?` } }, given),
    seconds: again({ it: compose('duration', (_message, time) => time / 1000) }, given),
    file: again({ it: 'attachment' }, given),
    steps: again(async (read) => [await read('string')], given),
  });
  const files = [__filename];
  for (const line of ['!own 5', '!spread 5 1', '!many 5 6', '!list a,b', '!lenient x', '!file', '!steps "a b"']) {
    await bot.say(line, line === '!file' ? { files } : {});
    assert.deepEqual([await bot.click('Again'), given.splice(0).length], [SORRY, 1], line);
    assert.match(bot.logs.pop(), /cannot bring the value for "(it|input)" back as it was/);
  }
  await bot.say('!seconds 1m');
  assert.match(await bot.click('Again'), /not `60`/);
  assert.match(bot.logs.pop(), /"it" refused its own value.*withInput/);
});

test("an author's own text and numbers are input, and each value still passes its type's checks", async () => {
  const cases = [
    ['duration', ' 10m ', 600_000],
    ['color', '#ff0000', 0xff0000],
    ['color', '658188', 0x658188],
    ['color', 0x0a0b0c, 0x0a0b0c],
    [tagged('hue', 'color'), 0x0a0b0c, { tag: 'hue', value: 0x0a0b0c }],
    [union('duration', 'string'), '10m', 600_000],
    [union(tagged('a', 'color'), tagged('b', 'integer')), 5, { tag: 'b', value: 5 }],
    [minutes, 5, 300],
    ['string', 5, '5'],
    [separate('duration'), '10m 1s', [600_000, 1000]],
    [separate('duration'), ['10m', 1000], [600_000, 1000]],
    [range('duration', 0, 1000), 1001, /out of range/],
    [tagged('a', range('integer', 0, 1)), { tag: 'a', value: 2 }, /out of range/],
    ['color', 2 ** 24, /should be a color/],
    ['members', [{ id: '123456789012345678' }], /could not find/],
  ];
  const table = Object.fromEntries(cases.map(([it], at) => [`c${at}`, { clickable: true, args: { it } }]));
  const post = panel(() => cases.map(([, it], at) => button(`b${at}`, `c${at}`, { it })));
  const bot = await botWith({ ...table, post });
  await bot.say('!post');
  for (const [at, [, , it]] of cases.entries()) {
    const answer = await bot.click(`b${at}`);
    if (it instanceof RegExp) assert.match(answer, it);
    else assert.equal(answer, show(0, { it }));
  }
});

test('args that a button must keep exact can still be stored', async () => {
  const keep = (_message, args, _text, { store }) => store.set('global', 'a', args).then(() => 'Kept.');
  const bot = await botWith({ keep: { args: { it: minutes }, callback: keep } });
  await converse(bot, ['!keep 1', 'Kept.']);
  assert.deepEqual(await bot.client.store.get('global', 'a'), { it: 60 });
});

test('a message is its ID to an argument of text, and fits wherever that does', async () => {
  const post = panel((it) => ['', 'x'.repeat(60)].map((pad, at) => button(`b${at}`, 'key', { it, pad })));
  const bot = await botWith({
    post,
    key: { clickable: true, args: { it: 'string', pad: { optional: true } }, callback: (_m, { it }) => it },
  });
  await bot.say('!post');
  const [id] = bot.discord.posts.keys();
  assert.deepEqual([await bot.click('b0'), await bot.click('b1')], [id, id]);
});

test("a menu's values and its numbers come back too, and so does a number beside a form", async () => {
  const choices = [{ name: 'Dark', value: 0x0a0b0c }, '#ff0000'];
  const bot = await botWith(
    {
      post: panel(() => [
        menu('Hue', 'paint', choices, { wait: 90_000 }).setMaxValues(2),
        button('Ask', 'ask', { n: 2.125 }),
      ]),
      paint: { clickable: true, args: { wait: 'duration', hues: separate('color') } },
      ask: { clickable: true, args: { n: 'number', m: { type: 'number', form: true } } },
    },
    { languages: ['de'] },
  );
  await converse(bot, ['!post', /panel/]);
  assert.equal(await bot.choose(['Dark', '#ff0000']), show(0, { wait: 90_000, hues: [0x0a0b0c, 0xff0000] }));
  await bot.click('Ask');
  assert.equal(await bot.submit({ m: '1,5' }), show(0, { n: 2.125, m: 1.5 }));
});

test('the custom IDs of version 2 do what they did when they were first written', async () => {
  // Messages carry these: never edit or format the file.
  const { components, answers } = JSON.parse(readFileSync(join(__dirname, 'fixtures/custom-ids-fb2.json.txt'), 'utf8'));
  const types = {
    hue: 'color',
    wait: 'duration',
    note: 'string',
    when: 'date',
    who: 'user',
    key: 'string',
    own: minutes,
  };
  const more = { kind: union(tagged('n', 'integer'), tagged('t', 'duration')), typed: withInput('color') };
  const args = Object.fromEntries(
    Object.entries({ ...types, ...more }).map(([name, type]) => [name, { type, optional: true }]),
  );
  const bot = await botWith({
    post: { callback: () => ({ components }) },
    take: { clickable: true, args: { ...args, all: { ...separate('color'), optional: true } } },
  });
  await bot.say('!post');
  const today = {};
  for (const { label } of components.flatMap((row) => row.components)) {
    today[label ?? 'menu'] = await (label ? bot.click(label) : bot.choose('Dark'));
  }
  assert.deepEqual(today, answers);
});
