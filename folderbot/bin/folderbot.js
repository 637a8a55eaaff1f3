#!/usr/bin/env node
// @ts-check
// Makes a fresh bot in a folder. Plain JavaScript, because npx runs it with no loader.
const { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { basename, join, resolve } = require('node:path');

const TEMPLATE = join(__dirname, '..');
const { bin: _, files, ...manifest } = JSON.parse(readFileSync(join(TEMPLATE, 'package.json'), 'utf8'));

/** @param {string} folder */
function createBot(folder) {
  const target = resolve(folder);
  if (existsSync(target) && (!statSync(target).isDirectory() || readdirSync(target).length > 0)) {
    throw new Error(`"${folder}" is not an empty folder. Name a new one, so that nothing is overwritten.`);
  }
  for (const name of files) {
    // npm renames .gitignore when it installs a package.
    const source = name === '.gitignore' && !existsSync(join(TEMPLATE, name)) ? '.npmignore' : name;
    if (name !== 'bin') cpSync(join(TEMPLATE, source), join(target, name), { recursive: true });
  }

  const name =
    basename(target)
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-|-$/g, '') || 'my-bot';
  // Only the handler's own tests, which stay behind, use these.
  const {
    'fast-check': _property,
    'playwright-core': _browser,
    ws: _socket,
    ...devDependencies
  } = manifest.devDependencies;
  writeFileSync(join(target, 'package.json'), `${JSON.stringify({ ...manifest, name, devDependencies }, null, 2)}\n`);
  console.log(`Your bot is ready. Next:\n\n  cd "${folder}"\n  npm install\n  npm start`);
}

const [folder, ...others] = process.argv.slice(2);
try {
  if (!folder || folder.startsWith('-') || others.length > 0) throw new Error('Usage: folderbot <folder>');
  createBot(folder);
} catch (error) {
  console.error(Object(error).message);
  process.exitCode = 1;
}
