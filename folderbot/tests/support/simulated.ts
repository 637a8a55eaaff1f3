// A bare discord.js client on the simulated Discord, with no handler between them.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Client, GatewayIntentBits, Partials } from 'discord.js';
import { controlsOf } from '../../playground/discord/components';
import { SimulatedDiscord } from '../../playground/discord/discord';
import { InputError } from '../../playground/discord/input-error';
import { bitsOf } from '../../playground/discord/permissions';
import { Transport } from '../../playground/discord/transport';
import { UserActions } from '../../playground/discord/user-actions';

export { assert };

const ALL = Object.values(GatewayIntentBits).filter(
  (bit) => typeof bit === 'number' && bit !== GatewayIntentBits.GuildPresences,
);

export async function connect(t, { discord = new SimulatedDiscord(), intents = ALL, ...options } = {}) {
  const wire = new Transport(discord);
  const partials = [Partials.Channel, Partials.Message, Partials.Reaction, Partials.User];
  const client = new Client({ intents, partials, ...options, ...wire.clientOptions });
  t.after(() => client.destroy());
  await Promise.all([once(client, 'clientReady'), client.login('simulated')]);

  const { world } = discord;
  const [server] = world.servers;
  const [events, did, rejections] = [[], [], []];
  discord.on('dispatch', (event) => events.push(event));
  discord.on('activity', ({ kind, text }) => ({ did, rejected: rejections })[kind]?.push(text));
  const channel = (name) => client.channels.cache.get(world.channel(name).id);
  const people = new UserActions(discord);
  const [alice, bob, mod, admin] = ['alice', 'bob', 'mod', 'admin'].map((name) => world.user(name));

  /** What discord.js passes to the listeners of `event` when this is done. */
  async function heard(event, act) {
    const calls = [];
    const listener = (...given) => calls.push(given);
    client.on(event, listener);
    await act();
    client.off(event, listener);
    assert.equal(calls.length, 1, `${event} should have fired once`);
    return calls[0];
  }

  return {
    ...{ discord, world, server, wire, client, people, events, did, rejections, channel, heard },
    ...{ alice, bob, mod, admin },
    guild: client.guilds.cache.get(server.id),
    general: channel('general'),
    postOf: ({ id }) => discord.posts.get(id),
    controlOf: ({ id }, index = 0) => controlsOf(discord.posts.get(id))[index],
    interaction: async (act) => (await heard('interactionCreate', act))[0],

    /** A person's message, as the bot gets it. */
    said: async (user, text, place = 'general') =>
      (await heard('messageCreate', () => people.send(user, world.channel(place, user), text)))[0],

    /** Discord refuses with this code, changes nothing that it would announce, and the author is told once. */
    async refused(act, code, pattern = /./) {
      const [told, announced] = [rejections.length, events.length];
      await assert.rejects(act, (error) => {
        assert.equal(error.code, code, error.message);
        assert.match(error.message, pattern);
        return true;
      });
      assert.deepEqual([rejections.length, events.slice(announced)], [told + 1, []]);
      assert.equal(/simulate/.test(rejections.at(-1)), code === 0, rejections.at(-1));
    },

    /** Takes permissions from the bot everywhere. */
    revoke(...names) {
      for (const role of [world.role('Bot'), world.role('@everyone')]) {
        role.permissions = String(BigInt(role.permissions) & ~BigInt(bitsOf(names)));
      }
    },
  };
}

/** Discord's app would not let the person do this. */
export function cannot(act, pattern) {
  assert.throws(act, (error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, pattern);
    return true;
  });
}

export const button = (custom_id, more = {}) => ({ type: 2, style: 1, label: custom_id, custom_id, ...more });
export const row = (...components) => ({ type: 1, components });
export const options = (...values) => values.map((value) => ({ label: value.toUpperCase(), value }));
export const file = (name, size = 3) => ({ name, attachment: Buffer.alloc(size, 7) });
export const poll = (more = {}) => ({
  question: { text: 'Tea?' },
  answers: [{ text: 'Yes' }, { text: 'No' }],
  ...more,
});
