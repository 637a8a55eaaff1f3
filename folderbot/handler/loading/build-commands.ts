import { explainer, linter } from '../basics/diagnostics';
import type { Report } from '../basics/report';
import { fieldsOf, isObject } from '../basics/rules';
import { tryOrUndefined } from '../basics/try-or-undefined';
import { checkCommand, checkDefaults, type Names } from '../features/checks/check-command';
import { permissionNodes } from '../features/checks/check-guards';
import { CommandList } from '../features/commands/command-list';
import type { CommandDefinition, Defaults } from '../features/commands/command-options';
import type { CommandFactory, Listing, Place } from '../features/commands/listing';
import { withCallbackGate } from '../features/guards/fail-closed';
import type { GuardTable } from '../features/guards/guard-table';
import { defineSlashCommands } from '../features/slash/definitions';
import { convertDataExecute, discordPermissionsGuard, isDataExecute } from './data-execute';

/** The tutorial writes `permissions: ''` for none. A starter would take that for the name of one. */
function normalizePermissions<Options extends { permissions?: unknown }>(options: Options): Options {
  return options.permissions === '' ? { ...options, permissions: [] } : options;
}

/** What a `_defaults` file exports, or undefined after reporting what is wrong with it. */
export function buildDefaults(given: unknown, guards: GuardTable, report: Report): Defaults | undefined {
  const options = isObject(given) ? normalizePermissions(given) : given;
  const isValid = checkDefaults(options, report, Object.keys(guards));
  for (const key of ['permissions', 'botPermissions']) permissionNodes(fieldsOf(options)[key] ?? [], key, report);
  if (isValid) linter()?.onOptions('command', { ...options }, report);
  return isValid ? options : undefined;
}

/** A file's export before validation, its place, and the factory for its command. */
export type Candidate = [options: unknown, place: Omit<Place, 'report'>, build: CommandFactory];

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
    const build: CommandFactory = (options, place) => construct(withCallbackGate(normalizePermissions(options)), place);
    const here = report.in(where.file);
    const given = isObject(exported)
      ? explainer().convertForeignCommand(exported, where.file, guardKeys, here)
      : exported;
    if (given === exported && isObject(given)) linter()?.onOptions('command', given, here);
    const { options, extras: guide } = isDataExecute(given)
      ? (convertDataExecute(given, here) ?? {})
      : { options: given, extras: undefined };
    if (options === undefined) continue;
    const definition = options as CommandDefinition;
    const above = guide ? [discordPermissionsGuard(guide, [...where.above, definition]), ...where.above] : where.above;
    const make = () => build(definition, { ...where, above, guide, report: here }).withSubcommands(build);
    if (checkCommand(options, here, { names, owner: where.file, guardKeys, wasGuard })) commands.add(make());
    // Permission nodes and Discord's limits are checked on built commands, and a broken one can often still be built.
    else tryOrUndefined(() => defineSlashCommands([make()], report));
  }
  return commands;
}
