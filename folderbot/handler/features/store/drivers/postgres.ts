import { BULK_TIMEOUT, type Driver, TIMEOUT } from './driver';

// An unlogged table costs no flush to the disk. A crash empties it, which only makes the commits in flight fail.
const TABLES = {
  'public.keyv': 'CREATE TABLE IF NOT EXISTS public.keyv (key VARCHAR(255) PRIMARY KEY, value TEXT)',
  'public.folderbot_locks':
    'CREATE UNLOGGED TABLE IF NOT EXISTS public.folderbot_locks (name TEXT PRIMARY KEY, owner TEXT, until TIMESTAMPTZ)',
};
/** The error codes for when another process creates the same table at the same moment. */
const ALREADY_EXISTS = ['23505', '42P07', '42710'];

// One statement is one transaction, and needs no session of its own, so it also works through a pooler.
// It writes the lock's row even to release it, so that the row lock makes the next owner wait for this transaction.
// $1 to $5 are the request's lock, waiterLock, owner, mustOwn and ttl.
const IS_CONTENDED = 'EXISTS (SELECT FROM public.folderbot_locks WHERE name = $2 AND owner <> $3 AND until > now())';
const LOCK = `
  INSERT INTO public.folderbot_locks AS held SELECT $1, $3, CASE WHEN $5 > 0 THEN now() + $5 * interval '1 ms' END
  WHERE NOT $4 OR EXISTS (SELECT FROM public.folderbot_locks WHERE name = $1)
  ON CONFLICT (name) DO UPDATE SET owner = $3, until = excluded.until
  WHERE held.owner = $3 OR NOT ($4 OR (held.until > now()) IS TRUE OR ${IS_CONTENDED})
  RETURNING ${IS_CONTENDED} AS contended`;
const SET = `, set AS (
  INSERT INTO public.keyv SELECT key, value FROM granted, unnest($6::text[], $7::text[]) AS changes (key, value)
  WHERE value IS NOT NULL ON CONFLICT (key) DO UPDATE SET value = excluded.value)`;
const DELETE = ', deleted AS (DELETE FROM public.keyv USING granted WHERE key = ANY ($8::text[]))';
const FIND = 'SELECT key, value FROM public.keyv WHERE key ~ $1';
const SIZES = `SELECT split_part(key, ':', 2) AS scope, sum(octet_length(key) + octet_length(value)) AS bytes
  FROM public.keyv WHERE key LIKE 'folderbot:%' GROUP BY scope`;

export const postgres: Driver = {
  package: 'pg',
  majors: [8],
  keyvAdapter: '@keyv/postgres',
  poolSize: 10,
  advice: [
    [
      /self.signed certificate|unable to (get|verify) .*certificate/,
      `Download your database's CA certificate from its host, and save it in the bot's folder as ca.crt.
  Then end STORE_URL with this, in place of any ?sslmode=… that it has: ?sslmode=verify-full&sslrootcert=ca.crt`,
    ],
  ],
  connect({ Pool }, url) {
    const limits = { max: this.poolSize, connectionTimeoutMillis: TIMEOUT, query_timeout: TIMEOUT };
    // A pool replaces a connection that was cut while idle by itself.
    const pool = new Pool({ connectionString: url, ...limits }).on('error', () => {});
    const ready = (async () => {
      for (const [name, create] of Object.entries(TABLES)) {
        // Even with IF NOT EXISTS, it would take the right to create tables.
        if ((await pool.query('SELECT to_regclass($1) AS found', [name])).rows[0].found) continue;
        await pool
          .query(create)
          .catch((error: { code: string }) => ALREADY_EXISTS.includes(error.code) || Promise.reject(error));
      }
    })();
    const query = (text: string, values: unknown[], timeout = TIMEOUT) =>
      ready.then(async () => (await pool.query({ text, values, query_timeout: timeout })).rows);
    return {
      get: async (name) => (await query('SELECT value FROM public.keyv WHERE key = $1', [name]))[0]?.value,
      find: async (pattern) => ({ rows: await query(FIND, [`^${pattern}`]) }),
      snapshot: (pattern) => query(FIND, [`^${pattern}`], BULK_TIMEOUT),
      async sizes() {
        const rows: { scope: string; bytes: string }[] = await query(SIZES, [], BULK_TIMEOUT);
        return { sizes: rows.map(({ scope, bytes }) => [scope, Number(bytes)]) };
      },
      async commit({ lock, waiterLock, owner, mustOwn, ttl, changes }) {
        // Planning a statement costs more than running it, so it has only the parts that it needs.
        const deleted = changes.filter(([, text]) => text === undefined).map(([name]) => name);
        const parts = [changes.length > 0 ? SET : '', deleted.length > 0 ? DELETE : ''].join('');
        const values: unknown[] = [lock, waiterLock, owner, mustOwn, ttl];
        if (changes.length > 0)
          values.push(
            changes.map(([name]) => name),
            changes.map(([, text]) => text),
          );
        if (deleted.length > 0) values.push(deleted);
        const sql = parts ? `WITH granted AS (${LOCK})${parts} SELECT contended FROM granted` : LOCK;
        const [granted] = await query(sql, values);
        return !granted ? 'refused' : granted.contended ? 'contended' : 'ok';
      },
      close: () => pool.end(),
    };
  },
};
