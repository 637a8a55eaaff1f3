// What must be in place before a test file runs.
require('./preload.cjs');

// --test-force-exit ends the process without flushing its pipes, which would drop the last results from the report.
for (const stream of [process.stdout, process.stderr]) stream._handle?.setBlocking?.(true);
