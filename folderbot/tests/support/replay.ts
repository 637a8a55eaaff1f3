// Runs at the root of a copy of the bot. It follows a page's blocks as a reader would, and prints what each one showed.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { testBot } from '#testing';

const PROMPT = /^\w+ (?:#[\w-]+|dm)> /;

// Stands in for the web API of the recipes, so that no test needs the network.
globalThis.fetch = async (url) =>
  Response.json(
    new URL(url).searchParams.get('name') === 'Lyon' ? { results: [{ name: 'Lyon', country: 'France' }] } : {},
  );

async function replay(blocks) {
  const { Session } = require('./folderbot/playground/simulation/session');
  const bot = await testBot();
  const screen = [];
  const session = new Session(bot, (text) => screen.push(text));
  const shown = [];
  for (const { path, text, transcript = '' } of blocks) {
    if (path) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      // A new listener may need a new intent, and settings are read only at the start.
      await (/^(config|src\/events)/.test(path) ? bot.restart() : bot.watch(() => bot.client.reload()));
    }
    for (const line of transcript.split('\n').filter((each) => PROMPT.test(each))) {
      screen.push(session.prompt + line.replace(PROMPT, ''));
      await session.enter(line.replace(PROMPT, ''));
    }
    shown.push([...screen.splice(0), ...bot.logs.splice(0)].join('\n'));
  }
  return shown;
}

replay(JSON.parse(readFileSync(0, 'utf8'))).then((shown) =>
  process.stdout.write(JSON.stringify(shown), () => process.exit()),
);
