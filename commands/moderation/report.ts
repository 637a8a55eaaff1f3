import { defineCommand, range } from '#command-base';
import { canPostIn, reportOn } from './_reports';

const setChannel = defineCommand({
  commands: 'channel',
  description: 'Chooses where reports go',
  slash: true,
  guildOnly: true,
  permissions: 'ManageGuild',
  args: { channel: { type: 'textChannel', description: 'A channel that only moderators can read' } },
  callback: async (message, { channel }, _text, bot) => {
    if (!canPostIn(channel)) return 'Choose a channel, not a thread, where I may send messages and embed links.';
    await bot.store.set(message.guild.id, 'reportChannel', channel.id);
    const isPublic = channel.permissionsFor(message.guild.roles.everyone).has('ViewChannel');
    const warning = isPublic ? `\nEveryone can read ${channel}, so they will see who reported what.` : '';
    return `Reports now go to ${channel}. To make one, right-click a message and choose Apps > Report message.${warning}`;
  },
});

// The first argument gets what was right-clicked, and a pop-up form asks for the second.
const reportMessage = defineCommand({
  commands: 'message',
  description: 'Tells the moderators about a message',
  contextMenu: 'Report message',
  guildOnly: true,
  ephemeral: true,
  cooldown: { seconds: 60, uses: 3 }, // So that nobody can flood the moderators
  args: {
    target: 'message',
    reason: { type: range('string', 1, 500), match: 'rest', form: 'long', description: 'What is wrong with it?' },
  },
  callback: async (message, { target, reason }, _text, bot) => {
    const channel = message.guild.channels.cache.get((await bot.store.get(message.guild.id, 'reportChannel')) ?? '');
    if (!canPostIn(channel)) return 'Reports have nowhere to go yet. Ask an admin to use /report channel.';
    await channel.send({ embeds: [reportOn(target, reason, message.author)] });
    return 'Thank you. The moderators have your report.';
  },
});

export default defineCommand({
  commands: 'report',
  description: 'Reports a message: right-click it, and choose Apps > Report message',
  subcommands: [setChannel, reportMessage],
});
