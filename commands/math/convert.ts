import { cancel, defineCommand } from '#command-base';

// Each unit in metres or in grams.
const LENGTHS: Record<string, number> = { cm: 0.01, m: 1, km: 1000, in: 0.0254, ft: 0.3048, mi: 1609.344 };
const WEIGHTS: Record<string, number> = { g: 1, kg: 1000, oz: 28.349523125, lb: 453.59237 };

// When one argument depends on another, `args` is a function that reads them in turn.
export default defineCommand({
  commands: 'convert',
  description: 'Converts a length or a weight',
  expectedArgs: '<amount> <from> <to>',
  args: async (read) => {
    const amount = await read({ type: 'number', description: 'amount' });
    const from = await read({ type: Object.keys({ ...LENGTHS, ...WEIGHTS }), description: 'from' });
    const units = from in LENGTHS ? LENGTHS : WEIGHTS;
    const to = await read({ type: Object.keys(units), description: 'to', prompt: true });
    if (to === from) return cancel('Those are the same unit.');
    const result = amount * (units[from] / units[to]);
    return Number.isFinite(result) ? { amount, from, to, result } : cancel('That is too much to convert.');
  },
  callback: (_message, { amount, from, to, result }) => `${amount} ${from} is ${Number(result.toPrecision(6))} ${to}.`,
});
