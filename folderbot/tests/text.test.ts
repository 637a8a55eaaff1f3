// What keyboards, pasting and mischief put into people's text.
import { test } from 'node:test';
import { MessageFlags, PermissionFlagsBits, TextDisplayBuilder } from 'discord.js';
import fc from 'fast-check';
import { plain } from '#command-base';
import { stripInvisible } from '../handler/basics/text';
import { tokenize } from '../handler/features/arguments/tokenize';
import { World } from '../playground/discord/world';
import { assert, botWith, converse } from './support/bots';

const world = new World();
const [bob, carol] = [world.user('bob').id, world.user('carol').id];
/** Gives the exact text that the callback got. */
const codes = (_message, args) =>
  `=${JSON.stringify(args)
    .replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replaceAll('\\', '%')}`;
const coded = (value) => codes(0, value);

test('plain() leaves ordinary text and links alone, and disarms the rest', () => {
  for (const text of ['ice cream', '-5 is #1, a@b.c', 'https://example.com/~a_b/Go_(game)?d=1', '👨‍👩‍👧 می‌خواهم']) {
    assert.equal(plain(text), text);
  }
  assert.equal(plain('# a\n> b\n- c\n-# d\n1. e'), '\\# a\n\\> b\n\\- c\n\\-# d\n1\\. e');
  assert.equal(plain('  ## a > b\n 12. c 3. d\n1.5 - e'), '  \\## a > b\n 12\\. c 3. d\n1.5 - e');
  assert.equal(
    plain('**a** ||b|| `c` [d](https://e.f) \\'),
    '\\*\\*a\\*\\* \\|\\|b\\|\\| \\`c\\` \\[d\\](https://e.f) \\\\',
  );
  const pieces = fc.constantFrom(
    '<',
    '@',
    '!',
    '&',
    bob,
    '>',
    'everyone',
    'here',
    '\\',
    '[',
    '](',
    'https://a.b/',
    ')',
    '*',
    '\n',
    ' ',
  );
  const holds = (parts) => {
    const text = plain(parts.join(''));
    assert.doesNotMatch(text, /<@[!&]?\d|@everyone|@here/);
    assert.doesNotMatch(text.replace(/\\./gs, '.'), /[*[\]]|<[@#:/a-z]/);
    assert.equal(text.replace(/\\(.)/gs, '$1').replaceAll('\u200b', ''), parts.join(''));
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 12 }), holds), { seed: 3, numRuns: 2000 });
});

test("plain() keeps a channel, a server's emoji and a timestamp, and nothing that only looks like one", () => {
  const kept = [`<#${bob}>`, `<:party_dog:${bob}>`, `<a:_x_:${bob}>`, '<t:1700000000>', '<t:-5:R>'];
  for (const each of kept) assert.equal(plain(`*${each}_ \\${each}`), `\\*${each}\\_ \\\\${each}`);
  for (const each of [`<@${bob}>`, `</ban:${bob}>`, '<#x>', `<:a*b:${bob}>`, '<t:1:@everyone>', '<https://a.b>']) {
    assert.ok(plain(each).startsWith('<\u200b'), each);
  }
});

test('invisible marks beside a prefix, a name, a number or an ID do not count', async () => {
  const bot = await botWith({
    x: {
      args: { n: 'integer', who: 'member', color: ['red'], link: 'url', loud: { match: 'flag' } },
      callback: (_message, { n, who, color, link, loud }) => [n, who.id, color, link.pathname, loud].join(),
    },
    words: { maxArgs: 2, callback: (_message, [a, b]) => Number(a) + Number(b) },
    top: { subcommands: [{ commands: 'sub', maxArgs: 0, callback: () => 'sub' }] },
  });
  for (const m of ['\u200b', '\u200e', '\u200f', '\u2068', '\u2069', '\u202c', '\ufeff', '\u00ad', '\u061c']) {
    for (const who of [bob, 'bob', `<@${bob}>`, '"bob"']) {
      const line = ['!', 'x ', '5', ' ', who, ' ', 'red', ' ', 'https://a.b/c', ' ', '--loud', ' ', '']
        .map((part) => m + part)
        .join('');
      await converse(bot, [line, `5,${bob},red,/c,true`]);
    }
    await converse(bot, [`!words${m} ${m}5${m} ${m} 10${m}`, '15'], [`! ${m} top ${m} ${m}sub${m} ${m}`, 'sub']);
  }
});

test('free text keeps its joiners and marks', async () => {
  const [word, family] = ['\u200fمی\u200cخواهم\u200f', '👨\u200d👩\u200d👧'];
  const bot = await botWith({
    typed: { args: { one: 'string', rest: { match: 'rest' } }, callback: codes },
    words: { callback: codes },
  });
  await converse(
    bot,
    [`!typed ${word} ${family} \u200e ❤\ufe0f`, coded({ one: word, rest: `${family} \u200e ❤\ufe0f` })],
    [`!words ${word} ${family}`, coded([word, family])],
  );
});

test('a prefix may be full-width, an emoji in either form, or the role of the bot', async () => {
  const bot = await botWith({ ping: {} }, { prefix: ['!', '❤\ufe0f', '☎', '？'] });
  const lines = ['！ping', '！ｐｉｎｇ', '?ping', '❤ping', '❤\ufe0fping', '☎\ufe0fping', '@Bot ping'];
  await converse(bot, ...lines.map((line) => [line, []]), ['@Math ping', ''], ['@Bot ping', [], { in: 'elsewhere' }]);
  await converse(await botWith({ ping: {} }, { mentionPrefix: false }), ['@Bot ping', ''], ['@Folderbot', '']);
});

test('a mention alone is answered with the prefix', async () => {
  const bot = await botWith({ ping: {} }, { prefix: ['!', '?'] });
  await converse(
    bot,
    ...['@Folderbot', '@Bot', '@Folderbot \u200b'].map((line) => [line, 'My prefix here is `!` or `?`.']),
    ['!', ''],
    ['@Folderbot hello', ''],
  );
  await converse(await botWith({}, { messageContent: false }), ['@Folderbot', /^Mention me/]);
});

test('an emoji counts with or without its variation selector', async () => {
  const bot = await botWith({
    x: { args: { e: 'emoji' }, callback: codes },
    mood: { args: { e: ['❤\ufe0f', '👍'] }, callback: codes },
  });
  for (const e of ['❤\ufe0f', '👍', '1\ufe0f\u20e3', '🏳\ufe0f\u200d🌈', '☝🏽', '🇫🇷', '🏃\u200d♀\ufe0f']) {
    await converse(
      bot,
      ...[e, e.replaceAll('\ufe0f', ''), `\u200e${e}\ufe0f`].map((typed) => [`!x ${typed}`, coded({ e })]),
    );
  }
  await converse(
    bot,
    ['!mood ❤', coded({ e: '❤\ufe0f' })],
    ['!mood 👍\ufe0f', coded({ e: '👍' })],
    ['!x 1', /should be an emoji/],
  );
});

test('mentions need no space between them', async () => {
  const bot = await botWith({
    x: { args: { all: { type: 'member', match: 'separate' } } },
    say: { args: { text: { match: 'rest' } } },
    ping: { args: { all: { type: 'member', match: 'separate' }, loud: { match: 'flag' } } },
  });
  await converse(
    bot,
    [`!x<@${bob}><@!${carol}>\u200e<@${bob}>`, { all: ['bob', 'carol', 'bob'] }],
    [`!ping <@${bob}><@${carol}> --loud`, { all: ['bob', 'carol'], loud: true }],
    [`!say <@${bob}><@${carol}>`, { text: '@bob@carol' }],
  );
});

test('a message may be named as channel-message, but not in a voice channel that the person cannot join', async () => {
  const bot = await botWith({ x: { args: { of: 'message' } } });
  const { discord } = bot;
  const lounge = discord.world.channel('lounge');
  const line = `!x ${lounge.id}-${bot.type('staff only', { as: 'admin', in: 'lounge' }).id}`;
  await converse(bot, [line, { of: 'staff only' }]);
  lounge.permission_overwrites.push({
    id: world.role('Math').id,
    type: 0,
    allow: '0',
    deny: String(PermissionFlagsBits.Connect),
  });
  discord.emit('dispatch', 'CHANNEL_UPDATE', lounge);
  await converse(bot, [line, /could not find/], [line, { of: 'staff only' }, { as: 'bob' }]);
});

test('a poll or a sticker is an answer, and an edit replaces one that cannot be rewritten', async () => {
  const answers = {
    poll: { poll: { question: { text: 'Tea?' }, answers: [{ text: 'Yes' }], duration: 1, allowMultiselect: false } },
    sticker: { stickers: [world.servers[0].stickers[0].id] },
    v2: { flags: MessageFlags.IsComponentsV2, components: [new TextDisplayBuilder().setContent('fancy')] },
    text: 'words',
  };
  const looks = { poll: /Tea\?/, sticker: /wave/, v2: /fancy/, text: /words/ };
  const bot = await botWith({ x: { slash: true, editable: true, callback: (_message, [kind]) => answers[kind] } });
  await bot.say('!x text');
  for (const kind of ['v2', 'v2 again', 'text', 'poll', 'text', 'sticker', 'v2', 'poll']) {
    assert.match(await bot.edit(`!x ${kind}`), looks[kind.split(' ')[0]]);
    assert.equal(bot.discord.posts.size, 2, kind);
  }
  await converse(bot, ['/x input:poll', looks.poll], ['/x input:sticker', looks.sticker]);
});

test('no mix of marks, spaces and quotes makes a phrase of nothing, or loses what can be seen', () => {
  const pieces = fc.constantFrom(...'\u200b\ufeff\u200e\ufe0f\u3000 "a|', '<@1>', '--o');
  const holds = (parts, separator) => {
    const text = parts.join('');
    const typed = tokenize(text, { flags: new Map([['--o', 'option']]), separator }).map(({ start, end }) =>
      text.slice(start, end),
    );
    const seen = (some) => stripInvisible(some).replace(/[\s|]/g, '');
    assert.deepEqual([typed.every((each) => stripInvisible(each).trim()), seen(typed.join(''))], [true, seen(text)]);
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 10 }), fc.constantFrom(undefined, '|'), holds), {
    seed: 4,
    numRuns: 3000,
  });
});
