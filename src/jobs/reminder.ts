import { DiscordAPIError } from 'discord.js';
import { defineJob, plain } from '#command-base';

// It has neither `every` nor `at`, so it runs when bot.later asks for it: see commands/general/remind.ts.
export default defineJob<{ userId: string; channelId: string; text: string }>({
  callback: async (bot, { userId, channelId, text }) => {
    const reminder = { content: `Reminder for <@${userId}>: ${plain(text)}`, allowedMentions: { users: [userId] } };
    try {
      const channel = await bot.channels.fetch(channelId);
      if (channel?.isSendable()) return await channel.send(reminder);
    } catch (error) {
      // Much can change while a job waits. If Discord refuses, the channel is gone, or closed to the bot.
      if (!(error instanceof DiscordAPIError)) throw error;
    }
    return bot.users.send(userId, reminder);
  },
});
