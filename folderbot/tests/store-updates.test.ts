// What an update's function may do, and what the store says about a mistake. No backend matters here.
import { test } from 'node:test';
import { nextImmediate, realTimers } from '../handler/basics/timers';
import { ScopedStore } from '../handler/features/store/store';
import { MemoryBackend } from '../playground/simulation/memory-backend';
import { assert, botWith, sleep } from './support/bots';

const G = 'global';

/** A store with 100 under a, b and c. */
async function bank(backend = new MemoryBackend()) {
  const store = new ScopedStore(backend);
  await store.update(G, ['a', 'b', 'c'], () => [100, 100, 100]);
  return { store, balances: async () => (await store.list(G)).map(({ value }) => value) };
}

/** Takes over the store's ten-second limits. Each function in the list makes one of them run out. */
function timeLimits(t) {
  const [limits, { setTimeout }] = [[], realTimers];
  t.mock.method(realTimers, 'setTimeout', (fire, time) =>
    time === 10_000 ? void limits.push(fire) : setTimeout(fire, time),
  );
  return limits;
}

test('writing its own key fails at once, also by way of another update', async () => {
  const { store, balances } = await bank();
  for (const write of [
    () => store.set(G, 'a', 0),
    () => store.delete(G, 'b'),
    () => store.update(G, ['c', 'a'], () => [0, 0]),
    () => store.update(G, 'c', () => store.update(G, 'a', () => 0)),
  ]) {
    await assert.rejects(
      store.update(G, ['a', 'b'], () => write().then(() => [1, 1])),
      /must not write to a key that it is updating/,
    );
  }
  assert.deepEqual(await balances(), [100, 100, 100]);
});

test('when a function fails, its finished write stays, and one that has not begun does not happen', async () => {
  const { store, balances } = await bank();
  for (const fail of [() => Promise.reject(new Error('no')), () => undefined]) {
    const slow = store.update(G, 'b', (b) => sleep(20, b));
    let late: Promise<unknown>;
    const failing = store.update(G, 'a', async () => {
      await store.update(G, 'c', (c) => c + 1);
      late = Promise.allSettled([store.set(G, 'b', 0), store.update(G, 'c', () => sleep(20, 0))]);
      return fail();
    });
    await Promise.all([slow, assert.rejects(failing)]);
    for (const { reason } of await late) assert.match(reason.message, /Nothing was written/);
  }
  assert.deepEqual(await balances(), [100, 100, 102]);
});

test('a write that a function asks for just before it throws does not happen', async () => {
  const { store, balances } = await bank();
  const fail = () => {
    store.set(G, 'b', 0).catch(() => {});
    throw new Error('no');
  };
  for (const change of [fail, async () => fail(), () => Promise.all([Promise.resolve().then(fail)])]) {
    await assert.rejects(store.update(G, 'a', change), /no/);
    assert.deepEqual(await balances(), [100, 100, 100]);
  }
});

test('a function that succeeds need not await its writes, and its timer is an ordinary caller', async () => {
  const { store, balances } = await bank();
  let timer: Promise<unknown>;
  await store.update(G, 'a', (a) => {
    store.update(G, 'b', (b) => sleep(5, b + 1));
    timer = sleep(1).then(() => store.update(G, 'a', (a) => a * 2));
    return a + 1;
  });
  await timer;
  assert.deepEqual(await balances(), [202, 101, 100]);
});

test('a function that is out of time can write no more', async (t) => {
  const [{ store, balances }, limits] = [await bank(), timeLimits(t)];
  let late: Promise<unknown>;
  const update = store.update(G, 'a', () => {
    late = sleep(20).then(() => store.set(G, 'b', 0));
    return late;
  });
  await sleep(1);
  limits[0]();
  await assert.rejects(update, /took too long/);
  await assert.rejects(late, /Nothing was written/);
  assert.deepEqual(await balances(), [100, 100, 100]);
});

test('of two crossed updates that run out of time together, each happens whole or not at all', async (t) => {
  const limits = timeLimits(t);
  const slowDisk = new MemoryBackend();
  t.mock.method(slowDisk, 'write', (...args) =>
    MemoryBackend.prototype.write.apply(slowDisk, args).then(() => sleep(20)),
  );
  for (const [between, expected] of [
    [undefined, [100, 100, 100]],
    [() => nextImmediate().then(nextImmediate), [110, 90, 100]],
  ]) {
    const { store, balances } = await bank(slowDisk);
    const pay = (from, to) =>
      store.update(G, from, (old) => store.update(G, to, (theirs) => theirs + 10).then(() => old - 10));
    const payments = Promise.allSettled([pay('a', 'b'), pay('b', 'a')]);
    await sleep(1);
    const [first, second] = limits.splice(0);
    first();
    if (between) await between();
    second();
    await payments;
    assert.deepEqual(await balances(), expected);
  }
});

test("a function's call does not wait behind an update that waits for that function", async () => {
  const { store, balances } = await bank();
  await Promise.all([
    store.update(G, 'a', async (a) => a + (await store.update(G, 'c', (c) => c + 1)) + (await store.get(G, 'b'))),
    store.update(G, ['a', 'b'], ([a, b]) => [b, a]),
    store.update(G, ['b', 'c'], ([b, c]) => [c, b]),
  ]);
  assert.deepEqual(await balances(), [100, 101, 301]);
});

test('each mistake gets a short error, with its cause and what to write', async () => {
  const { client } = await botWith({});
  const [{ store, balances }, guild] = [await bank(), client.guilds.cache.first()];
  for (const [mistake, advice] of [
    [() => store.set(G, 'a', new Date()), /not a Date\. Save date\.getTime\(\)/],
    [() => store.update(G, 'a', () => ({ since: new Date() })), /not a Date \(at 'since'\)/],
    [() => store.set(G, 'a', [guild.members.me]), /GuildMember.*its \.id/],
    [() => store.set(G, 'a', store.get(G, 'b')), /await/],
    [() => store.update(G, 'new', (old) => old + 1), /NaN.*old = 0/],
    [() => store.update(G, 'a', () => {}), /returned nothing\. End it with return/],
    [() => store.update(G, 'a', async () => {}), /returned nothing\. End it with return/],
    [() => store.update(G, 'a', 5), /needs a function/],
    [() => store.update(G, ['a', 'b'], () => {}), /returned nothing\. It must return a list of 2/],
    [() => store.update(G, ['a', 'b'], () => [1]), /returned a list of 1/],
    [() => store.update(G, ['a', 'new'], ([a, b]) => [a - 1, b]), /nothing for the key 'new'/],
    [() => store.update(G, ['a', 'b', 'a'], (same) => same), /'a' twice/],
    [() => store.get(guild, 'a'), /not \[Guild\]\. Add \.id/],
    [() => store.get(G, client.user), /must be a string.*Add \.id/],
    [() => store.get(G, ['a', 'b']), /must be a string/],
  ]) {
    await assert.rejects(mistake(), ({ message }) => {
      assert.match(message, advice);
      return message.length < 200 && !/\n|delete/.test(message);
    });
  }
  assert.deepEqual(await balances(), [100, 100, 100]);
});

test('a nested read that has given up on its queue asks the backend only once', async (t) => {
  const backend = new MemoryBackend();
  const { store } = await bank(backend);
  const reads = t.mock.method(backend, 'read');
  const slow = store.update(G, 'a', () => copied.then(() => Promise.reject(new Error('No'))));
  const copied = store.update(G, 'b', () => store.get(G, 'a'));
  assert.equal(await copied, 100);
  await assert.rejects(slow, /No/);
  await nextImmediate();
  assert.deepEqual(
    reads.mock.calls.map((call) => call.arguments[1]),
    ['a', 'b', 'a'],
  );
});
