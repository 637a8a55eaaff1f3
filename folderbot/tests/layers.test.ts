// The machinery's layers. notes/machinery.md explains them, and biome.json forbids cycles between single files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { test } from 'node:test';
import { HELPER_NAMES } from '../handler/diagnostics/load-errors';
import * as helpers from '../helpers';

const MACHINERY = join(__dirname, '..');
const FEATURES =
  'answers guards arguments commands chat interactions clicks slash languages checks settings store jobs listeners';

/** From the lowest up. A file may import from its own layer, and from those before it. */
const LAYERS = [
  'handler/basics/',
  ...FEATURES.split(' ').map((feature) => `handler/features/${feature}/`),
  'handler/loading/',
  'handler/diagnostics/',
  'handler/bot/',
  'playground/discord/',
  'playground/simulation/',
  'playground/terminal/',
  'playground/web/',
];

/** The entry points, directly in folderbot/, are above them all. */
const layerOf = (path) => (path.includes('/') ? LAYERS.findIndex((layer) => path.startsWith(layer)) : LAYERS.length);

const filesIn = (folder) =>
  readdirSync(join(MACHINERY, folder), { recursive: Boolean(folder) }).map((path) =>
    posix.join(folder, ...path.split(sep)),
  );
const files = ['', 'handler', 'playground'].flatMap(filesIn).filter((path) => /\.(tsx?|cjs)$/.test(path));

/** Each import, type import and `require`, as [from, to]. */
const imports = files.flatMap((file) => {
  const source = readFileSync(join(MACHINERY, file), 'utf8').replace(/^\s*(\/\/|\/?\*).*$/gm, '');
  return [
    ...source.matchAll(
      /^(?:(?:import|export|\})[^'\n]* from |import )'([.#][^']+)'|\b(?:require|import)\('(\.[^']+)'\)/gm,
    ),
  ]
    .map(([, imported, required]) => imported ?? required)
    .map((name) => [file, name.startsWith('#') ? name : posix.join(posix.dirname(file), name)]);
});

test('every file is in a layer, and imports point down only', () => {
  assert.deepEqual(
    files.filter((file) => layerOf(file) < 0),
    [],
  );
  assert.deepEqual(
    imports.filter(([from, to]) => /^(#|\.\.)/.test(to) || layerOf(to) > layerOf(from)),
    [
      ['handler/basics/diagnostics.ts', 'handler/diagnostics/explainer'],
      ['handler/basics/diagnostics.ts', 'handler/diagnostics/linter'],
    ],
  );
});

test('the handler reaches its diagnostics only through basics/diagnostics.ts', () => {
  const importers = imports.filter(([, to]) => to.startsWith('handler/diagnostics/')).map(([from]) => from);
  const outside = importers.filter((file) => /^handler\/(?!diagnostics)/.test(file));
  assert.deepEqual([...new Set(outside)], ['handler/basics/diagnostics.ts']);
});

test('the advice for a missing import knows every helper', () => {
  assert.deepEqual(HELPER_NAMES.toSorted(), ['defineCommand', 'defineDefaults', ...Object.keys(helpers)].sort());
});
