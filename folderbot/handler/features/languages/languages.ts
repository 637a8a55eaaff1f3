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

/** How long an interaction waits to hear its server's language. A form and suggestions cannot be deferred. */
const PATIENCE = 500;

/** The languages of one bot, and which of them each use gets. */
export class Languages {
  private list = [currentLanguage()];
  private readonly ofServer: ServerSetting<string | undefined>;

  constructor(private readonly bot: Bot) {
    this.ofServer = new ServerSetting(bot, {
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
    this.ofServer.forget(guildId);
  }

  /** The server's language, else the person's, else the first. It is a promise only while the store is being asked. */
  of(occasion: LocaleContext): Language | Promise<Language> {
    if (this.list.length === 1) return this.list[0];
    const guildId = occasion.guildId ?? (occasion instanceof Guild ? occasion : occasion.guild)?.id;
    const chosen = guildId ? this.ofServer.of(guildId) : undefined;
    return chosen instanceof Promise ? chosen.then((code) => this.pick(occasion, code)) : this.pick(occasion, chosen);
  }

  /** Does the work that a message or an interaction asks for, in its language. */
  serve<Work extends Promise<void> | undefined>(occasion: LocaleContext, work: () => Work): Work | Promise<void> {
    const language = this.of(occasion);
    if (!(language instanceof Promise)) return withLanguage(language, work);
    const inTime =
      occasion instanceof BaseInteraction
        ? withTimeout(Math.max(0, Math.min(PATIENCE, DEFER_AFTER - ageOf(occasion))), language, () =>
            this.pick(occasion),
          )
        : language;
    return inTime.then((found) => withLanguage(found, work));
  }

  private pick(occasion: LocaleContext, chosen?: string): Language {
    const wanted = chosen ?? matchLanguage(localeOf(occasion), this.bot.config.languages);
    return this.list.find(({ code }) => code === wanted) ?? this.list[0];
  }
}
