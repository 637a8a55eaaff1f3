// What must be in place before any TypeScript runs. discord.js comes first, which spares its many files a trip
// through the compiler.
require('discord.js');
require('tsx/cjs');
