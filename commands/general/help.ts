import { type Command, defineCommand, plain } from '#command-base';

// Everything here comes from the other commands. A long answer is split into messages for us.
export default defineCommand({
  commands: 'help',
  description: 'Lists the commands, or explains one',
  slash: true,
  ephemeral: true,
  args: {
    command: {
      type: 'command',
      match: 'rest',
      optional: true,
      fallback: () => null,
      description: 'The command to explain',
    },
  },
  callback: async (message, { command }, _text, bot) => {
    const prefix = plain((await bot.prefixes.of(message.guild?.id)).list[0]);
    const start = (of: Command) => (of.inChat && !(message.slash && of.inSlash) ? prefix : '/');
    const summary = (of: Command) => `${start(of)}${of.name}${of.description && ` - ${of.description}`}`;

    if (command === undefined) {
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

    // A hidden command gets the same answer as a made-up one, so that nobody can find it by guessing.
    if (!command || command.hidden || !(command.inChat || command.inSlash)) {
      return 'There is no help for that. Give me the name of a command.';
    }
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
