import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Queue } from '../../basics/queue';
import { type Backend, FORMAT_VERSION } from './backend';

/** One file for each server: `{ "version": 1, "values": { … } }`. Nothing is cached, so a repair counts at once. */
export class FileBackend implements Backend {
  private readonly turns = new Queue();

  constructor(private readonly folder: string) {}

  read(guildId: string, key: string): Promise<string | undefined> {
    return this.turns.add(async () => JSON.stringify((await this.load(guildId))[key]), guildId);
  }

  list(scope: string, prefix: string): Promise<[string, string][]> {
    return this.turns.add(async () => {
      const entries = Object.entries(await this.load(scope)).filter(([key]) => key.startsWith(prefix));
      return entries.map(([key, value]): [string, string] => [key, JSON.stringify(value)]);
    }, scope);
  }

  write(guildId: string, key: string, json: string | undefined): Promise<void> {
    return this.turns.add(async () => {
      const values = await this.load(guildId);
      values[key] = json === undefined ? undefined : JSON.parse(json);
      await this.save(guildId, `${JSON.stringify({ version: FORMAT_VERSION, values })}\n`);
    }, guildId);
  }

  /** The result has no prototype, so that `__proto__` and `constructor` are keys like any other. */
  private async load(guildId: string): Promise<Record<string, unknown>> {
    const bytes = await readFile(join(this.folder, `${guildId}.json`)).catch((error) => {
      if (error.code !== 'ENOENT') throw error;
    });
    if (!bytes) return Object.create(null);

    const name = `${basename(this.folder)}/${guildId}.json`;
    const { version, values } = parse(bytes);
    if (Number(version) > FORMAT_VERSION) {
      throw new Error(`${name} is from a newer version of this bot. Update the bot.`);
    }
    if (version === FORMAT_VERSION && values && Object.getPrototypeOf(values) === Object.prototype) {
      return Object.setPrototypeOf(values, null);
    }
    throw new Error(`${name} is damaged, so it is left as it is. Repair it, or move it away to start afresh.`);
  }

  /** The new file takes the old one's place only once it is whole and on the disk. */
  private async save(guildId: string, text: string): Promise<void> {
    const path = join(this.folder, `${guildId}.json`);
    const draft = `${path}.${process.pid}.tmp`;
    await mkdir(this.folder, { recursive: true });
    try {
      await flush(draft, text);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
    // The rename is itself a change to the folder. Windows has no way to flush that.
    if (process.platform !== 'win32') await flush(this.folder);
  }
}

function parse(bytes: Buffer): { version?: unknown; values?: unknown } {
  try {
    return Object(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes)));
  } catch {
    return {};
  }
}

async function flush(path: string, text?: string): Promise<void> {
  const file = await open(path, text === undefined ? 'r' : 'w');
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}
