// Who takes part, and how a command that takes two numbers is written for each. `record` is a global of sampler.ts.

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
  command(name: string): string;
}

const plainCommand = (name: string): string =>
  `module.exports = { name: '${name}', callback: (a, b) => record('${name}', a, b) };`;

export const contestants: Contestant[] = [
  { id: 'floor', title: 'Floor (bare discord.js)', handler: 'floor', typed: true, command: plainCommand },
  {
    id: 'folderbot',
    title: 'Folderbot',
    handler: 'folderbot',
    typed: true,
    typescript: true,
    command: (name) => `
      import { defineCommand } from '#command-base';
      export default defineCommand({
        commands: '${name}',
        args: { a: 'number', b: 'number' },
        callback: (_, { a, b }) => record('${name}', a, b),
      });`,
  },
  { id: 'listeners', title: 'A listener per command', handler: 'listeners', typed: false, command: plainCommand },
  {
    id: 'sapphire',
    title: 'Sapphire',
    handler: 'sapphire',
    peer: '@sapphire/framework',
    typed: true,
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
  },
  {
    id: 'akairo',
    title: 'Akairo (discord.js 12)',
    handler: 'akairo',
    peer: 'discord-akairo',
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
  },
];
