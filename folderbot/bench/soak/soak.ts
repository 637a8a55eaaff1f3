import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { promptsOf } from '../../handler/features/arguments/conversation';
import { locksOf } from '../../handler/features/guards/limits';
import { DEFAULT_CONFIG } from '../../handler/features/settings/config';
import { buildCommands } from '../../handler/loading/build-commands';
import { findStarter } from '../../handler/loading/starter';
import { Simulation } from '../../playground/simulation/simulation';
import { Random } from '../random';
import { Actor, type Stage } from './actor';
import { Bank } from './bank';
import { commandsFor, DELIBERATE, rush } from './commands';
import { Crowd } from './crowd';
import { Faults, SERVER_ERROR } from './faults';
import { Ledger } from './ledger';
import { Reminders } from './reminders';
import { scenes } from './scenes';

/** Simulated time. A cooldown outlasts three waves. */
const WAVE_TIME = 30_000;
const TIMEOUT = 10_000;
/** Every so many waves, this many newcomers all have a command running at once, in one server. */
const RUSH = { every: 50, people: 5000 };
/** After every so many waves, all of Discord is out for this long, while reminders fall due. */
const OUTAGE = { every: 7, time: 120_000 };

/** Plays waves. In a wave, everyone in the crowd plays one scene, all at once, and then the books are checked. */
export class Soak {
  readonly ledger = new Ledger();
  readonly bank = new Bank();
  readonly reminders = new Reminders();
  readonly crowd: Crowd;
  readonly faults: Faults;
  private readonly random: Random;
  private readonly simulation: Simulation;
  private readonly answered = new WeakSet<object>();
  private waves = 0;
  private surprise?: string;

  constructor(seed: number) {
    const place = { file: 'bench/soak/commands.ts', category: '', above: [] };
    const starter = { ...findStarter(), root: __dirname };
    this.simulation = new Simulation({
      starter,
      config: { ...DEFAULT_CONFIG, suggestions: true },
      commands: (report) =>
        buildCommands(
          commandsFor(this).map((options) => [options, place, starter.build]),
          starter.guards,
          report,
        ),
      // The bot catches its own errors too, so its log is where a crash would show.
      print: (entry) => {
        if (!entry.includes(DELIBERATE) && !entry.includes(SERVER_ERROR)) this.surprise ??= entry;
      },
    });
    this.simulation.discord.on('activity', (activity) => {
      // The second try of a first answer whose confirmation was lost is refused, as it should be.
      if (activity.kind === 'rejected' && !activity.text.includes('already been acknowledged')) {
        this.surprise ??= activity.text;
      }
      const repeat = activity.kind === 'sent' && this.reminders.hear(activity.post.content);
      if (repeat) this.surprise ??= repeat;
      if (activity.kind !== 'sent' || !activity.post.replyTo || !/^(add|hold) /.test(activity.post.content)) return;
      if (this.answered.has(activity.post.replyTo)) this.surprise ??= `"${activity.post.content}" was posted twice.`;
      this.answered.add(activity.post.replyTo);
    });
    this.random = new Random(seed);
    this.crowd = new Crowd(this.simulation.discord.world, this.random);
    // Requests come in an order that depends on timing, so they must not draw on the scenes' numbers.
    this.faults = new Faults(new Random(seed + 1), this.simulation.discord);
  }

  async start(): Promise<void> {
    await this.simulation.start();
    this.simulation.wire.intercept = this.faults.intercept;
    // discord.js would add 50 ms of real time to every wait.
    this.simulation.client.rest.options.offset = 0;
  }

  async wave(): Promise<void> {
    const { crowd, faults, ledger, random } = this;
    const { client, discord } = this.simulation;
    crowd.shuffle();
    faults.startWave(random.pick(crowd.people).channel.id);
    const changed = random.pick(crowd.communities);
    changed.prefix = random.pick(['!', '?', 'bot, ']);
    await client.store.set(changed.server.id, 'prefix', changed.prefix);

    const stage = { discord, ledger, random };
    const actors = crowd.people.map((person) => new Actor(person, stage, person.channel.id === faults.outage));
    let playing = actors.map((actor) => random.pick(scenes)(actor));
    while (playing.length > 0) {
      playing = playing.filter((steps) => steps && !steps.next().done);
      await this.simulation.settle();
    }
    if (++this.waves % RUSH.every === 0) await this.playRush(stage);
    // Abandoned prompts have yet to time out.
    const end = performance.now() + TIMEOUT;
    while (client.inFlight.tasks.length > 0 && performance.now() < end) await setTimeout(1);

    await this.check();
    // The simulation's history would otherwise rise and fall by megabytes, and hide a leak of that size.
    discord.posts.clear();
    discord.interactions.clear();
    discord.forms.clear();
    faults.isDown = this.waves % OUTAGE.every === 0;
    await this.simulation.passTime(faults.isDown ? OUTAGE.time : WAVE_TIME);
    faults.isDown = false;
  }

  /** discord.js sweeps its rate-limit buckets hourly. After a quiet hour, the heap does not depend on when it last did. */
  async rest(): Promise<void> {
    const { client, discord } = this.simulation;
    this.faults.startWave('');
    await this.simulation.passTime(60 * 60_000);
    discord.posts.clear();
    await this.check();
    assert.equal(this.reminders.waiting.size, 0, 'An outage lost a saved run.');
    assert.deepEqual(await client.store.hidden('jobs').list(), [], 'A finished run is still saved.');
  }

  stop(): Promise<void> {
    return this.simulation.client.stop();
  }

  private async playRush(stage: Stage): Promise<void> {
    const { crowd } = this;
    const community = this.random.pick(crowd.communities);
    const { channels } = community.server;
    const people = Array.from({ length: RUSH.people }, (_, at) =>
      crowd.newcomer(community, channels[at % channels.length]),
    );
    let release = () => {};
    rush.over = new Promise((resolve) => {
      release = resolve;
    });
    for (const person of people) await new Actor(person, stage, false).command('hold', `hold ${person.user.id}`);
    release();
    await this.simulation.settle();
    crowd.seeOff(people);
  }

  private async check(): Promise<void> {
    const { client } = this.simulation;
    const { inFlight, store } = client;
    if (this.surprise) assert.fail(`Something failed that should not have:\n${this.surprise}`);
    this.ledger.balance();
    assert.equal(inFlight.tasks.length, 0, 'A command never finished.');
    assert.equal(locksOf(client).size + promptsOf(client).size, 0, 'A lock or a prompt outlived its command.');
    for (const { server, count } of this.crowd.communities) {
      assert.equal(
        (await store.get(server.id, 'count')) ?? 0,
        count,
        'The store lost an update, or kept a failed one.',
      );
      await this.bank.audit(store, server.id);
    }
  }
}
