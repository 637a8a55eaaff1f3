import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Bot } from '../../handler/bot/bot';
import { promptsOf } from '../../handler/features/arguments/conversation';
import type { Wire } from '../discord/wire';

const PATIENCE = 30_000;

/** Tells when the bot has done all that it can do without a person: no fixed wait would suit every command. */
export class Settler {
  /** The turn in which each piece of work, and each of discord.js's collectors, was first seen. */
  private readonly firstSeen = new WeakMap<object, number>();
  private readonly givenUp = new WeakSet<object>();
  private turn = 0;

  constructor(
    private readonly bot: Bot,
    private readonly wire: Wire,
  ) {}

  async settle(): Promise<void> {
    this.turn++;
    const end = performance.now() + PATIENCE;
    for (let calm = 0; calm < 4; ) {
      await (calm === 0 ? setTimeout(1) : setImmediate());
      calm = this.isBusy() ? 0 : calm + 1;
      if (performance.now() < end) continue;
      for (const work of this.bot.running.jobs) this.givenUp.add(work);
      return this.bot.log(`Stopped waiting for a command after ${PATIENCE / 1000} seconds.`);
    }
  }

  /** Work waits for a person if its prompt is open, or if a collector has started since it did. */
  private isBusy(): boolean {
    const { bot } = this;
    const prompted: unknown[] = [...promptsOf(bot).values()]
      .filter((prompt) => prompt.waiting)
      .map(({ call }) => call.message);
    const listeners = ['messageCreate', 'interactionCreate', 'messageReactionAdd'].flatMap((event) =>
      bot.listeners(event),
    );
    const collectors = listeners.filter(({ name }) => name.endsWith('handleCollect'));
    const newestCollector = Math.max(-1, ...collectors.map((collector) => this.turnOf(collector)));
    const working = bot.running.jobs.filter((work) => {
      const isPrompted = prompted.some((message) => Object(message).id === Object(work.subject).id);
      return this.turnOf(work) > newestCollector && !isPrompted && !this.givenUp.has(work);
    });
    return this.wire.requestsInFlight > 0 || working.length > 0;
  }

  private turnOf(thing: object): number {
    const turn = this.firstSeen.get(thing) ?? this.turn;
    this.firstSeen.set(thing, turn);
    return turn;
  }
}
