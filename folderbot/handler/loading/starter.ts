// The starter's parts, as the machinery knows them. Every member of the two interfaces is stable public API.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { SetupError } from '../basics/report';
import { tryOrUndefined } from '../basics/try-or-undefined';
import type { Bot } from '../basics/types/bot';
import type { CommandFactory } from '../features/commands/listing';
import type { GuardTable } from '../features/guards/guard-table';

/** What src/load-commands.ts passes each file to. */
export interface Loader {
  /** Whether to skip a path: a name that starts with _ or a dot, a test, or a link that would lead in a circle. */
  skips(path: string): boolean;
  /** Loads a file, checks what it exports, and has `build` make a command of that, and of each subcommand. */
  add(path: string, build: CommandFactory): void;
}

/** What src/index.ts hands to `start`. */
export interface Starter {
  /** The folder that holds commands/, config.json and .env. */
  root: string;
  /** The walk through commands/. It runs at the start, and again at each reload. */
  loadCommands(folder: string, loader: Loader): void;
  /** The table of your own guard keys. */
  guards: GuardTable;
  /** The sentences that you have reworded. */
  messages?: object;
  /** Runs once all is loaded, to log the bot in: to Discord, or to the playground. Tests do not run it. */
  logIn?(bot: Bot, token: string): unknown;
}

/** For tests, which have no bootstrap: the parts of the bot that the running script, or else the current folder, is in. */
export function findStarter(): Starter & { build: CommandFactory } {
  const path = commandBaseFor(require.main?.path ?? '.') ?? commandBaseFor('.');
  if (!path) throw new SetupError("commands/command-base.ts was not found. Run this in your bot's folder.");

  const root = join(path, '..', '..');
  const { CommandBase, guards } = require(path);
  const { loadCommands } = require(join(root, 'src', 'load-commands.ts'));
  const { messages } = require(join(root, 'src', 'messages.ts'));
  return { root, loadCommands, guards, messages, build: (options, place) => new CommandBase(options, place) };
}

/** Where '#command-base' leads from this folder, or else from the nearest one above it. */
function commandBaseFor(folder: string): string | undefined {
  const here = resolve(folder);
  const found = tryOrUndefined(() => createRequire(join(here, 'index.js')).resolve('#command-base'));
  return found ?? (dirname(here) === here ? undefined : commandBaseFor(dirname(here)));
}
