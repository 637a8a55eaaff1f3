import { ApplicationCommandType, DiscordAPIError, RESTJSONErrorCodes, Routes } from 'discord.js';
import { errorMessage } from '../../basics/log';
import type { Bot } from '../../basics/types/bot';
import type { SlashDefinition } from './definitions';

/** In a bot this small, the server it was tested in is worth a look for commands that were left there. */
const FEW_SERVERS = 5;

/** A server's own commands have none of these: they never show anywhere else. */
const GLOBAL_ONLY = { contexts: undefined, integration_types: undefined, dm_permission: undefined };

const NOT_INVITED = `Add the bot to the server that "testGuild" in config.json names, with its invite link.
  The commands are registered as soon as it joins. If it is there already, check that ID.`;

const isSlash = ({ type }: SlashDefinition): boolean => type === ApplicationCommandType.ChatInput;
const isSame = (a: SlashDefinition, b: SlashDefinition): boolean => a.type === b.type && a.name === b.name;
const labelOf = (command: SlashDefinition): string =>
  isSlash(command) ? `/${command.name}` : `"${command.name}" (right-click)`;

/** Makes Discord's list of commands the same as ours. It writes only if they differ, and never rejects. */
export async function register(
  definitions: SlashDefinition[],
  bot: Bot,
  { quiet = false, isRetry = false } = {},
): Promise<'done' | 'refused' | 'unreachable'> {
  const { testGuild } = bot.config;
  const wanted = testGuild ? definitions.map((each) => ({ ...each, ...GLOBAL_ONLY })) : definitions;
  try {
    const current = await registeredIn(testGuild, bot);
    // The write replaces the whole list, so what an author registered by hand goes along.
    const hasMenus = !wanted.every(isSlash);
    const isOurs = (other: SlashDefinition) =>
      isSlash(other) || (hasMenus && other.type !== ApplicationCommandType.PrimaryEntryPoint);
    if (fingerprint(current.filter(isOurs), wanted, testGuild) !== fingerprint(wanted, wanted, testGuild)) {
      const where = testGuild ? `in server ${testGuild}` : 'globally';
      const removed = current.filter((other) => isOurs(other) && !wanted.some((each) => isSame(each, other)));
      // Before the write, since one whose answer is lost leaves nothing to name at the next try.
      if (removed.length > 0 && !quiet) {
        const names = removed.map(labelOf).join(', ');
        bot.log(`Removing what is registered ${where} but is not a command of this bot: ${names}`);
      }
      await bot.rest.put(routeFor(testGuild, bot), { body: [...wanted, ...current.filter((other) => !isOurs(other))] });
      if (!quiet)
        bot.log(`Registered ${wanted.length} slash ${hasMenus ? 'and right-click ' : ''}command(s) ${where}.`);
    }
  } catch (error) {
    const isRefusal = error instanceof DiscordAPIError;
    // An outage is told once, however long it lasts.
    if (isRefusal || !isRetry) {
      const lines = ['Could not register the slash commands. Chat commands still work.', errorMessage(error)];
      if (!isRefusal) lines.push('The bot keeps trying by itself.');
      else if (testGuild && error.code === RESTJSONErrorCodes.MissingAccess) lines.push(NOT_INVITED);
      bot.log(lines.join('\n  '));
    }
    return isRefusal ? 'refused' : 'unreachable';
  }
  if (wanted.length > 0) await warnOfDoubles(wanted, bot);
  return 'done';
}

async function warnOfDoubles(wanted: SlashDefinition[], bot: Bot): Promise<void> {
  const { testGuild } = bot.config;
  const servers = bot.guilds.cache.size <= FEW_SERVERS ? [...bot.guilds.cache.keys()] : [];
  for (const scope of testGuild ? [undefined] : servers) {
    const others = await registeredIn(scope, bot).catch(() => []);
    const doubles = others.filter((other) => isSlash(other) && wanted.some((each) => isSame(each, other)));
    if (doubles.length === 0) continue;
    const names = doubles.map(labelOf).join(', ');
    bot.log(`Warning: ${names} will show twice in server ${testGuild ?? scope}, being registered both there and globally.
  See "Commands that show twice" on the manual's page about slash commands, slash.md.`);
  }
}

function routeFor(guildId: string | undefined, { application }: Bot): `/${string}` {
  return guildId
    ? Routes.applicationGuildCommands(application.id, guildId)
    : Routes.applicationCommands(application.id);
}

function registeredIn(guildId: string | undefined, bot: Bot): Promise<SlashDefinition[]> {
  const query = new URLSearchParams({ with_localizations: 'true' });
  return bot.rest.get(routeFor(guildId, bot), { query }) as Promise<SlashDefinition[]>;
}

/** These are compared even when no command has them, so that taking one away counts as a change. */
const FIELDS =
  `type name description options default_member_permissions default_permission required autocomplete choices
  value channel_types file_types min_value max_value min_length max_length nsfw contexts integration_types
  name_localizations description_localizations`.split(/\s+/);

function keysIn(value: unknown): string[] {
  if (typeof value !== 'object' || !value) return [];
  return [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(keysIn)];
}

/** Discord drops what is false or empty, and keeps no order among languages or plain values. */
function tidy(key: string, value: unknown): unknown {
  if (value === false || value === null || value === '') return undefined;
  if (key.endsWith('_localizations')) {
    const texts = Object.entries(Object(value)).filter(([, text]) => text);
    return tidy(
      '',
      texts.map((entry) => entry.join(' ')),
    );
  }
  if (!Array.isArray(value)) return value;
  return value.length === 0 ? undefined : typeof value[0] === 'object' ? value : value.toSorted();
}

/** Every field that we send counts. Those that Discord adds do not, and neither does the order of the commands. */
function fingerprint(commands: object[], wanted: SlashDefinition[], guildId: string | undefined): string {
  const fields = [...new Set([...FIELDS, ...keysIn(wanted)])];
  const withDefaults = ({ dm_permission, default_permission, ...command }: Record<string, unknown>) => ({
    ...command,
    default_permission: default_permission === false && 'off',
    contexts: command.contexts ?? (dm_permission === false ? [0] : [0, 1, 2]),
    // Where we name none, Discord fills in those of the application's settings.
    integration_types:
      Object(wanted.find(({ name, type }) => name === command.name && type === command.type)).integration_types &&
      command.integration_types,
    ...(guildId && GLOBAL_ONLY),
  });
  return commands
    .map((command) => JSON.stringify(JSON.parse(JSON.stringify(withDefaults({ ...command }), tidy)), fields))
    .sort()
    .join();
}
