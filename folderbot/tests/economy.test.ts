// The examples in commands/economy/, when people try to get coins that are not theirs.
import { assert, burst, converse } from './support/bots';
import { exampleTest } from './support/examples';

/** Gives these people coins, and the way to count them. */
async function deal(bot, coins) {
  const [{ world }, { store }] = [bot.discord, bot.client];
  const place = (name) => [world.servers[0].id, `coins:${world.user(name).id}`];
  for (const [name, amount] of Object.entries(coins)) await store.set(...place(name), amount);
  return () => Promise.all(Object.keys(coins).map((name) => store.get(...place(name))));
}

exampleTest('pay moves only coins that are there, to another person', ['pay'], async (bot) => {
  const balances = await deal(bot, { alice: 100, bob: 0 });
  await converse(
    bot,
    ['!pay alice 10', /yourself/],
    ['!pay Folderbot 10', /Bots/],
    ['!pay bob 101', 'You have only 100 coins.'],
    ...['-5', '0', '1.5', '1e400', 'all'].map((amount) => [`!pay bob ${amount}`, /amount/]),
    ['!pay alice 1', 'You have only 0 coins.', { as: 'mod' }],
    ['/pay member:bob amount:30', 'You paid bob 30 coins, and have 70 left.'],
    ['!pay alice 1', 'You paid alice 1 coin, and have 29 left.', { as: 'bob' }],
    ['!pay alice 28', /have 1 left/, { as: 'bob' }],
    ['!pay alice 2', 'You have only 1 coin.', { as: 'bob' }],
  );
  assert.deepEqual([await balances(), bot.notes], [[99, 1], []]);
});

exampleTest('payments at the same moment spend no coin twice, and may cross', ['pay'], async (bot) => {
  const balances = await deal(bot, { alice: 100, bob: 100, mod: 0 });
  bot.type('!pay alice 100', { as: 'bob' });
  await bot.say('!pay bob 100');
  assert.deepEqual(await balances(), [100, 100, 0]);
  const answers = await burst(bot, ['!pay bob 100', '!pay mod 100']);
  const [alice, bob, mod] = await balances();
  assert.deepEqual([answers.filter((text) => /You paid/.test(text)).length, alice, bob + mod], [1, 0, 200]);
});

exampleTest(
  'someone who has left keeps a name and coins, until an admin takes them',
  ['money', 'leaderboard'],
  async (bot) => {
    const { id } = bot.discord.world.user('bob');
    await converse(
      bot,
      ['!money add bob 50', /bob now has 50/, { as: 'admin' }],
      ['!money add Folderbot 5', /Bots/, { as: 'admin' }],
    );
    await bot.leave('bob');
    await bot.restart();
    await converse(
      bot,
      ['!leaderboard', /1\. bob: 50/],
      [`!money remove ${id} 50`, /bob now has 0/, { as: 'admin' }],
      ['!leaderboard', /Nobody/],
    );
    assert.deepEqual(bot.notes, []);
  },
);
