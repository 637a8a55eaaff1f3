import { button, defineCommand, plain, range, rows } from '#command-base';

const PAGE_SIZE = 10;

// A button runs a command. These two run this one again, for another page.
export default defineCommand({
  commands: 'leaderboard',
  description: 'Shows who has the most coins',
  slash: true,
  clickable: true,
  guildOnly: true,
  args: { page: { type: range('integer', 1, Infinity), default: 1, description: 'Which page' } },
  callback: async (message, { page: wanted }, _text, bot) => {
    const everyone = await bot.store.list<number>(message.guild.id, 'coins:');
    const ranked = everyone.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value);
    if (ranked.length === 0) return { content: 'Nobody has any coins yet.', update: true };

    const pages = Math.ceil(ranked.length / PAGE_SIZE);
    const page = Math.min(wanted, pages); // The list may have shrunk since the button was made
    const start = (page - 1) * PAGE_SIZE;
    const lines = ranked.slice(start, start + PAGE_SIZE).map(async ({ key, value }, index) => {
      // A mention would show as "unknown user" for someone who has left, so this looks the name up.
      const id = key.replace('coins:', '');
      const user = await bot.users.fetch(id).catch(() => undefined);
      return `${start + index + 1}. ${plain(user?.username ?? id)}: ${value}`;
    });
    return {
      content: [`**Coins**, page ${page} of ${pages}`, ...(await Promise.all(lines))].join('\n'),
      components: rows(
        button('Previous', 'leaderboard', { page: page - 1 }).setDisabled(page === 1),
        button('Next', 'leaderboard', { page: page + 1 }).setDisabled(page === pages),
      ),
      update: true, // After a click, this takes the place of the old page
    };
  },
});
