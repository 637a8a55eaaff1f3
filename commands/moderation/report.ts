import { EmbedBuilder, type GuildBasedChannel, type GuildTextBasedChannel } from 'discord.js';
import { defineCommand, plain, range } from '#command-base';

function canPostIn(channel?: GuildBasedChannel): channel is GuildTextBasedChannel {
  if (!channel?.isTextBased() || channel.isThread()) return false;
  return channel.permissionsFor(channel.client.user)?.has(['ViewChannel', 'SendMessages', 'EmbedLinks']) ?? false;
}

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
    return `Reports now go to ${channel}. To make one, right-click a message and choose Apps > Report message.`;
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
    const report = new EmbedBuilder()
      .setTitle('A message was reported')
      .setDescription(`${target.author} wrote, at ${target.url}\n${plain([...target.content].slice(0, 1000).join(''))}`)
      .addFields({ name: 'Reason', value: plain(reason).slice(0, 1024) }, { name: 'From', value: `${message.author}` });
    await channel.send({ embeds: [report] });
    return 'Thank you. The moderators have your report.';
  },
});

export default defineCommand({
  commands: 'report',
  description: 'Reports a message: right-click it, and choose Apps > Report message',
  subcommands: [setChannel, reportMessage],
});
