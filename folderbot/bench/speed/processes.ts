// Starts the contestants' processes, and talks to them.
import { type ChildProcess, fork, spawn } from 'node:child_process';
import { type EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Project } from './project';
import type { Order } from './sampler';

/** No token, database or loader of the person who runs this reaches a contestant. */
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(DISCORD_|STORE_URL|SHARD|NODE_OPTIONS)/i.test(name)),
);

/** tsx keeps its cache in the temporary folder, and starts more slowly the more that holds. Each project has its own. */
function placeOf({ folder }: Project): { cwd: string; env: NodeJS.ProcessEnv } {
  return { cwd: folder, env: { ...inherited, TMPDIR: folder, TEMP: folder, TMP: folder } };
}

/** As much of the tests' stand-in for Discord as is used here. The tests have no types. */
const { loopbackDiscord }: { loopbackDiscord(owner: { after(close: () => void): void }): Promise<Loopback> } =
  require('../../tests/support/processes');
type Loopback = { discord: EventEmitter; env: object; said: string[]; type(text: string): void };

/** Milliseconds from spawning the process until Discord has its answer to a command that was waiting at its login. */
export async function timeStartUp(project: Project): Promise<number> {
  let close = () => {};
  const { discord, env: loopback, said, type } = await loopbackDiscord({ after: (step) => (close = step) });
  discord.on('newListener', (event) => event === 'dispatch' && queueMicrotask(() => type('!add 5 10')));
  const answered = new Promise((resolve) => discord.on('activity', () => said.length > 0 && resolve(said[0])));

  const { cwd, env } = placeOf(project);
  const began = performance.now();
  const child = spawn(process.execPath, project.start, {
    cwd,
    env: { ...env, ...loopback },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const closed = once(child, 'close');
  const answer = await Promise.race([answered, closed.then(() => 'nothing')]);
  const time = performance.now() - began;
  // Stopped at once, it would not get to write tsx's cache, and every start would be a first one.
  await sleep(300);
  child.kill();
  await closed;
  close();
  if (answer !== '15') throw new Error(`${project.contestant.title} answered ${answer} to !add 5 10.`);
  return time;
}

/** The parent's end of sampler.ts. */
export class Sampler {
  readonly ready: Promise<unknown>;
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;

  constructor(
    readonly project: Project,
    extraFlags: string[],
  ) {
    this.child = fork('sampler.js', { ...placeOf(project), execArgv: [...extraFlags, ...project.flags] });
    this.exited = once(this.child, 'exit');
    this.ready = this.answer();
  }

  sample(order: Order): Promise<number> {
    this.child.send(order);
    return this.answer();
  }

  async close(): Promise<void> {
    // A process that is still loading would fail on its first answer, and bury the error that matters.
    await this.ready.catch(() => {});
    if (this.child.connected) this.child.disconnect();
    await this.exited;
  }

  private async answer(): Promise<number> {
    const answer = await Promise.race([once(this.child, 'message'), this.exited.then(() => undefined)]);
    if (!answer) throw new Error(`${this.project.contestant.title} failed with ${this.project.commands} commands.`);
    return answer[0];
  }
}
