// Which language each use gets, and an author's own sentences.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { range, union, validate } from '#command-base';
import { testBot } from '#testing';
import { defineMessages } from '../handler/basics/messages';
import { Report } from '../handler/basics/report';
import { english } from '../handler/basics/sentences/english';
import { loadLanguages } from '../handler/loading/load-languages';
import { assert, botWith, burst, converse, DENIED, gate } from './support/bots';
import { exampleTest } from './support/examples';
import { nearbyFolder, ROOT, tempFolder, write } from './support/folders';

const SPANISH = 'No tienes permiso para usar este comando.';
const staff = { slash: true, permissions: 'BanMembers' };
const which = { slash: true, maxArgs: 0, callback: (message, _args, _text, bot) => bot.languageOf(message) };
const serverOf = (bot) => bot.discord.world.servers[0].id;
const speak = (bot, code) => bot.client.store.set(serverOf(bot), 'language', code);

test("a use gets the server's language, else the person's, else the first", async () => {
  const bot = await botWith({ which, staff }, { languages: ['fr', 'en', 'es'] });
  await converse(
    bot,
    ['!which', 'fr', { language: 'es' }],
    ['/which', 'en'],
    ['/which', 'es', { language: 'es-419' }],
    ['/which', 'es', { language: 'es-ES', in: 'dm' }],
    ['/which', 'fr', { language: 'de' }],
    ['/staff', SPANISH, { language: 'es' }],
  );
  await speak(bot, 'es');
  await converse(bot, ['!staff', SPANISH], ['/staff', SPANISH], ['/which', 'en', { in: 'dm' }]);
  for (const unlisted of ['de', 7, { es: true }, '']) {
    await speak(bot, unlisted);
    await converse(bot, ['!which', 'fr'], ['/which', 'en']);
  }
  await speak(bot, 'en');
  assert.equal(await bot.client.languageOf({ guild: bot.client.guilds.cache.get(serverOf(bot)) }), 'en');
  assert.equal(await bot.client.languageOf(bot.client.guilds.cache.get(serverOf(bot))), 'en');
});

test("a job's period means the same at a reload as at the start", async (t) => {
  const job = (every) => ({ 'src/jobs/beat.js': `module.exports = { every: '${every}', callback() {} }` });
  const root = tempFolder(t, job('1h'));
  const bot = await testBot({ root, config: { languages: ['es'] } });
  write(root, job('1.125h'));
  assert.equal(bot.client.reload(), true);
  write(root, job('2días'));
  assert.equal(bot.client.reload(), false);
  assert.match(bot.logs.join(), /"every" must be a length of time/);
});

test('what a type expects follows each use, however the type was put together', async () => {
  const stars = validate(union(range('integer', 1, 5), ['all', 'none']), () => true);
  const bot = await botWith({ rate: { args: { stars } } }, { languages: ['en', 'es'] });
  await converse(bot, ['!rate 9', /a whole number from 1 to 5 or all or none, not `9`. That is out of range/]);
  await speak(bot, 'es');
  await converse(bot, ['!rate 9', /`9` no sirve.*un número entero de 1 a 5 o all o none. Está fuera de los límites/]);
});

test('two people at once each get their own, also after a wait and from a guard that autocomplete asks', async () => {
  const slow = gate();
  const asked = [];
  const table = {
    slow: { slash: true, check: () => slow.opened.then(() => false) },
    ask: {
      slash: true,
      args: {
        word: {
          async autocomplete(_typed, interaction) {
            asked.push(await interaction.client.commands.get('slow').refusalFor(interaction, interaction.client));
            return [];
          },
        },
      },
    },
  };
  const bot = await botWith(table, { languages: ['en', 'es', 'de'] });
  const answers = await bot.watch(() => {
    for (const [as, language] of Object.entries({ alice: 'de', bob: 'es', mod: 'en' })) {
      bot.type('/slow', { as, language });
    }
    setImmediate(slow.open);
  });
  assert.deepEqual(answers.map(({ text }) => text).sort(), [
    'Du kannst diesen Befehl gerade nicht verwenden.',
    'No puedes usar este comando en este momento.',
    'You cannot use this command right now.',
  ]);
  await bot.suggestions('/ask word:a', { language: 'es' });
  assert.deepEqual(asked, ['No puedes usar este comando en este momento.']);
});

test('bots in one process keep their own language, even in the middle of a prompt', async () => {
  const table = { ask: { args: { n: { type: 'number', prompt: true } } } };
  const spanish = await botWith(table, { languages: 'es' });
  await converse(spanish, ['!ask', /^Necesito/]);
  await converse(await botWith(table), ['!ask', /^I need/]);
  await converse(spanish, ['x', /debe ser un número/]);
});

test('the store is asked once for each server, and with one language never', async (t) => {
  for (const [languages, reads] of [
    [['es'], 0],
    [['es', 'en'], 1],
  ]) {
    const bot = await botWith({ which }, { languages });
    const { mock } = t.mock.method(bot.client.store, 'get');
    assert.deepEqual((await burst(bot, ['!which', '!which', '/which'])).sort(), [languages.at(-1), 'es', 'es']);
    assert.equal(mock.calls.filter((call) => call.arguments[1] === 'language').length, reads);
  }
});

test('a store that is down costs only the language, until it is back', async (t) => {
  const bot = await botWith({ staff }, { languages: ['en', 'es'] });
  await speak(bot, 'es');
  t.mock.method(bot.client.store, 'get', () => Promise.reject(new Error('Down.')), { times: 2 });
  await converse(bot, ['/staff', DENIED], ['/staff', SPANISH, { language: 'es' }]);
  await bot.wait('25s');
  await converse(bot, ['/staff', SPANISH]);
  assert.match(bot.logs.join('|'), /^Using the language from config.json in server \d+ for now. Down.$/);
});

test('a store that hangs does not keep a form from opening', async (t) => {
  const bot = await botWith(
    { say: { slash: true, args: { n: { type: 'number', form: true } } } },
    { languages: ['en', 'es'] },
  );
  t.mock.method(bot.client.store, 'get', () => new Promise(() => {}));
  await bot.say('/say', { language: 'es' });
  assert.match(await bot.submit({ n: 'x' }, { language: 'es' }), /debe ser un número[\s\S]*Esto es lo que escribiste/);
  assert.deepEqual(bot.rejections, []);
});

test('a live bot with one language uses no async context, and loads no other language', (t) => {
  const script = `
    const { AsyncLocalStorage } = require('node:async_hooks');
    let contexts = 0;
    const { run } = AsyncLocalStorage.prototype;
    AsyncLocalStorage.prototype.run = function (...input) { contexts++; return run.apply(this, input); };
    const { Languages } = require('./folderbot/handler/features/languages/languages');
    const { loadLanguages } = require('./folderbot/handler/loading/load-languages');
    const { Report } = require('./folderbot/handler/basics/report');
    const { messages } = require('./folderbot');
    const languages = new Languages({});
    languages.replace(loadLanguages({ root: process.argv[1] }, ['es'], new Report()));
    languages.runInLanguage({ guildId: '1' }, async () => {
      await null;
      const loaded = Object.keys(require.cache).flatMap((path) => path.match(/spanish|french|german|portuguese/) ?? []);
      console.log(contexts, loaded.join(), messages.permissions);
    });`;
  const { stdout, stderr } = spawnSync(process.execPath, ['-r', 'tsx/cjs', '-e', script, tempFolder(t)], { cwd: ROOT });
  assert.equal(String(stdout).trim(), `0 spanish ${SPANISH}`, String(stderr));
});

/** The sentences that src/messages.ts and these files come to, and what the author is told. */
function load(t, messages, codes = ['en'], files = {}) {
  const report = new Report();
  const languages = loadLanguages({ root: tempFolder(t, files), messages }, codes, report);
  return {
    told: report.throwIfErrors(),
    ...Object.fromEntries(languages.map(({ code, messages }) => [code, messages])),
  };
}

test('src/messages.ts may give one sentence, one of a group, or all of them', (t) => {
  for (const define of [(own) => own, defineMessages, (own) => ({ ...defineMessages(own) })]) {
    const own = { permissions: 'Staff only!', expected: { number: 'a figure' }, done: undefined, hello: 'Hi!' };
    const { told, en, es } = load(t, define(own), ['en', 'es']);
    assert.deepEqual(en, { ...english, ...own, done: 'Done.', expected: { ...english.expected, number: 'a figure' } });
    assert.deepEqual([told, es.permissions, es.expected.number, es.hello], ['', SPANISH, 'un número', 'Hi!']);
  }
});

test('a regional variant falls back to its language before English', (t) => {
  const files = {
    'src/languages/es.js': 'module.exports = { done: "Vale.", check: "No.", permisions: "x" }',
    'src/languages/es-419.js': 'module.exports = { done: "Listo." }',
    'src/languages/it.js': 'module.exports = { done: "Fatto." }',
  };
  const { told, ...all } = load(t, {}, ['es-419', 'es-ES', 'it-CH', 'pt-PT', 'en-GB'], files);
  assert.deepEqual(
    Object.values(all).map(({ done }) => done),
    ['Listo.', 'Vale.', 'Fatto.', 'Pronto.', 'Done.'],
  );
  assert.deepEqual(
    [all['es-419'].check, all['es-419'].permissions, all['it-CH'].permissions],
    ['No.', SPANISH, DENIED],
  );
  assert.equal(told, 'src/languages/es.js\n  Warning: Unknown key "permisions". Did you mean "permissions"?');
  assert.throws(() => load(t, {}, ['fi-FI']), /Unknown language "fi-FI"/);
});

test('an own sentence that a language lacks is the English one, or else that of the first language with one', (t) => {
  const { es, fr, de } = load(t, { bye: 'Bye' }, ['de', 'es', 'fr'], {
    'src/languages/es.js': 'module.exports = { hello: "Hola", bye: "Adiós", shop: { buy: "Compra" } }',
    'src/languages/fr.js': 'module.exports = { hello: "Salut", shop: { sell: "Vends" } }',
  });
  assert.deepEqual([de.hello, fr.hello, fr.bye, de.done], ['Hola', 'Salut', 'Bye', 'Erledigt.']);
  assert.deepEqual(es.shop, { buy: 'Compra', sell: 'Vends' });
});

test('a slip in a key gets a warning, and a sentence of the wrong kind an error', (t) => {
  assert.equal(
    load(t, defineMessages({ permisions: 'x', prompt: { cancelword: 'x' }, help: 'x', hello: { a: 1 } })).told,
    `src/messages.ts
  Warning: In "prompt": Unknown key "cancelword". Did you mean "cancelWord"?
  Warning: Unknown key "permisions". Did you mean "permissions"?`,
  );
  for (const [own, message] of [
    [{ role: 'No.' }, /"role" must be a function that gives text/],
    [{ permissions: () => 'No.' }, /"permissions" must be text in quotes/],
    [{ yes: 'sí' }, /"yes" must be a list of words/],
    [{ durationWords: { day: ['d', 1] } }, /In "durationWords": "day" must be a list of words/],
    [{ expected: 'x' }, /"expected" must be an object/],
    [{ failed: null }, /"failed" must be text/],
    ['Hello', /It must export an object/],
  ]) {
    assert.throws(() => load(t, own), { message });
    if (typeof own === 'object') assert.throws(() => load(t, defineMessages(own)), { message });
  }
});

test('a file of src/languages/ that cannot count says why', (t) => {
  const file = 'module.exports = { done: "x" }';
  const toldOf = (files, codes) => load(t, {}, codes, files).told;
  assert.match(toldOf({ 'src/languages/es.js': 'throw 1' }, ['en']), /es\.js\n.*not used.*"languages" in config\.json/);
  assert.match(toldOf({ 'src/languages/pt-PT.js': file }, ['pt-BR']), /not used\. Call it pt\.ts/);
  assert.match(toldOf({ 'src/languages/en.js': file }, ['en']), /English is reworded in src\/messages\.ts/);
  assert.match(toldOf({ 'src/languages/es.js': 'exports.cheers = "x"' }, ['en', 'es']), /"cheers" has no English/);
  assert.throws(() => toldOf({ 'src/languages/es.js': file, 'src/languages/old/es.js': file }, ['es']), /Keep one/);
  assert.throws(
    () => toldOf({ 'src/languages/es.ts': 'export const messages = {}' }, ['es']),
    /export default defineMessages/,
  );
});

test('config.json names languages that there are', async () => {
  for (const [languages, message] of [
    [['fi'], /config\.json\n {2}Unknown language "fi"\. Built in are en, es, pt-BR, fr, de\..*src\/languages\/fi\.ts/],
    [['pt'], /Did you mean "pt-BR"\?/],
    [['Spanish'], /must be the code of a language, like "es" or "pt-BR", not 'Spanish'/],
    [['../messages'], /must be the code of a language/],
    [[], /empty list/],
  ]) {
    await assert.rejects(botWith({ which }, { languages }), { message });
  }
});

test('src/languages/ rewords a language and adds one, and a reload keeps the last good version', async (t) => {
  const door = JSON.stringify(join(__dirname, '..'));
  const spanish = (own) => ({
    'src/languages/es.ts': `import { defineMessages } from ${door};\nexport default defineMessages(${own});`,
  });
  const root = nearbyFolder(t, {
    ...spanish(`{ expected: { number: 'una cifra' }, commands: 'Órdenes' }`),
    'src/languages/it.js': `module.exports = { permissions: 'Non puoi.', commands: 'Comandi', yes: ['sì'] }`,
  });
  const title = async (message, _args, _text, bot) => (await bot.messagesFor(message)).commands;
  const commands = [
    { commands: 'staff', ...staff, callback: title },
    { commands: 'title', args: { n: 'number', sure: 'boolean' }, callback: title },
  ];
  const bot = await testBot({ root, commands, config: { languages: ['es', 'it'] } });
  await converse(bot, ['!staff', SPANISH], ['!title x', /debe ser una cifra/], ['!title 1 x', /sí o no/]);
  await speak(bot, 'it');
  await converse(bot, ['!staff', 'Non puoi.'], ['!title x', /should be a number/], ['!title 1 sì', 'Comandi']);
  await converse(bot, ['!title 1 yes', 'Comandi']);

  await speak(bot, 'es');
  write(root, spanish(`{ permissions: 'Solo el equipo.' }`));
  assert.ok(bot.client.reload());
  write(root, spanish(`{ permissions: 7 }`));
  assert.ok(!bot.client.reload());
  await converse(bot, ['!staff', 'Solo el equipo.'], ['!title x', /debe ser un número/]);
});

exampleTest(
  'the language example sets, shows and resets the language of a server',
  ['language'],
  (bot) =>
    converse(
      bot,
      ['!language es', DENIED],
      ['!language', '✅ English (en)\n⬜ português (Brasil) (pt-BR)', { as: 'owner' }],
      ['!language PT-br', '⬜ English (en)\n✅ português (Brasil) (pt-BR)', { as: 'owner' }],
      ['!language xx', '`xx` não serve como valor de **code**: informe en ou pt-BR.', { as: 'owner' }],
      ['!language', /^Você não tem permissão/],
      ['/language reset:true', /^✅ English/, { as: 'owner' }],
    ),
  { config: { languages: ['en', 'pt-BR'] } },
);
