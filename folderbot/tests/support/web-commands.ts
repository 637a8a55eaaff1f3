// Commands for the page's tests, in plain discord.js, so that they show what the page draws whatever made it.
import { crc32, deflateSync } from 'node:zlib';

/** A PNG of one colour. */
export function png(width, height, color = [240, 170, 60]) {
  const number = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([number(data.length), body, number(crc32(body))]);
  };
  const row = [0, ...Array(width).fill(color).flat()];
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([number(width), number(height), Buffer.from([8, 2, 0, 0, 0])])),
    chunk('IDAT', deflateSync(Buffer.from(Array(height).fill(row).flat()))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

const command = (name, callback, options = '') =>
  `module.exports = { commands: '${name}', ${options} callback: ${callback} };`;
const answers = (name, answer) => command(name, `() => (${JSON.stringify(answer)})`);
const row = (...components) => ({ type: 1, components });
const button = (label, custom_id, style = 1, more = {}) => ({ type: 2, label, custom_id, style, ...more });
const words = (content) => ({ type: 10, content });
const FRUIT = [
  { label: 'Apple', value: 'a', description: 'Crisp', emoji: { name: '🍎' } },
  { label: 'Banana', value: 'b' },
  { label: 'Cherry', value: 'c' },
];
const PICTURE = `{ name: 'sun.png', attachment: Buffer.from('${png(240, 120).toString('base64')}', 'base64') }`;
const withFiles = (name, answer, files) => command(name, `() => ({ ...${JSON.stringify(answer)}, files: [${files}] })`);

const field = (label, component) => ({ type: 18, label, component });
const FORM = {
  title: 'Tell us more',
  custom_id: 'survey',
  components: [
    field('Name', { type: 4, custom_id: 'name', style: 1, min_length: 3 }),
    field('Story', { type: 4, custom_id: 'story', style: 2, required: false, value: 'Once' }),
    words('Nearly **done**'),
    field('Fruit', { type: 3, custom_id: 'fruit', options: FRUIT }),
  ],
};

const OTHER_FORM = {
  title: 'Other fields',
  custom_id: 'others',
  components: [
    field('One of', { type: 21, custom_id: 'radio', options: FRUIT.map(({ label, value }) => ({ label, value })) }),
    field('Any of', {
      type: 22,
      custom_id: 'boxes',
      options: [
        { label: 'Salt', value: 's', default: true },
        { label: 'Pepper', value: 'p' },
      ],
    }),
    field('Agree', { type: 23, custom_id: 'box' }),
    field('Proof', { type: 19, custom_id: 'file' }),
  ],
};

export const WEB_COMMANDS = {
  'commands/others.js': answers('others', {
    content: 'More',
    components: [row(button('Others', 'open'), button('Dead', 'dead'))],
  }),
  'commands/flood.js': command(
    'flood',
    'async (message) => { for (let n = 1; n <= 350; n++) console.log((await message.channel.send("Line " + n)).content); }',
  ),
  'commands/echo.js': command('echo', '(message, args, text) => "Echo:\\n" + text', `description: 'Repeats you',`),
  'commands/whoami.js': command(
    'whoami',
    '(message) => "You are " + message.author.username + " in " + (message.channel.name ?? "a DM")',
  ),
  'commands/secret.js': command('secret', '() => "For your eyes"', `slash: true, ephemeral: true,`),
  'commands/paint.js': command(
    'paint',
    '(message, { color }) => "Painted " + color',
    `slash: true, description: 'Paints the wall', args: { color: { description: 'Which paint',
      autocomplete: (typed) => ['red', 'rose', 'blue'].filter((name) => name.startsWith(typed)) } },`,
  ),
  'commands/slow.js': command('slow', '() => new Promise((done) => setTimeout(() => done("An hour later"), 3600000))'),
  'commands/noisy.js': command('noisy', '() => { console.log("A line of mine"); throw new Error("Boom"); }'),
  'commands/tick.js': command('tick', '() => { setInterval(() => console.log("A tick"), 60000); return "Ticking"; }'),
  'commands/invalid.js': command('invalid', '(message) => message.channel.send("x".repeat(2001))'),
  'commands/kick.js': command('kick', '(message) => message.member.kick()'),
  'commands/inspect.js': command(
    'inspect',
    `async (message) => message.reference ? "You answered: " + (await message.fetchReference()).content
      : "Got " + message.attachments.map((file) => [file.name, file.size, file.contentType].join(" "))`,
  ),
  'commands/card.js': withFiles(
    'card',
    {
      embeds: [
        {
          color: 0xff8800,
          author: { name: 'The author' },
          title: 'The title',
          url: 'https://example.invalid/title',
          description: 'Some **bold** words',
          thumbnail: { url: 'https://cdn.discordapp.com/embed/avatars/0.png' },
          fields: [
            { name: 'One', value: '1', inline: true },
            { name: 'Two', value: '2', inline: true },
            { name: 'Wide', value: '3' },
          ],
          image: { url: 'attachment://sun.png' },
          footer: { text: 'The footer' },
          timestamp: '2024-03-05T10:30:00Z',
        },
      ],
    },
    `${PICTURE}, { name: 'page.html', attachment: Buffer.from('<script>alert(1)</script>') }`,
  ),
  'commands/picture.js': command('picture', '(message, [url]) => ({ embeds: [{ title: "Look", image: { url } }] })'),
  'commands/layout.js': withFiles(
    'layout',
    {
      flags: 32768,
      components: [
        {
          type: 17,
          accent_color: 0x00aa88,
          components: [
            { type: 9, components: [words('## Weather\nSunny all day')], accessory: button('Refresh', 'refresh', 2) },
            { type: 14 },
            { type: 12, items: [{ media: { url: 'attachment://sun.png' }, description: 'The sun' }] },
            { type: 13, file: { url: 'attachment://notes.txt' } },
          ],
        },
      ],
    },
    `${PICTURE}, { name: 'notes.txt', attachment: Buffer.from('hello') }`,
  ),
  'commands/vote.js': answers('vote', {
    poll: { question: { text: 'Lunch?' }, answers: [{ text: 'Soup', emoji: '🍜' }, { text: 'Pizza' }], duration: 1 },
  }),
  'commands/controls.js': answers('controls', {
    content: 'Pick something',
    components: [
      row(button('Press', 'press'), button('Survey', 'form', 3), button('Off', 'off', 4, { disabled: true }), {
        type: 2,
        style: 5,
        label: 'Docs',
        url: 'https://example.invalid/docs',
      }),
      row({ type: 3, custom_id: 'fruit', placeholder: 'Some fruit', options: FRUIT, max_values: 2 }),
      row({ type: 5, custom_id: 'person', placeholder: 'A person' }),
    ],
  }),
  'commands/quote.js': command(
    'quote',
    '(message, { target }) => "Quoted: " + target.content',
    `contextMenu: 'Quote it', args: { target: 'message' },`,
  ),
  'commands/greet.js': command(
    'greet',
    '(message, { target }) => "Greetings, " + target.username',
    `contextMenu: 'Greet them', args: { target: 'user' },`,
  ),
  'src/events/clicks.js': `module.exports = { event: 'interactionCreate', callback(click) {
    if (click.customId === 'press') return click.update({ content: 'Pressed by ' + click.user.username });
    if (click.customId === 'refresh') return click.reply('Still sunny');
    if (click.customId === 'form') return click.showModal(${JSON.stringify(FORM)});
    if (click.customId === 'fruit') return click.reply('Fruit: ' + click.values);
    if (click.customId === 'person') return click.reply('Person: ' + click.users.first().username);
    if (click.customId === 'open') return click.showModal(${JSON.stringify(OTHER_FORM)});
    if (click.customId === 'others') {
      return click.reply('Others: ' + click.fields.fields.map((each) => each.attachments?.first()?.name ?? each.value ?? each.values).join('/'));
    }
    if (click.customId !== 'survey') return;
    const { fields } = click;
    const answers = [fields.getTextInputValue('name'), fields.getTextInputValue('story'), fields.getStringSelectValues('fruit')];
    return click.reply('Survey: ' + answers.join('/'));
  } };`,
};
