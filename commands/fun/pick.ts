import { randomInt } from 'node:crypto';
import { defineCommand } from '#command-base';

// With a separator, each choice can be several words: !pick ice cream | apple pie
export default defineCommand({
  commands: ['pick', 'choose'],
  description: 'Picks one of your choices',
  separator: '|',
  args: {
    choices: { match: 'separate', description: 'The choices, with | between them' },
  },
  callback: (_message, { choices }) => `I pick ${choices[randomInt(choices.length)]}!`,
});
