import { ApplicationCommandType, RESTJSONErrorCodes, Routes } from 'discord.js';
import { reasonOf } from '../../basics/log';
import type { Bot } from '../../basics/types/bot';
import type { SlashDefinition } from './definitions';

/** In a bot this small, the server it was tested in is worth a look for commands that were left there. */
const FEW_SERVERS = 5;

const isSlash = ({ type }: SlashDefinition): boolean => type === ApplicationCommandType.ChatInput;

/** Makes Discord's list of slash commands the same as ours. It writes only if they differ, and never rejects. */
export async function register(definitions: SlashDefinition[], bot: Bot, quiet = false): Promise<void> {
  const { testGuild } = bot.config;
  // A server's own commands have no contexts: they never show anywhere else.
  const wanted = testGuild ? definitions.map(({ contexts: _, ...definition }) => definition) : definitions;
  try {
    const current = await registeredIn(testGuild, bot);
    if (fingerprint(current.filter(isSlash), testGuild) !== fingerprint(wanted, testGuild)) {
      // The write replaces the whole list, so context-menu commands that an author made go along.
      await bot.rest.put(routeFor(testGuild, bot), {
        body: [...wanted, ...current.filter((other) => !isSlash(other))],
      });
      if (!quiet) {
        bot.log(`Registered ${wanted.length} slash command(s) ${testGuild ? `in server ${testGuild}` : 'globally'}.`);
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
    const doubles = others.filter((other) => isSlash(other) && wanted.some(({ name }) => name === other.name));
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
];

/** Discord adds fields of its own, drops those that are false or empty, and keeps no order among commands. */
function fingerprint(commands: SlashDefinition[], guildId: string | undefined): string {
  const tidy = (key: string, value: unknown) => {
    if (value === false || value === null || (Array.isArray(value) && value.length === 0)) return undefined;
    return key === 'channel_types' && Array.isArray(value) ? value.toSorted() : value;
  };
  const fields = guildId ? FIELDS : [...FIELDS, 'contexts'];
  return commands
    .map((command) => JSON.stringify(JSON.parse(JSON.stringify(command, tidy)), fields))
    .sort()
    .join();
}
