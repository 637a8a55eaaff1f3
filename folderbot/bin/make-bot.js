// @ts-check
// Makes a bot: the starter's files, and the machinery as a package.
const {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} = require('node:fs');
const { basename, join, resolve } = require('node:path');
const { PACKAGE, manifest, pack, writeManifest } = require('./package.js');

const TEMPLATE = join(__dirname, 'template');
const STARTER = [
  'commands/command-base.ts',
  'src/index.ts',
  'src/load-commands.ts',
  'src/messages.ts',
  'index.js',
  'config.json',
  'tsconfig.json',
  'biome.json',
  'Dockerfile',
  '.dockerignore',
  '.env.example',
  '.gitattributes',
];
const BARE = ['commands/general/help.ts', 'commands/general/ping.ts', 'tests/example.test.ts'];
const EXAMPLES = [...BARE, 'commands', 'src/events', 'src/jobs'];
/** Only the machinery's own tests, which stay behind, use these. */
const TEST_ONLY_PACKAGES = ['fast-check', 'playwright-core', 'ws'];

/**
 * Returns the message to print.
 * @param {string} folder
 * @param {boolean} isBare
 */
function makeBot(folder, isBare) {
  const root = resolve(folder);
  if (existsSync(root) && (!statSync(root).isDirectory() || readdirSync(root).length > 0)) {
    throw new Error(`"${folder}" is not an empty folder. Name a new one, so that nothing is overwritten.`);
  }
  const tarball = pack();
  const name = packageName(basename(root));
  const firstMade = mkdirSync(root, { recursive: true });
  try {
    // Whoever packed this may have deleted examples.
    const examples = (isBare ? BARE : EXAMPLES).filter((path) => existsSync(join(PACKAGE, path)));
    for (const path of [...STARTER, ...examples]) cpSync(join(PACKAGE, path), join(root, path), { recursive: true });
    // Under its real name, npm would leave it out of the package.
    cpSync(join(TEMPLATE, 'gitignore.txt'), join(root, '.gitignore'));
    writeFileSync(join(root, 'README.md'), `# ${name}\n\n${readFileSync(join(TEMPLATE, 'readme.txt'), 'utf8')}`);
    writeFileSync(join(root, tarball.name), tarball.bytes);
    writeManifest(root, manifestFor(name, tarball.name));
  } catch (error) {
    const made = firstMade ? [firstMade] : readdirSync(root).map((entry) => join(root, entry));
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw error;
  }
  return `Your bot is ready. Next:\n\n  cd "${folder}"\n  npm install\n  npm start`;
}

/** @param {string} folder */
function packageName(folder) {
  const words = folder
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const name = words?.join('-');
  // A package's own name leads to itself, so under this one the bot would never find the machinery.
  return name && name !== 'folderbot' ? name : 'my-bot';
}

/**
 * @param {string} name
 * @param {string} tarball
 */
function manifestFor(name, tarball) {
  const { main, engines, scripts, dependencies, devDependencies, allowScripts } = manifest;
  return {
    name,
    private: true,
    main,
    engines,
    imports: {
      '#command-base': './commands/command-base.ts',
      '#folderbot': 'folderbot',
      '#folderbot/*': 'folderbot/*',
      '#testing': 'folderbot/testing',
    },
    scripts,
    dependencies: Object.fromEntries(Object.entries({ ...dependencies, folderbot: `file:${tarball}` }).sort()),
    devDependencies: Object.fromEntries(
      Object.entries(devDependencies).filter(([key]) => !TEST_ONLY_PACKAGES.includes(key)),
    ),
    allowScripts,
  };
}

module.exports = { makeBot };
