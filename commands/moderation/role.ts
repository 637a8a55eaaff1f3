import { defineCommand } from '#command-base';
import { changeForAll, changeForOne } from './_roles';

// Subcommands are ordinary commands. They nest, and they get their parents' guards.
const single = (change: 'add' | 'remove', description: string) =>
  defineCommand({
    commands: change,
    description,
    slash: true,
    guildOnly: true,
    args: { role: 'role', user: 'member' },
    callback: (message, { role, user }) => changeForOne(message, change, role, user),
  });

const mass = (change: 'add' | 'remove', description: string) =>
  defineCommand({
    commands: change,
    description,
    slash: true,
    guildOnly: true,
    botPermissions: ['SendMessages', 'ReadMessageHistory'], // To reply with its progress
    lock: 'guild',
    args: { role: 'role' },
    callback: (message, { role }) => changeForAll(message, change, role),
  });

export default defineCommand({
  commands: 'role',
  description: 'Gives and takes roles',
  permissions: 'ManageRoles',
  botPermissions: 'ManageRoles',
  subcommands: [
    defineCommand({
      commands: 'single',
      description: 'For one member',
      subcommands: [single('add', 'Gives a member a role'), single('remove', 'Takes a role from a member')],
    }),
    defineCommand({
      commands: 'mass',
      description: 'For everyone',
      subcommands: [mass('add', 'Gives everyone a role'), mass('remove', 'Takes a role from everyone')],
    }),
  ],
});
