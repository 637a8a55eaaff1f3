import { isPermission, unknownPermission } from '../guards/permissions';
import * as rule from './rules';

/** For the `botPermissions` of a listener or a job. A command's are validated in commands/command-base.ts. */
export const permissionNodes = rule.each(
  (node, _, report) => isPermission(node) || report.error(unknownPermission(node)),
);
