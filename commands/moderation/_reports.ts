// The work behind report.ts.
import { EmbedBuilder, type GuildBasedChannel, type GuildTextBasedChannel, type Message, type User } from 'discord.js';
import { plain } from '#command-base';

export function canPostIn(channel?: GuildBasedChannel): channel is GuildTextBasedChannel {
  if (!channel?.isTextBased() || channel.isThread()) return false;
  return channel.permissionsFor(channel.client.user)?.has(['ViewChannel', 'SendMessages', 'EmbedLinks']) ?? false;
}

/** plain() can double a text's length, so it is cut first. */
const quote = (text: string, length: number) => plain([...text].slice(0, length).join(''));

/** A mention of someone who has left shows no name. */
const nameOf = (user: User) => `${user} (${plain(user.username)})`;

/** It still tells what happened once the message has been deleted, and its author has left. */
export function reportOn(target: Message, reason: string, reporter: User): EmbedBuilder {
  const { content, attachments, stickers } = target.messageSnapshots.first() ?? target; // A forward has none of its own
  // Only their names: a copy would have the bot post the very thing that was reported.
  const files = [...attachments.values(), ...stickers.values()].map(({ name }) => name).join(', ');
  return new EmbedBuilder()
    .setTitle('A message was reported')
    .setDescription(`${nameOf(target.author)} wrote, at ${target.url}\n${quote(content, 1000)}`)
    .addFields(files ? [{ name: 'Attached', value: quote(files, 500) }] : [])
    .addFields({ name: 'Reason', value: quote(reason, 500) }, { name: 'From', value: nameOf(reporter) });
}
