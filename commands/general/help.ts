import { type Command, defineCommand } from '#command-base';

// Everything here comes from the other commands. A long answer is split into messages for us.
export default defineCommand({
  commands: 'help',
  description: 'Lists the commands, or explains one',
  slash: true,
  ephemeral: true,
  args: {
    command: { type: 'command', match: 'rest', optional: true, description: 'The command to explain' },
  },
  callback: async (message, { command }, _text, bot) => {
    const [prefix] = (await bot.prefixes.of(message.guild?.id)).list;
    const start = (of: Command) => (of.inChat && !(message.slash && of.inSlash) ? prefix : '/');
    const summary = (of: Command) => `${start(of)}${of.name}${of.description && ` - ${of.description}`}`;

    if (!command) {
      const commands = await bot.commands.visibleTo(message, bot);
      const folders = [...new Set(commands.map(({ category }) => category))].sort();
      return [
        'Here is what you can use:',
        ...folders.flatMap((folder) => [
          `**${folder || 'other'}**`,
          ...commands.filter(({ category }) => category === folder).map(summary),
        ]),
        `For details, use ${message.slash ? '/' : prefix}help <command>`,
      ].join('\n');
    }

    if (command.hidden) return 'There is no help for that command.';
    const refusal = await command.refusalFor(message, bot);
    if (refusal) return refusal;
    const lines = [
      `${start(command)}${command.name} ${command.usage}`.trim(),
      command.description,
      command.names[1] && `Also: ${command.names.slice(1).join(', ')}`,
      ...command.arguments.map(({ name, description }) => description && `**${name}**: ${description}`),
      ...(await command.subcommands.visibleTo(message, bot)).map(summary),
    ];
    return lines.filter(Boolean).join('\n');
  },
});
