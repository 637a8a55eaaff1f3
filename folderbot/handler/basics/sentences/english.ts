// Every sentence that the handler says in Discord. An author rewords one in src/messages.ts, under the same key.
// A new sentence goes into the languages beside this file too.
import { PermissionFlagsBits, type PermissionsString } from 'discord.js';
import { phrasingOf, quote, written } from './phrasing';

const { allOf, anyOf, duration } = phrasingOf('en');

function between(min?: string, max?: string): string {
  if (min && max) return `from ${min} to ${max}`;
  return min ? `of at least ${min}` : `of at most ${max}`;
}

export type Messages = typeof english;

export const english = {
  duration,

  failed: 'Sorry, something went wrong while running that command.',
  suggestion: (command: string) => `I don't know that command. Did you mean ${command}?`,
  prefix: (prefixes: string[]) => `My prefix here is ${anyOf(prefixes.map(quote))}.`,
  mentionOnly: 'Mention me, and then name a command.',
  subcommands: (usages: string[]) => ['Choose one of these:', ...usages].join('\n'),
  noSubcommands: 'There is nothing in that command that you can use here.',
  done: 'Done.',
  removed: 'That command no longer exists.',
  outdated: 'That button or menu no longer works.',
  notOffered: 'That was not one of the choices.',
  tooLate: 'That took too long to reach me, so I did nothing. Please try again.',
  formGone: 'That form is no longer open. Please start again.',
  formText: (fields: [name: string, text: string][]) => `Here is what you wrote:\n${written(fields)}`,
  notHere: 'I have to be a member of this server to do that.',
  stopping: 'I am shutting down. Please try again when I am back.',

  // Guards
  guildOnly: 'This command only works in a server.',
  ownerOnly: "Only the bot's owner can use this command.",
  permissions: 'You do not have permission to run this command.',
  role: (name: string) => `You must have the "${name}" role to use this command.`,
  channel: (channels: string[]) => `This command only works in ${anyOf(channels)}.`,
  botPermissions: (names: string[]) => `I need the ${allOf(names)} permission${names[1] ? 's' : ''} here to do that.`,
  check: 'You cannot use this command right now.',
  cooldown: (milliseconds: number) => `Please wait ${duration(milliseconds)} before using this command again.`,
  locked: 'This command is already running. Wait for it to finish.',

  // Arguments
  // After a click or a form there is no usage, since nothing was typed.
  syntax: (usage?: string) => (usage ? `Incorrect syntax! Use ${usage}` : 'That is the wrong number of words.'),
  withUsage: (problem: string, usage?: string) => (usage ? `${problem}\nUsage: ${usage}` : problem),
  unnamed: (position: number) => `argument ${position}`,
  // A name can be any kind of word, such as "to" or "choices", so no sentence leans on it.
  missing: (name: string, expected: string) => `The value for **${name}** is missing: it should be ${expected}.`,
  invalid: (name: string, expected: string, phrase: string, problem?: string) =>
    `The value for **${name}** should be ${expected}, not ${quote(phrase)}.${problem ? ` ${problem}` : ''}`,
  leftOver: (phrase: string, wasTyped: boolean) =>
    `I did not expect ${quote(phrase)}.${wasTyped ? ' If several words belong together, put them in "quotes".' : ''}`,
  unusable: 'I cannot use that input.',
  thatFile: 'that file',

  /** What each type takes. These follow "it should be". */
  expected: {
    text: 'some text',
    number: 'a number',
    integer: 'a whole number',
    boolean: 'yes or no',
    url: 'a link that starts with http:// or https://',
    date: 'a date like 2030-12-31',
    duration: 'a duration like 1h30m',
    color: 'a color like #ff8800',
    user: 'a user',
    member: 'a member of this server',
    members: "the start of a member's name",
    role: 'a role',
    channel: 'a channel',
    textChannel: 'a text channel',
    voiceChannel: 'a voice channel',
    emoji: 'an emoji',
    message: "a message's link or ID",
    attachment: 'an attached file',
    command: 'the name of a command',
    pattern: 'text in the right format',
    custom: 'a valid value',
    anyOf,
    allOf,
    // The comma keeps the bounds apart from an example: "a duration like 1h30m, from 1 second to 1 day".
    range: (kind: string, min?: string, max?: string) =>
      `${kind}${kind.includes(' like ') ? ',' : ''} ${between(min, max)}`,
    length: (kind: string, min?: string, max?: string) =>
      `${kind} ${between(min, max)} character${(max ?? min) === '1' ? '' : 's'}`,
  },

  /** What is wrong with a phrase that is of the right kind. */
  problems: {
    comma: 'A comma can be read in two ways: write 1000 or 1.5, with no separator between thousands.',
    thousands: (whole: string, decimal: string) =>
      `That can be read in two ways: write ${quote(whole)} for the whole number, or ${quote(decimal)} for the decimal.`,
    fraction: 'Write it in digits alone.',
    tooLarge: 'That is too large.',
    outOfRange: 'That is out of range.',
    rejected: 'That one is not allowed.',
    dateOrder: 'Day and month can be read in two ways: write YYYY-MM-DD.',
    noSuchDate: 'There is no such day or time.',
    noUnit: 'Add a unit, with no space before it: 10s, 10m, 10h or 10d.',
    unevenUnit: 'Months and years differ in length: use days or weeks.',
    monthOrMinute: 'A capital M can be months or minutes: write a small m for minutes, or use days.',
    hiddenChannel: 'I cannot see that channel.',
    perhapsHidden: 'If it exists, I cannot see that channel.',
    notFound: 'I could not find that here.',
    guildOnly: 'That only works in a server.',
    tooManyNames: 'That is too much to look up by name: use a mention or an ID.',
    tooManyLookups: 'That is too much to look up for one message.',
    ambiguous: (names: string[]) => `That could be ${anyOf(names.map(quote))}: use a mention or an ID.`,
  },

  /** The words that `boolean` takes. */
  yes: ['yes', 'y', 'true', 'on', 'enable', 'enabled', '1'],
  no: ['no', 'n', 'false', 'off', 'disable', 'disabled', '0'],

  /** The words that `duration` takes. It knows months and years only to say why it cannot use them. */
  durationWords: {
    millisecond: ['ms', 'msec', 'msecs', 'millisecond', 'milliseconds'],
    second: ['s', 'sec', 'secs', 'second', 'seconds'],
    minute: ['m', 'min', 'mins', 'minute', 'minutes'],
    hour: ['h', 'hr', 'hrs', 'hour', 'hours'],
    day: ['d', 'day', 'days'],
    week: ['w', 'wk', 'wks', 'week', 'weeks'],
    month: ['mo', 'mos', 'month', 'months'],
    year: ['y', 'yr', 'yrs', 'year', 'years'],
    and: ['and'],
  },

  /** With ',' here, `number` takes 1,5 as well as 1.5, and rejects 1.000 as ambiguous, like 1,000. */
  decimalMark: '.',

  prompt: {
    cancelWord: 'cancel',
    stopWord: 'stop',
    start: (name: string, expected: string, cancelWord: string) =>
      `I need a value for **${name}**. Send ${expected}, or \`${cancelWord}\` to give up.`,
    startList: (name: string, expected: string, cancelWord: string, stopWord: string) =>
      `I need values for **${name}**. Send ${expected} in each message. Say \`${stopWord}\` when done, or \`${cancelWord}\` to give up.`,
    retry: (problem: string, cancelWord: string) => `${problem} Try again, or say \`${cancelWord}\`.`,
    timeout: 'No answer came in time, so I cancelled the command.',
    ended: 'That was the last try, so I cancelled the command.',
    cancel: 'Cancelled.',
  },

  /** For a help command. */
  helpPage: {
    heading: 'Here is what you can use:',
    noFolder: 'other',
    details: (help: string) => `For details, use ${help} <command>`,
    unknown: 'There is no help for that. Give me the name of a command.',
    aliases: (names: string[]) => `Also: ${names.join(', ')}`,
  },

  /** As `botPermissions` gets them: EmbedLinks is "Embed Links". */
  permissionNames: Object.fromEntries(
    Object.keys(PermissionFlagsBits).map((name) => [name, name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')]),
  ) as Partial<Record<PermissionsString, string>>,
};
