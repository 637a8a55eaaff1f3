import { BaseInteraction, Guild } from 'discord.js';
import { within } from '../../basics/deadline';
import { languageFor, localeOf, type Occasion } from '../../basics/locales';
import {
  currentLanguage,
  inLanguage,
  keepLanguagesApart,
  type Language,
  setUsualLanguage,
} from '../../basics/messages';
import { ServerSetting } from '../../basics/server-setting';
import type { Bot } from '../../basics/types/bot';
import { ANSWER_BY, ageOf } from '../interactions/age';

/** How long an interaction waits to hear its server's language. A form and suggestions cannot be deferred. */
const PATIENCE = 500;

/** The languages of one bot, and which of them each use gets. */
export class Languages {
  private list = [currentLanguage()];
  private readonly ofServer: ServerSetting<string | undefined>;

  constructor(private readonly bot: Bot) {
    this.ofServer = new ServerSetting(bot, {
      key: 'language',
      parse: (stored) => languageFor(stored, bot.config.languages),
    });
  }

  replace(list: Language[]): void {
    this.list = list;
    setUsualLanguage(list[0]);
    if (list.length > 1) keepLanguagesApart();
  }

  forget(guildId: string): void {
    this.ofServer.forget(guildId);
  }

  /** The server's language, else the person's, else the first. It is a promise only while the store is being asked. */
  of(occasion: Occasion): Language | Promise<Language> {
    if (this.list.length === 1) return this.list[0];
    const guildId = occasion.guildId ?? (occasion instanceof Guild ? occasion : occasion.guild)?.id;
    const chosen = guildId ? this.ofServer.of(guildId) : undefined;
    return chosen instanceof Promise ? chosen.then((code) => this.pick(occasion, code)) : this.pick(occasion, chosen);
  }

  /** Does the work that a message or an interaction asks for, in its language. */
  serve<Work extends Promise<void> | undefined>(occasion: Occasion, work: () => Work): Work | Promise<void> {
    const language = this.of(occasion);
    if (!(language instanceof Promise)) return inLanguage(language, work);
    const inTime =
      occasion instanceof BaseInteraction
        ? within(Math.max(0, Math.min(PATIENCE, ANSWER_BY - ageOf(occasion))), language, () => this.pick(occasion))
        : language;
    return inTime.then((found) => inLanguage(found, work));
  }

  private pick(occasion: Occasion, chosen?: string): Language {
    const wanted = chosen ?? languageFor(localeOf(occasion), this.bot.config.languages);
    return this.list.find(({ code }) => code === wanted) ?? this.list[0];
  }
}
