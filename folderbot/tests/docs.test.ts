// Holds the docs to the product: their examples compile and run, their transcripts replay, and their links lead somewhere.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { asShipped, shippedAt } from './shipped.cjs';
import { EXAMPLES, pathsOf, readExamples } from './support/examples';
import { nearbyFolder, projectCopy, ROOT, STARTER } from './support/folders';
import { cleanEnvironment, typeErrors } from './support/processes';
import { PROMPT, replay } from './support/replay';

const listing = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);

/** The pages in a folder, with lesson 10 after lesson 9. Those that an author adds are their own business. */
const pagesIn = (folder, find = process.env.TEST_SHIPPED ? listing : shippedAt) =>
  find(folder)
    .filter((path) => path.endsWith('.md') && posix.dirname(path) === folder)
    .sort(new Intl.Collator('en', { numeric: true }).compare);

const LESSONS = pagesIn('docs/lessons');
const MANUAL = pagesIn('docs');
const NOTES = pagesIn('folderbot/notes', listing);
const PAGES = ['README.md', ...LESSONS, ...MANUAL];
const HANDLER = 'commands/command-base.ts';

const read = (page) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');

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

/** A copy of the bot with these files. A block for command-base.ts is a row for its table of guards. */
function copyFor(t, blocks, files) {
  let handler = readFileSync(join(STARTER, HANDLER), 'utf8');
  for (const { text } of blocks.filter(({ path }) => path === HANDLER)) {
    const isThere = new RegExp(`^\\s*${text.match(/^\w+/m)[0]}\\b`, 'm').test(handler);
    if (!isThere) handler = handler.replace('export const guards = {', (start) => `${start}\n${text}`);
  }
  // This one too is read only at the start.
  const reworded = blocks.filter(({ path }) => path === 'src/messages.ts').map(({ path, text }) => [path, text]);
  return projectCopy(t, { ...files, ...Object.fromEntries(reworded), [HANDLER]: handler });
}

/** Most pages need no bot of their own, which is far quicker. Those that edit the starter or add a test do. */
function replayAnywhere(t, blocks, files) {
  const isPlain = ({ path }) => !path || (path !== HANDLER && /^(commands\/|src\/(events|jobs)\/|config)/.test(path));
  if (blocks.every(isPlain)) return replay(blocks, nearbyFolder(t, files));

  const folder = copyFor(t, blocks, { ...files, 'replay.ts': readFileSync(join(__dirname, 'support/replay.ts')) });
  const node = (words, input = '') =>
    spawnSync(process.execPath, words, { cwd: folder, input, encoding: 'utf8', env: cleanEnvironment() });
  const steps = blocks.map((block) => (block.path === HANDLER ? {} : block));
  const replayed = node(['-r', './folderbot/preload.cjs', 'replay.ts'], JSON.stringify(steps));
  assert.equal(replayed.status, 0, replayed.stderr);

  const tests = new Set(blocks.map(({ path }) => path).filter((path) => path?.startsWith('tests/')));
  if (tests.size > 0) {
    const { status, stdout } = node(['.', 'test-mine']);
    assert.deepEqual([status, Number(stdout.match(/pass (\d+)/)?.[1]) >= tests.size], [0, true], stdout);
  }
  return JSON.parse(replayed.stdout);
}

test('every example type-checks', asShipped(PAGES), (t) => {
  const blocks = PAGES.flatMap(blocksOf);
  const examples = blocks.filter(({ path }) => path?.endsWith('.ts') && path !== HANDLER);
  // Each page's files keep their places among each other, and a later version of one stands beside the earlier.
  const files = examples.flatMap(({ page, path, text }, index) => {
    const place = `commands/${page}/${path.replace('.test.', '.')}`;
    return [place, place.replace(/\.ts$/, `-${index}.ts`)].map((name) => [name, text]);
  });
  assert.equal(typeErrors(copyFor(t, blocks, Object.fromEntries(files))), '');
});

// The lessons are one sitting, and each other page starts from a fresh clone.
for (const pages of [LESSONS, ...['README.md', ...MANUAL].map((page) => [page])]) {
  const { skip } = asShipped(pages);
  const blocks = skip ? [] : pages.flatMap(blocksOf);
  const examples = pathsOf(examplesIn(blocks));
  if (!skip && blocks.length === 0) continue;

  test(
    `${pages[1] ? 'the lessons' : pages[0]}: transcripts replay, and example tests pass`,
    asShipped([...pages, ...examples]),
    async (t) => {
      const shown = await replayAnywhere(t, blocks, readExamples(examples));
      // A message's ID holds the time.
      const withoutIds = (text) => text.replace(/\d{17,}/g, 'ID');
      assert.deepEqual(
        shown.map(withoutIds),
        blocks.map(({ transcript = '' }) => withoutIds(transcript)),
      );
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

function linksOf(page) {
  const prose = read(page).replace(/^```[\s\S]*?^```|`[^`\n]*`/gm, '');
  return [...prose.matchAll(/\]\((?!https:)([^)#]*?)\/?(?:#([^)]*))?\)/g)].map(([text, file, anchor]) => ({
    text,
    anchor,
    target: file ? posix.join(posix.dirname(page), file) : page,
  }));
}

for (const page of [...PAGES, ...NOTES, 'CONTRIBUTING.md']) {
  const links = existsSync(join(ROOT, page)) ? linksOf(page) : [];
  const needed = [page, ...links.map(({ target }) => target)].flatMap(shippedAt);
  test(`${page}: every link, and every file of the machinery that it names, exists`, asShipped(needed), () => {
    const broken = links.filter(
      ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    );
    const names = [...read(page).matchAll(/`(folderbot\/[\w/.-]*)`/g)].filter(
      ([, path]) => !existsSync(join(ROOT, path)),
    );
    assert.deepEqual([...broken.map(({ text }) => text), ...names.map(([text]) => text)], []);
  });
}

test('the README lists every page of the manual', asShipped(['README.md']), () => {
  assert.deepEqual(
    MANUAL.filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});
