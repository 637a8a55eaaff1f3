import { defineCommand, menu, plain, rows } from '#command-base';
import { blindSpotIn, dangerOf, problemWith } from './_rank';

const STALE = 'This picker can no longer give that role. Ask for a new one.';
const privately = (content: string) => ({ content, ephemeral: true });

// A menu runs a command too. One subcommand posts it, and the other gets each pick.
const post = defineCommand({
  commands: 'post',
  description: 'Posts a menu from which anyone can take these roles',
  slash: true,
  guildOnly: true,
  permissions: 'ManageRoles',
  args: { roles: { type: 'role', match: 'separate', limit: 25, description: 'The roles to offer' } },
  callback: async (message, { roles }) => {
    const problem = roles.map((role) => problemWith(role, message.member) ?? dangerOf(role)).find(Boolean);
    if (problem) return privately(problem);
    // A list, because a menu of the kind 'role' would offer every role in the server.
    const choices = [...new Set(roles)].map((role) => ({ name: role.name, value: role.id }));
    await message.reply({
      content: 'Pick a role to take it, or to give it back.',
      components: rows(menu('Roles', 'rolepicker toggle', choices, { by: message.author })),
    });
    const warning = blindSpotIn(message.guild);
    return warning && privately(warning);
  },
});

const toggle = defineCommand({
  commands: 'toggle',
  clickable: 'only',
  guildOnly: true,
  args: { by: { type: 'member', otherwise: STALE }, role: { type: 'role', otherwise: STALE } },
  callback: async ({ member, click, clicked, reply }, { by, role }) => {
    // Discord sends nothing for the choice that is showing already. Putting the menu back clears it.
    await reply({ content: clicked?.content, components: clicked?.components, update: true });
    // Only a pick is known to be from the list. And since then, its poster may have lost rank, or the role gained power.
    if (!click.isStringSelectMenu() || problemWith(role, by) || dangerOf(role)) return privately(STALE);
    if (member.pending) return privately("Accept the server's rules first.");
    const hadIt = member.roles.cache.has(role.id);
    await member.roles[hadIt ? 'remove' : 'add'](role, `Role picker of ${by.user.username}`);
    return privately(`You ${hadIt ? 'no longer have' : 'now have'} the ${plain(role.name)} role.`);
  },
});

export default defineCommand({
  commands: 'rolepicker',
  description: 'Lets people choose their own roles',
  botPermissions: 'ManageRoles',
  subcommands: [post, toggle],
});
