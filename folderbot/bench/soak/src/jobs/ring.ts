import type { Client, TextChannel } from 'discord.js';

// The soak's bot has this folder as its own, and loads its one job from here.
export default {
  retry: true,
  callback: (bot: Client, { channel, id }: { channel: string; id: string }) =>
    (bot.channels.cache.get(channel) as TextChannel).send(`ring ${id}`),
};
