import { once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';
import { Readline } from 'node:readline/promises';
import { setTimeout } from 'node:timers/promises';
import { format } from 'node:util';
import type { Report } from '../../handler/basics/report';
import type { Config } from '../../handler/basics/types/config';
import { watch } from '../../handler/bot/watch';
import { closePrompts } from '../../handler/features/arguments/conversation';
import { type Completion, complete } from '../simulation/complete';
import { color, noColor } from '../simulation/render';
import { Session } from '../simulation/session';
import { Simulation } from '../simulation/simulation';

const { stdin, stdout } = process;
const paint = stdout.isTTY && stdout.hasColors() && !process.env.NO_COLOR ? color : noColor;
let editor: Interface | undefined;

/** A chat in the terminal. Resolves when the person leaves, or when piped input has been answered. */
export async function openPlayground(root: string, config: Config, report: Report): Promise<void> {
  const simulation = new Simulation({ root, config, print });
  const session = new Session(simulation, print, paint);
  await simulation.start(report);
  print(welcome(simulation));
  watch(simulation.client, root);
  await (stdin.isTTY && stdout.isTTY ? chat(session) : replay(session));
  // An open prompt has nobody left to say goodbye to.
  closePrompts(simulation.client);
}

function welcome({ client }: Simulation): string {
  const [prefix] = client.config.prefix;
  const examples = ['add 5 10', 'help'].filter((example) => client.commands.find(example));
  const tries = (examples.length > 0 ? examples : [...client.commands.keys()].slice(0, 2)).map(
    (example) => prefix + example,
  );
  return `${paint('bold', 'Folderbot playground')}: your ${client.commands.size} commands, in a simulated Discord. Nothing is saved or sent.

  Try         ${tries.length > 0 ? tries.join('  or  ') : 'adding a file to commands/'}  (Tab completes, ↑ repeats)
  Be someone  :as mod   :in dm   :who   :help   :quit
  Write       save a file in commands/ and it works at once
  Go live     copy .env.example to .env and fill in DISCORD_TOKEN (see README.md)
`;
}

/** An answer may arrive while someone is typing. It goes above their line. */
function print(text: string): void {
  const rows = editor?.getCursorPos().rows ?? 0;
  if (editor) new Readline(stdout, { autoCommit: false }).moveCursor(0, -rows).cursorTo(0).clearScreenDown().commit();
  // Before it redraws a line that wraps, readline moves up by as many rows.
  stdout.write(`${text}\n${'\n'.repeat(rows)}`);
  editor?.prompt(true);
}

function chat(session: Session): Promise<void> {
  const completer = (line: string, done: (error: null, completion: Completion) => void) =>
    void complete(line, session.simulation, session.where)
      .catch((): Completion => [[], ''])
      .then((completion) => done(null, completion));
  const lines = createInterface({ input: stdin, output: stdout, completer, prompt: session.prompt, historySize: 200 });
  editor = lines;
  for (const level of ['log', 'info', 'warn', 'error'] as const) console[level] = (...parts) => print(format(...parts));
  lines.prompt();

  // Nothing waits for an answer here: as on Discord, you can go on typing while a command is slow.
  lines.on('line', (line) => {
    // A terminal in raw mode leaves Ctrl-C to us, and a command stuck in a loop would never let us see it.
    stdin.setRawMode(false);
    void Promise.race([session.enter(line), setTimeout(100)]).finally(() => editor && stdin.setRawMode(true));
    lines.setPrompt(session.prompt);
    if (session.finished) lines.close();
    else lines.prompt();
  });
  return new Promise((closed) => {
    lines.on('close', () => {
      editor = undefined;
      if (!session.finished) stdout.write('\n');
      closed();
    });
  });
}

/** Piped lines are shown as if typed, and each waits for the answer to the one before. */
async function replay(session: Session): Promise<void> {
  for await (const line of createInterface({ input: stdin, crlfDelay: Infinity })) {
    print(session.prompt + line);
    await session.enter(line);
    if (session.finished) return void stdin.destroy();
  }
  // An answer that a command left to a timer still gets a few seconds.
  await Promise.race([once(process, 'beforeExit'), setTimeout(5000, undefined, { ref: false })]);
  await session.simulation.finishSoon();
}
