import { type Channel, ChannelType, DiscordAPIError, RESTJSONErrorCodes, SnowflakeUtil } from 'discord.js';
import { type Bot, defineJob, plain } from '#command-base';

const NO_DMS: unknown[] = [
  RESTJSONErrorCodes.CannotSendMessagesToThisUser,
  RESTJSONErrorCodes.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
];

// It has neither `every` nor `at`, so it runs when bot.later asks for it: see commands/general/remind.ts.
export default defineJob<{ id?: string; userId: string; channelId: string; text: string }>({
  retry: true, // In an outage it throws, and is tried again. So it must be safe to run twice.
  callback: async (bot, { id, userId, channelId, text }) => {
    // The ID, in small print, tells this reminder's post from that of another with the same text.
    const content = `Reminder for <@${userId}>: ${plain(text)}${id ? `\n-# ID ${id}` : ''}`;

    async function postIn(channel: Channel | null) {
      if (!channel?.isSendable()) return undefined;
      // An earlier try may have got through unnoticed. Discord knows a nonce again for a few minutes. After that, look.
      const due = id ? SnowflakeUtil.timestampFrom(id) : Date.now();
      if (Date.now() - due > 60_000) {
        const after = String(SnowflakeUtil.generate({ timestamp: due - 10_000 })); // Discord's clock may be behind ours
        const since = await channel.messages.fetch({ after, limit: 100, cache: false });
        const earlier = since.find((message) => message.author.id === bot.user.id && message.content === content);
        if (earlier) return earlier;
      }
      return channel.send({ content, allowedMentions: { users: [userId] }, nonce: id, enforceNonce: true });
    }

    // Much can change while a job waits. If Discord refuses, the channel or the person is gone, or the bot is shut out.
    const posted = await stillOpenTo(userId, channelId, bot)
      .then(postIn)
      .catch((error) => {
        if (!(error instanceof DiscordAPIError)) throw error;
      });
    if (posted) return;

    await postIn(await bot.users.createDM(userId)).catch((error) => {
      if (!NO_DMS.includes(error.code)) throw error;
      bot.log(`A reminder is dropped, because ${userId} cannot be reached.`);
    });
  },
});

/** The channel, if this person could still write there. Someone who was banned or muted gets no last word. */
async function stillOpenTo(userId: string, channelId: string, bot: Bot) {
  const channel = await bot.channels.fetch(channelId);
  if (!channel || channel.isDMBased()) return channel;
  if (channel.isThread() && channel.locked) return null;
  const member = await channel.guild.members.fetch({ user: userId, force: true });
  // A mention would bring someone who was removed from a private thread back into it.
  if (channel.type === ChannelType.PrivateThread) await channel.members.fetch({ member: userId, force: true });
  const toWrite = channel.isThread() ? 'SendMessagesInThreads' : 'SendMessages';
  const mayWrite = channel.permissionsFor(member)?.has(['ViewChannel', toWrite]);
  return mayWrite && !member.isCommunicationDisabled() ? channel : null;
}
