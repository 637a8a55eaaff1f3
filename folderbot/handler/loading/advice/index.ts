// The way to this folder. It is loaded only for a file that is already wrong, or while developing.
import { isDeveloping } from '../../basics/developing';
import { lazy } from '../../basics/lazy';

export const foreignCommand = lazy<typeof import('./foreign-command')>(() => require('./foreign-command'));
export const foreignListener = lazy<typeof import('./foreign-listener')>(() => require('./foreign-listener'));
export const oldImports = lazy<typeof import('./old-imports')>(() => require('./old-imports'));
export const closerLook = (): typeof import('./closer-look') | undefined =>
  isDeveloping() ? require('./closer-look') : undefined;
