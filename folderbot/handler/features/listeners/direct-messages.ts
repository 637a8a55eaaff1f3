import { ChannelType, type Client, GatewayDispatchEvents as Dispatch, DMChannel } from 'discord.js';

/** What a person can do in a DM besides writing in it. None of these says what kind of channel it happened in. */
const EVENTS = [
  Dispatch.MessageReactionAdd,
  Dispatch.MessageReactionRemove,
  Dispatch.MessagePollVoteAdd,
  Dispatch.MessagePollVoteRemove,
  Dispatch.MessageUpdate,
  Dispatch.TypingStart,
];

/**
 * discord.js drops those events if their DM is not cached, as after a restart, even with partials. `bot.ws` emits
 * each packet first, so there is time to cache the same partial channel that a new message would have brought.
 */
export function cacheDirectMessageChannels(bot: Client<true>): void {
  for (const event of EVENTS) {
    bot.ws.on(event, ({ guild_id, channel_id: id, user_id, author }) => {
      if (guild_id || bot.channels.cache.has(id)) return;
      const person = author ?? { id: user_id };
      // An ephemeral reply has no `guild_id` either, wherever it is.
      if (!person.id || person.bot) return;
      // The constructor is private only in the types.
      bot.channels.cache.set(
        id,
        Reflect.construct(DMChannel, [bot, { id, type: ChannelType.DM, recipients: [person] }]),
      );
    });
  }
}
