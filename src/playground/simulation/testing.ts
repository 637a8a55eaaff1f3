// What tests import, as '#testing'.
import { join } from 'node:path';
import type { CommandDefinition } from '#command-base';
import { realTime } from '../../handler/basics/deadline';
import { Report } from '../../handler/basics/report';
import { readConfig, toConfig } from '../../handler/features/settings/config';
import { buildCommands, type Candidate } from '../../handler/loading/build-commands';
import type { Activity } from '../discord/discord';
import { toMilliseconds } from './duration';
import { drawPost } from './render';
import { Simulation, type Where } from './simulation';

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
export async function testBot({
  commands,
  config,
  root = join(__dirname, '..', '..', '..'),
}: TestOptions = {}): Promise<TestBot> {
  const report = new Report();
  const logs: string[] = [];
  const readSettings = (report: Report) =>
    toConfig({ ...readConfig(root, report.in('config.json')), ...config }, report.in('testBot({ config })'));
  const given = commands?.map(
    (options, index): Candidate => [options, { file: `commands[${index}]`, category: '', above: [] }],
  );
  const print = (entry: string) => logs.push(entry);
  const bot = new TestBot(
    {
      root,
      config: readSettings(report),
      readSettings,
      print,
      commands: given && ((report) => buildCommands(given, report)),
    },
    logs,
  );
  await bot.start(report);
  return bot;
}

export class TestBot extends Simulation {
  /** What the bot did besides talking, as in "gave bob the Math role". */
  readonly actions: string[] = [];
  /** Requests that Discord would have rejected, or that are not simulated. */
  readonly rejections: string[] = [];

  constructor(
    options: ConstructorParameters<typeof Simulation>[0],
    /** What the bot would have written to the console, such as a command's error. */
    readonly logs: string[],
  ) {
    super(options);
    this.discord.on('activity', (activity) => {
      if ('text' in activity) (activity.kind === 'did' ? this.actions : this.rejections).push(activity.text);
    });
  }

  /**
   * Types a message or a slash command, and gives all that the bot says to it: '' for nothing.
   * @example await bot.say('!purge 5', { as: 'mod', in: 'bots' })
   */
  async say(line: string, where: Where = {}): Promise<string> {
    return textOf(await this.send(line, where));
  }

  /** Like `say`, but gives each message apart, with its details. */
  send(line: string, where: Where = {}): Promise<Answer[]> {
    return this.watch(() => this.type(line, where));
  }

  /** Edits that person's last message, and gives what the bot says to that. */
  async edit(line: string, where: Where = {}): Promise<string> {
    return textOf(await this.watch(() => this.retype(line, where)));
  }

  /** Clicks a button, and gives what the bot says to that. */
  async click(label: string, where: Where = {}): Promise<string> {
    return textOf(await this.watch(() => this.press(label, where)));
  }

  /**
   * Lets time pass at once, for `Date`, cooldowns, prompts, jobs, collectors and your timers.
   * @example await bot.wait('1d')
   */
  async wait(duration: string | number): Promise<string> {
    return textOf(await this.watch(() => this.passTime(toMilliseconds(duration))));
  }

  /** Starts the bot afresh, with its files read again. The store and the messages stay. */
  async restart(): Promise<string> {
    return textOf(await this.watch(() => this.startAgain()));
  }

  /** Does anything, such as waiting for a timeout, and gives the messages that came of it. */
  async watch(act: () => unknown): Promise<Answer[]> {
    const answers: Answer[] = [];
    const listener = (activity: Activity) => {
      if (activity.kind !== 'sent' && activity.kind !== 'edited') return;
      const { post, kind } = activity;
      answers.push({
        id: post.id,
        text: drawPost(post, this.discord.world),
        private: post.private,
        edited: kind === 'edited',
        pings: post.pings,
      });
    };
    this.discord.on('activity', listener);
    // The action may wait for one of the bot's timers, and those do not keep the process alive.
    const keepAlive = realTime.setTimeout(() => {}, 60_000);
    try {
      await act();
      await this.settle();
      return answers;
    } finally {
      realTime.clearTimeout(keepAlive);
      this.discord.off('activity', listener);
    }
  }
}

const textOf = (answers: Answer[]): string => answers.map(({ text }) => text).join('\n');
