// Writes a contestant's bot into a folder of its own, as its author would have it.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { makeBot } from '../../bin/make-bot.js';
import type { Contestant } from './contestants';

export const BENCH = join(__dirname, '..');
export const ROOT = join(BENCH, '..', '..');

export interface Project {
  contestant: Contestant;
  commands: number;
  folder: string;
  /** Node's own flags, for the sampler. */
  flags: string[];
  /** Node's arguments that load the commands and log in to DISCORD_API_URL. */
  start: string[];
}

export const manifestIn = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export function writeProject(parent: string, contestant: Contestant, commands: number): Project {
  const folder = join(parent, `${contestant.id}-${commands}`);
  const launch = (OURS[contestant.id] ?? writeOther)(folder, contestant);
  if (OURS[contestant.id]) answerAtStart(join(folder, 'src', 'index.ts'));
  compile(folder, 'sampler.js', contestant, `import { serve } from './sampler'; serve(load, ${commands});`);
  for (let index = 0; index < commands; index++) {
    const name = { [commands / 2]: 'add', [commands / 2 + 1]: 'warn' }[index] ?? `other${index}`;
    const file = `${name}.${contestant.typescript ? 'ts' : 'js'}`;
    write(
      join(folder, 'commands', `group${index % 10}`, file),
      name === 'warn' ? contestant.warn : contestant.command(name),
    );
  }
  return { contestant, commands, folder, ...launch };
}

/** What `node .` loads before any TypeScript. */
const PRELOAD = ['-r', './folderbot/preload.cjs'];

/** Without the examples, the settings or the data. */
function copyFolderbot(folder: string): Pick<Project, 'flags' | 'start'> {
  const starter = ['index.js', 'src/index.ts', 'src/load-commands.ts', 'src/messages.ts', 'commands/command-base.ts'];
  const filter = (path: string) => ![BENCH, join(BENCH, '..', 'tests')].includes(path);
  for (const path of ['package.json', 'tsconfig.json', 'folderbot', ...starter]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, filter });
  }
  link(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return { flags: PRELOAD, start: ['.'] };
}

/** A bare bot less its two commands, with its tarball unpacked where npm would put it. */
function makeFolderbot(folder: string): Pick<Project, 'flags' | 'start'> {
  makeBot(folder, true);
  rmSync(join(folder, 'commands', 'general'), { recursive: true });
  const modules = join(folder, 'node_modules');
  const { dependencies } = manifestIn(folder);
  for (const name of ['discord.js', 'dotenv', 'tsx']) link(join(ROOT, 'node_modules', name), join(modules, name));
  execFileSync('tar', ['-xzf', dependencies.folderbot.replace('file:', '')], { cwd: folder });
  renameSync(join(folder, 'package'), join(modules, 'folderbot'));
  return { flags: [], start: ['.'] };
}

/** At a start, `record` gives the sum, which the callback returns as its answer. */
function answerAtStart(bootstrap: string): void {
  appendFileSync(bootstrap, 'Object.assign(globalThis, { record: (_name, a, b) => a + b });');
}

const OURS: Record<string, typeof writeOther | undefined> = {
  folderbot: copyFolderbot,
  'folderbot-made': makeFolderbot,
};

function writeOther(folder: string, contestant: Contestant): Pick<Project, 'flags' | 'start'> {
  const { peer, typescript } = contestant;
  const installed = (name: string) => join(BENCH, 'node_modules', name);
  const here = (name: string) => join(folder, 'node_modules', name);
  write(join(folder, 'package.json'), '{ "private": true }');
  // Akairo is copied, because through a link it would find the discord.js 14 beside the original.
  const isAkairo = peer === 'discord-akairo';
  if (isAkairo) cpSync(installed(peer), here(peer), { recursive: true });
  else if (peer) link(installed(peer), here(peer));
  link(installed(isAkairo ? 'discord.js-12' : 'discord.js'), here('discord.js'));
  link(join(ROOT, 'node_modules', 'tsx'), here('tsx'));

  // discord.js's own login, since Sapphire's would load the commands a second time.
  const logIn = `
    load(process.cwd()).then(({ client }) => {
      client.prependListener('messageCreate', (message) => {
        globalThis.record = (_name, a, b) => message.reply(String(a + b));
      });
      client.rest.options.api = process.env.DISCORD_API_URL;
      require('discord.js').Client.prototype.login.call(client);
    });`;
  if (contestant.logsIn !== false) compile(folder, 'start.js', contestant, logIn);
  // A peer with TypeScript files loads tsx in the same way as Folderbot.
  const flags = typescript ? ['-r', 'discord.js', '-r', 'tsx/cjs'] : [];
  return { flags, start: [...flags, 'start.js'] };
}

/** To plain JavaScript, so that no peer pays for a TypeScript loader that it does not need. */
function compile(folder: string, file: string, { handler }: Contestant, code: string): void {
  buildSync({
    stdin: { contents: `import { load } from './handlers/${handler}'; ${code}`, resolveDir: __dirname },
    outfile: join(folder, file),
    bundle: true,
    packages: 'external',
    platform: 'node',
  });
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** On Windows, a junction needs no special rights. Elsewhere it is an ordinary link. */
function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}
