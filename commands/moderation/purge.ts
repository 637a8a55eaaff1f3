import { defineCommand, range } from '#command-base';

// `permissions` is what the person needs in this channel, and `botPermissions` is what the bot needs.
export default defineCommand({
  commands: 'purge',
  description: 'Deletes the latest messages, except pinned ones',
  guildOnly: true,
  permissions: 'ManageMessages',
  botPermissions: ['ManageMessages', 'ReadMessageHistory'],
  lock: 'channel', // Two at once would go for the same messages
  args: {
    count: { type: range('integer', 1, 100), description: 'How many, not counting the command itself' },
  },
  callback: async (message, { count }) => {
    const earlier = await message.channel.messages.fetch({ before: message.id, limit: count });
    // Pinned messages are meant to stay, and Discord keeps those over two weeks old.
    const deletable = earlier.filter((each) => !each.pinned && each.bulkDeletable);
    await message.channel.bulkDelete(deletable);
    return `Deleted ${deletable.size} ${deletable.size === 1 ? 'message' : 'messages'}.`;
  },
});
