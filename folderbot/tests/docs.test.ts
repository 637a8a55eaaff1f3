// Holds the docs to the product: their examples compile and run, their transcripts replay, and their links lead somewhere.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { EXAMPLES, needs } from './support/examples';
import { projectCopy, ROOT, STARTER, write } from './support/folders';
import { cleanEnvironment, typeErrors } from './support/processes';

/** The pages in a folder, with lesson 10 after lesson 9. */
const pagesIn = (folder) =>
  (existsSync(join(ROOT, folder)) ? readdirSync(join(ROOT, folder)) : [])
    .filter((name) => name.endsWith('.md'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => `${folder}/${name}`);

const LESSONS = pagesIn('docs/lessons');
const MANUAL = pagesIn('docs');
const NOTES = pagesIn('folderbot/notes');
const PAGES = ['README.md', ...LESSONS, ...MANUAL];
const PROMPT = /^\w+ (?:#[\w-]+|dm)> /;
const HANDLER = 'commands/command-base.ts';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
/** An author may delete a page, or write their own README. */
const isOurs = (page) =>
  existsSync(join(ROOT, page)) && (page !== 'README.md' || read(page).includes('docs/lessons/1-'));

/** A page's examples and transcripts, in order. */
function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w+)( config\.json)?\n([\s\S]*?)^```/gm)].flatMap(
    ([, language, config, text]) => {
      if (PROMPT.test(text)) return { page, transcript: text.trimEnd() };
      if (config) return { page, path: 'config.json', text };
      if (language !== 'ts' && language !== 'js') return [];
      const path = text.match(/^\/\/ (\S+\.[jt]s)\b/)?.[1];
      assert.ok(path, `An example in ${page} does not start by naming its file.`);
      return { page, path, text };
    },
  );
}

/** The example commands that these blocks type, quote or import. */
function examplesIn(blocks) {
  const text = blocks.map(({ transcript, text }) => transcript ?? text).join('\n');
  const uses = (name) => new RegExp(`[!/?]${name}\\b(?![-./])|continueWith\\('${name}'`).test(text);
  const isOwn = (name) => blocks.some(({ path }) => path?.match(new RegExp(`^commands/.*/${name}\\.[jt]s$`)));
  return Object.keys(EXAMPLES).filter((name) => uses(name) && !isOwn(name));
}

/** A copy of the handler with these examples. A block for command-base.ts is a row for its table of guards. */
function copyFor(t, blocks, examples) {
  let handler = readFileSync(join(STARTER, HANDLER), 'utf8');
  for (const { text } of blocks.filter(({ path }) => path === HANDLER)) {
    const isThere = new RegExp(`^\\s*${text.match(/^\w+/m)[0]}\\b`, 'm').test(handler);
    if (!isThere) handler = handler.replace('export const guards = {', (start) => `${start}\n${text}`);
  }
  const files = examples.flatMap((name) => EXAMPLES[name]).map((path) => [path, read(path)]);
  return projectCopy(t, { ...Object.fromEntries(files), [HANDLER]: handler });
}

test('every example type-checks', { skip: !PAGES.some(isOurs) && 'the docs have been deleted' }, (t) => {
  const blocks = PAGES.filter(isOurs).flatMap(blocksOf);
  const examples = blocks.filter(({ path }) => path?.endsWith('.ts') && path !== HANDLER);
  // Each page's files keep their places among each other, and a later version of one stands beside the earlier.
  const files = examples.flatMap(({ page, path, text }, index) => {
    const place = `commands/${page}/${path.replace('.test.', '.')}`;
    return [place, place.replace(/\.ts$/, `-${index}.ts`)].map((name) => [name, text]);
  });
  assert.equal(typeErrors(write(copyFor(t, blocks, []), Object.fromEntries(files))), '');
});

// The lessons are one sitting, and each other page starts from a fresh clone.
for (const pages of [LESSONS, ...['README.md', ...MANUAL].map((page) => [page])]) {
  const blocks = pages.every(isOurs) ? pages.flatMap(blocksOf) : [];
  const examples = examplesIn(blocks);
  if (blocks.length === 0) continue;

  test(
    `${pages[1] ? 'the lessons' : pages[0]}: transcripts replay, and example tests pass`,
    needs(examples),
    async (t) => {
      const folder = copyFor(t, blocks, examples);
      cpSync(join(__dirname, 'support/replay.ts'), join(folder, 'replay.ts'));
      const options = { cwd: folder, encoding: 'utf8', env: cleanEnvironment() };
      const input = JSON.stringify(blocks.filter(({ path }) => path !== HANDLER));
      const replay = spawnSync(process.execPath, ['-r', './folderbot/preload.cjs', 'replay.ts'], {
        ...options,
        input,
      });
      assert.equal(replay.status, 0, replay.stderr);
      // A message's ID holds the time.
      const withoutIds = (text) => text.replace(/\d{17,}/g, 'ID');
      const shown = JSON.parse(replay.stdout).map(withoutIds);
      assert.deepEqual(
        shown,
        JSON.parse(input).map(({ transcript = '' }) => withoutIds(transcript)),
      );

      const tests = blocks.filter(({ path }) => path?.startsWith('tests/'));
      if (tests.length === 0) return;
      const { status, stdout } = spawnSync('npm test', { ...options, shell: true });
      assert.deepEqual([status, Number(stdout.match(/pass (\d+)/)?.[1]) >= tests.length], [0, true], stdout);
    },
  );
}

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

for (const page of [...PAGES, ...NOTES].filter(isOurs)) {
  test(`${page}: every link, and every file of the machinery that it names, exists`, () => {
    const prose = read(page).replace(/^```[\s\S]*?^```|`[^`\n]*`/gm, '');
    const links = [...prose.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    const names = [...read(page).matchAll(/`(folderbot\/[\w/.-]*)`/g)].filter(
      ([, path]) => !existsSync(join(ROOT, path)),
    );
    assert.deepEqual(
      [...links, ...names].map(([text]) => text),
      [],
    );
  });
}

test('the README lists every page of the manual', { skip: !isOurs('README.md') }, () => {
  assert.deepEqual(
    MANUAL.filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});
