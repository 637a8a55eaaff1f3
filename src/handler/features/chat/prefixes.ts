import { reasonOf } from '../../basics/log';
import { isText } from '../../basics/text';
import type { Bot, PrefixSet } from '../../basics/types/bot';

const RETRY_AFTER = 10_000;

/** Each server's prefixes. The store is asked once, so that no message waits for a disk or a database. */
export class Prefixes {
  private readonly byServer = new Map<string, PrefixSet | Promise<PrefixSet>>();
  private configured?: PrefixSet;

  constructor(private readonly bot: Bot) {}

  of(guildId?: string | null): PrefixSet | Promise<PrefixSet> {
    if (guildId) return this.byServer.get(guildId) ?? this.load(guildId);
    this.configured ??= this.compile(this.bot.config.prefix);
    return this.configured;
  }

  forget(guildId: string): void {
    this.byServer.delete(guildId);
  }

  private load(guildId: string): Promise<PrefixSet> {
    const loading: Promise<PrefixSet> = this.read(guildId).then((prefixes) => {
      // Unless the prefix was changed while this one was being read.
      if (this.byServer.get(guildId) === loading) this.byServer.set(guildId, prefixes);
      return prefixes;
    });
    this.byServer.set(guildId, loading);
    return loading;
  }

  private async read(guildId: string): Promise<PrefixSet> {
    try {
      const stored = [await this.bot.store.get(guildId, 'prefix')].flat();
      const own = stored.filter(isText);
      if (own.length > 0) return this.compile(own);
    } catch (error) {
      this.bot.log(`Using the prefix from config.json in server ${guildId} for now. ${reasonOf(error)}`);
      setTimeout(() => this.forget(guildId), RETRY_AFTER).unref();
    }
    return this.of();
  }

  private compile(prefixes: string[]): PrefixSet {
    const { config, user } = this.bot;
    const list = prefixes.map((prefix) => prefix.trimStart());
    const mentions = config.mentionPrefix ? [`<@${user.id}>`, `<@!${user.id}>`] : [];
    const longestFirst = [...list, ...mentions].sort((a, b) => b.length - a.length);
    // Escaping keeps a prefix plain text, whoever chose it.
    const escaped = longestFirst.map((prefix) => prefix.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
    const pattern = new RegExp(`^(?:${escaped.join('|')})`, 'iu');
    return { list, match: (text) => pattern.exec(text)?.[0] };
  }
}
