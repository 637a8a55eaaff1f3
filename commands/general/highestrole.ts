import { defineCommand, plain } from '#command-base';

// With a prompt, the bot asks for what is missing instead of refusing.
export default defineCommand({
  commands: 'highestrole',
  description: "Names a member's highest role",
  guildOnly: true,
  args: {
    member: {
      type: 'member',
      match: 'rest',
      prompt: { start: 'Whose highest role?' },
      description: 'A name or a mention',
    },
  },
  callback: (_message, { member }) =>
    `${plain(member.user.username)}'s highest role is ${plain(member.roles.highest.name)}.`,
});
