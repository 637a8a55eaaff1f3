// Hints for input that got no response. On Discord a mistake is often just ignored, which would leave a beginner guessing.
import { parse } from 'node:path';
import { PermissionFlagsBits } from 'discord.js';
import { closestMatch, foldCase, splitWords } from '../../handler/basics/text';
import type { ChatMessage } from '../../handler/basics/types/message';
import type { Bot } from '../../handler/bot/bot';
import { hasRun } from '../../handler/features/chat/edits';
import { permissionsOf } from '../../handler/features/guards/permissions';
import type { Post } from '../discord/post';
import { CONTROLS } from './controls';
import type { Simulation } from './simulation';

/** Why the bot did nothing about a chat message, if it seems to have been meant for the bot. */
export async function explainSilence(post: Post, simulation: Simulation): Promise<string | undefined> {
  const { id, channel, content } = post;
  const bot = simulation.client;
  const state = simulation.workOn(post);
  if (state) return state === 'asleep' ? 'The bot is waiting on a timer. To skip ahead, try :wait 1h' : undefined;
  const prefixes = await bot.prefixes.of(channel.guild_id);
  const prefix = prefixes.match(content);
  if (!prefix) return explainChat(content, prefixes.list[0], simulation);

  const [typed] = splitWords(content.slice(prefix.length));
  const command = typed && bot.commands.get(typed);
  if (!command) return typed && explainUnknownCommand(prefix, typed, 'chat', simulation);
  if (!command.inChat) {
    return command.inSlash
      ? `That is only a slash command. Try /${command.name}`
      : 'That command cannot be typed. It runs from a button, a menu or a right-click.';
  }

  const cached = bot.channels.cache.get(channel.id);
  const message = cached?.isTextBased() ? (cached.messages.cache.get(id) as ChatMessage | undefined) : undefined;
  if (message?.content === '') return 'With "messageContent": false, start with @Folderbot.';
  const ran = message && hasRun(message);
  return ran && permissionsOf('bot', message) & PermissionFlagsBits.SendMessages
    ? 'The command ran, but has said nothing. To answer, its callback must return some text.'
    : undefined;
}

function explainChat(content: string, prefix: string, simulation: Simulation): string | undefined {
  if (/^(npm \w+.*|exit|quit)$/.test(content)) {
    return 'This is still the playground. Press Ctrl-C to get back to your terminal.';
  }
  if (/^\S+ (<#\d+>|dm)> /.test(content)) return 'Type only what follows the >';

  const [, sign = '', typed = ''] = content.match(/^([^\p{L}\p{N}\s]*)(\S*)/u) ?? [];
  const command = simulation.client.commands.get(typed);
  if (sign === '/' && command?.inSlash && foldCase(typed) !== foldCase(command.name)) {
    return `A slash command has no aliases, only its first name. Try /${command.name}`;
  }
  if (sign === '/' && command) {
    return `That is not a slash command: its file has no slash: true. Try ${prefix}${typed}`;
  }
  if (command) return `That was ordinary chat. Commands here start with ${prefix}`;
  return sign === '/' && typed ? explainUnknownCommand(sign, typed, 'slash', simulation) : undefined;
}

export function explainUnknownControl(typed: string): string {
  const names = Object.keys(CONTROLS);
  const suggestion = closestMatch(typed, names) ?? names.find((name) => name.startsWith(typed.toLowerCase()));
  return `There is no control ${typed}. ${suggestion ? `Did you mean ${suggestion}?` : 'Type :help to see what there is.'}`;
}

/** Lines for a newcomer to try. */
export function exampleCommands({ commands, config }: Bot): string[] {
  const examples = ['add 5 10', 'help'].filter((example) => commands.find(example));
  if (examples.length > 0) return examples.map((example) => config.prefix[0] + example);
  return commands.listed.slice(0, 2).map(({ name, inChat }) => (inChat ? config.prefix[0] : '/') + name);
}

function explainUnknownCommand(
  prefix: string,
  typed: string,
  source: 'chat' | 'slash',
  { client, isBehind }: Simulation,
): string {
  if (isBehind)
    return `There is no command ${prefix}${typed} yet: your last save did not load. Mend the file named above.`;
  const names = client.commands.listed.flatMap(({ inChat, inSlash, name, names }) => {
    if (source === 'chat') return inChat ? names : [];
    return inSlash ? name : [];
  });
  const sameFileName = client.commands.listed.find(
    ({ file, name }) => names.includes(name) && foldCase(parse(file).name) === foldCase(typed),
  );
  if (sameFileName) {
    return `There is no command ${prefix}${typed}. A command is named by its "commands" key, and ${sameFileName.file} is ${prefix}${sameFileName.name}`;
  }
  const suggestion = closestMatch(typed, names);
  const advice = `Type ${prefix} and press Tab to see what there is. Yours go in commands/, as .ts files.`;
  return `There is no command ${prefix}${typed}. ${suggestion ? `Did you mean ${prefix}${suggestion}?` : advice}`;
}
