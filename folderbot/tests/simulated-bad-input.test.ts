import { test } from 'node:test';
import fc from 'fast-check';
import { ROUTES, serve, toRequest } from '../playground/discord/api/serve';
import { SimulatedDiscord } from '../playground/discord/discord';
import { newId } from '../playground/discord/ids';
import { assert, button, options, row } from './support/simulated';

const JUNK = [null, '', 'x', ' ', -1, 1.5, 7, true, [], [null], ['x'], [{}], {}, '1'.repeat(18)];

const message = {
  content: 'a',
  embeds: [
    { title: 't', image: { url: 'attachment://a' }, footer: { text: 'f' }, fields: [{ name: 'n', value: 'v' }] },
  ],
  components: [row(button('a', { emoji: { name: '👍' } })), row({ type: 3, custom_id: 'b', options: options('a') })],
  attachments: [{ id: '0' }],
  sticker_ids: [],
  allowed_mentions: { parse: ['users'], roles: [] },
  poll: { question: { text: 'q' }, answers: [{ poll_media: { text: 'a' } }], duration: 1 },
  flags: 0,
  nonce: 'n',
};
const gallery = { type: 12, items: [{ media: { url: 'https://example.com/a.png' } }] };
const v2 = { flags: 32768, components: [{ type: 17, components: [gallery, { type: 10, content: 'a' }] }] };
const form = {
  custom_id: 'f',
  title: 't',
  components: [{ type: 18, label: 'l', component: { type: 5, custom_id: 'a' } }],
};
const option = { type: 3, name: 'o', description: 'd', choices: [{ name: 'n', value: 'v' }] };
const command = { name: 'c', description: 'd', options: [option], contexts: [0] };

/** Returns a fresh Discord, and a valid path and body for each route that takes a body. */
function setup() {
  const discord = new SimulatedDiscord();
  const { world } = discord;
  const [server, general, bob, math] = [
    world.servers[0],
    world.channel('general'),
    world.user('bob'),
    world.role('Math'),
  ];
  const [guild, channel, app] = [`/guilds/${server.id}`, `/channels/${general.id}`, `/applications/${world.bot.id}`];
  const post = discord.type(world.bot, general, 'a');
  const callback = `/interactions/${discord.interact(bob, general, 3, {}, post).id}/token/callback`;
  const overwrite = { id: bob.id, type: 1, allow: '1024', deny: '0' };
  const place = { name: 'a', type: 0, topic: 't', parent_id: null, permission_overwrites: [overwrite] };
  const role = { name: 'a', permissions: '0', colors: { primary_color: 1 } };
  const reference = { type: 0, message_id: 'THE_POST', channel_id: general.id };
  const requests = [
    ['POST', `${channel}/messages`, { ...message, message_reference: reference }],
    ['POST', `${channel}/messages`, v2],
    ['PATCH', `${channel}/messages/${post.id}`, { ...message, poll: null }],
    ['POST', `${channel}/messages/bulk-delete`, { messages: ['THE_POST', newId()] }],
    ...[4, 5, 7].map((type) => ['POST', callback, { type, data: { ...message, poll: null } }]),
    ['POST', callback, { type: 9, data: form }],
    ['PUT', `${app}/commands`, [command]],
    ['POST', `${app}/commands`, command],
    ['POST', `${guild}/channels`, place],
    ['PATCH', `${guild}/channels`, [{ id: general.id, position: 1, parent_id: null }]],
    ['PATCH', channel, place],
    ['PUT', `${channel}/permissions/${bob.id}`, overwrite],
    ['POST', `${channel}/threads`, { name: 'a', type: 11, auto_archive_duration: 60 }],
    ['PATCH', `/channels/${world.channel('thread').id}`, { name: 'a', archived: true }],
    ['POST', `${guild}/roles`, role],
    ['PATCH', `${guild}/roles`, [{ id: math.id, position: 2 }]],
    ['PATCH', `${guild}/roles/${math.id}`, role],
    ['PATCH', `${guild}/members/${bob.id}`, { nick: 'a', roles: [math.id], communication_disabled_until: null }],
    ['PUT', `${guild}/bans/${bob.id}`, { delete_message_seconds: 1 }],
    ['POST', '/users/@me/channels', { recipient_id: bob.id }],
  ];
  const send = (method, path, body) =>
    serve(
      discord,
      toRequest(method, `https://x.invalid/v10${path}`, JSON.stringify(body).replace('THE_POST', post.id)),
    );
  return {
    discord,
    requests,
    send,
    ids: [server.id, general.id, bob.id, math.id, post.id, world.channel('thread').id],
  };
}

/** Every variant of a value in which one position is replaced by one junk value. */
function* spoil(value) {
  yield* JUNK;
  if (typeof value !== 'object' || value === null) return;
  for (const key of Object.keys(value)) {
    for (const junk of spoil(value[key])) yield Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: junk });
  }
}

test('junk at any place in a body gets an answer from Discord, never a crash', () => {
  let current = setup();
  for (const [index, [, , good]] of current.requests.entries()) {
    for (const body of [good, ...spoil(good)]) {
      const [method, path] = current.requests[index];
      const note = `${method} ${path} ${JSON.stringify(body)}`;
      let accepted = false;
      assert.doesNotThrow(() => {
        accepted = current.send(method, path, body).ok && current.discord.greeting();
      }, note);
      assert.ok(accepted || body !== good, note);
      if (accepted) current = setup();
    }
  }
});

test('and so does any ID in any place of a path', () => {
  const picks = fc.array(fc.nat(8), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(ROUTES)), picks, (route, chosen) => {
      const { send, ids } = setup();
      const parts = chosen.map((index) => [...ids, '@me', 'undefined', '__proto__'][index]);
      const [method, path] = route.replace(/\*/g, () => parts.pop()).split(' ');
      assert.ok(send(method, path, {}).status < 500);
    }),
    { seed: 1, numRuns: 500 },
  );
});
