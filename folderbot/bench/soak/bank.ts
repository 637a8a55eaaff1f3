import assert from 'node:assert/strict';
import type { Store } from '../../handler/basics/types/store';

/** Few, so that many of a wave's transfers meet, and some find too little. */
export const ACCOUNTS = ['coins:a', 'coins:b', 'coins:c', 'coins:d'];
export const START = 100;

/** Keeps its own books of the transfers that were acknowledged, to compare the store with. */
export class Bank {
  transfers = 0;
  private readonly books = new Map<string, number>();

  paid(server: string, from: string, to: string, amount: number): void {
    this.transfers++;
    this.books.set(server + from, this.balance(server, from) - amount);
    this.books.set(server + to, this.balance(server, to) + amount);
  }

  async audit(store: Store, server: string): Promise<void> {
    const stored = await Promise.all(ACCOUNTS.map(async (key) => (await store.get<number>(server, key)) ?? START));
    const total = stored.reduce((sum, coins) => sum + coins);
    assert.equal(total, ACCOUNTS.length * START, 'The coins do not add up.');
    assert(Math.min(...stored) >= 0, 'A coin was spent twice.');
    const booked = ACCOUNTS.map((key) => this.balance(server, key));
    assert.deepEqual(stored, booked, 'A transfer was lost, or a failed one was saved.');
  }

  private balance(server: string, key: string): number {
    return this.books.get(server + key) ?? START;
  }
}
