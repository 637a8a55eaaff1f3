import { isIP } from 'node:net';
import type { Driver } from './driver';

const NAMESPACE = 'folderbot::';

// KEYS are the lock, the waiter lock and the changed names. ARGV are owner, mustOwn, ttl and the values, with '' to delete.
// An expired lease's key stays for another minute, so that its owner can carry on if nobody has taken it.
// A Redis that is full refuses only a script's first write, and never a DEL. So the SETs come first: all or none.
const COMMIT = `
local owner, mustOwn, ttl = ARGV[1], ARGV[2] == 'true', tonumber(ARGV[3])
local function isHeldByOther(lock) return redis.call('PTTL', lock) > 60000 and redis.call('GET', lock) ~= owner end
local isContended = isHeldByOther(KEYS[2])
if redis.call('GET', KEYS[1]) ~= owner and (mustOwn or isContended or isHeldByOther(KEYS[1])) then return 'refused' end
for i = 3, #KEYS do
  if ARGV[i + 1] ~= '' then redis.call('SET', KEYS[i], ARGV[i + 1]) end
end
for i = 3, #KEYS do
  if ARGV[i + 1] == '' then redis.call('DEL', KEYS[i]) end
end
if ttl > 0 then redis.call('SET', KEYS[1], owner, 'PX', ttl + 60000) else redis.call('DEL', KEYS[1]) end
return isContended and 'contended' or 'ok'`;

// Nothing else runs during a script, so it sees one point in time.
const SNAPSHOT = `
local rows, cursor = {}, '0'
repeat
  local page = redis.call('SCAN', cursor, 'MATCH', ARGV[1], 'COUNT', 5000)
  for _, name in ipairs(page[2]) do rows[#rows + 1] = { name, redis.call('GET', name) } end
  cursor = page[1]
until cursor == '0'
return rows`;

const SIZES = `
local page, bytes, sizes = redis.call('SCAN', ARGV[1], 'MATCH', '${NAMESPACE}folderbot:*', 'COUNT', 5000), {}, {}
for _, name in ipairs(page[2]) do
  local scope = string.match(name, '^${NAMESPACE}folderbot:([^:]*)')
  bytes[scope] = (bytes[scope] or 0) + #name + redis.call('STRLEN', name)
end
for scope, size in pairs(bytes) do sizes[#sizes + 1] = { scope, size } end
return { page[1], sizes }`;

export const redis: Driver = {
  package: '@redis/client',
  majors: [6, 5],
  keyvAdapter: '@keyv/redis',
  poolSize: 100,
  connect({ createClient }, url, onError) {
    // Some hosts route by the TLS server name, which must not be an IP address.
    const { protocol, hostname } = new URL(url);
    const servername = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, '')) ? hostname : undefined;
    // By default, it would retry for ever.
    const client = createClient({ url, RESP: 2, socket: { reconnectStrategy: false, servername } }).on(
      'error',
      onError,
    );
    const connected = client.connect();
    const send = (command: unknown[]) => connected.then(() => client.sendCommand(command.map(String)));
    return {
      get: (name) => send(['GET', NAMESPACE + name]),
      async find(pattern, from = '0') {
        const [cursor, keys] = await send(['SCAN', from, 'MATCH', `${NAMESPACE}${pattern}*`, 'COUNT', 5000]);
        const values: (string | null)[] = keys.length > 0 ? await send(['MGET', ...keys]) : [];
        return {
          rows: values.map((value, i) => ({ key: keys[i], value })),
          cursor: cursor === '0' ? undefined : cursor,
        };
      },
      async snapshot(pattern) {
        const rows: [string, string][] = await send(['EVAL', SNAPSHOT, 0, `${NAMESPACE}${pattern}*`]);
        // A scan may return a name twice.
        return [...new Map(rows)].map(([key, value]) => ({ key, value }));
      },
      async sizes(from = '0') {
        const [cursor, sizes] = await send(['EVAL', SIZES, 0, from]);
        return { sizes, cursor: cursor === '0' ? undefined : cursor };
      },
      async warning() {
        // Not every host allows INFO.
        const info: string = await send(['INFO', 'memory']).catch(() => '');
        const policy = info.match(/^maxmemory_policy:(allkeys-\w+)/m)?.[1];
        if (!policy) return undefined;
        return `Warning: When this Redis is full, it deletes the bot's data without an error. Its maxmemory-policy is ${policy}.
  Set that to noeviction, or switch eviction off in your host's settings.`;
      },
      commit({ lock, waiterLock, owner, mustOwn, ttl, changes }) {
        const names = [`lock:${lock}`, `lock:${waiterLock}`, ...changes.map(([name]) => name)];
        const keys = names.map((name) => NAMESPACE + name);
        const values = changes.map(([, text]) => text ?? '');
        return send(['EVAL', COMMIT, keys.length, ...keys, owner, mustOwn, ttl, ...values]);
      },
      close: async () => client.destroy(),
    };
  },
};
