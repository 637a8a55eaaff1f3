import { defineCommand, plain, range } from '#command-base';

const inCoins = (count: number) => `${count} ${count === 1 ? 'coin' : 'coins'}`;

// `update` reads and writes in one step, so two changes at the same moment both count.
const change = (name: string, sign: number, description: string) =>
  defineCommand({
    commands: name,
    description,
    slash: true,
    guildOnly: true,
    permissions: 'ManageGuild',
    // A 'user' need not be in the server, so this also reaches the coins of someone who has left.
    args: { user: 'user', amount: range('integer', 1, 1_000_000) },
    callback: async (message, { user, amount }, _text, bot) => {
      if (user.bot && sign > 0) return 'Bots have no use for coins.';
      const coins = await bot.store.update<number>(message.guild.id, `coins:${user.id}`, (old = 0) =>
        Math.max(0, old + sign * amount),
      );
      return `${plain(user.username)} now has ${inCoins(coins)}.`;
    },
  });

const check = defineCommand({
  commands: 'check',
  description: 'Shows how many coins someone has',
  slash: true,
  guildOnly: true,
  args: { user: { type: 'user', optional: true } },
  callback: async (message, { user = message.author }, _text, bot) => {
    const coins = await bot.store.get<number>(message.guild.id, `coins:${user.id}`);
    return `${plain(user.username)} has ${inCoins(coins ?? 0)}.`;
  },
});

export default defineCommand({
  commands: 'money',
  description: "Keeps count of everyone's coins",
  subcommands: [change('add', 1, 'Gives someone coins'), change('remove', -1, 'Takes coins away, down to 0'), check],
});
