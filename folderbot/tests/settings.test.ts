import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatLogEntry } from '../handler/basics/log';
import { Report } from '../handler/basics/report';
import { DEFAULT_CONFIG, readConfig } from '../handler/features/settings/config';
import { readEnvironment } from '../handler/features/settings/environment';
import { notSimulated } from '../playground/discord/api-errors';
import { tempFolder } from './support/folders';

const TOKEN = `${'A'.repeat(26)}.${'b'.repeat(6)}.${'c'.repeat(38)}`;

/** Reads settings from these files alone. It connects to nothing. */
function read(t, files, env = {}) {
  const [root, report, real] = [tempFolder(t, files), new Report(), process.env];
  process.env = { ...env };
  try {
    const config = readConfig(root, report.in('config.json'));
    return {
      config,
      ...readEnvironment(root, report.in('.env')),
      warnings: report.throwIfErrors(),
      env: process.env,
      logged: formatLogEntry(
        `${TOKEN} ${process.env.STORE_URL} redis://me:postgres@localhost:6379/ token @keyv/postgres@2 redis://, or`,
      ),
    };
  } finally {
    process.env = real;
  }
}

const SAVED_AS = {
  'UTF-8': (text) => text,
  'a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'curly quotes': (text) => text.replace(/"(.*?)"/g, '“$1”'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
};
for (const [name, save] of Object.entries(SAVED_AS)) {
  test(`settings saved with ${name}`, (t) => {
    const { config, token } = read(t, {
      'config.json': save('{\n "prefix": "£", "owners": " 123456789012345678 "\n}\n'),
      '.env': save(`DISCORD_TOKEN = " Bot ${TOKEN} " \nOTHER=1\n`),
    });
    assert.deepEqual([config.prefix, config.owners, token], [['£'], ['123456789012345678'], TOKEN]);
  });
}

test('both files may be absent, and empty variables count as unset', (t) => {
  assert.deepEqual(read(t, {}).config, DEFAULT_CONFIG);
  const { token, storeUrl, client } = read(t, { '.env': 'DISCORD_TOKEN=\nSTORE_URL=\nSHARDS=\nSHARD_COUNT=\n' });
  assert.deepEqual([token, storeUrl, client], [undefined, undefined, {}]);
});

test('a mistake in config.json names the place and the fix, and never the token', (t) => {
  for (const [text, pattern] of [
    ['{\n  prefix = !\n}', /Line 2/],
    ['{\n"prefix": "!",\n"owners": [],\n}', /Line 4/],
    ['{\n"owners": [],\n"prefix": !\n}', /Line 3/],
    ['{\n"prefix": "!\n}', /Line 2/],
    ['{\n"prefix": "!"\n', /Line 2/],
    ['', /Line 1/],
    ['[]', /must be an object/],
    ['{ "prefix": "" }', /"prefix" must be text/],
    ['{ "prefix": [] }', /empty list/],
    ['{ "prefix": null }', /"prefix"/],
    ['{ "owners": [123456789012345678] }', /quotes/],
    ['{ "testGuild": "" }', /17 to 20 digits/],
    ['{ "suggestions": "yes" }', /true or false/],
    ['{ "intents": ["GUILD_MEMBERS"] }', /"GuildMembers"/],
    ['{ "partials": ["MESSAGE"] }', /Unknown partial "MESSAGE"\. Did you mean "Message"/],
    ['{ "token": "x" }', /\.env/],
    [`{ "prefix": ${TOKEN} }`, /\.env/],
    [Buffer.from('{ "prefix": "£" }', 'latin1'), /UTF-8/],
  ]) {
    assert.throws(
      () => read(t, { 'config.json': text }),
      ({ message }) => message.startsWith('config.json\n') && pattern.test(message) && !message.includes(TOKEN),
      String(text),
    );
  }
});

test("the author's own keys pass without a word, and a likely slip gets a warning", (t) => {
  const key = `${'e'.repeat(36)}.${'f'.repeat(40)}.${'g'.repeat(43)}`;
  const own = { color: 'red', clientId: '1', guildId: '2', modRoles: [], weather: { token: 'abc', key } };
  const { config, warnings } = read(t, { 'config.json': JSON.stringify(own) });
  assert.deepEqual([config.color, config.weather, warnings], ['red', own.weather, '']);

  const slips = read(t, { 'config.json': '{ "prefx": "?", "Owners": [], "ownerId": "1", "suggestions": true }' });
  assert.deepEqual(
    slips.warnings.match(/(?<=Warning: .*)"\w+"/g).join(''),
    '"prefx""prefix""Owners""owners""ownerId""owners"',
  );
  assert.deepEqual([slips.config.prefix, slips.config.suggestions], [['!'], true]);
});

test('a token in the wrong place gets a warning', (t) => {
  assert.match(read(t, { '.env': `TOKEN=${TOKEN}` }).warnings, /Did you mean DISCORD_TOKEN/);
  assert.match(read(t, {}, { BOT_TOKEN: TOKEN }).warnings, /BOT_TOKEN is not read/);
  assert.equal(read(t, {}, { TOKEN: 'of something else', DISCORD_TOKEN: TOKEN, SHARD: '1' }).warnings, '');
  assert.match(read(t, { '.env': TOKEN }).warnings, /Put DISCORD_TOKEN=/);
  assert.match(read(t, { '.env.txt': '' }).warnings, /Rename it/);
  assert.throws(() => read(t, { '.env': 'DISCORD_TOKEN=your token here' }), /Copy it again/);
});

test('quotes and comments that docker run --env-file leaves in are not part of any value', (t) => {
  const values = {
    DISCORD_TOKEN: TOKEN,
    DISCORD_API_URL: 'http://127.0.0.1:1/api',
    STORE_URL: 'postgres://me:a%23b@127.0.0.1/db',
    SHARDS: '[1]',
    SHARD_COUNT: '2',
    RESTART_WAIT: '90',
    NODE_ENV: 'production',
  };
  for (const form of ['$ # ask me@example.com', '$\t#note', '"$"', '"$" # the "real" one', "'$'#note\r"]) {
    const env = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, form.replace('$', value)]));
    const { env: cleaned, warnings } = read(t, {}, env);
    assert.deepEqual([cleaned, warnings], [values, ''], form);
  }
  assert.equal(read(t, {}, { STORE_URL: ' # none yet' }).storeUrl, undefined);
});

test('a # in STORE_URL never leads to another database in silence', (t) => {
  const password = 'postgres://me:a#b@127.0.0.1/db';
  for (const [files, STORE_URL, url, warning] of [
    [{}, 'sqlite:bot.db # note', 'sqlite:bot.db', /start of a comment/],
    [{}, 'sqlite:bot.db#note', 'sqlite:bot.db', /start of a comment/],
    [{ 'bot.db # note': '' }, 'sqlite:bot.db # note', 'sqlite:bot.db # note', /that file exists/],
    [{}, '"sqlite:bot #2.db"', 'sqlite:bot #2.db', /^$/],
    [{ '.env': 'STORE_URL="sqlite:bot #2.db" # note' }, undefined, 'sqlite:bot #2.db', /^$/],
    [{}, `${password} # note`, password, /%23/],
    [{ '.env': `STORE_URL=${password}` }, undefined, 'postgres://me:a', /%23/],
  ]) {
    const { storeUrl, warnings } = read(t, files, STORE_URL ? { STORE_URL } : {});
    assert.equal(storeUrl, url);
    assert.match(warnings, warning);
  }
});

test('shards', (t) => {
  const shards = (env) => read(t, {}, env).client;
  assert.deepEqual(shards({ SHARDS: 'auto' }), {});
  assert.deepEqual(shards({ SHARD_COUNT: '2' }), { shardCount: 2, shards: [0, 1] });
  for (const SHARDS of ['[1, 2]', '1,2']) {
    assert.deepEqual(shards({ SHARD_COUNT: '4', SHARDS }), { shardCount: 4, shards: [1, 2] });
  }
  for (const env of [
    { SHARDS: '[0]' },
    { SHARD_COUNT: 'two' },
    { SHARD_COUNT: '2', SHARDS: '[2]' },
    { SHARD_COUNT: '2', SHARDS: '[]' },
  ])
    assert.throws(() => shards(env), /SHARD/);
});

test('the log hides the token and the database', (t) => {
  assert.equal(
    read(t, { '.env': `DISCORD_TOKEN=${TOKEN}\nSTORE_URL=redis://me:postgres@127.0.0.1` }).logged,
    '[hidden] [hidden] [hidden] token @keyv/postgres@2 redis://, or',
  );
});

test('the log leaves advice about STORE_URL whole, and hides any address with more than a scheme', () => {
  const advice = 'Start with postgres:// or mongodb://. Try "rediss://", (redis://…) or sqlite:data/bot.db.';
  const addresses = 'redis://,secret@host mongodb+srv://.:secret@host. postgres://:secret@host';
  for (const STORE_URL of ['mysql://me:secret@host/db', 'postgres://', 'sqlite:data/']) {
    const real = process.env;
    process.env = { STORE_URL };
    const logged = [advice, addresses, 'mysql://me:secret@host/db'].map((text) => formatLogEntry(text));
    process.env = real;
    assert.deepEqual(logged.slice(0, 2), [advice, '[hidden] [hidden] [hidden]']);
    assert.equal(logged[2] === '[hidden]', STORE_URL.startsWith('mysql'));
  }
});

test('control characters do not reach the log', () => {
  const hostile = 'a\x1b[2J\x1b]0;title\x07\rb\x9b\b\0\u202ec';
  const spelt = 'a\\u001b[2J\\u001b]0;title\\u0007\\u000db\\u009b\\u0008\\u0000\\u202ec';
  assert.equal(formatLogEntry(hostile), spelt);
  assert.ok(formatLogEntry('Failed.', new Error('outer', { cause: hostile })).endsWith(`Caused by ${spelt}`));
  assert.equal(formatLogEntry('\x1b[31mred\x1b[0m\r\n\tمرحبا 👩‍👧'), 'red\n\tمرحبا 👩‍👧');
});

test('what is not simulated is logged in one line', () => {
  const error = notSimulated('stages');
  assert.equal(formatLogEntry('a.ts failed.', error), `a.ts failed. ${error.message}`);
});
