import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { WebSocketServer } from 'ws';
import { serve, toRequest } from '../../playground/discord/api/serve';
import { SimulatedDiscord } from '../../playground/discord/discord';
import { until } from './bots';
import { cleanUp } from './clean-up';
import { ROOT } from './folders';

export const TOKEN = 'made-up.for.these-tests-0123456789';
const WINDOWS = process.platform === 'win32';
export const NO_SIGNALS = WINDOWS && 'Windows has no signals';
const NOT_INHERITED =
  /^(NODE_TEST_CONTEXT|TSX_TSCONFIG_PATH|NODE_ENV|FORCE_COLOR|DISCORD_.*|(BOT_)?TOKEN|npm_lifecycle_event|STORE_URL|SHARDS|SHARD_COUNT)$/;

export function cleanEnvironment() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name)));
}

/** Sends a signal to a process and to those that it started. Windows has no signals, and can only end them. */
function signalAll(child, signal, viaShell) {
  if (WINDOWS) return viaShell ? spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']) : child.kill();
  try {
    process.kill(-child.pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Runs one of package.json's scripts: through npm, or as the bare node process, whose exit code a signal leaves alone. */
export function launch(t, folder, { script = 'start', npm = false, ...options } = {}) {
  if (npm) return startProcess(t, folder, `${WINDOWS ? '' : 'exec '}npm run --silent ${script}`, options);
  const [, ...words] = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).scripts[script].split(' ');
  return startProcess(t, folder, words, options);
}

/** Runs a line in the shell, or Node with a list of arguments, until the test ends. With `input: null`, its input stays open. */
export function startProcess(t, cwd, command, { env = {}, input = '' } = {}) {
  if (env.DISCORD_TOKEN && !env.DISCORD_API_URL?.startsWith('http://127.0.0.1:')) {
    throw new Error('Tests stay on loopback.');
  }
  const shell = typeof command === 'string';
  const options = { cwd, shell, env: { ...cleanEnvironment(), ...env }, detached: !WINDOWS };
  const child = shell ? spawn(command, options) : spawn(process.execPath, command, options);
  const run = {
    output: '',
    child,
    exited: once(child, 'close').then(([code]) => code),
    prints: (pattern) =>
      until(
        () => pattern.test(run.output),
        () => `${pattern} in:\n${run.output}`,
      ),
    signal(signal) {
      // The bot can outlive npm, and then still holds the output open.
      if (!child.stdout.closed) signalAll(child, signal, shell);
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      run.output += text;
    });
  }
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  cleanUp(t, () => {
    run.signal('SIGKILL');
    return run.exited;
  });
  return run;
}

/** The simulated Discord behind a real HTTP server and WebSocket, on loopback. */
export async function loopbackDiscord(t, { closeWith, shards = 1, logins = {}, limitedFor = [] } = {}) {
  const discord = new SimulatedDiscord();
  const server = createServer(async (incoming, outgoing) => {
    const body = Buffer.concat(await incoming.toArray().catch(() => [])).toString();
    const request = toRequest(incoming.method, `http://localhost${incoming.url}`, body);
    const limit = { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 16, ...logins };
    // Each request to log in is rate-limited for the next of these numbers of seconds.
    if (request.path === '/gateway/bot' && limitedFor.length > 0) {
      return void outgoing.writeHead(429, { 'Retry-After': limitedFor.shift() }).end();
    }
    const gateway =
      incoming.headers.authorization === `Bot ${TOKEN}`
        ? Response.json({ url: `ws://${host}`, shards, session_start_limit: limit })
        : Response.json({ code: 0, message: '401: Unauthorized' }, { status: 401 });
    const response = request.path === '/gateway/bot' ? gateway : serve(discord, request);
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;

  const identifies = [];
  const gateway = new WebSocketServer({ server }).on('connection', (socket) => {
    let s = 0;
    const dispatch = (t, d) => socket.send(JSON.stringify({ op: 0, t, d, s: ++s }));
    socket.on('error', () => {}).on('close', () => discord.off('dispatch', dispatch));
    socket.on('message', (data) => {
      const { op, d } = JSON.parse(data);
      if (op === 1) socket.send(JSON.stringify({ op: 11 }));
      if (op !== 2) return;
      identifies.push(d);
      if (closeWith) return socket.close(closeWith);
      discord.intents = d.intents;
      const greeting = discord.greeting();
      // The whole world is on shard 0.
      if (d.shard[0] > 0) return dispatch('READY', { ...greeting[0][1], guilds: [] });
      for (const [event, payload] of greeting) dispatch(event, payload);
      discord.on('dispatch', dispatch);
    });
    socket.send(JSON.stringify({ op: 10, d: { heartbeat_interval: 41250 } }));
  });
  t.after(() => {
    for (const socket of gateway.clients) socket.terminate();
    server.closeAllConnections();
    server.close();
  });

  const said = [];
  discord.on('activity', ({ kind, post }) => kind === 'sent' && said.push(post.content));
  const type = (text, name = 'alice') => discord.type(discord.world.user(name), discord.world.channel('general'), text);
  return {
    discord,
    identifies,
    said,
    type,
    env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: `http://${host}/api` },
    close(code) {
      for (const socket of gateway.clients) socket.close(code);
    },
    async say(text, name) {
      const count = said.length;
      type(text, name);
      await until(
        () => said.length > count,
        () => `an answer to ${text}`,
      );
      return said[count];
    },
  };
}

/** What the type checker says about a copy of the project: '' if all is well. */
export function typeErrors(folder) {
  const command = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--pretty', 'false', '--singleThreaded'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? '' : stdout + stderr || 'The type checker did not run.';
}
