// A duration of several words, among other arguments.
import { test } from 'node:test';
import { compose, range, union } from '#command-base';
import { botWith, converse } from './support/bots';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const BOTH = 2 * HOUR + 15 * MINUTE;
const why = { match: 'rest', optional: true };

test('unquoted words in falling units are one duration', async () => {
  const bot = await botWith({
    nap: { args: { time: 'duration', why } },
    ban: { args: { time: 'duration', why: 'string' } },
    parts: { separator: '|', args: { time: 'duration', why } },
  });
  await converse(
    bot,
    ['!nap 2h 15m so  tired', { time: BOTH, why: 'so  tired' }],
    ['!nap 1d2h 90m 5s', { time: 26 * HOUR + 90 * MINUTE + 5000 }],
    ['!nap 1h 3 kittens', { time: HOUR, why: '3 kittens' }],
    ['!nap 2h 15 minutes tea', { time: BOTH, why: 'tea' }],
    ['!nap 2h and 15 minutes 5s', { time: BOTH + 5000 }],
    ['!nap 2h and 15 cats', { time: 2 * HOUR, why: 'and 15 cats' }],
    ['!nap 2h 15 "minutes"', { time: 2 * HOUR, why: '15 "minutes"' }],
    ['!nap 2h 3 days', { time: 2 * HOUR, why: '3 days' }],
    ['!nap 15m 2h', { time: 15 * MINUTE, why: '2h' }],
    ['!nap 1h 2h', { time: HOUR, why: '2h' }],
    ['!nap 1h 5m 10m race', { time: HOUR + 5 * MINUTE, why: '10m race' }],
    ['!nap "1h" 100m sprint', { time: HOUR, why: '100m sprint' }],
    ['!nap 1h "100m"', { time: HOUR, why: '"100m"' }],
    ['!nap 2 hours', { time: 2 * HOUR }],
    ['!nap 2  Hours 15 min tea for 2', { time: BOTH, why: 'tea for 2' }],
    ['!nap 2h15 min', { time: BOTH }],
    ['!nap 2 eggs', /not `2`.*Add a unit/],
    ['!nap "2" hours', /Add a unit/],
    ['!nap 2 months tea', /not `2 months`.*differ in length/],
    ['!ban 2h 15m spam', { time: BOTH, why: 'spam' }],
    ['!ban 2h 15m', /\*\*why\*\* is missing/],
    ['!parts 2h | 15m', { time: 2 * HOUR, why: '15m' }],
  );
});

test("a language's own word may stand between the parts", async () => {
  const bot = await botWith({ nap: { args: { time: 'duration', why } } }, { languages: ['es'] });
  await converse(
    bot,
    ['!nap 2h y 15m té', { time: BOTH, why: 'té' }],
    ['!nap 2h y 15 minutos', { time: BOTH }],
    ['!nap 1,5 horas té', { time: 90 * MINUTE, why: 'té' }],
    ['!nap 2h y luego té', { time: 2 * HOUR, why: 'y luego té' }],
  );
});

test('so they are in any type that is made of one, and wherever it stands', async () => {
  const bot = await botWith({
    short: { args: { time: range('duration', 0, BOTH), why } },
    either: { args: { time: union(['forever'], 'duration'), why } },
    minutes: { args: { time: compose('duration', (_message, time) => time / MINUTE), why } },
    any: { args: { time: { type: 'duration', match: 'unordered' }, who: { type: 'member', match: 'unordered' } } },
    option: { args: { why, time: { type: 'duration', match: 'option', flag: '--in' } } },
    steps: { args: async (read) => ({ time: await read('duration'), why: await read(why) }) },
  });
  await converse(
    bot,
    ['!short 2h 15m', { time: BOTH }],
    ['!short 2h 16m', /not `2h 16m`\. That is out of range/],
    ['!either 2h 15m tea', { time: BOTH, why: 'tea' }],
    ['!minutes 2h 15m', { time: 135 }],
    ['!any bob 2h 15m', { time: BOTH, who: 'bob' }],
    ['!option green --in 2h 15m tea', { why: 'green tea', time: BOTH }],
    ['!option --in=2h 15m', { time: BOTH }],
    ['!steps 2h 15m tea', { time: BOTH, why: 'tea' }],
    ['!short 3 hours', /not `3 hours`\. That is out of range/],
    ['!either 2 hours tea', { time: 2 * HOUR, why: 'tea' }],
    ['!any bob 2 hours', { time: 2 * HOUR, who: 'bob' }],
    ['!option green --in 2 hours 15 min tea', { why: 'green tea', time: BOTH }],
    ['!steps 2 hours 15 min tea', { time: BOTH, why: 'tea' }],
  );
});

test('a duration leaves its second word to a next argument that is a duration too', async () => {
  const apart = { from: HOUR, to: 5 * MINUTE };
  const bot = await botWith({
    two: { args: { from: 'duration', loud: { match: 'flag' }, to: range('duration', 0, HOUR) } },
    laps: { args: { laps: { type: 'duration', match: 'separate' } } },
    option: { args: { to: 'duration', from: { type: 'duration', match: 'option' } } },
    steps: { args: async (read) => ({ from: await read('duration'), to: await read('duration') }) },
  });
  await converse(
    bot,
    ['!two 1h 5m', { ...apart, loud: false }],
    ['!two 1h 5m 1s', { from: HOUR, to: 5 * MINUTE + 1000, loud: false }],
    ['!laps 1h 5m', { laps: [HOUR, 5 * MINUTE] }],
    ['!option --from 1h 5m', apart],
    ['!steps 1h 5m', apart],
    ['!steps 1 hour 5 minutes', apart],
    ['!two 1 hour 5 minutes', { ...apart, loud: false }],
    ['!option --from 1 hour 5 minutes', apart],
    ['!laps 1 hour 5 minutes', { laps: [HOUR, 5 * MINUTE] }],
    ['!steps 1h 5m 1s', { from: HOUR, to: 5 * MINUTE + 1000 }],
  );
});

test('a number that is taken by itself keeps its meaning before a unit', async () => {
  const unordered = (type) => ({ type, match: 'unordered' });
  const bot = await botWith({
    either: { args: { time: union('duration', 'integer'), why } },
    lenient: { args: { time: { type: 'duration', fallback: () => 0 }, why } },
    any: { args: { time: unordered('duration'), count: unordered('integer'), why } },
  });
  await converse(
    bot,
    ['!either 10 minutes', { time: 10, why: 'minutes' }],
    ['!lenient 10 minutes', { time: 0, why: 'minutes' }],
    ['!any 10 minutes 1h', { time: HOUR, count: 10, why: 'minutes' }],
    ['!any 3 10 minutes 5 days', { time: 10 * MINUTE, count: 3, why: '5 days' }],
  );
});

test('an args function that prompts, and then reads two durations, asks once', async () => {
  const who = { type: 'member', match: 'none', prompt: { start: 'Who?' } };
  const bot = await botWith({
    steps: { args: async (read) => [await read(who), await read('duration'), await read('duration')] },
    together: { args: (read) => Promise.all([who, 'duration', 'duration', why].map(read)) },
  });
  await converse(bot, ['!steps 1h 5m', 'Who?'], ['bob', ['bob', HOUR, 5 * MINUTE]]);
  await converse(bot, ['!together 1h 5m tea', 'Who?'], ['bob', ['bob', HOUR, 5 * MINUTE, 'tea']]);
});

test('a capital M is doubtful where it could be months', async () => {
  const bot = await botWith({ nap: { args: { time: { type: 'duration', optional: true }, why } } });
  for (const time of ['3M', '"3 M"', '3M2d', '1.5M', '３Ｍ']) await converse(bot, [`!nap ${time} tea`, /capital M/]);
  for (const time of ['3m', '3Min', '0H3M', '0H 3M', '2M60S'])
    await converse(bot, [`!nap ${time}`, { time: 3 * MINUTE }]);
});
