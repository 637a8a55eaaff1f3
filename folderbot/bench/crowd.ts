// npm run crowd: what one more command, or an edit, costs while many different people have one running, all in one server.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { median, printMachine, printTable, rounded, whole } from './figures';
import { offlineBot } from './offline-bot';
import { editOf, messageFrom } from './speed/gateway';

const SIZES = [100, 400, 1600, 10_000];
const ROUNDS = 7;
const EDITS = 200;

type Times = { message: number; edit: number };

/** Returns µs for each, from the parsed packet: as a crowd of this size gathers, and then as someone edits their chat. */
async function gather(size: number): Promise<Times> {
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

  async function time(all: object[]): Promise<number> {
    const start = performance.now();
    for (const packet of all) {
      deliver(packet);
      await setImmediate();
    }
    return ((performance.now() - start) * 1000) / all.length;
  }
  const message = await time(packets);
  const chat = messageFrom(0, 'hello');
  const edits = Array.from({ length: EDITS }, (_, index) => editOf(chat, `hello ${index}`));
  deliver(chat);
  const edit = await time(edits);
  await time([editOf(chat, '!hold')]);
  release();
  await setImmediate();
  assert.equal(members, size + 2, 'Someone left the cache while their command was running, or no edit was heard.');
  await bot.destroy();
  return { message, edit };
}

async function main(): Promise<void> {
  printMachine();
  await gather(10_000);
  const samples = SIZES.map((): Times[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, size] of SIZES.entries()) samples[index].push(await gather(size));
  }
  printTable(
    'A crowd',
    ['People with a command running', ...SIZES.map(whole)],
    (['message', 'edit'] as const).map((kind) => [
      `µs for each ${kind}`,
      ...samples.map((times) => rounded(median(times.map((each) => each[kind])))),
    ]),
  );
}

void main();
