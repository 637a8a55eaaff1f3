// Debian has no MongoDB server. This speaks as much of its protocol as the real driver needs for the store.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';
import { findPackage } from '../../handler/features/store/drivers/driver';
import { mongo } from '../../handler/features/store/drivers/mongo';
import { ROOT } from './folders';

const load = tryOrUndefined(() => findPackage(ROOT, mongo));
export const NO_MONGO = !load && 'mongodb is not installed';

const [OP_REPLY, OP_QUERY, OP_MSG] = [1, 2004, 2013];
const HELLO = { ismaster: true, isWritablePrimary: true, helloOk: true, maxWireVersion: 21, minWireVersion: 0 };

/** Has one collection, `keyv`, whose `entries` are texts by name. It refuses every password. */
export async function mongoStandIn(t) {
  const { BSON } = load();
  const entries = new Map();

  function answer({ find, filter, sort, update, updates, delete: remove, deletes, saslStart }) {
    if (saslStart) return { ok: 0, code: 18, errmsg: 'Authentication failed.' };
    if ((find ?? update ?? remove) !== 'keyv') return HELLO;
    for (const { q, u, upsert } of updates ?? []) if (upsert || entries.has(q.key)) entries.set(q.key, u.$set.value);
    for (const { q } of deletes ?? []) entries.delete(q.key);
    if (!find) return { n: (updates ?? deletes).length };
    const { $regex, $gt, $lt } = filter.key;
    const fits = (key) => ($regex ? new RegExp($regex).test(key) : key > $gt && key < $lt);
    const keys = $regex || $gt ? [...entries.keys()].filter(fits) : [filter.key];
    if (sort) keys.sort();
    const firstBatch = keys.filter((key) => entries.has(key)).map((key) => ({ key, value: entries.get(key) }));
    return { cursor: { id: BSON.Long.ZERO, ns: 'bot.keyv', firstBatch } };
  }

  /** A document. A list that belongs in it may follow: a 1, its size, its name, a 0, and its documents. */
  function commandIn(bytes) {
    const documentAt = (at) => BSON.deserialize(bytes.subarray(at, at + bytes.readInt32LE(at)), { bsonRegExp: true });
    const [command, end] = [documentAt(0), bytes.readInt32LE(0)];
    if (end === bytes.length) return command;
    const [nameEnd, list] = [bytes.indexOf(0, end + 5), []];
    for (let at = nameEnd + 1; at < bytes.length; at += bytes.readInt32LE(at)) list.push(documentAt(at));
    return { ...command, [bytes.toString('utf8', end + 5, nameEnd)]: list };
  }

  function replyTo(message) {
    const isOld = message.readInt32LE(12) === OP_QUERY;
    const command = isOld ? {} : commandIn(message.subarray(21));
    const reply = Buffer.concat([Buffer.alloc(isOld ? 36 : 21), BSON.serialize({ ok: 1, ...answer(command) })]);
    reply.writeInt32LE(reply.length, 0);
    reply.writeInt32LE(message.readInt32LE(4), 8);
    reply.writeInt32LE(isOld ? OP_REPLY : OP_MSG, 12);
    if (isOld) reply.writeInt32LE(1, 32);
    return reply;
  }

  const server = createServer({ noDelay: true }, (socket) => {
    let received = Buffer.alloc(0);
    socket.on('error', () => {});
    socket.on('data', (data) => {
      received = Buffer.concat([received, data]);
      while (received.length >= 4 && received.length >= received.readInt32LE(0)) {
        socket.write(replyTo(received.subarray(0, received.readInt32LE(0))));
        received = received.subarray(received.readInt32LE(0));
      }
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => void server.close());
  return { url: `mongodb://127.0.0.1:${server.address().port}/bot`, entries };
}
