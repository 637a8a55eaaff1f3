// Commands as the discord.js guide writes them.
import { test } from 'node:test';
import {
  ApplicationCommandType,
  ContextMenuCommandBuilder,
  PermissionFlagsBits,
  SlashCommandBuilder,
} from 'discord.js';
import { continueWith } from '#command-base';
import { testBot } from '#testing';
import { assert, converse, requestsOf, SORRY, sleep } from './support/bots';

const data = (name) => new SlashCommandBuilder().setName(name).setDescription('A test');
const says = (text) => (interaction) => interaction.reply(text);
const guideBot = (...commands) => testBot({ commands, root: __dirname });

test('it is registered as its data says, once, and gets the untouched interaction', async () => {
  const echo = data('echo')
    .setNameLocalizations({ de: 'hall' })
    .setNSFW(false)
    .addSubcommand((sub) =>
      sub
        .setName('loud')
        .setDescription('Loud')
        .addStringOption((o) => o.setName('input').setDescription('Text').setAutocomplete(true)),
    );
  const bot = await guideBot(
    {
      data: echo,
      category: 'utility',
      async execute(interaction) {
        await sleep(1700);
        await interaction.reply(
          `${this.data.name} ${interaction.options.getSubcommand()} ${interaction.options.getString('input')}`,
        );
        return 'not an answer';
      },
      autocomplete: (interaction) => interaction.respond([{ name: 'one', value: 'one' }]),
    },
    { data: { name: 'raw', description: 'Plain JSON' }, cooldown: 60, execute: says('raw') },
    {
      data: new ContextMenuCommandBuilder().setName('echo').setType(ApplicationCommandType.User),
      execute: (i) => i.reply(i.targetUser.username),
    },
  );
  assert.deepEqual(bot.discord.commands.get('global')[0].name_localizations, { de: 'hall' });
  await converse(
    bot,
    ['/echo loud input:hi', 'echo loud hi'],
    ['!echo loud', ''],
    ['!echo:2', ''],
    ['/raw', 'raw'],
    ['/raw', /Please wait/],
  );
  assert.deepEqual(await bot.suggestions('/echo loud input:o'), [{ name: 'one', value: 'one' }]);
  assert.equal(await bot.rightClick('echo', { on: 'bob' }), 'bob');

  const requests = requestsOf(bot);
  const writes = () => requests.splice(0).filter((line) => line.startsWith('PUT')).length;
  await bot.restart();
  assert.equal(writes(), 0);
  echo.setNameLocalizations({ de: 'widerhall' });
  await bot.restart();
  assert.deepEqual([writes(), bot.logs], [1, []]);
});

test('execute and autocomplete get the client second', async () => {
  const bot = await guideBot({
    data: data('me').addStringOption((o) => o.setName('a').setDescription('a').setAutocomplete(true)),
    execute: (interaction, client) => interaction.reply(String(client === bot.client)),
    autocomplete: (interaction, client) => interaction.respond([{ name: String(client === bot.client), value: 'a' }]),
  });
  await converse(bot, ['/me', 'true']);
  assert.deepEqual([await bot.suggestions('/me a:'), bot.notes], [[{ name: 'true', value: 'a' }], []]);
});

test('guards hold, a throw gets the apology, and nothing else leads to it', async () => {
  const bot = await guideBot(
    { data: data('own'), ownerOnly: true, execute: says('ran'), autocomplete: assert.fail },
    { data: data('boom'), execute: async (interaction) => (await interaction.deferReply()) && JSON.parse('{') },
    { data: data('ban').setDefaultMemberPermissions(PermissionFlagsBits.BanMembers), execute: says('banned') },
    { data: { name: 'root', description: 'a', default_member_permissions: 0n }, execute: says('ran') },
    { commands: 'via', slash: true, args: () => continueWith('ban'), callback() {} },
    {
      commands: 'list',
      callback: async (message, _args, _text, bot) =>
        (await bot.commands.visibleTo(message, bot)).map(({ name }) => name).join(),
    },
  );
  await converse(
    bot,
    ['/own', /owner/],
    ['/boom', SORRY],
    ['/via', SORRY],
    ['/ban', 'banned', { as: 'mod' }],
    ['!list', 'boom,via,list'],
    ['!list', 'boom,ban,via,list', { as: 'mod' }],
  );
  await assert.rejects(bot.say('/ban'));
});

test('half of one is a load error', async () => {
  const optionalFirst = data('a')
    .addStringOption((o) => o.setName('b').setDescription('b'))
    .addStringOption((o) => o.setName('c').setDescription('c').setRequired(true));
  for (const [command, pattern] of [
    [{ data: data('a'), commands: 'a', slash: true, callback() {} }, /"data" and "commands"/],
    [{ data: data('a'), execute() {}, callback() {} }, /"data" and "callback"/],
    [{ data: data('a') }, /no "execute"/],
    [{ data: new SlashCommandBuilder().setName('a'), execute() {} }, /setDescription/],
    [{ data: { name: 'A', description: 'a' }, execute() {} }, /lower case/],
    [
      { data: { name: 'a', description: 'a', defaultMemberPermissions: 4n }, execute() {} },
      /Did you mean "default_member_permissions"/,
    ],
    [{ data: optionalFirst, execute() {} }, /Move "c" up/],
    [{ data: data('a'), execute() {}, permission: 'BanMembers' }, /Did you mean "permissions"/],
  ])
    await assert.rejects(guideBot(command), pattern);
  await guideBot({ commands: 'a', data: { name: 'my own' }, callback() {} });
});

test("bot.commands is a Collection whose commands all have data, as the guide's help commands expect", async () => {
  const list = ({ client: { commands } }) => [
    commands.map(({ data }) => `${data.name}: ${data.description}`).join(', '),
    commands.find(({ data }) => data.name === 'hello').names.join(),
    [...commands.filter(({ inChat }) => inChat).keys()].join(),
    commands.sorted((a, b) => b.name.localeCompare(a.name)).first().name,
    commands.find('hi there').text,
  ];
  const bot = await guideBot(
    { commands: ['hello', 'hi'], description: 'Greets', callback: () => 'Hi' },
    { data: data('list'), execute: (interaction) => interaction.reply(list(interaction).join('\n')) },
  );
  await converse(bot, ['/list', 'hello: Greets, list: A test\nhello,hi\nhello\nlist\nthere']);
});
