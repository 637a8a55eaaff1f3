import type { Bot } from '../../basics/types/bot';
import type { Permission } from '../guards/permissions';
import type { Day } from './schedule';

type DayName = Day | Capitalize<Day>;

/** Work that no message starts. */
export interface JobOptions<Data = unknown> {
  /** Runs it again and again, this far apart. @example every: '10m' */
  every?: string;
  /** Runs it daily at this time. @example at: '09:00' */
  at?: string;
  /** Runs `at` only on these days of the week. @example on: ['monday', 'friday'] */
  on?: DayName | readonly DayName[];
  /** Where `at` and `on` are meant; UTC by default. @example timeZone: 'Europe/Paris' */
  timeZone?: string;
  /**
   * If a run that `bot.later` asked for throws, tries it again, for up to three days. It must be safe to repeat.
   * @example retry: true
   */
  retry?: boolean;
  /** What the bot needs for it. The invite link asks for these. @example botPermissions: 'BanMembers' */
  botPermissions?: Permission | readonly Permission[];
  /** What it does. `data` is what `bot.later` was given. @example callback: (bot) => bot.log('Tick') */
  callback(bot: Bot, data: Data): unknown;
}

/**
 * Describes a job, in a file of src/jobs/.
 * @example export default defineJob({ every: '10m', callback: (bot) => bot.log('Tick') });
 */
export function defineJob<Data = unknown>(options: JobOptions<Data>): JobOptions<Data> {
  return options;
}
