// npm run fuzz [-- seed]: gives the tokenizer, every argument type and the answer splitter near-valid phrases, and
// long texts made to be slow. It fails on a throw or a junk value.
//
// Each long text is timed once. The slowest few are timed again, since one timing may have met a garbage collection,
// and the slowest of those is timed at every length.
import assert from 'node:assert/strict';
import { numberArgument } from '../command-line';
import { median, printMachine, printTable, rounded, whole } from '../figures';
import { Random } from '../random';
import { type Input, longInputs, mutate, PHRASES, show } from './inputs';
import { setUp, type Target } from './targets';

/** Discord takes 4,000 characters in chat, and 6,000 in a slash option. */
const LONGEST = 6000;
const LENGTHS = [750, 1500, LONGEST / 2, 4000, LONGEST];
const MUTATIONS = 20_000;
const MIXES = 500;
const FINALISTS = 20;
const REPEATS = 7;

async function attempt(target: Target, text: string): Promise<{ time: number; accepted: boolean }> {
  try {
    const start = performance.now();
    const result = await target.run(text);
    return { time: performance.now() - start, accepted: target.check(text, result) };
  } catch (cause) {
    throw new Error(`${target.name} failed on ${show(text)}, of length ${text.length}.`, { cause });
  }
}

async function medianTime(target: Target, text: string, repeats: number): Promise<number> {
  const times: number[] = [];
  while (times.length < repeats) times.push((await attempt(target, text)).time);
  return median(times);
}

async function slowestFirst(target: Target, inputs: Input[], repeats: number): Promise<Input[]> {
  const timed: { input: Input; time: number }[] = [];
  for (const input of inputs) timed.push({ input, time: await medianTime(target, input.text(LONGEST), repeats) });
  return timed.sort((a, b) => b.time - a.time).map(({ input }) => input);
}

async function fuzz(target: Target, short: string[], long: Input[]): Promise<string[]> {
  let accepted = 0;
  for (const text of short) if ((await attempt(target, text)).accepted) accepted++;
  assert(accepted > 0, `${target.name} accepted nothing, so its values went unchecked. Add a phrase that it takes.`);

  const finalists = (await slowestFirst(target, long, 1)).slice(0, FINALISTS);
  const [slowest] = await slowestFirst(target, finalists, REPEATS);
  const times: number[] = [];
  for (const length of LENGTHS) times.push(await medianTime(target, slowest.text(length), REPEATS));
  const power = Math.log2(times[LENGTHS.indexOf(LONGEST)] / times[LENGTHS.indexOf(LONGEST / 2)]);
  return [target.name, whole(accepted), slowest.label, ...times.map((time) => rounded(time * 1000)), power.toFixed(1)];
}

async function main(): Promise<void> {
  const seed = numberArgument(0, 'seed', 1);
  const random = new Random(seed);
  const { targets, phrases } = await setUp();
  const valid = [...PHRASES, ...phrases];
  const short = Array.from({ length: MUTATIONS }, () => mutate(random.pick(valid), random));
  const long = longInputs(random, MIXES);
  printMachine();

  const rows: string[][] = [];
  for (const target of targets) rows.push(await fuzz(target, short, long));
  printTable(
    `Fuzz, seed ${seed}: ${whole(short.length)} near-valid phrases and ${whole(long.length)} long texts for each`,
    ['Target', 'Phrases accepted', 'Slowest input', ...LENGTHS.map((length) => `µs at ${whole(length)}`), 'Growth'],
    rows,
  );
  console.log('\nGrowth is how often the time doubles from half the length to the full: 1 is linear, 2 quadratic.');
  console.log('Nothing threw, and no value was junk.');
  process.exitCode = 0;
}

// A promise that never settles would let Node exit quietly.
process.exitCode = 1;
void main();
