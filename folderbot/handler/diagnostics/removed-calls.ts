// What discord.js has removed since version 12, which most tutorials teach. docs/from-worn-off-keys.md shows this table.
import { PermissionFlagsBits } from 'discord.js';
import { blankOut, lineAt } from '../loading/source-text';

const RENAMED_EXPORTS = {
  MessageEmbed: 'EmbedBuilder',
  MessageAttachment: 'AttachmentBuilder',
  MessageActionRow: 'ActionRowBuilder',
  MessageButton: 'ButtonBuilder',
  MessageSelectMenu: 'StringSelectMenuBuilder',
  Modal: 'ModalBuilder',
  Permissions: 'PermissionFlagsBits',
  Intents: 'GatewayIntentBits',
};

const OLD_NODES = Object.keys(PermissionFlagsBits).map((name) => name.replace(/\B[A-Z]/g, '_?$&').toUpperCase());
const OLD_NODE = `\\s*\\[?\\s*['"\`](${OLD_NODES.join('|')}|MANAGE_EMOJIS)\\b`;
const HAS_PERMISSION = RegExp(`\\.hasPermission\\(((?<=([mM]ember|\\.me)\\??\\.\\w+\\()|${OLD_NODE})`);
const HAS_OLD_NODE = RegExp(`\\.has\\((?<=[Pp]erm.{0,80})${OLD_NODE}`);
/** A new embed, `{ embed }`, or a variable whose last value was a new embed. */
const EMBED =
  /\s*(new [\w.]*Embed(Builder)?\(|\{\s*embed\b|(?<name>\w+)\)(?<=\b\k<name> = new [\w.]*Embed(Builder)?\(((?!\b\k<name> = )[\s\S]){0,999}))/
    .source;
/** A short argument that is no object or list. */
const ARGUMENT = /(?:'(?:\\.|[^'\\\n]){0,2000}'|"(?:\\.|[^"\\\n]){0,2000}"|`[^`]*`|\([^()]*\)|[^,(){['"`]){1,200}/
  .source;
const AND_EMBED = `${ARGUMENT},(${EMBED}|[\\s{]*[\\w.]*embed)`;
/** A function that is written out, or a variable with another argument after it. */
const FILTER = /\s*((async|function)\b|(\w+|\([^()]*\))(: \w+)?\s*=>|\w+,\s*[^\s)])/.source;

/** A call of a method whose name is common elsewhere, so it counts only on something that is named like Discord's. */
const callOn = (owner: string, method: string, rest: string) =>
  RegExp(`\\.(?<=(${owner})\\??\\s{0,40}\\.)${method}\\(${rest}`, 'i');
const MESSAGE = /\bm|msg|message|\bsent|reply/.source;
const RECIPIENT = /channel|channels\.cache\.get\([^()]*\)|user|member|author|webhook/.source;

/** `guild.something`, unless that `guild` was given a value of the author's own, as in a game. */
const onGuild = (rest: string) =>
  RegExp(`\\.(?<=\\bguild\\??\\.)(?<!\\bguild = (?![^;\\n]*\\.guild)[^]{0,999}[^.]guild\\??\\.)${rest}`);

/** A pattern starts in code, at the word that has to change. What it looks back at tells discord.js's from others'. */
export const REMOVED_CALLS: [then: string, now: string, pattern: RegExp, why?: string][] = [
  ...Object.entries(RENAMED_EXPORTS).map(([old, now]): [string, string, RegExp] => [old, now, RegExp(`\\b${old}\\b`)]),
  // One that the file logs in may be a second bot.
  [
    'new Client()',
    'message.client',
    /\bClient(?=\((\)|(?![\s\S]*\.login\()))/,
    'new Client() makes a second client, which is not logged in',
  ],
  ['embed.addField(name, value)', 'embed.addFields({ name, value })', /\.addField\((?<=Embed.{0,999})/s],
  [
    "embed.setAuthor('Ann')",
    "embed.setAuthor({ name: 'Ann' })",
    /\.setAuthor\((?<=Embed.{0,999})\s*(['"`]|\w+\.[\w.]+,)/s,
  ],
  ["embed.setFooter('Bye')", "embed.setFooter({ text: 'Bye' })", /\.setFooter\((?<=Embed.{0,999})\s*['"`]/s],
  ["embed.setColor('RED')", "embed.setColor('Red')", /\.setColor\((?<=Embed.{0,999})['"`](?![A-F]{6})[A-Z_]+['"`]/s],
  ['channel.send(embed)', 'channel.send({ embeds: [embed] })', RegExp(`\\.send\\(${EMBED}`)],
  ['message.reply(embed)', 'message.reply({ embeds: [embed] })', RegExp(`\\.reply\\(${EMBED}`)],
  ['message.edit(embed)', 'message.edit({ embeds: [embed] })', callOn(MESSAGE, 'edit', EMBED)],
  [
    'channel.send(text, embed)',
    'channel.send({ content: text, embeds: [embed] })',
    callOn(RECIPIENT, 'send', AND_EMBED),
  ],
  [
    'message.reply(text, embed)',
    'message.reply({ content: text, embeds: [embed] })',
    callOn(MESSAGE, 'reply', AND_EMBED),
  ],
  ["member.hasPermission('BAN_MEMBERS')", "member.permissions.has('BanMembers')", HAS_PERMISSION],
  ["permissions.has('BAN_MEMBERS')", "permissions.has('BanMembers')", HAS_OLD_NODE],
  ['guild.me', 'guild.members.me', onGuild('me\\b')],
  ['guild.member(user)', 'guild.members.resolve(user)', onGuild('member\\(')],
  ['guild.owner', 'await guild.fetchOwner()', onGuild('owner\\b')],
  ['guild.ownerID', 'guild.ownerId', onGuild('ownerID\\b')],
  ['guild.fetchBans()', 'guild.bans.fetch()', onGuild('fetchBans?\\(')],
  ['guild.fetchInvites()', 'guild.invites.fetch()', onGuild('fetchInvites\\(')],
  ["guild.channels.create('news')", "guild.channels.create({ name: 'news' })", /\.channels\s*\.create\(\s*['"`]/],
  ['guild.roles.create({ data: { name } })', 'guild.roles.create({ name })', /\.roles\s*\.create\(\{\s*data:/],
  ['message.delete({ timeout })', 'setTimeout(() => message.delete(), timeout)', /\.delete\(\s*\{\s*timeout\b/],
  ["channel.type === 'dm'", 'channel.type === ChannelType.DM', /\.type(?<=channel\.type) ?[!=]==? ?['"`]/i],
  ['channel.startTyping()', 'channel.sendTyping()', /\.startTyping\((?<=channel\.\w+\()/i],
  ['channel.updateOverwrite(…)', 'channel.permissionOverwrites.edit(…)', /\.(update|create)Overwrite\(/],
  [
    'channel.awaitMessages(filter, { max })',
    'channel.awaitMessages({ filter, max })',
    RegExp(`\\.awaitMessages\\(${FILTER}`),
  ],
  [
    'message.awaitReactions(filter, { max })',
    'message.awaitReactions({ filter, max })',
    RegExp(`\\.awaitReactions\\(${FILTER}`),
  ],
  [
    'createMessageCollector(filter, { max })',
    'createMessageCollector({ filter, max })',
    RegExp(`\\.create(Message|Reaction)\\w*Collector\\(${FILTER}`),
  ],
  [
    'client.user.setPresence({ activity })',
    'client.user.setPresence({ activities: [activity] })',
    callOn('user', 'setPresence', /\s*\{([^{}()[\]]*,)?\s*activity\s*[:,}]/.source),
  ],
  ["client.on('message', …)", "client.on('messageCreate', …)", /\.on\((?<=\b(client|bot)\.on\()['"]message['"]/],
];

/** The names that an `import` or a `const` takes from discord.js. */
const IMPORT =
  /\b(?:import|const|let|var)\b([\w\s,{}*:]*)(?:from|=\s*(?:require\()?)\s*['"]?discord(?:\.js['"]|\b[^-.])/gi;

/** One warning for each kind of removed call in a file, with its lines. */
export function removedCallsIn(source: string): string[] {
  // Nearly every file has none, and is spared the full scan.
  const candidates = REMOVED_CALLS.filter(([, , pattern]) => pattern.test(source));
  if (candidates.length === 0) return [];
  const code = blankOut(source, { text: true });
  const uncommented = blankOut(source, { text: false });
  const imports = [...uncommented.matchAll(IMPORT)].map(([, names]) => names.replace(/(:|(?<!\*\s*)\bas)\s*\w+/g, ''));
  const imported = imports.join().split(/\W+/);

  function isDiscordJsCall({ 0: found, index }: RegExpExecArray): boolean {
    if (code[index] === ' ') return false;
    const [, dot, name] = found.match(/(\.?)(\w+)/) ?? [];
    // A method is the author's if the file defines a function of that name.
    if (dot) return !RegExp(`(?<![.\\w])${name}(\\([^()]*\\)\\s*[{:]|\\s*[:=]\\s*(async|function|\\())`).test(code);
    const owner = uncommented.slice(Math.max(0, index - 80), index).match(/(?:(\w*)|discord\.js['"]\))\.$/);
    return owner ? owner[1] === undefined || (owner[1] !== '' && imported.includes(owner[1])) : imported.includes(name);
  }

  return candidates.flatMap(([then, now, pattern, why = `discord.js no longer has ${then}`]) => {
    const matches = [...uncommented.matchAll(RegExp(pattern, `${pattern.flags}g`))].filter(isDiscordJsCall);
    const lines = [...new Set(matches.map(({ index }) => lineAt(source, index)))];
    const place = `${lines.length > 1 ? 'Lines' : 'Line'} ${lines.join(', ')}`;
    const where = now.startsWith('await ') ? ', in an async function' : '';
    return lines.length > 0 ? `${place}: ${why}. Use ${now}${where}.` : [];
  });
}
