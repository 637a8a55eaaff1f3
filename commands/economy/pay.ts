import { defineCommand, plain, range } from '#command-base';

const inCoins = (count: number) => `${count} ${count === 1 ? 'coin' : 'coins'}`;

// An update of several keys saves all of them or none, so coins are never made or lost on the way.
export default defineCommand({
  commands: 'pay',
  description: 'Gives some of your coins to someone',
  slash: true,
  guildOnly: true,
  args: {
    member: { type: 'member', description: 'Who gets them' },
    amount: { type: range('integer', 1, Infinity), description: 'How many' }, // Paying -5 would be taking
  },
  callback: async ({ guild, author }, { member, amount }, _text, { store }) => {
    if (member.id === author.id) return 'You cannot pay yourself.';
    if (member.user.bot) return 'Bots have no use for coins.';

    const keys = [`coins:${author.id}`, `coins:${member.id}`];
    let hasEnough = false;
    const [left] = await store.update(guild.id, keys, ([mine = 0, theirs = 0]) => {
      hasEnough = mine >= amount; // Checked in here, where no other payment can spend the same coins
      return hasEnough ? [mine - amount, theirs + amount] : [mine, theirs];
    });
    if (!hasEnough) return `You have only ${inCoins(left)}.`;
    return `You paid ${plain(member.user.username)} ${inCoins(amount)}, and have ${left} left.`;
  },
});
