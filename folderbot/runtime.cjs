// Ends the process unless it runs on a Node that is new enough. Elsewhere the bot would fail later, with an error that
// names no cause. This file and those that load it keep to the syntax of Node 12, which some systems still install.
const { bun, deno, node } = process.versions;
const [major, minor] = node.split('.').map(Number);
// Bun and Deno claim a version of Node too.
const other = (bun && 'Bun') || (deno && 'Deno');

if (other || major < 20 || (major === 20 && minor < 19)) {
  console.error(`Folderbot needs Node 20.19 or later, and this is ${other || `Node ${node}`}.
Install a current Node from https://nodejs.org, or choose one on your host.${other ? ' Then run: npm start' : ''}`);
  process.exit(1);
}
