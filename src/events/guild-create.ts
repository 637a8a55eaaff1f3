import { defineEvent, plain } from '#command-base';

// Says hello when someone adds the bot to a server.
export default defineEvent({
  event: 'guildCreate',
  callback: async (guild, bot) => {
    bot.log(`Joined the server ${guild.name}.`);
    const channel = guild.systemChannel;
    if (!channel?.permissionsFor(bot.user)?.has(['ViewChannel', 'SendMessages'])) return;

    // A bot that cannot read messages hears only those that mention it.
    const prefix = bot.config.messageContent ? plain((await bot.prefixes.of(guild.id)).list[0]) : `${bot.user} `;
    const help = bot.commands.listed.find(({ names }) => names.includes('help'));
    const tip = help ? ` Type ${help.inChat ? prefix : '/'}help to see what I can do.` : '';
    await channel.send(`Thanks for adding me!${tip}`);
  },
});
