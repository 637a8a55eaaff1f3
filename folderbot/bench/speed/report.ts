// Prints the tables.
import { printTable, rounded, whole } from '../figures';
import { CASES, DEPTHS, KINDS, SIZES, START_UP_SIZE } from './cases';
import { type Contestant, contestants } from './contestants';
import type { Project } from './project';
import type { Results } from './results';

const times = (ratio: number): string => (ratio ? `${ratio.toFixed(2)}×` : 'not measured');

export function printMessages(chosen: Contestant[], results: Results): void {
  for (const [depth, heading] of Object.entries(DEPTHS)) {
    const columns = CASES.filter((which) => which.depth === depth).flatMap((which) =>
      SIZES.map((size) => ({ which, size })),
    );
    printTable(
      `${heading}: µs per message, by number of commands`,
      ['Handler', ...columns.map(({ which, size }) => `${KINDS[which.kind]}, ${whole(size)}`)],
      chosen.map(({ id, title, typed }) => [
        typed ? title : `${title} †`,
        ...columns.map(({ which, size }) => rounded(results.message(id, size, which))),
      ]),
    );
  }
  if (chosen.some(({ typed }) => !typed)) {
    console.log('\n† Has no typed arguments, so its callback converts and checks the words itself.');
  }
}

export function printStartUp(projects: Project[], results: Results): void {
  printTable(
    `Start-up with ${START_UP_SIZE} command files: ms from spawn to the first answer`,
    ['Handler', 'Files', 'Launched with', 'Median', 'Against the floor', 'Range', 'First start'],
    projects.map(({ contestant: { id, title, typescript }, start }) => {
      const [first, ...later] = results.startSamples(id);
      const range = `${whole(Math.min(...later))} to ${whole(Math.max(...later))}`;
      const launch = `\`${['node', ...start].join(' ')}\``;
      const time = results.startUp(id);
      return [
        title,
        typescript ? '.ts' : '.js',
        launch,
        whole(time),
        times(time / results.startUp('floor')),
        range,
        whole(first),
      ];
    }),
  );
}

/** Folderbot's time for each command as a share of the quickest peer's. */
export function printRatios(results: Results): void {
  const peers = contestants.filter(({ peer, startUpOnly }) => peer && !startUpOnly).map(({ id }) => id);
  const rows = CASES.filter(({ kind }) => kind !== 'chat').map((which) => [
    `${KINDS[which.kind]}: ${DEPTHS[which.depth]}`,
    ...SIZES.map((size) => {
      const quickest = Math.min(...peers.map((id) => results.message(id, size, which)).filter(Number.isFinite));
      return times(results.message('folderbot', size, which) / quickest);
    }),
  ]);
  printTable('Against the quickest peer, by number of commands', ['', ...SIZES.map(whole)], rows);
}
