// testBot(), and all that a test can do with it.
// The virtual clock is imported before discord.js, for tests that are run without folderbot/preload.cjs.
import './time/clock';
import { enableDevMode } from '../../handler/basics/dev-mode';
import { Report } from '../../handler/basics/report';
import { realTimers } from '../../handler/basics/timers';
import type { CommandDefinition } from '../../handler/features/commands/command-options';
import { readConfig, toConfig } from '../../handler/features/settings/config';
import { buildCommands, type Candidate } from '../../handler/loading/build-commands';
import { findStarter } from '../../handler/loading/starter';
import type { Activity } from '../discord/discord';
import { notifiedBy, type Post } from '../discord/post';
import type { Server } from '../discord/world';
import { toMilliseconds } from './duration';
import type { FieldAnswer } from './field-values';
import type { Person } from './person';
import type { Where } from './place';
import { renderPost } from './render-post';
import { Simulation, type SimulationOptions } from './simulation';
import { BOT_OPTIONS, checkOptions, WHERE_OPTIONS } from './test-options';

export interface TestOptions {
  /** Commands to use instead of those in commands/. */
  commands?: CommandDefinition[];
  /** Settings that take the place of those in config.json. */
  config?: object;
  /** The folder of the bot to load; this one by default. */
  root?: string;
}

/** A message that the bot sent or edited. */
export interface Answer {
  id: string;
  /** As the playground draws it. */
  text: string;
  private: boolean;
  edited: boolean;
  /** Who it notified: 'everyone', and IDs. */
  pings: string[];
}

/**
 * Your bot in the playground's simulated Discord, with an empty store.
 * @example
 * const bot = await testBot();
 * assert.equal(await bot.say('!add 5 10'), 'The sum is 15');
 */
export async function testBot(options: TestOptions = {}): Promise<TestBot> {
  checkOptions(options, BOT_OPTIONS);
  enableDevMode();
  const starter = findStarter();
  const { commands, config, root = starter.root } = options;
  const report = new Report();
  const logs: string[] = [];
  const notes: string[] = [];
  const readSettings = (report: Report) =>
    toConfig({ ...readConfig(root, report.in('config.json')), ...config }, report.in('testBot({ config })'));
  const candidates = commands?.map(
    (definition, index): Candidate => [
      definition,
      { file: `commands[${index}]`, category: '', above: [] },
      starter.build,
    ],
  );
  const print = (entry: string) => logs.push(entry);
  const bot = new TestBot(
    {
      starter: { ...starter, root },
      config: readSettings(report),
      readSettings,
      print,
      showNote: (text) => notes.push(text),
      commands: candidates && ((report) => buildCommands(candidates, starter.guards, report)),
    },
    logs,
    notes,
  );
  await bot.start(report);
  return bot;
}

/** Each member gives what the bot says to it, as `say` does, and rejects if a person could not do that. */
export class TestBot extends Simulation {
  /** What the bot did besides talking, as in "gave bob the Math role". */
  readonly actions: string[] = [];
  /** What Discord would have refused, interactions that got no answer, and what is not simulated. */
  readonly rejections: string[] = [];

  constructor(
    options: SimulationOptions,
    /** What the bot would have written to the console, such as a command's error. */
    readonly logs: string[],
    /** What the playground would have pointed out: likely mistakes, and what would fail on a real server. */
    readonly notes: string[],
  ) {
    super(options);
    // Each `say` listens while it waits, and a test may start any number at once.
    this.discord.setMaxListeners(0);
    this.discord.on('activity', (activity) => {
      if (activity.kind === 'did') this.actions.push(activity.text);
      if (activity.kind === 'rejected') this.rejections.push(activity.text);
    });
  }

  /**
   * Types a message or a slash command, and gives all that the bot says to it: '' for nothing.
   * @example await bot.say('!purge 5', { as: 'mod', in: 'bots' })
   */
  say(line: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.type(line, where));
  }

  /** Like `say`, but gives each message apart, with its details. */
  send(line: string, where: Where = {}): Promise<Answer[]> {
    return this.watch(() => this.type(line, where));
  }

  /** Replies to the newest message. */
  reply(line: string, where: Where = {}): Promise<string> {
    return this.captureText(() => {
      const person = this.person(where);
      person.type(line, { replyTo: person.newest('reply to') });
    });
  }

  /** Edits that person's last message. */
  edit(line: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.retype(line, where));
  }

  /** Deletes that person's last message. */
  delete(where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).delete());
  }

  /**
   * Clicks the newest such button that this person can see.
   * @example await bot.click('Yes', { as: 'bob' })
   */
  click(label: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.press(label, where));
  }

  /**
   * Picks from the newest menu: people, roles and channels by name.
   * @example await bot.choose(['Red', 'Blue'])
   */
  choose(labels: string | string[], where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).choose(labels));
  }

  /**
   * Sends this person's open form, with the answers by their fields' labels.
   * @example await bot.submit({ Reason: 'Spam' })
   */
  submit(answers: Record<string, FieldAnswer>, where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).submit(answers));
  }

  /**
   * Uses a right-click command on the newest message, or `on` a person.
   * @example await bot.rightClick('Profile', { on: 'bob' })
   */
  rightClick(name: string, where: Where & { on?: string } = {}): Promise<string> {
    return this.captureText(() => this.person(where).rightClick(name, where.on));
  }

  /** Reacts to the newest message. */
  react(emoji: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).react(emoji));
  }

  /** Takes a reaction back. */
  unreact(emoji: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).unreact(emoji));
  }

  /** Votes in the newest poll, in place of any earlier vote. An empty list takes that back. */
  vote(answers: string | string[], where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).vote(answers));
  }

  /**
   * Joins or moves to a voice channel. With `null`, leaves it.
   * @example await bot.voice('lounge', { as: 'bob' })
   */
  voice(channel: string | null, where: Where = {}): Promise<string> {
    return this.captureText(() => this.person(where).voice(channel));
  }

  /** A new or former member joins the server. With `pending: true`, they have yet to `accept` its rules. */
  join(name: string, where: Where & { pending?: boolean } = {}): Promise<string> {
    return this.captureText(() => this.admit(name, where));
  }

  /** A member who joined with `pending: true` accepts the server's rules. */
  accept(name: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.acceptRules(name, where));
  }

  /** A member leaves the server. */
  leave(name: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.seeOff(name, where));
  }

  /**
   * The owner gives a role to someone, or to 'bot'.
   * @example await bot.give('bob', 'Moderator')
   */
  give(name: string, role: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.setRole(name, role, true, where));
  }

  /**
   * The owner takes a role from someone, or from 'bot'.
   * @example await bot.take('bot', 'Bot')
   */
  take(name: string, role: string, where: Where = {}): Promise<string> {
    return this.captureText(() => this.setRole(name, role, false, where));
  }

  /** The bot is added to a new server, whose first channel is `welcome`. */
  invite(): Promise<string> {
    return this.captureText(() => this.addServer());
  }

  /**
   * Lets time pass at once, for `Date`, cooldowns, prompts, jobs, collectors and your timers.
   * @example await bot.wait('1d')
   */
  wait(duration: string | number): Promise<string> {
    return this.captureText(() => this.passTime(toMilliseconds(duration)));
  }

  /** Starts the bot afresh, with its files read again. The store and the messages stay. */
  restart(): Promise<string> {
    return this.captureText(() => this.startAgain());
  }

  /** Like `say`, but waits for nothing, so that several lines can arrive at once. */
  type(line: string, where: Where = {}): Post | undefined {
    return this.person(where).type(line);
  }

  /** Like `edit`, but waits for nothing. */
  retype(line: string, where: Where = {}): void {
    this.person(where).edit(line);
  }

  /** Like `click`, but waits for nothing. */
  press(label: string, where: Where = {}): void {
    this.person(where).click(label);
  }

  /** Does anything, such as waiting for a timeout, and gives the messages that came of it. */
  async watch(action: () => unknown): Promise<Answer[]> {
    const answers: Answer[] = [];
    const listener = (activity: Activity) => {
      if (activity.kind !== 'sent' && activity.kind !== 'edited') return;
      const { post, kind } = activity;
      answers.push({
        id: post.id,
        text: renderPost(post, this.discord.world),
        private: post.private,
        edited: kind === 'edited',
        pings: notifiedBy(post),
      });
    };
    this.discord.on('activity', listener);
    // The action may wait for one of the bot's timers, and those do not keep the process alive.
    const keepAlive = realTimers.setTimeout(() => {}, 60_000);
    try {
      await action();
      await this.settle();
      return answers;
    } finally {
      realTimers.clearTimeout(keepAlive);
      this.discord.off('activity', listener);
    }
  }

  override person(where: Where = {}): Person {
    checkOptions(where, WHERE_OPTIONS);
    return super.person(where);
  }

  override serverAt(where: Where): Server {
    checkOptions(where, WHERE_OPTIONS);
    return super.serverAt(where);
  }

  private async captureText(action: () => unknown): Promise<string> {
    return (await this.watch(action)).map(({ text }) => text).join('\n');
  }
}
