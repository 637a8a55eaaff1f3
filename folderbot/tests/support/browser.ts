import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { PATIENCE } from './bots';
import { projectCopy } from './folders';
import { launch } from './processes';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

const BROWSER = process.env.TEST_BROWSER || [...onPath, ...USUAL_PLACES].find(existsSync);
export const NO_BROWSER = !BROWSER && 'Chromium was not found, and TEST_BROWSER is not set';

/** A browser that can reach nothing but loopback. */
export function startBrowser() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return require('playwright-core').chromium.launch({ executablePath: BROWSER, args });
}

/** `npm run web`, in a copy of the handler that has these files. */
export function startWeb(t, files = {}, { env } = {}) {
  const folder = projectCopy(t, files);
  const run = launch(t, folder, { script: 'web', env });
  return addressOf(run).then((address) => ({ folder, run, address }));
}

export async function addressOf(run) {
  const pattern = /http:\/\/127\.0\.0\.1:\d+\//;
  await run.prints(pattern);
  return run.output.match(pattern)[0];
}

/** A tab with the playground in it, and the ways to use it that tests share. */
export async function openTab(t, browser, address, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    locale: 'en-US',
    timezoneId: 'UTC',
    ...options,
  });
  page.setDefaultTimeout(PATIENCE);
  t.after(() => page.close());
  const errors = [];
  const requests = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(address);

  const box = page.getByLabel('Message box');
  await box.waitFor();
  const message = (text) =>
    page
      .locator('article')
      .filter({ has: page.locator('.body', { hasText: text }) })
      .last();
  const tab = {
    page,
    box,
    errors,
    requests,
    message,
    panel: (kind, text) => page.locator(`.entry.${kind}`, { hasText: text }).last(),
    button: (name) => page.getByRole('button', { name, exact: true }).last(),
    async enter(line) {
      await box.fill(line);
      await box.press('Enter');
    },
    /** Sends a line, and gives the message that has the expected text once it is there. */
    async say(line, expected) {
      await tab.enter(line);
      await message(expected).waitFor();
      return message(expected);
    },
    async become(name) {
      await page.locator('.become', { has: page.locator('.name', { hasText: name }) }).click();
      await page.locator('.become[aria-current=true]', { hasText: name }).waitFor();
    },
    async go(name) {
      await page.locator('.channel', { hasText: name }).click();
      await page.locator('.place', { hasText: name }).waitFor();
    },
  };
  return tab;
}
