// The Explainer of basics/diagnostics.ts.
import type { Explainer } from '../basics/diagnostics';
import { advice, checkFile } from './check-file';
import { eventName } from './event-names';
import { checkLayout } from './misplaced';
import { assertImportable } from './old-imports';
import { timeZoneName } from './time-zones';

export const explainer: Explainer = {
  checkFile,
  assertImportable,
  checkLayout,
  convertForeignCommand(options, ...rest) {
    const { commands, callback, subcommands, data, execute } = options;
    const isOurs = (commands && (callback || subcommands)) || (data && execute);
    return isOurs ? options : advice().convertForeignCommand(options, ...rest);
  },
  unknownKey: (...input) => advice().unknownKey(...input),
  earlierGuardKeys: (root) => advice().earlierGuardKeys(root),
  eventName,
  timeZoneName,
};
