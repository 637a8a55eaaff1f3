// Redis and PostgreSQL scan all their keys for each pattern. So a backup asks for many small scopes at once.

/** In bytes: how much one request fetches, unless a single scope is larger. */
const BATCH_BYTES = 4_000_000;

export type ScopeSize = [scope: string, bytes: number];

/** Patterns for the start of `<scope>:`, such as `12[035]`. Each of the scopes matches exactly one. */
export function* patternsFor(sizes: ScopeSize[], start = ''): Generator<string> {
  const groups = new Map<string, ScopeSize[]>();
  for (const size of sizes) {
    const character = size[0][start.length] ?? ':';
    if (!groups.get(character)?.push(size)) groups.set(character, [size]);
  }
  let [characters, total] = ['', 0];
  for (const [character, group] of groups) {
    const bytes = group.reduce((sum, [, bytes]) => sum + bytes, 0);
    if (bytes > BATCH_BYTES && group.length > 1) yield* patternsFor(group, start + character);
    else if (bytes > BATCH_BYTES) yield `${group[0][0]}:`;
    else if (total + bytes <= BATCH_BYTES) [characters, total] = [characters + character, total + bytes];
    else {
      yield `${start}[${characters}]`;
      [characters, total] = [character, bytes];
    }
  }
  if (characters) yield `${start}[${characters}]`;
}
