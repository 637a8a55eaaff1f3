import { defineEvent } from '#command-base';

// Says hello when someone adds the bot to a server.
export default defineEvent({
  event: 'guildCreate',
  callback: async (guild, bot) => {
    bot.log(`Joined the server ${guild.name}.`);
    const channel = guild.systemChannel;
    if (!channel?.permissionsFor(bot.user)?.has(['ViewChannel', 'SendMessages'])) return;

    const [prefix] = (await bot.prefixes.of(guild.id)).list;
    await channel.send(`Thanks for adding me! Type ${prefix}help to see what I can do.`);
  },
});
