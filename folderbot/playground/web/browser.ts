import { spawn } from 'node:child_process';

/** Opens the address in the default browser, or in the one that BROWSER names. BROWSER=none opens nothing. */
export function openInBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  const opener = process.env.BROWSER || (openers[process.platform] ?? 'xdg-open');
  if (opener === 'none') return;
  // Detached, so that Ctrl-C here does not close the browser. If nothing opens, the address is on the screen.
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
