import { EmbedBuilder, time } from 'discord.js';
import { defineCommand, plain } from '#command-base';

// A callback can return an embed.
export default defineCommand({
  commands: ['userinfo', 'whois'],
  description: 'Shows who someone is',
  slash: true,
  guildOnly: true,
  botPermissions: 'EmbedLinks',
  args: {
    member: { type: 'member', match: 'rest', optional: true, description: 'Who to look up; you, if left out' },
  },
  callback: (message, { member = message.member }) => {
    const roles = member.roles.cache.filter((role) => role.id !== message.guild.id); // All but @everyone
    roles.sort((a, b) => b.comparePositionTo(a)); // The highest first, since only so many fit
    return new EmbedBuilder()
      .setTitle(plain(member.displayName))
      .setThumbnail(member.displayAvatarURL())
      .addFields(
        { name: 'Username', value: plain(member.user.username) },
        { name: 'Joined', value: member.joinedAt ? time(member.joinedAt, 'D') : 'Unknown' },
        { name: `Roles (${roles.size})`, value: roles.first(30).join(' ') || 'None' },
      );
  },
});
