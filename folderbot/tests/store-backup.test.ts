// Backing up, restoring, and moving between stores.
import fs, { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, mock, test } from 'node:test';
import { Report, SetupError } from '../handler/basics/report';
import { backup } from '../handler/features/store/backup';
import { warnOfOwnFiles } from '../handler/features/store/data-folder';
import { HOST_ID } from '../handler/features/store/file-lock';
import { importData } from '../handler/features/store/import-data';
import { createBackend, openBackend } from '../handler/features/store/open-backend';
import { restore } from '../handler/features/store/restore';
import { patternsFor } from '../handler/features/store/scope-patterns';
import { folderArgument } from '../handler/features/store/scripts';
import { SharedBackend } from '../handler/features/store/shared-backend';
import { wasMoved } from '../handler/features/store/status';
import { ScopedStore } from '../handler/features/store/store';
import { Progress } from '../handler/features/store/transfer';
import { ENTRIES, SCOPE } from './fixtures/release-1/entries';
import { assert, sleep, until } from './support/bots';
import { cleanUp } from './support/clean-up';
import { commandFile, projectCopy, ROOT, tempFolder, write } from './support/folders';
import { launch, loopbackDiscord, startProcess } from './support/processes';
import { bundledStore, dataFile, EMPTY_STORES, NO_SQLITE, putRaw, released } from './support/stores';

// One of these IDs is the start of another.
const [LONGER, OTHER] = [`${SCOPE}7`, '800000000000000002'];
const numbers = (length, step) => Object.fromEntries(Array.from({ length }, (_, i) => [`n:${i}`, i * step]));
const runAt = (time) => ({ version: 1, scope: 'global', job: 'ring', time });
const NEW = {
  [SCOPE]: Object.fromEntries(ENTRIES),
  [LONGER]: numbers(510, 1),
  global: { same: 1, changed: 2 },
  _jobs: { a: runAt(1) },
};
const OLD = {
  [LONGER]: numbers(520, 2),
  [OTHER]: { gone: 1 },
  global: { same: 1, changed: 1, gone: 1 },
  _jobs: { b: runAt(2) },
};
const filesOf = (scopes, folder) =>
  Object.fromEntries(Object.entries(scopes).map(([scope, values]) => [`${folder}/${scope}.json`, dataFile(values)]));

/** A bot's folder with a store of that kind, which holds these scopes. NEW is in its folder `new`. */
async function botOn(t, kind, scopes = {}, root = tempFolder(t, filesOf(NEW, 'new'))) {
  const storeUrl = await EMPTY_STORES[kind].urlFor(t);
  async function using(work) {
    const store = new ScopedStore(createBackend(root, storeUrl));
    return work(store).finally(() => store.close());
  }
  /** Returns what it printed. */
  async function run(script, ...words) {
    const log = [];
    await script(root, ...words, { storeUrl, log: (text) => log.push(text) });
    return log.join('\n');
  }
  const backend = createBackend(root, storeUrl);
  for (const [scope, values] of Object.entries(scopes)) {
    const changes = Object.entries(values).map(([key, value]) => [key, JSON.stringify(value)]);
    await backend.writeAll(scope, changes);
  }
  await backend.close();
  return {
    root,
    storeUrl,
    using,
    backup: (folder) => run(backup, folder && resolve(root, folder)),
    restore: (folder) => run(restore, resolve(root, folder)),
    importData: () => run(importData),
    /** What the bot finds there. */
    holds: () =>
      using(async (store) => {
        const found = {};
        for (const scope of Object.keys({ ...NEW, ...OLD })) {
          const entries = await (scope === '_jobs' ? store.hidden('jobs').list() : store.list(scope));
          if (entries.length > 0) found[scope] = Object.fromEntries(entries.map(Object.values));
        }
        return found;
      }),
  };
}

async function warnsAtStart(root, storeUrl, pattern) {
  const log = [];
  const backend = openBackend(root, storeUrl, (text) => log.push(text));
  await until(() => pattern.test(log.join('\n'))).finally(() => backend.close());
}

// Only a power cut could tell whether a file was flushed, and these tests write hundreds.
mock.method(fs, 'fsync', (_file, done) => setImmediate(done));

const refusal = (pattern) => (error) => error instanceof SetupError && (assert.match(error.message, pattern) ?? true);
const lastFolderIn = (output) => output.match(/data\Sbackups\S+/g).at(-1);

for (const [kind, { skip }] of Object.entries(EMPTY_STORES)) {
  describe(`from ${kind}`, { skip }, () => {
    for (const [other, { skip }] of Object.entries(EMPTY_STORES).filter(([other]) => other !== kind)) {
      test(`a backup goes whole into ${other}`, { skip }, async (t) => {
        const [from, to] = [await botOn(t, kind, NEW), await botOn(t, other, OLD)];
        assert.match(await from.backup('my backup'), /Keys backed up: 525, .*restore "my backup"/s);
        await to.restore(join(from.root, 'my backup'));
        assert.deepEqual(await to.holds(), NEW);
      });
    }

    test('while people pay, each backup has all the coins', {
      skip: kind === 'MongoDB' && 'MongoDB has no point-in-time backup',
    }, async (t) => {
      const bot = await botOn(t, kind, { [SCOPE]: { bank: 1e6, ...numbers(6000, 0) } });
      await bot.using(async (store) => {
        let [paid, isOver] = [0, false];
        const paying = (async () => {
          // Each key is new, and every other one is so long that a database hashes it.
          const keyFor = (number) => String(number).padStart(number % 2 ? 200 : 1);
          while (!isOver) await store.update(SCOPE, ['bank', keyFor(++paid)], ([bank]) => [bank - 1, 1]);
        })();
        try {
          for (let number = 1; number <= 3; number++) {
            const before = paid;
            await until(() => paid > before + 1);
            await bot.backup(`${number}`);
            const { values } = JSON.parse(readFileSync(join(bot.root, `${number}/${SCOPE}.json`), 'utf8'));
            assert.deepEqual([Object.values(values).reduce((a, b) => a + b), values.bank < 1e6], [1e6, true]);
          }
        } finally {
          isOver = true;
          await paying;
        }
      });
    });

    if (kind === 'files') return;
    test('after a rehearsal, restore data leaves what the files have, and they count as moved', async (t) => {
      const bot = await botOn(t, kind, OLD);
      const own = { 'data/questions.json': '["Why?"]', 'data/2024.json': dataFile({ a: 1 }), 'data/_words.json': '{' };
      const files = { ...filesOf(NEW, 'data'), ...own };
      write(bot.root, files);
      await assert.rejects(bot.importData(), refusal(/node \. restore data/));
      assert.match(await bot.restore('data'), /Keys restored: 525/);
      assert.deepEqual(await bot.holds(), NEW);
      for (const [name, text] of Object.entries(files)) assert.equal(readFileSync(join(bot.root, name), 'utf8'), text);
      await warnsAtStart(bot.root, undefined, /moved to a database.*STORE_URL/);
      // A job that has run since is not brought back.
      await bot.using((store) => store.hidden('jobs').delete('a'));
      await assert.rejects(bot.importData(), refusal(/"a" was deleted in the database/));
    });

    test('a move that left no note is noted when the bot starts on the database', async (t) => {
      const bot = await botOn(t, kind);
      const note = join(write(bot.root, filesOf(OLD, 'data')), 'data/_folderbot.json');
      await bot.importData();
      fs.rmSync(note);
      assert.equal(await wasMoved(join(bot.root, 'data')), kind === 'SQLite');
      const backend = openBackend(bot.root, bot.storeUrl, assert.fail);
      await until(() => existsSync(note) && !existsSync(note.replace('.json', '.lock'))).finally(() => backend.close());
      assert.equal(await wasMoved(join(bot.root, 'data')), true);
    });
  });
}

// They run side by side, since each waits for the killed process's lock to run out.
describe('a restore that is killed is completed by running it again, and can still be undone', {
  concurrency: true,
}, () => {
  for (const [kind, { skip }] of Object.entries(EMPTY_STORES)) {
    test(`in ${kind}`, { skip }, async (t) => {
      const bot = await botOn(t, kind, OLD);
      write(bot.root, {
        'killed.cjs': `${bundledStore()}
          const { prototype } = machinery.SharedBackend;
          const { write } = prototype;
          prototype.write = function (scope, changes) {
            if (scope === '${SCOPE}') process.kill(process.pid, 'SIGKILL');
            return write.call(this, scope, changes);
          };
          machinery.runScript(__dirname, 'restore', [__dirname + '/new'], { storeUrl: process.env.STORE_URL, log() {} });`,
      });
      // NODE_PATH leads it to the database's driver.
      const NODE_PATH = [join(ROOT, 'node_modules'), process.env.NODE_PATH ?? []].flat().join(delimiter);
      await startProcess(t, bot.root, ['killed.cjs'], { env: { STORE_URL: bot.storeUrl, NODE_PATH } }).exited;
      const half = await bot.holds();
      assert.deepEqual([half.global, half[SCOPE]], [NEW.global, undefined]);
      await warnsAtStart(bot.root, bot.storeUrl, /restore has not finished.*node \. restore new/s);
      await assert.rejects(bot.backup(), refusal(/restore has not finished/));

      const output = await bot.restore('new');
      assert.deepEqual(await bot.holds(), NEW);
      await bot.backup();
      await bot.restore(lastFolderIn(output));
      assert.deepEqual(await bot.holds(), OLD);
    });
  }
});

test('a restore may fail at any of its writes', async (t) => {
  const writes = t.mock.method(SharedBackend.prototype, 'write').mock;
  for (let number = 0; ; number++) {
    const bot = await botOn(t, 'files', OLD);
    writes.mockImplementationOnce(() => Promise.reject(new Error('Down.')), writes.callCount() + number);
    const error = await bot.restore('new').then(() => {}, String);
    if (!error) return assert.ok(number > 5);
    assert.match(error, number === 0 ? /Down\.\nNothing was restored/ : /Down\.\n.*run this again/);
    await bot.restore('new');
    assert.deepEqual(await bot.holds(), NEW);
  }
});

for (const [kind, start] of [
  ['Redis', 'folderbot::folderbot'],
  ['PostgreSQL', 'folderbot'],
]) {
  const { skip } = EMPTY_STORES[kind];
  test(`in ${kind}, entries that cannot be read are kept and named, and stop no restore`, { skip }, async (t) => {
    const bot = await botOn(t, kind, OLD);
    const firstRelease = JSON.parse(released(kind === 'Redis' ? 'redis' : 'postgres'));
    await putRaw(bot.storeUrl, { ...firstRelease, [`${start}:global:"bad"`]: 'rubbish', 'theirs:global:"a"': '1' });
    await assert.rejects(bot.backup('out'), refusal(/global\.damaged\.txt/));
    assert.match(readFileSync(join(bot.root, 'out/global.damaged.txt'), 'utf8'), /"bad"\trubbish/);
    assert.match(readFileSync(join(bot.root, `out/${SCOPE}.damaged.txt`), 'utf8'), /hashed in a database/);
    await bot.restore('new');
    assert.deepEqual(await bot.holds(), NEW);
  });
}

test('a folder that is missing, empty, broken, unfinished or misnamed changes nothing', async (t) => {
  const bot = await botOn(t, 'files', OLD);
  write(bot.root, {
    'empty/global.json': dataFile({}),
    'empty/questions.json': '[]',
    ...filesOf(NEW, 'broken'),
    'broken/global.json': '{\n"version": 1\n"values": {} }',
    [`broken/${OTHER}.json`]: '{ "version": 2 }',
    ...filesOf(NEW, 'half'),
    'half/unfinished.txt': '',
    'capital/Global.json': dataFile({ a: 1 }),
    [`capital/${SCOPE}.json`]: dataFile({ a: 1 }),
  });
  const ignoresCase = existsSync(join(bot.root, 'capital/global.json'));
  for (const [folder, reason] of Object.entries({
    missing: /no folder missing/,
    'new/global.json': /no folder/,
    empty: /empty has no data/,
    broken: /(?=.*global\.json.*Line 3)(?=.*newer version)/s,
    half: /half is a backup that has not finished/,
    ...(!ignoresCase && { capital: /Global\.json .* named global\.json/ }),
  })) {
    await assert.rejects(bot.restore(folder), refusal(new RegExp(`${reason.source}.*Nothing was restored`, 's')));
  }
  assert.deepEqual([await bot.holds(), existsSync(join(bot.root, 'data/backups'))], [OLD, false]);
});

test('a backup overwrites nothing, and leaves nothing behind if it fails', async (t) => {
  const bot = await botOn(t, 'files', OLD);
  for (const used of ['new', 'data', 'new/global.json', `data/${SCOPE}.json`]) {
    await assert.rejects(bot.backup(used), refusal(/Name a folder/));
  }
  assert.notEqual(lastFolderIn(await bot.backup()), lastFolderIn(await bot.backup()));
  assert.match(await (await botOn(t, 'files')).backup('out'), /store is empty/);

  const writes = t.mock.method(fs, 'writeFileSync').mock;
  const fill = () => assert.fail(Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' }));
  writes.mockImplementationOnce(fill, 2);
  await assert.rejects(bot.backup('out'), refusal(/No backup was made.*disk is full/));
  writes.mockImplementationOnce(fill, writes.callCount() + 2);
  await assert.rejects(bot.restore('new'), refusal(/disk is full.*Nothing was restored/s));
  assert.deepEqual([existsSync(join(bot.root, 'out')), await bot.holds()], [false, OLD]);
});

test("a restore replaces broken files, keeps them, and leaves the author's alone", async (t) => {
  const bot = await botOn(t, 'files', OLD);
  const own = ['2024.json', '_words.json', 'questions.json'];
  for (const name of [...own, 'global.json', `${OTHER}.json`, '_folderbot.json'])
    write(bot.root, { [`data/${name}`]: '{' });
  await assert.rejects(bot.backup('out'), refusal(/data\/global\.json cannot be read\. Line 1 is not valid JSON/));
  const safety = join(bot.root, lastFolderIn(await bot.restore('new')));
  assert.deepEqual(await bot.holds(), NEW);
  assert.deepEqual(
    readdirSync(safety),
    Object.keys(OLD)
      .map((scope) => `${scope}.json`)
      .sort(),
  );
  for (const path of [join(safety, 'global.json'), ...own.map((name) => join(bot.root, 'data', name))]) {
    assert.equal(readFileSync(path, 'utf8'), '{');
  }
  assert.ok(!existsSync(join(bot.root, `data/${OTHER}.json`)));
});

test('a restore replaces a damaged SQLite file, and keeps it', { skip: NO_SQLITE }, async (t) => {
  for (const from of [0, 4096]) {
    const bot = await botOn(t, 'SQLite', OLD);
    const bytes = readFileSync(join(bot.root, 'data/bot.db')).fill(7, from);
    write(bot.root, { 'data/bot.db': bytes });
    await assert.rejects(bot.backup('out'), refusal(/No backup was made.*bot\.db/));
    const safety = lastFolderIn(await bot.restore('new'));
    assert.deepEqual([await bot.holds(), readFileSync(join(bot.root, safety, 'bot.db'))], [NEW, bytes]);
  }
});

test("what a killed bot left in SQLite's log is backed up, and outlives no restore", { skip: NO_SQLITE }, async (t) => {
  const [killed, bot] = [await botOn(t, 'SQLite', OLD), await botOn(t, 'SQLite')];
  await killed.using(async (store) => {
    await store.set(OTHER, 'last', 1);
    await sleep(10); // Its lock would hold the restore up for five seconds
    for (const name of ['data/bot.db-wal', 'data/bot.db'])
      write(bot.root, { [name]: readFileSync(join(killed.root, name)) });
  });
  const safety = lastFolderIn(await bot.restore('new'));
  assert.match(readFileSync(join(bot.root, safety, `${OTHER}.json`), 'utf8'), /"last":1/);
  assert.deepEqual([existsSync(join(bot.root, 'data/bot.db-wal')), await bot.holds()], [false, NEW]);
});

test('moved files are warned of, until a restore says that they are meant', async (t) => {
  for (const folder of ['data', 'new']) {
    const bot = await botOn(t, 'files', OLD);
    write(bot.root, { 'data/_folderbot.json': dataFile({ moved: true }), 'data/bot.db': 'CREATE TABLE folderbot_v1' });
    assert.match(await bot.backup(), /STORE_URL is not set/);
    await bot.restore(folder);
    assert.deepEqual(
      [await wasMoved(join(bot.root, 'data')), await bot.holds()],
      [false, folder === 'new' ? NEW : OLD],
    );
  }
  const withFile = (bytes) => wasMoved(tempFolder(t, { 'bot.db': bytes }));
  assert.equal(await withFile(readFileSync(join(__dirname, 'fixtures/sqlite-1.db'))), true);
  assert.equal(await withFile('SQLite format 3\0CREATE TABLE levels'), false);
});

test('a bot counts as running until its heartbeat is old or, on this machine, from before its start', async (t) => {
  const bot = await botOn(t, 'files', OLD);
  for (const name of ['data/.running-elsewhere-1', `data/.running-${HOST_ID}-${process.ppid}`]) {
    const path = join(write(bot.root, { [name]: '' }), name);
    await assert.rejects(bot.restore('new'), refusal(/bot is running/));
    fs.utimesSync(path, 1, 1);
    await bot.restore('new');
    assert.deepEqual([existsSync(path), await bot.holds()], [false, NEW]);
  }
});

test('as scripts: a running bot can be backed up, and restored only once it is gone', async (t) => {
  const server = await loopbackDiscord(t);
  const root = projectCopy(t, {
    'commands/add.js': commandFile(
      'add',
      "callback: (m, _a, _t, bot) => bot.store.update('global', 'n', (n = 0) => n + 1)",
    ),
    'data/questions.json': '[]',
  });
  async function node(...words) {
    const run = startProcess(t, root, ['.', ...words]);
    return `${await run.exited} ${run.output}`;
  }
  const running = launch(t, root, { env: server.env });
  await running.prints(/is online/);
  await server.say('!add');
  assert.match(await node('backup', 'data/mine'), /^0 .*Keys backed up: 1,/s);
  assert.equal(await server.say('!add'), '2');
  const [refused, checked] = await Promise.all([node('restore', 'data/mine'), node('check')]);
  assert.match(refused, /^1 The bot is running/);
  assert.deepEqual(checked.match(/^(0 )?data\/.*/gm), ['0 data/questions.json']);
  running.signal('SIGKILL');
  await running.exited;
  await restore(root, join(root, 'data/mine'), { log() {} });
  assert.match(readFileSync(join(root, 'data/global.json'), 'utf8'), /"n":1/);
  assert.doesNotMatch(running.output, /Warning/);
});

test("only the author's own files in data/ are named", (t) => {
  const own = ['2024.json', '_words.json', 'images/cat.png', 'questions.json'];
  const others =
    `global.json ${SCOPE}.json _jobs.json _folderbot.json global.lock/a bot.db bot.db-wal db/store .DS_Store
    backups/old/global.json monday/global.json`.split(/\s+/);
  const root = tempFolder(t, Object.fromEntries([...own, ...others].map((name) => [`data/${name}`, ''])));
  const report = new Report();
  warnOfOwnFiles(root, 'sqlite:data/db/store', report);
  warnOfOwnFiles(tempFolder(t), undefined, report);
  assert.deepEqual(
    report.throwIfErrors().match(/(?<=^data\/).*(?=\n.*git)/gm),
    own.map((name) => name.split('/')[0]),
  );
});

test('a folder is found from where the command was typed', (t) => {
  const { env } = process;
  cleanUp(t, () => Object.assign(process, { env }));
  process.env = { npm_lifecycle_event: 'restore', INIT_CWD: resolve('/home/me') };
  assert.equal(folderArgument('restore', ['out']), resolve('/home/me/out'));
  assert.deepEqual([folderArgument('backup', ['out']), folderArgument('backup', [''])], [resolve('out'), undefined]);
  for (const words of [['my', 'backup'], ['--help']])
    assert.throws(() => folderArgument('backup', words), /one folder/);
});

test('a server is asked for each scope once, and for a few megabytes at a time', () => {
  const ids = Array.from({ length: 3000 }, (_, i) => [`${10n ** 17n + BigInt(i) * 271828182845905n}`, 20_000]);
  const sizes = [...ids, [SCOPE, 9e6], [LONGER, 10], ['global', 10], ['_jobs', Infinity]];
  const patterns = [...patternsFor(sizes)].map((start) => new RegExp(`^${start}`));
  const batches = patterns.map((pattern) => sizes.filter(([scope]) => pattern.test(`${scope}:`)));
  assert.deepEqual(batches.flat().sort(), sizes.toSorted());
  assert.ok(batches.length < 30);
  for (const batch of batches) assert.ok(batch.length === 1 || batch.reduce((sum, [, size]) => sum + size, 0) <= 4e6);
});

test('progress shows only when the work takes a while', (t) => {
  t.mock.timers.enable({ apis: ['Date'] });
  const log = [];
  const progress = new Progress('restored', (text) => log.push(text), 30);
  for (const time of [0, 2000, 10]) {
    t.mock.timers.tick(time);
    progress.add(10);
  }
  assert.deepEqual(log, ['  Keys restored: 20 of 30…']);
});
