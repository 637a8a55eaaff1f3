// What is fuzzed. The types get a real message in the simulated Discord, so their look-ups are real too.
import assert from 'node:assert/strict';
import { type CommandMessage, defineCommand, isFailure, plain } from '../../../commands/command-base';
import { split } from '../../handler/features/answers/split';
import { builtInTypes } from '../../handler/features/arguments/built-in-types';
import { attachmentsOf } from '../../handler/features/arguments/resolvers';
import { type Syntax, tokenize } from '../../handler/features/arguments/tokenize';
import { type CustomIdData, readCustomId, writeCustomId } from '../../handler/features/clicks/custom-id';
import { testBot } from '../../playground/simulation/testing';
import { checkParts, checkTokens, checkValue } from './checks';

export interface Target<Result = unknown> {
  name: string;
  /** The part that is timed. */
  run(text: string): Result | Promise<Result>;
  /** Throws for junk. Returns whether the text was accepted. */
  check(text: string, result: Result): boolean;
}

const flags: Syntax['flags'] = new Map([
  ['--loud', 'flag'],
  ['--color', 'option'],
  ['size:', 'option'],
]);

function tokenizer(name: string, syntax: Syntax): Target<ReturnType<typeof tokenize>> {
  return {
    name,
    run: (text) => tokenize(text, syntax),
    check(text, tokens) {
      checkTokens(text, tokens, syntax.separator);
      return tokens.length > 0;
    },
  };
}

const splitter: Target<string[]> = {
  name: 'answer splitter',
  run: split,
  check(text, parts) {
    checkParts(text, parts);
    return parts.length > 0;
  },
};

const plainText: Target<string> = {
  name: '`plain()`',
  run: plain,
  check(_, safe) {
    assert(!/<@[!&]?\d|@everyone|@here/.test(safe), 'It left a mention.');
    return true;
  },
};

const customId: Target<ReturnType<typeof readCustomId>> = {
  name: 'custom ID',
  run: (text) => readCustomId(`fb1:${text}`) ?? readCustomId(`fb2:${text}`),
  check(text, address) {
    const given: CustomIdData = {
      command: text,
      values: [[text, { serialized: `:${text}`, exact: false }]],
      picksNumbers: false,
    };
    assert.deepEqual(readCustomId(writeCustomId(given)), given);
    return address !== undefined;
  },
};

/** Returns the targets, and the mentions, IDs and links that are valid in their simulation. */
export async function setUp(): Promise<{ targets: Target[]; phrases: string[] }> {
  const received: CommandMessage[] = [];
  const add = defineCommand({ commands: 'add', callback: (message) => void received.push(message) });
  const bot = await testBot({ commands: [add], root: __dirname });
  await bot.say('!add', { files: ['cat.png'] });
  const [message] = received;
  assert(message, 'The command that provides the message did not run.');

  const types = Object.entries(builtInTypes).map(
    ([name, { cast }]): Target => ({
      name: `\`${name}\``,
      // One message may make only so many lookups, so every try looks like a new one.
      run: (text) => cast(Object.create(message), text),
      check(_, value) {
        if (!isFailure(value)) checkValue(name, value);
        return !isFailure(value);
      },
    }),
  );
  const targets = [
    tokenizer('tokenizer', { flags: new Map() }),
    tokenizer('tokenizer with flags', { flags }),
    tokenizer('tokenizer with a separator', { flags, separator: '|' }),
    ...types,
    splitter,
    plainText,
    customId,
  ];

  const [{ id, roles, channels, emojis }] = bot.discord.world.servers;
  const [messageId] = bot.discord.posts.keys();
  const phrases = [
    ...[message.author.id, `<@${message.author.id}>`, `<@&${roles[1].id}>`, `<:folder:${emojis[0].id}>`],
    ...[messageId, `https://discord.com/channels/${id}/${message.channel.id}/${messageId}`],
    ...channels.map((channel) => `<#${channel.id}>`),
    ...attachmentsOf(message).keys(),
  ];
  return { targets, phrases };
}
