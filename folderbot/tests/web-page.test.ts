// The page, in a real browser.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, before, describe, test } from 'node:test';
import { until } from './support/bots';
import { NO_BROWSER, openTab, startBrowser, startWeb } from './support/browser';
import { commandFile, write } from './support/folders';
import { png, WEB_COMMANDS } from './support/web-commands';

const texts = (locator) => locator.allInnerTexts();
const gone = (locator) => locator.waitFor({ state: 'detached' });
const loaded = (image, width) => until(async () => (await image.evaluate((img) => img.naturalWidth)) === width);

describe('the playground in a browser', { skip: NO_BROWSER }, () => {
  let browser: Awaited<ReturnType<typeof startBrowser>>;
  before(async () => {
    browser = await startBrowser();
  });
  after(() => browser?.close());

  /** Each scene gets a bot and a tab of its own, and must leave no error in the page. */
  function scene(name, play, options) {
    test(name, async (t) => {
      const web = await startWeb(t, WEB_COMMANDS);
      const tab = await openTab(t, browser, web.address, options);
      await play({ ...web, ...tab, t });
      assert.deepEqual(tab.errors, []);
    });
  }

  scene('draws markdown, mentions and timestamps, and text stays text', async ({ page, say, requests, address }) => {
    const lines = [
      '**bold** *slanted* __under__ ~~gone~~ `a*b*` ||hidden|| :tada: :not_one:',
      '> quoted',
      '# Big',
      '- one',
      '  - inner',
      '- two',
      '-# small',
      '3. third',
      '```js\nlet *x*;\n```',
      '@bob @Math #bots <t:1709634600:F> <t:1709634600:R> <t:9999999999999>',
    ];
    const drawn = (await say(`!echo ${lines.join('\n')}`, 'Echo:')).locator('.body');
    for (const [selector, expected] of Object.entries({
      'strong:not(.heading)': ['bold'],
      em: ['slanted'],
      '.emoji': ['🎉'],
      u: ['under'],
      s: ['gone'],
      code: ['a*b*'],
      blockquote: ['quoted'],
      '.level-1': ['Big'],
      'ul ul li': ['inner'],
      '.markdown > ul > li:last-child': ['two'],
      small: ['small'],
      'ol[start="3"]': ['third'],
      pre: ['let *x*;'],
      '.mention': ['@bob', '@Math', '#bots'],
    })) {
      assert.deepEqual(
        (await texts(drawn.locator(selector))).map((text) => text.trim()),
        expected,
        selector,
      );
    }
    assert.match(
      (await texts(drawn.locator('time'))).join('|'),
      /^Tuesday, March 5, 2024.*10:30.AM\|\d+ years ago\|Invalid date$/,
    );
    assert.doesNotMatch(await drawn.innerText(), /hidden/);
    await drawn.getByLabel('Show the spoiler').click();
    assert.match(await drawn.innerText(), /hidden/);

    const markup =
      '<img src=x onerror=alert(1)> <b>b</b> [a](javascript:alert(1)) <file:///etc/hosts> [c](data:text/html,c)';
    const answer = await say(
      `!echo ${markup} [site](https://example.invalid/a) http://example.invalid/b`,
      /Echo:\s<img/,
    );
    assert.ok((await answer.locator('.body').innerText()).includes(markup));
    assert.equal(await page.locator('.body :is(img, b)').count(), 0);
    await say(`${'# 1. '.repeat(700)}deep`, 'deep');
    assert.ok((await page.locator('.body ol').count()) < 20);
    const links = await page.locator('a').evaluateAll((all) => all.map((a) => a.href));
    assert.deepEqual([...new Set(links)], ['https://example.invalid/a', 'http://example.invalid/b']);
    assert.deepEqual(
      requests.filter((url) => !url.startsWith(address)),
      [],
    );
  });

  scene('draws embeds, files, Components V2 and polls', async (tab) => {
    const { t, page, say, enter, message, button, become, requests, address } = tab;
    const card = await say('!card', 'The title');
    assert.match(
      await card.locator('.embed').innerText(),
      /^The author\s+The title\s+Some bold words.*The footer • 3\/5\/24/s,
    );
    assert.equal(
      await card.locator('.embed').evaluate((box) => getComputedStyle(box).borderLeftColor),
      'rgb(255, 136, 0)',
    );
    const [one, two, wide] = await card
      .locator('dt')
      .evaluateAll((all) => all.map((dt) => dt.getBoundingClientRect().top));
    assert.ok(one === two && wide > two);
    // Its picture is in the embed only.
    await loaded(card.locator('.body img'), 240);
    const file = await fetch(
      new URL(await card.getByRole('link', { name: 'page.html' }).getAttribute('href'), address),
    );
    assert.deepEqual(
      [file.headers.get('content-type'), file.headers.get('content-disposition'), await file.text()],
      ['application/octet-stream', 'attachment', '<script>alert(1)</script>'],
    );

    const layout = await say('!layout', 'Sunny all day');
    await loaded(layout.getByAltText('The sun'), 240);
    assert.match(
      await layout.locator('.container').innerText(),
      /^Weather\s+Sunny all day\s+Refresh\s+notes.txt\s+5 bytes$/,
    );
    await button('Refresh').click();
    await message('Still sunny').waitFor();

    const images = createServer((_, response) => response.end(png(30, 20))).listen(0, '127.0.0.1');
    t.after(() => images.close().closeAllConnections());
    await once(images, 'listening');
    const url = `http://127.0.0.1:${images.address().port}/a.png`;
    await loaded((await say(`!picture ${url}`, 'Look')).locator('.body img'), 30);
    assert.deepEqual(
      requests.filter((each) => !each.startsWith(address)),
      [url],
    );

    await say('!vote', 'Lunch?');
    const answer = (name) => page.locator('.poll button', { hasText: name });
    await answer('Soup').click();
    await become('bob');
    await answer('Pizza').click();
    await answer(/Pizza1 vote50%/).waitFor();
    await answer('Soup').click();
    await answer(/Soup2 votes100%/).waitFor();
    await enter(':wait 2h');
    await message('Poll closed').waitFor();
    assert.ok(await answer('Soup').isDisabled());
  });

  scene('buttons, menus, forms and right-click work by mouse', async ({ page, say, message, button, panel }) => {
    await say('!controls', 'Pick something');
    assert.ok(await button('Off').isDisabled());
    assert.equal(await page.getByRole('link', { name: 'Docs' }).getAttribute('href'), 'https://example.invalid/docs');
    await button('Press').click();
    await message('Pressed by alice (edited)').waitFor();

    const pick = (name) => page.getByRole('option', { name }).click();
    await button('Some fruit').click();
    for (const name of ['Apple', 'Banana', 'Cherry']) await pick(name);
    assert.ok(await button('Done').isDisabled());
    await pick('Banana');
    await button('Done').click();
    await message('Fruit: a,c').waitFor();
    await button('A person').click();
    await pick('bob');
    await message('Person: bob').waitFor();

    const form = page.getByRole('dialog', { name: 'Tell us more' });
    await button('Survey').click();
    await button('Cancel').click();
    await gone(form);
    await button('Survey').click();
    await form.getByLabel('Name').fill('Al');
    assert.deepEqual(await texts(form.locator('.markdown strong')), ['done']);
    await form.getByLabel('Fruit').click();
    await pick('Cherry');
    await button('Submit').click();
    assert.match(await form.getByRole('alert').innerText(), /Name.*3/);
    await form.getByLabel('Name').fill('Alice');
    await button('Submit').click();
    await message('Survey: Alice/Once/c').waitFor();
    await gone(form);

    await say('!others', 'More');
    await button('Others').click();
    await page
      .getByLabel('Proof')
      .setInputFiles({ name: 'proof.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });
    for (const name of ['Banana', 'Pepper', 'Agree']) await page.getByLabel(name).check();
    await button('Submit').click();
    await message('Others: b/s,p/true/proof.txt').waitFor();
    await button('Dead').click();
    await panel('rejected', /answer/).waitFor();

    await (await say('Words to keep', 'Words to keep')).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Quote it' }).click();
    assert.match(await message('Quoted: Words to keep').locator('.origin').innerText(), /alice\s+used\s+Quote it/);
    await page.locator('.become', { hasText: 'bob' }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Greet them' }).click();
    await message('Greetings, bob').waitFor();
  });

  scene('all of that works by keyboard alone', async ({ page, message, box }) => {
    const { keyboard } = page;
    const press = async (...keys) => {
      for (const key of keys) await keyboard.press(key);
    };
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    const tabTo = async (name, key = 'Tab') => {
      for (let presses = 0; (await focused()) !== name; presses++) {
        assert.ok(presses < 80, `Tab never reaches ${name}`);
        await press(key);
      }
    };
    const offered = (name) => page.getByRole('option', { name }).waitFor();

    await keyboard.type('/pa');
    await offered(/paint.*Paints the wall/);
    await press('Tab');
    await offered(/color:.*Which paint/);
    await press('Tab');
    await offered('blue');
    await keyboard.type('r');
    await gone(page.getByRole('option', { name: 'blue' }));
    await offered('rose');
    await press('ArrowDown', 'ArrowDown', 'Enter');
    assert.equal((await box.inputValue()).trim(), '/paint color:rose');
    await press('Enter');
    await message('Painted rose').waitFor();
    await press('ArrowUp');
    assert.equal((await box.inputValue()).trim(), '/paint color:rose');
    await press('ArrowDown');

    await keyboard.type('!contr');
    // Tab does not wait for the list.
    await press('Tab');
    await until(async () => (await box.inputValue()) === '!controls ');
    await press('Enter');
    await message('Pick something').waitFor();
    await tabTo('Press', 'Shift+Tab');
    await press('Enter');
    await message('Pressed by alice').waitFor();
    await tabTo('Some fruit');
    await press('Enter', 'Escape');
    assert.equal(await focused(), 'Some fruit');
    await press('Enter', 'ArrowDown', 'Space', 'End', 'Enter');
    await message('Fruit: b').waitFor();

    await tabTo('Survey', 'Shift+Tab');
    await press('Enter');
    await page.getByRole('dialog').waitFor();
    await keyboard.type('Keys');
    await press('Tab', 'Tab', 'Enter', 'Enter');
    await tabTo('Submit');
    await press('Enter');
    await message('Survey: Keys/Once/a').waitFor();
    await gone(page.getByRole('dialog'));
    assert.equal(await focused(), 'Survey');

    await tabTo('Message box');
    await press('Shift+Tab', 'ArrowUp', 'Enter', 'End', 'Enter');
    await message('Quoted: Fruit: b').waitFor();
    await tabTo('More for bob');
    await press('Enter', 'End', 'Enter');
    await message('Greetings, bob').waitFor();
    await press('Shift+Tab', 'Enter');
    await page.getByPlaceholder('as bob').waitFor();
    assert.equal(await focused(), 'Message box');
  });

  scene('roles, voice, a new server and a language have their controls', async (tab) => {
    const { page, folder, enter, say, button, panel, go } = tab;
    const bob = page.locator('.member', { hasText: 'bob' });
    await bob.click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Give Math' }).click();
    await bob.locator('.role', { hasText: 'Math' }).waitFor();
    await bob.click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Take Math' }).click();
    await gone(bob.locator('.role'));

    await button('Invite').click();
    await go('games');
    await button('Join voice').click();
    await page.locator('.channel:has-text("games") + .occupant', { hasText: 'alice' }).waitFor();
    await button('Leave voice').click();
    await gone(page.locator('.occupant'));

    const callback = 'callback: ({ slash, attachments }) => slash?.locale ?? "Size " + attachments.first().size';
    write(folder, { 'commands/app.js': `module.exports = { commands: 'app', slash: true, ${callback} }` });
    await panel('log', /reloaded/i).waitFor();
    await button('Language').click();
    await button('es').click();
    await say('/app', 'es-ES');
    // The page is no way to read the project's files.
    await enter(':attach package.json');
    await say('!app', 'Size 0');
  });

  scene('people reply, edit, react and attach, and each sees only their own', async (tab) => {
    const { page, box, say, enter, message, button, become, go } = tab;
    const use = async (target, name) => {
      await target.click({ button: 'right' });
      await page.getByRole('menuitem', { name, exact: true }).click();
    };
    await use(await say('A frist try', 'A frist try'), 'Edit');
    assert.equal(await box.inputValue(), 'A frist try');
    await use(await say('A first try', 'A first try (edited)'), 'Reply');
    await say('!inspect', 'You answered: A first try');
    assert.match(await message('!inspect').locator('.origin').innerText(), /alice\s+A first try/);
    await use(await say('A slip', 'A slip'), 'Delete');
    await gone(message('A slip'));

    await page
      .locator('.composer [type=file]')
      .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: png(50, 50) });
    await page.getByText('Attached: me.png').waitFor();
    await say('!inspect', `Got me.png ${png(50, 50).length} image/png`);
    await loaded(page.getByAltText('me.png'), 50);

    await message('(edited)').click({ button: 'right' });
    await button('👍').click();
    await button('👍 1').waitFor();
    await say('/secret', 'For your eyes');
    assert.match(await message('For your eyes').innerText(), /Only you can see this/);

    await become('bob');
    assert.doesNotMatch(await page.content(), /For your eyes/);
    await button('👍 1').click();
    assert.equal(await button('👍 2').getAttribute('title'), 'alice, bob');
    await button('👍 2').click();
    await button('👍 1').waitFor();
    await say('Meet me in #bots', 'Meet me');
    await button('#bots').click();
    await page.getByPlaceholder('Message #bots').waitFor();
    await say('!whoami', 'You are bob in bots');
    await go('quiet');
    assert.match(await page.locator('.place').innerText(), /The bot cannot post here/);
    await go('Folderbot');
    await say('!whoami', 'You are bob in a DM');
    await enter(':as alice');
    await gone(message('You are bob'));
    await go('general');
    await button('Dismiss message').click();
    await gone(message('For your eyes'));
    assert.match(await page.locator('.become', { hasText: 'alice' }).innerText(), /Math/);

    // What cannot be sent stays in the box, with the reason above it.
    await enter('/paint');
    await page.getByRole('alert').filter({ hasText: '/paint color:' }).waitFor();
    await until(async () => (await box.inputValue()) === '/paint');
  });

  scene('the controls, the panel, saving, refreshing and stopping', async (tab) => {
    const { page, folder, run, say, enter, message, button, panel, become } = tab;
    await page.locator('.welcome .example').first().click();
    await page
      .locator('article', { has: page.locator('.app-tag') })
      .first()
      .waitFor();

    await enter('!slow');
    await button('Wait').click();
    await button('1d').click();
    await message('An hour later').waitFor();
    await page.getByText('It is now').waitFor();
    await button('Join').click();
    await page.getByRole('textbox', { name: 'Who joins' }).fill('zoe');
    await page.keyboard.press('Enter');
    await become('zoe');
    await enter('!kick');
    await panel('did', /kicked zoe/).waitFor();
    await gone(page.locator('.channel', { hasText: 'general' }));
    await become('alice');
    await enter(':in general');

    await button('Behind the scenes').click();
    await enter('!noisy');
    await panel('log', 'A line of mine').waitFor();
    await panel('failure', /noisy\.js.*Boom/s).waitFor();
    await enter('!invalid');
    await panel('rejected', /2,?000/).waitFor();
    await enter('!ehco');
    await panel('note', 'Did you mean !echo?').waitFor();

    write(folder, { 'commands/fresh.js': '// A comment\n\nmodule.exports = {{' });
    await panel('failure', /commands\/fresh\.js.*\b3\b/s).waitFor();
    await button('Smaller').waitFor();
    write(folder, { 'commands/fresh.js': commandFile('fresh', 'callback: () => "Just saved"') });
    await panel('log', 'Reloaded').waitFor();
    await button('Larger').waitFor();
    await say('!fresh', 'Just saved');
    await button('Restart').click();
    await page.locator('.entry', { hasText: /restarted/ }).waitFor();
    write(folder, { 'commands/fresh.js': commandFile('fresh', 'callback: () => "Saved again"') });
    await until(async () => (await page.locator('.entry', { hasText: 'Reloaded.' }).count()) === 2);
    await say('!fresh', 'Saved again');
    await become('bob');

    await page.reload();
    await message('Just saved').waitFor();
    await panel('log', 'A line of mine').waitFor();
    await say('!whoami', 'You are bob in general');
    // Another test's bot may get this port next, and the page would take it for its own.
    await page.route('**/events', (route) => route.abort());
    run.signal('SIGINT');
    await page.getByRole('alert').filter({ hasText: 'The bot has stopped' }).waitFor();
    assert.ok(await message('Just saved').isVisible());
  });

  scene('the panel counts repeats, and keeps a stack trace short', async ({ page, say, enter, panel }) => {
    await say('!noisy', 'Sorry');
    await say('!tick', 'Ticking');
    await enter(':wait 1d');
    await panel('info', '1,439 more times: A tick').waitFor();
    assert.deepEqual(await texts(page.locator('.entry.log samp')), ['A line of mine', 'A tick']);
    assert.match(await panel('failure', 'Boom').textContent(), /Boom\n +at .*\(commands.noisy\.js:1:\d+\)$/);
  });

  scene('a long chat follows its newest message, and older ones can be read', async ({ page, say, message }) => {
    await say('!flood', 'Line 350');
    await say('!whoami', 'You are alice');
    for (const list of ['.chat', '.entries']) {
      await until(() => page.locator(list).evaluate((box) => box.scrollHeight - box.scrollTop - box.clientHeight < 2));
    }
    assert.equal(await page.locator('article').count(), 100);
    await page.getByRole('button', { name: 'Show older messages (253)' }).click();
    await message('Line 153').waitFor();
    assert.ok(await page.locator('.chat').evaluate((box) => box.scrollTop > 1000), 'The reader keeps their place.');
  });

  scene(
    'at half a screen, both sides stay and nothing sticks out',
    async ({ page, say }) => {
      await say('!card', 'The title');
      await say('!layout', 'Sunny');
      await say('!controls', 'Pick something');
      await say('!vote', 'Lunch?');
      await say(`!echo ${'w'.repeat(300)}`, 'Echo:');
      const past = (selector, edge) =>
        page
          .locator(selector)
          .evaluateAll(
            (all, edge) =>
              all.filter((each) => each.getBoundingClientRect().right > edge).map((each) => each.outerHTML),
            edge,
          );
      const chat = await page.locator('main').boundingBox();
      const outside = [...(await past('.body *', chat.x + chat.width)), ...(await past('button', 640))];
      assert.deepEqual(outside, []);
      for (const name of ['Channels', 'People']) assert.ok(await page.getByLabel(name, { exact: true }).isVisible());
    },
    { viewport: { width: 640, height: 720 } },
  );
});
