import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

/** Runs one of the machinery's entry points on a pretended runtime. Gives what it says, or 'loads' once it loads more. */
function outcome(entry, versions) {
  let said = '';
  const run = (file) =>
    runInNewContext(readFileSync(join(__dirname, '..', file), 'utf8'), {
      console: { error: (text) => (said += text) },
      process: { versions, exit: (code) => assert.fail(`${said} Exit ${code}`) },
      require: (name) => (name.endsWith('/runtime.cjs') ? run('runtime.cjs') : assert.fail('loads')),
    });
  try {
    run(entry);
  } catch (error) {
    return error.message;
  }
}

for (const entry of ['start.cjs', 'bin/folderbot.js']) {
  test(`${entry} names an old Node or another runtime before it loads anything`, () => {
    for (const node of ['20.19.0', '22.0.0', '100.1.0']) assert.equal(outcome(entry, { node }), 'loads');
    for (const [versions, name] of [
      [{ node: '18.20.8' }, 'Node 18.20.8'],
      [{ node: '20.9.0' }, 'Node 20.9.0'],
      [{ node: '24.3.0', bun: '1.3.0' }, 'Bun'],
      [{ node: '24.2.0', deno: '2.5.0' }, 'Deno'],
    ]) {
      assert.match(outcome(entry, versions), new RegExp(`20\\.19 or later, and this is ${name}\\..* Exit 1$`, 's'));
    }
  });
}
