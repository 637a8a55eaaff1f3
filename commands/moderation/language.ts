import { type Bot, defineCommand } from '#command-base';

/** Each language goes by its own name, so that everyone can find theirs: "español (es)". */
const nameOf = (code: string) => `${new Intl.DisplayNames(code, { type: 'language' }).of(code)} (${code})`;

// The bot reads a server's language from its `language` key in the store. It must be one of config.json's `languages`.
export default defineCommand({
  commands: 'language',
  description: "Shows or sets this server's language",
  slash: true,
  guildOnly: true,
  permissions: 'ManageGuild',
  args: {
    code: {
      optional: true,
      description: 'The new language',
      autocomplete: (_typed, { client }) =>
        (client as Bot).config.languages.map((code) => ({ name: nameOf(code), value: code })),
    },
    reset: { match: 'flag', description: "Goes back to each person's own language" },
  },
  callback: async (message, { code, reset }, _text, bot) => {
    const { languages } = bot.config;
    const chosen = languages.find((each) => each.toLowerCase() === code?.toLowerCase());
    if (reset) await bot.store.delete(message.guild.id, 'language');
    else if (chosen) await bot.store.set(message.guild.id, 'language', chosen);
    else if (code) {
      const { invalid, expected } = await bot.messagesFor(message);
      return invalid('code', expected.anyOf(languages), code);
    }

    const current = await bot.languageOf(message);
    return languages.map((each) => `${each === current ? '✅' : '⬜'} ${nameOf(each)}`).join('\n');
  },
});
