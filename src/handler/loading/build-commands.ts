import { CommandBase, type Place } from '#command-base';
import type { Report } from '../basics/report';
import { checkCommand, checkDefaults, type Names } from '../features/checks/check-command';
import { CommandList } from '../features/commands/command-list';
import type { Defaults } from '../features/commands/command-options';
import { defineSlashCommands } from '../features/slash/definitions';

/** What a `_defaults` file exports, or undefined after reporting what is wrong with it. */
export function buildDefaults(options: unknown, report: Report): Defaults | undefined {
  return checkDefaults(options, report) ? options : undefined;
}

/** What an author gave as a command, not yet checked, and where it stands. */
export type Candidate = [options: unknown, place: Place];

export function buildCommands(candidates: Iterable<Candidate>, report: Report): CommandList<CommandBase> {
  const commands = new CommandList<CommandBase>();
  const names: Names = new Map();
  for (const [options, place] of candidates) {
    const { file } = place;
    if (checkCommand(options, report.in(file), { names, owner: file })) commands.add(new CommandBase(options, place));
    else checkSlashAnyway(options, place, report);
  }
  return commands;
}

/** Discord's limits are checked on built commands. A broken one can often still be built, to report those too. */
function checkSlashAnyway(options: unknown, place: Place, report: Report): void {
  try {
    defineSlashCommands([new CommandBase(Object(options), place)], report);
  } catch {
    // What stops it has been reported already.
  }
}
