// What `node .` runs. It is plain JavaScript, because Node cannot read TypeScript before tsx is loaded.

// npm passes SIGTERM only to the shell that it started, which may die without passing it on. Then the parent changes.
const parent = process.ppid;
if (process.env.npm_lifecycle_event) {
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 500).unref();
}

require('./preload.cjs');
require('../../index');
