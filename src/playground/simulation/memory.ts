import type { Backend } from '../../handler/features/store/store';

/** Keeps data for as long as the process lives, so that trying things out never touches the real data. */
export class MemoryBackend implements Backend {
  private readonly values = new Map<string, string>();

  async read(guildId: string, key: string): Promise<string | undefined> {
    return this.values.get(`${guildId} ${key}`);
  }

  async write(guildId: string, key: string, json: string | undefined): Promise<void> {
    if (json === undefined) this.values.delete(`${guildId} ${key}`);
    else this.values.set(`${guildId} ${key}`, json);
  }
}
