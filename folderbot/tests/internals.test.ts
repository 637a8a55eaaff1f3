// The private or undocumented behaviour of discord.js, Node and tsx that the machinery relies on. No machinery is
// imported, so a failure here means that a dependency has changed. A title starts with its row in notes/internals.md.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { stat } from 'node:fs/promises';
import { Agent, createServer } from 'node:http';
import https from 'node:https';
import { isBuiltin } from 'node:module';
import { connect } from 'node:net';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import {
  ChannelType,
  Client,
  Collection,
  DMChannel,
  EmbedBuilder,
  GatewayIntentBits,
  IntentsBitField,
  MessagePayload,
  Partials,
} from 'discord.js';
import { tempFolder } from './support/folders';

const BOT = { id: '1', username: 'bot', bot: true };
const ALICE = { id: '2', username: 'alice' };
const DM = { id: '3', type: ChannelType.DM, recipients: [ALICE] };
const MESSAGE = { id: '4', channel_id: DM.id, channel_type: DM.type, author: ALICE, content: 'one' };
const GUILD = { id: '5', channels: [], roles: [], members: [] };

/** A plain client with no network. After `logIn`, `receive` hands it a packet as the gateway would. */
function offlineClient(t, options = {}) {
  const gateway = { url: 'wss://offline.invalid', shards: 1, session_start_limit: { remaining: 1, reset_after: 1 } };
  const makeRequest = async (url) => Response.json(url.endsWith('/gateway/bot') ? gateway : MESSAGE);
  let manager: EventEmitter;
  const buildStrategy = (given) => {
    manager = given;
    return { spawn() {}, connect() {}, destroy() {} };
  };
  const rest = { api: 'https://offline.invalid/api', makeRequest };
  const client = new Client({ intents: [], partials: [Partials.Channel], rest, ws: { buildStrategy }, ...options });
  t.after(() => client.destroy());

  const receive = (name, d) => manager.emit('dispatch', { data: { op: 0, t: name, d }, shardId: 0 });
  const logIn = async () => {
    await client.login('offline');
    const ready = { user: BOT, application: { id: BOT.id }, guilds: [] };
    manager.emit('ready', { data: ready, shardId: 0 });
    receive('READY', ready);
    return manager;
  };
  return { client, gateway, logIn, receive };
}

/** The first value of each such event from now on. */
function record(emitter, event) {
  const values = [];
  emitter.on(event, (value) => values.push(value));
  return values;
}

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  assert.fail(`Nothing was thrown by ${work}`);
}

/** Gives the port of a server on loopback, which answers everything with "server". */
async function serve(t) {
  const server = createServer((_request, response) => response.end('server')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  return server.address().port;
}

describe('discord.js', () => {
  test('buildStrategy: the simulation connects by emitting events on the manager', async (t) => {
    const { client, logIn } = offlineClient(t, { presence: { status: 'idle' } });
    const manager = await logIn();
    manager.emit('heartbeat', { ackAt: 8, heartbeatAt: 1, latency: 7, shardId: 0 });
    assert.deepEqual([client.isReady(), client.ws.ping, manager.options.initialPresence.status], [true, 7, 'idle']);
  });

  test('packets: mentions and DMs are noted before discord.js handles their packet', async (t) => {
    const { client, logIn, receive } = offlineClient(t);
    await logIn();
    const order = [];
    client.on('raw', () => order.push('raw'));
    client.ws.on('MESSAGE_CREATE', ({ content }) => order.push(content));
    client.on('messageCreate', () => order.push('handled'));
    receive('MESSAGE_CREATE', MESSAGE);
    assert.deepEqual(order, ['raw', 'one', 'handled']);
  });

  test('DMChannel: a reaction in an uncached DM is heard once the handler has cached a channel', async (t) => {
    const partials = [Partials.Channel, Partials.Message, Partials.Reaction, Partials.User];
    const { client, logIn, receive } = offlineClient(t, { partials });
    await logIn();
    const reactions = record(client, 'messageReactionAdd');
    const reaction = { channel_id: DM.id, message_id: MESSAGE.id, user_id: ALICE.id, emoji: { name: '👍' } };
    receive('MESSAGE_REACTION_ADD', reaction);
    assert.equal(reactions.length, 0, 'discord.js now hears it by itself, so the workaround can go');

    client.channels.cache.set(DM.id, Reflect.construct(DMChannel, [client, DM]));
    receive('MESSAGE_REACTION_ADD', reaction);
    assert.deepEqual(
      reactions.map(({ message: { channel } }) => [channel.partial, channel.recipientId]),
      [[true, ALICE.id]],
    );
  });

  test("options: listeners' intents are assigned before login, and their partials at any time", async (t) => {
    const { client, logIn, receive } = offlineClient(t);
    client.options.intents = new IntentsBitField('GuildInvites').freeze();
    assert.equal((await logIn()).options.intents, GatewayIntentBits.GuildInvites);

    receive('MESSAGE_CREATE', MESSAGE);
    const deleted = record(client, 'messageDelete');
    receive('MESSAGE_DELETE', { id: '10', channel_id: DM.id });
    client.options.partials = [Partials.Channel, Partials.Message];
    receive('MESSAGE_DELETE', { id: '11', channel_id: DM.id });
    assert.deepEqual(
      deleted.map(({ id }) => id),
      ['11'],
    );
  });

  test('reply state: the handler reads it, and writes it when a confirmation was lost', async (t) => {
    const { client, logIn, receive } = offlineClient(t);
    await logIn();
    const clicks = record(client, 'interactionCreate');
    const data = { custom_id: 'a', component_type: 2 };
    const click = { id: '6', type: 3, token: 'a', user: ALICE, channel: DM, message: MESSAGE, data, entitlements: [] };
    for (let count = 0; count < 4; count++) {
      receive('INTERACTION_CREATE', { ...click, application_id: BOT.id, authorizing_integration_owners: {} });
    }

    await clicks[0].deferUpdate();
    await clicks[1].deferReply();
    assert.deepEqual([clicks[0].ephemeral, clicks[1].ephemeral], [null, false]);
    for (const interaction of [
      Object.assign(clicks[2], { replied: true }),
      Object.assign(clicks[3], { deferred: true }),
    ]) {
      assert.equal(Object.assign(interaction, { ephemeral: true }).ephemeral, true);
      await assert.rejects(interaction.reply('a'), { code: 'InteractionAlreadyReplied' });
      await interaction.followUp('a');
    }
  });

  test("available: the handler sets it after an outage, or the server's saved runs would never start", async (t) => {
    const { client, logIn, receive } = offlineClient(t);
    await logIn();
    const returned = record(client, 'guildAvailable');
    receive('GUILD_CREATE', { ...GUILD });
    receive('GUILD_DELETE', { id: GUILD.id, unavailable: true });
    receive('GUILD_CREATE', { ...GUILD });
    assert.equal(returned[0].available, false, 'discord.js now sets it by itself, so the workaround can go');
    returned[0].available = true;
    assert.equal(client.guilds.cache.get(GUILD.id).available, true);
  });

  test("makeCache: bounded caches are chosen by their manager's name, and see each set and delete", async (t) => {
    const calls = [];
    class Spy extends Collection {
      static get [Symbol.species]() {
        return Collection;
      }
      set(id, item) {
        calls.push(`set ${id}`);
        return super.set(id, item);
      }
      delete(id) {
        calls.push(`delete ${id}`);
        return super.delete(id);
      }
    }
    const bounded = ['ChannelManager', 'GuildMemberManager', 'UserManager'];
    const makeCache = ({ name }) => (bounded.includes(name) ? new Spy() : new Collection());
    const { client, logIn, receive } = offlineClient(t, { makeCache });
    await logIn();
    receive('GUILD_CREATE', { ...GUILD });
    receive('MESSAGE_CREATE', MESSAGE);
    client.channels.cache.sweep(() => true);

    for (const { cache } of [client.channels, client.guilds.cache.first().members, client.users]) {
      assert.deepEqual([cache.constructor, cache.filter(() => true).constructor], [Spy, Collection]);
    }
    assert.deepEqual(calls, [`set ${BOT.id}`, `set ${ALICE.id}`, `set ${DM.id}`, `delete ${DM.id}`]);
  });

  test('edited message: what came of a command is kept by its Message object', async (t) => {
    const { client, logIn, receive } = offlineClient(t);
    await logIn();
    const [created, updated] = [once(client, 'messageCreate'), once(client, 'messageUpdate')];
    receive('MESSAGE_CREATE', MESSAGE);
    receive('MESSAGE_UPDATE', { ...MESSAGE, content: 'two' });
    const [[message], [before, after]] = await Promise.all([created, updated]);
    assert.deepEqual([after === message, before.content, after.content], [true, 'one', 'two']);
  });

  test("handleCollect: the simulation knows an open collector by its listener's name", (t) => {
    const { client } = offlineClient(t);
    const channel = Reflect.construct(DMChannel, [client, DM]);
    const collectors = [channel.createMessageCollector(), channel.createMessageComponentCollector()];
    for (const event of ['messageCreate', 'interactionCreate']) {
      assert.match(client.listeners(event)[0].name, /handleCollect$/);
    }
    for (const collector of collectors) collector.stop();
  });

  test('login error: the advice on used-up logins reads the time from its text', async (t) => {
    const { gateway, logIn } = offlineClient(t);
    gateway.session_start_limit.remaining = 0;
    await assert.rejects(logIn(), { message: /^Not enough sessions.* resets at \d{4}-\d\d-\d\dT[\d:.]+Z$/ });
  });

  test("builders' errors: the log digs the broken rule out of them", () => {
    const list = thrownBy(() => new EmbedBuilder().addFields({ name: 'a', value: 'a'.repeat(1025) }));
    const [[index, field]] = list.errors;
    const [[key, rule]] = field.errors;
    assert.deepEqual([list.message, field.message], ['Received one or more errors', 'Received one or more errors']);
    assert.deepEqual([index, key, typeof rule.constraint], [0, 'value', 'string']);
    assert.match(rule.expected, /1024/);

    const { errors } = thrownBy(() => new EmbedBuilder().setTitle(1));
    assert.deepEqual(
      errors.map(({ validator }) => /literal|nullish/.test(validator)),
      [true, false],
    );
    assert.match(errors[1].validator, /string/);
  });

  test("discord-api-types: the playground's page bundles it in the place of discord.js", () => {
    const path = require.resolve('discord-api-types/v10', { paths: [require.resolve('discord.js')] });
    assert.equal(require(path).ChannelType, ChannelType);
  });

  test('dispatcher: the simulation answers for an attachment that discord.js downloads', async (t) => {
    const origin = `http://127.0.0.1:${await serve(t)}`;
    t.mock.method(globalThis[Symbol.for('undici.globalDispatcher.1')], 'dispatch', (request, receiver) => {
      receiver.onConnect(() => {});
      receiver.onHeaders(200, [Buffer.from('content-type'), Buffer.from('text/plain')], () => {}, 'OK');
      receiver.onData(Buffer.from(`${new URL(request.origin).origin}${request.path}`));
      receiver.onComplete([]);
      return true;
    });
    const { data, contentType } = await MessagePayload.resolveFile(`${origin}/a.txt`);
    assert.deepEqual([String(data), contentType], [`${origin}/a.txt`, 'text/plain']);
  });
});

describe('Node and tsx', () => {
  test('require.extensions: a reload knows each file that was required, and none from import()', async (t) => {
    const names = ['a.js', 'b.ts', 'c.tsx', 'd.jsx', 'e.mjs', 'f.json', 'g.cjs', 'h.cts', 'i.mts'];
    const folder = tempFolder(t, Object.fromEntries([...names, 'imported.cjs'].map((name) => [name, '1'])));
    const seen = [];
    for (const ending of ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.json']) {
      const run = require.extensions[ending];
      require.extensions[ending] = (loading, path) => {
        if (loading.parent && path.startsWith(folder)) seen.push(basename(path));
        return run(loading, path);
      };
      t.after(() => {
        require.extensions[ending] = run;
      });
    }
    for (const name of names) require(join(folder, name));
    await import(pathToFileURL(join(folder, 'imported.cjs')).href);
    assert.deepEqual(seen, names);
  });

  test('module.children: a reload finds every importer of a changed file, and runs both again', (t) => {
    const importer = "export { value } from './helper';";
    const folder = tempFolder(t, { 'a.ts': importer, 'b.ts': importer, 'helper.ts': 'export const value = {};' });
    const [a, b, helper] = ['a.ts', 'b.ts', 'helper.ts'].map((name) => join(folder, name));
    const { value } = require(a);
    require(b);
    for (const path of [a, b]) assert.ok(require.cache[path].children.includes(require.cache[helper]), path);

    for (const path of [a, helper]) delete require.cache[path];
    assert.notEqual(require(a).value, value);
  });

  test("compiled code: the notes read a callback's parameters, and the loader its exports", (t) => {
    const text = 'export const callback = (message: object, { amount }, bot) => message.user.id;';
    const exported = require(join(tempFolder(t, { 'a.ts': text }), 'a.ts'));
    assert.equal(String(exported.callback).replaceAll(' ', ''), '(message,{amount},bot)=>message.user.id');
    assert.equal(exported.__esModule, true);
  });

  test("esbuild's errors: a syntax error gets its line and its advice from their text", (t) => {
    const cases = [
      ['export default { a: 1 b: 2 };', 'Expected "}" but found "b"'],
      ['export default “a”;', 'Unexpected "“"'],
      ['export default 1; export default 2;', 'Multiple exports with the same name "default"'],
      ['export default await 1;', 'Top-level await'],
    ];
    const folder = tempFolder(t, Object.fromEntries(cases.map(([text], index) => [`${index}.ts`, `\n${text}`])));
    for (const [index, [, expected]] of cases.entries()) {
      const file = join(folder, `${index}.ts`);
      const { message } = thrownBy(() => require(file));
      const [, path, line, what = ''] = message.match(/^(.+):(\d+):\d+: ERROR: (.*)$/m) ?? [];
      assert.deepEqual([path, line, what.slice(0, expected.length)], [file, '2', expected], message);
    }
  });

  test("Node's errors: the advice on a failed import or callback goes by their text", (t) => {
    const cases = [
      ["require('./absent')", /^Cannot find module '\.\/absent'$/m],
      ["require('esm-only')", /^No "exports" main .*node_modules.esm-only.package\.json/],
      ["require('esm-only/part')", /^Package subpath /],
      ["require('./broken.json')", /^.+broken\.json: /],
      ["require('node:fs').statSync(__filename + '.absent')", /^ENOENT/],
      ['({ a: 1 b: 2 })', /^Unexpected identifier/],
      ["({ a: 1 'b': 2 })", /^Unexpected string/],
      ['bot.user', /^bot is not defined$/],
      ['const message = {}; message.send()', /^message\.send is not a function$/],
      ['const message = {}; message.user.id', /^Cannot read properties of undefined \(reading 'id'/],
      ["JSON.parse('[1,')", /^Unexpected end/],
      [`JSON.parse('{"a":1')`, /at position 6\b/],
    ];
    const folder = tempFolder(t, {
      ...Object.fromEntries(cases.map(([text], index) => [`${index}.js`, text])),
      'broken.json': '{',
      'node_modules/esm-only/package.json': '{ "exports": { "import": "./index.mjs" } }',
    });
    for (const [index, [, message]] of cases.entries()) {
      assert.throws(() => require(join(folder, `${index}.js`)), { message });
    }
  });

  test("call sites: the clock tells a sleep, and fetch's own timer, by who sets them", async (t) => {
    const { prepareStackTrace } = Error;
    t.after(() => Object.assign(Error, { prepareStackTrace }));
    const callers = () => {
      const trace = {};
      Error.prepareStackTrace = (_error, sites) => sites;
      Error.captureStackTrace(trace, callers);
      const sites = trace.stack;
      Error.prepareStackTrace = prepareStackTrace;
      return sites;
    };
    const [, above] = await new Promise((resolve) => resolve(callers()));
    assert.deepEqual([above.isConstructor(), above.getFunctionName()], [true, 'Promise']);

    // Headers comes from the same file as fetch, and calls back without a request.
    let file = '';
    new Headers({ a: 'b' }).forEach(() => {
      file = callers()[1].getFileName();
    });
    assert.match(file, /^node:internal\/deps\//);
  });

  test("Timeout: the clock's timers have every method of Node's", () => {
    const timeout = setTimeout(() => {}).close();
    const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(timeout));
    assert.deepEqual(methods.sort(), ['close', 'constructor', 'hasRef', 'ref', 'refresh', 'unref']);
  });

  test('active resources: the simulation waits for files and sockets, which it knows by name', async (t) => {
    const count = () =>
      process.getActiveResourcesInfo().filter((kind) => /Req|Socket|Connect|Process/.test(kind)).length;
    const port = await serve(t);
    const idle = count();
    const reading = stat(__filename);
    assert.equal(count(), idle + 1);
    await reading;

    const socket = connect(port, '127.0.0.1');
    t.after(() => socket.destroy());
    await once(socket, 'connect');
    const open = count();
    socket.unref(); // As a pool does with an idle connection
    assert.equal(count(), open - 1);
  });

  test('addRequest: a download through node:https gets its note as the request is made', async (t) => {
    const url = `https://127.0.0.1:${await serve(t)}/a.png`;
    const { mock } = t.mock.method(Agent.prototype, 'addRequest', () => {});
    const request = https.get(url).on('error', () => {});
    request.destroy();
    assert.deepEqual(
      mock.calls.map(({ arguments: [{ host, path }] }) => host + path),
      ['127.0.0.1/a.png'],
    );
  });

  test("listener: the simulation wraps an author's listener, and off() still removes it", () => {
    const emitter = new EventEmitter();
    const listener = () => {};
    const removed = [];
    emitter.on('removeListener', (_event, which) => removed.push(which));
    emitter.on(
      'a',
      Object.assign(() => {}, { listener }),
    );
    assert.deepEqual(emitter.listeners('a'), [listener]);
    assert.deepEqual([emitter.off('a', listener).listenerCount('a'), removed], [0, [listener]]);
  });

  const isDumb = process.env.TERM === 'dumb';
  test('readline: an answer is printed above a typed line that wraps', { skip: isDumb && 'TERM is dumb' }, (t) => {
    const output = Object.assign(new PassThrough(), { columns: 10 });
    const editor = createInterface({ input: new PassThrough(), output, terminal: true, prompt: '> ' });
    editor.write('a'.repeat(25));
    editor.prompt(true);
    const { mock } = t.mock.method(output, 'write');
    editor.prompt(true);
    editor.close();
    assert.equal(mock.calls[0].arguments[0], '\x1b[2A', 'It first moves up by the two rows');
  });

  const skip = !isBuiltin('node:sqlite') && 'SQLite needs Node 22.13';
  test("SQLite's errors: the store tells a busy file by errcode, and a damaged one by text", { skip }, (t) => {
    const { DatabaseSync } = require('node:sqlite');
    const folder = tempFolder(t, { damaged: 'text'.repeat(100) });
    const files = ['shared', 'shared', 'damaged'].map((name) => new DatabaseSync(join(folder, name)));
    try {
      files[0].exec('BEGIN IMMEDIATE');
      assert.throws(() => files[1].exec('BEGIN IMMEDIATE'), { errcode: 5 });
      assert.throws(() => files[2].exec('BEGIN IMMEDIATE'), { message: /file is not a database/ });
    } finally {
      for (const file of files) file.close();
    }
  });
});
