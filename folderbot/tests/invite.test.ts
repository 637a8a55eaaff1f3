import { test } from 'node:test';
import { PermissionsBitField } from 'discord.js';
import { testBot } from '#testing';
import { inviteLink } from '../handler/bot/invite';
import { assert } from './support/bots';
import { commandFile, tempFolder, write } from './support/folders';

const listener = (event, more = '') => ({
  [`src/events/${event}.js`]: `module.exports = { event: '${event}', callback() {}, ${more} }`,
});
const job = (more) => ({ 'src/jobs/unban.js': `module.exports = { callback() {}, ${more} }` });
const asked = ({ client }) =>
  new PermissionsBitField(BigInt(new URL(inviteLink(client)).searchParams.get('permissions')));

test('the invite link asks for what commands, listeners and jobs need, and for no more', async (t) => {
  const basic = asked(await testBot({ root: tempFolder(t) }));
  assert.ok(basic.has(['ViewChannel', 'SendMessages']));
  for (const [files, expected] of [
    [{ 'commands/a.js': commandFile('a', "botPermissions: 'KickMembers'") }, ['KickMembers']],
    [job("botPermissions: ['BAN_MEMBERS', 1n << 13n]"), ['BanMembers', 'ManageMessages']],
    [listener('guildCreate', "botPermissions: 'ManageRoles'"), ['ManageRoles']],
    [{ 'src/events/a.js': "module.exports = { name: 'guildBanAdd', execute() {} }" }, ['ViewAuditLog']],
    [listener('guildAuditLogEntryCreate'), ['ViewAuditLog']],
    [listener('inviteDelete', "botPermissions: 'KickMembers'"), ['KickMembers', 'ManageChannels']],
    [listener('autoModerationActionExecution'), ['ManageGuild']],
    [listener('autoModerationRuleCreate'), ['ManageGuild']],
    [listener('messageDelete'), []],
  ]) {
    const bot = await testBot({ root: tempFolder(t, files) });
    assert.deepEqual([basic.missing(asked(bot)), bot.logs], [expected, []]);
  }
});

test('it follows a reload', async (t) => {
  const root = tempFolder(t, { ...job("botPermissions: 'BanMembers'"), ...listener('guildCreate') });
  const bot = await testBot({ root });
  write(root, { ...job(''), ...listener('guildCreate', "botPermissions: 'KickMembers'") });
  assert.ok(bot.client.reload());
  assert.deepEqual([asked(bot).has('BanMembers'), asked(bot).has('KickMembers')], [false, true]);
});

test('a permission that there is not stops the bot', async (t) => {
  const files = { ...job("botPermissions: ['BAN_MEMBER']"), ...listener('guildCreate', 'botPermissions: null') };
  await assert.rejects(
    testBot({ root: tempFolder(t, files) }),
    /guildCreate\.js\n {2}Unknown permission node "null".*\n\n.*unban\.js\n.*"BAN_MEMBER"\. Did you mean "BanMembers"/,
  );
});
