import { test } from 'node:test';
import { assert, botWith, converse, requestsOf } from './support/bots';

const lookupsIn = (requests) => requests.splice(0).filter((request) => request.includes('/members/')).length;

test('a member who came with the message needs no request, and one who has left is not taken from the cache', async () => {
  const bot = await botWith({ who: { args: { member: 'member' } } });
  const { id } = bot.discord.world.user('bob');
  const requests = requestsOf(bot);
  await converse(bot, [`!who <@${id}>`, { member: 'bob' }]);
  assert.equal(lookupsIn(requests), 0);

  await bot.leave('bob');
  assert.ok(bot.client.guilds.cache.some(({ members }) => members.cache.has(id)));
  assert.match(await bot.say(`!who <@${id}>`), /could not find/);
  assert.equal(lookupsIn(requests), 1);
});

test('after a prompt, the member is looked up afresh', async () => {
  const bot = await botWith({ who: { args: { why: { match: 'none', prompt: true }, member: 'member' } } });
  await bot.say('!who @bob');
  await bot.leave('bob');
  await bot.wait('10s');
  assert.match(await bot.say('spam'), /could not find/);
});
