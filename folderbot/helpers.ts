// What command files import. commands/command-base.ts passes all of it on, so a newer machinery can add to it.
export type { Bot, Command, FinishedCommand } from './handler/basics/types/bot';
export type { CommandMessage } from './handler/basics/types/message';
export { plain } from './handler/features/answers/plain';
export * from './handler/features/arguments/combine';
export { fail, isFailure } from './handler/features/arguments/failure';
export { cancel, continueWith } from './handler/features/arguments/signature';
export { button, menu, rows } from './handler/features/clicks/controls';
export type { GuildCommandMessage } from './handler/features/commands/command-options';
export type { Place } from './handler/features/commands/listing';
export * from './handler/features/jobs/job-options';
export * from './handler/features/listeners/event-options';
