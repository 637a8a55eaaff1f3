import { test } from 'node:test';
import { promptsOf } from '../handler/features/arguments/conversation';
import { assert, botWith, burst, converse, SORRY, sleep, until } from './support/bots';

const words = { start: 'n?', retry: 'again?', timeout: 'too slow', ended: 'too many', cancel: 'cancelled' };
const asking = (prompt, more, config) =>
  botWith(
    { x: { argumentDefaults: { prompt: words }, args: { n: { type: 'integer', prompt, ...more } } }, other: {} },
    config,
  );

/** Also checks that nothing is left listening afterwards. */
function rows(name, prompt, more, ...turns) {
  test(name, async () => {
    const bot = await asking(prompt, more);
    await converse(bot, ...turns, ['5', '']);
    assert.deepEqual(
      [promptsOf(bot.client).size, bot.client.inFlight.tasks.length, bot.client.listenerCount('messageCreate')],
      [0, 0, 1],
    );
  });
}

rows('asks for what is missing', true, {}, ['!x', 'n?'], ['a', 'again?'], ['0', { n: 0 }]);
rows('invalid input opens with retry', { retries: 0 }, {}, ['!x a', 'again?'], ['b', 'too many']);
rows('there are two further tries', true, {}, ['!x', 'n?'], ['a', 'again?'], ['b', 'again?'], ['c', 'too many']);
rows('can be cancelled', true, {}, ['!x', 'n?'], ['CANCEL', 'cancelled']);
rows(
  'has a cancel word of its own',
  { cancelWord: 'Quit' },
  {},
  ['!x', 'n?'],
  ['cancel', 'again?'],
  ['quit', 'cancelled'],
);
rows(
  'hears only that person there',
  true,
  {},
  ['!x', 'n?'],
  ['1', '', { as: 'bob' }],
  ['2', '', { in: 'bots' }],
  ['3', { n: 3 }],
);
rows('works in a DM', true, {}, ['!x', 'n?', { in: 'dm' }], ['3', { n: 3 }, { in: 'dm' }]);
rows('another command breaks out', true, {}, ['!x', 'n?'], ['!unknown', 'again?'], ['!other a', ['a']]);
rows('unless breakout is off', { breakout: false }, {}, ['!x', 'n?'], ['!other', 'again?'], ['1', { n: 1 }]);
rows(
  'an optional argument is asked for only when wrong',
  true,
  { default: 3 },
  ['!x', { n: 3 }],
  ['!x a', 'again?'],
  ['4', { n: 4 }],
);
rows('the whole answer is the phrase', true, { type: 'string' }, ['!x', 'n?'], ['"a" b', { n: '"a" b' }]);
rows(
  'takes a file',
  true,
  { type: 'attachment' },
  ['!x', 'n?'],
  ['here', 'again?'],
  ['', { n: 'a.png' }, { files: ['a.png'] }],
);
rows(
  'can be silent, or an embed',
  { start: '', retry: () => ({ embeds: [{ description: 'box' }] }) },
  {},
  ['!x', ''],
  ['a', '┃ box'],
  ['1', { n: 1 }],
);
rows('defaults alone turn no prompt on', undefined, {}, ['!x', /missing/]);
rows('is not opened where it cannot be asked', true, {}, ['!x', '', { in: 'quiet' }]);
rows('a type that throws ends it', true, { type: () => JSON.parse('{') }, ['!x', 'n?'], ['1', SORRY]);
rows(
  'collects until the stop word',
  { infinite: true, stopWord: 'done' },
  {},
  ['!x', 'n?'],
  ['done', 'again?'],
  ['1', ''],
  ['a', 'again?'],
  ['2', ''],
  ['DONE', { n: [1, 2] }],
  ['!x 7', { n: [7] }],
);
rows('collects up to its limit', { infinite: true, limit: 2 }, {}, ['!x', 'n?'], ['1', ''], ['2', { n: [1, 2] }]);
rows(
  'separate collects when missing, and mends one phrase at a time',
  true,
  { match: 'separate' },
  ['!x', 'n?'],
  ['1', ''],
  ['stop', { n: [1] }],
  ['!x 1 b 3', 'again?'],
  ['2', { n: [1, 2, 3] }],
);

test('every text can be a function, and be modified', async () => {
  const modify =
    (mark) =>
    async (_message, text, { retries }) =>
      `${mark} ${text} ${retries}`;
  const bot = await asking({
    retries: 1,
    retry: async ({ author }, { phrase, failure }) => `${author.username} ${phrase} ${failure.problem}`,
    modifyStart: modify('S'),
    modifyRetry: modify('R'),
    modifyEnded: modify('E'),
    modifyCancel: modify('C'),
  });
  await converse(
    bot,
    ['!x', 'S n? 0'],
    ['1.5', 'R alice 1.5 Write it in digits alone. 1'],
    ['b', 'E too many 2'],
    ['!x', 'S n? 0'],
    ['cancel', 'C cancelled 0'],
  );
});

test('the built-in questions say what is wanted', async () => {
  const bot = await botWith({ x: { args: { age: { type: 'integer', prompt: true } } } });
  await converse(bot, ['!x', /age.*whole number.*cancel/], ['a', /not `a`.*Try again/], ['cancel', 'Cancelled.']);
});

test('without message content, an answer mentions the bot', async () => {
  await converse(
    await asking(true, {}, { messageContent: false }),
    ['@Folderbot x', 'n?'],
    ['5', 'again?'],
    ['@Folderbot 5', { n: 5 }],
  );
});

test('times out', async () => {
  const bot = await asking({ time: 20, modifyTimeout: (_message, text) => `${text}!` });
  const answers = await bot.watch(async () => {
    await bot.say('!x');
    await until(() => bot.client.inFlight.tasks.length === 0);
  });
  assert.deepEqual(
    answers.map(({ text }) => text),
    ['n?', 'too slow!'],
  );
  await converse(bot, ['5', '']);
});

test('answers that come early or quickly are not lost, and a list ends at 100', async () => {
  const bot = await asking({ infinite: true }, { type: (_message, phrase) => sleep(1, Number(phrase)) });
  const numbers = Array.from({ length: 100 }, (_, i) => i);
  bot.wire.intercept = async ({ body }) => {
    if (body.content === 'n?') for (const line of [...numbers, '!other']) bot.type(String(line), {});
  };
  assert.deepEqual((await burst(bot, ['!x'])).sort(), ['=[]', `={"n":[${numbers}]}`, 'n?']);
});

test('one person has one prompt in a channel, and many people can have theirs', async () => {
  const bot = await asking(true);
  await burst(bot, ['!x', '!x', '!x']);
  const people = ['bob', 'carol', 'mod'];
  await converse(bot, ...people.map((as) => ['!x', 'n?', { as }]));
  assert.equal(bot.client.inFlight.tasks.length, 4);
  await converse(bot, ...['alice', ...people].map((as, n) => [`${n}`, { n }, { as }]), ['5', '']);
});
