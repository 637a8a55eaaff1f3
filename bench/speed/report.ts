// Prints the tables, and whether each target was met.
import { printTable, rounded, whole } from '../figures';
import { CASES, type Case, DEPTHS, KINDS, SIZES, START_UP_SIZE } from './cases';
import { type Contestant, contestants } from './contestants';
import type { Project } from './project';
import type { Results } from './results';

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
  if (chosen.some(({ typed }) => !typed))
    console.log('\n† Has no typed numbers, so the time includes calling Number() on two pieces of text.');
}

export function printStartUp(projects: Project[], results: Results): void {
  printTable(
    `Start-up with ${START_UP_SIZE} command files: ms from spawn to loaded`,
    ['Handler', 'Files', 'Launched with', 'Median', 'Range', 'First start'],
    projects.map(({ contestant: { id, title, typescript }, flags }) => {
      const [first, ...later] = results.startSamples(id);
      const range = `${whole(Math.min(...later))} to ${whole(Math.max(...later))}`;
      const launch = `\`${['node', ...flags].join(' ')}\``;
      return [title, typescript ? '.ts' : '.js', launch, whole(results.startUp(id)), range, whole(first)];
    }),
  );
}

/** A target that is not about size has to hold at every size, so the worst ratio counts. */
export function printTargets(results: Results): void {
  const peers = contestants.filter(({ peer, startUpOnly }) => peer && !startUpOnly).map(({ id }) => id);
  const ours = (size: number, which: Case) => results.message('folderbot', size, which);
  const against = (ids: string[], which: Case) =>
    Math.max(...SIZES.flatMap((size) => ids.map((id) => ours(size, which) / results.message(id, size, which))));

  console.log('\n### Targets\n');
  for (const depth of Object.keys(DEPTHS) as Case['depth'][]) {
    const chat: Case = { depth, kind: 'chat' };
    const add: Case = { depth, kind: 'add' };
    const growth = Math.max(...[chat, add].map((which) => ours(1000, which) / ours(10, which)));
    judge(`${DEPTHS[depth]}, ordinary chat within 1.5x of the floor`, against(['floor'], chat), 1.5);
    judge(`${DEPTHS[depth]}, typed !add ahead of every peer`, against(peers, add), 1);
    judge(`${DEPTHS[depth]}, typed !add within 3x of the floor`, against(['floor'], add), 3);
    judge(`${DEPTHS[depth]}, 1,000 commands within 1.2x of 10`, growth, 1.2);
  }
  const start = results.startUp('folderbot');
  judge("Start-up no slower than Sapphire's with JavaScript files", start / results.startUp('sapphire'), 1);
  judge("Start-up no slower than Sapphire's through tsx", start / results.startUp('sapphire-tsx'), 1);
}

function judge(target: string, ratio: number, limit: number): void {
  const verdict = `${ratio <= limit ? 'met' : 'missed'} (${ratio.toFixed(2)}x)`;
  console.log(`- ${target}: ${Number.isNaN(ratio) ? 'not measured' : verdict}`);
}
