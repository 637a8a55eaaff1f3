import { errorMessage } from './log';
import { withTimeout } from './timers';
import type { Bot } from './types/bot';

/** How long a server's first messages wait for a setting, before they go on with the default. */
const LOAD_TIMEOUT = 1000;
const RETRY_DELAY = 10_000;

interface Entry<Value> {
  /** The default, until the store has answered. */
  value: Value;
  loading?: Promise<Value>;
}

interface Setting<Value> {
  /** Its key in the store, which also names it in the log. */
  key: string;
  /** Converts the stored value, which may be of any type, or undefined. */
  parse(stored: unknown, guildId: string): Value;
  /** Called with a value that has been in use, just before it is replaced. */
  onReplace?(value: Value, guildId: string): void;
}

/** A read-through cache of one store key for each server, so that messages do not wait for a disk or a database. */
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
    if (entry) this.setting.onReplace?.(entry.value, guildId);
    this.byServer.delete(guildId);
  }

  private load(guildId: string): Entry<Value> {
    const entry: Entry<Value> = { value: this.setting.parse(undefined, guildId) };
    this.byServer.set(guildId, entry);
    entry.loading = withTimeout(LOAD_TIMEOUT, this.read(guildId, entry), () => {}).then(() => {
      entry.loading = undefined;
      return this.of(guildId);
    });
    return entry;
  }

  private async read(guildId: string, entry: Entry<Value>, isRetry = false): Promise<void> {
    const { key, parse, onReplace } = this.setting;
    try {
      const stored = await this.bot.store.get(guildId, key);
      if (stored === undefined) return;
      // The default has been in use, unless messages are still waiting for this read.
      if (!entry.loading) onReplace?.(entry.value, guildId);
      entry.value = parse(stored, guildId);
    } catch (error) {
      if (!isRetry)
        this.bot.log(`Using the ${key} from config.json in server ${guildId} for now. ${errorMessage(error)}`);
      const isCurrent = () => this.byServer.get(guildId) === entry && !this.bot.stopping;
      setTimeout(() => isCurrent() && this.read(guildId, entry, true), RETRY_DELAY).unref();
    }
  }
}
