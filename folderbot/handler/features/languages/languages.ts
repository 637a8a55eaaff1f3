import { BaseInteraction, Guild } from 'discord.js';
import { type LocaleContext, localeOf, matchLanguage } from '../../basics/locales';
import {
  currentLanguage,
  enableLanguageContext,
  type Language,
  setDefaultLanguage,
  withLanguage,
} from '../../basics/messages';
import { ServerSetting } from '../../basics/server-setting';
import { withTimeout } from '../../basics/timers';
import type { Bot } from '../../basics/types/bot';
import { ageOf, DEFER_AFTER } from '../interactions/age';

/**
 * How long an interaction waits for the store to return its server's language. Forms and autocomplete cannot be
 * deferred.
 */
const INTERACTION_TIMEOUT = 500;

/** The languages of one bot, and the choice among them for each message or interaction. */
export class Languages {
  private list = [currentLanguage()];
  private readonly serverLanguage: ServerSetting<string | undefined>;

  constructor(private readonly bot: Bot) {
    this.serverLanguage = new ServerSetting(bot, {
      key: 'language',
      parse: (stored) => matchLanguage(stored, bot.config.languages),
    });
  }

  replace(list: Language[]): void {
    this.list = list;
    setDefaultLanguage(list[0]);
    if (list.length > 1) enableLanguageContext();
  }

  forget(guildId: string): void {
    this.serverLanguage.forget(guildId);
  }

  /** The server's language, else the person's, else the first. It is a promise only while the store is being asked. */
  of(context: LocaleContext): Language | Promise<Language> {
    if (this.list.length === 1) return this.list[0];
    const guildId = context.guildId ?? (context instanceof Guild ? context : context.guild)?.id;
    const chosen = guildId ? this.serverLanguage.of(guildId) : undefined;
    return chosen instanceof Promise ? chosen.then((code) => this.pick(context, code)) : this.pick(context, chosen);
  }

  /** Runs the handler of a message or an interaction with its language as the current language. */
  runInLanguage<Result extends Promise<void> | undefined>(
    context: LocaleContext,
    task: () => Result,
  ): Result | Promise<void> {
    const language = this.of(context);
    if (!(language instanceof Promise)) return withLanguage(language, task);
    const pending =
      context instanceof BaseInteraction
        ? withTimeout(Math.max(0, Math.min(INTERACTION_TIMEOUT, DEFER_AFTER - ageOf(context))), language, () =>
            this.pick(context),
          )
        : language;
    return pending.then((found) => withLanguage(found, task));
  }

  private pick(context: LocaleContext, chosen?: string): Language {
    const wanted = chosen ?? matchLanguage(localeOf(context), this.bot.config.languages);
    return this.list.find(({ code }) => code === wanted) ?? this.list[0];
  }
}
