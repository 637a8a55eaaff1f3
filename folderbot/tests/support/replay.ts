// Follows a page's blocks as a reader would. It runs in the test's own process, or as a script in a copy of the bot.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Session } from '#folderbot/playground/simulation/session';
import { testBot } from '#testing';

export const PROMPT = /^\w+ (?:#[\w-]+|dm)> /;
const DAY = 24 * 60 * 60_000;

// Stands in for the web API of the recipes, so that no test needs the network.
globalThis.fetch = async (url) =>
  Response.json(
    new URL(url).searchParams.get('name') === 'Lyon' ? { results: [{ name: 'Lyon', country: 'France' }] } : {},
  );

/** Gives what each block showed. */
export async function replay(blocks, root) {
  const bot = await testBot({ root });
  // From noon, UTC, so that no daily job falls into a page's hour of waiting on one run and not on the next.
  await bot.wait(DAY - ((Date.now() + DAY / 2) % DAY));
  const screen = [];
  const session = new Session(bot, (text) => screen.push(text));
  const shown = [];
  for (const { path, text, transcript = '' } of blocks) {
    if (path) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
      // A new listener may need a new intent, and settings are read only at the start.
      await (/^(config|src\/events)/.test(path) ? bot.restart() : bot.watch(() => bot.client.reload()));
    }
    for (const line of transcript.split('\n').filter((each) => PROMPT.test(each))) {
      screen.push(session.prompt + line.replace(PROMPT, ''));
      await session.enter(line.replace(PROMPT, ''));
    }
    // Right code gets no note, so one that the page does not show fails it.
    shown.push([screen, bot.logs, bot.notes].flatMap((lines) => lines.splice(0)).join('\n'));
  }
  return shown;
}

if (require.main === module) {
  replay(JSON.parse(readFileSync(0, 'utf8')), __dirname).then((shown) =>
    process.stdout.write(JSON.stringify(shown), () => process.exit()),
  );
}
