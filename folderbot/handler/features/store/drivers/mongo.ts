import { type Driver, TIMEOUT } from './driver';

export const mongo: Driver = {
  package: 'mongodb',
  majors: [7],
  keyvAdapter: '@keyv/mongo',
  lanes: 100,
  // A lone server has no transactions, so it cannot check a lock and write in one step.
  ignoresLocks: true,
  connect({ MongoClient }, url) {
    // It gives up a little before the store does, because it knows why.
    const client = new MongoClient(url, { serverSelectionTimeoutMS: TIMEOUT - 500 });
    const entries = client.db().collection('keyv');
    const ready: Promise<unknown> = client
      .connect()
      .then(() => entries.createIndex({ key: 1 }, { unique: true, background: true }));
    return {
      get: (key) => ready.then(async () => (await entries.findOne({ key }))?.value),
      find: (pattern) =>
        ready.then(async () => ({ rows: await entries.find({ key: { $regex: `^${pattern}` } }).toArray() })),
      async commit({ changes }) {
        const writes = changes.map(([key, value]) =>
          value === undefined
            ? { deleteOne: { filter: { key } } }
            : { updateOne: { filter: { key }, update: { $set: { value } }, upsert: true } },
        );
        await ready;
        await entries.bulkWrite(writes, { ordered: false });
        return 'done';
      },
      close: () => client.close(),
    };
  },
};
