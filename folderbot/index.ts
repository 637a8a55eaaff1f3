// The public API: all that a starter takes from the machinery. An update never touches a starter, so each name here, with
// the members that its comment lists, must never break. Add to it only what a starter cannot do without.
//
// It has three more entry points. '#folderbot/start' exports `run(root)`, for index.js. '#folderbot/helpers' is what
// command files import, and '#folderbot/testing' is `testBot()`.
// biome-ignore-all assist/source/organizeImports: the names stand in the order in which the starter uses them.

// For src/index.ts: start({ root, loadCommands, guards, messages, logIn }).
export { start } from './modes';

// For src/load-commands.ts: loader.skips(path) and loader.add(path, build).
export type { Loader } from './handler/loading/starter';

// For src/messages.ts, and the sentences in use: ownerOnly, guildOnly, permissions, role(), check and syntax().
export { defineMessages } from './handler/basics/messages';
export { strictMessages as messages } from './handler/features/guards/fail-closed';

// The rest is for commands/command-base.ts.
// super(names, options, place), this.options and this.file; place.above and place.report.error().
// In return, the class has `permissions`, `guildOnly`, `refusalFor` and `run`.
export { Listing, type Place } from './handler/features/commands/listing';
// call.message, text, bot, usage, wordCount, readArguments(), start(), answer() and refuse(); bot.log().
export type { Bot, CommandCall } from './handler/basics/types/bot';
export type { CommandMessage } from './handler/basics/types/message';
export { hasPermission, isPermission, type Permission, unknownPermission } from './handler/features/guards/permissions';
export { hasRole, isOwner, ownerIds } from './handler/features/guards/predicates';
export { type Guard, type GuardTable, guardsIn } from './handler/features/guards/guard-table';
// definersFor(guards) gives defineCommand and defineDefaults.
export { type CommandWith, type DefaultsWith, definersFor } from './handler/features/commands/define';
