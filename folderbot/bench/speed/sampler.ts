// Runs in each contestant's process, and takes one sample whenever the parent asks.
//
// Messages are prepared off the clock and delivered in bursts. The clock stops once the event loop has turned and
// every callback has run, so all promise work counts. A burst shares the cost of that turn among its messages: with a
// turn for each, that cost would be added to every contestant and make all the ratios look closer than they are.
import assert from 'node:assert/strict';
import { Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import type { Case } from './cases';
import { connect, type Feed, WARNED } from './gateway';
import type { Load } from './handlers/handler';

const BURST = 100;
const TIMEOUT = 5000;
/** Thrown away before each sample: a process that has just woken finds the CPU's caches cold. */
const RUN_UP = { messages: 1000, milliseconds: 10 };

/** The sample ends at whichever limit comes first. */
export interface Order extends Case {
  milliseconds: number;
  messages: number;
}

let ran = 0;
let wrong: unknown[] | undefined;
let due = 0;

function record(name: string, a: unknown, b: unknown): void {
  ran++;
  if (name !== 'add' || a !== 5 || b !== 10) wrong = [name, a, b];
}

function recordWarning(member: { id: string; guild: unknown } | undefined, points: unknown, silent: unknown): void {
  ran++;
  if (member?.id !== WARNED.id || !member.guild || points !== 5 || silent !== true)
    wrong = [member?.id, points, silent];
}

export async function serve(load: Load, expected: number): Promise<void> {
  Object.assign(globalThis, { record, recordWarning });
  Socket.prototype.connect = () => assert.fail('A contestant tried to use the network.');
  const { client, commands } = await load(process.cwd());
  assert.equal(commands, expected, `${commands} of ${expected} commands were loaded.`);
  const feeds = connect(client);
  process.on('message', async (order: Order) => {
    await sample(feeds[order.depth], { ...order, ...RUN_UP });
    process.send?.(await sample(feeds[order.depth], order));
  });
  process.on('disconnect', () => process.exit());
  process.send?.(0);
}

/** Returns microseconds for each message. */
async function sample({ prepare, deliver }: Feed, { kind, milliseconds, messages }: Order): Promise<number> {
  const end = performance.now() + milliseconds;
  let spent = 0;
  let sent = 0;
  do {
    const burst = Array.from({ length: BURST }, () => prepare(kind));
    if (kind !== 'chat') due += BURST;
    // V8 collects garbage between turns. That of preparing must not be put down to the contestant.
    await setImmediate();
    const start = performance.now();
    for (const item of burst) deliver(item);
    do await setImmediate();
    while (ran < due && performance.now() < start + TIMEOUT);
    spent += performance.now() - start;
    sent += BURST;
    assert.equal(ran, due, `The callback ran ${ran} times instead of ${due}.`);
    assert.equal(wrong, undefined, `A callback got ${JSON.stringify(wrong)}.`);
  } while (sent < messages && performance.now() < end);
  return (spent * 1000) / sent;
}
