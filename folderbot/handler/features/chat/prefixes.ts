import { ServerSetting } from '../../basics/server-setting';
import { INVISIBLE, isText, stripInvisible } from '../../basics/text';
import type { Bot, PrefixSet } from '../../basics/types/bot';
import { ignoreEditsOfPastCommands } from './edit-state';

/** Each server's prefixes: its own, or else those of config.json. */
export class Prefixes {
  private readonly setting: ServerSetting<PrefixSet>;
  private configured?: PrefixSet;

  constructor(private readonly bot: Bot) {
    this.setting = new ServerSetting(bot, {
      key: 'prefix',
      parse: (stored, guildId) => {
        const own = [stored].flat().filter(isText);
        return this.withRoleMention(guildId, own.length > 0 ? this.compile(own) : (this.of() as PrefixSet));
      },
      onReplace: (prefixes, guildId) => ignoreEditsOfPastCommands(bot.guilds.cache.get(guildId), prefixes),
    });
  }

  of(guildId?: string | null): PrefixSet | Promise<PrefixSet> {
    if (guildId) return this.setting.of(guildId);
    this.configured ??= this.compile(this.bot.config.prefix);
    return this.configured;
  }

  forget(guildId: string): void {
    this.setting.forget(guildId);
  }

  private compile(prefixes: string[]): PrefixSet {
    const { config, user } = this.bot;
    const list = prefixes.map((prefix) => prefix.trimStart());
    const mentions = config.mentionPrefix ? [`<@${user.id}>`, `<@!${user.id}>`] : [];
    const characters = [...list, ...mentions].map((prefix) => [...(stripInvisible(prefix) || prefix)]);
    const longestFirst = characters
      .sort((a, b) => b.length - a.length)
      .map((all) => all.map(characterClass).join(`${INVISIBLE}*`));
    const pattern = new RegExp(`^${INVISIBLE}{0,9}(?:${longestFirst.join('|')})(?:\\s*${INVISIBLE})*`, 'iu');
    return { list, match: (text) => pattern.exec(text)?.[0] };
  }

  /** Accepts a mention of the bot's managed role too. Discord suggests it beside the bot, under the same name. */
  private withRoleMention(guildId: string, { list, match }: PrefixSet): PrefixSet {
    const { bot } = this;
    const ownRole = (text: string) => {
      const [mention, id] = ROLE_MENTION.exec(text) ?? [];
      return id && bot.guilds.cache.get(guildId)?.roles.cache.get(id)?.tags?.botId === bot.user.id
        ? mention
        : undefined;
    };
    return { list, match: bot.config.mentionPrefix ? (text) => match(text) ?? ownRole(text) : match };
  }
}

const ROLE_MENTION = new RegExp(`^${INVISIBLE}*<@&(\\d+)>(?:\\s*${INVISIBLE})*`);

/** Matches one character or its full-width form. It uses code points, so a prefix cannot inject RegExp syntax. */
function characterClass(character: string): string {
  const code = character.replace(/[！-～]/, (wide) => wide.normalize('NFKC')).codePointAt(0) ?? 0;
  const codes = code > 0x20 && code < 0x7f ? [code, code + 0xfee0] : [code];
  return `[${codes.map((each) => `\\u{${each.toString(16)}}`).join('')}]`;
}
