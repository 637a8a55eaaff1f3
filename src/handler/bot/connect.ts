import { PermissionFlagsBits as Bits, GatewayCloseCodes as Close, Events, OAuth2Routes } from 'discord.js';
import type { CommandBase } from '#command-base';
import { reasonOf } from '../basics/log';
import { SetupError } from '../basics/report';
import type { Bot } from './bot';

const PORTAL = 'https://discord.com/developers/applications';
const WRONG_TOKEN = `Discord does not accept the token: it is mistyped, or it has been reset.
  Get a new one at ${PORTAL} > your application > Bot > Reset Token,
  and put it in .env as DISCORD_TOKEN.`;
const PRIVILEGED = {
  MessageContent: 'Message Content',
  GuildMembers: 'Server Members',
  GuildPresences: 'Presence',
} as const;

/** Connects to Discord. Resolves once a signal has stopped the bot, and rejects with a SetupError if Discord does. */
export function stayConnected(bot: Bot, token: string): Promise<void> {
  return new Promise((stopped, refused) => {
    // Behind some firewalls and proxies, discord.js would wait for ever, or let the process end without a word.
    const silence = setTimeout(() => refused(new SetupError(explainLogin('no answer in 30 seconds.'))), 30_000);
    bot.once(Events.Raw, () => clearTimeout(silence));
    bot.once(Events.ClientReady, () => bot.log(greeting(bot)));
    // After these few close codes, discord.js neither reconnects nor throws.
    bot.on(Events.ShardDisconnect, ({ code }) => refused(new SetupError(explainClose(code, bot))));
    bot.login(token).catch((error) => refused(new SetupError(explainLogin(error))));
    // The listener stays on, because npm passes the same signal on a second time.
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopped());
  });
}

const BASIC =
  Bits.ViewChannel |
  Bits.SendMessages |
  Bits.SendMessagesInThreads |
  Bits.ReadMessageHistory |
  Bits.EmbedLinks |
  Bits.AttachFiles |
  Bits.AddReactions;

function permissionsFor(commands: Iterable<CommandBase>): bigint {
  return [...commands].reduce(
    (bits, { guards, subcommands }) => bits | guards.botPermissions | permissionsFor(subcommands.values()),
    BASIC,
  );
}

function greeting(bot: Bot): string {
  // discord.js's generateInvite() would point at DISCORD_API_URL.
  const permissions = String(permissionsFor(bot.commands.values()));
  const query = new URLSearchParams({ client_id: bot.application.id, scope: 'bot applications.commands', permissions });
  return `${bot.user.tag} is online, with ${bot.commands.size} command(s) in ${bot.guilds.cache.size} server(s). The prefix is ${bot.config.prefix.join(' or ')}
Invite it to a server: ${OAuth2Routes.authorizationURL}?${query}`;
}

function explainClose(code: number, bot: Bot): string {
  if (code === Close.AuthenticationFailed) return WRONG_TOKEN;
  if (code === Close.InvalidShard || code === Close.ShardingRequired) {
    return 'Discord does not accept these shards.\n  Raise SHARD_COUNT, or remove SHARDS and SHARD_COUNT to let Discord choose.';
  }
  if (code !== Close.DisallowedIntents) {
    return `Discord closed the connection for good: ${Close[code]} (${code}).\n  Try npm update.`;
  }

  const asked = Object.entries(PRIVILEGED).filter(([intent]) =>
    bot.options.intents.has(intent as keyof typeof PRIVILEGED),
  );
  return `The bot needs an intent that is switched off in the Developer Portal.
  Open ${PORTAL} > your application > Bot > Privileged Gateway Intents,
  and switch on: ${asked.map(([, label]) => `${label} Intent`).join(', ')}.
  Or do without, in config.json: "messageContent": false leaves mentions, DMs and slash commands.`;
}

function explainLogin(error: unknown): string {
  if (Object(error).code === 'TokenInvalid') return WRONG_TOKEN;
  const proxy = process.env.DISCORD_API_URL ? ' and DISCORD_API_URL' : '';
  return `Could not reach Discord: ${reasonOf(error)}
  Check your network connection${proxy}. To work offline, use npm run playground.`;
}
