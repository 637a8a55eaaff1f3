import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as Discord from 'discord.js';
import { testBot } from '#testing';
import { REMOVED_CALLS, removedCallsIn } from '../handler/diagnostics/removed-calls';
import { asShipped } from './shipped.cjs';
import { assert, botWith } from './support/bots';
import { commandFile, ROOT, tempFolder } from './support/folders';

const PAGE = 'docs/from-worn-off-keys.md';
const HEAD =
  "const Discord = require('discord.js'), { Client } = Discord;\nconst embed = new Discord.EmbedBuilder();\n";
const linesIn = (source) => removedCallsIn(source).map((warning) => warning.split(':')[0]);
const isExport = (text) => /^\w+$/.test(text);
const asCode = (text) =>
  isExport(text) ? `Discord.${text}` : text.replace(/^create/, 'channel.create').replace(/^new /, 'new Discord.');

test('the page shows the table', asShipped([PAGE]), () => {
  const rows = REMOVED_CALLS.map(([then, now]) => `| \`${then}\` | \`${now}\` |\n`).join('');
  const page = readFileSync(join(ROOT, PAGE), 'utf8').replaceAll('\r\n', '\n');
  assert.ok(page.includes(`| Then | Now |\n|---|---|\n${rows}\n`), `The page should have:\n${rows}`);
});

test('each row finds its own call, and not its replacement, a comment or a text', () => {
  for (const [then, now, , why = `discord.js no longer has ${then}`] of REMOVED_CALLS) {
    const call = asCode(then);
    const where = now.includes('await ') ? ', in an async function' : '';
    assert.deepEqual(removedCallsIn(HEAD + call), [`Line 3: ${why}. Use ${now}${where}.`]);
    for (const harmless of [asCode(now), `// ${call}`, `/*\n${call} */`, `"${call}"`, `\`\${1}\n${call}\``]) {
      assert.deepEqual(removedCallsIn(HEAD + harmless), [], harmless);
    }
  }
});

test('in the installed discord.js, each old call fails or is ignored, and each replacement works', async (t) => {
  const bot = await botWith({});
  const { id } = bot.type('hello', {});
  await bot.settle();
  const channel = bot.client.channels.cache.find((channel) => channel.messages?.cache.has(id));
  const message = channel.messages.cache.get(id);
  const { guild, member, author: user } = message;
  // What would be asked of Discord is only noted.
  const requests = [];
  t.mock.method(bot.client.rest, 'request', async ({ body }) => {
    requests.push(body);
    throw 'sent';
  });
  t.mock.method(bot.client.ws, 'broadcast', ({ d }) => requests.push(d));
  const filter = () => true;
  const isFiltering = (made) => made.filter === filter;
  const sendsEmbed = () => requests[0].embeds?.length === 1;
  const isNamed = () => requests[0].name === 'news';
  const collectors = [];
  for (const [owner, name] of [
    [channel, 'createMessageCollector'],
    [message, 'createReactionCollector'],
  ]) {
    const create = owner[name].bind(owner);
    owner[name] = (...input) => collectors[collectors.push(create(...input)) - 1];
  }
  /** By a word in the row: how to tell that a call did its job, where not throwing is too little. */
  const proofs = {
    '.send(': sendsEmbed,
    '.reply(': sendsEmbed,
    'message.edit(': sendsEmbed,
    '.setPresence(': () => requests[0].activities?.[0]?.name === 'news',
    '.create(': isNamed,
    timeout: () => requests.length === 0,
    filter: () => isFiltering(collectors.at(-1)),
    '===': (value) => value,
    '.on(': (_, code) => Object.values(Discord.Events).includes(code.split("'")[1]),
  };

  async function works(text) {
    const code = asCode(text)
      .replace(/^await /, '')
      .replace('Overwrite(…)', 'Overwrite(user, {})')
      .replace('edit(…)', 'edit(user, {})')
      .replace('…', '() => {}');
    const scope = {
      ...{ Discord, ChannelType: Discord.ChannelType, client: bot.client, guild, member, user, message, filter },
      channel: code.includes('===') ? new Discord.DMChannel(bot.client, { id: '1', type: 1 }) : channel,
      embed: new Discord.EmbedBuilder().setTitle('Title'),
      permissions: member.permissions,
      setTimeout: () => 'later',
      ...{ name: 'news', text: 'Hi', activity: { name: 'news' }, value: 'value', max: 1, timeout: 5000 },
    };
    requests.length = 0;
    try {
      const result = Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope));
      for (const collector of collectors) collector.stop();
      const value = await Promise.resolve(result).catch((error) => (error === 'sent' ? error : Promise.reject(error)));
      const [, proof] = Object.entries(proofs).find(([word]) => code.includes(word)) ?? [];
      return value !== undefined && (proof?.(value, code) ?? true);
    } catch {
      return false;
    }
  }
  for (const [then, now] of REMOVED_CALLS) assert.deepEqual([await works(then), await works(now)], [false, true], then);
});

test('finds the calls as people write them', () => {
  for (const [source, ...expected] of [
    ["const { MessageEmbed } = require('discord.js')\n\nnew MessageEmbed()", 'Lines 1, 3'],
    ['import {\n  Client,\n  MessageEmbed as Card,\n} from "discord.js";', 'Line 3'],
    ["import * as djs from 'discord.js'\nnew djs.MessageButton()", 'Line 2'],
    ["import Discord, { Message } from 'discord.js'\nDiscord.Permissions.FLAGS", 'Line 2'],
    ["const Discord = require('discord.js')\nconst { Intents } = Discord\n", 'Line 2'],
    ["const Card = require('discord.js').MessageEmbed", 'Line 1'],
    ['const { guild } = message\r\nconst member = guild.member(user)\r\nmessage.guild?.me', 'Line 3', 'Line 2'],
    ['const guild = client.guilds.cache.first()\nguild.owner', 'Line 2'],
    ['if (!message.member.hasPermission(permission)) return', 'Line 1'],
    ["target.hasPermission(['KICK_MEMBERS'])", 'Line 1'],
    ['channel.permissionsFor(user).has("SEND_TTS_MESSAGES")', 'Line 1'],
    ["new EmbedBuilder()\n  .setTitle('a')\n  .addField('a', 'b')", 'Line 3'],
    ['message.channel.send({ embed: card })', 'Line 1'],
    ['const card = new EmbedBuilder()\nuser.send(card)', 'Line 2'],
    ['`a $' + '{list.map((a) => { return `$' + "{a}}` })} it's $" + '{message.guild.me}`', 'Line 1'],
    ["text.replace(/['`]/g, '') // it's\nconst url = 'http://a'; message.guild.me", 'Line 2'],
    ['const card = new EmbedBuilder()\nsent.edit(card)\nmsg.edit({ embed: card })', 'Lines 2, 3'],
    ['m.edit(\n  new Discord.EmbedBuilder())', 'Line 1'],
    ["const card = new EmbedBuilder()\nm.channel.send('Hi, it\\'s me :)', card)", 'Line 2'],
    ['logChannel\n  .send(`a, $' + '{f(a, b)}` + format(a, b), { embed })', 'Line 2'],
    ["client.channels.cache.get('1').send(user.tag, helpEmbed)\nuser.send('a', { embeds })", 'Lines 1, 2'],
    ["message.reply('a', new EmbedBuilder())", 'Line 1'],
    ['channel.awaitMessages((r) => r.author.id === id, { max: 1 })', 'Line 1'],
    ['channel.awaitMessages(\n  m => true,\n  { max: 1 })\nchannel.awaitMessages(async function (m) {})', 'Lines 1, 4'],
    ['sent.awaitReactions(({ emoji }, user: User): boolean => true, options)', 'Line 1'],
    ['sent.createReactionCollector(() => true)', 'Line 1'],
    ["client.user.setPresence({\n  status: 'idle',\n  activity: { name: 'a' },\n})", 'Line 1'],
    ["const { Client } = require('discord.js')\nconst client = new Client({ intents: [] })", 'Line 2'],
    ['const half = a / 2; message.guild.me; b / 2', 'Line 1'],
  ])
    assert.deepEqual(linesIn(source), expected, source);
});

test('copes with a picture kept in a string', () => {
  assert.deepEqual(linesIn(`const picture = '${'x'.repeat(10_000_000)}';\nmessage.guild.me`), ['Line 2']);
});

test("an author's own names set off nothing", () => {
  for (const source of [
    "const { EmbedBuilder: MessageEmbed } = require('discord.js'); new MessageEmbed()",
    "import { EmbedBuilder as MessageEmbed } from 'discord.js'; new MessageEmbed()",
    "import { Message } from 'discord.js'\nimport { Permissions, Modal } from './mine'\nPermissions.of(new Modal())",
    "const { Client } = require('pg'); const Discord = require('discord.js'); new Client(); settings.Intents; f().Modal",
    "class MessageEmbed { addField(a) {} }\nnew MessageEmbed().addField('a')",
    "form.addField('a'); book.setAuthor('Ann'); pen.setColor('RED'); rules.hasPermission(member, 'edit')",
    "const rules = { hasPermission: (node) => true }; rules.hasPermission('BAN_MEMBERS')",
    "words.has('CONNECT'); permissions.has('EDIT_SCORES'); socket.on('message', f); item.type === 'dm'",
    'const guild = await findGuild(name); guild.owner; guild.member(1); myGuild.me; message.guild.members',
    "const embed = { embeds: [new EmbedBuilder().setColor('FF00AA').setColor('ABCDEF')] }; channel.send(embed)",
    'const pattern = /guild.me/',
  ])
    assert.deepEqual(removedCallsIn(source), [], source);
});

test('nor does right code that looks like an old call', () => {
  for (const source of [
    'channel.send(format(a, b)); channel.send(format(a, embed)); channel.send(f(g(a), embed))',
    "channel.send('a, embed'); channel.send(`a, embed`); channel.send([a, embed].join()); channel.send({ a, embeds })",
    "channel.send('a',\n); list(channel.send('a'), embed); mailer.send(to, embed); logger.send('ban', embed)",
    'message.edit(payload); message.edit({ embeds: [embed] }); panel.edit(embed); giveaway.edit({ embed })',
    'let reply = new EmbedBuilder(); reply = { embeds: [reply] }; message.edit(reply); channel.send(reply)',
    'const pages = new EmbedPages(); message.edit(pages); channel.send(new EmbedPages().first())',
    'channel.awaitMessages({ filter: (m) => true, max: 1 }); channel.awaitMessages(\n  options,\n)',
    'channel.awaitMessages(optionsFor(a, b)); channel.awaitMessages(asyncOptions); tools.createPageCollector(a, b)',
    'client.user.setPresence({ activities: [a, activity, b] }); client.user.setPresence({ status: f(a, activity, b) })',
    'client.user.setPresence({ activities: activity, status }); rpc.setPresence({ activity })',
    'const second = new Client({ intents: [] }); second.login(token)',
  ])
    assert.deepEqual(removedCallsIn(HEAD + source), [], source);
});

test('commands, helpers, listeners and jobs are covered, each once, and so is a file that fails', async (t) => {
  const files = {
    'lib/old.js': '\nexports.me = (message) => message.guild.me',
    'commands/a.js': `require('../lib/old');\n${commandFile('a')}`,
    'commands/b.js': `require('../lib/old');\n\n${commandFile('b', 'callback: (m) => m.guild.fetchBans()')}`,
    'src/events/c.ts': "export default { event: 'guildCreate', callback: (guild) => guild.owner }",
    'src/jobs/d.ts': 'export default { callback: (bot, guild) => guild.ownerID }',
  };
  const bot = await testBot({ root: tempFolder(t, files) });
  assert.deepEqual(
    bot.logs
      .join()
      .match(/\S+\n {2}Warning: Line \d/g)
      .sort(),
    [
      'commands/b.js\n  Warning: Line 3',
      'lib/old.js\n  Warning: Line 2',
      'src/events/c.ts\n  Warning: Line 1',
      'src/jobs/d.ts\n  Warning: Line 1',
    ],
  );
  const card = `const Discord = require(${JSON.stringify(require.resolve('discord.js'))}); const { MessageEmbed } = Discord;\nnew MessageEmbed()`;
  const root = tempFolder(t, {
    'commands/_card.js': card,
    'commands/a.js': "require('./_card')",
    'commands/b.js': "require('./_card')",
  });
  const { message } = await testBot({ root }).catch((error) => error);
  assert.match(message, /At commands\/_card\.js:2: MessageEmbed is not a constructor/);
  assert.equal(message.match(/Lines 1, 2: .* Use EmbedBuilder/g).length, 1);
});
