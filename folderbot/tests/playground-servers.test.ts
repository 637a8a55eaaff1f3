// Roles, voice channels, new servers, languages and files, from a test and from the playground's screen.
import { join } from 'node:path';
import { test } from 'node:test';
import { testBot } from '#testing';
import { completeLine } from '../playground/simulation/complete';
import { assert, botWith } from './support/bots';
import { tempFolder } from './support/folders';
import { shows } from './support/screen';

const bob = { as: 'bob' };
const offered = async (bot, line, where = {}) => (await completeLine(line, bot, where)).items.map(({ text }) => text);

/** Collects what `describe` says of each such event. */
function hearing(bot, event, describe) {
  const heard = [];
  bot.client.on(event, (...input) => heard.push(describe(...input)));
  return heard;
}

test("the owner gives and takes roles, the bot's too", async () => {
  const bot = await botWith(
    {
      sums: { requiredRoles: 'Math', callback: () => 'sums' },
      tidy: { botPermissions: 'ManageMessages', callback: () => 'tidy' },
    },
    { intents: ['GuildMembers'] },
  );
  await bot.say('hello', bob);
  const heard = hearing(bot, 'guildMemberUpdate', (was, is) => `${was.roles.cache.size} ${is.roles.cache.size}`);
  await bot.give('bob', 'math');
  assert.equal(await bot.say('!sums', bob), 'sums');
  assert.match(await bot.say('!sums', { ...bob, in: 'elsewhere' }), /must have/);
  await bot.take('bob', 'Math');
  assert.match(await bot.say('!sums', bob), /must have/);
  assert.deepEqual(heard, ['1 2', '2 1']);

  await bot.take('bot', 'Bot');
  assert.match(await bot.say('!tidy'), /Manage Messages/);
  await bot.give('Folderbot', 'Moderator');
  assert.equal(await bot.say('!tidy'), 'tidy');

  await assert.rejects(bot.give('alice', 'Math'), /already has/);
  await assert.rejects(bot.take('bob', 'Math'), /does not have/);
  await assert.rejects(bot.give('bob', 'Bot'), /bot's alone/);
  await assert.rejects(bot.take('bob', '@everyone'), /always/);
  await assert.rejects(bot.give('bob', 'Maths'), /Choose from: .*Math/);
  await shows(bot, [
    [':give @bob @Moderator', '* bob got the Moderator role'],
    [':take bob Moderator', '* bob lost the Moderator role'],
    [':give bob', '! Write it like this: :give <person> <role>'],
  ]);
  assert.deepEqual(await offered(bot, ':give b'), ['bob ']);
  assert.deepEqual(await offered(bot, ':give alice '), ['Moderator', 'Admin']);
  assert.deepEqual(await offered(bot, ':take alice m'), ['Math']);
});

test('people come and go in voice, and the bot moves, mutes and disconnects them', async () => {
  const act = (args, change) => ({
    args: { who: 'member', ...args },
    callback: (_, values) =>
      change(values.who.voice, values).then(
        () => 'done',
        ({ code }) => code,
      ),
  });
  const bot = await botWith(
    {
      where: {
        callback: ({ guild }) =>
          guild.voiceStates.cache.map((it) => `${it.member.displayName} ${it.channel?.name}`).join(),
      },
      move: act({ to: 'voiceChannel' }, (voice, { to }) => voice.setChannel(to)),
      mute: act({}, (voice) => voice.setMute()),
      out: act({}, (voice) => voice.disconnect()),
      ask: act({}, (voice) => voice.fetch()),
      close: { args: { room: 'voiceChannel' }, callback: async (_, { room }) => void (await room.delete()) },
      small: { args: { room: 'voiceChannel' }, callback: async (_, { room }) => void (await room.setUserLimit(1)) },
    },
    { intents: ['GuildVoiceStates'] },
  );
  await bot.voice('lounge', bob);
  await bot.restart();
  assert.equal(await bot.say('!where'), 'bob lounge');

  const heard = hearing(bot, 'voiceStateUpdate', (was, is) => `${was.channel?.name} ${is.channel?.name} ${is.mute}`);
  const there = { in: 'welcome' };
  await bot.invite();
  await bot.voice('games', bob);
  for (const line of ['!move bob music', '!mute bob', '!ask bob', '!out bob'])
    assert.equal(await bot.say(line, there), 'done');
  assert.deepEqual(heard.splice(0), [
    'lounge undefined false',
    'undefined games false',
    'games music false',
    'music music true',
    'music undefined true',
  ]);
  assert.deepEqual(bot.actions, ['moved bob to #music', 'muted bob', 'disconnected bob from #music']);
  const codes = [
    await bot.say('!move bob music', there),
    await bot.say('!mute bob', there),
    await bot.say('!ask bob', there),
  ];
  assert.deepEqual(codes, ['40032', '40032', '10065']);

  await bot.say('!small games', there);
  await bot.voice('games');
  await assert.rejects(bot.voice('games', bob), /full/);
  await assert.rejects(bot.voice('games'), /already/);
  await assert.rejects(bot.voice('general'), /Choose from: lounge, games, music/);
  await assert.rejects(bot.voice(null, bob), /in no voice channel/);
  await bot.take('bot', 'Bot', there);
  assert.equal(await bot.say('!out alice', there), '50013');
  await bot.give('bot', 'Bot', there);
  await bot.say('!close games', there);
  await bot.voice('lounge', bob);
  await bot.leave('bob');
  assert.deepEqual(heard.slice(1), ['games undefined false', 'undefined lounge false', 'lounge undefined false']);
});

test('without the intent, the bot knows nothing of voice, and the screen says so', async () => {
  const bot = await botWith({ where: { callback: ({ member }) => String(member.voice.channel) } });
  await shows(bot, [
    [':voice lounge', /^\* alice is in the voice channel #lounge\n! .*GuildVoiceStates/],
    ['!where', 'Folderbot: null'],
    [':who', /alice +role Math, in voice in #lounge/],
    [':voice off', '* alice left the voice channel'],
  ]);
  assert.deepEqual(await offered(bot, ':voice '), ['lounge', 'off']);
});

test('the bot is invited to a new server, and works there', async () => {
  const bot = await botWith({ here: { slash: true, callback: ({ guild }) => guild.name } });
  bot.client.on('guildCreate', (guild) =>
    guild.systemChannel.send(`${guild.name} ${Date.now() - guild.joinedTimestamp < 60_000}`),
  );
  assert.equal(await bot.invite(), 'New Server true');
  await shows(bot, [
    [':invite', /joined New Server 2. To go there, type :in welcome-2\n.*New Server 2 true/],
    [':in welcome-2', ''],
    ['/here', 'Folderbot: New Server 2'],
  ]);
  await bot.restart();
  assert.equal(await bot.say('!here', { in: 'welcome' }), 'New Server');
});

test('a pending member can do nothing until they accept the rules', async () => {
  const bot = await botWith({ hi: { callback: () => 'hi' } }, { intents: ['GuildMembers'] });
  const joined = hearing(bot, 'guildMemberAdd', ({ pending }) => pending);
  const changed = hearing(bot, 'guildMemberUpdate', (was, is) => [was.pending, is.pending]);
  await bot.join('erin');
  await bot.join('dave', { pending: true });
  await assert.rejects(bot.say('!hi', { as: 'dave' }), /not accepted/);
  await assert.rejects(bot.accept('erin'), /already/);
  await bot.accept('dave');
  assert.deepEqual([joined, changed, await bot.say('!hi', { as: 'dave' })], [[false, true], [[true, false]], 'hi']);
  await shows(bot, [
    [':join frank pending', /frank joined, and has yet to :accept/],
    [':accept frank', '* frank accepted the rules'],
  ]);
});

test("a person's language goes with their interactions, and shows them the translated names", async () => {
  const bot = await botWith({ app: { slash: true, maxArgs: 0, callback: ({ slash }) => slash.locale } });
  const said = [];
  for (const language of ['es', 'ES-419', 'pt', 'en', undefined]) said.push(await bot.say('/app', { language }));
  assert.deepEqual(said, ['es-ES', 'es-419', 'pt-BR', 'en-US', 'en-US']);
  await assert.rejects(bot.say('/app', { language: 'Spanish' }), /Choose from: .*es-ES/);
  await shows(bot, [
    [':language de', /alice's Discord is in de/],
    ['/app', 'Folderbot: de'],
    [':as bob', ''],
    ['/app', 'Folderbot: en-US'],
    [':as alice', ''],
    ['/app', 'Folderbot: de'],
  ]);

  const es = (name) => ({ nameLocalizations: { 'es-ES': name } });
  const colour = {
    type: 3,
    name: 'colour',
    description: 'c',
    ...es('color'),
    choices: [{ name: 'red', value: 'r', ...es('rojo') }],
  };
  await bot.client.application.commands.create({ name: 'paint', description: 'p', ...es('pintar'), options: [colour] });
  bot.client.prependListener('interactionCreate', (use) =>
    said.push(`${use.commandName} ${use.options.getString('colour')}`),
  );
  const spanish = { language: 'es-419' };
  await bot.say('/pintar color:rojo', spanish);
  await bot.say('/paint colour:red', spanish);
  assert.deepEqual(said.slice(5), ['paint r', 'paint r']);
  const tabs = await Promise.all(['/p', '/pintar ', '/pintar color:r'].map((line) => offered(bot, line, spanish)));
  assert.deepEqual([...tabs, await offered(bot, '/p')], [['/pintar '], ['color:'], ['rojo'], ['/paint ']]);
});

test('an attachment can be fetched and sent on, whether it is real, made up or from the bot', async (t) => {
  const root = tempFolder(t, { 'my notes.txt': 'héllo', 'pets/cat.png': 'cat' });
  const read = async ({ url }) => {
    const response = await fetch(url);
    return `${response.status} ${response.headers.get('content-type')} "${await response.text()}"`;
  };
  const args = { file: 'attachment' };
  const commands = [
    { commands: 'read', slash: true, args, callback: (_, { file }) => read(file) },
    {
      commands: 'again',
      args,
      callback: async ({ channel }, { file }) => read((await channel.send({ files: [file] })).attachments.first()),
    },
    { commands: 'lost', callback: () => read({ url: new URL('https://playground.invalid/attachments/1/a.txt') }) },
  ];
  const bot = await testBot({ root, commands });
  assert.equal(await bot.say('!read', { files: ['my notes.txt'] }), '200 text/plain; charset=utf-8 "héllo"');
  assert.equal(await bot.say('!read', { files: ['dog.png'] }), '200 image/png ""');
  assert.equal(await bot.say('/read file:pets/cat.png'), '200 image/png "cat"');
  assert.equal(await bot.say('!again', { files: ['pets/cat.png'] }), '[file: cat.png]\n200 image/png "cat"');
  assert.match(await bot.say('!again', { files: ['dog.png'] }), /200 image\/png ""/);
  assert.match(await bot.say('!lost'), /^404/);
  assert.equal(await (await fetch('data:,other')).text(), 'other');
  await shows(bot, [
    [`:attach '${join(root, 'my notes.txt')}'`, '* my notes.txt (6 bytes) goes with your next message'],
    ['!read', /"héllo"/],
    [':attach pets/dog.png', /^! There is no file .*dog\.png/],
  ]);
  assert.deepEqual(
    [await offered(bot, ':attach p'), await offered(bot, ':attach pets/')],
    [['pets/'], ['pets/cat.png']],
  );
});

test('an option that a test misspells is an error that names the right one', async () => {
  const bot = await botWith({});
  await assert.rejects(bot.say('hi', { user: 'mod' }), /no option "user". Use "as", as in \{ as: 'mod' \}/);
  await assert.rejects(bot.click('Yes', { channel: 'bots' }), /Use "in"/);
  await assert.rejects(bot.join('dave', { pendng: true }), /Use "pending"/);
  await assert.rejects(bot.give('bob', 'Math', { colour: 1 }), /Choose from: as, in/);
  await assert.rejects(bot.say('hi', 'mod'), /must be an object, such as \{ as: 'mod' \}/);
  await assert.rejects(bot.say('hi', { files: 'cat.png' }), /files: \['cat.png'\]/);
  await assert.rejects(testBot({ prefix: '?' }), /Use "config", as in \{ config: \{ prefix/);
  assert.equal(bot.discord.posts.size, 0);
});

test('an alias that is tried as a slash command is told the real name', async () => {
  const bot = await botWith({ add: { commands: ['add', 'plus'], slash: true } });
  await shows(bot, [['/plus 1 2', '! A slash command has no aliases, only its first name. Try /add']]);
});
