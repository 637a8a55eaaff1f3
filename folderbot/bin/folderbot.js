#!/usr/bin/env node
// @ts-check
// Makes a bot, or updates one. The bin is plain JavaScript, because npx runs it with no loader.
require('../runtime.cjs');
const { makeBot } = require('./make-bot.js');
const { updateBot } = require('./update-bot.js');

const USAGE = `Usage:
  folderbot my-bot          makes a bot with the examples, in the new folder my-bot
  folderbot my-bot --bare   makes one with only ping and help
  folderbot --update        in a bot's folder, swaps its machinery for this one`;

/** @param {string[]} args */
function main(args) {
  const flags = args.filter((word) => word.startsWith('-')).join(' ');
  const folders = args.filter((word) => !word.startsWith('-'));
  if (flags === '--help' || flags === '-h') return USAGE;
  if (flags === '--update' && folders.length === 0) return updateBot(process.cwd());
  if ((flags === '' || flags === '--bare') && folders.length === 1) return makeBot(folders[0], flags === '--bare');
  throw new Error(USAGE);
}

// Ctrl-C ends npm, and leaves this process to put things back as they were.
process.on('SIGINT', () => {});
try {
  console.log(main(process.argv.slice(2)));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
