import { randomInt } from 'node:crypto';
import { defineCommand, plain } from '#command-base';

// With a separator, each choice can be several words: !pick ice cream | apple pie
export default defineCommand({
  commands: ['pick', 'choose'],
  description: 'Picks one of your choices',
  separator: '|',
  args: {
    choices: { match: 'separate', description: 'The choices, with | between them' },
  },
  // plain() keeps what someone typed from pinging people or hiding a link.
  callback: (_message, { choices }) => `I pick ${plain(choices[randomInt(choices.length)])}!`,
});
