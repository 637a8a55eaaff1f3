/** The whole number that follows the script's name at this position, as in `npm run soak -- 50000`. */
export function numberArgument(position: number, name: string, fallback: number): number {
  const value = Number(process.argv[2 + position] ?? fallback);
  if (!Number.isSafeInteger(value) || value < 1) throw new Error(`The ${name} must be a whole number above 0.`);
  return value;
}
