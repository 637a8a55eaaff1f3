import type { Backend, Change, Json } from '../../handler/features/store/backend';

/** An in-memory store backend, so that the playground and tests never touch the real data. */
export class MemoryBackend implements Backend {
  private readonly scopes = new Map<string, Map<string, string>>();

  async read(scope: string, key: string): Promise<Json> {
    return this.scopes.get(scope)?.get(key);
  }

  async list(scope: string, prefix: string): Promise<[string, string][]> {
    return [...(this.scopes.get(scope) ?? [])].filter(([key]) => key.startsWith(prefix));
  }

  async write(scope: string, changes: Change[]): Promise<void> {
    const values = this.scopes.get(scope) ?? new Map<string, string>();
    this.scopes.set(scope, values);
    for (const [key, json] of changes) {
      if (json === undefined) values.delete(key);
      else values.set(key, json);
    }
  }
}
