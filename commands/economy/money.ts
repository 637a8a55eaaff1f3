import { defineCommand, plain, range } from '#command-base';

// `update` reads and writes in one step, so two changes at the same moment both count.
const change = (name: string, sign: number, description: string) =>
  defineCommand({
    commands: name,
    description,
    slash: true,
    guildOnly: true,
    permissions: 'ManageGuild',
    args: { member: 'member', amount: range('integer', 1, 1_000_000) },
    callback: async (message, { member, amount }, _text, bot) => {
      const coins = await bot.store.update<number>(message.guild.id, `coins:${member.id}`, (old = 0) =>
        Math.max(0, old + sign * amount),
      );
      return `${plain(member.user.username)} now has ${coins} coins.`;
    },
  });

const check = defineCommand({
  commands: 'check',
  description: 'Shows how many coins someone has',
  slash: true,
  guildOnly: true,
  args: { member: { type: 'member', optional: true } },
  callback: async (message, { member = message.member }, _text, bot) => {
    const coins = await bot.store.get<number>(message.guild.id, `coins:${member.id}`);
    return `${plain(member.user.username)} has ${coins ?? 0} coins.`;
  },
});

export default defineCommand({
  commands: 'money',
  description: "Keeps count of everyone's coins",
  subcommands: [change('add', 1, 'Gives someone coins'), change('remove', -1, 'Takes coins away, down to 0'), check],
});
