import { lazy } from '../basics/lazy';
import { quietly } from '../basics/quietly';
import type { Report } from '../basics/report';
import { checkCommand, checkDefaults, type Names } from '../features/checks/check-command';
import { permissionNodes } from '../features/checks/check-guards';
import { isObject } from '../features/checks/rules';
import { CommandList } from '../features/commands/command-list';
import type { CommandDefinition, Defaults } from '../features/commands/command-options';
import type { Build, Listing, Place } from '../features/commands/listing';
import { withCallbackGate } from '../features/guards/fail-closed';
import type { GuardTable } from '../features/guards/guard-table';
import { closerLook, foreignCommand } from './advice';

const guideCommand = lazy<typeof import('./guide-command')>(() => require('./guide-command'));
const slash = lazy<typeof import('../features/slash/definitions')>(() => require('../features/slash/definitions'));

/** The tutorial writes `permissions: ''` for none. A starter would take that for the name of one. */
function normalizePermissions<Options extends { permissions?: unknown }>(options: Options): Options {
  return options.permissions === '' ? { ...options, permissions: [] } : options;
}

/** What a `_defaults` file exports, or undefined after reporting what is wrong with it. */
export function buildDefaults(given: unknown, guards: GuardTable, report: Report): Defaults | undefined {
  const options = isObject(given) ? normalizePermissions(given) : given;
  const isSound = checkDefaults(options, report, Object.keys(guards));
  for (const key of ['permissions', 'botPermissions']) permissionNodes(Object(options)[key] ?? [], key, report);
  if (isSound) closerLook()?.atCommand({ ...options }, report);
  return isSound ? options : undefined;
}

/** What an author gave as a command, not yet checked, where it stands, and how to build it. */
export type Candidate = [options: unknown, place: Omit<Place, 'report'>, build: Build];

export function buildCommands(
  candidates: Iterable<Candidate>,
  guards: GuardTable,
  report: Report,
  wasGuard = (_key: string) => false,
): CommandList<Listing> {
  const commands = new CommandList<Listing>();
  const names: Names = new Map();
  const guardKeys = Object.keys(guards);
  for (const [exported, where, construct] of candidates) {
    const build: Build = (options, place) => construct(withCallbackGate(normalizePermissions(options)), place);
    const here = report.in(where.file);
    const given = isObject(exported) ? asOurs(exported, where.file, guardKeys, here) : exported;
    const { options, extras: guide } =
      Object(given).data && guideCommand().isGuideStyle(given)
        ? (guideCommand().fromGuide(given, here) ?? {})
        : { options: given, extras: undefined };
    if (options === undefined) continue;
    const definition = options as CommandDefinition;
    const above = guide
      ? [guideCommand().shownByDiscord(guide, [...where.above, definition]), ...where.above]
      : where.above;
    const make = () => build(definition, { ...where, above, guide, report: here }).withSubcommands(build);
    if (checkCommand(options, here, { names, owner: where.file, guardKeys, wasGuard })) commands.add(make());
    // Permission nodes and Discord's limits are checked on built commands, and a broken one can often still be built.
    else quietly(() => slash().defineSlashCommands([make()], report));
  }
  return commands;
}

/**
 * A command for another handler is refused, with all that must change. What it would then be goes on through the
 * checks, so that the author hears of anything else at the same time.
 */
function asOurs(given: Record<string, unknown>, file: string, guardKeys: string[], report: Report): object {
  const isWhole = (given.commands && (given.callback || given.subcommands)) || (given.data && given.execute);
  const rewrite = isWhole ? undefined : foreignCommand().rewriteCommand(given, file, guardKeys);
  if (!rewrite?.steps.length) {
    closerLook()?.atCommand(given, report);
    return given;
  }
  const heading = 'It is written for another command handler. Make all of these changes:';
  // A single step, such as "name" for "commands", is as likely a guess at this handler.
  report.error(rewrite.steps.length > 1 ? [heading, ...rewrite.steps].join('\n  - ') : rewrite.steps[0]);
  return rewrite.options;
}
