// Processes that share a database. Each store here stands for one: they have nothing else in common.
import { test } from 'node:test';
import { realTimers } from '../handler/basics/timers';
import { Lease } from '../handler/features/store/lease';
import { assert, sleep, until } from './support/bots';
import { inEachSharedDatabase, newId, storeAt } from './support/stores';

const times = (count, step) => Array.from({ length: count }).reduce((last) => last.then(step), Promise.resolve());

/** Starts an update that adds 1 to `n`, and stays inside its function until it is told to go on. */
async function holding(store, id) {
  let go: () => void;
  const done = store.update(id, 'n', (n = 0) => new Promise((resolve) => (go = () => resolve(n + 1))));
  await until(() => go);
  return { done, go };
}

inEachSharedDatabase((urlFor) => {
  /** They are closed before SQLite's folder is removed, which Windows insists on. */
  const check = (name, body) =>
    test(name, async (t) => {
      const url = urlFor(t);
      const stores = [1, 2, 3].map(() => storeAt(t, url));
      await body(stores, newId(), t).finally(() => Promise.all(stores.map((store) => store.close())));
    });

  check('no update is lost, no transfer is split, and functions may use the store', async (stores, id) => {
    const work = stores.flatMap((store, index) => {
      const count = (key) => store.update(id, key, (n = 0) => n + 1);
      const keys = ['ab', 'bc', 'ca'][index];
      return [
        times(40, () => count('n')),
        times(4, () => Promise.all(Array.from({ length: 50 }, () => count('n')))),
        times(20, () => store.update(id, [...keys], ([from = 0, to = 0]) => sleep(1, [from - index, to + index]))),
        times(10, () => store.update(id, 'outer', (n = 0) => count('n').then(() => n + 1))),
      ];
    });
    await Promise.all(work);
    const values = Object.fromEntries((await stores[0].list(id)).map(Object.values));
    assert.deepEqual(values, { a: 40, b: -20, c: -20, n: 750, outer: 30 });
  });

  check("a set waits for another's update, and a get does not", async ([first, second], id) => {
    const { done, go } = await holding(first, id);
    const set = second.set(id, 'n', 50);
    await Promise.all([sleep(50), second.set(newId(), 'n', 1)]);
    assert.equal(await second.get(id, 'other'), undefined);
    go();
    await Promise.all([done, set]);
    assert.equal(await first.get(id, 'n'), 50);
  });

  check('one whose updates always overlap lets another in', async ([busy, other], id) => {
    let isIn = false;
    const loops = [...'abc'].map(async (key, index) => {
      for (let n = 0; !isIn; n++) {
        await busy.update(id, key, () => sleep(5 + index * 3, n));
        assert.ok(n < 1000, 'The other never got its turn.');
      }
    });
    await sleep(30);
    await Promise.race([other.set(id, 'mine', 1), ...loops]);
    isIn = true;
    await Promise.all(loops);
  });

  check('a failed update leaves no lock behind', async ([first, second], id, t) => {
    await assert.rejects(
      first.update(id, 'n', () => JSON.parse('{')),
      SyntaxError,
    );
    await first.close();
    const { mock } = t.mock.method(Lease.prototype, 'send');
    await second.set(id, 'n', 1);
    assert.equal(mock.callCount(), 1);
  });

  /** Makes every lock run out 25 times sooner, and so before it is renewed. */
  function shortLeases(t) {
    const { send } = Lease.prototype;
    t.mock.method(Lease.prototype, 'send', function (lock, { mustOwn, ttl }, changes) {
      return send.call(this, lock, { mustOwn, ttl: ttl / 25 }, changes);
    });
  }

  check(
    'one that stands still loses its lock only to another, is told so, and overwrites nothing',
    async ([frozen, other], id, t) => {
      shortLeases(t);
      const alone = await holding(frozen, id);
      await sleep(250);
      alone.go();
      assert.equal(await alone.done, 1);

      const { done, go } = await holding(frozen, id);
      assert.equal(await other.update(id, 'n', (n) => n + 10), 11);
      go();
      await assert.rejects(done, /Nothing was saved/);
      assert.equal(await frozen.update(id, 'n', (n) => n + 1), 12);
    },
  );
});

test('a slow function renews its lock', async (t) => {
  const [beats, sent] = [[], []];
  t.mock.method(realTimers, 'setTimeout', (beat) => beats.push(beat) && { unref: () => beat });
  const lease = new Lease('global', async ({ mustOwn, ttl }) => sent.push([mustOwn, ttl]) && 'ok');
  await lease.acquire();
  for (const beat of [0, 1]) await beats[beat]();
  await lease.release();
  await beats[2]();
  assert.deepEqual(sent, [
    [false, 5000],
    [true, 5000],
    [true, 5000],
    [true, 0],
  ]);
});
