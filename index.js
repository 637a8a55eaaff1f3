// What `node .` and a host's panel run. It sets Node up to read TypeScript, and then runs src/index.ts.
if (typeof require === 'undefined') {
  console.error('package.json\n  Remove "type": "module". import and export work without it, in .ts and .js alike.');
  process.exit(1);
}

try {
  require.resolve('#folderbot/start');
} catch {
  console.error("The bot's packages are not installed. In this folder, run: npm install");
  process.exit(1);
}

require('#folderbot/start').run(__dirname);
