// What a rank card needs: a picture's size, and an avatar with no network.
import { get } from 'node:https';
import { test } from 'node:test';
import { inflateSync } from 'node:zlib';
import { testBot } from '#testing';
import { assert, botWith } from './support/bots';
import { tempFolder } from './support/folders';

/** Each is 300 by 2, as an encoder wrote it. */
const PICTURES = Object.entries({
  'a.png':
    'iVBORw0KGgoAAAANSUhEUgAAASwAAAACCAYAAADirOGHAAAABHNCSVQICAgIfAhkiAAAAAFzUkdCAK7OHOkAAAAjSURBVEiJY/zPwPCfYRSMglEwCoYAYBpoB4yCUTAKRgGxAADJdQICYe+vKQAAAABJRU5ErkJggg==',
  'a.gif': 'R0lGODlhLAECAIAAAAAAAAAAACH5BAQAAAAALAAAAAAsAQIAgP8AAAAAAAIXhI+py+0Po5y02ouz3rz7D4biSJZmUgAAOw==',
  'a.jpg':
    '/9j/2wBDAAYGBgYHBgcICAcKCwoLCg8ODAwODxYQERAREBYiFRkVFRkVIh4kHhweJB42KiYmKjY+NDI0PkxERExfWl98fKf/2wBDAQYGBgYHBgcICAcKCwoLCg8ODAwODxYQERAREBYiFRkVFRkVIh4kHhweJB42KiYmKjY+NDI0PkxERExfWl98fKf/wgARCAACASwDASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAf/xAAWAQEBAQAAAAAAAAAAAAAAAAAABgj/2gAMAwEAAhADEAAAAJ0IbVIAAAAAAAAAAAAAAAAAH//EABQQAQAAAAAAAAAAAAAAAAAAAFD/2gAIAQEAAT8AG//EABQRAQAAAAAAAAAAAAAAAAAAAED/2gAIAQIBAT8AH//EABQRAQAAAAAAAAAAAAAAAAAAAED/2gAIAQMBAT8AH//Z',
  'lossy.webp':
    'UklGRlYAAABXRUJQVlA4IEoAAAAwBACdASosAQIAPm02mUmkIyKhIagAgA2JaQB2APwAABtnvSQIECBAfAAA/vCbQ//+QXLC65Gv//yA/5Af8gP/498W46BAAAAAAA==',
  'lossless.webp': 'UklGRhwAAABXRUJQVlA4TA8AAAAvK0EAAAcQ/Y/+ByKi/wEA',
  'extended.webp':
    'UklGRnoAAABXRUJQVlA4WAoAAAAQAAAAKwEAAQAAQUxQSAoAAAABB1DAiAhERP8DVlA4IEoAAAAwBACdASosAQIAPm02mUmkIyKhIagAgA2JaQB2APwAABtnvSQIECBAfAAA/vCbQ//+QXLC65Gv//yA/5Af8gP/498W46BAAAAAAA==',
}).map(([name, text]) => [name, Buffer.from(text, 'base64')]);

const sizeOf = ({ width, height }) => `${width} by ${height}`;

test('a picture has its size, whether a person or the bot sent it, and a damaged one has none', async (t) => {
  const damaged = PICTURES.map(([name, bytes]) => [`cut-${name}`, bytes.subarray(0, name === 'a.gif' ? 9 : 22)]);
  const sizeless = [...damaged, ['text.png', 'No picture'], ['empty.png', '']];
  const size = {
    commands: 'size',
    slash: true,
    args: { file: 'attachment' },
    async callback({ channel }, { file }) {
      const sent = await channel.send({ files: [file] });
      return `${sizeOf(file)}, ${sizeOf(sent.attachments.first())}`;
    },
  };
  const bot = await testBot({ root: tempFolder(t, Object.fromEntries([...PICTURES, ...sizeless])), commands: [size] });
  for (const [name] of PICTURES) assert.match(await bot.say('!size', { files: [name] }), /300 by 2, 300 by 2/, name);
  for (const [name] of sizeless) assert.match(await bot.say(`/size file:${name}`), /null by null, null by null/, name);
  assert.deepEqual([bot.logs, bot.notes], [[], []]);
});

test('an avatar can be fetched and sent on', async () => {
  let bytes: Buffer;
  const bot = await botWith({
    face: {
      async callback({ author, channel }) {
        bytes = Buffer.from(await (await fetch(author.displayAvatarURL({ size: 64 }))).arrayBuffer());
        return sizeOf((await channel.send({ files: [author.displayAvatarURL()] })).attachments.first());
      },
    },
  });
  assert.match(await bot.say('!face'), /\.png\]\n256 by 256$/);
  assert.equal(inflateSync(bytes.subarray(bytes.indexOf('IDAT') + 4)).length, 256 * 257);
  assert.deepEqual(bot.notes, []);
});

test('a package that downloads an avatar or an attachment by itself gets a note, and one for another address none', async () => {
  // No name is looked up, so nothing leaves this computer.
  const lookup = (_host, _options, done) => setImmediate(done, new Error('Offline'));
  const download = (url) => new Promise((ended) => get(url, { lookup }).on('error', ({ message }) => ended(message)));
  const commands = {
    other: { callback: () => download('https://example.invalid/a.png') },
    face: { callback: ({ author }) => download(author.displayAvatarURL()) },
    file: { callback: ({ attachments }) => download(attachments.first().url) },
  };
  const [bot, bystander] = [await botWith(commands), await botWith(commands)];
  for (const name of Object.keys(commands)) assert.equal(await bot.say(`!${name}`, { files: ['a.png'] }), 'Offline');
  assert.deepEqual(
    bot.notes.map((text) => text.match(/^Note: (.*?): a package downloads.*\n {2}Fetch the bytes first/)[1]),
    ['commands[1]', 'commands[2]'],
  );
  assert.deepEqual(bystander.notes, []);
});
