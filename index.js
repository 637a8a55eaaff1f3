// What `node .` and a host's panel run. It sets Node up to read TypeScript, and then runs src/index.ts.
function stop(advice) {
  console.error(advice);
  process.exit(1);
}

if (typeof require === 'undefined') stop('package.json\n  Remove "type": "module". import and export work without it.');
try {
  require.resolve('#folderbot/start');
} catch ({ code }) {
  if (code === 'MODULE_NOT_FOUND') stop("The bot's packages are not installed. In this folder, run: npm install");
  stop('package.json\n  Its "imports" do not lead to #folderbot. Copy "imports" and "scripts" from a new bot.');
}

require('#folderbot/start').run(__dirname);
