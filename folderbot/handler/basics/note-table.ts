// Every development note. A row gives why something is a mistake, to follow the file's name, and then what to write.
// Only `note` in developing.ts loads this file, so a live bot never does.

/** A note comes once for each file and each `about`. Details that change from run to run need another name. */
type About = { about: string };

export const NOTES = {
  // What a callback returns

  noAnswer: ({ value }: { value: string }) => [
    `the callback returned ${value}, which is no answer.`,
    'Return text, a number, an EmbedBuilder, or an object with content, embeds, files, components, poll or stickers.',
  ],
  bareControl: () => ['the callback returned a button or a menu by itself.', 'Return { components: rows(…) }.'],
  answerKey: ({ about, meant }: About & { meant: string }) => [
    `the callback returned an answer with "${about}", which is ignored.`,
    `Did you mean "${meant}"?`,
  ],
  answerList: ({ about, example }: About & { example: string }) => [
    `the callback returned an answer whose "${about}" is no list.`,
    `Write ${about}: ${example}.`,
  ],

  // What a message says

  saysPromise: () => [
    'a message says [object Promise].',
    'Put await before the call that gives it, and async before its function.',
  ],
  saysObject: () => ['a message says [object Object].', 'Use one of its fields, or JSON.stringify().'],

  // Buttons, menus and forms

  chatOnlyValue: ({ about, key, instead }: About & { key: string; instead: string }) => [
    `the value "${about}" of a button or a menu is undefined, and is left out. A slash command or a click has no message.${key}.`,
    `Use ${instead}.`,
  ],
  privateUpdate: () => [
    'update: true sent a new message. The answer is private, because this command or its parent has ephemeral: true, and the clicked message is public.',
    'To replace that message, put ephemeral: false beside update: true.',
  ],

  // Jobs and listeners

  // What passes in the simulation, and would fail on Discord
} satisfies Record<string, (details: never) => [why: string, fix: string]>;
