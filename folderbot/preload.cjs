// What must be in place before any TypeScript runs.
try {
  for (const name of ['discord.js', 'dotenv', 'tsx/cjs']) require.resolve(name);
} catch {
  console.error("The bot's packages are not installed. In this folder, run: npm install");
  process.exit(1);
}

// From Node 22 on, this keeps what V8 has compiled, above all discord.js, for the next start.
Object(require('node:module')).enableCompileCache?.();

// discord.js keeps the timers that it finds as it loads. It gets ones that look up Node's each time, which lets
// collectors follow the playground's clock.
const timers = require('node:timers');
const { setTimeout, clearTimeout, setInterval, clearInterval } = timers;
const own = { setTimeout, clearTimeout, setInterval, clearInterval };
for (const name of Object.keys(own)) {
  const lookUp = (...input) => (timers[name] === lookUp ? own[name] : timers[name])(...input);
  timers[name] = lookUp;
}
// They come before tsx, which spares their many files a trip through the compiler.
require('discord.js');
require('dotenv');
Object.assign(timers, own);
require('tsx/cjs');
