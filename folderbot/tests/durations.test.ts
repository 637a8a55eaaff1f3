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
    ['!nap 2 hours', /Add a unit/],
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
    ['!steps 1h 5m 1s', { from: HOUR, to: 5 * MINUTE + 1000 }],
  );
});

test('a capital M is doubtful where it could be months', async () => {
  const bot = await botWith({ nap: { args: { time: { type: 'duration', optional: true }, why } } });
  for (const time of ['3M', '"3 M"', '3M2d', '1.5M', '３Ｍ']) await converse(bot, [`!nap ${time} tea`, /capital M/]);
  for (const time of ['3m', '3Min', '0H3M', '0H 3M', '2M60S'])
    await converse(bot, [`!nap ${time}`, { time: 3 * MINUTE }]);
});
