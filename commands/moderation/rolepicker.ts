import { defineCommand, menu, plain, rows } from '#command-base';
import { problemWith } from './_rank';

// A menu runs a command too. One subcommand posts it, and the other gets each pick.
const post = defineCommand({
  commands: 'post',
  description: 'Posts a menu from which anyone can take these roles',
  slash: true,
  guildOnly: true,
  permissions: 'ManageRoles',
  args: { roles: { type: 'role', match: 'separate', limit: 25, description: 'The roles to offer' } },
  callback: (message, { roles }) => {
    const problem = roles.map((role) => problemWith(role, message.member)).find(Boolean);
    if (problem) return { content: problem, ephemeral: true };
    // A list, because a menu of the kind 'role' would offer every role in the server.
    const choices = [...new Set(roles)].map((role) => ({ name: role.name, value: role.id }));
    return {
      content: 'Pick a role to take it, or to give it back.',
      components: rows(menu('Roles', 'rolepicker toggle', choices, { by: message.author })),
    };
  },
});

const STALE = 'This picker can no longer give that role. Ask for a new one.';

const toggle = defineCommand({
  commands: 'toggle',
  clickable: 'only',
  guildOnly: true,
  ephemeral: true,
  args: { by: { type: 'member', otherwise: STALE }, role: { type: 'role', otherwise: STALE } },
  callback: async ({ member, click }, { by, role }) => {
    // Only a pick is known to be from the list. And ranks change: whoever posted it must still be able to offer the role.
    if (!click.isStringSelectMenu() || problemWith(role, by)) return STALE;
    const hadIt = member.roles.cache.has(role.id);
    await member.roles[hadIt ? 'remove' : 'add'](role, `Role picker of ${by.user.username}`);
    return `You ${hadIt ? 'no longer have' : 'now have'} the ${plain(role.name)} role.`;
  },
});

export default defineCommand({
  commands: 'rolepicker',
  description: 'Lets people choose their own roles',
  botPermissions: 'ManageRoles',
  subcommands: [post, toggle],
});
