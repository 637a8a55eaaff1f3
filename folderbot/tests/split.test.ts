import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { split } from '../handler/features/answers/split';

const FAMILY = '👨‍👩‍👧‍👦';

test('text is cut between lines, then words, then characters', () => {
  const line = 'a'.repeat(2000);
  assert.deepEqual(split(`${line}\n${line}`), [line, line]);
  assert.deepEqual(split(`${'a'.repeat(1500)} ${'b'.repeat(1500)}`), [`${'a'.repeat(1500)} `, 'b'.repeat(1500)]);
  assert.deepEqual(split(FAMILY.repeat(200)), [FAMILY.repeat(181), FAMILY.repeat(19)]);
});

test('a code block moves down whole if it fits, and is reopened if not', () => {
  const block = `\`\`\`js\n${'code\n'.repeat(200)}\`\`\``;
  assert.deepEqual(split(`${'a'.repeat(1500)}\n${block}`).at(-1), block);
  const parts = split(`\`\`\`js\n${'  code\n'.repeat(1000)}\`\`\``);
  for (const part of parts) assert.match(part, /^```js\n( {2}code\n)+```$/);
  assert.equal(parts.join('').match(/code/g).length, 1000);
});

test('any text gives parts that fit, with nothing lost and no block left open', () => {
  const run = fc
    .tuple(fc.constantFrom('a', 'word ', 'line\n', '\n', FAMILY, 'e\u0301', '\u0301', '😀'), fc.nat(900))
    .map(([piece, count]) => piece.repeat(count));
  const block = run.map((code) => `\`\`\`TS\n${code}\n\`\`\``);
  const visible = (text) => text.replace(/```(TS)?|\s/g, '');
  const property = fc.property(fc.array(fc.oneof(run, block), { maxLength: 6 }), (pieces) => {
    const text = pieces.join(' ');
    const parts = split(text);
    for (const part of parts) {
      assert.ok(part.length <= 2000 && part.trim() && part.isWellFormed());
      assert.equal(part.split('```').length % 2, 1);
    }
    assert.equal(visible(parts.join('')), visible(text));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
