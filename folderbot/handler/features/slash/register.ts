import { ApplicationCommandType, RESTJSONErrorCodes, Routes } from 'discord.js';
import { reasonOf } from '../../basics/log';
import type { Bot } from '../../basics/types/bot';
import type { SlashDefinition } from './definitions';

/** In a bot this small, the server it was tested in is worth a look for commands that were left there. */
const FEW_SERVERS = 5;

/** A server's own commands have none of these: they never show anywhere else. */
const GLOBAL_ONLY = { contexts: undefined, integration_types: undefined, dm_permission: undefined };

const isSlash = ({ type }: SlashDefinition): boolean => type === ApplicationCommandType.ChatInput;

/** Makes Discord's list of commands the same as ours. It writes only if they differ, and never rejects. */
export async function register(definitions: SlashDefinition[], bot: Bot, quiet = false): Promise<void> {
  const { testGuild } = bot.config;
  const wanted = testGuild ? definitions.map((each) => ({ ...each, ...GLOBAL_ONLY })) : definitions;
  try {
    const current = await registeredIn(testGuild, bot);
    // The write replaces the whole list, so what an author registered by hand goes along.
    const hasMenus = !wanted.every(isSlash);
    const isOurs = (other: SlashDefinition) =>
      isSlash(other) || (hasMenus && other.type !== ApplicationCommandType.PrimaryEntryPoint);
    if (fingerprint(current.filter(isOurs), wanted, testGuild) !== fingerprint(wanted, wanted, testGuild)) {
      await bot.rest.put(routeFor(testGuild, bot), { body: [...wanted, ...current.filter((other) => !isOurs(other))] });
      if (!quiet) {
        bot.log(
          `Registered ${wanted.length} slash ${hasMenus ? 'and right-click ' : ''}command(s) ${testGuild ? `in server ${testGuild}` : 'globally'}.`,
        );
      }
    }
  } catch (error) {
    const noAccess = testGuild && Object(error).code === RESTJSONErrorCodes.MissingAccess;
    const advice = noAccess
      ? '\n  Check "testGuild" in config.json, and add the bot to that server with its invite link.'
      : '';
    return bot.log(`Could not register the slash commands. Chat commands still work.\n  ${reasonOf(error)}${advice}`);
  }
  if (wanted.length > 0) await warnOfDoubles(wanted, bot);
}

async function warnOfDoubles(wanted: SlashDefinition[], bot: Bot): Promise<void> {
  const { testGuild } = bot.config;
  const servers = bot.guilds.cache.size <= FEW_SERVERS ? [...bot.guilds.cache.keys()] : [];
  for (const scope of testGuild ? [undefined] : servers) {
    const others = await registeredIn(scope, bot).catch(() => []);
    const doubles = others.filter(
      (other) => isSlash(other) && wanted.some((each) => isSlash(each) && each.name === other.name),
    );
    if (doubles.length === 0) continue;
    const names = doubles.map(({ name }) => `/${name}`).join(', ');
    bot.log(`Warning: ${names} will show twice in server ${testGuild ?? scope}, being registered both there and globally.
  See "Commands that show twice" in docs/slash.md.`);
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

const FIELDS = [
  'type',
  'name',
  'description',
  'options',
  'default_member_permissions',
  'required',
  'autocomplete',
  'choices',
  'value',
  'channel_types',
  'min_value',
  'max_value',
  'min_length',
  'max_length',
  'nsfw',
  'contexts',
  'integration_types',
  'name_localizations',
  'description_localizations',
];

/** Discord adds fields of its own, drops those that are false or empty, and keeps no order among commands. */
function fingerprint(commands: object[], wanted: SlashDefinition[], guildId: string | undefined): string {
  const tidy = (key: string, value: unknown) => {
    if (value === false || value === null || value === '') return undefined;
    if (key.endsWith('_localizations')) return Object.entries(Object(value)).sort().join() || undefined;
    if (!Array.isArray(value)) return value;
    return value.length === 0 ? undefined : typeof value[0] === 'number' ? value.toSorted() : value;
  };
  const withDefaults = (command: Record<string, unknown>) => ({
    ...command,
    contexts: command.contexts ?? (command.dm_permission === false ? [0] : [0, 1, 2]),
    // Where we name none, Discord fills in those of the application's settings.
    integration_types:
      Object(wanted.find(({ name }) => name === command.name)).integration_types && command.integration_types,
    ...(guildId && GLOBAL_ONLY),
  });
  return commands
    .map((command) => JSON.stringify(JSON.parse(JSON.stringify(withDefaults({ ...command }), tidy)), FIELDS))
    .sort()
    .join();
}
