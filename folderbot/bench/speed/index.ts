// npm run speed [-- folderbot floor] [--start-up] [--profile=folder]: Folderbot against other handlers, in one interleaved run.
//
// Each contestant, at each number of commands, has its own project folder and process, and only one is timed at any
// moment. Every round samples them all, starting one place further on. The processes are replaced several times, since
// no two are optimized alike. Every figure is the median of all its samples.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { printMachine } from '../figures';
import { CASES, SIZES, START_UP_SIZE } from './cases';
import { type Contestant, contestants } from './contestants';
import { Sampler, timeStartUp } from './processes';
import { BENCH, manifestIn, type Project, ROOT, writeProject } from './project';
import { printMessages, printRatios, printStartUp } from './report';
import { Results } from './results';

const GENERATIONS = 3;
const ROUNDS = 5;
const START_UPS = 15;
const WARM_UP = { messages: 10_000, milliseconds: 500 };
const SAMPLE = { messages: 10_000, milliseconds: 40 };

const rotated = <Item>(items: Item[], by: number): Item[] => items.map((_, at) => items[(at + by) % items.length]);

function choose(ids: string[]): Contestant[] {
  const known = contestants.map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown) throw new Error(`There is no contestant "${unknown}". Choose from: ${known.join(', ')}.`);
  return contestants.filter(({ id }) => ids.length === 0 || ids.includes(id));
}

function printVersions(): void {
  const versionOf = (home: string, name: string) => `${name} ${manifestIn(join(home, 'node_modules', name)).version}`;
  const ours = versionOf(ROOT, 'discord.js');
  if (ours !== versionOf(BENCH, 'discord.js')) {
    throw new Error(`Folderbot has ${ours}. Install that very version in bench/, for the peers.`);
  }
  const peers = new Set([...contestants.flatMap(({ peer }) => peer ?? []), 'discord.js-12']);
  console.log([ours, versionOf(ROOT, 'tsx'), ...[...peers].map((name) => versionOf(BENCH, name))].join(', '));
}

async function sampleGeneration(projects: Project[], flags: string[], results: Results): Promise<void> {
  const samplers = projects.map((project) => new Sampler(project, flags));
  try {
    await Promise.all(samplers.map(({ ready }) => ready));
    for (const sampler of samplers) for (const which of CASES) await sampler.sample({ ...which, ...WARM_UP });
    for (let round = 0; round < ROUNDS; round++) {
      for (const which of CASES) {
        for (const sampler of rotated(samplers, round)) {
          const { contestant, commands } = sampler.project;
          results.messageSamples(contestant.id, commands, which).push(await sampler.sample({ ...which, ...SAMPLE }));
        }
      }
    }
  } finally {
    await Promise.all(samplers.map((sampler) => sampler.close()));
  }
}

async function main(): Promise<void> {
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { profile: { type: 'string' }, 'start-up': { type: 'boolean' } },
  });
  const chosen = choose(positionals);
  const flags = values.profile ? ['--cpu-prof', `--cpu-prof-dir=${resolve(values.profile)}`] : [];
  printMachine();
  printVersions();

  const results = new Results();
  const folder = mkdtempSync(join(tmpdir(), 'folderbot-speed-'));
  try {
    const projects = chosen.flatMap((contestant) =>
      (contestant.startUpOnly || values['start-up'] ? [START_UP_SIZE] : SIZES).map((size) =>
        writeProject(folder, contestant, size),
      ),
    );
    // The extra round at the start fills the system's cache and tsx's. It is shown, but is no part of the median.
    const starters = projects.filter(
      ({ commands, contestant }) => commands === START_UP_SIZE && contestant.logsIn !== false,
    );
    for (let round = 0; round <= START_UPS; round++) {
      for (const project of rotated(starters, round)) {
        results.startSamples(project.contestant.id).push(await timeStartUp(project));
      }
    }
    printStartUp(starters, results);
    if (values['start-up']) return;

    const listening = projects.filter(({ contestant }) => !contestant.startUpOnly);
    for (let generation = 0; generation < GENERATIONS; generation++) {
      await sampleGeneration(rotated(listening, generation * ROUNDS), flags, results);
    }
    printMessages([...new Set(listening.map(({ contestant }) => contestant))], results);
    printRatios(results);
  } finally {
    rmSync(folder, { recursive: true, maxRetries: 5 });
  }
}

void main();
