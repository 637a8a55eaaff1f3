import { defineCommand } from '#command-base';

// Only for people with the Math role. In the playground, alice has it and bob does not.
export default defineCommand({
  commands: ['average', 'mean'],
  description: 'Finds the average of some numbers',
  expectedArgs: '<numbers...>',
  minArgs: 1,
  requiredRoles: 'Math',
  callback: (_message, args) => {
    const average = args.reduce((sum, word) => sum + Number(word), 0) / args.length;
    return Number.isFinite(average) ? `The average is ${average}` : 'Give me only numbers.';
  },
});
