import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ClientOptions } from 'discord.js';
import { parse, populate } from 'dotenv';
import type { Report } from '../../basics/report';
import { isWhole } from '../../basics/rules';
import { closestMatch } from '../../basics/text';
import { readText } from './read-text';

const NAMES = ['DISCORD_TOKEN', 'DISCORD_API_URL', 'STORE_URL', 'SHARDS', 'SHARD_COUNT', 'RESTART_WAIT'];
const TOKEN_NAME = /^(discord_?)?(bot_?|client_?)?token$/i;

interface Environment {
  token?: string;
  storeUrl?: string;
  client: Partial<ClientOptions>;
}

/** Adds .env to process.env, where a variable that is already set wins. No error quotes a value: any may be secret. */
export function readEnvironment(root: string, report: Report): Environment {
  const text = readText(join(root, '.env'), report);
  const given = parse(text ?? '');
  populate(process.env as Record<string, string>, given);
  for (const name of [...NAMES, 'NODE_ENV']) {
    const raw = process.env[name] ?? '';
    const value = raw === given[name] ? unquoted(raw) : parseRawValue(raw, root, report);
    // discord.js reads some of these too, and cannot cope with an empty one.
    if (value) process.env[name] = value;
    else delete process.env[name];
  }

  const { DISCORD_API_URL: api, STORE_URL: storeUrl } = process.env;
  const token = process.env.DISCORD_TOKEN?.replace(/^Bot\s+/i, '');
  if (token) process.env.DISCORD_TOKEN = token;
  if (token && !/^[\w.-]+$/.test(token)) {
    report.error('DISCORD_TOKEN has characters that no token has. Copy it again, whole and alone.');
  }
  if (api && !(/^https?:\/\//.test(api) && URL.canParse(api))) {
    report.error('DISCORD_API_URL must be an address like http://localhost:8080/api.');
  }
  // dotenv cuts the address there, and the drivers do too.
  const storeLine = text?.match(/^\s*STORE_URL\s*=.*/m)?.[0];
  if (/:\/\/[^\s@]*#\S*@/.test((storeUrl === given.STORE_URL ? storeLine : storeUrl) ?? '')) {
    report.warn('STORE_URL has a # in its password, which ends an address. Write %23 in its place.');
  }

  if (!/^\d{0,5}$/.test(process.env.RESTART_WAIT ?? '')) {
    report.error('RESTART_WAIT must be a number of seconds, like RESTART_WAIT=90.');
    delete process.env.RESTART_WAIT;
  }

  // A host's panel sets variables without a .env, but among so many others that only a token's names are worth a guess.
  const candidates = Object.keys(process.env).filter((name) => name in given || TOKEN_NAME.test(name));
  for (const name of candidates.filter((name) => !NAMES.includes(name))) {
    const meant = TOKEN_NAME.test(name) ? 'DISCORD_TOKEN' : closestMatch(name, NAMES);
    if (meant && !process.env[meant]) report.warn(`${name} is not read. Did you mean ${meant}?`);
  }
  if (!token && /^\s*[\w-]+\.[\w-]+\.[\w-]+\s*$/m.test(text ?? '')) {
    report.warn('A line has no name. Put DISCORD_TOKEN= before the token.');
  }
  if (text === undefined && existsSync(join(root, '.env.txt'))) {
    report.warn('There is only .env.txt. Rename it to .env.');
  }

  return { token, storeUrl, client: { ...readShards(report), ...(api && { rest: { api: api.replace(/\/+$/, '') } }) } };
}

function unquoted(value: string): string {
  return value.replace(/^[\s\u200b"'“”„‘’]+|[\s\u200b"'“”„‘’]+$/g, '');
}

/** `docker run --env-file` passes a line of .env on with its quotes and its comment. This returns only the value. */
function parseRawValue(raw: string, root: string, report: Report): string {
  const whole = unquoted(raw);
  const isFile = whole.startsWith('sqlite:');
  const quoted = raw.match(/^\s*(["'])(.*?)\1\s*(#.*)?$/s)?.[2];
  // In an address, a # with no space before it may be part of the password.
  const value = unquoted(quoted ?? raw.replace(whole.includes('://') && !isFile ? /\s#.*/s : /#.*/s, ''));
  if (!isFile || value === whole) return value;

  // A file's name may have a # too, and the wrong choice would open an empty database.
  const exists = existsSync(resolve(root, whole.replace(/^sqlite:(\/\/)?/, '')));
  report.warn(
    exists
      ? "STORE_URL has a #, which is read as part of the file's name, since that file exists. If it starts a comment, remove the comment and rename the file."
      : "STORE_URL has a #, which is read as the start of a comment. If it is part of the file's name, put the value in quotes.",
  );
  return exists ? whole : value;
}

function readShards(report: Report): Partial<ClientOptions> {
  const { SHARDS = 'auto', SHARD_COUNT } = process.env;
  if (SHARDS === 'auto' && !SHARD_COUNT) return {};
  const shardCount = Number(SHARD_COUNT);
  if (!isWhole(shardCount, 1)) {
    report.error('SHARD_COUNT must be the number of shards in all the processes together, like SHARD_COUNT=4.');
    delete process.env.SHARD_COUNT; // discord.js would throw over it before this report is shown.
    return {};
  }
  if (SHARDS === 'auto') return { shardCount, shards: Array.from({ length: shardCount }, (_, id) => id) };
  const shards = SHARDS.replace(/^\[(.*)\]$/, '$1')
    .split(',')
    .map((id) => (id.trim() ? Number(id) : Number.NaN));
  if (shards.every((id) => isWhole(id, 0) && id < shardCount)) return { shardCount, shards };
  report.error(`SHARDS must list this process's shards, each from 0 to ${shardCount - 1}, like SHARDS=[0].`);
  return {};
}
