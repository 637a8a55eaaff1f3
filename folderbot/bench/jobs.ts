// npm run jobs: times a start with many servers and many waiting jobs, from `new Bot` until every job has its timer.
// The gateway is in the same process, so the figures hold no network. It runs on files, and on each scratch database
// that TEST_REDIS_URL or TEST_POSTGRES_URL names.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Bot } from '../handler/bot/bot';
import { DEFAULT_CONFIG } from '../handler/features/settings/config';
import { openBackend } from '../handler/features/store/open-backend';
import { findStarter } from '../handler/loading/starter';
import { SimulatedDiscord } from '../playground/discord/discord';
import { Transport } from '../playground/discord/transport';
import { median, printMachine, printTable, whole } from './figures';

const RUNS = 5;
const DAY = 86_400_000;
const CASES = [
  { servers: 1, jobs: 0 },
  { servers: 5000, jobs: 0 },
  { servers: 1, jobs: 10_000 },
  { servers: 5000, jobs: 10_000 },
  { servers: 5000, jobs: 10_000, overdue: true },
];

const serverId = (index: number): string => String(10n ** 17n + BigInt(index));

/** A Discord that greets the bot with this many empty servers. */
function discordWith(servers: number): SimulatedDiscord {
  const discord = new SimulatedDiscord();
  const [[, ready]] = discord.greeting();
  const ids = Array.from({ length: servers }, (_, index) => serverId(index));
  discord.greeting = () => [
    ['READY', { ...ready, guilds: ids.map((id) => ({ id, unavailable: true })) }],
    ...ids.map((id): [string, object] => [
      'GUILD_CREATE',
      { id, name: id, unavailable: false, channels: [], roles: [] },
    ]),
  ];
  return discord;
}

async function start(root: string, url: string | undefined, servers: number, jobsToRun = 0) {
  const client = new Transport(discordWith(servers)).clientOptions;
  const seen = { runs: 0, reads: 0 };
  const began = performance.now();
  // So many jobs make a heavy file, and the store rightly says so.
  const backend = openBackend(root, url, (entry) => assert.match(entry, /has grown to/));
  const counted = new Proxy(backend, {
    get(target, name) {
      if (name === 'read' || name === 'list') seen.reads++;
      const member = Reflect.get(target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
  const print = (entry: string) => (entry === 'rang' ? seen.runs++ : assert.fail(entry));
  const bot = new Bot({
    starter: { ...findStarter(), root },
    config: DEFAULT_CONFIG,
    backend: counted,
    client,
    print,
  });
  bot.load();
  await Promise.all([once(bot, 'clientReady'), bot.login('simulated')]);
  while (bot.inFlight.tasks.length > 0 || seen.runs < jobsToRun) await setImmediate();
  const time = performance.now() - began;
  assert.deepEqual([bot.guilds.cache.size, seen.runs], [servers, jobsToRun]);
  return { bot, time, reads: seen.reads };
}

async function measure(root: string, url: string | undefined, { servers, jobs, overdue }: (typeof CASES)[number]) {
  const times: number[] = [];
  let reads = 0;
  for (let run = 0; run < RUNS; run++) {
    const { bot: earlier } = await start(root, url, 1);
    const data = { userId: serverId(1), channelId: serverId(2), text: 'Take the bread out of the oven' };
    const saved = Array.from({ length: jobs }, (_, index) =>
      earlier.later(serverId(index % servers), 'bench', (overdue ? -DAY : DAY) + index * 1000, data),
    );
    await Promise.all([...saved, earlier.stop()]);

    const { bot, ...figures } = await start(root, url, servers, overdue ? jobs : 0);
    times.push(figures.time);
    reads = figures.reads;
    const store = bot.store.hidden('jobs');
    const left = (await store.list<{ job: string }>()).filter(({ value }) => value.job === 'bench');
    assert.equal(left.length, overdue ? 0 : jobs);
    await Promise.all(left.map(({ key }) => store.delete(key)));
    await bot.stop();
  }
  return [whole(servers), whole(jobs) + (overdue ? ', all overdue and run' : ''), whole(median(times)), whole(reads)];
}

async function main(): Promise<void> {
  printMachine();
  const { TEST_REDIS_URL: Redis, TEST_POSTGRES_URL: PostgreSQL } = process.env;
  const stores = [['Files'], ...Object.entries({ Redis, PostgreSQL }).filter(([, url]) => url)];
  const rows: string[][] = [];
  for (const [name = '', url] of stores) {
    const root = await mkdtemp(join(tmpdir(), 'folderbot-jobs-'));
    try {
      await mkdir(join(root, 'src/jobs'), { recursive: true });
      await writeFile(join(root, 'src/jobs/bench.js'), "module.exports = { callback: (bot) => bot.log('rang') };");
      for (const one of CASES) rows.push([name, ...(await measure(root, url, one))]);
    } finally {
      await rm(root, { recursive: true });
    }
  }
  printTable(
    `Starting, median of ${RUNS} runs`,
    ['Store', 'Servers', 'Waiting jobs', 'Time (ms)', 'Store reads'],
    rows,
  );
}

void main();
