import { time } from 'discord.js';
import { type Bot, type CommandMessage, defineCommand, menu, plain, rows } from '#command-base';

// bot.waiting lists what bot.later has saved: here, by remind.ts.
export default defineCommand({
  commands: 'reminders',
  description: 'Lists your reminders, and lets you cancel them',
  slash: true,
  maxArgs: 0,
  callback: async (message, _args, _text, bot) => ({ ...(await list(message, bot)), ephemeral: true }),
  subcommands: [
    defineCommand({
      commands: 'cancel',
      clickable: 'only',
      args: { key: 'string' },
      callback: async (message, { key }, _text, bot) => {
        // Anyone who sees the menu can use it, so look only among the reminders of whoever did.
        const reminder = (await remindersOf(message, bot)).find((reminder) => reminder.key === key);
        if (!reminder) return { content: 'That reminder is over, or it is not yours.', ephemeral: true };
        await reminder.cancel();
        const { content, components } = await list(message, bot);
        return { content: `Cancelled. ${content}`, components, update: true };
      },
    }),
  ],
});

async function remindersOf({ author, guild }: CommandMessage, bot: Bot) {
  type Reminder = { id?: string; userId: string; channelId: string; text: string };
  const all = await bot.waiting<Reminder>(guild?.id ?? 'global', 'reminder');
  const own = all.filter(({ data }) => data.userId === author.id);
  return own.map((run) => ({ ...run, key: run.data.id ?? String(run.time.getTime()) }));
}

async function list(message: CommandMessage, bot: Bot) {
  const reminders = (await remindersOf(message, bot)).slice(0, 25); // All that a menu holds
  if (reminders.length === 0) return { content: 'You have no reminders here.' };

  // What was typed in another channel may not be for the people in this one.
  const isPrivate = message.slash || message.clicked?.flags.has('Ephemeral');
  const items = reminders.map(({ data, key, time: due }, index) => {
    const text = isPrivate || data.channelId === message.channel.id ? data.text : 'From another channel';
    const name = `${index + 1}. ${text.replace(/\s+/g, ' ').replace(/^(.{24}).+/u, '$1…')}`;
    return { name, value: key, line: `${plain(name)} (${time(due, 'R')})` };
  });
  return {
    content: ['Your reminders:', ...items.map(({ line }) => line)].join('\n'),
    components: rows(menu('Cancel one', 'reminders cancel', items)),
  };
}
