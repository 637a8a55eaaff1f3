import { SnowflakeUtil, time } from 'discord.js';
import { defineCommand, range } from '#command-base';

const SECOND = 1000;
const YEAR = 365 * 24 * 60 * 60 * SECOND;
const MOST = 25;

// A setTimeout would be forgotten at the next restart. bot.later saves the request, and src/jobs/reminder.ts runs it.
export default defineCommand({
  commands: ['remind', 'remindme'],
  description: 'Reminds you of something later',
  slash: true,
  cooldown: { seconds: 60, uses: 5 },
  lock: 'user', // Or several at once would all count the same reminders, and pass the limit together
  args: {
    when: { type: range('duration', SECOND, YEAR), description: 'How long from now, like 10m or 1h30m' },
    text: { type: range('string', 1, 500), match: 'rest', description: 'What to remind you of' },
  },
  callback: async (message, { when, text }, _text, bot) => {
    const scope = message.guild?.id ?? 'global';
    const userId = message.author.id;
    const waiting = await bot.waiting<{ userId: string }>(scope, 'reminder');
    if (waiting.filter(({ data }) => data.userId === userId).length >= MOST) {
      return `You have ${MOST} reminders here already, which is as many as I keep.`;
    }

    const due = new Date(Date.now() + when);
    const id = String(SnowflakeUtil.generate({ timestamp: due })); // An ID like Discord's, which also tells that time
    await bot.later(scope, 'reminder', due, { id, userId, channelId: message.channel.id, text });
    return `I will remind you ${time(due, 'R')}.`;
  },
});
