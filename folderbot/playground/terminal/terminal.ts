import { once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';
import { Readline } from 'node:readline/promises';
import { setTimeout } from 'node:timers/promises';
import type { Report } from '../../handler/basics/report';
import type { Config } from '../../handler/basics/types/config';
import { watch } from '../../handler/bot/watch';
import { closePrompts } from '../../handler/features/arguments/conversation';
import type { Starter } from '../../handler/loading/starter';
import { exampleCommands } from '../simulation/hints';
import { captureConsole, withLogFilters } from '../simulation/log';
import { color, noColor } from '../simulation/paint';
import { RepeatFilter } from '../simulation/repeat-filter';
import { Session } from '../simulation/session';
import { Simulation } from '../simulation/simulation';
import { type Completion, complete } from './tab';

const { stdin, stdout, stderr } = process;
const paint = stdout.isTTY && stdout.hasColors() && !process.env.NO_COLOR ? color : noColor;
/** Lines that are fewer milliseconds apart were pasted, or typed while the playground was starting. */
const PASTE_INTERVAL = 50;
let editor: Interface | undefined;

/** A chat in the terminal. Resolves when the person leaves, or when piped input has been answered. */
export async function openPlayground(starter: Starter, config: Config, report: Report): Promise<void> {
  const { root } = starter;
  const repeats = new RepeatFilter();
  const simulation = new Simulation({ starter, config, print: withLogFilters(print, root, repeats) });
  const session = new Session(simulation, print, { paint, repeats });
  captureConsole(withLogFilters(printConsole, root, repeats));
  await simulation.start(report);
  print(welcome(simulation));
  watch(() => simulation.client, root);
  await (stdin.isTTY && stdout.isTTY ? runInteractive(session) : runPiped(session));
  // Closed before the bot stops, so that no prompt sends a shutdown message after the person has left.
  closePrompts(simulation.client);
}

function welcome({ client }: Simulation): string {
  const examples = exampleCommands(client);
  const { size } = client.commands;
  return `${paint('bold', 'Folderbot playground')}: your ${size} command${size === 1 ? '' : 's'}, in a simulated Discord. Nothing is saved or sent.

  Try         ${examples.length > 0 ? examples.join('  or  ') : 'adding a file to commands/'}  (Tab completes, ↑ repeats)
  Be someone  :as mod   :in dm   :who   :help   :quit
  Write       save a file in commands/ and it works at once
  See it      npm run web shows this in a browser, as Discord would
  Go live     copy .env.example to .env and fill in DISCORD_TOKEN (see README.md)
`;
}

/** Prints above the input line, since an answer may arrive while someone is typing. */
function print(text: string): void {
  const rows = editor?.getCursorPos().rows ?? 0;
  if (editor) new Readline(stdout, { autoCommit: false }).moveCursor(0, -rows).cursorTo(0).clearScreenDown().commit();
  // Before it redraws a line that wraps, readline moves up by as many rows.
  stdout.write(`${text}\n${'\n'.repeat(rows)}`);
  editor?.prompt(true);
}

function printConsole(text: string, failed: boolean): void {
  if (failed && !editor) stderr.write(`${text}\n`);
  else print(text);
}

function runInteractive(session: Session): Promise<void> {
  const completer = (line: string, done: (error: null, completion: Completion) => void) =>
    void complete(line, session)
      .catch((): Completion => [[], ''])
      .then((completion) => done(null, completion));
  const lines = createInterface({ input: stdin, output: stdout, completer, prompt: session.prompt, historySize: 200 });
  editor = lines;
  lines.prompt();

  const refreshPrompt = (midLine: boolean) => {
    if (session.finished) return lines.close();
    if (midLine && lines.getPrompt() === session.prompt) return;
    lines.setPrompt(session.prompt);
    lines.prompt(midLine);
  };
  let last = { time: -Infinity, entered: Promise.resolve() };
  // As on Discord, you can go on typing while a command is slow. Only pasted lines wait for each other.
  lines.on('line', (line) => {
    // In raw mode Ctrl-C is a keypress and not SIGINT, so it could not interrupt a command that is stuck in a loop.
    stdin.setRawMode(false);
    const time = performance.now();
    const enter = async () => (session.finished ? undefined : session.enter(line));
    const result = time - last.time < PASTE_INTERVAL ? last.entered.then(enter, enter) : enter();
    const entered = result.finally(() => editor && refreshPrompt(true));
    last = { time, entered };
    void Promise.race([entered, setTimeout(100)]).finally(() => editor && stdin.setRawMode(true));
    refreshPrompt(false);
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
async function runPiped(session: Session): Promise<void> {
  for await (const line of createInterface({ input: stdin, crlfDelay: Infinity })) {
    print(session.prompt + line);
    await session.enter(line);
    if (session.finished) return void stdin.destroy();
  }
  // An answer that a command sends from a timer still gets a few seconds.
  await Promise.race([once(process, 'beforeExit'), setTimeout(5000, undefined, { ref: false })]);
  await session.simulation.finishSoon();
}
