// What a person can do in the playground and through testBot(), with components made by plain discord.js.
import { test } from 'node:test';
import { testBot } from '#testing';
import { completeLine } from '../playground/simulation/complete';
import { complete } from '../playground/terminal/tab';
import { assert, botWith, sleep } from './support/bots';
import { projectCopy, tempFolder, write } from './support/folders';
import { launch } from './support/processes';
import { shows } from './support/screen';
import { button, row } from './support/simulated';

const options = (...labels) => labels.map((label) => ({ label, value: label.toLowerCase() }));
const field = (label, component) => ({ type: 18, label, component: { custom_id: label.toLowerCase(), ...component } });

/** A command that posts these rows, and gives each use of them to `onUse`. */
const panel = (components, onUse, more = {}) => ({
  slash: true,
  async callback(message) {
    const sent = await message.reply({ content: 'Panel', components, ...more });
    sent.createMessageComponentCollector().on('collect', onUse);
  },
});
const echo = (use) => use.reply(`${use.user.username}: ${use.values?.join('+') ?? use.customId}`);

test('clicks the newest such button that this person can see', async () => {
  const link = { type: 2, style: 5, label: 'Docs', url: 'https://example.com/' };
  const thumb = { type: 2, style: 1, custom_id: 'thumb', emoji: { name: '👍' } };
  const bot = await botWith({
    open: panel([row(button('public', { label: 'Yes' }), button('Off', { disabled: true }), link, thumb)], echo),
    own: panel([row(button('private', { label: 'Yes' }), button('Mine'))], echo, { ephemeral: true }),
    twins: panel([row(...['first', 'second'].map((id) => button(id, { label: 'Buy' })))], async (use) => {
      await use.deferReply();
      await sleep(100);
      await use.editReply(use.customId);
    }),
  });
  assert.equal(await bot.say('!open'), 'Panel\n[ Yes ] [ Off ] [ Docs ] [ 👍 ]');
  await bot.say('/own');
  assert.deepEqual([await bot.click('yes'), await bot.click('Yes', { as: 'bob' })], ['alice: private', 'bob: public']);
  assert.equal(await bot.click('👍'), 'alice: thumb');
  await assert.rejects(bot.click('Mine', { as: 'bob' }), /bob cannot see it/);
  await assert.rejects(bot.click('Yes', { in: 'bots' }), /It is in #general/);
  await assert.rejects(bot.click('Off'), /disabled/);
  await assert.rejects(bot.click('Docs'), /example\.com/);
  await assert.rejects(bot.click('No'), /Choose from: .*Yes, Mine/);
  await bot.say('!twins');
  assert.deepEqual([await bot.click('Buy #1'), await bot.click('Buy #2')], ['first', 'second']);
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});

test('an interaction that nothing answers is reported, once', async () => {
  const bot = await botWith({
    deaf: panel([row(button('Deaf'))], () => {}),
    think: panel([row(button('Think'))], (use) => use.deferReply()),
  });
  await bot.say('!deaf');
  assert.equal(await bot.click('Deaf'), '');
  await bot.say('!think');
  await bot.click('Think');
  assert.equal(bot.rejections.length, 1);
  await bot.wait('1h');
  assert.match(bot.rejections.join('\n'), /^.*alice's click got no answer within 3 seconds.\n.*15 minutes.$/);
});

test('draws menus with their choices, and picks by label and by name', async () => {
  const colours = { type: 3, custom_id: 'c', placeholder: 'Colour', min_values: 0, max_values: 2 };
  const bot = await botWith({
    menus: panel(
      [row({ ...colours, options: options('Red', 'Blue', 'Black, matt') }), row({ type: 5, custom_id: 'u' })],
      (use) => use.reply(`=${use.users?.first().username ?? use.values.join('+')}`),
    ),
  });
  await assert.rejects(bot.choose('Red'), /no menu/);
  assert.equal(await bot.say('!menus'), 'Panel\n[ Colour ▾ Red | Blue | Black, matt ]\n[ menu ▾ any person ]');
  for (const [labels, expected] of [
    ['red, Blue', '=red+blue'],
    ['Black, matt,Red', '=black, matt+red'],
    [['Blue'], '=blue'],
    ['-', '='],
    ['@bob', '=bob'],
  ]) {
    assert.equal(await bot.choose(labels), expected);
  }
  await assert.rejects(bot.choose('Green'), /Red, Blue[\s\S]*alice, bob/);
  await assert.rejects(bot.choose(['Red', 'Blue', 'Black, matt']), /at most 2/);
  const { items, typed } = await completeLine(':choose Red, Bl', bot, {});
  assert.deepEqual([items.map(({ text }) => text), typed], [['Blue', 'Black, matt'], 'Bl']);
});

const survey = panel([row(button('Start here'))], async (click) => {
  await click.showModal({
    custom_id: click.id,
    title: 'Survey',
    components: [
      field('Name', { type: 4, style: 1, max_length: 5 }),
      field('Story', { type: 4, style: 2, required: false, value: 'Once' }),
      field('Drink', { type: 3, options: options('Tea', 'Coffee') }),
    ],
  });
  const filter = ({ customId }) => customId === click.id;
  const sent = await click.awaitModalSubmit({ filter, time: 60_000 }).catch(() => {});
  const text = (id) => sent.fields.getTextInputValue(id);
  await sent?.reply(JSON.stringify([text('name'), text('story'), ...sent.fields.getStringSelectValues('drink')]));
});

test("submit sends this person's form", async () => {
  const bot = await botWith({ survey });
  await bot.say('!survey');
  assert.equal(await bot.click('Start here'), '');
  await assert.rejects(bot.submit({ Name: 'Bo' }, { as: 'bob' }), /bob has no form open/);
  await assert.rejects(bot.submit({ Nam: 'Al' }), /Choose from: Name, Story, Drink/);
  await assert.rejects(bot.submit({ Name: 'Al' }), /"Drink" is required/);
  assert.equal(await bot.submit({ name: 'Al', Drink: 'Tea' }), '["Al","Once","tea"]');
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});

test('a form asks field by field', async () => {
  const bot = await botWith({ survey });
  await bot.say('!survey');
  const opened = 'Folderbot (form for alice): Survey\n? Name';
  const session = await shows(bot, [
    [':click Start here', opened],
    ['', '! "Name" is required.\n? Name'],
    ['Alexandra', /at most 5.*\n\? Name$/],
    [':as bob', ''],
    ['just chat', ''],
    [':as alice', '? Name'],
    ['!Al', '? Story (\\n starts a new line; Enter keeps "Once"; - leaves it empty)'],
    ['a\\nb', '? Drink (Tea | Coffee)'],
    ['Milk', /no choice "Milk".*\n\? Drink/],
    ['tea', 'Folderbot: ["!Al","a\\nb","tea"]'],
    [':click Start here', opened],
    [':cancel', ''],
    [':cancel', /no form open/],
    [':click Start here', opened],
    ['Al', /Story/],
    ['-', /Drink/],
  ]);
  assert.deepEqual(await complete('c', session), [['Coffee'], 'c']);
  assert.deepEqual(await complete(':click Start h', session), [['Start here'], 'Start h']);
});

const listener = (event, text) =>
  `module.exports = { event: '${event}', callback: (a, b, ...rest) => a.client.channels.cache.find((c) => c.name === 'bots').send(${text}) }`;

test('people reply, delete, react, vote, join and leave', async (t) => {
  const root = tempFolder(t, {
    'config.json': '{ "intents": ["GuildMembers"] }',
    'commands/quote.js': `module.exports = { commands: 'quote', callback: async (m) => (await m.fetchReference()).content }`,
    'commands/poll.js': `module.exports = { commands: 'poll', callback: () => ({ poll: { question: { text: 'Drink?' }, answers: [{ text: 'Tea' }, { text: 'Coffee' }], duration: 1 } }) }`,
    'src/events/a.js': listener('messageReactionAdd', "b.username + ' +' + a.emoji.name"),
    'src/events/b.js': listener('messageReactionRemove', "b.username + ' -' + a.emoji.name"),
    'src/events/c.js': listener('guildMemberAdd', "'hello ' + a.user.username"),
    'src/events/d.js': listener('guildMemberRemove', "'bye ' + a.user.username"),
    'src/events/e.js': listener('messagePollVoteAdd', "'voted ' + a.text"),
    'src/events/f.js': listener('messageDelete', "'deleted ' + a.content"),
  });
  const bot = await testBot({ root });
  await assert.rejects(bot.react('👍'), /no message here/);
  await bot.say('first words', { as: 'bob' });
  assert.equal(await bot.react('👍'), 'alice +👍');
  assert.equal(await bot.reply('!quote'), 'first words');
  assert.equal(await bot.unreact('👍'), 'alice -👍');
  await assert.rejects(bot.unreact('👍'), /has not reacted/);
  assert.equal(await bot.delete({ as: 'bob' }), 'deleted first words');
  assert.deepEqual([await bot.join('dave'), await bot.leave('dave')], ['hello dave', 'bye dave']);
  await assert.rejects(bot.say('hi', { as: 'dave' }), /no longer/);
  await assert.rejects(bot.join('bob'), /already/);
  assert.equal(await bot.say('!poll'), '┃ **Drink?** (poll)\n┃ ○ Tea (0)\n┃ ○ Coffee (0)');
  assert.equal(await bot.vote('tea'), 'voted Tea');

  await shows(bot, [
    [':as bob', ''],
    [':vote Tea', /Tea \(2\)[\s\S]*voted Tea/],
    [':react :folder:', /^\* Reactions to Folderbot's message: :folder: 1\n.*bob \+folder$/],
    [':unreact :folder:', /message: none/],
    [':reply hello', ''],
    [':wait 2h', /\* 2h passed$/],
    [':vote Coffee', /has ended/],
    [':leave bob', /^\* bob left\n.*bye bob$/],
    [':join bob', /^\* bob joined\n.*hello bob$/],
    [':restart', '* Folderbot restarted'],
  ]);
  write(root, { 'commands/poll.js': 'module.exports = {' });
  await shows(bot, [[':restart', /old one keeps running\.\n\ncommands\/poll\.js\n/]]);
  assert.deepEqual([bot.rejections, bot.logs], [[], []]);
});

test('a mistyped control gets the nearest one, and never reaches the bot', async () => {
  const bot = await botWith({ all: { trigger: /./, callback: () => 'heard' } });
  await shows(bot, [
    [':jion dave', '! There is no control :jion. Did you mean :join?'],
    [':right', /Did you mean :rightclick/],
    [':zzzzz', /Type :help/],
    [':wait soon', /no length of time/],
    [':folder:', 'Folderbot: heard'],
  ]);
  await shows(await botWith({ hi: { callback: () => 'hi' } }, { prefix: ':' }), [[':hi', 'Folderbot: hi']]);
});

test('follows a channel that the bot makes, renames and deletes', async () => {
  const bot = await botWith({
    open: { callback: ({ guild }) => guild.channels.create({ name: 'ticket-1' }) },
    which: { args: { channel: 'channel' }, callback: ({ content }) => String(/<#\d+>$/.test(content)) },
    rename: { callback: ({ channel }) => channel.setName('closed-1') },
    close: { callback: ({ channel }) => channel.delete() },
  });
  await bot.say('!open');
  const session = await shows(bot, [
    ['!which #ticket-1', 'Folderbot: true'],
    [':in ticket-1', ''],
    ['!rename', /closed-1/],
    ['!close', /#closed-1 is gone. You are now in #general.$/],
  ]);
  assert.equal(session.prompt, 'alice #general> ');
});

test('draws forwards, stickers and Components V2', async () => {
  const text = (content) => ({ type: 10, content });
  const components = [
    { type: 17, components: [{ type: 9, components: [text('Title')], accessory: button('Go') }, { type: 14 }] },
    { type: 12, items: [{ media: { url: 'attachment://a.png' } }] },
    { type: 13, file: { url: 'attachment://b.txt' } },
  ];
  const files = ['a.png', 'b.txt'].map((name) => ({ name, attachment: Buffer.from('x') }));
  const bot = await botWith({
    two: { callback: ({ channel }) => channel.send({ flags: 32768, components, files }) },
    forward: { callback: (message) => message.forward(message.channel) },
    sticker: { callback: ({ channel, guild }) => channel.send({ stickers: [guild.stickers.cache.first()] }) },
  });
  assert.equal(await bot.say('!two'), '┃ Title\n┃ [ Go ]\n┃ ───\n[image: attachment://a.png]\n[file: b.txt]');
  assert.equal(await bot.say('!forward'), '↪ Forwarded\n↪ !forward');
  assert.equal(await bot.say('!sticker'), '[sticker: wave]');
});

test('piped: a form, a timer that is left behind, and one calm note for each thing that is not simulated', async (t) => {
  const folder = projectCopy(t, {
    'commands/all.js': `setInterval(() => {}, 1000);
module.exports = { commands: 'all', subcommands: [
  { commands: 'thrown', callback: (m) => m.guild.fetchWidgetSettings() },
  { commands: 'stray', callback: (m) => { m.guild.fetchWidgetSettings(); return 'ok' } },
  { commands: 'caught', callback: (m) => m.guild.fetchWidgetSettings().catch(console.error) },
  { commands: 'late', callback: (m) => { setTimeout(() => m.reply('late answer'), 2000); return 'ok' } },
  { commands: 'form', slash: true, callback: async ({ slash }) => {
    await slash.showModal({ custom_id: 'f', title: 'F', components: [${JSON.stringify(field('Name', { type: 4, style: 1 }))}] });
    const sent = await slash.awaitModalSubmit({ time: 60000 });
    await sent.reply('Hello ' + sent.fields.getTextInputValue('name'));
  } },
] }`,
  });
  const run = launch(t, folder, { input: '!all thrown\n!all stray\n!all caught\n/all form\nAl\n!all late\n' });
  assert.equal(await run.exited, 0, run.output);
  assert.equal(run.output.match(/does not simulate/g).length, 3, run.output);
  assert.doesNotMatch(run.output, /^\s+at /m);
  assert.match(run.output, /npm run web[\s\S]*\? Name\nalice #general> Al\nFolderbot: Hello Al[\s\S]*late answer/);
});
