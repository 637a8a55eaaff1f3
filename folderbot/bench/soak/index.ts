// npm run soak [-- count seed warm-up]: plays mixed messages through the real bot and the simulated Discord. It fails if a
// callback runs when it should not, twice or not at all, if an answer is posted twice, if anything crashes, if the coins do
// not add up, if an outage loses a saved run, or if the heap grows.
// An edit, a slash command, a click and a form each count as a message; the bot's own answers do not.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { numberArgument } from '../command-line';
import { median, printMachine, printTable, rounded, whole } from '../figures';
import { SERVERS } from './crowd';
import { Soak } from './soak';

/** Played before the count begins: enough to fill discord.js's caches of users, members and messages. */
const FULL_WARM_UP = 200_000;
const WARM_UP = numberArgument(2, 'warm-up', FULL_WARM_UP);
const READINGS = 20;
/** Between the median of the first quarter of the readings and that of the last, in MB. */
const MOST_GROWTH = 1;

async function heapInUse(): Promise<number> {
  assert(global.gc, 'Node needs --expose-gc. Use npm run soak.');
  // Finalizers run between two collections, and free more.
  global.gc();
  await setImmediate();
  global.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

async function main(): Promise<void> {
  const count = numberArgument(0, 'count', 1_000_000);
  const seed = numberArgument(1, 'seed', 1);
  printMachine();
  const soak = new Soak(seed);
  const { ledger, crowd, faults, bank, reminders } = soak;
  await soak.start();
  while (ledger.messages < WARM_UP) await soak.wave();

  const heap: number[] = [];
  for (let reading = 1; reading <= READINGS; reading++) {
    while (ledger.messages < WARM_UP + (count * reading) / READINGS) await soak.wave();
    await soak.rest();
    heap.push(await heapInUse());
    console.error(`${whole(ledger.messages - WARM_UP)} messages after warm-up: ${heap.at(-1)?.toFixed(2)} MB`);
  }
  await soak.stop();

  const [early, late] = [heap.slice(0, READINGS / 4), heap.slice(-READINGS / 4)].map(median);
  printTable(
    `Soak, seed ${seed}, including ${whole(WARM_UP)} messages of warm-up`,
    [
      'Messages',
      'People',
      'Servers',
      'DMs',
      'Callbacks',
      'Transfers',
      'Saved runs',
      '429s',
      '500s',
      '503s',
      'Slow',
      'Lost',
      'Heap early (MB)',
      'Heap late (MB)',
      'Seconds',
    ],
    [
      [
        ...[
          ledger.messages,
          crowd.met,
          SERVERS,
          ledger.direct,
          ledger.runs,
          bank.transfers,
          reminders.rung,
          ...Object.values(faults.injected),
        ].map(whole),
        ...[early, late, performance.now() / 1000].map(rounded),
      ],
    ],
  );
  if (WARM_UP < FULL_WARM_UP)
    console.log('\nAfter so short a warm-up the caches still grow, so the heap is not judged.');
  else assert(late - early <= MOST_GROWTH, `The heap grew by ${rounded(late - early)} MB.`);
  console.log('\nEvery check passed.');
  process.exitCode = 0;
}

// A promise that never settles would let Node exit quietly. An uncaught error or rejection ends it with 1 by itself.
process.exitCode = 1;
void main();
