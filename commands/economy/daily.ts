import { defineCommand } from '#command-base';

// A cooldown starts again when the bot does. docs/data.md shows how to keep one in the store.
export default defineCommand({
  commands: 'daily',
  description: 'Collects 100 coins, once a day',
  slash: true,
  guildOnly: true,
  maxArgs: 0,
  cooldown: 24 * 60 * 60,
  callback: async (message, _args, _text, bot) => {
    const coins = await bot.store.update<number>(
      message.guild.id,
      `coins:${message.author.id}`,
      (old = 0) => old + 100,
    );
    return `Here are 100 coins. You now have ${coins}.`;
  },
});
