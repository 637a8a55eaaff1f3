// Holds the docs to the product: their examples compile and run, their transcripts replay, and their links lead somewhere.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { projectCopy, ROOT, write } from './support/folders';
import { cleanEnvironment, typeErrors } from './support/processes';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .sort()
    .map((name) => `${folder}/${name}`);
const LESSONS = pagesIn('docs/lessons');
const OTHERS = ['README.md', ...pagesIn('docs')];
const PROMPT = /^\w+ (?:#\w+|dm)> /;

/** A page's examples and transcripts, in order. */
function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w+)\n([\s\S]*?)^```/gm)].flatMap(([, language, text]) => {
    if (PROMPT.test(text)) return { page, transcript: text.trimEnd() };
    if (language !== 'ts' && language !== 'js') return [];
    const path = text.match(/^\/\/ (\S+\.[jt]s)\n/)?.[1];
    assert.ok(path, `An example in ${page} does not start by naming its file.`);
    return { page, path, text };
  });
}

test('every example type-checks', (t) => {
  const examples = [...LESSONS, ...OTHERS].flatMap(blocksOf).filter(({ path }) => path?.endsWith('.ts'));
  assert.ok(examples.length > 20);
  const files = examples.map(({ page, text }, index) => [`commands/${page}/${index}.ts`, text]);
  assert.equal(typeErrors(projectCopy(t, Object.fromEntries(files))), '');
});

test('every transcript replays, and every example test passes', async (t) => {
  const folder = projectCopy(t, {}, { examples: true });
  cpSync(join(ROOT, 'tests/run.ts'), join(folder, 'tests/run.ts'));
  const { testBot } = require(join(folder, 'src/playground/simulation/testing.ts'));
  const { Session } = require(join(folder, 'src/playground/simulation/session.ts'));
  const { noColor } = require(join(folder, 'src/playground/simulation/render.ts'));
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });

  // The lessons are one sitting, and each other page starts from a fresh clone.
  for (const pages of [LESSONS, ...OTHERS.map((page) => [page])]) {
    const blocks = pages.flatMap(blocksOf);
    const bot = await testBot();
    const screen = [];
    const session = new Session(bot, (text) => screen.push(text), noColor);
    for (const { page, path, text, transcript } of blocks) {
      if (path) {
        write(folder, { [path]: text });
        bot.client.reload();
        await bot.settle();
      }
      for (const line of transcript?.split('\n').filter((line) => PROMPT.test(line)) ?? []) {
        screen.push(session.prompt + line.replace(PROMPT, ''));
        await session.enter(line.replace(PROMPT, ''));
      }
      assert.deepEqual([screen.splice(0).join('\n'), bot.logs], [transcript ?? '', []], page);
    }

    const tests = blocks.filter(({ path }) => path?.startsWith('tests/'));
    if (tests.length > 0) {
      const { stdout } = spawnSync('npm test', { cwd: folder, shell: true, encoding: 'utf8', env: cleanEnvironment() });
      assert.match(stdout, new RegExp(`pass ${tests.length}\n.*fail 0`));
    }
    for (const { path } of blocks) if (path) rmSync(join(folder, path), { force: true });
    // Also makes the next page read a file of the same name afresh.
    assert.ok(bot.client.reload());
  }
});

test('every link and every file that is named exists', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of [...LESSONS, ...OTHERS]) {
    for (const [, file, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(
        existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
        `${page} links to ${file}#${anchor}`,
      );
    }
    for (const [, path] of read(page).matchAll(/`((?:src|tests|bench)\/[\w/.-]*)`/g))
      assert.ok(existsSync(join(ROOT, path)), `${page} names ${path}`);
  }
});
