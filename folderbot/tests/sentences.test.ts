// The built-in languages: that each is whole, and that its grammar holds where a sentence is put together.
import { test } from 'node:test';
import { PermissionFlagsBits } from 'discord.js';
import { range } from '#command-base';
import { english } from '../handler/basics/sentences/english';
import { sentences as fr } from '../handler/basics/sentences/french';
import { sentences as de } from '../handler/basics/sentences/german';
import { sentences as pt } from '../handler/basics/sentences/portuguese';
import { sentences as es } from '../handler/basics/sentences/spanish';
import { assert, botWith, converse } from './support/bots';

const LANGUAGES = { es, 'pt-BR': pt, fr, de };

/** Every sentence by its path, as in `prompt.cancel`. */
const flat = (group, path = '') =>
  Object.entries(group).flatMap(([key, value]) =>
    value.constructor === Object ? flat(value, `${path}${key}.`) : [[path + key, value]],
  );
const sentencesOf = ({ permissionNames: _, ...rest }) => new Map(flat(rest));

const TAKE_A_LIST = /^(prefix|subcommands|channel|botPermissions|.*\.(anyOf|allOf|ambiguous|aliases))$/;
function inputFor(path, { length }) {
  if (path === 'formText') return [[['«0»', '«1»']]];
  if (['duration', 'cooldown'].includes(path)) return [90_000];
  return TAKE_A_LIST.test(path) ? [['«0»', '«1»']] : Array.from({ length }, (_, at) => `«${at}»`);
}

for (const [code, language] of Object.entries(LANGUAGES)) {
  test(`${code} has every sentence, in words of its own, and loses nothing that is put into one`, () => {
    const own = sentencesOf(language);
    assert.deepEqual([...own.keys()].sort(), [...sentencesOf(english).keys()].sort());
    for (const [path, original] of sentencesOf(english)) {
      const input = inputFor(path, original);
      const [theirs, ours] = [original, own.get(path)].map((each) => String(each.call ? each(...input) : each));
      assert.ok(ours && (ours !== theirs || `${code} ${path}` === 'fr unnamed'), path);
      assert.deepEqual(ours.match(/«\d»/g)?.sort(), theirs.match(/«\d»/g)?.sort(), path);
    }
  });

  // A newer discord.js may know more of them. Those are named in English.
  test(`${code} names every permission up to Bypass Slowmode`, () => {
    const known = Object.keys(PermissionFlagsBits).filter((name) => PermissionFlagsBits[name] <= 1n << 52n);
    const wanted = known.filter((name) => name !== 'ManageEmojisAndStickers');
    assert.deepEqual(Object.keys(language.permissionNames).sort(), wanted.sort());
  });

  test(`${code} reads every word that it knows, each duration that it writes, and the English words`, async () => {
    const table = { nap: { args: { time: { type: 'duration', match: 'rest' } } }, sure: { args: { is: 'boolean' } } };
    const bot = await botWith(table, { languages: [code] });
    const sizes = { millisecond: 1, second: 1e3, minute: 6e4, hour: 36e5, day: 864e5, week: 6048e5 };
    const { durationWords, yes, no, problems } = language;
    await converse(
      bot,
      ...Object.entries(sizes).flatMap(([unit, size]) =>
        durationWords[unit].map((word) => [`!nap 2${word}`, { time: 2 * size }]),
      ),
      ...[1000, 90_000, 90_061_000, 180_122_000].map((time) => [`!nap ${language.duration(time)}`, { time }]),
      ...[...durationWords.month, ...durationWords.year].map((word) => [`!nap 2${word}`, RegExp(problems.unevenUnit)]),
      ['!nap 1 hour and 30m', { time: 5_400_000 }],
      ...[...yes, yes[0].toUpperCase(), yes[0].normalize('NFD'), 'yes', 'on'].map((w) => [`!sure ${w}`, { is: true }]),
      ...[...no, 'no', 'off'].map((word) => [`!sure ${word}`, { is: false }]),
    );
  });
}

test('numbers agree with their nouns', async () => {
  const types = [range('string', 1, Infinity), range('string', 2, 9), range('duration', 1000, 2 * 864e5)];
  const table = Object.fromEntries(types.map((type, at) => [`t${at}`, { args: { x: type } }]));
  for (const [code, ...endings] of [
    ['en', 'of at least 1 character.', 'from 2 to 9 characters.', '1h30m, from 1 second to 2 days.'],
    ['es', 'de al menos 1 carácter.', 'de 2 a 9 caracteres.', '1h30m, de 1 segundo a 2 días.'],
    ['pt-BR', 'de no mínimo 1 caractere.', 'de 2 a 9 caracteres.', '1h30m, de 1 segundo a 2 dias.'],
    ['fr', 'd’au moins 1 caractère.', 'de 2 à 9 caractères.', '1h30m, de 1 seconde à 2 jours.'],
    ['de', 'mit mindestens 1 Zeichen.', 'mit 2 bis 9 Zeichen.', '(mindestens 1 Sekunde, höchstens 2 Tage).'],
  ]) {
    const bot = await botWith(table, { languages: [code] });
    for (const [at, ending] of endings.entries()) {
      const [line] = (await bot.say(`!t${at}`)).replaceAll('\u00a0', ' ').split('\n');
      assert.ok(line.endsWith(ending), line);
    }
  }
});

test('the permissions that the bot lacks are named in the language, each once', async () => {
  const table = {
    one: { botPermissions: 'ManageGuildExpressions' },
    two: { botPermissions: ['ManageWebhooks', 'Administrator'] },
  };
  await converse(
    await botWith(table, { languages: ['es'] }),
    ['!one', 'Para hacer eso aquí, necesito el permiso Gestionar expresiones.'],
    ['!two', 'Para hacer eso aquí, necesito los permisos Administrador y Gestionar webhooks.'],
  );
  await converse(await botWith(table), ['!one', 'I need the Manage Guild Expressions permission here to do that.']);
});

test('a decimal comma is read, and what may be a thousand is not guessed', async () => {
  const table = {
    n: { slash: true, args: { n: 'number' } },
    i: { args: { i: 'integer' } },
    d: { args: { d: 'duration' } },
  };
  await converse(
    await botWith(table, { languages: ['de'] }),
    ['!n 1,5', { n: 1.5 }],
    ['!n -0,125', { n: -0.125 }],
    ['!n 1.5', { n: 1.5 }],
    ['!d 1,5Std', { d: 5_400_000 }],
    ['/n n:1.234', { n: 1.234 }],
    ['!i 1,5', /nur Ziffern/],
    ...['1.000', '1,000', '12.345,6', '1.000.000'].map((text) => [`!n ${text}`, /nicht eindeutig/]),
  );
  await converse(await botWith(table), ['!n 1.000', { n: 1 }], ['!n 1,5', /two ways/], ['!d 2días', /should be/]);
});

for (const code of Object.keys(LANGUAGES)) {
  test(`${code} shows how to type each number that 2,125 could be`, async () => {
    const bot = await botWith({ n: { args: { n: 'number' } } }, { languages: [code] });
    for (const typed of ['2,125', '2.125']) await converse(bot, [`!n ${typed}`, /`2125`.*`2,1250`/]);
    await converse(bot, ['!n 2125', { n: 2125 }], ['!n 2,1250', { n: 2.125 }]);
  });
}

test("a range's bounds are written as the bot reads them in that language", async () => {
  const dates = [new Date('2030-01-01'), new Date('2030-12-31T18:00Z')];
  for (const [code, type, values, bounds] of [
    ['en', 'number', [0.5, 2.125], ['0.5', '2.125']],
    ['de', 'number', [0.5, 2.125], ['0,5', '2,1250']],
    ['fr', 'number', [1.5e-7, 1000], ['1.5e-7', '1000']],
    ['de', 'date', dates, ['2030-01-01', '2030-12-31T18:00Z']],
    ['pt-BR', 'duration', [90_000, 2000 * 864e5], ['1 minuto e 30 segundos', '2000 dias']],
  ]) {
    const bot = await botWith({ t: { args: { x: range(type, ...values) } } }, { languages: [code] });
    await converse(bot, ['!t', RegExp(` ${bounds[0]} (to|bis|à|a) ${bounds[1]}\\.\n`)]);
    for (const [at, bound] of bounds.entries())
      await converse(bot, [`!t ${bound}`, `=${JSON.stringify({ x: values[at] })}`]);
  }
});

test("a prompt ends on the language's words and on the English ones, unless the author has chosen one", async () => {
  const list = { args: { all: { type: 'integer', prompt: { infinite: true } } } };
  const own = { args: { word: { prompt: { cancelWord: 'basta' } } } };
  const bot = await botWith({ list, own }, { languages: ['es'] });
  for (const [stop, cancel] of [
    ['PARAR', 'cancelar'],
    ['stop', 'cancel'],
  ]) {
    await converse(bot, ['!list', /Escribe `parar`.*`cancelar`/], ['x', /^`x` no sirve.*\. Inténtalo/], ['1', '']);
    await converse(bot, [stop, { all: [1] }], ['!list', /Necesito/], [cancel, 'Cancelado.']);
  }
  await converse(bot, ['!own', /`basta`/], ['cancelar', { word: 'cancelar' }], ['!own', /Necesito/]);
  assert.match(await bot.wait('31s'), /No llegó ninguna respuesta/);
});
