// Bots made of the code in docs/recipes.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { asShipped } from '../shipped.cjs';
import { assert } from './bots';
import { nearbyFolder, ROOT } from './folders';

const PAGE = 'docs/recipes.md';

/** The files of the recipe under this heading. */
function filesOf(heading) {
  const sections = readFileSync(join(ROOT, PAGE), 'utf8').split(/^## /m);
  const section = sections.find((text) => text.split(/\r?\n/)[0] === heading);
  assert.ok(section, `${PAGE} has no recipe called "${heading}".`);
  const blocks = [...section.matchAll(/^```(?:json (config\.json)|ts\s+\/\/ (\S+))([\s\S]*?)^```/gm)];
  return Object.fromEntries(blocks.map(([, config, path, text]) => [config ?? path, text]));
}

/**
 * A test with a bot that has one recipe, and these files, which a function may make from the recipe's own. Being right
 * code, the recipe must get no note.
 */
export function recipeTest(heading, title, body, files = {}) {
  test(`${heading}: ${title}`, asShipped([PAGE]), async (t) => {
    const own = filesOf(heading);
    const more = typeof files === 'function' ? files(own) : files;
    const bot = await testBot({ root: nearbyFolder(t, { ...own, ...more }) });
    await body(bot, t);
    assert.deepEqual(bot.notes, []);
  });
}
