import { defineCommand } from '#command-base';

// The simplest kind of command: `args` is the words after its name.
export default defineCommand({
  commands: ['add', 'addition'],
  description: 'Adds two numbers',
  expectedArgs: '<num1> <num2>',
  minArgs: 2,
  maxArgs: 2,
  callback: (_message, args) => {
    const sum = Number(args[0]) + Number(args[1]);
    return Number.isFinite(sum) ? `The sum is ${sum}` : 'Give me two numbers.';
  },
});
