// The commands of the soak. Each writes its run into the ledger before it does anything else.
import { setTimeout } from 'node:timers/promises';
import type { Message } from 'discord.js';
import {
  button,
  type CommandDefinition,
  type CommandMessage,
  defineCommand,
  rows,
} from '../../../commands/command-base';
import { type Bank, START } from './bank';
import type { Ledger } from './ledger';
import type { Reminders } from './reminders';

export const COOLDOWN = { seconds: 100, uses: 2 };
export const DELIBERATE = 'This command fails on purpose.';

const PANEL = rows(button('Add', 'add', { a: 1, b: 2 }));

export const passesCheck = (userId: string): boolean => /[02468]$/.test(userId);

/** What `!hold` waits for. */
export const rush = { over: Promise.resolve() };

interface Books {
  ledger: Ledger;
  bank: Bank;
  reminders: Reminders;
}

export function commandsFor({ ledger, bank, reminders }: Books): CommandDefinition[] {
  /** Returns the run as text, which serves as the answer. */
  function note(message: CommandMessage, ...words: unknown[]): string {
    ledger.ran((message.click ?? message.slash)?.id ?? (message as Message).id, words.join(' '));
    return words.join(' ');
  }
  const simple = (name: string) => ({
    commands: name,
    description: name,
    slash: true as const,
    maxArgs: 0,
    callback: (message: CommandMessage) => note(message, name),
  });

  return [
    defineCommand({
      commands: ['add', 'plus'],
      description: 'add',
      slash: true,
      clickable: true,
      args: { a: 'number', b: 'number' },
      callback: (message, { a, b }) => note(message, 'add', a, b),
    }),
    defineCommand({
      commands: 'echo',
      editable: true,
      minArgs: 1,
      callback: (message, _, text) => note(message, 'echo', text),
    }),
    defineCommand({
      commands: 'who',
      args: { member: 'member' },
      callback: (message, { member }) => note(message, 'who', member.id),
    }),
    defineCommand({
      commands: 'rate',
      slash: true,
      args: { stars: { type: 'integer', form: true } },
      callback: (message, { stars }) => note(message, 'rate', stars),
    }),
    defineCommand({
      commands: 'panel',
      callback: (message) => ({ content: note(message, 'panel'), components: PANEL }),
    }),
    defineCommand({
      commands: 'hold',
      guildOnly: true,
      callback: (message) => rush.over.then(() => note(message, 'hold', message.member.id)),
    }),
    defineCommand({ commands: 'thanks', trigger: /^thank you$/, callback: (message) => note(message, 'thanks') }),
    defineCommand({ commands: 'long', callback: (message) => `${note(message, 'long')}\n`.repeat(500) }),
    defineCommand({
      commands: 'broken',
      lock: 'user',
      callback: (message) => {
        note(message, 'broken');
        throw new Error(DELIBERATE);
      },
    }),

    defineCommand({ ...simple('math'), requiredRoles: 'Math' }),
    defineCommand({ ...simple('ban'), permissions: 'BanMembers' }),
    defineCommand({ ...simple('here'), requiredChannel: 'bots' }),
    defineCommand({ ...simple('secret'), ownerOnly: true }),
    defineCommand({ ...simple('even'), check: async ({ author }) => passesCheck(author.id) }),
    defineCommand({ ...simple('daily'), cooldown: COOLDOWN }),
    defineCommand({ commands: 'slow', lock: 'user', callback: (message) => setTimeout(2, note(message, 'slow')) }),

    defineCommand({
      commands: 'ask',
      lock: 'user',
      args: { age: { type: 'integer', prompt: true } },
      callback: (message, { age }) => note(message, 'ask', age),
    }),
    defineCommand({
      commands: 'hurry',
      lock: 'user',
      args: { age: { type: 'integer', prompt: { time: 5 } } },
      callback: (message, { age }) => note(message, 'hurry', age),
    }),
    defineCommand({
      commands: 'count',
      guildOnly: true,
      callback: (message, _, __, bot) => {
        note(message, 'count');
        return bot.store.update<number>(message.guild.id, 'count', async (old = 0) => old + 1);
      },
    }),
    defineCommand({
      commands: 'pay',
      guildOnly: true,
      args: { from: 'string', to: 'string', amount: 'integer', way: ['quick', 'slow', 'failing'] },
      callback: async (message, { from, to, amount, way }, _, { store }) => {
        const answer = note(message, 'pay', from, to, amount, way);
        const { id } = message.guild;
        let isPaid = false;
        await store.update(id, [from, to], async ([mine = START, theirs = START]) => {
          if (way === 'slow') await setTimeout(1);
          if (way === 'failing') {
            // This write has not begun when the function throws, so it must never happen.
            store.update<number>(id, 'count', (old = 0) => old + 1).catch(() => {});
            throw new Error(DELIBERATE);
          }
          isPaid = mine >= amount;
          return isPaid ? [mine - amount, theirs + amount] : [mine, theirs];
        });
        if (isPaid) bank.paid(id, from, to, amount);
        return answer;
      },
    }),
    defineCommand({
      commands: 'remind',
      guildOnly: true,
      args: { delay: 'integer' },
      callback: async (message, { delay }, _, bot) => {
        const answer = note(message, 'remind', delay);
        reminders.waiting.add(message.id);
        await bot.later(message.guild.id, 'ring', delay, { channel: message.channelId, id: message.id });
        return answer;
      },
    }),
  ];
}
