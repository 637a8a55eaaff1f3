import { type Driver, TIMEOUT } from './driver';

export const mongo: Driver = {
  package: 'mongodb',
  majors: [7],
  keyvAdapter: '@keyv/mongo',
  poolSize: 100,
  // A standalone server has no transactions. So there is no fencing, and a crash can split a write of several keys.
  ignoresLocks: true,
  connect({ MongoClient }, url) {
    // It gives up a little before the store does, because it knows why.
    const client = new MongoClient(url, { serverSelectionTimeoutMS: TIMEOUT - 500 });
    const entries = client.db().collection('keyv');
    const ready: Promise<unknown> = client
      .connect()
      .then(() => entries.createIndex({ key: 1 }, { unique: true, background: true }));
    const snapshot = (pattern: string) => ready.then(() => entries.find({ key: { $regex: `^${pattern}` } }).toArray());
    return {
      get: (key) => ready.then(async () => (await entries.findOne({ key }))?.value),
      find: async (pattern) => ({ rows: await snapshot(pattern) }),
      snapshot,
      // The index leads straight to a scope, so each may as well be fetched alone. ";" is the character after ":".
      async sizes(after = 'folderbot:') {
        await ready;
        const next = await entries.findOne({ key: { $gt: after, $lt: 'folderbot;' } }, { sort: { key: 1 } });
        if (!next) return { sizes: [] };
        const [, scope] = next.key.split(':');
        return { sizes: [[scope, Infinity]], cursor: `folderbot:${scope};` };
      },
      async commit({ changes }) {
        const writes = changes.map(([key, value]) =>
          value === undefined
            ? { deleteOne: { filter: { key } } }
            : { updateOne: { filter: { key }, update: { $set: { value } }, upsert: true } },
        );
        await ready;
        await entries.bulkWrite(writes, { ordered: false });
        return 'ok';
      },
      close: () => client.close(),
    };
  },
};
