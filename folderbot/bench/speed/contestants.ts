// Who takes part, and how each writes two commands: one that takes two numbers, and `!warn @bob 5 --silent`, which takes
// a member, a whole number from 1 to 10 and a flag. `record` and `recordWarning` are globals of sampler.ts.

export interface Contestant {
  /** For the filter on the command line. */
  id: string;
  title: string;
  /** Its file in handlers/. */
  handler: string;
  /** The package that it is, if it is a peer. */
  peer?: string;
  /** Whether it hands the callback numbers, or the callback has to convert text. */
  typed: boolean;
  typescript?: boolean;
  /** Differs from another contestant only in how it starts. */
  startUpOnly?: boolean;
  /** False if it cannot be pointed at the stand-in for Discord alone, so that its start is not timed. */
  logsIn?: boolean;
  command(name: string): string;
  warn: string;
}

const plainCommand = (name: string): string =>
  `module.exports = { name: '${name}', callback: ([, a, b]) => record('${name}', Number(a), Number(b)) };`;

/** What a callback does where the handler only gives it words. */
const byHand = (member: string, points: string, flag: string): string => `{
  const points = Number(${points});
  if (Number.isInteger(points) && points >= 1 && points <= 10) recordWarning(${member}, points, ${flag} === '--silent');
}`;
const mentioned = (word: string): string => `message.guild.members.cache.get(${word}.slice(2, -1))`;

const plain = {
  command: plainCommand,
  warn: `module.exports = {
    name: 'warn',
    callback: (words, message) => ${byHand(mentioned('words[1]'), 'words[2]', 'words[3]')},
  };`,
};

const folderbot = {
  handler: 'folderbot',
  typed: true,
  typescript: true,
  command: (name: string) => `
    import { defineCommand } from '#command-base';
    export default defineCommand({
      commands: '${name}',
      args: { a: 'number', b: 'number' },
      callback: (_, { a, b }) => record('${name}', a, b),
    });`,
  warn: `
    import { defineCommand, range } from '#command-base';
    export default defineCommand({
      commands: 'warn',
      args: { member: 'member', points: range('integer', 1, 10), silent: { match: 'flag' } },
      callback: (_, { member, points, silent }) => recordWarning(member, points, silent),
    });`,
};

const SAPPHIRE_WARN = `
  const { Command } = require('@sapphire/framework');
  module.exports = class extends Command {
    constructor(context, options) {
      super(context, { ...options, flags: ['silent'] });
    }
    async messageRun(_, args) {
      const member = await args.pick('member');
      recordWarning(member, await args.pick('integer', { minimum: 1, maximum: 10 }), args.getFlags('silent'));
    }
  };`;

export const contestants: Contestant[] = [
  { id: 'floor', title: 'Floor (bare discord.js)', handler: 'floor', typed: true, ...plain },
  { id: 'folderbot', title: 'Folderbot', ...folderbot },
  { id: 'folderbot-made', title: 'Folderbot, made by the bin', startUpOnly: true, ...folderbot },
  { id: 'listeners', title: 'A listener per command', handler: 'listeners', typed: false, ...plain },
  {
    id: 'sapphire',
    title: 'Sapphire',
    handler: 'sapphire',
    peer: '@sapphire/framework',
    typed: true,
    warn: SAPPHIRE_WARN,
    command: (name) => `
      const { Command } = require('@sapphire/framework');
      module.exports = class extends Command {
        async messageRun(_, args) {
          record('${name}', await args.pick('number'), await args.pick('number'));
        }
      };`,
  },
  {
    id: 'sapphire-tsx',
    title: 'Sapphire through tsx',
    handler: 'sapphire',
    peer: '@sapphire/framework',
    typed: true,
    typescript: true,
    startUpOnly: true,
    warn: SAPPHIRE_WARN,
    command: (name) => `
      import { type Args, Command } from '@sapphire/framework';
      export class UserCommand extends Command {
        override async messageRun(_: unknown, args: Args) {
          record('${name}', await args.pick('number'), await args.pick('number'));
        }
      }`,
  },
  {
    id: 'gcommands',
    title: 'GCommands',
    handler: 'gcommands',
    peer: 'gcommands',
    logsIn: false,
    typed: false,
    command: (name) => `
      const { Argument, ArgumentType, Command, CommandType } = require('gcommands');
      const number = (name) => new Argument({ name, description: 'A number', type: ArgumentType.NUMBER, required: true });
      new Command({
        name: '${name}',
        description: 'Takes two numbers',
        type: [CommandType.MESSAGE],
        arguments: [number('a'), number('b')],
        run: ({ arguments: args }) => record('${name}', Number(args.get('a').value), Number(args.get('b').value)),
      });`,
    warn: `
      const { Argument, ArgumentType, Command, CommandType } = require('gcommands');
      const argument = (name, type) => new Argument({ name, description: name, type, required: true });
      new Command({
        name: 'warn',
        description: 'Warns a member',
        type: [CommandType.MESSAGE],
        arguments: [
          argument('member', ArgumentType.USER),
          argument('points', ArgumentType.INTEGER),
          argument('flag', ArgumentType.STRING),
        ],
        run: ({ guild, arguments: args }) =>
          ${byHand("guild.members.cache.get(args.get('member').user.id)", "args.get('points').value", "args.get('flag').value")},
      });`,
  },
  {
    id: 'wokcommands',
    title: 'WOKCommands',
    handler: 'wokcommands',
    peer: 'wokcommands',
    typed: false,
    command: (name) => `
      module.exports = {
        type: 'LEGACY',
        minArgs: 2,
        maxArgs: 2,
        callback: ({ args }) => record('${name}', Number(args[0]), Number(args[1])),
      };`,
    warn: `
      module.exports = {
        type: 'LEGACY',
        minArgs: 2,
        maxArgs: 3,
        callback: ({ message, args }) => ${byHand(mentioned('args[0]'), 'args[1]', 'args[2]')},
      };`,
  },
  {
    id: 'akairo',
    title: 'Akairo (discord.js 12)',
    handler: 'akairo',
    peer: 'discord-akairo',
    logsIn: false,
    typed: true,
    command: (name) => `
      const { Command } = require('discord-akairo');
      module.exports = class extends Command {
        constructor() {
          super('${name}', { aliases: ['${name}'], args: [{ id: 'a', type: 'number' }, { id: 'b', type: 'number' }] });
        }
        exec(_, { a, b }) {
          record('${name}', a, b);
        }
      };`,
    warn: `
      const { Argument, Command } = require('discord-akairo');
      module.exports = class extends Command {
        constructor() {
          super('warn', {
            aliases: ['warn'],
            args: [
              { id: 'member', type: 'member' },
              { id: 'points', type: Argument.range('integer', 1, 10, true) },
              { id: 'silent', match: 'flag', flag: '--silent' },
            ],
          });
        }
        exec(_, { member, points, silent }) {
          recordWarning(member, points, silent);
        }
      };`,
  },
];
