import { type Command, defineCommand, plain } from '#command-base';

// Everything here comes from the other commands. A long answer is split into messages for us.
export default defineCommand({
  commands: 'help',
  description: 'Lists the commands, or explains one',
  slash: true,
  ephemeral: true,
  args: { command: { type: 'command', match: 'rest', optional: true, fallback: () => null } },
  callback: async (message, { command }, _text, bot) => {
    const { helpPage } = await bot.messagesFor(message); // Its sentences, which src/messages.ts can reword
    const prefix = plain((await bot.prefixes.of(message.guild?.id)).list[0]);
    const typed = (of: Command) => (of.inChat && !(message.slash && of.inSlash) ? prefix : '/') + of.nameFor(message);
    const summary = (of: Command) => `${typed(of)}${of.description && ` - ${of.description}`}`;

    if (command === undefined) {
      const commands = await bot.commands.visibleTo(message, bot);
      const folders = [...new Set(commands.map(({ category }) => category))].sort();
      const lines = folders.flatMap((folder) => [
        `**${folder || helpPage.noFolder}**`,
        ...commands.filter(({ category }) => category === folder).map(summary),
      ]);
      return [helpPage.heading, ...lines, helpPage.details(`${message.slash ? '/' : prefix}help`)].join('\n');
    }

    // A hidden command gets the same answer as a made-up one, so that nobody can find it by guessing.
    if (!command || command.hidden || !(command.inChat || command.inSlash)) return helpPage.unknown;
    const refusal = await command.refusalFor(message, bot);
    if (refusal) return refusal;
    const aliases = command.names.filter((name) => name !== command.nameFor(message).split(' ').at(-1));
    const lines = [
      `${typed(command)} ${command.usage}`.trim(),
      command.description,
      aliases[0] && helpPage.aliases(aliases),
      ...command.arguments.map(({ label, description }) => description && `**${label}**: ${description}`),
      ...(await command.subcommands.visibleTo(message, bot)).map(summary),
    ];
    return lines.filter(Boolean).join('\n');
  },
  // These count only for the `languages` that config.json lists.
  translations: {
    es: { name: 'ayuda', description: 'Muestra los comandos o explica uno', args: { command: { name: 'comando' } } },
    'pt-BR': { name: 'ajuda', description: 'Lista os comandos ou explica um', args: { command: { name: 'comando' } } },
    fr: { name: 'aide', description: 'Liste ou explique les commandes', args: { command: { name: 'commande' } } },
    de: { name: 'hilfe', description: 'Zeigt oder erklärt die Befehle', args: { command: { name: 'Befehl' } } },
  },
});
