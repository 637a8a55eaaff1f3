import { GatewayCloseCodes as Close, Events, type GatewayIntentsString, type ResponseLike } from 'discord.js';
import { errorCode, errorMessage } from '../basics/log';
import { SetupError } from '../basics/report';
import { PRIVILEGED } from '../features/listeners/requirements';
import type { Bot } from './bot';
import { inviteLink } from './invite';

const PORTAL = 'https://discord.com/developers/applications';
const WRONG_TOKEN = `Discord does not accept the token: it is mistyped, or it has been reset.
  Get a new one at ${PORTAL} > your application > Bot > Reset Token,
  and put it in .env as DISCORD_TOKEN.`;
const LOGIN_TIMEOUT = 30_000;

/** Connects to Discord. Resolves once a signal has stopped the bot, and rejects with a SetupError if Discord does. */
export function stayConnected(bot: Bot, token: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // Behind some firewalls and proxies, discord.js would wait for ever, or let the process end without a word.
    const onTimeout = () => reject(new SetupError(explainLogin(`no answer in ${LOGIN_TIMEOUT / 1000} seconds.`)));
    let loginTimer = setTimeout(onTimeout, LOGIN_TIMEOUT);
    // discord.js waits for a rate limit without logging it. Waiting is right: a restart would only hit it again.
    const onResponse = (_request: unknown, { status, headers }: ResponseLike) => {
      if (status !== 429) return;
      const wait = Number(headers.get('Retry-After')) * 1000 || 0;
      clearTimeout(loginTimer);
      loginTimer = setTimeout(onTimeout, wait + LOGIN_TIMEOUT);
      bot.log(`Discord has rate-limited this bot or its IP address, which on a shared host can be a neighbour's doing.
  The bot will log in by itself in ${formatDuration(wait)}. Restarting does not make that sooner.`);
    };
    bot.rest.on('response', onResponse);
    bot.once(Events.Raw, () => {
      clearTimeout(loginTimer);
      bot.rest.off('response', onResponse);
    });
    bot.once(Events.ClientReady, () => bot.log(readyMessage(bot)));
    // After these few close codes, discord.js neither reconnects nor throws.
    bot.on(Events.ShardDisconnect, ({ code }) => reject(new SetupError(explainClose(code, bot))));
    bot.connect(token).catch((error) => reject(error === bot.loginError ? new SetupError(explainLogin(error)) : error));
    onStopSignal(resolve);
  });
}

/** The listener stays on, because npm passes the same signal on a second time. SIGHUP is a closed terminal. */
export function onStopSignal(stop: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop());
}

function readyMessage(bot: Bot): string {
  return `${bot.user.tag} is online, with ${bot.commands.size} command(s) in ${bot.guilds.cache.size} server(s). The prefix is ${bot.config.prefix.join(' or ')}
Invite it to a server: ${inviteLink(bot)}`;
}

function explainClose(code: number, bot: Bot): string {
  if (code === Close.AuthenticationFailed) return WRONG_TOKEN;
  if (code === Close.InvalidShard || code === Close.ShardingRequired) {
    return 'Discord does not accept these shards.\n  Raise SHARD_COUNT, or remove SHARDS and SHARD_COUNT to let Discord choose.';
  }
  if (code !== Close.DisallowedIntents) {
    return `Discord closed the connection for good: ${Close[code]} (${code}).\n  Try npm update.`;
  }

  const requested = Object.entries(PRIVILEGED).filter(([intent]) =>
    bot.options.intents.has(intent as GatewayIntentsString),
  );
  return `The bot needs an intent that is switched off in the Developer Portal.
  Open ${PORTAL} > your application > Bot > Privileged Gateway Intents,
  and switch on: ${requested.map(([, label]) => label).join(', ')}.
  From 10,000 users on, Discord must also review and approve each one, every year: apply on that page.
  Or do without, in config.json: "messageContent": false leaves mentions, DMs and slash commands.`;
}

function explainLogin(error: unknown): string {
  if (errorCode(error) === 'TokenInvalid') return WRONG_TOKEN;
  const reset = errorMessage(error).match(/^Not enough sessions.* resets at (\S+)/)?.[1];
  if (reset) {
    return `The bot has used up the logins that Discord allows in a day. It gets new ones in ${formatDuration(Date.parse(reset) - Date.now())}.
  Start it again then. If your host restarts it in a loop, mend what stops it first.`;
  }
  const proxy = process.env.DISCORD_API_URL ? ' and DISCORD_API_URL' : '';
  return `Could not reach Discord: ${errorMessage(error)}
  Check your network connection${proxy}. To work offline, use npm run playground.`;
}

function formatDuration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  return seconds < 120 ? `${seconds} second(s)` : `${Math.ceil(seconds / 60)} minutes`;
}
