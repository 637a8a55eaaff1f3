// What must be in place before any TypeScript runs.
if (Object(require('../../../package.json')).type === 'module') {
  console.error(`package.json
  Remove "type": "module". With it, Node runs files past the loader, and cannot run the tests.
  import and export work without it, in .ts and .js files alike.`);
  process.exit(1);
}

// discord.js comes first, which spares its many files a trip through the compiler.
require('discord.js');
require('tsx/cjs');
