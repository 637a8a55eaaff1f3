import { within } from '../../basics/deadline';
import { reasonOf } from '../../basics/log';
import { INVISIBLE, isText, visible } from '../../basics/text';
import type { Bot, PrefixSet } from '../../basics/types/bot';
import { noteFinished } from './attempts';

/** How long a server's first messages wait for its prefix. After that, only the store's own users wait for the store. */
const PATIENCE = 1000;
const RETRY_AFTER = 10_000;

interface Entry {
  /** The configured ones, until the store has said otherwise. */
  prefixes: PrefixSet;
  loading?: Promise<PrefixSet>;
}

/** Each server's prefixes. The store is asked once, so that no message waits for a disk or a database. */
export class Prefixes {
  private readonly byServer = new Map<string, Entry>();
  private configured?: PrefixSet;

  constructor(private readonly bot: Bot) {}

  of(guildId?: string | null): PrefixSet | Promise<PrefixSet> {
    if (!guildId) {
      this.configured ??= this.compile(this.bot.config.prefix);
      return this.configured;
    }
    const entry = this.byServer.get(guildId) ?? this.load(guildId);
    return entry.loading ?? entry.prefixes;
  }

  forget(guildId: string): void {
    const { prefixes } = this.byServer.get(guildId) ?? {};
    if (prefixes) noteFinished(this.bot.guilds.cache.get(guildId), prefixes);
    this.byServer.delete(guildId);
  }

  private load(guildId: string): Entry {
    const entry: Entry = { prefixes: this.inServer(guildId, this.of() as PrefixSet) };
    this.byServer.set(guildId, entry);
    entry.loading = within(PATIENCE, this.read(guildId, entry), () => {}).then(() => {
      entry.loading = undefined;
      return this.of(guildId);
    });
    return entry;
  }

  private async read(guildId: string, entry: Entry, isRetry = false): Promise<void> {
    try {
      const own = [await this.bot.store.get(guildId, 'prefix')].flat().filter(isText);
      if (own.length === 0) return;
      // The configured ones have been standing in, unless messages are still waiting for this.
      if (!entry.loading) noteFinished(this.bot.guilds.cache.get(guildId), entry.prefixes);
      entry.prefixes = this.inServer(guildId, this.compile(own));
    } catch (error) {
      if (!isRetry) this.bot.log(`Using the prefix from config.json in server ${guildId} for now. ${reasonOf(error)}`);
      const isWanted = () => this.byServer.get(guildId) === entry && !this.bot.stopping;
      setTimeout(() => isWanted() && this.read(guildId, entry, true), RETRY_AFTER).unref();
    }
  }

  private compile(prefixes: string[]): PrefixSet {
    const { config, user } = this.bot;
    const list = prefixes.map((prefix) => prefix.trimStart());
    const mentions = config.mentionPrefix ? [`<@${user.id}>`, `<@!${user.id}>`] : [];
    const seen = [...list, ...mentions].map((prefix) => [...(visible(prefix) || prefix)]);
    const longestFirst = seen.sort((a, b) => b.length - a.length).map((all) => all.map(anyWidth).join(`${INVISIBLE}*`));
    const pattern = new RegExp(`^${INVISIBLE}{0,9}(?:${longestFirst.join('|')})(?:\\s*${INVISIBLE})*`, 'iu');
    return { list, match: (text) => pattern.exec(text)?.[0] };
  }

  /** Discord offers the bot's own role beside the bot, under the same name, and people pick either. */
  private inServer(guildId: string, { list, match }: PrefixSet): PrefixSet {
    const { bot } = this;
    const ownRole = (text: string) => {
      const [mention, id] = ROLE.exec(text) ?? [];
      return id && bot.guilds.cache.get(guildId)?.roles.cache.get(id)?.tags?.botId === bot.user.id
        ? mention
        : undefined;
    };
    return { list, match: bot.config.mentionPrefix ? (text) => match(text) ?? ownRole(text) : match };
  }
}

const ROLE = new RegExp(`^${INVISIBLE}*<@&(\\d+)>(?:\\s*${INVISIBLE})*`);

/** One character, narrow or full-width. Written as its number, it stays plain text whoever chose it. */
function anyWidth(character: string): string {
  const code = character.replace(/[！-～]/, (wide) => wide.normalize('NFKC')).codePointAt(0) ?? 0;
  const codes = code > 0x20 && code < 0x7f ? [code, code + 0xfee0] : [code];
  return `[${codes.map((each) => `\\u{${each.toString(16)}}`).join('')}]`;
}
