// What must be in place before any TypeScript runs.
try {
  for (const name of ['discord.js', 'dotenv', 'tsx/cjs']) require.resolve(name);
} catch {
  console.error("The bot's packages are not installed. In this folder, run: npm install");
  process.exit(1);
}

// From Node 22 on, this keeps what V8 has compiled, above all discord.js, for the next start.
/** @type {typeof import('node:module') & { enableCompileCache?(): unknown }} */
const nodeModule = require('node:module');
nodeModule.enableCompileCache?.();

// discord.js captures the timer functions as it loads. It gets wrappers that look up Node's on each call, which lets
// collectors follow the playground's fake clock.
const timers = require('node:timers');
const { setTimeout, clearTimeout, setInterval, clearInterval } = timers;
const originals = { setTimeout, clearTimeout, setInterval, clearInterval };
for (const name of Object.keys(originals)) {
  const forward = (...input) => (timers[name] === forward ? originals[name] : timers[name])(...input);
  timers[name] = forward;
}
// They come before tsx, which spares their many files a trip through the compiler.
require('discord.js');
require('dotenv');
Object.assign(timers, originals);
require('tsx/cjs');
