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
  lock: 'user', // So that two at once cannot both get past the check
  callback: async ({ guild, author }, _args, _text, { store }) => {
    const next = (await store.get<number>(guild.id, `daily:${author.id}`)) ?? 0;
    if (Date.now() < next) return `You have had today's coins. Come back ${time(new Date(next), 'R')}.`;

    await store.set(guild.id, `daily:${author.id}`, Date.now() + DAY);
    try {
      const coins = await store.update<number>(guild.id, `coins:${author.id}`, (old = 0) => old + 100);
      return `Here are 100 coins. You now have ${coins}.`;
    } catch (error) {
      await store.delete(guild.id, `daily:${author.id}`); // No coins were paid, so they may try again
      throw error;
    }
  },
});
