/** One scope, at one point in time, for a backup. */
export interface Snapshot {
  scope: string;
  entries: [key: string, json: string][];
  damage?: Damage;
}

/** Data that could not be parsed. The backup keeps it byte for byte. */
export interface Damage {
  problem: string;
  /** The file's name in the backup. */
  file: string;
  bytes: Buffer;
  /** The damaged keys, as far as they are known. */
  keys: string[];
}

/** An entry of a database: its name and text there, and as much as can be read of them. */
export interface StoredEntry {
  name: string;
  text: string;
  key?: string;
  json?: string;
}

export function toSnapshot(scope: string, stored: StoredEntry[]): Snapshot {
  const entries: Snapshot['entries'] = [];
  const damaged: StoredEntry[] = [];
  for (const entry of stored) {
    if (entry.key !== undefined && entry.json !== undefined) entries.push([entry.key, entry.json]);
    else damaged.push(entry);
  }
  if (damaged.length === 0) return { scope, entries };
  const damage = {
    problem: `Entries of ${scope} that cannot be read: ${damaged.length}. They are damaged, or from another version of this bot.`,
    file: `${scope}.damaged.txt`,
    bytes: Buffer.from(damaged.map(({ name, text }) => `${name}\t${text}\n`).join('')),
    keys: damaged.flatMap(({ key }) => key ?? []),
  };
  return { scope, entries, damage };
}
