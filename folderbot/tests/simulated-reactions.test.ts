import { test } from 'node:test';
import { assert, cannot, connect, poll } from './support/simulated';

test('a reaction is one emoji', async (t) => {
  const { general, guild, refused, postOf } = await connect(t);
  const message = await general.send('a');
  const good = ['👍', '👍🏽', '❤️', '☺', '🇫🇷', '🇦', '1️⃣', '#️⃣', '👨‍👩‍👧'];
  for (const emoji of [...good, guild.emojis.cache.first()]) await message.react(emoji);
  assert.deepEqual(
    postOf(message).reactions.map(({ emoji }) => emoji.name),
    [...good, 'folder'],
  );
  for (const emoji of ['👍👍', 'a👍', '👍 ', '1', 'a/b', 'smile', '<:gone:123456789012345678>']) {
    await refused(() => message.react(emoji), 10014);
  }
  for (let i = 0; i < 10; i++) await message.react(String.fromCodePoint(0x1f600 + i));
  await refused(() => message.react('🍕'), 30010);
});

test('people react and take it back, and the bot hears and counts', async (t) => {
  const { general, people, alice, bob, postOf, heard, did } = await connect(t);
  const message = await general.send('a');
  const post = postOf(message);
  await message.react('👍');
  const [reaction, user] = await heard('messageReactionAdd', () => people.react(bob, post, '👍'));
  assert.deepEqual([reaction.count, reaction.me, user.username], [2, true, 'bob']);
  people.react(alice, post, '👍');
  people.react(alice, post, ':folder:');
  assert.deepEqual(
    (await reaction.users.fetch({ limit: 2 })).map(({ username }) => username),
    ['alice', 'bob'],
  );
  cannot(() => people.react(bob, post, '👍'), /already/);
  cannot(() => people.react(bob, post, 'yes'), /not one emoji/);
  cannot(() => people.unreact(bob, post, ':folder:'), /has not reacted with :folder:/);

  await heard('messageReactionRemove', () => people.unreact(bob, post, '👍'));
  await heard('messageReactionRemove', () => reaction.users.remove(alice.id));
  await heard('messageReactionRemove', () => reaction.users.remove());
  assert.deepEqual(
    (await message.fetch()).reactions.cache.map(({ emoji, count }) => [emoji.name, count]),
    [['folder', 1]],
  );
  await heard('messageReactionRemoveEmoji', () => message.reactions.cache.first().remove());
  people.react(bob, post, '🍕');
  await heard('messageReactionRemoveAll', () => message.reactions.removeAll());
  assert.deepEqual([post.reactions, did[0]], [[], "reacted with 👍 to Folderbot's message"]);
});

test('a new reaction needs AddReactions, and removing those of others ManageMessages', async (t) => {
  const { general, people, admin, bob, postOf, refused, revoke } = await connect(t);
  const message = await general.send('a');
  people.react(admin, postOf(message), '👍');
  revoke('AddReactions', 'ManageMessages');
  await refused(() => message.react('🍕'), 50013, /AddReactions/);
  cannot(() => people.react(bob, postOf(message), '🍕'), /may not add/);
  people.react(bob, postOf(message), '👍');
  const reaction = await message.react('👍');
  for (const act of [
    () => reaction.users.remove(bob.id),
    () => reaction.remove(),
    () => message.reactions.removeAll(),
  ]) {
    await refused(act, 50013, /ManageMessages/);
  }
  revoke('ReadMessageHistory');
  await refused(() => message.react('👍'), 50013, /ReadMessageHistory/);
});

test('pins', async (t) => {
  const { general, channel, heard, refused, revoke, postOf } = await connect(t);
  const [a, b] = [await general.send('a'), await general.send('b')];
  await heard('channelPinsUpdate', () => b.pin());
  await a.pin();
  const first = await general.messages.fetchPins({ limit: 1 });
  const rest = await general.messages.fetchPins({ before: first.items[0].pinnedAt });
  assert.deepEqual(
    [first.items[0].message.id, first.hasMore, rest.items[0].message.id, rest.hasMore],
    [a.id, true, b.id, false],
  );
  await heard('channelPinsUpdate', () => a.unpin());
  assert.deepEqual([a.pinned, b.pinned, postOf(b).pinned], [false, true, true]);
  assert.equal((await general.client.rest.get(`/channels/${general.id}/pins`)).length, 1);

  await (await channel('plain').send('a')).pin();
  assert.deepEqual((await channel('plain').messages.fetchPins()).items, []);
  revoke('PinMessages');
  await refused(() => a.pin(), 50013, /PinMessages/);
  await refused(() => b.unpin(), 50013, /PinMessages/);
});

test('polls', async (t) => {
  const { general, people, alice, bob, postOf, heard, refused, events, client } = await connect(t);
  const message = await general.send({ poll: poll() });
  const post = postOf(message);
  const [answer, voter] = await heard('messagePollVoteAdd', () => people.vote(bob, post, [1]));
  assert.deepEqual([answer.text, voter], ['Yes', bob.id]);
  people.vote(bob, post, [2]);
  assert.deepEqual(events.slice(-2), ['MESSAGE_POLL_VOTE_REMOVE', 'MESSAGE_POLL_VOTE_ADD']);
  people.vote(alice, post, [2]);
  cannot(() => people.vote(alice, post, [1, 2]), /one answer/);
  cannot(() => people.vote(alice, post, [3]), /no answer 3/);
  assert.deepEqual(
    (await message.poll.answers.get(2).voters.fetch()).map(({ username }) => username),
    ['alice', 'bob'],
  );
  await refused(() => message.edit('a'), 520003);

  const [, { poll: ended }] = await heard('messageUpdate', () => message.poll.end());
  assert.deepEqual([ended.resultsFinalized, ended.answers.map(({ voteCount }) => voteCount)], [true, [0, 2]]);
  cannot(() => people.vote(bob, post, []), /ended/);
  await refused(() => general.messages.endPoll(message.id), 520001);
  const plain = await general.send('a');
  await refused(() => general.messages.endPoll(plain.id), 520006);
  await refused(() => client.rest.get(`/channels/${general.id}/polls/${plain.id}/answers/1`), 50035);
});
