// What a bot's index.js runs. It is plain JavaScript, because Node cannot read TypeScript before tsx is loaded.
require('./runtime.cjs');
const { join, relative } = require('node:path');

/** @param {string} root The bot's folder. */
exports.run = (root) => {
  const [mode, ...words] = process.argv.slice(2);
  // These look for mistakes. A bot that starts is not held up by one that it can run with.
  if (['check', 'test', 'test-mine'].includes(mode))
    require('./handler/diagnostics/leftovers.cjs').stopOnLeftovers(root);
  if (mode === 'test' || mode === 'test-mine') {
    return require('./run-tests.cjs').runTests(root, { words, onlyMine: mode === 'test-mine' });
  }

  // npm passes SIGTERM only to the shell that it started, which may die without passing it on. Then the parent changes.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event) {
    setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 500).unref();
  }

  // A container's first process loses a signal that has no listener yet. With one, it is kept until the bot has loaded.
  if (process.pid === 1) process.once('SIGTERM', () => {});

  require('./preload.cjs');
  try {
    require(join(root, 'src', 'index.ts'));
  } catch (error) {
    require('./handler/diagnostics/leftovers.cjs').stopOnLeftovers(root);
    // Authors edit command-base.ts and messages.ts, which the loader needs before it can explain anything.
    const [, path, line, what] = String(error).match(/^(.+):(\d+):\d+: ERROR: (.*)$/m) || [];
    if (!path) throw error;
    const advice = /^Expected "[\]})]"/.test(what) ? '. Is a comma missing just before that?' : '';
    console.error(`Syntax error at ${relative(root, path)}:${line}: ${what}${advice}`);
    process.exit(1);
  }
};
