import { test } from 'node:test';
import fc from 'fast-check';
import { cancel, continueWith, fail, range, validate } from '#command-base';
import { tokenize } from '../handler/features/arguments/tokenize';
import { assert, botWith, converse, SORRY } from './support/bots';

const rows = (name, options, ...turns) => test(name, async () => converse(await botWith({ x: options }), ...turns));

rows(
  'phrases and quotes',
  { args: { a: 'string', b: 'string' } },
  ...['"ice cream"', '“ice cream”', '„ice cream“', '« ice cream »', '「ice cream」', '“ice cream"'].map((a) => [
    `!x ${a} cake`,
    { a: 'ice cream', b: 'cake' },
  ]),
  [`!x 'tis 5'11"`, { a: "'tis", b: `5'11"` }],
  ['!x a "b c', { a: 'a', b: 'b c' }],
  ['!x "a"b c" d', { a: 'a"b c', b: 'd' }],
  ['!x a', 'The value for **b** is missing: it should be some text.\nUsage: !x <a> <b>'],
  ['!x "" b', /\*\*a\*\* is missing/],
  ['!x a b c', /did not expect `c`[\s\S]*!x <a> <b>/],
);

rows(
  'flags',
  {
    args: {
      name: 'string',
      dryRun: { match: 'flag' },
      v: { match: 'flag', flag: ['-v', '--verbose'], multipleFlags: true, limit: 3 },
    },
  },
  ['!x a', { name: 'a', dryRun: false, v: 0 }],
  ...['--dryRun a', 'a --dry-run', 'a —DRY-RUN', '–dryrun a --dry-run'].map((text) => [
    `!x ${text}`,
    { name: 'a', dryRun: true, v: 0 },
  ]),
  ['!x -v a --verbose', { name: 'a', dryRun: false, v: 2 }],
  ['!x -v -v -v -v a', { name: 'a', dryRun: false, v: 3 }],
  ['!x "--dry-run"', { name: '--dry-run', dryRun: false, v: 0 }],
  ['!x --dry-running', { name: '--dry-running', dryRun: false, v: 0 }],
  ['!x', /!x <name> \[--dry-run\] \[-v\]/],
);

rows(
  'options',
  { args: { color: { match: 'option', flag: ['color:', '--color'], default: 'red' }, loud: { match: 'flag' } } },
  ['!x', { color: 'red', loud: false }],
  ...['color:Blue', 'COLOR: Blue', '--color Blue', '—color=Blue', 'color：Blue'].map((text) => [
    `!x ${text}`,
    { color: 'Blue', loud: false },
  ]),
  ['!x --color="a b" --loud', { color: 'a b', loud: true }],
  ['!x color:a=b:c', { color: 'a=b:c', loud: false }],
  ['!x --color', /color\*\* is missing/],
  ['!x --color --loud', /color\*\* is missing/],
  ['!x color:a color:b', /did not expect `color:b`/],
);

rows(
  'repeated options',
  { args: { n: { match: 'option', type: 'integer', multipleFlags: true, limit: 2 } } },
  ['!x --n 1 --n -2', { n: [1, -2] }],
  ['!x --n 1 --n 2 --n 3', /did not expect/],
  ['!x --n one', /whole number/],
  ['!x', /Usage: !x --n <n>\.\.\./],
);

const spans = { a: 'string', f: { match: 'flag' }, o: { match: 'option', optional: true } };
rows(
  'rest, text and content',
  { args: { ...spans, rest: { match: 'rest' }, text: { match: 'text' }, content: { match: 'content' } } },
  [
    '!x a "b  c" --f d --o 1',
    { a: 'a', f: true, o: '1', rest: '"b  c" d', text: 'a "b  c" d', content: 'a "b  c" --f d --o 1' },
  ],
  ['!x a b\n--f c', { a: 'a', f: true, rest: 'b\nc', text: 'a b\nc', content: 'a b\n--f c' }],
  ['!x a --f', /rest\*\* is missing/],
);
rows(
  'restContent',
  { args: { ...spans, tail: { match: 'restContent' } } },
  ['!x a --f b --o 1', { a: 'a', f: true, o: '1', tail: '--f b --o 1' }],
  ['!x --f a b', { a: 'a', f: true, tail: 'b' }],
);
rows('text leaves the phrases for the others', { args: { all: { match: 'text' }, first: 'string' } }, [
  '!x a b',
  { all: 'a b', first: 'a' },
]);
rows(
  'none',
  { args: { n: { match: 'none', default: async ({ author }) => author.username } } },
  ['!x', { n: 'alice' }],
  ['!x a', /Usage: !x$/],
);

rows(
  'separate',
  { args: { all: { match: 'separate', type: 'number', limit: 2 }, last: { optional: true } } },
  ['!x 1', { all: [1] }],
  ['!x 1 2 3', { all: [1, 2], last: '3' }],
  ['!x 1 b', /all\*\* should be a number, not `b`/],
  ['!x', /<all\.\.\.> \[last\]/],
);

rows(
  'unordered',
  {
    args: {
      n: { match: 'unordered', type: range('integer', 1, 9) },
      who: { match: 'unordered', type: 'member' },
      why: { match: 'rest', optional: true },
    },
  },
  ['!x bob 5', { n: 5, who: 'bob' }],
  ['!x too 5 loud bob now', { n: 5, who: 'bob', why: 'too loud now' }],
  ['!x bob 50', /out of range/],
  ['!x bob', /n\*\* is missing/],
);

rows(
  'a separator',
  {
    separator: '|',
    args: { all: { match: 'separate' }, f: { match: 'flag' }, o: { match: 'option', optional: true } },
  },
  ['!x a b || "c" |', { all: ['a b', '"c"'], f: false }],
  ['!x a | --f | --o x y', { all: ['a'], f: true, o: 'x y' }],
  ['!x --f a | b --o c', { all: ['--f a', 'b --o c'], f: false }],
);
rows(
  'a separator with plain words',
  { separator: '.*', maxArgs: 2 },
  ['!x a b.*c', ['a b', 'c']],
  ['!x a.*b.*c', /syntax/],
);

rows(
  'an optional argument passes on only a phrase of another kind',
  { args: { points: { type: range('integer', 0, 10), default: 1 }, why: { match: 'rest', optional: true } } },
  ['!x spam', { points: 1, why: 'spam' }],
  ['!x 0 spam', { points: 0, why: 'spam' }],
  ['!x 11 spam', /out of range/],
  ['!x 2.5 spam', /whole/],
  ['!x 1,000 spam', /comma/],
);
rows(
  'a phrase that nothing takes is invalid',
  { args: { on: { type: 'boolean', default: true } } },
  ['!x no', { on: false }],
  ['!x maybe', /on\*\* should be yes or no/],
);

rows(
  'fallback beats prompt, for invalid input only',
  {
    args: {
      n: {
        type: (_message, phrase) => fail(phrase.length),
        default: -1,
        prompt: true,
        fallback: (_message, { phrase, failure }) => phrase + failure.value,
      },
    },
  },
  ['!x', { n: -1 }],
  ['!x abc', { n: 'abc3' }],
);
rows(
  'otherwise beats them all',
  {
    args: {
      n: {
        type: 'integer',
        default: 1,
        prompt: true,
        fallback: () => 2,
        otherwise: (_message, { phrase }) => `no ${phrase}`,
        modifyOtherwise: (_message, text) => `${text}!`,
      },
    },
  },
  ['!x', 'no !'],
  ['!x a', 'no a!'],
  ['!x 3', { n: 3 }],
);
rows('an empty otherwise says nothing', { args: { n: { type: 'integer', otherwise: '' } } }, ['!x', '']);
rows(
  'a default otherwise only rewords',
  {
    argumentDefaults: { otherwise: 'no', modifyOtherwise: (_message, text) => `${text}!` },
    args: { a: 'integer', b: { type: 'integer', default: 2 } },
  },
  ['!x', 'no!'],
  ['!x 1', { a: 1, b: 2 }],
  ['!x 1 b', 'no!'],
);
rows(
  'a default array is fresh each time',
  { args: { all: { match: 'separate', default: [] } }, callback: (_message, { all }) => all.push(1) },
  ['!x', '1'],
  ['!x', '1'],
);

rows(
  'invalid text is never the default',
  { args: { n: { type: 'integer', match: 'text', default: 7 } } },
  ['!x', { n: 7 }],
  ['!x abc', /whole number/],
);
rows('a default that fails is a refusal', { args: { n: { default: () => fail() } } }, ['!x', /missing/]);
rows(
  'what no other takes is invalid for an unordered argument',
  {
    args: {
      n: { match: 'unordered', type: 'integer', prompt: { start: 'n?', retry: 'again?' } },
      who: { match: 'unordered', type: 'member', fallback: () => 'nobody' },
    },
  },
  ['!x bob', 'n?'],
  ['5', { n: 5, who: 'bob' }],
  ['!x abc bob', 'again?'],
  ['5', { n: 5, who: 'bob' }],
  ['!x abc 5', { n: 5, who: 'nobody' }],
);
rows(
  'a read that outlives its command asks nothing',
  { args: (read) => Promise.all([read('integer'), read({ type: 'member', prompt: true })]) },
  ['!x a nobody', /whole number[^?]*$/],
  ['!x 1 bob', [1, 'bob']],
);

test('arguments that depend on each other', async () => {
  const bot = await botWith({
    steps: {
      flags: '--loud',
      optionFlags: ['--to'],
      expectedArgs: '<x> <y>',
      args: async (read) => {
        const x = await read({ type: 'integer', default: 0 });
        const y = await read(x > 10 ? 'integer' : 'string');
        if (y === 'no' || y === 'hush') return cancel(y === 'no' ? 'Never mind.' : undefined);
        if (y === 'bad') return fail('why');
        return {
          x,
          y,
          loud: await read({ match: 'flag', flag: '--loud' }),
          to: await read({ match: 'option', flag: '--to', optional: true }),
        };
      },
    },
    all: { args: (read) => read.phrases },
    both: { args: (read) => Promise.all([read('member'), read('member')]) },
    route: { flags: '--keep', args: async (read) => continueWith(await read('string')) },
    target: { cooldown: 60, args: { keep: { match: 'flag' }, rest: { match: 'rest' } } },
    loop: { args: () => continueWith('loop') },
    undeclared: { args: (read) => read({ match: 'flag', flag: '--x' }) },
    throws: { args: { a: () => JSON.parse('{') } },
  });
  await converse(
    bot,
    ['!steps 11 --loud 12 --to me', { x: 11, y: 12, loud: true, to: 'me' }],
    ['!steps a', { x: 0, y: 'a', loud: false }],
    ['!steps 11 a', /argument 2\*\* should be a whole number[\s\S]*!steps <x> <y>/],
    ['!steps 1 no', 'Never mind.'],
    ['!steps 1 hush', ''],
    ['!steps 1 bad', /cannot use that/],
    ['!steps 1 2 3', /did not expect/],
    ['!all a "b c"', ['a', 'b c']],
    ['!both bob mod', ['bob', 'mod']],
    ['!route target', /Usage: !target/],
    ['!route --keep target "a  b"', { keep: true, rest: '"a  b"' }],
    ['!target a', /wait/],
    ['!route nowhere', SORRY],
    ['!loop', SORRY],
    ['!undeclared', SORRY],
    ['!throws a', SORRY],
  );
  assert.match(bot.logs.join(), /no chat command "nowhere"[\s\S]*circle[\s\S]*optionFlags[\s\S]*SyntaxError/);
});

test('a refusal that quotes input is short, and stays inside its code span', async () => {
  const answer = await (await botWith({ x: { args: { n: { type: 'number', match: 'rest' } } } })).say(
    `!x \`\n${'😀'.repeat(1900)}`,
  );
  assert.match(answer, /^[^`\n]+`' (😀){18}…`\.\nUsage/u);
});

test('plain arguments are read as any others are', async () => {
  const args = (wrap) => ({ n: wrap('number'), word: { type: wrap('lowercase'), optional: true } });
  const bot = await botWith({
    x: { args: args((type) => type) },
    y: { args: args((type) => validate(type, () => true)) },
  });
  const phrase = fc.constantFrom('0', '-2.5', '1,000', 'Ab', '"a b"', '""', '--word', '\u200b5');
  for (const phrases of fc.sample(fc.array(phrase, { maxLength: 3 }), { seed: 5, numRuns: 100 })) {
    const text = phrases.join(' ');
    assert.equal(await bot.say(`!x ${text}`), (await bot.say(`!y ${text}`)).replace('!y', '!x'), text);
  }
});

test('the tokenizer never throws, and loses or invents no text', () => {
  const flags = new Map([
    ['--f', 'flag'],
    ['--o', 'option'],
    ['o:', 'option'],
  ]);
  const piece = fc.oneof(
    fc.constantFrom(' ', ' ', '\n', '\u3000', '"', '“', '”', '«', '»', '--f', '—F', '--o', '--o=', 'o:', '|'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const property = fc.property(
    fc.array(piece, { maxLength: 30 }),
    fc.constantFrom(undefined, '|'),
    (pieces, separator) => {
      const text = pieces.join('');
      const between = separator ? /^[\s|]*$/ : /^\s*$/;
      let at = 0;
      for (const { kind, value, start, end } of tokenize(text, { flags, separator })) {
        assert.ok(at <= start && start < end && end <= text.length);
        assert.match(text.slice(at, start), between);
        const typed = text.slice(start, end);
        assert.ok(typed.includes(value));
        if (kind === 'phrase') assert.match(typed.replace(value, ''), /^["“”„‟＂«»「」『』\s]*$/);
        at = end;
      }
      assert.match(text.slice(at), between);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
