// The Explainer of basics/diagnostics.ts.
import type { Explainer } from '../basics/diagnostics';
import { checkFile } from './check-file';
import { eventName } from './event-names';
import { convertForeignCommand } from './foreign-command';
import { unknownKey } from './foreign-keys';
import { earlierGuardKeys } from './lost-guards';
import { checkLayout } from './misplaced';
import { assertImportable } from './old-imports';
import { timeZoneName } from './time-zones';

export const explainer: Explainer = {
  checkFile,
  assertImportable,
  checkLayout,
  convertForeignCommand,
  unknownKey,
  earlierGuardKeys,
  eventName,
  timeZoneName,
};
