import { defineCommand, plain, range } from '#command-base';

// The bot reads a server's prefix from its `prefix` key in the store. A mention works whatever that is.
export default defineCommand({
  commands: 'prefix',
  description: "Shows or sets this server's prefix",
  slash: true,
  guildOnly: true,
  permissions: 'ManageGuild',
  args: {
    prefix: { type: range('string', 1, 10), optional: true, description: 'The new prefix' },
    reset: { match: 'flag', description: 'Goes back to the usual prefix' },
  },
  callback: async (message, { prefix, reset }, _text, bot) => {
    if (reset) await bot.store.delete(message.guild.id, 'prefix');
    else if (prefix?.trim()) await bot.store.set(message.guild.id, 'prefix', prefix);

    const { list } = await bot.prefixes.of(message.guild.id);
    const wayBack = bot.config.mentionPrefix ? `${bot.user} prefix` : '/prefix';
    return `The prefix here is ${list.map(plain).join(' or ')} (if you forget it, use ${wayBack})`;
  },
});
