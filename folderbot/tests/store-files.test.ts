import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs, { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { FileBackend } from '../handler/features/store/files';
import { ScopedStore } from '../handler/features/store/store';
import { ENTRIES, SCOPE } from './fixtures/release-1/entries';
import { assert, sleep, until } from './support/bots';
import { cleanUp } from './support/clean-up';
import { tempFolder, write } from './support/folders';
import { bundledStore, dataFile, newId, released } from './support/stores';

const NO_SIGNALS = process.platform === 'win32' && 'Windows cannot pause a process';

/** A store whose global.json starts as this. */
function open(t, content?) {
  const folder = tempFolder(t, content === undefined ? {} : { 'global.json': content });
  const text = () => readFileSync(join(folder, 'global.json'), 'utf8');
  const edit = (content) => write(folder, { 'global.json': content });
  return { folder, text, edit, store: new ScopedStore(new FileBackend(folder)) };
}

/** Another process with a `store` in this folder. `go` resolves when it is told to. */
function start(t, folder, code) {
  const script = `${bundledStore()}
    const store = new machinery.ScopedStore(new machinery.FileBackend(process.argv[2]));
    const sleep = require('timers/promises').setTimeout;
    const go = new Promise((go) => process.stdin.on('end', go).resume());
    (async () => { ${code} })()`;
  const child = spawn(process.execPath, [join(tempFolder(t, { 'main.cjs': script }), 'main.cjs'), folder]);
  cleanUp(t, () => {
    child.kill('SIGKILL');
    return run.exited;
  });
  const run = {
    output: '',
    exited: once(child, 'close').then(([code]) => code),
    prints: (text) =>
      until(
        () => run.output.includes(text),
        () => `${text} in:\n${run.output}`,
      ),
    go: () => child.stdin.end(),
    signal: (signal) => child.kill(signal),
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (data) => {
      run.output += data;
    });
  }
  return run;
}

const HOLD = "await store.update('global', 'n', async (n = 0) => { console.log('holding'); await go; return n + 1 })";

test('a file of the first release opens whole, and stays so after a write', async (t) => {
  const { store, text, folder } = open(t, released(SCOPE));
  for (const [key, value] of ENTRIES) assert.deepEqual(await store.get('global', key), value);
  await store.set('global', 'prefix', '?');
  assert.deepEqual(JSON.parse(text()), JSON.parse(released(SCOPE)));
  assert.deepEqual(readdirSync(folder), ['global.json']);
});

test('each key gets a line, and what someone added beside the values is kept', async (t) => {
  const { store, text } = open(t, '{"version":1,"values":{"a":[1]},"note":"mine"}');
  await store.set('global', 'b', 2);
  assert.equal(text(), '{"version":1,"note":"mine","values":{\n"a":[1],\n"b":2\n}}\n');
});

test('an ID without quotes keeps every digit', async (t) => {
  const ids = ['123456789012345679', '98765432109876543211', '12345678901234567'];
  const { store, text } = open(
    t,
    `{"version":1,"values":{"a": ${ids[0]}, "b": {"ids":[${ids[1]},\n${ids[2]}], "n": 1}}}`,
  );
  assert.equal(await store.get('global', 'a'), ids[0]);
  await store.update('global', 'b', (old) => ({ ...old, n: old.n + 1 }));
  assert.deepEqual(JSON.parse(text()).values, { a: ids[0], b: { ids: ids.slice(1), n: 2 } });
});

test('an edit counts at once, in any encoding, even in the middle of a save', async (t) => {
  const { store, text, edit } = open(t);
  for (let round = 0; round < 20; round++) {
    await store.set('global', 'n', 1);
    edit(text().replace('"n":1', '"n":2'));
    assert.equal(await store.get('global', 'n'), 2);
  }
  for (const mark of ['', '\ufeff']) {
    const saved = (n) => `${mark}{\r\n"version": 1, "values": { "n": "é${n}" } }\r\n`;
    for (const [n, bytes] of [
      saved(0),
      Buffer.from(saved(1), 'utf16le'),
      Buffer.from(saved(2), 'utf16le').swap16(),
    ].entries()) {
      edit(bytes);
      assert.equal(await store.get('global', 'n'), `é${n}`);
    }
  }
  t.mock.method(fs, 'fsync').mock.mockImplementationOnce((_file, done) => edit(dataFile({ edited: 1 })) && done());
  await store.set('global', 'saved', 1);
  assert.deepEqual(JSON.parse(text()).values, { edited: 1, saved: 1 });
});

test('a damaged or newer file is reported, never overwritten, and harms only its scope', async (t) => {
  const { store, folder, edit } = open(t);
  const many = Array.from({ length: 20_000 }, (_, i) => `"${i}": 1${i === 12_343 ? '' : ','}`);
  for (const [content, problem] of [
    ['', /Line 1 /],
    ['{\n"n": 4', /Line 2 /],
    ['{"version":1,"values":{\n"a": “b”,\n"c": 1\n}}', /Line 2 /],
    [`{"version":1,"values":{\n${many.join('\n')}\n"z":1}}`, /Line 12346 /],
    ['null', /must have the form/],
    ['{"n":4}', /must have the form/],
    ['{"version":1,"values":[]}', /must have the form/],
    ['{"version":2,"values":{}}', /newer version/],
    [Buffer.from('{"version":1,"values":\n{"a":"é"}}', 'latin1'), /Line 2 .* encoding/],
  ]) {
    edit(content);
    for (const use of ['get', 'list', 'set', 'delete', 'update']) {
      await assert.rejects(
        store[use]('global', 'n', 1),
        ({ message }) => /global\.json/.test(message) && problem.test(message),
      );
    }
    assert.deepEqual(readFileSync(join(folder, 'global.json')), Buffer.from(content));
    assert.equal(await store.update(newId(), 'n', () => 1), 1);
  }
  edit(dataFile({ n: 4 }));
  assert.equal(await store.update('global', 'n', (n) => n + 1), 5);
});

test('the rename is tried again while another program holds the file', async (t) => {
  const { store, text } = open(t);
  const { mock } = t.mock.method(fs, 'renameSync');
  for (const [call, code] of ['EPERM', 'EBUSY', 'EACCES'].entries()) {
    mock.mockImplementationOnce(() => assert.fail(Object.assign(new Error(), { code })), call);
  }
  await store.set('global', 'n', 1);
  assert.deepEqual([mock.callCount(), JSON.parse(text()).values], [4, { n: 1 }]);
});

test('a failed save changes nothing, nor does what was built on it', async (t) => {
  const { store, folder } = open(t, dataFile({ n: 1 }));
  t.mock.method(fs, 'fsync').mock.mockImplementationOnce((_file, done) => done(new Error('The disk is full')));
  const calls = [
    store.set('global', 'n', 10),
    store.get('global', 'n'),
    store.update('global', 'n', (n) => sleep(20, n + 1)),
  ];
  const outcomes = await Promise.all(calls.map((call) => call.catch(({ message }) => message)));
  assert.deepEqual(outcomes, ['The disk is full', 1, 'The disk is full']);
  assert.deepEqual([await store.update('global', 'n', (n) => n + 1), readdirSync(folder)], [2, ['global.json']]);
});

test('a burst is saved in one go, and a get does not read the file again', async (t) => {
  const { store } = open(t);
  const renames = t.mock.method(fs, 'renameSync');
  await Promise.all(Array.from({ length: 1000 }, (_, i) => store.update('global', `${i % 7}`, async (n = 0) => n + 1)));
  const reads = t.mock.method(fs, 'readFileSync');
  assert.deepEqual([await store.get('global', '0'), renames.mock.callCount(), reads.mock.callCount()], [143, 1, 0]);
});

test('more scopes than are kept in memory can be written at once', async (t) => {
  const folder = tempFolder(t);
  const store = new ScopedStore(new FileBackend(folder, { cacheSize: 20 }));
  const ids = Array.from({ length: 60 }, newId);
  await Promise.all(ids.flatMap((id) => [1, 2].map(() => store.update(id, 'n', (n = 0) => n + 1))));
  for (const id of ids) assert.equal(await store.get(id, 'n'), 2);
  assert.equal(readdirSync(folder).length, ids.length);
});

test('fake timers stop nothing', async (t) => {
  const { store, folder } = open(t);
  const other = new ScopedStore(new FileBackend(folder));
  t.mock.timers.enable();
  const counts = await Promise.all([store, other].map((one) => one.update('global', 'n', (n = 0) => n + 1)));
  assert.deepEqual(counts.sort(), [1, 2]);
});

test('processes lose no write and no update, also when functions use the store, and leave no file behind', async (t) => {
  const { folder, text } = open(t);
  const code = `console.log('ready'); await go;
    const count = (key) => store.update('global', key, (n = 0) => n + 1);
    const loop = async (step) => { for (let i = 0; i < 30; i++) await step(i) };
    await Promise.all([
      loop((i) => store.set('global', process.pid + ':' + i, 1)),
      loop(() => count('inner')),
      loop(() => store.update('global', 'outer', async (n = 0) => {
        await sleep(1); await store.list('global'); await count('inner'); return n + 1 })),
    ])`;
  const runs = [1, 2, 3].map(() => start(t, folder, code));
  for (const run of runs) await run.prints('ready');
  for (const run of runs) run.go();
  for (const run of runs) assert.equal(await run.exited, 0, run.output);
  const { inner, outer, ...others } = JSON.parse(text()).values;
  assert.deepEqual([inner, outer, Object.keys(others).length, readdirSync(folder)], [180, 90, 90, ['global.json']]);
});

test('a process whose updates always overlap lets another in', async (t) => {
  const { store, folder } = open(t);
  const busy = start(
    t,
    folder,
    `for (const key of 'abc') (async () => { for (let i = 0; i < 1e4; i++)
    console.log(await store.update('global', key, (n = 0) => sleep(5 + Math.random() * 9, n + 1))); process.exit(1) })()`,
  );
  await busy.prints('3');
  await store.set('global', 'mine', 1);
  assert.ok((await store.get('global', 'a')) < 5000);
  busy.signal('SIGKILL');
  await busy.exited;
});

test('after a kill at any moment, every acknowledged write is there, and nothing else is left', async (t) => {
  const { store, folder } = open(t);
  for (let round = 0; round < 4; round++) {
    const run = start(
      t,
      folder,
      "for (let i = 0; i < 1e5; i++) console.log(String(await store.update('global', 'n', (n = 0) => n + 1)))",
    );
    await until(() => run.output.split('\n').length > 5 + round);
    run.signal('SIGKILL');
    await run.exited;
    const unacknowledged = (await store.update('global', 'n', (n) => n)) - Number(run.output.trim().split('\n').at(-1));
    assert.ok(unacknowledged === 0 || unacknowledged === 1, run.output);
    assert.deepEqual(readdirSync(folder), ['global.json']);
  }
});

test("a killed process's lock is taken without waiting, and so is its waiter lock", async (t) => {
  const { store, folder } = open(t);
  const holder = start(t, folder, HOLD);
  await holder.prints('holding');
  const waiter = start(t, folder, HOLD);
  await until(
    () => existsSync(join(folder, 'global.lock-next')) && readdirSync(join(folder, 'global.lock-next')).length,
  );
  for (const run of [waiter, holder]) await (run.signal('SIGKILL') && run.exited);
  // With this clock standing still, no lock can go stale.
  t.mock.method(performance, 'now', () => 0);
  assert.deepEqual([await store.update('global', 'n', (n = 0) => n + 1), readdirSync(folder)], [1, ['global.json']]);
});

// They run side by side, since each waits out the three seconds after which a lock is stale.
describe('heartbeats', { concurrency: true }, () => {
  test('a lock from another container, or whose process ID is in use again, ends by itself', async (t) => {
    const { store, folder } = open(t);
    const ours = await store.update('global', 'owner', () => readdirSync(join(folder, 'global.lock'))[0]);
    for (const name of [ours, '00000000-1-00000000']) mkdirSync(join(folder, 'global.lock', name), { recursive: true });
    await store.set('global', 'n', 1);
    assert.deepEqual(readdirSync(folder), ['global.json']);
  });

  test('a slow function keeps its lock', async (t) => {
    const { store, folder } = open(t);
    const slow = start(t, folder, HOLD);
    await slow.prints('holding');
    const update = store.update('global', 'n', (n = 0) => n + 1);
    await sleep(4000);
    slow.go();
    assert.deepEqual([await slow.exited, await update], [0, 2]);
  });

  test('a process that only seemed dead is told so, and overwrites nothing', { skip: NO_SIGNALS }, async (t) => {
    const { store, folder } = open(t);
    const frozen = start(t, folder, HOLD);
    await frozen.prints('holding');
    frozen.signal('SIGSTOP');
    await store.set('global', 'n', 50);
    frozen.signal('SIGCONT');
    frozen.go();
    await frozen.exited;
    assert.match(frozen.output, /Nothing was saved/);
    assert.deepEqual([await store.get('global', 'n'), readdirSync(folder)], [50, ['global.json']]);
  });
});
