// npm run store: times get and set on the file backend, for one server whose file holds more and more keys.
// Calls are made one at a time, on keys from all over the file, which is in the system's cache by then.
import assert from 'node:assert/strict';
import { mkdtemp, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileBackend } from '../src/handler/features/store/files';
import { GuildStore } from '../src/handler/features/store/store';
import { median, printMachine, printTable, rounded, whole } from './figures';

const SIZES = [100, 1000, 10_000, 100_000];
const WARM_UP = 5;
const CALLS = 21;
const SERVER = '100000000000000001';

/** A balance for each member, as an economy command would keep. */
const keyOf = (index: number): string => `coins:${200000000000000000n + BigInt(index)}`;

async function measure(folder: string, size: number): Promise<string[]> {
  const store = new GuildStore(new FileBackend(folder));
  const file = join(folder, `${SERVER}.json`);
  // Setting every key in turn would take hours, so the store starts the file and the rest is filled in at once.
  await store.set(SERVER, keyOf(0), 0);
  const values = Object.fromEntries(Array.from({ length: size }, (_, index) => [keyOf(index), index]));
  await writeFile(file, JSON.stringify({ ...JSON.parse(await readFile(file, 'utf8')), values }));

  const gets: number[] = [];
  const sets: number[] = [];
  for (let call = 0; call < WARM_UP + CALLS; call++) {
    const index = Math.floor((call * size) / (WARM_UP + CALLS));
    const start = performance.now();
    const found = await store.get(SERVER, keyOf(index));
    const between = performance.now();
    await store.set(SERVER, keyOf(index), index + 1);
    sets.push(performance.now() - between);
    gets.push(between - start);
    assert.equal(found, index);
    assert.equal(await new GuildStore(new FileBackend(folder)).get(SERVER, keyOf(index)), index + 1);
  }
  const times = [gets, sets].map((all) => rounded(median(all.slice(WARM_UP))));
  return [whole(size), rounded((await stat(file)).size / 1000), ...times];
}

async function main(): Promise<void> {
  printMachine();
  const folder = await mkdtemp(join(tmpdir(), 'folderbot-store-'));
  try {
    const rows: string[][] = [];
    for (const size of SIZES) rows.push(await measure(join(folder, String(size)), size));
    printTable(`The file store, median of ${CALLS} calls`, ['Keys', 'File (kB)', 'get (ms)', 'set (ms)'], rows);
  } finally {
    await rm(folder, { recursive: true });
  }
}

void main();
