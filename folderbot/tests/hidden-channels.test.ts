// Channels that the bot cannot see, which Discord sends it as ___hidden___.
import { test } from 'node:test';
import { PermissionFlagsBits } from 'discord.js';
import { union } from '#command-base';
import { assert, botWith, converse } from './support/bots';

const CANNOT_SEE = /^I cannot see that channel\.\n/;

/** A bot that has been shut out of #archive, where there is a message. */
async function shutOut(table) {
  const bot = await botWith(table);
  const { world } = bot.discord;
  const archive = world.channel('archive');
  const post = bot.type('old news', { in: 'archive' });
  const deny = String(PermissionFlagsBits.ViewChannel);
  archive.permission_overwrites.push({ id: world.bot.id, type: 1, allow: '0', deny });
  await bot.restart();
  assert.equal(bot.client.channels.cache.get(archive.id).name, '___hidden___');
  return { bot, id: archive.id, post };
}

test('an argument that names one says that the bot cannot see it', async () => {
  const { bot, id, post } = await shutOut({
    text: { slash: true, args: { where: 'textChannel' } },
    any: { args: { where: union('channel', 'integer') } },
    voice: { args: { where: 'voiceChannel' } },
    say: { args: { where: { type: 'textChannel', optional: true }, what: 'string' } },
    quote: { args: { of: 'message' } },
  });
  await converse(
    bot,
    [`!text <#${id}>`, CANNOT_SEE],
    [`!any ${id}`, CANNOT_SEE],
    [`!say <#${id}> hi`, CANNOT_SEE],
    [`!quote ${id}-${post.id}`, CANNOT_SEE],
    ['!text archive', /If it exists, I cannot see that channel/],
    ['!any archive', /If it exists, I cannot see that channel/],
    ['!text ___hidden___', /If it exists/],
    ['!voice archive', /not `archive`\.\n/],
    ['!say hi', { what: 'hi' }],
    ['!text bots', { where: 'bots' }],
    ['/text where:archive', CANNOT_SEE],
    ['!text archive', /I cannot see that channel/],
  );
});

test('requiredChannel knows one by its ID, and by its name only once an interaction has brought that', async () => {
  const { world } = (await botWith({})).discord;
  const only = (requiredChannel) => ({ slash: true, requiredChannel, callback: () => 'ran' });
  const { bot } = await shutOut({
    named: only('archive'),
    id: only(world.channel('archive').id),
    other: only(world.channel('bots').id),
  });
  const there = { in: 'archive' };
  const withhold = (event, { channel }) => event === 'INTERACTION_CREATE' && delete channel.name;
  bot.discord.prependListener('dispatch', withhold);
  await converse(
    bot,
    ['/named', 'I cannot see that channel.', there],
    ['/id', 'ran', there],
    ['/other', /only works in/, there],
  );
  bot.discord.off('dispatch', withhold);
  await converse(bot, ['/named', 'ran', there]);
});
