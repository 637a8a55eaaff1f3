// Makes docs/playground.png from the real page and the example commands: node -r tsx/cjs folderbot/tests/screenshot.ts
import { join } from 'node:path';
import { test } from 'node:test';
import { addressOf, NO_BROWSER, openTab, startBrowser } from './support/browser';
import { ROOT } from './support/folders';
import { launch } from './support/processes';

test('docs/playground.png is made', async (t) => {
  if (NO_BROWSER) throw new Error(NO_BROWSER);
  const address = await addressOf(launch(t, ROOT, { script: 'web' }));
  const browser = await startBrowser();
  const look = { viewport: { width: 1200, height: 812 }, colorScheme: 'dark' };
  const { page, say, message, button, become } = await openTab(t, browser, address, look);
  t.after(() => browser.close());

  await say('!add 5 10', 'The sum is 15');
  await say('/userinfo', 'Username');
  await become('admin');
  await say('/rolepicker post roles:Math', 'Pick a role');
  await become('bob');
  await button('Roles').click();
  await page.getByRole('option', { name: 'Math' }).click();
  await message('You now have').waitFor();
  await page.getByLabel('Message box').focus();

  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, 'docs/playground.png') });
});
