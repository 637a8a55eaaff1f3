// npm run store [rounds]: counts messages in one server, in the store and in its peers.
// They take turns within each round, so that a busy moment of the machine is shared among them.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { numberArgument } from '../command-line';
import { median, printMachine, printTable, rounded, whole } from '../figures';
import { CONTESTANTS, type Contestant } from './contestants';

const SIZES = [1000, 10_000, 100_000];
const AT_ONCE = 1000;
const ONE_BY_ONE = 50;
const ROUNDS = numberArgument(0, 'number of rounds', 7);

const MEASURES = {
  burst: `Updates a second, ${whole(AT_ONCE)} at once`,
  single: 'Updates a second, awaited one by one',
  get: 'A get (µs)',
  first: 'Opening, with the first get (ms)',
};
type Figures = Record<keyof typeof MEASURES, number>;

async function milliseconds(task: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

async function measure(contestant: Contestant, keys: string[], folder: string): Promise<Figures> {
  await contestant.fill(folder, keys);
  const chosen = keys.filter((_, index) => index % (keys.length / AT_ONCE) === 0);
  const oneByOne = async (keys: string[], use: (key: string) => Promise<unknown>) => {
    for (const key of keys) await use(key);
  };

  const start = performance.now();
  const counter = contestant.open(folder);
  await counter.get(keys[0]);
  const first = performance.now() - start;
  const burst = await milliseconds(() => Promise.all(chosen.map(counter.add)));
  const single = await milliseconds(() => oneByOne(chosen.slice(0, ONE_BY_ONE), counter.add));
  const get = await milliseconds(() => oneByOne(chosen, counter.get));

  // Before the first is closed, a second one must find every change.
  const witness = contestant.open(folder);
  for (const [index, key] of chosen.entries()) assert.equal(await witness.get(key), index < ONE_BY_ONE ? 2 : 1);
  await Promise.all([counter.close(), witness.close()]);
  return { burst: (AT_ONCE * 1000) / burst, single: (ONE_BY_ONE * 1000) / single, get: (get * 1000) / AT_ONCE, first };
}

async function main(): Promise<void> {
  printMachine();
  const results = CONTESTANTS.map(() => SIZES.map((): Figures[] => []));
  for (const [column, size] of SIZES.entries()) {
    const keys = Array.from({ length: size }, (_, index) => `messages:${200000000000000000n + BigInt(index)}`);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [row, contestant] of CONTESTANTS.entries()) {
        const folder = mkdtempSync(join(tmpdir(), 'folderbot-store-'));
        const figures = measure(contestant, keys, folder).finally(() => rmSync(folder, { recursive: true }));
        results[row][column].push(await figures);
      }
    }
  }
  const rows = Object.entries(MEASURES).flatMap(([measure, label]) =>
    CONTESTANTS.map(({ name }, row) => [
      row === 0 ? label : '',
      name,
      ...results[row].map((rounds) => rounded(median(rounds.map((figures) => figures[measure as keyof Figures])))),
    ]),
  );
  printTable(`The store, median of ${ROUNDS} rounds`, ['', '', ...SIZES.map((size) => `${whole(size)} keys`)], rows);
}

void main();
