// Names what is left of the layout that had the machinery inside src/. It must work when nothing else can load.
const { existsSync, readFileSync } = require('node:fs');
const { join, relative } = require('node:path');

const PACKAGE = join(__dirname, '..', '..', '..');

/** Each of the starter's files, and what to carry over from an old one. */
const STARTER = {
  'commands/command-base.ts': 'copy your own rows of "guards" into it',
  'src/index.ts': 'copy your own lines into it',
  'src/load-commands.ts': 'copy your own lines into it',
  'src/messages.ts': 'copy the sentences that you reworded into its defineMessages({ … })',
};
/** The old machinery was in src/handler/ and src/playground/, and before that, directly in src/. */
const OLD_IMPORT = /from '(\.\.?\/(?:src\/)?(?:(?:handler|playground|arguments|guards|settings)\/[^']*|text|report))'/g;

/**
 * Ends the process, saying what to mend, if the bot has such leftovers.
 * @param {string} root The bot's folder.
 */
exports.stopOnLeftovers = (root) => {
  const problems = [...starterProblems(root), ...manifestProblems(root)];
  if (problems.length === 0) return;
  const page = relative(root, join(PACKAGE, 'docs', 'updating-from-0.1.md'));
  console.error(`${problems.join('\n\n')}\n\nThe steps are in ${page}`);
  process.exit(1);
};

/** @param {string} root */
function starterProblems(root) {
  // In a made bot, the package has the starter as it was released. In a clone, git has.
  const shipped = relative(root, PACKAGE);
  return Object.entries(STARTER).flatMap(([file, carry]) => {
    const path = join(root, file);
    const fresh = shipped ? `Copy the one from ${join(shipped, file)}` : 'Take the one from a fresh clone';
    if (!existsSync(path)) return `${file}\n  It is missing, and the bot cannot start without it. ${fresh}.`;

    const isGone = (/** @type {string} */ name) =>
      ['.ts', '.js'].every((end) => !existsSync(join(path, '..', name + end)));
    const old = [...readFileSync(path, 'utf8').matchAll(OLD_IMPORT)].map(([, name]) => name).find(isGone);
    return old ? `${file}\n  It is of the old layout: it imports "${old}". ${fresh}, and ${carry}.` : [];
  });
}

/** @param {string} root */
function manifestProblems(root) {
  const { imports = {} } = require(join(root, 'package.json'));
  if (!String(imports['#testing']).startsWith('./src/playground/')) return [];
  const now = imports['#folderbot'] === 'folderbot' ? 'folderbot/testing' : './folderbot/testing.ts';
  return [`package.json\n  "#testing" leads to where the playground used to be. Write "#testing": "${now}".`];
}
