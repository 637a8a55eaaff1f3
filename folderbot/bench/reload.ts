// npm run reload: how long a save takes to show, what the idle watcher costs, and what reloads leave on the heap.
// Each size runs in a process of its own, with the real watcher, on TypeScript commands in a temporary folder.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from '../handler/bot/watch';
import { testBot } from '../testing';
import { median, printMachine, printTable, rounded, whole } from './figures';

const SIZES = [100, 1000];
const SAVES = 15;
/** Long enough that the few collections with which V8 shrinks an idle heap count for little. */
const IDLE_SECONDS = 60;
const RELOADS = 200;

/** Returns the command's answer, which is new each time, so that the compiler's cache never has the file. */
function save(root: string, index: number): string {
  const answer = randomUUID();
  const path = join(root, `commands/folder${Math.floor(index / 20)}/c${index}.ts`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    `import { defineCommand } from '#command-base';
import { shout } from '../_shared';

export default defineCommand({
  commands: 'c${index}',
  description: 'One of many',
  args: { word: { type: 'string', optional: true } },
  callback: (_message, { word }) => (word ? shout(word) : '${answer}'),
});
`,
  );
  return answer;
}

function heapMegabytes(): number {
  assert.ok(gc, 'Run this with --expose-gc.');
  gc();
  gc();
  return process.memoryUsage().heapUsed / 1e6;
}

/** The share of one core that this process uses while nothing happens, in per cent. */
async function idleShare(): Promise<number> {
  const [start, before] = [performance.now(), process.cpuUsage()];
  await sleep(IDLE_SECONDS * 1000);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 10 / (performance.now() - start);
}

async function measure(root: string, size: number): Promise<string[]> {
  const bot = await testBot({ root });
  assert.equal(bot.client.commands.size, size);
  const stop = watch(() => bot.client, root);

  async function timeSaves(indexOf: (turn: number) => number): Promise<string> {
    const times: number[] = [];
    for (let turn = 0; turn < SAVES; turn++) {
      // Uneven pauses, so that the saves fall on every part of the watcher's round.
      await sleep(300 + turn * 73);
      const [start, before, answer] = [performance.now(), bot.client.commands, save(root, indexOf(turn))];
      while (bot.client.commands === before) await sleep(2);
      assert.equal(await bot.say(`!c${indexOf(turn)}`), answer);
      times.push(performance.now() - start);
    }
    return `${whole(median(times))} (${whole(Math.max(...times))})`;
  }
  const first = await timeSaves((turn) => turn);
  const again = await timeSaves(() => SAVES - 1);
  const idle = await idleShare();
  stop();

  const before = heapMegabytes();
  for (let turn = 0; turn < RELOADS; turn++) {
    const answer = save(root, turn % size);
    assert.ok(bot.client.reload());
    assert.equal(await bot.say(`!c${turn % size}`), answer);
    await sleep(0);
  }
  return [whole(size), first, again, `${idle.toFixed(1)}%`, rounded(before), rounded(heapMegabytes())];
}

function measureApart(size: number): string[] {
  // In here, '#command-base' leads to a starter that uses this very machinery.
  const parent = join(__dirname, '..', 'tests', '.bots');
  mkdirSync(parent, { recursive: true });
  const root = mkdtempSync(join(parent, 'reload-'));
  try {
    mkdirSync(join(root, 'commands'));
    writeFileSync(join(root, 'commands/_shared.ts'), 'export const shout = (word: string) => word.toUpperCase();');
    for (let index = 0; index < size; index++) save(root, index);
    const flags = ['--expose-gc', '-r', join(__dirname, '..', 'preload.cjs')];
    return JSON.parse(execFileSync(process.execPath, [...flags, __filename, root, String(size)], { encoding: 'utf8' }));
  } finally {
    rmSync(root, { recursive: true });
  }
}

const [root, size] = process.argv.slice(2);
if (root) {
  void measure(root, Number(size)).then((row) => process.stdout.write(JSON.stringify(row), () => process.exit()));
} else {
  printMachine();
  const times = ['First save of a file (ms)', 'Next save of it (ms)'];
  const head = ['Commands', ...times, 'Idle share of a core', 'Heap (MB)', `After ${RELOADS} reloads (MB)`];
  printTable(`From a save to the new answer: median (slowest) of ${SAVES}`, head, SIZES.map(measureApart));
}
