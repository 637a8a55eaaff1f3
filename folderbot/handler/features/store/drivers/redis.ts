import type { Driver } from './driver';

const START = 'folderbot::';

// A lock that has run out stays for another minute, so that its owner can go on if nobody has taken it.
// A Redis that is full refuses only a script's first write, and never a DEL. So the SETs come first: all or none.
const COMMIT = `
local owner, isOwner, time = ARGV[1], ARGV[2] == 'true', tonumber(ARGV[3])
local function isOthers(lock) return redis.call('PTTL', lock) > 60000 and redis.call('GET', lock) ~= owner end
local isWanted = isOthers(KEYS[2])
if redis.call('GET', KEYS[1]) ~= owner and (isOwner or isWanted or isOthers(KEYS[1])) then return 'refused' end
for i = 3, #KEYS do
  if ARGV[i + 1] ~= '' then redis.call('SET', KEYS[i], ARGV[i + 1]) end
end
for i = 3, #KEYS do
  if ARGV[i + 1] == '' then redis.call('DEL', KEYS[i]) end
end
if time > 0 then redis.call('SET', KEYS[1], owner, 'PX', time + 60000) else redis.call('DEL', KEYS[1]) end
return isWanted and 'wanted' or 'done'`;

export const redis: Driver = {
  package: '@redis/client',
  majors: [6, 5],
  keyvAdapter: '@keyv/redis',
  lanes: 100,
  connect({ createClient }, url, onError) {
    // By default, it would retry for ever.
    const client = createClient({ url, RESP: 2, socket: { reconnectStrategy: false } }).on('error', onError);
    const connected = client.connect();
    const send = (words: unknown[]) => connected.then(() => client.sendCommand(words.map(String)));
    return {
      get: (name) => send(['GET', START + name]),
      async find(pattern, from = '0') {
        const [cursor, keys] = await send(['SCAN', from, 'MATCH', `${START}${pattern}*`, 'COUNT', 5000]);
        const values: (string | null)[] = keys.length > 0 ? await send(['MGET', ...keys]) : [];
        return {
          rows: values.map((value, i) => ({ key: keys[i], value })),
          cursor: cursor === '0' ? undefined : cursor,
        };
      },
      commit({ lock, next, owner, isOwner, time, changes }) {
        const keys = [`lock:${lock}`, `lock:${next}`, ...changes.map(([name]) => name)].map((name) => START + name);
        return send([
          'EVAL',
          COMMIT,
          keys.length,
          ...keys,
          owner,
          isOwner,
          time,
          ...changes.map(([, text]) => text ?? ''),
        ]);
      },
      close: async () => client.destroy(),
    };
  },
};
