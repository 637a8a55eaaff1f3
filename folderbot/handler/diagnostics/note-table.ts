// Every development note. A row gives why something is a mistake, to follow the file's name, and then what to write.

/** A note comes once for each file and each `about`. Details that change from run to run need another name. */
type About = { about: string };

export const NOTES = {
  // Files that load, but do not do what was meant

  parameters: ({ key, signature, steps }: About & { key: string; signature: string[]; steps: string[] }) => [
    `"${key}" is called with (${signature.join(', ')}), in that order, whatever its parameters are named.`,
    steps.join('\n  '),
  ],
  secondExport: ({ about }: About) => [
    `a file holds one command, listener or job, so ${about} is never loaded.`,
    'Move it to a file of its own, after export default.',
  ],
  badExtension: () => ['it is skipped, because of how its name ends.', 'End its name in .ts or .js.'],
  foreignListener: ({ fix }: { fix: string }) => ['it is not loaded, because it is written for another handler.', fix],
  commaInName: ({ about }: About) => [
    `"${about}" is one name, comma and all.`,
    `For several, write commands: ['${about.split(',').filter(Boolean).join("', '")}'].`,
  ],
  argsByName: ({ names }: About & { names: string[] }) => [
    'the values of "args" come together in the second parameter, each under its name.',
    `Make its parameters (message, { ${names.map((name) => (/^[a-z_$][\w$]*$/i.test(name) ? name : '…')).join(', ')} }).`,
  ],
  argsUndeclared: ({ names }: About & { names: string[] }) => [
    'with no "args" key, the second parameter is a list of words, which have no names.',
    `Write (message, [${names.join(', ')}]), or add args: { ${names.map((name) => `${name}: 'string'`).join(', ')} }.`,
  ],
  notAwaited: ({ about }: About) => [
    `"${about}" holds a Promise, and not yet what is in the store.`,
    'Put await before the call, and async before its function.',
  ],

  // Guards that let nobody through

  guardNameMismatch: ({ about, key, kind, meant }: About & { key: string; kind: string; meant: string }) => [
    `this server has no ${kind} called "${about}". A name must be exact, capitals included.`,
    `Write ${meant} in "${key}", here or in a _defaults file above.`,
  ],
  permissionAsRole: ({ about }: About) => [
    `"${about}" is a permission, and not a role.`,
    `Write permissions: '${about}'.`,
  ],
  checkReturnsNothing: () => ['"check" returns nothing, so it refuses everyone.', 'Put return before its answer.'],
  truthyVerdict: ({ about }: About) => [
    `"${about}" gave something other than true, so it refused.`,
    'Return a comparison, or put Boolean(…) around the value.',
  ],
  cooldownInMilliseconds: ({ about }: About) => [
    `a cooldown is in seconds, so ${about} lasts about ${Math.round(Number(about) / 60)} minutes.`,
    `For milliseconds, drop three zeros: ${Number(about) / 1000}.`,
  ],

  // Why a callback threw

  parameterMissing: ({ about, start }: About & { start: string }) => [
    `"${about}" exists only in a function that has it as a parameter.`,
    `Write ${start}, and pass it on to any helper that needs it.`,
  ],
  notOnMessage: ({ about, instead }: About & { instead: string }) => [
    `a callback's first parameter is a message, for a slash command too, and that has no "${about}".`,
    `In its place, use ${instead}.`,
  ],
  argsAsText: ({ about }: About) => [
    `"${about}" is the second parameter, which is a list of words.`,
    'The whole text is the third: callback: (message, args, text) => …',
  ],
  wordMissing: ({ about, least }: About & { least: number }) => [
    `${about} is undefined, because fewer words were typed.`,
    `Add minArgs: ${least}, and the bot asks for them by itself.`,
  ],

  // What a callback returns

  unsentAnswer: ({ about }: About) => [
    `${about === 'execute' ? '"execute"' : `the ${about}`} returned an answer, which is not sent. Only a command's "callback" can answer that way.`,
    `Send it yourself, with ${about === 'execute' ? 'interaction.reply(…)' : about === 'job' ? 'channel.send(…)' : 'message.reply(…) or channel.send(…)'}.`,
  ],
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
  saysUndefined: () => [
    'the answer says "undefined", so a value in it is missing.',
    'Check the spelling of each field in it, and give what may be absent a default, as in coins ?? 0.',
  ],
  saysNaN: () => [
    'the answer says "NaN", which is the result of counting with something that is no number.',
    "Have the bot check the input, with args: { amount: 'number' }, and give what may be absent a default.",
  ],
  saysFunction: () => ['the answer shows a function, and not its result.', 'Call it, with () after its name.'],
  saysTemplate: ({ about }: About) => [
    `the answer says ${about}, which is filled in only between backticks.`,
    'Put ` at both ends of that text, in place of its quotes.',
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

  timestampForDelay: ({ about, time }: About & { time: number }) => [
    `bot.later will run "${about}" in the year ${new Date(time).getUTCFullYear()}, because a number means milliseconds from now.`,
    'Pass the delay alone, without Date.now(), or else the time as new Date(timestamp).',
  ],

  // What is right on Discord, and would fail in the simulation

  pastedId: ({ about, isFirst }: About & { isFirst: boolean }) => [
    'it uses an ID from Discord that the playground does not have, so here that ID matches nothing.',
    `Add ${isFirst ? `"playgroundIds": { ${about} } to` : `${about} to "playgroundIds" in`} config.json, and restart.
  The name is a guess: it can be any #channel or @role, one of the playground's people, or "server".`,
  ],
  ownDownload: () => [
    'a package downloads an avatar or an attachment by itself. That works on Discord, but the playground gives those only to fetch.',
    'Fetch the bytes first, and hand those over: loadImage(Buffer.from(await (await fetch(url)).arrayBuffer())).',
  ],

  // What passes in the simulation, and would fail on Discord

  notInInvite: ({ about }: About) => [
    `it used the ${about} permission, which the invite link does not ask for, so this would fail on a real server.`,
    `Add botPermissions: ['${about}'] to this file, or the name to its list. If the bot is in a server already, invite it again.`,
  ],
  noIntent: ({ about, event, portal }: About & { event: string; portal?: string }) => [
    `it waits for ${event}, which never comes: the bot does not ask for the ${about} intent.`,
    `Add "intents": ["${about}"] to config.json, or the name to its list, and restart.${portal ? ` On Discord, also switch on ${portal}: Developer Portal > your application > Bot.` : ''}`,
  ],
  crowdNotAllowed: ({ about, allow }: About & { allow: string }) => [
    `a message has ${about} in it, but pings nobody: by default, the bot never pings a crowd.`,
    `To ping, put allowedMentions: { ${allow} } beside its content. To only show the name, put allowedMentions: { parse: [] }.`,
  ],
  crowdNotPermitted: ({ about, channel }: About & { channel: string }) => [
    `a message has ${about} in it, but pings nobody: that takes the MentionEveryone permission, which the bot lacks in #${channel}.`,
    "Add botPermissions: ['MentionEveryone'] to this file, or the name to its list. A role that is set to be mentionable needs no permission.",
  ],
  deferredPing: () => [
    'an answer pings someone, but it took the place of "thinking…". That is an edit, and Discord may notify nobody of it.',
    'Send the ping as a message of its own, with channel.send().',
  ],
  shutOut: ({ channel }: { channel: string }) => [
    `the bot has shut itself out of #${channel}. It cannot post there, change it or delete it.`,
    "Let it in first, with one more of the permissionOverwrites: { id: guild.members.me, allow: 'ViewChannel' }.",
  ],
  pickedAgain: () => [
    'someone picked what this menu still showed from their last pick. Discord sends the bot nothing for that.',
    "To clear the menu after each pick, answer with update: true and the message's components, or call update() on the interaction.",
  ],
  answersItself: () => [
    "it keeps answering the bot's own messages. The playground stopped that; on Discord it would never end.",
    'Start the callback with: if (message.author.bot) return;',
  ],
  setsItselfOff: ({ about }: About) => [
    `what it does causes ${about}, which sets it off again. The playground stopped that; on Discord it would never end.`,
    'Return early when the bot itself caused the event, or when there is nothing left to change.',
  ],
} satisfies Record<string, (details: never) => [why: string, fix: string]>;
