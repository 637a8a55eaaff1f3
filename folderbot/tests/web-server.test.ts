// The page's server, with no browser.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { addressOf, startWeb } from './support/browser';
import { commandFile, projectCopy } from './support/folders';
import { launch, loopbackDiscord, startProcess } from './support/processes';

/** Unlike fetch, this sends the path and the headers as they are. */
async function send(address, path, { headers = {}, body } = {}) {
  const outgoing = request(address, { path, method: body === undefined ? 'GET' : 'POST', headers, agent: false });
  const [response] = await once(outgoing.end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') };
}

const post = (address, name, input) =>
  send(address, `/${name}`, { headers: { origin: address.slice(0, -1) }, body: JSON.stringify(input) });

test('the server answers its own page only, and serves no file of the project', async (t) => {
  const { address, run } = await startWeb(t, {
    '.env': 'SECRET=hunter2',
    'commands/mark.js': commandFile('mark', 'callback: (message, [word]) => console.log("marked", word)'),
  });
  const { port } = new URL(address);

  const page = await send(address, '/');
  assert.match(page.text, /<title>Folderbot playground/);
  assert.match(page.headers['content-security-policy'], /default-src 'none'.*frame-ancestors 'none'/);
  assert.equal((await send(address, '/', { headers: { host: `localhost:${port}` } })).status, 200);

  const body = JSON.stringify({ line: '!mark foreign' });
  for (const headers of [
    { host: `example.invalid:${port}`, origin: `http://example.invalid:${port}` },
    { host: `127.0.0.1.example.invalid:${port}` },
    { origin: 'https://example.invalid' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ]) {
    for (const [path, options] of [['/'], ['/page.js'], ['/events'], ['/enter', { body }]]) {
      assert.equal((await send(address, path, { headers, ...options })).status, 403, path + JSON.stringify(headers));
    }
  }
  assert.equal((await send(address, '/enter', { body })).status, 403);

  const files = ['/.env', '/../.env', '/%2e%2e/.env', '/package.json', '/commands/mark.js', '/main.tsx', '//'];
  for (const path of [...files, '/attachments/../.env', '/attachments/1', '/enter']) {
    assert.equal((await send(address, path)).status, 404, path);
  }

  for (const [name, input] of [
    ['enter', null],
    ['enter', { line: 5 }],
    ['enter', { line: '', files: [{}] }],
    ['submit', { values: { a: [1] } }],
    ['constructor', {}],
  ]) {
    assert.equal((await post(address, name, input)).status, 400, JSON.stringify(input));
  }
  assert.match((await post(address, 'click', { message: '1', customId: 'x' })).text, /message is no longer there/);

  await post(address, 'enter', { line: '!mark own' });
  await run.prints(/marked own/);
  assert.doesNotMatch(run.output, /foreign|failed/);
});

test('it never logs in or touches data/, a taken port is no error, and :quit ends it', async (t) => {
  const discord = await loopbackDiscord(t);
  const stored = '{"format":1}';
  const callback =
    'callback: async (m, a, text, bot) => console.log("count", await bot.store.update("global", "n", (n = 0) => n + 1))';
  const files = { 'data/global.json': stored, 'commands/count.js': commandFile('count', callback) };
  const { address, folder, run } = await startWeb(t, files, { env: discord.env });

  const second = launch(t, folder, { script: 'web' });
  const otherAddress = await addressOf(second);
  assert.notEqual(otherAddress, address);
  assert.equal((await send(otherAddress, '/')).status, 200);

  await post(address, 'enter', { line: '!count' });
  await run.prints(/count 1/);
  for (const each of [address, otherAddress]) assert.equal((await post(each, 'enter', { line: ':quit' })).status, 200);
  assert.deepEqual([await run.exited, await second.exited, discord.identifies], [0, 0, []]);
  assert.deepEqual(readdirSync(join(folder, 'data')), ['global.json']);
  assert.equal(readFileSync(join(folder, 'data/global.json'), 'utf8'), stored);
});

/** Leaves the bot only the packages of `npm install --omit=dev`. */
const HIDE_DEVELOPMENT_PACKAGES = `const Module = require('node:module');
  const find = Module._resolveFilename;
  Module._resolveFilename = (name, parent, ...rest) => {
    const path = find(name, parent, ...rest);
    const isHidden = path.includes('node_modules') && !parent?.filename?.includes('node_modules') &&
      !/node_modules.(discord\\.js|dotenv|tsx|esbuild)\\b/.test(path);
    if (isHidden) throw Object.assign(new Error('Cannot find module ' + name), { code: 'MODULE_NOT_FOUND' });
    return path;
  };`;

test('without its packages it says what to install, and the terminal needs none of them', async (t) => {
  const folder = projectCopy(t, {
    'commands/ping.js': commandFile('ping'),
    'production.js': HIDE_DEVELOPMENT_PACKAGES,
  });
  const start = (mode, input = '') => startProcess(t, folder, ['-r', './production.js', '.', mode], { input });

  const web = start('web');
  assert.equal(await web.exited, 1);
  assert.match(web.output, /npm install .* discord-markdown-parser preact\n/);
  assert.doesNotMatch(web.output, /\n\s+at /);

  const terminal = start('playground', '!ping\n');
  assert.equal(await terminal.exited, 0);
  assert.match(terminal.output, /\bok\b/);
});

test('a broken file at the start is reported, as by npm start', async (t) => {
  const folder = projectCopy(t, { 'commands/bad.js': commandFile('bad', `permissions: 'BAN_MEMBER'`) });
  const run = launch(t, folder, { script: 'web' });
  assert.equal(await run.exited, 1);
  assert.match(run.output, /commands\/bad\.js\n.*Did you mean "BanMembers"/);
});
