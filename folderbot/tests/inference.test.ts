import assert from 'node:assert/strict';
import { test } from 'node:test';
import { projectCopy } from './support/folders';
import { typeErrors } from './support/processes';

const IMPORTS = `import type * as D from 'discord.js';
import { type Command, button, menu, rows, cancel, cast, compose, continueWith, defineCommand, defineEvent, fail, isFailure, product, range, tagged, union, validate, withInput } from '#command-base';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};
`;

/** An argument, and the type that the callback must see for it. */
const ARGUMENTS = [
  ...Object.entries({
    string: 'string',
    lowercase: 'string',
    uppercase: 'string',
    number: 'number',
    integer: 'number',
    bigint: 'bigint',
    boolean: 'boolean',
    url: 'URL',
    date: 'Date',
    duration: 'number',
    color: 'number',
    user: 'D.User',
    member: 'D.GuildMember',
    members: 'D.GuildMember[]',
    role: 'D.Role',
    channel: 'D.GuildBasedChannel',
    textChannel: 'D.GuildTextBasedChannel',
    voiceChannel: 'D.VoiceBasedChannel',
    emoji: 'D.GuildEmoji | string',
    message: 'D.Message',
    attachment: 'D.Attachment',
    command: 'Command',
  }).map(([name, type]) => [`'${name}'`, type]),
  ['{}', 'string'],
  ["['red', ['grey', 'gray']]", "'red' | 'grey'"],
  ['/a/', 'RegExpMatchArray'],
  ["async (m, p) => (p ? m.author.id.length : p === '' ? null : fail())", 'number'],
  ["{ type: 'integer', optional: true }", 'number | undefined'],
  ["{ type: 'integer', default: 1 }", 'number'],
  ["{ type: 'integer', default: null }", 'number | null'],
  ["{ type: 'user', default: (m) => m.author }", 'D.User'],
  ["{ type: 'integer', fallback: (_m, { phrase }) => phrase }", 'number | string'],
  ["{ match: 'flag' }", 'boolean'],
  ["{ match: 'flag', multipleFlags: true }", 'number'],
  ["{ match: 'option', type: 'role', multipleFlags: true }", 'D.Role[]'],
  ["{ match: 'separate', default: [] }", 'string[]'],
  ["{ type: 'number', prompt: { infinite: true, start: (m) => m.author.id } }", 'number[]'],
  ['{ autocomplete: (typed) => [typed] }', 'string'],
  ["range('integer', 1, 2)", 'number'],
  ["union('boolean', ['all'])", "boolean | 'all'"],
  ["product('integer', 'role')", '[number, D.Role]'],
  ["validate('member', (_m, who) => who.bannable)", 'D.GuildMember'],
  ["compose('date', async (_m, day) => day.getDay() || null)", 'number'],
  ["tagged('n', 'number')", "{ tag: 'n'; value: number }"],
  ["withInput('url')", '{ input: string; value: URL }'],
  ["async (m, p) => { const role = await cast('role', m, p); return isFailure(role) ? role : role.name }", 'string'],
];

const COMMANDS = `
defineCommand({ commands: 'a', callback: (m, args, text) => { is<string[]>()(args); is<string>()(text); is<D.Guild | null>()(m.guild); m.channel.send(m.content); } });
defineCommand({ commands: 'a', guildOnly: true, permissions: ['MANAGE_GUILD', 'USE_VAD', 'BanMembers'], callback: (m) => m.guild.id + m.member.id + m.content });
defineCommand({ commands: 'a', slash: true, guildOnly: true, callback: async (m) => { is<D.GuildMember>()(m.member); (await m.reply({ content: 'a', ephemeral: true })).edit('b'); } });
defineCommand({ commands: 'a', args: async (read) => { const x = await read({ type: 'integer' }); return x ? { x, y: await read(x > 1 ? 'integer' : 'string') } : x ? cancel() : x ? fail() : continueWith('b'); },
  callback: (_m, { x, y }) => { is<number>()(x); is<number | string>()(y); } });
defineCommand({ commands: 'a', subcommands: [defineCommand({ commands: 'b', callback: (m, args) => { is<string[]>()(args); return m.content; } }), defineCommand({ commands: 'c', args: { n: 'number' }, callback: (_m, { n }) => is<number>()(n) })] });
defineCommand({ commands: 'a', args: {}, callback: (_m, args) => is<never>()(0 as unknown as keyof typeof args) });
defineCommand({ commands: 'a', slash: 'only', check: (_m, _bot, command) => command.name === 'a', callback: (m) => is<D.ChatInputCommandInteraction>()(m.slash) });
defineCommand({ commands: 'a', slash: 'only', clickable: true, callback: (m) => is<D.ChatInputCommandInteraction | undefined>()(m.slash) });
defineCommand({ commands: 'a', clickable: 'only', guildOnly: true, callback: (m) => { is<D.Message | undefined>()(m.clicked); m.click.isButton(); return m.reply({ content: m.guild.id, update: true }); } });
defineCommand({ commands: 'a', contextMenu: 'A', args: { of: 'message', why: { form: 'long' } }, callback: (m, { why }) => { is<string>()(why); return m.click?.id; } });
defineCommand({ commands: 'a', callback: (m) => m.reply({ components: rows(button('a', 'b', { c: m.author, d: 1, e: null }).setEmoji('a'), false, menu('a', 'b', ['c', { name: 'd', value: 'e' }]).setMaxValues(2), menu('a', 'b', 'channel').setChannelTypes(0)) }) });
defineCommand({ commands: 'a', callback: async (_m, _a, _t, { store }) => {
  const moved = await store.update('global', ['a', 'b'], ([a = 0, b = 0]) => [a - 1, b + 1]); is<[number, number]>()(moved);
  const mixed = await store.update('global', ['a', 'b'], async ([a = '', b = 0]) => [a.trim(), b + 1]); is<[string, number]>()(mixed);
  await store.update<[number, string[]]>('global', ['a', 'b'], ([a, b = []]) => { is<number | undefined>()(a); return [1, [...b, 'c']]; });
  const all = await store.update<number>('global', _a, (old) => old.map((n = 0) => n + 1)); is<number[]>()(all);
} });
defineEvent({ event: 'guildMemberAdd', callback: (member, bot) => { is<D.GuildMember>()(member); bot.store; } });
`;

test("the callback's types are inferred", (t) => {
  const lines = ARGUMENTS.map(
    ([spec, type]) =>
      `defineCommand({ commands: 'a', args: { value: ${spec} }, callback: (_m, args) => { is<${type}>()(args.value); ${spec.includes('=>') ? '' : "button('a', 'a', args); menu('a', 'a', [{ label: 'b', value: 1, emoji: 'c' }], args);"} } });`,
  );
  assert.equal(typeErrors(projectCopy(t, { 'commands/types.ts': IMPORTS + lines.join('\n') + COMMANDS })), '');
});

test('a mistake is an error that a beginner can read', (t) => {
  const mistakes = [
    ["args: { n: 'numbr' }, callback: () => {}", /Did you mean '"number"'/],
    ["args: { n: { match: 'rset' } }, callback: () => {}", /"rset"/],
    ["permissions: 'BanMember', callback: () => {}", /Did you mean '"BanMembers"'/],
    ['minArg: 1, callback: () => {}', /in type '.{1,80}'\. Did you mean to write 'minArgs'/],
    ["args: { n: 'number' }, callback: (_m, { m }) => m", /Property 'm' does not exist on type '\{ n: number; \}'/],
    ['slash: true, callback: (m) => m.content', /'content' does not exist on type 'CommandMessage'/],
    ['clickable: true, callback: (m) => m.content', /'content' does not exist on type 'CommandMessage'/],
    ["contextMenu: 'A', callback: (m) => m.content", /'content' does not exist on type 'CommandMessage'/],
    ['callback: (m) => m.guild.id', /possibly 'null'/],
  ];
  const files = mistakes.map(([options], index) => [
    `commands/m${index}.ts`,
    `${IMPORTS}defineCommand({ commands: 'a', ${options} });`,
  ]);
  const errors = typeErrors(projectCopy(t, Object.fromEntries(files))).split(/^(?=commands)/m);
  for (const [index, [, pattern]] of mistakes.entries()) {
    assert.match(errors.find((error) => error.startsWith(`commands/m${index}.ts`)) ?? 'no error', pattern);
  }
});
