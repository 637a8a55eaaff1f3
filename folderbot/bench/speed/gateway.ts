// Stands in for the gateway: puts a client in one server without logging in, and hands it messages.
// This reaches into discord.js, whose versions 12 and 14 differ little here.
import type { EventEmitter } from 'node:events';
import { ClientUser, SnowflakeUtil, version } from 'discord.js';
import type { Case } from './cases';

const SERVER = '100000000000000001';
const CHANNEL = '100000000000000002';
const BOT = { id: '100000000000000003', username: 'bot', discriminator: '0', avatar: null, bot: true };
const PERSON = { id: '100000000000000004', username: 'alice', discriminator: '0', avatar: null };
export const WARNED = { id: '100000000000000006', username: 'bob', discriminator: '0', avatar: null };
const MEMBER = { roles: [], joined_at: '2024-01-01T00:00:00.000Z', deaf: false, mute: false, flags: 0 };
const IS_12 = version.startsWith('12.');
const VIEW_AND_SEND = IS_12 ? 3072 : '3072';

const TEXTS = {
  add: ['!add 5 10'],
  warn: [`!warn <@${WARNED.id}> 5 --silent`],
  chat: [
    'lol',
    'Is anyone around tonight?',
    'add me to the list, 5 or 10 is fine',
    'That patch broke my save again :(',
  ],
};

/** `prepare` does the work that is not timed, and returns what `deliver` takes. */
export interface Feed {
  prepare(kind: Case['kind']): unknown;
  deliver(prepared: unknown): void;
}

/** A gateway dispatch. */
type Packet = { t: string; d: object };

/** The private members of a client that this file uses. A manager's method is `add` in version 12, and `_add` in 14. */
interface ClientInternals extends EventEmitter {
  user: unknown;
  ws: EventEmitter & { status: number; handlePacket(packet: Packet, shard: { id: number }): void };
  guilds: Manager<{ channels: { cache: { get(id: string): { messages: Manager<unknown> } } } }>;
}
type Manager<Item> = Record<string, (data: object, cache?: boolean) => Item>;

export function connect(client: EventEmitter): Record<Case['depth'], Feed> {
  const [add, event] = IS_12 ? ['add', 'message'] : ['_add', 'messageCreate'];
  const internals = client as ClientInternals;
  internals.user = Reflect.construct(ClientUser, [client, BOT]);
  internals.ws.status = 0;
  const guild = internals.guilds[add]({
    id: SERVER,
    name: 'Server',
    owner_id: '100000000000000005',
    roles: [{ id: SERVER, name: '@everyone', permissions: VIEW_AND_SEND, position: 0 }],
    channels: [{ id: CHANNEL, name: 'general', type: 0, permission_overwrites: [] }],
    members: [{ ...MEMBER, user: BOT }],
    emojis: [],
  });
  const { messages } = guild.channels.cache.get(CHANNEL);
  // As discord.js does with each packet, before it handles it.
  const announce = ({ t, d }: Packet) => internals.ws.emit(t, d);
  return {
    event: {
      prepare(kind) {
        const prepared = packet(kind);
        announce(prepared);
        return messages[add](prepared.d, false);
      },
      deliver: (message) => internals.emit(event, message),
    },
    packet: {
      prepare: packet,
      deliver(prepared: Packet) {
        announce(prepared);
        internals.ws.handlePacket(prepared, { id: 0 });
      },
    },
  };
}

let serial = 0;

/** Through JSON, as on a socket, so that every message has strings and objects of its own. */
const dispatch = (t: string, d: object): Packet => JSON.parse(JSON.stringify({ op: 0, t, s: serial, d }));

function packet(kind: Case['kind']): Packet {
  return dispatch('MESSAGE_CREATE', message(PERSON, TEXTS[kind][serial % TEXTS[kind].length]));
}

export function messageFrom(person: number, content: string): Packet {
  return dispatch('MESSAGE_CREATE', message({ ...PERSON, id: `20000000${1e10 + person}` }, content));
}

export function editOf(sent: Packet, content: string): Packet {
  return dispatch('MESSAGE_UPDATE', { ...sent.d, content, edited_timestamp: '2024-10-27T07:34:00.000Z' });
}

export function clickOn(custom_id: string): object {
  const components = [{ type: 1, components: [{ type: 2, style: 2, label: 'Add', custom_id }] }];
  return dispatch('INTERACTION_CREATE', {
    id: String(SnowflakeUtil.generate()),
    token: `token${serial}`,
    application_id: BOT.id,
    type: 3,
    data: { component_type: 2, custom_id },
    guild_id: SERVER,
    channel: { id: CHANNEL, type: 0, guild_id: SERVER },
    member: { ...MEMBER, user: PERSON, permissions: VIEW_AND_SEND },
    message: { ...message(BOT, 'Click'), components },
    app_permissions: VIEW_AND_SEND,
    entitlements: [],
    authorizing_integration_owners: {},
  });
}

function message(author: object, content: string): object {
  return {
    id: `13000000${1e10 + ++serial}`,
    type: 0,
    content,
    channel_id: CHANNEL,
    guild_id: SERVER,
    author,
    member: MEMBER,
    timestamp: '2024-10-27T07:33:00.000Z',
    edited_timestamp: null,
    mentions: content.includes(WARNED.id) ? [{ ...WARNED, member: MEMBER }] : [],
    mention_roles: [],
    mention_everyone: false,
    attachments: [],
    embeds: [],
    components: [],
    pinned: false,
    tts: false,
    flags: 0,
  };
}
