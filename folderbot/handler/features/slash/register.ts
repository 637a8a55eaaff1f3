import { ApplicationCommandType, DiscordAPIError, RESTJSONErrorCodes, Routes } from 'discord.js';
import { errorMessage } from '../../basics/log';
import type { Bot } from '../../basics/types/bot';
import type { SlashDefinition } from './definitions';

/** Up to this many servers are checked for guild commands that were left over from testing. */
const MAX_GUILDS_TO_CHECK = 5;

/** Fields that guild commands do not have. */
const GLOBAL_ONLY = { contexts: undefined, integration_types: undefined, dm_permission: undefined };

const NOT_INVITED = `Add the bot to the server that "testGuild" in config.json names, with its invite link.
  The commands are registered as soon as it joins. If it is there already, check that ID.`;

const isSlash = ({ type }: SlashDefinition): boolean => type === ApplicationCommandType.ChatInput;
const isSame = (a: SlashDefinition, b: SlashDefinition): boolean => a.type === b.type && a.name === b.name;
const labelOf = (command: SlashDefinition): string =>
  isSlash(command) ? `/${command.name}` : `"${command.name}" (right-click)`;

/** Syncs Discord's list of commands with the definitions. It writes only if they differ, and never rejects. */
export async function register(
  definitions: SlashDefinition[],
  bot: Bot,
  { quiet = false, isRetry = false } = {},
): Promise<'done' | 'refused' | 'unreachable'> {
  const { testGuild } = bot.config;
  const wanted = testGuild ? definitions.map((each) => ({ ...each, ...GLOBAL_ONLY })) : definitions;
  try {
    const current = await fetchCommands(testGuild, bot);
    // The PUT replaces the whole list, so commands that the handler does not manage are sent back with it.
    const hasMenus = !wanted.every(isSlash);
    const isManaged = (other: SlashDefinition) =>
      isSlash(other) || (hasMenus && other.type !== ApplicationCommandType.PrimaryEntryPoint);
    if (fingerprint(current.filter(isManaged), wanted, testGuild) !== fingerprint(wanted, wanted, testGuild)) {
      const where = testGuild ? `in server ${testGuild}` : 'globally';
      const removed = current.filter((other) => isManaged(other) && !wanted.some((each) => isSame(each, other)));
      // Logged before the PUT: if its response is lost, the retry finds nothing left to name.
      if (removed.length > 0 && !quiet) {
        const names = removed.map(labelOf).join(', ');
        bot.log(`Removing what is registered ${where} but is not a command of this bot: ${names}`);
      }
      const unmanaged = current.filter((other) => !isManaged(other));
      await bot.rest.put(routeFor(testGuild, bot), { body: [...wanted, ...unmanaged] });
      if (!quiet)
        bot.log(`Registered ${wanted.length} slash ${hasMenus ? 'and right-click ' : ''}command(s) ${where}.`);
    }
  } catch (error) {
    const isRefusal = error instanceof DiscordAPIError;
    // An outage is logged once, however long it lasts.
    if (isRefusal || !isRetry) {
      const lines = ['Could not register the slash commands. Chat commands still work.', errorMessage(error)];
      if (!isRefusal) lines.push('The bot keeps trying by itself.');
      else if (testGuild && error.code === RESTJSONErrorCodes.MissingAccess) lines.push(NOT_INVITED);
      bot.log(lines.join('\n  '));
    }
    return isRefusal ? 'refused' : 'unreachable';
  }
  if (wanted.length > 0) await warnOfDuplicates(wanted, bot);
  return 'done';
}

async function warnOfDuplicates(wanted: SlashDefinition[], bot: Bot): Promise<void> {
  const { testGuild } = bot.config;
  const guildIds = bot.guilds.cache.size <= MAX_GUILDS_TO_CHECK ? [...bot.guilds.cache.keys()] : [];
  for (const scope of testGuild ? [undefined] : guildIds) {
    const others = await fetchCommands(scope, bot).catch(() => []);
    const duplicates = others.filter((other) => isSlash(other) && wanted.some((each) => isSame(each, other)));
    if (duplicates.length === 0) continue;
    const names = duplicates.map(labelOf).join(', ');
    bot.log(`Warning: ${names} will show twice in server ${testGuild ?? scope}, being registered both there and globally.
  See "Commands that show twice" on the manual's page about slash commands, slash.md.`);
  }
}

function routeFor(guildId: string | undefined, { application }: Bot): `/${string}` {
  return guildId
    ? Routes.applicationGuildCommands(application.id, guildId)
    : Routes.applicationCommands(application.id);
}

function fetchCommands(guildId: string | undefined, bot: Bot): Promise<SlashDefinition[]> {
  const query = new URLSearchParams({ with_localizations: 'true' });
  return bot.rest.get(routeFor(guildId, bot), { query }) as Promise<SlashDefinition[]>;
}

/** These fields are compared even when no command has them, so that removing one counts as a change. */
const FIELDS =
  `type name description options default_member_permissions default_permission required autocomplete choices
  value channel_types file_types min_value max_value min_length max_length nsfw contexts integration_types
  name_localizations description_localizations`.split(/\s+/);

function keysIn(value: unknown): string[] {
  if (typeof value !== 'object' || !value) return [];
  return [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(keysIn)];
}

/** A JSON replacer. Discord drops what is false or empty, and keeps no order among locales or primitive values. */
function normalize(key: string, value: unknown): unknown {
  if (value === false || value === null || value === '') return undefined;
  if (key.endsWith('_localizations')) {
    const texts = Object.entries(value ?? {}).filter(([, text]) => text);
    return normalize(
      '',
      texts.map((entry) => entry.join(' ')),
    );
  }
  if (!Array.isArray(value)) return value;
  return value.length === 0 ? undefined : typeof value[0] === 'object' ? value : value.toSorted();
}

/**
 * A canonical form for comparison. It has every field that we send, but neither those that Discord adds nor the
 * commands' order.
 */
function fingerprint(commands: object[], wanted: SlashDefinition[], guildId: string | undefined): string {
  const fields = [...new Set([...FIELDS, ...keysIn(wanted)])];
  const withDefaults = ({ dm_permission, default_permission, ...command }: Record<string, unknown>) => ({
    ...command,
    default_permission: default_permission === false && 'off',
    contexts: command.contexts ?? (dm_permission === false ? [0] : [0, 1, 2]),
    // Where we send none, Discord fills these in from the application's settings.
    integration_types:
      wanted.find(({ name, type }) => name === command.name && type === command.type)?.integration_types &&
      command.integration_types,
    ...(guildId && GLOBAL_ONLY),
  });
  return commands
    .map((command) => JSON.stringify(JSON.parse(JSON.stringify(withDefaults({ ...command }), normalize)), fields))
    .sort()
    .join();
}
