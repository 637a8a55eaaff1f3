// Starts the contestants' processes, and talks to them.
import { type ChildProcess, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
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

/** Milliseconds from spawning the process until it says that all its commands are loaded. */
export async function timeStartUp(project: Project): Promise<number> {
  const { contestant, commands, start } = project;
  // A start needs a token. Nothing uses it, and if something did, it would get no further than this server.
  const server = createServer((_, response) => response.writeHead(401).end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { cwd, env } = placeOf(project);
  const made = { DISCORD_TOKEN: 'made-up', DISCORD_API_URL: `http://127.0.0.1:${Object(server.address()).port}` };
  const began = performance.now();
  const child = spawn(process.execPath, start, {
    cwd,
    env: { ...env, ...made },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const [output] = await Promise.race([once(child.stdout, 'data'), closed.then(() => ['nothing'])]);
  const time = performance.now() - began;
  // It ends by itself. Killed here, it would not get to write tsx's cache, and every start would be a first one.
  await closed;
  server.close();
  if (!new RegExp(`\\b${commands} commands`).test(String(output))) {
    throw new Error(`${contestant.title} did not load ${commands} commands. It printed ${output}`);
  }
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
