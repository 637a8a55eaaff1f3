// A command's `translations`.
import { test } from 'node:test';
import { testBot } from '#testing';
import { assert, botWith, converse, requestsOf, show } from './support/bots';
import { exampleTest } from './support/examples';
import { tempFolder } from './support/folders';

const add = {
  description: 'Adds',
  slash: true,
  args: { first: 'number', second: { type: 'number', prompt: true } },
  translations: {
    es: {
      name: 'Sumar',
      description: 'Suma',
      args: { first: { name: 'primero', description: 'El primero' }, second: { name: 'segundo' } },
    },
    fr: { name: 'ajouter' },
  },
};
const give = { commands: 'give', slash: true, args: { sum: 'integer' }, callback: show };
const bank = {
  translations: { es: { name: 'banco' } },
  subcommands: [{ ...give, translations: { es: { name: 'dar', args: { sum: { name: 'cantidad' } } } } }],
};
const report = {
  contextMenu: 'Report',
  args: { post: 'message', why: { type: 'integer', form: true } },
  translations: { es: { contextMenu: 'Denunciar', args: { why: { name: 'motivo' } } } },
};
const inSpanish = (text) => ({ 'es-ES': text, 'es-419': text });
const registered = (bot, name) => bot.discord.commands.get('global').find((each) => each.name === name);

test("they are registered for each of Discord's locales of a listed language, and only once", async () => {
  const bot = await botWith({ add, bank, report }, { languages: ['en', 'es'] });
  const { name_localizations, description_localizations, options } = registered(bot, 'add');
  assert.deepEqual([name_localizations, description_localizations], [inSpanish('sumar'), inSpanish('Suma')]);
  assert.deepEqual(
    options.map((option) => [option.name, option.name_localizations, option.description_localizations]),
    [
      ['first', inSpanish('primero'), inSpanish('El primero')],
      ['second', inSpanish('segundo'), inSpanish('un número')],
    ],
  );
  assert.deepEqual(registered(bot, 'bank').options[0].options[0].name_localizations, inSpanish('cantidad'));
  assert.deepEqual(registered(bot, 'Report').name_localizations, inSpanish('Denunciar'));

  const requests = requestsOf(bot);
  await bot.restart();
  const methods = requests.filter((line) => line.includes('/commands')).map((line) => line.split(' ')[0]);
  assert.deepEqual(new Set(methods), new Set(['GET']));
  await converse(bot, ['/sumar primero:1 segundo:2', { first: 1, second: 2 }, { language: 'es' }]);
});

test("a type's own description is in the first language, and localized for the others", async () => {
  const [option] = registered(await botWith({ give }, { languages: ['de', 'en'] }), 'give').options;
  assert.deepEqual(
    [option.description, option.description_localizations],
    ['eine ganze Zahl', { 'en-US': 'a whole number', 'en-GB': 'a whole number' }],
  );
});

test('what a regional variant leaves out comes from its language', async () => {
  const translations = { ...add.translations, 'es-419': { args: { first: { name: 'uno' } } } };
  const bot = await botWith({ add: { ...add, translations }, report }, { languages: ['es-419'] });
  const {
    name_localizations,
    options: [first],
  } = registered(bot, 'add');
  assert.deepEqual(
    [
      name_localizations,
      first.name_localizations,
      first.description_localizations,
      registered(bot, 'Report').name_localizations,
    ],
    ['sumar', 'uno', 'El primero', 'Denunciar'].map(inSpanish),
  );
  await converse(bot, ['!sumar x', /Uso: !sumar <uno> <segundo>/]);
  assert.equal(bot.client.commands.get('add').nameIn('es-419'), 'Sumar');
  assert.deepEqual(bot.logs, []);
});

test('a translated name is put in lower case by the rule of its language, and no other name is', async (t) => {
  const root = tempFolder(t, { 'src/languages/tr.js': 'module.exports = { done: "Tamam." }' });
  const tr = { name: 'Işık', args: { watch: { name: 'İzle' } } };
  const commands = [
    { commands: 'light', slash: true, args: { watch: 'string', ID: 'string' }, translations: { tr }, callback: show },
    { commands: 'Info', slash: true, translations: { tr: { description: 'Bilgi' } }, callback: show },
  ];
  const bot = await testBot({ root, commands, config: { languages: ['en', 'tr'] } });
  const light = registered(bot, 'light');
  assert.deepEqual(
    [light, ...light.options, registered(bot, 'info')].map((each) => each.name_localizations?.tr),
    ['ışık', 'izle', undefined, undefined],
  );
  for (const name of ['ışık', 'IŞIK']) await converse(bot, [`!${name} a b`, { watch: 'a', ID: 'b' }]);
});

test('for a language that is not listed they are unused', async () => {
  const bot = await botWith({ add, sumar: {} });
  assert.doesNotMatch(JSON.stringify(registered(bot, 'add')), /sumar|primero|ajouter/i);
  await converse(
    bot,
    ['!sumar', []],
    ['!ajouter 1 2', ''],
    ['!add x', /\*\*first\*\*.*\nUsage: !add <first> <second>/],
  );
});

test('a name is an alias for everyone, and the texts show in usage, prompts and lists of subcommands', async () => {
  const words = {
    expectedArgs: '<who|role> [why...]',
    minArgs: 1,
    slash: true,
    translations: { es: { args: { who: { name: 'quién' }, why: { name: 'motivo' }, input: { name: 'texto' } } } },
  };
  const bot = await botWith({ add, bank, words }, { languages: ['es', 'en'] });
  await converse(
    bot,
    ['!SUMAR 1 2', { first: 1, second: 2 }],
    ['!add x', /\*\*primero\*\*.*\nUso: !add <primero> <segundo>$/],
    ['!add 1', /^Necesito un valor para \*\*segundo\*\*/],
    ['2', { first: 1, second: 2 }],
    ['!banco', /\n!banco dar <cantidad>$/],
    ['!bank dar 5', { sum: 5 }],
    ['!words', /Usa !words <quién\|role> \[motivo\.\.\.\]$/],
    ['/words texto:a', ['a'], { language: 'es' }],
  );
  await bot.client.store.set(bot.discord.world.servers[0].id, 'language', 'en');
  await converse(bot, ['!sumar x', /\nUsage: !sumar <first> <second>$/]);
});

test('the usage of a slash command has the name that the person saw', async () => {
  const nap = { slash: true, args: { time: 'duration' }, translations: { es: { name: 'siesta' } } };
  const bot = await botWith({ nap }, { languages: ['es'] });
  await converse(bot, ['/siesta time:x', /Uso: \/siesta /, { language: 'es' }], ['/nap time:x', /Uso: \/nap /]);
});

test('a form has the translated title and labels', async () => {
  const bot = await botWith({ report }, { languages: ['en', 'es'] });
  const where = { language: 'es' };
  const titles = [];
  bot.wire.intercept = ({ body }) => void titles.push(body?.data?.title);
  await bot.say('hello');
  await bot.rightClick('Denunciar', where);
  assert.deepEqual(titles.filter(Boolean), ['Denunciar']);
  assert.match(await bot.submit({ motivo: 'x' }, where), /\*\*motivo\*\*[\s\S]*escribiste:\n`motivo`/);
});

test('mistakes are load errors, whether or not the language is listed', async () => {
  const args = { one: 'string', two: 'string' };
  for (const [translations, message] of [
    ['es', /"translations" must be an object/],
    [{ spanish: {} }, /"spanish" is not the code of a language/],
    [{ es: 'sumar' }, /"es" must be an object/],
    [{ es: null }, /"es" must be an object/],
    [{ es: { nmae: 'x' } }, /Did you mean "name"/],
    [{ es: { name: 'dos palabras' } }, /a name with no spaces, not 'dos palabras'/],
    [{ es: { name: '¿qué?' } }, /In the translation "es": \/¿qué\?: Discord takes names/],
    [{ es: { description: 'x'.repeat(101) } }, /In the translation "es".*101 characters/],
    [{ es: { contextMenu: 'Ver' } }, /no "contextMenu" to translate/],
    [{ es: { args: ['uno'] } }, /"args" must be an object/],
    [{ es: { args: { onne: {} } } }, /Unknown argument "onne". Did you mean "one"/],
    [{ es: { args: { one: 'uno' } } }, /"one" must be an object/],
    [{ es: { args: { one: { name: 'two' } } } }, /"two" would name both "two" and "one"/],
    [{ es: { args: { one: { name: 'x' }, two: { name: 'X' } } } }, /"X" would name both "one" and "two"/],
  ]) {
    await assert.rejects(botWith({ bad: { slash: true, args, translations } }), { message });
  }
});

test('a translated name that another command has is a load error', async () => {
  const named = (name) => ({ translations: { es: { name } } });
  const child = (commands, more) => ({ commands, callback: show, ...more });
  for (const [table, message] of [
    [{ a: named('B'), b: {} }, /commands\[0\]\n {2}The name "b", for "es", is already used by commands\[1\]/],
    [{ a: named('c'), b: named('c') }, /commands\[1\]\n {2}The name "c"/],
    [{ a: { subcommands: [child('x', named('y')), child('y')] } }, /already used by "a y"/],
    [{ report, other: { ...report, contextMenu: 'Flag' } }, /In "es", the context menu "Denunciar" is already used/],
  ]) {
    await assert.rejects(botWith(table, { languages: ['es'] }), { message });
  }
  const bot = await botWith({ a: { translations: { 'pt-PT': { name: 'b' } } } }, { languages: ['pt-BR'] });
  assert.match(bot.logs.join(), /"pt-PT" is not used, because config.json calls that language "pt-BR"/);
});

exampleTest(
  'help speaks the language, and shows a slash command as Discord does',
  ['help'],
  (bot) =>
    converse(
      bot,
      ['!ayuda', /^Esto es lo que puedes usar:\n\*\*otros\*\*\n!Sumar - Suma\n.*\n!ayuda - Muestra.*\nPara ver/],
      ['!help add', '!Sumar <primero> <segundo>\nSuma\nOtros nombres: add\n**primero**: El primero'],
      ['!help nada', /^No hay ayuda/],
      ['/help', /\n\/add - Suma\n/],
      ['/ayuda', /\n\/Sumar - Suma\n/i, { language: 'es' }],
    ),
  {
    config: { languages: ['es'] },
    files: { 'commands/add.js': `module.exports = { ...${JSON.stringify(add)}, commands: 'add', callback() {} }` },
  },
);
