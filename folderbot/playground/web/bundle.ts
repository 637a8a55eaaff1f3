// Bundles page/ in memory each time the playground starts, so that there is no build step.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { SetupError } from '../../handler/basics/report';
import { tryOrUndefined } from '../../handler/basics/try-or-undefined';

const PACKAGES = ['discord-emoji', 'discord-markdown-parser', 'esbuild', 'preact'];
const PAGE = join(__dirname, 'page');

export interface Asset {
  type: string;
  data: Uint8Array;
}

/** The page's files, by their path on the server. */
export async function bundlePage(): Promise<Map<string, Asset>> {
  const missing = PACKAGES.filter((name) => !tryOrUndefined(() => require.resolve(name)));
  if (missing.length > 0) {
    throw new SetupError(
      `The playground's page needs packages that are not installed. Run:\n\n  npm install --include=dev --save-dev ${missing.join(' ')}\n\nThe playground in the terminal needs none of them: npm run playground`,
    );
  }

  const { build }: typeof import('esbuild') = require('esbuild');
  const { outputFiles } = await build({
    absWorkingDir: PAGE,
    entryPoints: { page: './main.tsx', styles: './styles/index.css' },
    // The page needs only the API's enums, which discord.js re-exports from this package. discord.js itself needs Node.
    alias: { 'discord.js': require.resolve('discord-api-types/v10', { paths: [require.resolve('discord.js')] }) },
    // esbuild reads no tsconfig.json below node_modules, where a made bot has this page.
    jsx: 'automatic',
    jsxImportSource: 'preact',
    bundle: true,
    format: 'esm',
    outdir: '.',
    write: false,
    logLevel: 'silent',
  });
  const bundled = outputFiles.map(({ path, contents }): [string, Asset] => [
    `/${basename(path)}`,
    { type: `text/${path.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`, data: contents },
  ]);
  return new Map([
    ['/', { type: 'text/html; charset=utf-8', data: readFileSync(join(PAGE, 'index.html')) }],
    ['/icon.svg', { type: 'image/svg+xml', data: readFileSync(join(PAGE, 'icon.svg')) }],
    ...bundled,
  ]);
}
