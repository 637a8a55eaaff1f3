import { errorMessage } from './log';
import { withTimeout } from './timers';
import type { Bot } from './types/bot';

/** How long a server's first messages wait for a setting. After that, only the store's own users wait for the store. */
const PATIENCE = 1000;
const RETRY_AFTER = 10_000;

interface Entry<Value> {
  /** As if nothing were stored, until the store has said otherwise. */
  value: Value;
  loading?: Promise<Value>;
}

interface Setting<Value> {
  /** Its key in the store, and its word in the log. */
  key: string;
  /** Makes sense of what is stored, which may be anything, or nothing. */
  parse(stored: unknown, guildId: string): Value;
  /** Hears of a value that has been in use, and is about to be replaced. */
  retire?(value: Value, guildId: string): void;
}

/** One key of each server. The store is asked once, so that no message waits for a disk or a database. */
export class ServerSetting<Value> {
  private readonly byServer = new Map<string, Entry<Value>>();

  constructor(
    private readonly bot: Bot,
    private readonly setting: Setting<Value>,
  ) {}

  of(guildId: string): Value | Promise<Value> {
    const entry = this.byServer.get(guildId) ?? this.load(guildId);
    return entry.loading ?? entry.value;
  }

  forget(guildId: string): void {
    const entry = this.byServer.get(guildId);
    if (entry) this.setting.retire?.(entry.value, guildId);
    this.byServer.delete(guildId);
  }

  private load(guildId: string): Entry<Value> {
    const entry: Entry<Value> = { value: this.setting.parse(undefined, guildId) };
    this.byServer.set(guildId, entry);
    entry.loading = withTimeout(PATIENCE, this.read(guildId, entry), () => {}).then(() => {
      entry.loading = undefined;
      return this.of(guildId);
    });
    return entry;
  }

  private async read(guildId: string, entry: Entry<Value>, isRetry = false): Promise<void> {
    const { key, parse, retire } = this.setting;
    try {
      const stored = await this.bot.store.get(guildId, key);
      if (stored === undefined) return;
      // The configured one has been standing in, unless messages are still waiting for this.
      if (!entry.loading) retire?.(entry.value, guildId);
      entry.value = parse(stored, guildId);
    } catch (error) {
      if (!isRetry)
        this.bot.log(`Using the ${key} from config.json in server ${guildId} for now. ${errorMessage(error)}`);
      const isWanted = () => this.byServer.get(guildId) === entry && !this.bot.stopping;
      setTimeout(() => isWanted() && this.read(guildId, entry, true), RETRY_AFTER).unref();
    }
  }
}
