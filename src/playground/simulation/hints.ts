// On Discord, a mistake often gets silence. Here that would leave a beginner guessing.
import { PermissionFlagsBits } from 'discord.js';
import { nearest, words } from '../../handler/basics/text';
import type { ChatMessage } from '../../handler/basics/types/message';
import type { Bot } from '../../handler/bot/bot';
import { hasRun } from '../../handler/features/chat/edits';
import { permissionsOf } from '../../handler/features/guards/permissions';
import type { Post } from '../discord/discord';
import { CONTROLS } from './controls';

/** Why the bot did nothing about a chat message, if it seems to have been meant for the bot. */
export async function explainSilence({ id, channel, content }: Post, bot: Bot): Promise<string | undefined> {
  const prefixes = await bot.prefixes.of(channel.guild_id);
  const prefix = prefixes.match(content);
  if (!prefix) return explainChat(content, prefixes.list[0], bot);

  const [typed] = words(content.slice(prefix.length));
  const command = typed && bot.commands.get(typed);
  if (!command) {
    return (
      typed &&
      unknown(
        prefix,
        typed,
        bot.commands.listed.flatMap(({ inChat, names }) => (inChat ? names : [])),
      )
    );
  }
  if (!command.inChat) return `That is only a slash command. Try /${command.name}`;

  const cached = bot.channels.cache.get(channel.id);
  const message = cached?.isTextBased() ? (cached.messages.cache.get(id) as ChatMessage | undefined) : undefined;
  if (message?.content === '') return 'With "messageContent": false, start with @Folderbot.';
  const ran = message && hasRun(message);
  return ran && permissionsOf('bot', message) & PermissionFlagsBits.SendMessages
    ? 'The command ran, but has said nothing. To answer, its callback must return some text.'
    : undefined;
}

function explainChat(content: string, prefix: string, bot: Bot): string | undefined {
  if (/^(npm \w+.*|exit|quit)$/.test(content)) {
    return 'This is still the playground. Press Ctrl-C to get back to your terminal.';
  }
  if (/^\w+ (<#\d+>|dm)> /.test(content)) return 'Type only what follows the >';

  const [, sign = '', typed = ''] = content.match(/^([^\p{L}\p{N}\s]*)(\S*)/u) ?? [];
  const isCommand = bot.commands.has(typed);
  if (sign === '/' && isCommand) {
    return `That is not a slash command: its file has no slash: true. Try ${prefix}${typed}`;
  }
  if (isCommand) return `That was ordinary chat. Commands here start with ${prefix}`;
  if (sign === '/' && typed) {
    return unknown(
      sign,
      typed,
      bot.commands.listed.flatMap(({ inSlash, name }) => (inSlash ? name : [])),
    );
  }
  return sign === ':' && /^\w\w+$/.test(typed)
    ? unknown(
        sign,
        typed,
        Object.keys(CONTROLS).map((key) => key.slice(1)),
      )
    : undefined;
}

function unknown(prefix: string, typed: string, names: string[]): string {
  const meant = nearest(typed, names);
  const advice = 'Press Tab to see what there is. Yours go in commands/, as .ts files.';
  return `There is no command ${prefix}${typed}. ${meant ? `Did you mean ${prefix}${meant}?` : advice}`;
}
