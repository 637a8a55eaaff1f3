// What every backend must do alike.
import { join } from 'node:path';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { FileBackend } from '../handler/features/store/files';
import { openDatabase } from '../handler/features/store/open-database';
import { ScopedStore } from '../handler/features/store/store';
import { MemoryBackend } from '../playground/simulation/memory-backend';
import { assert, botWith, converse, sleep, until } from './support/bots';
import { ROOT, tempFolder } from './support/folders';
import { EMPTY_STORES, inEachSharedDatabase, newId } from './support/stores';

function behavesAsAStore(makeBackend) {
  const check = (name, body) =>
    test(name, async (t) => {
      const store = new ScopedStore(await makeBackend(t));
      await body(store, newId()).finally(() => store.close());
    });

  check('keeps JSON values, each server apart', async (store, id) => {
    for (const value of [0, false, null, '', ':base64:AA==', '\0\ud800', { a: [1, { b: ':x' }] }]) {
      await store.set(id, 'k', value);
      assert.deepEqual([await store.get(id, 'k'), await store.get(newId(), 'k')], [value, undefined]);
    }
    (await store.get(id, 'k')).a = 'changed';
    assert.notEqual((await store.get(id, 'k')).a, 'changed');
    await store.delete(id, 'k');
    await store.delete(id, 'k');
    assert.equal(await store.get(id, 'k'), undefined);
  });

  check('any string is a key', async (store, id) => {
    const keys = [
      '',
      '__proto__',
      'constructor',
      'toJSON',
      'version',
      '../x',
      'a',
      'A',
      '*',
      '\0',
      '\ud800',
      '\ud801',
      'k'.repeat(5000),
      `${'k'.repeat(5000)}2`,
    ];
    for (const key of keys) assert.equal(await store.get(id, key), undefined);
    await Promise.all(keys.map((key, index) => store.set(id, key, index)));
    assert.deepEqual(await Promise.all(keys.map((key) => store.get(id, key))), [...keys.keys()]);
  });

  check('list gives the keys that start so, in order, and takes the prefix as plain text', async (store, id) => {
    const keys = [...'%_*?[]\\.^$("aAé\n\0'].flatMap((sign) => [sign, `${sign}x`]);
    keys.push('', '10', '9', '[a]', '😀!', '\ud83d', 'k'.repeat(148), 'k'.repeat(149), `${'\n'.repeat(80)}!`);
    await Promise.all([store.set(newId(), 'a', 1), ...keys.map((key) => store.set(id, key, [key]))]);
    for (const prefix of [...keys, 'k', 'none', '\n'.repeat(80)]) {
      const expected = keys.filter((key) => key.startsWith(prefix)).sort();
      assert.deepEqual(
        await store.list(id, prefix),
        expected.map((key) => ({ key, value: [key] })),
      );
    }
    assert.deepEqual([(await store.list(id)).length, await store.list(newId())], [keys.length, []]);
  });

  check("the handler's own keys are in no scope of the author's", async (store, id) => {
    const hidden = store.hidden(id);
    await Promise.all([hidden.set('a', 1), hidden.set('b', 2), hidden.delete('b'), store.set('global', id, 3)]);
    assert.deepEqual(await hidden.list(), [{ key: 'a', value: 1 }]);
    assert.deepEqual([await store.list(id), await store.list('global', id)], [[], [{ key: id, value: 3 }]]);
    await assert.rejects(store.list(`_${id}`), /server's ID/);
  });

  check('loses no concurrent update', async (store, id) => {
    const results = await Promise.all(
      Array.from({ length: 30 }, () => store.update(id, 'n', (n = 0) => sleep(1, n + 1))),
    );
    assert.deepEqual([new Set(results).size, await store.get(id, 'n')], [30, 30]);
    assert.equal(
      await store.update(id, 'n', async (n) => (await store.get(id, 'n')) + (await store.update(id, 'other', () => n))),
      60,
    );
  });

  check('an update of several keys saves all or none, and crossed ones lose nothing', async (store, id) => {
    const move = (keys) => store.update(id, keys, ([from = 0, to = 0]) => sleep(1, [from - 1, to + 1]));
    assert.deepEqual(await move(['a', 'b']), [-1, 1]);
    await assert.rejects(
      store.update(id, ['a', 'b'], () => [5, Number.NaN]),
      /only JSON/,
    );
    await Promise.all(['ab', 'ba', 'bc', 'ca', 'ac'].flatMap((keys) => [1, 2, 3].map(() => move([...keys]))));
    assert.deepEqual(
      (await store.list(id)).map(({ value }) => value),
      [-1, -2, 3],
    );
    assert.deepEqual(await store.update(id, [], (none) => none), []);
  });

  check('a failed change changes nothing', async (store, id) => {
    await store.set(id, 'k', [1]);
    await assert.rejects(
      store.update(id, 'k', (list) => list.push(2) && JSON.parse('{')),
      SyntaxError,
    );
    for (const junk of [undefined, Number.NaN, 1n, new Date(), { deep: new Map() }, [undefined], () => {}]) {
      await assert.rejects(store.set(id, 'k', junk), /only JSON/);
      await assert.rejects(
        store.update(id, 'k', () => junk),
        /only JSON|returned nothing/,
      );
    }
    assert.deepEqual(await store.get(id, 'k'), [1]);
  });

  check("only an ID or 'global' is a scope", async (store, id) => {
    for (const scope of [null, undefined, '', '../x', '_jobs', '1', Number(id), `${id}\n`]) {
      for (const use of ['get', 'set', 'delete', 'update']) {
        await assert.rejects(store[use](scope, 'k', 1), /server's ID/);
      }
    }
    await assert.rejects(store.get(id, 1), /must be a string/);
  });

  check('calls take effect in the order they were made, awaited or not', async (store, id) => {
    const [key, value] = [fc.constantFrom('a', 'ab', 'c'), fc.nat(9)];
    const call = fc.tuple(
      fc.constantFrom('get', 'list', 'set', 'delete', 'update', 'slow', 'both', 'fail', 'wait'),
      key,
      value,
    );
    let round = 0;
    const property = fc.asyncProperty(fc.array(call, { maxLength: 25, size: 'max' }), async (calls) => {
      const [model, results, expected, start] = [new Map(), [], [], `${round++}:`];
      for (const [name, end, value] of calls) {
        const key = start + end;
        const next = (old = 0) => (old * 10 + value) % 1e9;
        const change = () => model.set(key, next(model.get(key))).get(key);
        const keys = [key, start + (end === 'a' ? 'c' : 'a')];
        const swap = ([mine, other = 0]) => [other, next(mine)];
        const swapped = () =>
          swap(keys.map((key) => model.get(key))).map((value, i) => model.set(keys[i], value) && value);
        const listed = () => [...model.keys()].filter((other) => other.startsWith(key)).sort();
        const [real, modelled] = {
          get: [() => store.get(id, key), () => model.get(key)],
          list: [() => store.list(id, key), () => listed().map((key) => ({ key, value: model.get(key) }))],
          set: [() => store.set(id, key, value), () => void model.set(key, value)],
          delete: [() => store.delete(id, key), () => void model.delete(key)],
          update: [() => store.update(id, key, next), change],
          slow: [() => store.update(id, key, (old) => sleep(3, next(old))), change],
          both: [() => store.update(id, keys, (old) => (value % 2 ? sleep(2, swap(old)) : swap(old))), swapped],
          fail: [() => store.update(id, key, () => Promise.reject('no')).catch(String), () => 'no'],
          wait: [() => {}, () => {}],
        }[name];
        results.push(real());
        expected.push(modelled());
        if (name === 'wait') await sleep(1);
      }
      assert.deepEqual(await Promise.all(results), expected);
    });
    await fc.assert(property, { seed: 10, numRuns: 40 });
  });

  check("an update's function reads its own key, lists, and reads one that reads it back", async (store, id) => {
    for (const key of ['a', 'b', 'c']) store.set(id, key, 1);
    store.update(id, 'c', (n) => sleep(5, n + 1));
    const reading = (other) => async (old) => {
      await sleep(1);
      const [all, value] = [await store.list(id), await store.get(id, other)];
      assert.ok(value >= 1 && all.length === 3 && all[2].value === 2);
      return old + 1;
    };
    const updates = ['ab', 'ba', 'aa', 'bb'].map(([key, other]) => store.update(id, key, reading(other)));
    assert.deepEqual(
      (await store.list(id)).map(({ value }) => value),
      [3, 3, 2],
    );
    assert.deepEqual(await Promise.all(updates), [2, 2, 3, 3]);
  });

  check('a slow update holds up no other key, and no earlier call', async (store, id) => {
    const earlier = store.set(id, 'slow', 1);
    let finish: (value: number) => void;
    const slow = store.update(
      id,
      'slow',
      () =>
        new Promise((resolve) => {
          finish = resolve;
        }),
    );
    const listed = store.list(id);
    await Promise.all([earlier, store.set(id, 'other', 1), until(() => finish)]);
    assert.equal(await store.get(id, 'other'), 1);
    finish(2);
    assert.deepEqual([await slow, await listed], [2, [{ key: 'slow', value: 2 }]]);
  });

  check('3,000 updates at once all succeed', async (store, id) => {
    await Promise.all(Array.from({ length: 3000 }, (_, i) => store.update(id, `n:${i % 1000}`, (n = 0) => n + 1)));
    assert.deepEqual(
      (await store.list(id, 'n:')).map(({ value }) => value),
      Array(1000).fill(3),
    );
  });
}

describe('in memory', () => behavesAsAStore(() => new MemoryBackend()));
describe('in files', () => behavesAsAStore((t) => new FileBackend(join(tempFolder(t), 'data'))));
inEachSharedDatabase((urlFor) => behavesAsAStore((t) => openDatabase(ROOT, urlFor(t))));
describe('in MongoDB', { skip: EMPTY_STORES.MongoDB.skip }, () =>
  behavesAsAStore(() => openDatabase(ROOT, process.env.TEST_MONGO_URL)),
);

test("a server's prefix replaces the configured ones, and is read once", async (t) => {
  const bot = await botWith({ hi: {} });
  const [{ id }] = bot.discord.world.servers;
  const reads = t.mock.method(MemoryBackend.prototype, 'read');
  await converse(bot, ['!hi', []], ['chat', ''], ['!hi', []]);
  assert.equal(reads.mock.callCount(), 1);
  await bot.client.store.set(id, 'prefix', '(');
  await converse(
    bot,
    ['(hi', []],
    ['!hi', ''],
    ['@Folderbot hi', []],
    ['!hi', [], { in: 'elsewhere' }],
    ['!hi', [], { in: 'dm' }],
  );
  await bot.client.store.set(id, 'prefix', '');
  await converse(bot, ['hi', ''], ['!hi', []]);
});
