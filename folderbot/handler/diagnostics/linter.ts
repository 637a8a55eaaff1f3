// The Linter of basics/diagnostics.ts. A live bot never loads this file.
import type { Linter } from '../basics/diagnostics';
import { toPayload } from '../features/answers/payload';
import { lintAnswerShape, lintOutgoingText, lintUnsentResult } from './lint-answers';
import { clearReads, lintUndefinedValue, recordReads } from './lint-button-values';
import { lintFiles, lintOptions, lintUnloadedFile } from './lint-files';
import { lintAnswerText, lintFailure, lintGuardNames } from './lint-runs';
import { note } from './notes';

export const linter: Linter = {
  onBot: lintOutgoingText,
  onFiles: lintFiles,
  onUnloadedFile: lintUnloadedFile,
  onOptions: lintOptions,
  onInteraction: recordReads,
  onAnswer(command, call, answer) {
    lintAnswerText(command, call, answer);
    lintAnswerShape(answer, call.bot);
    clearReads();
  },
  onRefusal(command, call, answer) {
    lintGuardNames(command, call);
    lintAnswerShape(toPayload(answer), call.bot);
    clearReads();
  },
  onFailure(command, call, error) {
    lintFailure(command, call, error);
    clearReads();
  },
  onResult: lintUnsentResult,
  onUndefinedButtonValue: lintUndefinedValue,
  onGuardVerdict(key, verdict, file, bot) {
    if (verdict && typeof verdict !== 'string') note(bot, 'truthyVerdict', { about: key, file });
  },
  onPrivateUpdate: (bot) => note(bot, 'privateUpdate'),
  onLater(job, when, bot) {
    // A delay of decades is a timestamp that was passed by mistake.
    if (typeof when !== 'number' || when <= Date.now() / 2) return;
    note(bot, 'timestampForDelay', { about: job, time: Date.now() + when });
  },
};
