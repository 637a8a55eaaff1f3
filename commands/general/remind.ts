import { time } from 'discord.js';
import { defineCommand, range } from '#command-base';

const SECOND = 1000;
const YEAR = 365 * 24 * 60 * 60 * SECOND;

// A setTimeout would be forgotten at the next restart. bot.later saves the request, and src/jobs/reminder.ts runs it.
export default defineCommand({
  commands: ['remind', 'remindme'],
  description: 'Reminds you of something later',
  slash: true,
  cooldown: { seconds: 60, uses: 5 },
  args: {
    when: { type: range('duration', SECOND, YEAR), description: 'How long from now, like 10m or 1h30m' },
    text: { type: range('string', 1, 500), match: 'rest', description: 'What to remind you of' },
  },
  callback: async (message, { when, text }, _text, bot) => {
    const due = new Date(Date.now() + when);
    const reminder = { userId: message.author.id, channelId: message.channel.id, text };
    await bot.later(message.guild?.id ?? 'global', 'reminder', due, reminder);
    return `I will remind you ${time(due, 'R')}.`;
  },
});
