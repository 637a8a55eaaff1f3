// npm run click: a button with two typed numbers, from the parsed packet until Discord has been sent its acknowledgement.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { Client } from 'discord.js';
import { button } from '../../commands/command-base';
import { median, printMachine, printTable, rounded } from './figures';
import { offlineBot } from './offline-bot';
import { clickOn, connect } from './speed/gateway';

const BURST = 100;
const BURSTS = 20;
const ROUNDS = 15;

let [ran, acknowledged] = [0, 0];
function record(a: unknown, b: unknown): void {
  if (a === 5 && b === 10) ran++;
}
async function makeRequest(): Promise<Response> {
  acknowledged++;
  return new Response(null, { status: 204 });
}

function bareClient(): (packet: unknown) => void {
  const client = new Client({ intents: [], rest: { makeRequest } as never });
  client.on('interactionCreate', async (click) => {
    if (!click.isButton()) return;
    const [, , a, , b] = click.customId.split(/[|#]/);
    record(Number(a), Number(b));
    await click.deferUpdate();
  });
  return connect(client).packet.deliver;
}

async function sample(deliver: (packet: unknown) => void): Promise<number> {
  const { data } = button('Add', 'add', { a: 5, b: 10 });
  const custom_id = 'custom_id' in data && data.custom_id;
  assert.ok(custom_id);
  let spent = 0;
  for (let burst = 0; burst < BURSTS; burst++) {
    const packets = Array.from({ length: BURST }, () => clickOn(custom_id));
    [ran, acknowledged] = [0, 0];
    const start = performance.now();
    for (const packet of packets) deliver(packet);
    do await setImmediate();
    while (acknowledged < BURST && performance.now() < start + 5000);
    spent += performance.now() - start;
    assert.deepEqual([ran, acknowledged], [BURST, BURST]);
  }
  return (spent * 1000) / (BURST * BURSTS);
}

async function main(): Promise<void> {
  printMachine();
  const { deliver } = offlineBot(
    {
      commands: 'add',
      clickable: true,
      args: { a: 'number', b: 'number' },
      callback: (_, { a, b }: { a: number; b: number }) => record(a, b),
    },
    { makeRequest },
  );
  const contestants = Object.entries({ 'Bare discord.js': bareClient(), Folderbot: deliver });
  const samples = contestants.map((): number[] => []);
  // The first three rounds are warm-up.
  for (let round = -3; round < ROUNDS; round++) {
    for (const [index, [, each]] of contestants.entries()) samples[index].push(await sample(each));
  }
  printTable(
    'A click',
    ['Handler', 'µs for a click'],
    contestants.map(([title], index) => [title, rounded(median(samples[index].slice(3)))]),
  );
  process.exit();
}

void main();
