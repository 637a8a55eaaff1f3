import {
  CommandBase,
  type CommandDefinition,
  type Defaults,
  guards,
  type Place,
  validatePermissions,
} from '#command-base';
import { quietly } from '../basics/quietly';
import type { Report } from '../basics/report';
import { checkCommand, checkDefaults, type Names } from '../features/checks/check-command';
import { CommandList } from '../features/commands/command-list';
import { defineSlashCommands } from '../features/slash/definitions';
import { fromGuide, GuideCommand, isGuideStyle } from './guide-command';

const guardKeys = Object.keys(guards);

/** What a `_defaults` file exports, or undefined after reporting what is wrong with it. */
export function buildDefaults(options: unknown, report: Report): Defaults | undefined {
  const isSound = checkDefaults(options, report, guardKeys);
  validatePermissions(Object(options), report);
  return isSound ? options : undefined;
}

/** What an author gave as a command, not yet checked, and where it stands. */
export type Candidate = [options: unknown, place: Omit<Place, 'report'>];

export function buildCommands(candidates: Iterable<Candidate>, report: Report): CommandList<CommandBase> {
  const commands = new CommandList<CommandBase>();
  const names: Names = new Map();
  for (const [given, where] of candidates) {
    const place = { ...where, report: report.in(where.file) };
    const { options, extras } = isGuideStyle(given)
      ? (fromGuide(given, place.report) ?? {})
      : { options: given, extras: undefined };
    if (options === undefined) continue;
    const definition = options as CommandDefinition;
    const build = () => (extras ? new GuideCommand(definition, place, extras) : new CommandBase(definition, place));
    if (checkCommand(options, place.report, { names, owner: place.file, guardKeys })) commands.add(build());
    // Permission nodes and Discord's limits are checked on built commands, and a broken one can often still be built.
    else quietly(() => defineSlashCommands([build()], report));
  }
  return commands;
}
