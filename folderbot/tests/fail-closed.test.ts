// A slip in the author's command-base.ts opens no command, in today's starter and in those that bots have kept.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { TestBot } from '#testing';
import { Report } from '../handler/basics/report';
import { toConfig } from '../handler/features/settings/config';
import { buildCommands } from '../handler/loading/build-commands';
import { assert, botWith, converse, DENIED, SORRY } from './support/bots';
import { nearbyFolder, STARTER } from './support/folders';

const FIXTURES = join(__dirname, 'fixtures');
const BOB = { as: 'bob' };
const MOD = { as: 'mod' };
const sourceOf = (starter) => readFileSync(join(starter, 'commands/command-base.ts'), 'utf8');
const row = (code) => ['export const guards = {', `$& ${code},`];

/** A bot whose one command is !wipe, on a command-base.ts with one piece replaced. `runs` lists who reached the callback. */
async function editedBot(t, starter, [piece, replacement], keys, messages) {
  const source = sourceOf(starter).replace(piece, replacement);
  assert.ok(piece === '' || source !== sourceOf(starter), `the starter has no ${piece}`);
  const root = nearbyFolder(t, { 'base.ts': source });
  const { CommandBase, guards } = require(join(root, 'base.ts'));
  const [logs, runs] = [[], []];
  const callback = async ({ author }) => runs.push(author.username) && 'Wiped.';
  const wipe = { commands: 'wipe', description: 'Wipes', slash: true, callback, ...keys };
  const candidate = [wipe, { file: 'wipe.ts', category: '', above: [] }, (...input) => new CommandBase(...input)];
  const options = {
    starter: { root, guards, messages },
    config: toConfig({}, new Report()),
    print: (entry) => logs.push(entry),
    commands: (report) => buildCommands([candidate], guards, report),
  };
  const bot = new TestBot(options, logs, []);
  await bot.start();
  return Object.assign(bot, { runs });
}

for (const name of readdirSync(FIXTURES).filter((name) => name.startsWith('starter-'))) {
  describe(name, () => {
    const starter = join(FIXTURES, name);
    const edited = (t, ...rest) => editedBot(t, starter, ...rest);

    test('a row that asks for a permission holds in a DM', async (t) => {
      const staff = row("staff: (_on, message) => hasPermission(message, 'Administrator') || 'Staff only.'");
      await converse(
        await edited(t, staff, { staff: true }),
        ['!wipe', 'Staff only.', { as: 'admin', in: 'dm' }],
        ['/wipe', 'Staff only.', { as: 'admin', in: 'dm' }],
        ['!wipe', 'Staff only.', BOB],
        ['!wipe', 'Wiped.', { as: 'admin' }],
      );
    });

    for (const [what, verdict, cause] of [
      ['a misspelt node', "hasPermission(message, 'BanMember')", /"BanMember"\. Did you mean "BanMembers"/],
      ['a list of nodes', "hasPermission(message, ['BanMembers'])", /takes one permission node/],
      ['no node', 'hasPermission(message)', /Unknown permission node "undefined"/],
    ]) {
      test(`a row with ${what} refuses everyone, and the log says why`, async (t) => {
        const bot = await edited(t, row(`staff: (_on, message) => ${verdict}`), { staff: true });
        await converse(bot, ['!wipe', /cannot use/, BOB], ['!wipe', /cannot use/, { as: 'admin' }]);
        assert.match(bot.logs[0], cause);
      });
    }

    for (const [what, edit, keys, refusal] of [
      ['a guard', ['return call.refuse(refusal)', 'call.refuse(refusal)'], { permissions: 'BanMembers' }, DENIED],
      ['a count', ['return call.refuse(messages', 'await call.refuse(messages'], { minArgs: 1 }, /Incorrect syntax/],
      [
        'a check of their own, after call.start()',
        ['call.start();', "$& if (message.author.username === 'bob') call.refuse('No.');"],
        {},
        'No.',
      ],
    ]) {
      test(`a refusal that has lost its return reaches no callback: ${what}`, async (t) => {
        const bot = await edited(t, edit, keys);
        const outcomes = [];
        bot.client.on('commandFinished', ({ outcome }) => outcomes.push(outcome));
        await converse(bot, ['!wipe', refusal, BOB], ['!wipe all', 'Wiped.', MOD]);
        assert.deepEqual(bot.runs, ['mod']);
        assert.deepEqual(outcomes, ['refused', 'ran']);
        assert.match(bot.logs.join(), /^commands\/command-base\.ts: .*"wipe".*Put return before call\.refuse/);
      });
    }

    test('after such a refusal, nobody is prompted, and an edit of the message may still run', async (t) => {
      const keys = {
        check: ({ content }) => content.endsWith('please') || 'Say please.',
        args: { word: { prompt: true } },
      };
      const bot = await edited(t, ['return call.refuse(refusal)', 'call.refuse(refusal)'], keys);
      await converse(bot, ['!wipe', 'Say please.']);
      assert.match(await bot.edit('!wipe please'), /Wiped/);
    });

    test('a lost await before a guard skips none of the others', async (t) => {
      const bot = await edited(t, ['await guard(', 'guard('], { requiredChannel: 'general', check: () => 'No.' });
      await converse(bot, ['!wipe', 'No.']);
    });

    test('a lost await before the arguments reaches no callback', async (t) => {
      const bot = await edited(t, ['await call.readArguments', 'call.readArguments'], { args: { who: 'member' } });
      await converse(bot, ['!wipe nobody', SORRY]);
      assert.deepEqual(bot.runs, []);
      assert.match(bot.logs.join(), /command-base\.ts: .*Put await before call\.readArguments/);
    });

    test('a lost await before refusalFor refuses everyone, and the log says why', async (t) => {
      const bot = await edited(t, ['await this.refusalFor', 'this.refusalFor']);
      await converse(bot, ['!wipe', SORRY]);
      assert.match(bot.logs.join(), /command-base\.ts: .*Put await before refusalFor/);
    });

    test('a lost await before the callback loses no answer', async (t) => {
      await converse(await edited(t, ['await this.options.callback', 'this.options.callback']), ['!wipe', 'Wiped.']);
    });

    test('a misspelt sentence refuses, and is named', async (t) => {
      const bot = await edited(t, ['messages.permissions', 'messages.permission'], { permissions: 'BanMembers' });
      await bot.say('!wipe', BOB);
      assert.deepEqual(bot.runs, []);
      assert.match(bot.logs.join(), /Unknown sentence "permission"\. Did you mean "permissions"/);
    });

    test('a reworded sentence that returns nothing refuses, and is named', async (t) => {
      const bot = await edited(t, ['', ''], { requiredRoles: 'Math' }, { role: () => {} });
      await bot.say('!wipe', BOB);
      assert.deepEqual(bot.runs, []);
      assert.match(bot.logs.join(), /"role" returns nothing/);
    });

    test('guardsIn without the table stops the start', async (t) => {
      await assert.rejects(edited(t, ['guardsIn(layers, guards)', 'guardsIn(layers)']), /guardsIn\(layers, guards\)/);
    });

    test("permissions: '' is none, in a DM too", async (t) => {
      const inner = { commands: 'all', permissions: '', callback: () => 'All.' };
      const bot = await edited(t, ['', ''], { permissions: '', subcommands: [inner] });
      await converse(bot, ['!wipe', 'Wiped.', { in: 'dm' }], ['!wipe all', 'All.', { in: 'dm' }]);
    });
  });
}

test("no lost await in today's starter lets anyone in", async (t) => {
  const places = [...sourceOf(STARTER).matchAll(/await /g)];
  assert.ok(places.length >= 5);
  for (const { index } of places) {
    for (const keys of [
      { ownerOnly: true },
      { permissions: 'BanMembers' },
      { botPermissions: [], check: () => false },
    ]) {
      const bot = await editedBot(t, STARTER, [new RegExp(`(?<=^[^]{${index}})await `), ''], keys);
      await bot.say('!wipe', BOB);
      assert.deepEqual(bot.runs, [], `${sourceOf(STARTER).slice(index, index + 30)} with ${Object.keys(keys)}`);
    }
  }
});

test('ownerOnly asks Discord again for an owner that it lacks, and meanwhile trusts config.json', async () => {
  const { id } = (await botWith({})).discord.world.user('bob');
  const bot = await botWith({ own: { ownerOnly: true } }, { owners: id });
  bot.client.application.owner = null;
  bot.wire.intercept = ({ path }) => (path.includes('/applications/') ? { status: 400, body: {} } : undefined);
  await converse(bot, ['!own', [], BOB], ['!own', /owner/, { as: 'owner' }]);
  bot.wire.intercept = undefined;
  await converse(bot, ['!own', [], { as: 'owner' }]);
});

test('a callback keeps its own options as this', async () => {
  const counter = {
    callback() {
      this.uses = (this.uses ?? 0) + 1;
      return `${this.commands} ${this.uses}`;
    },
  };
  await converse(await botWith({ count: counter }), ['!count', 'count 1'], ['!count', 'count 2']);
});

test('a key that names who may run a command stops the start', async () => {
  const keys = `requiredUsers requiredUser userIds user_id allowUsers permittedUsers bannedUsers blockedMembers ignoreUser
    members requiredGuilds guildIds staff moderator isVip premium trusted private access accessLevel minRank authorized
    whoCanUse allow deny requires`;
  for (const key of keys.split(/\s+/)) {
    await assert.rejects(botWith({ a: { [key]: ['1'] } }), new RegExp(`"${key}" looks like a guard`));
  }
});

test('a key that only words a refusal, or describes the command, is a warning', async () => {
  const keys =
    'cooldownMessage cooldownError roleError ownerOnlyMessage noPermsMsg channelReply author level requiredArgs';
  for (const key of keys.split(' ')) {
    const bot = await botWith({ a: { cooldown: 5, [key]: 'Slow down.' } });
    assert.match(bot.logs.join(), new RegExp(`Warning: Unknown key "${key}" is ignored`));
    await converse(bot, ['!a', []], ['!a', /Please wait/]);
  }
});
