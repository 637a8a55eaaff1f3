// The commands in Discord's right-click menu.

import { ApplicationCommandType } from 'discord.js';
import type { Report } from '../../basics/report';
import type { Listing } from '../commands/listing';

/** Whether it is a message or a user context menu. */
export function targetOf({ isDataExecute, data, arguments: [first] }: Listing): ApplicationCommandType | undefined {
  return isDataExecute ? data.type : first?.type.target;
}

export function checkContextMenu(command: Listing, earlier: Listing[], report: Report): void {
  const { contextMenu } = command;
  const scoped = report.at(`The context menu "${contextMenu}"`);
  const target = targetOf(command);
  if (!target) {
    scoped.error(
      `Its first argument gets what was right-clicked. Start "args" with one of type 'message', 'member' or 'user'.`,
    );
    return;
  }
  for (const { name, required, options } of command.arguments.slice(1)) {
    if (required && !options.form) {
      scoped.error(`Nothing would ask for "${name}". Give it form: true, or make it optional.`);
    }
  }
  const others = earlier.filter((other) => targetOf(other) === target);
  const duplicate = others.find((other) => other.contextMenu === contextMenu);
  if (duplicate) scoped.error(`That name is already used in ${duplicate.file}. Rename one of them.`);
  if (others.length >= 15) {
    scoped.error(
      `Discord allows 15 for a ${ApplicationCommandType[target].toLowerCase()}, and this is one more. Remove one.`,
    );
  }
}
