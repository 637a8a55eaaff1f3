import { time } from 'discord.js';
import { defineCommand } from '#command-base';

const DAY = 24 * 60 * 60 * 1000;

// A `cooldown` is forgotten when the bot restarts. A wait that must outlast that goes in the store.
export default defineCommand({
  commands: 'daily',
  description: 'Collects 100 coins, once a day',
  slash: true,
  guildOnly: true,
  maxArgs: 0,
  callback: async ({ guild, author }, _args, _text, { store }) => {
    const keys = [`daily:${author.id}`, `coins:${author.id}`];
    let isDue = false;
    // One update saves the wait and the coins together, so a crash cannot leave one without the other.
    const [nextTurn, total] = await store.update(guild.id, keys, ([next = 0, coins = 0]) => {
      isDue = Date.now() >= next;
      return isDue ? [Date.now() + DAY, coins + 100] : [next, coins];
    });
    if (!isDue) return `You have had today's coins. Come back ${time(new Date(nextTurn), 'R')}.`;
    return `Here are 100 coins. You now have ${total}.`;
  },
});
