// npm run crowd: what one more command costs while many different people have one running, all in one server.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { median, printMachine, printTable, rounded, whole } from './figures';
import { offlineBot } from './offline-bot';
import { messageFrom } from './speed/gateway';

const SIZES = [100, 400, 1600, 10_000];
const ROUNDS = 7;

/** Gives µs for each message, from the parsed packet, as a crowd of this size gathers. */
async function gather(size: number): Promise<number> {
  let [started, members, release] = [0, 0, () => {}];
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const { bot, deliver } = offlineBot({
    commands: 'hold',
    async callback(message) {
      started++;
      await released;
      if (message.member) members++;
    },
  });
  const packets = Array.from({ length: size + 1 }, (_, person) => messageFrom(person, '!hold'));
  deliver(packets.pop());
  while (started === 0) await setImmediate(); // The server's prefix is read once.

  const start = performance.now();
  for (const packet of packets) {
    deliver(packet);
    await setImmediate();
  }
  const spent = performance.now() - start;
  release();
  await setImmediate();
  assert.equal(members, size + 1, 'Someone left the cache while their command was running.');
  await bot.destroy();
  return (spent * 1000) / size;
}

async function main(): Promise<void> {
  printMachine();
  await gather(10_000);
  const samples = SIZES.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, size] of SIZES.entries()) samples[index].push(await gather(size));
  }
  printTable(
    'A crowd',
    ['People with a command running', ...SIZES.map(whole)],
    [['µs for a message', ...samples.map(median).map(rounded)]],
  );
}

void main();
