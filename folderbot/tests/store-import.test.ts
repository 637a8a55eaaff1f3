import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { SetupError } from '../handler/basics/report';
import { importData, wantsOverwrite } from '../handler/features/store/import-data';
import { openBackend } from '../handler/features/store/open-backend';
import { hasUnimportedFiles } from '../handler/features/store/status';
import { ENTRIES, SCOPE } from './fixtures/release-1/entries';
import { assert, until } from './support/bots';
import { tempFolder, write } from './support/folders';
import { dataFile, inEachSharedDatabase, newId, released, storeAt } from './support/stores';

const contents = async (store, id) => new Map((await store.list(id)).map(Object.values));

inEachSharedDatabase((urlFor) => {
  /** `run` gives what the import printed last, or rejects as it does. */
  const check = (name, body) =>
    test(name, async (t) => {
      const [storeUrl, root] = [urlFor(t), tempFolder(t)];
      const store = storeAt(t, storeUrl);
      // A server is shared with other tests and earlier runs, whose imports were of other folders.
      const notes = store.hidden('imported');
      for (const { key } of await notes.list()) await notes.delete(key);
      const run = async (overwrite = false, log = []) => {
        await importData(root, { storeUrl, overwrite, log: (text) => log.push(text) });
        return log.at(-1);
      };
      await body({ store, root, run, storeUrl, id: newId() }, t).finally(() => store.close());
    });

  check(
    'the import copies every scope, goes past a damaged file, and can be run twice',
    async ({ store, root, run, id }) => {
      const broken = newId();
      const run1 = { version: 1, scope: id, job: id, time: 2 ** 48 };
      write(root, {
        [`data/${id}.json`]: released(SCOPE),
        [`data/${broken}.json`]: '{\n"version": 1\n"values": {} }',
        'data/_jobs.json': dataFile({ [id]: run1 }),
        'data/2024.json': dataFile({ [id]: 'not ours' }),
        'data/_words.json': '[]',
        'data/global.json': dataFile({ [id]: { a: 1, b: 2 } }),
        'data/notes.json': 'not ours',
      });
      await store.set('global', id, { b: 2, a: 1 });
      await assert.rejects(run(), (error) => error instanceof SetupError && error.message.includes(`${broken}.json`));
      assert.deepEqual(
        [await contents(store, id), (await store.hidden('jobs').list()).filter(({ key }) => key === id)],
        [new Map(ENTRIES), [{ key: id, value: run1 }]],
      );

      write(root, {
        [`data/${broken}.json`]: dataFile(Object.fromEntries(Array.from({ length: 1200 }, (_, i) => [i, i]))),
      });
      assert.match(await run(), /^Keys copied: 1200, there already: 14\./);
      assert.equal((await store.list(broken)).length, 1200);
      await store.hidden('jobs').delete(id);
    },
  );

  check(
    'after a rehearsal, it names what differs, and changes that only when told to',
    async ({ store, root, run, id }) => {
      const [file, lost] = [`data/${id}.json`, newId()];
      write(root, {
        [file]: dataFile({ coins: 1, gone: 1, reset: 1, same: 1 }),
        [`data/${lost}.json`]: dataFile({ a: 1 }),
      });
      await run();
      await Promise.all([store.delete(id, 'reset'), store.set(id, 'theirs', 1)]);
      write(root, { [file]: dataFile({ coins: 2, new: 1, reset: 1, same: 1 }) });
      rmSync(join(root, `data/${lost}.json`));

      for (const _twice of [1, 2]) {
        const { message } = await run().then(assert.fail, (error) => error);
        assert.deepEqual(message.match(/(?<=json: ).*/g).sort(), [
          '"a" is gone from data/',
          '"coins" has another value there',
          '"gone" is gone from data/',
          '"reset" was deleted in the database',
        ]);
        assert.match(message, /may be newer.*node \. restore data/s);
        assert.deepEqual(Object.fromEntries(await contents(store, id)), {
          coins: 1,
          gone: 1,
          new: 1,
          same: 1,
          theirs: 1,
        });
      }
      assert.match(await run(true), /replaced: 2, removed: 2\./);
      assert.deepEqual(Object.fromEntries(await contents(store, id)), {
        coins: 2,
        new: 1,
        reset: 1,
        same: 1,
        theirs: 1,
      });
      assert.deepEqual(await store.list(lost), []);
      await store.set(id, 'gone', 'made anew');
      assert.match(await run(true), /^Keys copied: 0, there already: 4\./);
    },
  );

  check('a damaged file or an empty data/ removes nothing', async ({ store, root, run, id }) => {
    write(root, { [`data/${id}.json`]: dataFile({ a: 1 }) });
    await run();
    write(root, { [`data/${id}.json`]: '{' });
    await assert.rejects(run(true), /cannot be read/);
    rmSync(join(root, 'data'), { recursive: true });
    assert.match(await run(true), /nothing in data/);
    assert.equal(await store.get(id, 'a'), 1);
  });

  check('files that a restore has left half done are not imported', async ({ store, root, run, id }) => {
    write(root, {
      [`data/${id}.json`]: dataFile({ a: 1 }),
      'data/_folderbot.json': dataFile({ restoring: { from: 'monday' } }),
    });
    await assert.rejects(run(), /restore has not finished.*node \. restore monday/s);
    assert.deepEqual(await store.list(id), []);
  });

  check('data/ that is left behind gets a warning, until it is imported', async ({ root, run, storeUrl, id }, t) => {
    const [name, log] = [`data/${id}.json`, []];
    write(root, { [name]: dataFile({ a: 1 }) });
    const backend = openBackend(root, storeUrl, (text) => log.push(text));
    await until(() => log.length > 0);
    assert.match(log[0], /data\/.*npm run import-data/s);
    await run();
    const isLeftBehind = (folder) => hasUnimportedFiles(backend, join(folder, 'data'));
    assert.deepEqual([await isLeftBehind(root), await isLeftBehind(tempFolder(t))], [false, false]);
    utimesSync(join(root, name), new Date(), new Date(Date.now() + 1000));
    assert.equal(await isLeftBehind(root), true);
    await backend.close();
  });
});

test('the import needs a database, and knows one option', async (t) => {
  await assert.rejects(importData(tempFolder(t), { log: assert.fail }), /Set STORE_URL/);
  assert.deepEqual([wantsOverwrite([]), wantsOverwrite(['--overwrite'])], [false, true]);
  // As from a script's "$OPTIONS" that is empty.
  assert.equal(wantsOverwrite(['']), false);
  assert.throws(() => wantsOverwrite(['', '--force']), /"--force".*-- --overwrite/);
});
