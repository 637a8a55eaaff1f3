import { randomInt } from 'node:crypto';
import { defineCommand, range } from '#command-base';

// Flags and options can stand anywhere: !roll 3 --sides 20 --each
export default defineCommand({
  commands: 'roll',
  description: 'Rolls dice',
  slash: true,
  args: {
    dice: { type: range('integer', 1, 100), default: 1, description: 'How many dice' },
    sides: { match: 'option', type: range('integer', 2, 1000), default: 6, description: 'How many sides each has' },
    each: { match: 'flag', description: 'Shows every die' },
  },
  callback: (_message, { dice, sides, each }) => {
    const rolls = Array.from({ length: dice }, () => randomInt(sides) + 1);
    const total = rolls.reduce((sum, roll) => sum + roll);
    return each ? `You rolled ${rolls.join(' + ')} = ${total}` : `You rolled ${total}`;
  },
});
