// The files and SQLite, as things on a disk.
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { FileBackend } from '../handler/features/store/files';
import { openBackend } from '../handler/features/store/open-backend';
import { openDatabase } from '../handler/features/store/open-database';
import { ScopedStore } from '../handler/features/store/store';
import { ENTRIES, SCOPE } from './fixtures/release-1/entries';
import { assert, sleep, until } from './support/bots';
import { tempFolder } from './support/folders';
import { dataFile, NO_SQLITE, storeAt } from './support/stores';

const ON_WINDOWS = process.platform === 'win32' && 'Windows has no modes, and links only for administrators';
const valuesIn = (path) => JSON.parse(fs.readFileSync(path, 'utf8')).values;

test("a save keeps the file's mode, and its link", { skip: ON_WINDOWS }, async (t) => {
  const root = tempFolder(t, { 'volume/kept.json': dataFile({ n: 1 }), 'data/.keep': '' });
  const store = new ScopedStore(new FileBackend(join(root, 'data')));
  fs.chmodSync(join(root, 'volume/kept.json'), 0o640);
  for (const [scope, name, n] of [
    ['global', 'kept.json', 2],
    [SCOPE, 'new.json', 1],
  ]) {
    const link = join(root, `data/${scope}.json`);
    fs.symlinkSync(`../volume/${name}`, link);
    await store.update(scope, 'n', (n = 0) => n + 1);
    assert.deepEqual([fs.lstatSync(link).isSymbolicLink(), valuesIn(join(root, 'volume', name))], [true, { n }]);
  }
  assert.equal(fs.statSync(join(root, 'volume/kept.json')).mode & 0o777, 0o640);
  assert.deepEqual(fs.readdirSync(join(root, 'volume')), ['kept.json', 'new.json']);
});

test('a disk that is read-only, forbidden or full is named as the cause, and reading goes on', async (t) => {
  const store = new ScopedStore(new FileBackend(tempFolder(t, { 'global.json': dataFile({ n: 1 }) })));
  for (const [code, cause, calls] of [
    ['EROFS', /global\.json cannot be saved\. The disk is read-only/, ['mkdirSync', 'accessSync']],
    ['EACCES', /not allowed to write/, ['writeFileSync']],
    ['ENOSPC', /disk is full/, ['writeFileSync']],
  ]) {
    for (const call of calls) t.mock.method(fs, call, () => assert.fail(Object.assign(new Error(code), { code })));
    await assert.rejects(store.set('global', 'n', 2), cause);
    t.mock.restoreAll();
    assert.equal(await store.get('global', 'n'), 1);
  }
});

test('a place that cannot be written is named at the start', async (t) => {
  const root = tempFolder(t);
  const { accessSync } = fs;
  const refuse = () => assert.fail(Object.assign(new Error('EACCES'), { code: 'EACCES' }));
  const places = [
    [undefined, 'data'],
    ...(NO_SQLITE ? [] : ['data', 'bot.db'].map((name) => ['sqlite:data/bot.db', name])),
  ];
  for (const [url, name] of places) {
    fs.mkdirSync(join(root, 'data'), { recursive: true });
    t.mock.method(fs, 'accessSync', (path, mode) => (path.endsWith(name) ? refuse() : accessSync(path, mode)));
    const log = [];
    const backend = openBackend(root, url, (text) => log.push(text));
    await until(() => log.length > 0).finally(() => backend.close());
    assert.match(log.join(), new RegExp(`^[^\\n]*${name} cannot be written\\. The bot is not allowed`));
    t.mock.restoreAll();
  }
});

test('heavy files get one notice, with the two steps', async (t) => {
  const notices = [];
  const store = new ScopedStore(new FileBackend(tempFolder(t), { onLargeFile: (text) => notices.push(text) }));
  const fill = (scope, length) =>
    Promise.all(Array.from({ length }, (_, i) => store.set(scope, `xp:${SCOPE}${i}`, 100)));
  await fill('global', 1000);
  assert.deepEqual(notices, []);
  await store.set('global', 'big', 'x'.repeat(250_000));
  await Promise.all([fill('global', 1), store.set(SCOPE, 'big', 'x'.repeat(250_000))]);
  assert.equal(notices.length, 1);
  assert.match(notices[0], /global\.json .* 28\d kB.*1\. .*STORE_URL=sqlite:data\/bot\.db.*2\. .*npm run import-data/s);
});

test('a Node without SQLite says which has it', { skip: !NO_SQLITE && 'this Node has SQLite' }, (t) => {
  assert.throws(() => openDatabase(tempFolder(t), 'sqlite:data/bot.db'), /Node 22\.13.*This is Node/);
});

test("SQLite's address must name a file", (t) => {
  for (const url of ['sqlite:', 'sqlite://', 'sqlite::memory:', 'sqlite:data/']) {
    assert.throws(() => openDatabase(tempFolder(t), url), /must name a file/);
  }
});

test("SQLite's file is found from the bot's folder, and has the first format", { skip: NO_SQLITE }, async (t) => {
  const root = tempFolder(t);
  fs.mkdirSync(join(root, 'data'));
  fs.copyFileSync(join(__dirname, 'fixtures/sqlite-1.db'), join(root, 'data/bot.db'));
  for (const url of ['sqlite:data/bot.db', 'sqlite://./data/bot.db', `sqlite://${join(root, 'data/bot.db')}`]) {
    const store = storeAt(t, url, root);
    assert.deepEqual(new Map((await store.list(SCOPE)).map(Object.values)), new Map(ENTRIES));
    await store.close();
  }
  assert.deepEqual(fs.readdirSync(join(root, 'data')), ['bot.db']);
});

test('a file that is no database is reported, and left as it is', { skip: NO_SQLITE }, async (t) => {
  const root = tempFolder(t, { 'global.json': dataFile({ n: 1 }) });
  await assert.rejects(
    storeAt(t, 'sqlite:global.json', root).set('global', 'n', 2),
    /global\.json failed.*not a database/,
  );
  assert.deepEqual(valuesIn(join(root, 'global.json')), { n: 1 });
});

test('while another program writes to SQLite, a save waits and the bot goes on', { skip: NO_SQLITE }, async (t) => {
  const root = tempFolder(t);
  const store = storeAt(t, 'sqlite:bot.db', root);
  await store.set('global', 'a', 1);
  const other = new (require('node:sqlite').DatabaseSync)(join(root, 'bot.db'));
  other.exec('BEGIN IMMEDIATE');
  const saved = store.set('global', 'b', 2);
  assert.deepEqual([await Promise.race([saved, sleep(30, 'waits')]), await store.get('global', 'a')], ['waits', 1]);
  other.close();
  await saved;
  await store.close();
});
