/**
 * For a part that a start can do without: each file that is loaded adds to the time that an author waits. This loads it
 * at its first use.
 * @example const route = lazy<typeof import('./route')>(() => require('./route'));
 */
export function lazy<Part>(load: () => Part): () => Part {
  let part: Part | undefined;
  return () => (part ??= load());
}
